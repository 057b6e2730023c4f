//! A pixel's footprint and the texels that it reads, drawn over a texture.

use egui::{Color32, Painter, Pos2, Shape, Stroke};
use glam::Vec2;

use super::theme::{ACCENT, ALARM, BLUE, GREEN};
use crate::render::{Footprint, Probed, Texel};

/// A closed line with a dark edge, visible on any background.
pub fn paint_loop(painter: &Painter, points: Vec<Pos2>, color: Color32) {
    for (width, color) in [(3.5, Color32::BLACK), (1.5, color)] {
        painter.add(Shape::closed_line(points.clone(), Stroke::new(width, color)));
    }
}

/// `on_screen` takes a position in texels of level 0.
pub fn paint_ellipse(painter: &Painter, ellipse: &Footprint, on_screen: impl Fn(Vec2) -> Pos2) {
    let rim = (0..48).map(|step| {
        Vec2::from_angle(step as f32 * std::f32::consts::TAU / 48.0) * Vec2::new(ellipse.major, ellipse.minor) / 2.0
    });
    paint_loop(painter, rim.map(|point| on_screen(ellipse.middle + ellipse.axis.rotate(point))).collect(), ACCENT);
}

/// A dot on each texel, as large as its weight: blue in the finer level, green in the coarser, and red if negative.
pub fn paint_reads(painter: &Painter, probed: &Probed, on_screen: impl Fn(&Texel) -> Option<Pos2>, scale: f32) {
    let finest = probed.texels.iter().map(|texel| texel.level).min();
    for texel in probed.texels.iter().filter(|texel| texel.weight != 0.0) {
        let of_level = if Some(texel.level) == finest { BLUE } else { GREEN };
        let color = if texel.weight < 0.0 { ALARM } else { of_level };
        let radius = scale * (1.2 + 9.0 * texel.weight.abs().sqrt());
        on_screen(texel).inspect(|at| _ = painter.circle(*at, radius, color, Stroke::new(1.0, Color32::BLACK)));
    }
}
