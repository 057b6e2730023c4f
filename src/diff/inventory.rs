//! A glTF's images, with what each costs to download and to hold.

use std::fmt;
use std::hash::BuildHasher;

use foldhash::quality::FixedState;
use indexmap::IndexSet;
use serde::Serialize;

use super::uses::{ImageUse, image_uses};
use crate::export::{Encoding, Gltf, images_of};
use crate::import::image_header;
use crate::measure::download;
use crate::text::numbered;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct StoredImage {
    /// It is 0 if the image cannot be read.
    pub size: [u32; 2],
    pub format: String,
    /// Its codec and quality, if it has just been encoded.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub encoding: Option<String>,
    pub bytes: usize,
    /// What an engine holds, with mip levels.
    pub memory_bytes: usize,
    /// It tells two files of one length apart.
    #[serde(skip)]
    hash: u64,
}

impl StoredImage {
    pub fn encoded_as(&self, encoding: Encoding) -> Self {
        Self { encoding: Some(encoding.to_string()), ..self.clone() }
    }

    pub fn of(bytes: &[u8]) -> Self {
        let header = image_header(bytes);
        Self {
            size: header.map_or([0; 2], |header| header.size.into()),
            format: header.map_or("unknown", |header| header.format).into(),
            encoding: None,
            hash: FixedState::default().hash_one(bytes),
            bytes: bytes.len(),
            memory_bytes: header.map_or(0, |header| header.memory),
        }
    }
}

impl fmt::Display for StoredImage {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            out,
            "{}×{} {}, {}",
            self.size[0],
            self.size[1],
            self.encoding.as_ref().unwrap_or(&self.format),
            download(self.bytes)
        )
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct ListedImage {
    /// It differs from every other image's.
    pub name: String,
    /// Each with its material's name.
    pub uses: Vec<(ImageUse, String)>,
    pub stored: StoredImage,
}

impl ListedImage {
    pub fn use_names(&self) -> Vec<String> {
        let names: IndexSet<&str> = self.uses.iter().map(|(used, _)| used.name()).collect();
        names.into_iter().map(String::from).collect()
    }
}

/// `name_of` gives the name of the file that had these bytes, for an image with no name of its own.
pub fn list_images(gltf: &Gltf, name_of: impl Fn(&[u8]) -> Option<String>) -> Vec<ListedImage> {
    // Of a texture's images, an engine loads the one in an extension, and only that.
    let loaded: IndexSet<usize> = gltf.list("textures").iter().filter_map(|texture| images_of(texture).pop()).collect();
    let material_name =
        |used: &ImageUse| gltf.list("materials")[used.material]["name"].as_str().unwrap_or_default().into();
    let (mut names, mut listed) = (IndexSet::new(), Vec::new());
    for (index, (image, uses)) in gltf.list("images").iter().zip(image_uses(gltf)).enumerate() {
        let bytes = gltf.bytes_of(image).unwrap_or_default();
        let own = image["name"].as_str().map(str::trim).filter(|name| !name.is_empty()).map(String::from);
        let name = own.or_else(|| name_of(bytes)).unwrap_or_else(|| format!("image-{index}"));
        let stored = StoredImage::of(bytes);
        listed.push(ListedImage {
            name: numbered(&name).find(|name| names.insert(name.clone())).unwrap_or_default(),
            uses: uses.into_iter().map(|used| (used.clone(), material_name(&used))).collect(),
            stored: if loaded.contains(&index) { stored } else { StoredImage { memory_bytes: 0, ..stored } },
        });
    }
    listed
}
