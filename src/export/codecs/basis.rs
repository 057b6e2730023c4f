//! KTX2 with ETC1S or UASTC, by Basis Universal's own encoder.

use basisu_c_sys::BasisTextureFormat;
use basisu_c_sys::common::{BU_COMP_FLAGS_GEN_MIPS_CLAMP, BU_COMP_FLAGS_GEN_MIPS_WRAP, BU_COMP_FLAGS_THREADED};
use basisu_c_sys::extra::types::Extent3d;
use basisu_c_sys::extra::{BasisuEncoder, BasisuEncoderParams, SourceImage, SourceImageFormat, basisu_encoder_init};
use glam::UVec2;
use ktx2::{Header, Index, LevelIndex, Reader};
use rayon::prelude::*;

use super::raster::Raster;
use crate::asset::Image;
use crate::bake::texture::resized_image;
use crate::scene::{MipFilter, Wrap};

pub const IS_BUILT: bool = true;

/// Its levels share one codebook, so the encoder has to make them itself.
pub fn encode_etc1s(raster: &Raster, quality: u8, is_color: bool, tiles: bool) -> Result<Vec<u8>, String> {
    let mipmaps = if tiles { BU_COMP_FLAGS_GEN_MIPS_WRAP } else { BU_COMP_FLAGS_GEN_MIPS_CLAMP };
    compressed(raster, parameters(BasisTextureFormat::Etc1s, quality, is_color).with_flags(mipmaps))
}

/// Its levels are box-filtered, as a GPU makes those of a PNG. The encoder's own are sharper, which changes the look.
pub fn encode_uastc(image: &Image, quality: u8, is_color: bool) -> Result<Vec<u8>, String> {
    let halved = |above: &Image| {
        let size = (above.size / 2).max(UVec2::ONE);
        (above.size != UVec2::ONE).then(|| resized_image(above, size, is_color, MipFilter::Box, [Wrap::Clamp; 2]))
    };
    let levels: Vec<Image> = std::iter::successors(Some(image.clone()), halved).collect();
    let parameters = parameters(BasisTextureFormat::UastcLdr4x4, quality, is_color);
    let files =
        levels.par_iter().map(|level| compressed(&Raster::of(level), parameters)).collect::<Result<Vec<_>, _>>()?;
    joined(&files).ok_or_else(|| "the encoder's KTX2 file cannot be read".into())
}

fn parameters(format: BasisTextureFormat, quality: u8, is_color: bool) -> BasisuEncoderParams {
    let defaults = match is_color {
        true => BasisuEncoderParams::new_with_srgb_defaults(format),
        false => BasisuEncoderParams::new_with_linear_defaults(format),
    };
    // With threads, its result could depend on their number.
    BasisuEncoderParams { quality_level: quality.into(), ..defaults }.with_removed_flags(BU_COMP_FLAGS_THREADED)
}

fn compressed(raster: &Raster, parameters: BasisuEncoderParams) -> Result<Vec<u8>, String> {
    let (texels, size) =
        (raster.rgba(), Extent3d { width: raster.size.x, height: raster.size.y, depth_or_array_layers: 1 });
    basisu_encoder_init();
    let mut encoder = BasisuEncoder::new();
    let loaded = encoder.set_image(SourceImage { data: texels.as_flattened(), format: SourceImageFormat::Rgba8, size });
    loaded
        .and_then(|()| encoder.compress(parameters))
        .map_err(|error| format!("it cannot be written as KTX2 ({error})"))
}

/// One KTX2 file from a file for each level, with the first one's description. Zstandard's levels need no alignment.
fn joined(files: &[Vec<u8>]) -> Option<Vec<u8>> {
    let readers = files.iter().map(|file| Reader::new(&file[..]).ok()).collect::<Option<Vec<_>>>()?;
    let header = readers[0].header();
    let section = |offset: u32, length: u32| files[0].get(offset as usize..)?.get(..length as usize);
    let descriptor = section(header.index.dfd_byte_offset, header.index.dfd_byte_length)?;
    let pairs = section(header.index.kvd_byte_offset, header.index.kvd_byte_length)?;
    let start = Header::LENGTH + files.len() * LevelIndex::LENGTH;
    let kvd_byte_offset = if pairs.is_empty() { 0 } else { (start + descriptor.len()) as u32 };
    let index = Index { dfd_byte_offset: start as u32, kvd_byte_offset, ..header.index };

    let (mut data, mut entries) = ([descriptor, pairs].concat(), Vec::new());
    // The smallest level comes first in the file, and last in its index.
    for level in readers.iter().rev().filter_map(|reader| reader.levels().next()) {
        let (byte_offset, byte_length) = ((start + data.len()) as u64, level.data.len() as u64);
        entries.insert(
            0,
            LevelIndex { byte_offset, byte_length, uncompressed_byte_length: level.uncompressed_byte_length }
                .as_bytes(),
        );
        data.extend(level.data);
    }
    Some(
        [&Header { level_count: files.len() as u32, index, ..header }.as_bytes(), entries.as_flattened(), &data]
            .concat(),
    )
}
