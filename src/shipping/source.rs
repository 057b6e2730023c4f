//! A glTF file with its buffers and images taken in, so that it needs no other file.

use std::collections::HashMap;
use std::path::Path;

use serde_json::Value;

use super::images::media_type;
use crate::error::{Error, Result};
use crate::export::{Gltf, MESHOPT, as_index, encode_with_all_channels, set_member};
use crate::files;
use crate::import::{GltfSource, Model, Orientation, decode_image};

/// A warning if the file, with links followed, lies outside the folder or zip of the model or scene that names it.
pub fn from_outside(file: &Path, namer: &Path) -> Option<Error> {
    let home = match files::container_of(namer) {
        Some(zip) => zip.into(),
        None if files::is_folder(namer) => namer.into(),
        // A lesson or a built-in mesh has no folder, and the user has named its files.
        None => files::exists(namer).then(|| files::folder_of(namer))?,
    };
    let real = files::canonical(files::container_of(file).unwrap_or(file))?;
    let cause = format!("it is packed, though it lies outside the folder of {}", files::file_name(namer));
    (!real.starts_with(files::canonical(&home)?)).then(|| Error::file(&real, cause))
}

/// `model` is what the file was read as.
pub fn open_whole(path: &Path, model: &Model, warnings: &mut Vec<Error>) -> Result<(GltfSource, Gltf)> {
    let (source, mut json) = GltfSource::open(path)?;
    let mut buffers = Buffers { source: &source, path, model, warnings, binary: Vec::new(), starts: HashMap::new() };
    for view in json.get_mut("bufferViews").and_then(Value::as_array_mut).into_iter().flatten() {
        let mut is_compressed = false;
        for name in MESHOPT {
            if let Some(compressed) = view.pointer_mut(&format!("/extensions/{name}")) {
                buffers.take_in(compressed)?;
                is_compressed = true;
            }
        }
        if is_compressed && source.buffer(number(view, "buffer"))?.is_empty() {
            set_member(view, "buffer", 1.into());
        } else {
            buffers.take_in(view)?;
        }
    }

    let mut gltf = Gltf::new(json, buffers.binary);
    for index in 0..gltf.list("images").len() {
        let Some(uri) = gltf.list("images")[index]["uri"].as_str() else { continue };
        match image_at(&source, uri, path, warnings) {
            Ok((bytes, media_type)) => gltf.set_image(index, &bytes, media_type),
            Err(error) => warnings.push(Error::new("an image is left out, and the GLB still names it", error)),
        }
    }
    Ok((source, gltf))
}

fn number(holder: &Value, name: &str) -> usize {
    as_index(&holder[name]).unwrap_or(0)
}

struct Buffers<'a> {
    source: &'a GltfSource,
    path: &'a Path,
    model: &'a Model,
    warnings: &'a mut Vec<Error>,
    binary: Vec<u8>,
    /// Where each buffer starts in `binary`, by the address of its bytes, since several may name one file.
    starts: HashMap<*const u8, usize>,
}

impl Buffers<'_> {
    /// Moves a range of any buffer into the binary one.
    fn take_in(&mut self, holder: &mut Value) -> Result<()> {
        let (buffer, offset) = (number(holder, "buffer"), number(holder, "byteOffset"));
        if let Some(file) = self.source.file_of_buffer(buffer) {
            // A downloaded model can name any file on this machine, and nothing tells a buffer by its content.
            let warning = from_outside(file, self.path);
            if warning.is_some() && !self.model.companions.iter().any(|known| known == file) {
                return Err(Error::file(
                    file,
                    "it lies outside the model's folder and holds no geometry, so it is not packed",
                ));
            }
            self.warnings.extend(warning.filter(|warning| !self.warnings.contains(warning)));
        }
        let bytes = self.source.buffer(buffer)?;
        if offset.saturating_add(number(holder, "byteLength")) > bytes.len() {
            return Err(Error::file(self.path, format!("a buffer view reaches past the end of buffer {buffer}")));
        }
        let start = *self.starts.entry(bytes.as_ptr()).or_insert_with(|| {
            self.binary.resize(self.binary.len().next_multiple_of(4), 0);
            self.binary.extend_from_slice(bytes);
            self.binary.len() - bytes.len()
        });
        set_member(holder, "buffer", 0.into());
        if start > 0 {
            set_member(holder, "byteOffset", (start + offset).into());
        }
        Ok(())
    }
}

/// An image in a format that glTF does not allow becomes a PNG.
fn image_at(source: &GltfSource, uri: &str, path: &Path, warnings: &mut Vec<Error>) -> Result<(Vec<u8>, &'static str)> {
    let (bytes, file) = source.read(uri)?;
    let image = match media_type(&bytes) {
        Some(media_type) => (bytes, media_type),
        None => {
            let set = decode_image(&bytes, file.as_deref().unwrap_or(path), Orientation::Stored)?;
            (encode_with_all_channels(set.first(), Path::new("image.png"))?, "image/png")
        }
    };
    warnings.extend(file.and_then(|file| from_outside(&file, path)));
    Ok(image)
}
