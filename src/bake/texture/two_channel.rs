//! Normal maps that store only x and y, as those made for BC5 or BC3 compression do.

use glam::{Vec4, uvec2};

use crate::asset::Image;

/// The map with its z worked out, and where its x and y were found. None for an ordinary map.
pub fn with_z(image: &Image) -> Option<(Image, &'static str)> {
    let step = (image.size / 64).max(uvec2(1, 1));
    let cells = image.size / step;
    let texels = (0..cells.y).flat_map(|y| (0..cells.x).map(move |x| image.texel(uvec2(x, y) * step, false)));
    let (low, high, greyness) = texels.fold((Vec4::MAX, Vec4::MIN, 0.0_f32), |(low, high, greyness), texel| {
        (low.min(texel), high.max(texel), greyness.max(texel.truncate().max_element() - texel.truncate().min_element()))
    });
    let is_about = |channel: usize, value: f32| low[channel] > value - 0.03 && high[channel] < value + 0.03;
    let has_signed_alpha = low.w < 0.51 && high.w > 0.49;
    let (channels, place) = match () {
        () if has_signed_alpha && is_about(0, 1.0) => ([3, 1], "alpha and green"),
        () if has_signed_alpha && greyness < 0.03 => ([0, 3], "grey and alpha"),
        () if is_about(2, 0.0) => ([0, 1], "red and green"),
        () => return None,
    };
    Some((image.with_z_from(channels), place))
}
