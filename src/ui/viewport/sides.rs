//! Where the two sides of a comparison are shown.

use egui::{Rect, vec2};

use crate::scene::CompareMode;

const GAP: f32 = 4.0;

/// The rectangles of the scene's own side and of the other. They are the same unless the two are side by side.
pub fn sides_of(area: Rect, mode: CompareMode) -> [Rect; 2] {
    if mode != CompareMode::SideBySide {
        return [area; 2];
    }
    let own = Rect::from_min_size(area.min, vec2(((area.width() - GAP) / 2.0).floor().max(0.0), area.height()));
    [own, own.translate(vec2(area.width() - own.width(), 0.0))]
}
