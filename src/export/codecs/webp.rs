//! WebP, by libwebp.

use glam::UVec2;
use webp::{Encoder, WebPConfig};

pub const IS_BUILT: bool = true;

/// An image with more texels is encoded with less effort, which costs a few percent and takes a fraction of the time.
const SMALL_IMAGE: u32 = 512 * 512;

/// With no quality it is lossless.
pub fn encode(texels: &[[u8; 4]], size: UVec2, quality: Option<u8>) -> Result<Vec<u8>, String> {
    let mut config = WebPConfig::new().map_err(|()| "libwebp could not be set up")?;
    let is_small = size.element_product() <= SMALL_IMAGE;
    // Filtering reads the colours of transparent texels too.
    config.exact = 1;

    match quality {
        Some(quality) => {
            (config.quality, config.method, config.use_sharp_yuv) = (quality.into(), if is_small { 6 } else { 4 }, 1);
        }
        // Without loss, `quality` is the effort.
        None if is_small => (config.lossless, config.quality, config.method) = (1, 75.0, 4),
        None => (config.lossless, config.quality, config.method) = (1, 25.0, 2),
    }
    let encoded = Encoder::from_rgba(texels.as_flattened(), size.x, size.y).encode_advanced(&config);
    encoded.map(|bytes| bytes.to_vec()).map_err(|error| format!("it cannot be written as WebP ({error:?})"))
}
