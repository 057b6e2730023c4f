//! Draws the hovered pixel's triangle, footprint and texels on the texture.

use egui::{Align2, Color32, Pos2, Ui};
use glam::{UVec2, Vec2};

use super::sheet::Sheet;
use crate::asset::Shape;
use crate::render::Texel;
use crate::scene::{Pane, Wrap};
use crate::ui::widgets::controls::tag;
use crate::ui::widgets::footprint::{paint_ellipse, paint_loop, paint_reads};
use crate::ui::widgets::overlay::kept_inside;
use crate::ui::widgets::theme::{ACCENT, YELLOW};
use crate::workspace::{PaneFindings, Pointed};

/// A footprint smaller than this on screen, in points, is ringed so that it can be found.
const SMALL: f32 = 12.0;

/// The transform from the pixel's UVs to the sheet, and where the pixel lands. It wraps repeats onto the texture.
fn place_of(pointed: &Pointed, sheet: &Sheet) -> (glam::Affine2, Vec2) {
    let spot = &pointed.spot;
    let tile = spot.texel(sheet.texture, sheet.level).and_then(|(layer, _)| sheet.tile_of(layer));
    let to_sheet = glam::Affine2::from_translation(tile.map_or(Vec2::ZERO, |tile| tile.corner))
        * Wrap::folding(spot.wrap, spot.st);
    (to_sheet, to_sheet.transform_point2(spot.st))
}

/// Brings the texel that the pixel reads into view. Returns whether the view had to pan.
pub fn follow(pointed: &Pointed, pane: &mut Pane, sheet: &mut Sheet) -> bool {
    let Some((layer, _)) = pointed.spot.texel(sheet.texture, sheet.level) else { return false };
    if sheet.texture.shape == Shape::Volume {
        pane.slice = layer;
    }
    let place = place_of(pointed, sheet).1;
    let is_out = !sheet.rect.shrink(10.0).contains(sheet.on_screen(place));
    sheet.framing.center = if is_out { place } else { sheet.framing.center };
    is_out
}

pub fn paint(ui: &Ui, findings: &PaneFindings, sheet: &Sheet) {
    let painter = ui.painter();
    if let Some((tile, texel)) = findings.texel.and_then(|(layer, texel, _)| Some((sheet.tile_of(layer)?, texel))) {
        let rect = sheet.texel_rect(tile, texel, UVec2::ONE);
        if rect.width() >= 5.0 {
            paint_loop(
                painter,
                vec![rect.left_top(), rect.right_top(), rect.right_bottom(), rect.left_bottom()],
                Color32::WHITE,
            );
        }
    }
    let Some(pointed) = &findings.pointed else { return };
    let (to_sheet, place) = place_of(pointed, sheet);
    let on_screen = |st: Vec2| sheet.on_screen(to_sheet.transform_point2(st));
    if let Some(triangle) = pointed.triangle {
        paint_triangle(ui, sheet.rect, 0.0, triangle.in_texture.map(on_screen));
    }
    let spot = &pointed.spot;
    let length = (spot.dx * sheet.scale()).length().max((spot.dy * sheet.scale()).length());
    let reads = pointed.reads.as_ref().and_then(|reads| Some((reads, reads.footprint?)));
    if let Some((reads, footprint)) = reads {
        let middle = |texel: &Texel| {
            Some(sheet.on_screen((reads.wrapped(texel)?.as_vec2() + 0.5) / reads.level_size(texel).as_vec2()))
        };
        let spacing = reads.texels.first().map_or(0.0, |texel| sheet.scale().x / reads.level_size(texel).x as f32);
        if spacing >= 3.0 {
            paint_reads(painter, reads, middle, (spacing / 24.0).min(1.0));
        }
        paint_ellipse(painter, &footprint, |texels| on_screen(texels / footprint.map_size));
    } else {
        let rim = (0..32).map(|step| Vec2::from_angle(step as f32 * std::f32::consts::TAU / 32.0) / 2.0);
        paint_loop(painter, rim.map(|way| on_screen(spot.st + spot.dx * way.x + spot.dy * way.y)).collect(), ACCENT);
    }
    if length < SMALL {
        for (width, color) in [(3.5, Color32::BLACK), (1.5, ACCENT)] {
            painter.circle_stroke(sheet.on_screen(place), SMALL, egui::Stroke::new(width, color));
        }
    }
}

/// Outlines a triangle. Its corners are labelled if there is room, to match them between picture and texture.
/// No label goes in the top `margin`.
pub fn paint_triangle(ui: &Ui, rect: egui::Rect, margin: f32, corners: [Pos2; 3]) {
    let painter = ui.painter_at(rect);
    for (width, color) in [(3.5, Color32::BLACK), (1.5, YELLOW)] {
        (0..3).for_each(|side| _ = painter.line_segment([corners[side], corners[(side + 1) % 3]], (width, color)));
    }
    let middle = corners[0].lerp(corners[1], 0.5).lerp(corners[2], 1.0 / 3.0);
    for (corner, name) in corners.into_iter().zip(["A", "B", "C"]) {
        if corner.distance(middle) > 24.0 && rect.contains(corner) {
            let at =
                kept_inside(rect.with_min_y(rect.top() + margin), 12.0, corner + (corner - middle).normalized() * 16.0);
            tag(ui, rect, at, Align2::CENTER_CENTER, name.into());
        }
    }
}
