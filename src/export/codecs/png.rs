//! PNG, as small as the encoder makes it.

use glam::UVec2;
use png::{BitDepth, ColorType, Compression, Encoder, Filter};

use super::raster::Raster;
use crate::asset::Image;
use crate::bake::texture::Paletted;

const COLOR_TYPES: [ColorType; 4] = [ColorType::Grayscale, ColorType::GrayscaleAlpha, ColorType::Rgb, ColorType::Rgba];

pub fn encode(raster: &Raster) -> Result<Vec<u8>, String> {
    written(raster.size, &raster.bytes, |encoder| encoder.set_color(COLOR_TYPES[raster.channels - 1]))
}

/// A large file with 8 bits a channel, for an image that is only drawn once.
pub fn quick_png(image: &Image) -> Result<Vec<u8>, String> {
    written(image.size, &Raster::of(image).bytes, |encoder| {
        encoder.set_color(COLOR_TYPES[image.channels - 1]);
        encoder.set_compression(Compression::Fastest);
    })
}

pub fn encode_paletted(image: &Paletted, size: UVec2) -> Result<Vec<u8>, String> {
    let (depth, bits) = match image.colors.len() {
        ..=4 => (BitDepth::Two, 2),
        5..=16 => (BitDepth::Four, 4),
        _ => (BitDepth::Eight, 8),
    };
    let packed = |indices: &[u8]| (1..).zip(indices).map(|(place, index)| index << (8 - bits * place)).sum::<u8>();
    let rows = image.indices.chunks(size.x as usize).flat_map(|row| row.chunks(8 / bits).map(packed));
    written(size, &rows.collect::<Vec<u8>>(), |encoder| {
        encoder.set_color(ColorType::Indexed);
        encoder.set_depth(depth);
        // The differences between indices mean nothing.
        encoder.set_filter(Filter::NoFilter);
        encoder.set_palette(image.colors.iter().flat_map(|color| &color[..3]).copied().collect::<Vec<u8>>());
        if image.colors.iter().any(|color| color[3] < 255) {
            encoder.set_trns(image.colors.iter().map(|color| color[3]).collect::<Vec<u8>>());
        }
    })
}

fn written(size: UVec2, rows: &[u8], describe: impl FnOnce(&mut Encoder<&mut Vec<u8>>)) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let mut encoder = Encoder::new(&mut bytes, size.x, size.y);
    // The best level is many times slower, and gains little on a large image.
    encoder.set_compression(if rows.len() <= 1 << 18 { Compression::High } else { Compression::Balanced });
    describe(&mut encoder);
    let done =
        encoder.write_header().and_then(|mut writer| writer.write_image_data(rows).and_then(|()| writer.finish()));
    done.map(|()| bytes).map_err(|error| error.to_string())
}
