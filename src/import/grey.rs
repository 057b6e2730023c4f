//! Grey EXR and TIFF files, which is what height maps often are. The image crate reads neither.

use std::error::Error;
use std::io::Cursor;

use exr::prelude::{ReadChannels, ReadLayers};
use glam::uvec2;
use tiff::ColorType;
use tiff::decoder::{Decoder, DecodingResult};

use super::limits::check_size;
use crate::asset::{Image, Samples};

/// Takes the first channel that is not alpha, whatever its name.
pub fn decode_exr(bytes: &[u8]) -> Result<Image, Box<dyn Error>> {
    let side = |length: usize| u32::try_from(length).unwrap_or(u32::MAX);
    for header in exr::meta::MetaData::read_from_buffered(bytes, false)?.headers {
        check_size(uvec2(side(header.layer_size.0), side(header.layer_size.1)))?;
    }
    let reader = exr::image::read::read().no_deep_data().largest_resolution_level().all_channels().first_valid_layer();
    let layer = reader.all_attributes().from_buffered(Cursor::new(bytes))?.layer_data;
    let channel = layer.channel_data.list.iter().find(|channel| !channel.name.eq("A")).ok_or("it has only alpha")?;
    let size = uvec2(side(layer.size.0), side(layer.size.1));
    let values = channel.sample_data.values_as_f32().collect::<Vec<f32>>();
    if values.len() != layer.size.area() {
        return Err("its channel is subsampled".into());
    }
    Ok(Image::from_top_down(size, 1, Samples::Float(values)))
}

pub fn decode_tiff(bytes: &[u8]) -> Result<Image, Box<dyn Error>> {
    let mut decoder = Decoder::new(Cursor::new(bytes))?;
    let size = decoder.dimensions()?.into();
    check_size(size)?;
    let channels = match decoder.colortype()? {
        ColorType::Gray(8..) => 1,
        ColorType::GrayA(8..) | ColorType::Multiband { bit_depth: 8.., num_samples: 2 } => 2,
        other => return Err(format!("its colour type, {other:?}, is not read").into()),
    };
    let (count, samples) = match decoder.with_limits(tiff::decoder::Limits::unlimited()).read_image()? {
        DecodingResult::U8(values) => (values.len(), Samples::Byte(values)),
        DecodingResult::U16(values) => (values.len(), Samples::Word(values)),
        DecodingResult::F32(values) => (values.len(), Samples::Float(values)),
        _ => return Err("its samples are not of 8 or 16 bits, or 32-bit floats".into()),
    };
    if count != channels * size.x as usize * size.y as usize {
        return Err("its channels are stored apart, which is not read".into());
    }
    Ok(Image::from_top_down(size, channels, samples))
}
