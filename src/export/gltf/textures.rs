//! Giving a texture another image, with the extension that the image's format needs.

use serde_json::{Value, json};

use super::document::{Gltf, as_index, set_member};

/// The extensions by which a texture names an image, and that image's media type.
const IMAGE_EXTENSIONS: [(&str, &str); 4] = [
    ("EXT_texture_webp", "image/webp"),
    ("KHR_texture_basisu", "image/ktx2"),
    ("MSFT_texture_dds", "image/vnd-ms.dds"),
    ("EXT_texture_avif", "image/avif"),
];

/// A texture's images. The first is the one that is drawn here, and the rest are alternatives in other formats.
pub fn images_of(texture: &Value) -> Vec<usize> {
    let in_extensions = IMAGE_EXTENSIONS.iter().map(|(name, _)| &texture["extensions"][name]["source"]);
    [&texture["source"]].into_iter().chain(in_extensions).filter_map(as_index).collect()
}

impl Gltf {
    /// Gives an image other bytes, in any format. The old bytes go, even if no entry may be dropped.
    pub fn replace_image(&mut self, index: usize, bytes: &[u8], media_type: &str) {
        let view = as_index(&self.entry("images", Some(index))["bufferView"]);
        let sharers = self.list("images").iter().filter(|image| as_index(&image["bufferView"]) == view).count();
        match view.filter(|_| sharers == 1) {
            Some(view) => {
                let offset = self.add_bytes(bytes);
                self.edit("bufferViews", view, |view| {
                    set_member(view, "byteOffset", offset.into());
                    set_member(view, "byteLength", bytes.len().into());
                });
                self.edit("images", index, |image| set_member(image, "mimeType", media_type.into()));
            }
            None => self.set_image(index, bytes, media_type),
        }
        self.redirect_textures(index, index);
    }

    /// Makes the textures that are drawn with one image use another, and drops their alternatives.
    pub fn redirect_textures(&mut self, from: usize, to: usize) {
        let media_type = self.entry("images", Some(to))["mimeType"].clone();
        let extension = IMAGE_EXTENSIONS.iter().find(|(_, own)| media_type == *own).map(|(name, _)| *name);
        self.edit_list("textures", |textures| {
            for texture in textures.iter_mut().filter(|texture| images_of(texture).first() == Some(&from)) {
                IMAGE_EXTENSIONS
                    .iter()
                    .for_each(|(name, _)| set_member(texture, &format!("extensions/{name}"), Value::Null));
                set_member(texture, "source", if extension.is_some() { Value::Null } else { to.into() });
                match extension {
                    Some(name) => set_member(texture, &format!("extensions/{name}/source"), to.into()),
                    None if texture["extensions"] == json!({}) => set_member(texture, "extensions", Value::Null),
                    None => {}
                }
            }
        });
        self.declare_image_extensions();
    }

    /// An extension is required only if some texture has no plain image to fall back on.
    fn declare_image_extensions(&mut self) {
        for (name, _) in IMAGE_EXTENSIONS {
            let users = || self.list("textures").iter().filter(|texture| texture["extensions"].get(name).is_some());
            let (is_used, is_required) = (users().next().is_some(), users().any(|texture| texture["source"].is_null()));
            for (list, is_listed) in [("extensionsUsed", is_used), ("extensionsRequired", is_required)] {
                if is_listed {
                    self.push_once(list, name.into());
                } else {
                    self.edit_list(list, |names| names.retain(|listed| listed != name));
                }
            }
        }
    }
}
