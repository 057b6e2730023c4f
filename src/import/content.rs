//! Telling what an image is for from how it looks.

use glam::{Vec2, Vec3, vec2};

use crate::asset::Image;

/// The colours on a 16×16 grid over a rectangle of the image's coordinates.
fn probes(image: &Image, corner: Vec2, size: Vec2) -> impl Iterator<Item = Vec3> + Clone {
    (0..256).map(move |index| {
        let st = corner + size * (vec2((index % 16) as f32, (index / 16) as f32) + 0.5) / 16.0;
        image.texel((st * image.size.as_vec2()).as_uvec2().min(image.size - 1), false).truncate()
    })
}

/// The mean distance of the colours from their mean.
fn variety(colors: impl Iterator<Item = Vec3> + Clone) -> f32 {
    let mean = colors.clone().sum::<Vec3>() / 256.0;
    colors.map(|color| color.distance(mean)).sum::<f32>() / 256.0
}

/// A tangent-space normal map averages to a light blue, whereas a height map is grey.
pub fn looks_like_normals(image: &Image) -> bool {
    let mean = probes(image, Vec2::ZERO, Vec2::ONE).sum::<Vec3>() / 256.0;
    mean.z > mean.x.max(mean.y) + 0.15
}

pub fn looks_grey(image: &Image) -> bool {
    probes(image, Vec2::ZERO, Vec2::ONE).all(|color| color.max_element() - color.min_element() < 0.04)
}

/// Whether an image is an environment map, rather than a texture that happens to have the same aspect ratio.
pub fn looks_like_environment(image: &Image) -> bool {
    let size = image.size;
    let whole = variety(probes(image, Vec2::ZERO, Vec2::ONE));
    let is = |across: u32, down: u32| image.has_proportions(across, down);
    let are_plain = |corners: &[Vec2], size: Vec2| {
        corners.iter().all(|corner| variety(probes(image, *corner, size)) < 0.15 * whole)
    };
    if size.min_element() < 8 || size.x == size.y {
        false
    } else if is(2, 1) {
        // A panorama's top and bottom rows are the poles, so each is nearly one colour.
        image.is_float() || are_plain(&[Vec2::ZERO, Vec2::Y], Vec2::X)
    } else if is(4, 3) || is(3, 4) {
        // A cross leaves its corners empty.
        are_plain(&[Vec2::ZERO, vec2(0.0, 0.76), vec2(0.76, 0.0), Vec2::splat(0.76)], Vec2::splat(0.24))
    } else {
        is(6, 1) || is(1, 6) || (is(3, 1) && image.is_float())
    }
}
