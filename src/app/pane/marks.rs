//! An overlay that highlights some of the picture's pixels.

use egui::{Color32, ColorImage};
use glam::{UVec2, ivec2};

use crate::ui::ACCENT;

/// In points.
const RING_RADIUS: f32 = 6.0;

/// Tints the pixels and draws a ring around them, so that even a single one is easy to find.
pub fn ringed(pixels: &[UVec2], size: UVec2, pixels_per_point: f32) -> ColorImage {
    let index = |at: UVec2| (at.y * size.x + at.x) as usize;
    let mut distances = vec![f32::MAX; size.element_product() as usize];
    pixels.iter().for_each(|pixel| distances[index(*pixel)] = 0.0);
    let radius = RING_RADIUS * pixels_per_point;
    let reach = radius.ceil() as i32 + 3;
    let around = |pixel: UVec2, reach: i32| {
        let steps = (-reach..=reach).flat_map(move |y| (-reach..=reach).map(move |x| ivec2(x, y)));
        let places = steps.filter_map(move |step| Some((pixel.checked_add_signed(step)?, step.as_vec2().length())));
        places.filter(move |(at, _)| at.cmplt(size).all())
    };
    for &pixel in pixels {
        if around(pixel, 1).any(|(at, _)| distances[index(at)] > 0.0) {
            around(pixel, reach).for_each(|(at, distance)| distances[index(at)] = distances[index(at)].min(distance));
        }
    }
    let color = |distance: f32| {
        let line = |half_width: f32| (half_width - (distance - radius).abs()).clamp(0.0, 1.0);
        match distance {
            0.0 => ACCENT.gamma_multiply(0.55),
            f32::MAX => Color32::TRANSPARENT,
            _ => Color32::BLACK.gamma_multiply(0.8 * line(2.4)).blend(ACCENT.gamma_multiply(line(1.4))),
        }
    };
    ColorImage::new([size.x as usize, size.y as usize], distances.into_iter().map(color).collect())
}
