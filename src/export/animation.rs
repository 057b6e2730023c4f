//! Looping animations, as GIF or as animated PNG. The frames have to be of one size, and there has to be one.

use std::borrow::Cow;
use std::error::Error;

use crate::asset::Image;
use crate::bake::texture::Paletted;

/// A frame's time in hundredths of a second, which is GIF's unit.
const DELAY: u16 = 4;

fn top_down(frame: &Image) -> Vec<u8> {
    frame.clone().flipped().rgb_bytes()
}

/// All frames share one palette and have no dither, either of which would add a shimmer of its own.
pub fn encode_gif(frames: &[Image]) -> Result<Vec<u8>, Box<dyn Error>> {
    let sides = frames[0].size.to_array().map(u16::try_from);
    let [Ok(width), Ok(height)] = sides else { return Err("a GIF's sides can be at most 65535".into()) };
    let opaque = |frame: &Image| {
        top_down(frame).as_chunks().0.iter().map(|&[red, green, blue]| [red, green, blue, 255]).collect::<Vec<_>>()
    };
    let Paletted { colors, indices } = Paletted::of(&frames.iter().flat_map(opaque).collect::<Vec<_>>(), 256);
    let palette: Vec<u8> = colors.iter().flat_map(|color| &color[..3]).copied().collect();
    let mut encoder = gif::Encoder::new(Vec::new(), width, height, &palette)?;
    encoder.set_repeat(gif::Repeat::Infinite)?;
    for own in indices.chunks(usize::from(width) * usize::from(height)) {
        encoder.write_frame(&gif::Frame {
            width,
            height,
            delay: DELAY,
            buffer: Cow::Borrowed(own),
            ..Default::default()
        })?;
    }
    Ok(encoder.into_inner()?)
}

pub fn encode_animated_png(frames: &[Image]) -> Result<Vec<u8>, png::EncodingError> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, frames[0].size.x, frames[0].size.y);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_animated(frames.len() as u32, 0)?;
    encoder.set_frame_delay(DELAY, 100)?;
    let mut writer = encoder.write_header()?;
    frames.iter().try_for_each(|frame| writer.write_image_data(&top_down(frame)))?;
    writer.finish().map(|()| bytes)
}
