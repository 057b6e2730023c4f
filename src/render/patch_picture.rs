//! The worst patch of two pictures, side by side and magnified, so that an error can be judged by eye.

use glam::{UVec2, Vec4, uvec2, vec4};

use crate::asset::Image;
use crate::measure::Patch;

/// What is shown round the patch, in the pictures' pixels.
const SHOWN_SIDE: u32 = 64;
const MAGNIFICATION: u32 = 4;

/// These are in magnified pixels.
const GAP: u32 = 8;
const MARK_LENGTH: u32 = 12;
const MARK_WIDTH: u32 = 2;

const GAP_COLOR: Vec4 = vec4(0.1, 0.1, 0.1, 1.0);
const MARK_COLOR: Vec4 = vec4(0.94, 0.67, 0.27, 1.0);

/// The two must be of one size. Marks lie just outside the patch's corners.
pub fn patch_picture([left, right]: [&Image; 2], patch: Patch) -> Image {
    let (size, inner) = (left.size, Patch::size_in(left.size));
    let shown = size.min(UVec2::splat(SHOWN_SIDE));
    let low = uvec2(patch.corner.x, size.y - patch.corner.y - inner.y);
    let start = (low + inner / 2).saturating_sub(shown / 2).min(size - shown);
    let half = shown * MAGNIFICATION;
    let marked = [low - start, low - start + inner].map(|corner| corner * MAGNIFICATION);
    Image::from_data(uvec2(2 * half.x + GAP, half.y), |at| {
        let (picture, at) = match at.x.checked_sub(half.x + GAP) {
            Some(x) => (right, at.with_x(x)),
            None if at.x < half.x => (left, at),
            None => return GAP_COLOR,
        };
        if is_on_mark(at, marked) { MARK_COLOR } else { picture.texel(start + at / MAGNIFICATION, false).with_w(1.0) }
    })
}

fn is_on_mark(at: UVec2, [low, high]: [UVec2; 2]) -> bool {
    // For each axis, how far inside the patch it is, which is below 0 outside.
    let inside = (at.as_ivec2() - low.as_ivec2()).min(high.as_ivec2() - 1 - at.as_ivec2());
    (-(MARK_WIDTH as i32)..0).contains(&inside.min_element()) && inside.max_element() < MARK_LENGTH as i32
}
