//! The format and the container that a texture gets for an engine.

use std::path::{Path, PathBuf};

use glam::UVec2;

use super::encoding::{side_for_blocks, size_up_to};
use super::reading::{Reading, TextureKind};
use crate::asset::{ImageSet, PackedFormat};
use crate::error::{Error, Result};
use crate::export::{Container, Engine, FileFormat};
use crate::files;
use crate::import::looks_grey;

use crate::scene::Map;

/// The format that keeps the most of such an image in blocks, if it can have any.
pub fn usual_format(
    engine: Engine,
    reading: &Reading,
    set: &ImageSet,
    is_one_channel: bool,
    max_size: u32,
) -> PackedFormat {
    let image = set.first();
    // Outside an editor nothing works out a normal's z, and roughness and metalness are read from green and blue.
    let reads_red = engine.is_editor() || matches!(reading.named, Some(Map::Height | Map::Occlusion));
    let is_grey = is_one_channel || (looks_grey(image) && reading.alpha.is_none());
    let side = side_for_blocks(image.size, max_size, PackedFormat::Bc7);
    let size = size_up_to(image.size, side);
    let is_plain = size % 4 != UVec2::ZERO || (engine == Engine::Unreal && set.faces.len() > 1);
    match reading.kind {
        _ if is_plain && !image.is_float() => PackedFormat::Rgba8,
        _ if is_plain => PackedFormat::Rgba16f,
        TextureKind::Color if image.is_float() && reading.alpha.is_none() => PackedFormat::Bc6h,
        TextureKind::Color if image.is_float() => PackedFormat::Rgba16f,
        TextureKind::Normal if engine != Engine::Three && !reading.is_object_space => PackedFormat::Bc5,
        TextureKind::Data if is_grey && reads_red => PackedFormat::Bc4,
        _ => PackedFormat::Bc7,
    }
}

/// The file to write: `asked` if the engine loads that, and otherwise the same name with an extension that it does.
pub fn file_for(
    engine: Engine,
    asked: &Path,
    format: PackedFormat,
    reading: &Reading,
    set: &ImageSet,
) -> Result<PathBuf> {
    let (is_cube, is_srgb) = (set.faces.len() > 1, reading.kind == TextureKind::Color && format.has_srgb());
    let loads = |container: Container| engine.loads(container, format, is_srgb, is_cube);
    let picture = (!is_cube).then_some(if set.first().is_float() { "exr" } else { "png" });
    if Container::of(asked).is_ok_and(loads) || (!is_cube && FileFormat::of(asked).is_ok()) {
        return Ok(asked.into());
    }
    let container = [engine.container(), Container::Dds].into_iter().find(|container| loads(*container));
    let container = container.map(|container| if container == Container::Dds { "dds" } else { "ktx2" });
    let extension = picture.filter(|_| engine.is_editor()).or(container).ok_or_else(|| {
        let what = if is_cube { "cube map" } else { "texture" };
        Error::new(
            "--format",
            format!("{} loads no {what} in {}; without --format one is chosen", engine.title(), format.label()),
        )
    })?;
    let is_known = matches!(&*files::extension(asked), "dds" | "ktx2" | "png" | "exr");
    Ok(if is_known { asked.with_extension(extension) } else { asked.with_added_extension(extension) })
}
