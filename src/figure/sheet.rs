//! Laying panels, their labels and their insets out on a white sheet.

use glam::{UVec2, Vec2, Vec4, uvec2, vec4};

use super::lettering::coverage;
use crate::asset::{Grid, Image};
use crate::error::Result;

pub const MOST_PANELS: usize = 4;
const PAPER: Vec4 = Vec4::ONE;
const INK: Vec4 = vec4(0.1, 0.1, 0.1, 1.0);
const FRAME: Vec4 = vec4(0.94, 0.67, 0.27, 1.0);
/// An inset's side, as a share of its panel's shorter one.
const INSET_SHARE: f32 = 0.45;

/// An enlarged copy of a small square of each panel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Inset {
    /// The square's middle, as fractions of the panel from its top left.
    pub at: Vec2,
    pub zoom: u32,
}

/// The columns and the rows.
fn grid_of(count: usize) -> UVec2 {
    if count == MOST_PANELS { uvec2(2, 2) } else { uvec2(count.max(1) as u32, 1) }
}

fn label_height(sheet: UVec2) -> u32 {
    (sheet.x / 26).min(sheet.y / 12).max(14)
}

/// The gap between two columns, and the width of a line.
fn gap_and_line(sheet: UVec2) -> (u32, u32) {
    ((sheet.x / 160).max(2), sheet.x.div_ceil(800))
}

/// None if the sheet has no room for the panels.
pub fn panel_size(sheet: UVec2, count: usize) -> Option<UVec2> {
    let grid = grid_of(count);
    let room = sheet.saturating_sub(uvec2((grid.x - 1) * gap_and_line(sheet).0, grid.y * label_height(sheet)));
    Some(room / grid).filter(|size| size.min_element() >= 16)
}

pub struct Sheet {
    size: UVec2,
    panel: UVec2,
    labels: Vec<Grid<f32>>,
    inset: Option<Inset>,
}

impl Sheet {
    pub fn new(size: UVec2, panel: UVec2, labels: &[&str], inset: Option<Inset>) -> Result<Self> {
        let labels =
            labels.iter().map(|label| coverage(label, uvec2(panel.x, label_height(size)))).collect::<Result<_>>()?;
        Ok(Self { size, panel, labels, inset })
    }

    /// The panels' pixels are copied as they are, since any resampling would change their aliasing.
    pub fn with(&self, pictures: &[Image]) -> Image {
        let (grid, label) = (grid_of(pictures.len()), label_height(self.size));
        let cell = self.panel + uvec2(gap_and_line(self.size).0, label);
        let pixel = |at: UVec2| {
            let from_top = uvec2(at.x, self.size.y - 1 - at.y);
            let (place, within) = (from_top / cell, from_top % cell);
            let index = (place.y * grid.x + place.x) as usize;
            match within.y.checked_sub(self.panel.y) {
                _ if place.cmpge(grid).any() || within.x >= self.panel.x => PAPER,
                Some(row) => PAPER.lerp(INK, self.labels[index].at(uvec2(within.x, label - 1 - row))),
                None => self.of_panel(&pictures[index], within),
            }
        };
        Image::from_data(self.size, pixel).without_alpha()
    }

    /// `at` is counted from the top left.
    fn of_panel(&self, picture: &Image, at: UVec2) -> Vec4 {
        let read = |at: UVec2| picture.texel(uvec2(at.x, self.panel.y - 1 - at.y), false).with_w(1.0);
        let Some(Inset { at: middle, zoom }) = self.inset else { return read(at) };
        let (line, shorter) = (gap_and_line(self.size).1, self.panel.min_element());
        let side = ((INSET_SHARE * shorter as f32) as u32 / zoom).max(1);
        let source =
            (middle * self.panel.as_vec2()).as_uvec2().saturating_sub(UVec2::splat(side / 2)).min(self.panel - side);
        // The inset goes in the corner that is furthest from what it shows.
        let far = self.panel.saturating_sub(UVec2::splat(side * zoom + line));
        let corner = UVec2::select(middle.cmple(Vec2::splat(0.5)), far, UVec2::splat(line));
        let is_within = |corner: UVec2, side: u32, margin: u32| {
            (at + margin).cmpge(corner).all() && at.cmplt(corner + side + margin).all()
        };
        match () {
            () if is_within(corner, side * zoom, 0) => read(source + (at - corner) / zoom),
            () if is_within(corner, side * zoom, line) => FRAME,
            () if is_within(source, side, line) && !is_within(source, side, 0) => FRAME,
            () => read(at),
        }
    }
}
