//! Basis Universal, in a KTX2 file or one of its own.

use basisu::{DecodeFlags, SourceFormat, TargetFormat, Transcoder};
use glam::{UVec2, uvec2};
use half::f16;

use super::Decoded;
use super::packed::{level_sizes, unread_layers};
use crate::asset::{FileBlocks, Image, ImageSet, Samples, Transcoded};
use crate::import::limits::{check_backed, check_size};

pub const MAGIC: &[u8] = b"sB";

/// ETC1S becomes ETC1 or BC1, with 8 bytes a block and 8 more for alpha. UASTC becomes ASTC or BC7, with 16.
pub fn transcoded(transcoder: &Transcoder) -> Option<Transcoded> {
    let (format, block_bytes) = match transcoder.source_format() {
        SourceFormat::Etc1s => ("etc1s", if transcoder.has_alpha() { 16 } else { 8 }),
        SourceFormat::UastcLdr => ("uastc", 16),
        _ => return None,
    };
    let blocks = |size: UVec2| size.x.div_ceil(4) as usize * size.y.div_ceil(4) as usize;
    let levels = level_sizes(transcoder.base_dimensions().into(), transcoder.level_count());
    Some(Transcoded { format, bytes: block_bytes * levels.map(blocks).sum::<usize>() })
}

pub fn decode(bytes: &[u8]) -> Decoded<ImageSet> {
    let damaged = |error: basisu::Error| format!("its Basis Universal data is damaged ({error:?})");
    let transcoder = Transcoder::new(bytes).map_err(damaged)?;
    let size = UVec2::from(transcoder.base_dimensions());
    let faces = if transcoder.face_count() == 6 { 6 } else { 1 };
    check_size(size).and_then(|()| check_backed(size, faces, bytes.len()))?;
    let level_of = |face: u32, level: u32, size: UVec2| -> Decoded<Image> {
        let info = transcoder.image_level_info(level).map_err(damaged)?;
        if uvec2(info.width, info.height) != size {
            return Err(format!("its mip level {level} has the wrong size").into());
        }
        let transcode = |target| transcoder.transcode_image(level, 0, face, target, DecodeFlags::NONE).map_err(damaged);
        let samples = if transcoder.supports(TargetFormat::Rgba32) {
            Samples::Byte(transcode(TargetFormat::Rgba32)?)
        } else {
            let halves = transcode(TargetFormat::RgbaHalf)?;
            Samples::Float(halves.as_chunks().0.iter().map(|bytes| f16::from_le_bytes(*bytes).into()).collect())
        };
        if samples.len() != 4 * size.x as usize * size.y as usize {
            return Err(format!("its mip level {level} has the wrong size").into());
        }
        let image = Image::from_top_down(size, 4, samples);
        Ok(if transcoder.has_alpha() { image } else { image.without_alpha() })
    };
    let face = |face: u32| {
        (0..)
            .zip(level_sizes(size, transcoder.level_count()))
            .map(|(level, size)| level_of(face, level, size))
            .collect()
    };
    let faces = (0..faces).map(face).collect::<Decoded<_>>()?;
    let blocks = Some(transcoded(&transcoder).map_or(FileBlocks::Decoded("Basis Universal".into()), FileBlocks::Basis));
    Ok(ImageSet { blocks, ..ImageSet::of_faces(faces, unread_layers(transcoder.layer_count())) })
}
