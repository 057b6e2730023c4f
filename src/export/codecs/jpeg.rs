//! JPEG.

use jpeg_encoder::{ColorType, Encoder, SamplingFactor};

use super::raster::Raster;

pub fn encode(raster: &Raster, quality: u8) -> Result<Vec<u8>, String> {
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
    // Chroma at half the resolution saves little, and its fringes on a logo are soon the worst patch.
    encoder.set_sampling_factor(SamplingFactor::R_4_4_4);
    encoder.set_optimized_huffman_tables(true);
    // Otherwise those give a baseline file with a scan for each channel, which decoders seldom meet.
    encoder.set_progressive(true);
    encoder.set_progressive_scans(2);
    encoder.encode(&raster.bytes, width, height, color_type).map_err(|error| error.to_string())?;
    Ok(bytes)
}
