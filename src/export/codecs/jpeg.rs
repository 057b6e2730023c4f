//! JPEG.

use jpeg_encoder::{ColorType, Encoder, SamplingFactor};

use super::raster::Raster;

/// Below this quality, a colour map's chroma has half the resolution. A data map's channels all matter alike.
const FULL_CHROMA_QUALITY: u8 = 88;

pub fn encode(raster: &Raster, quality: u8, is_color: bool) -> Result<Vec<u8>, String> {
    let color_type = match raster.channels {
        1 => ColorType::Luma,
        3 => ColorType::Rgb,
        _ => return Err("JPEG has no alpha".into()),
    };
    let [Ok(width), Ok(height)] = raster.size.to_array().map(u16::try_from) else {
        return Err("it is too large for JPEG".into());
    };
    let mut bytes = Vec::new();
    let mut encoder = Encoder::new(&mut bytes, quality);
    let is_halved = is_color && raster.channels == 3 && quality < FULL_CHROMA_QUALITY;
    encoder.set_sampling_factor(if is_halved { SamplingFactor::R_4_2_0 } else { SamplingFactor::R_4_4_4 });
    encoder.set_optimized_huffman_tables(true);
    // With its own tables the encoder writes a scan for each channel, which some decoders misread unless it is progressive.
    encoder.set_progressive(true);
    encoder.set_progressive_scans(2);
    encoder.encode(&raster.bytes, width, height, color_type).map_err(|error| error.to_string())?;
    Ok(bytes)
}
