//! Paints the texture: the visible texels, their values, and the repeats that its wrap modes make.

use egui::{Align2, Color32, FontId, Mesh, Painter, Rect, Stroke, StrokeKind, TextureHandle, Ui, pos2};
use glam::{UVec2, Vec2, Vec3, ivec2, uvec2};

use super::readout::stored_numbers;
use super::sheet::{Sheet, Tile};
use crate::render::Region;
use crate::scene::{Pane, ShownChannels, Wrap};
use crate::ui::widgets::controls::tag;
use crate::ui::widgets::theme::{DARK, palette};
use crate::workspace::{Patch, Status};

/// The side of a low-resolution copy of each face, which is shown until the detailed region has been read.
const OVERVIEW_SIDE: u32 = 256;

/// Regions are aligned to this many samples, so that a short pan needs no new read.
const SNAP: u32 = 64;

/// The sizes of a texel, in points, from which it has a border and shows its numbers.
const WITH_BORDER: f32 = 14.0;
const WITH_NUMBERS: f32 = 46.0;

/// The wrap modes' repeats are not drawn if more than this many span the view.
const MOST_COPIES: f32 = 100.0;

pub fn wanted(sheet: &Sheet, pixels_per_point: f32) -> Vec<Region> {
    let overview = |tile: &Tile| Region::whole(sheet.texture, sheet.level, tile.layer, OVERVIEW_SIDE);
    let stride = 1 << (1.0 / (sheet.texel_size().max_element() * pixels_per_point)).max(1.0).log2() as u32;
    let squares = (sheet.size() + stride - 1) / stride;
    let detail = |tile: &Tile| {
        let [low, high] =
            sheet.in_view().map(|place| (place - tile.corner) * sheet.size().as_vec2() / (stride * SNAP) as f32);
        let [low, high] =
            [low.floor(), high.ceil()].map(|snaps| snaps.as_uvec2().saturating_mul(UVec2::splat(SNAP)).min(squares));
        let region = Region { first: low * stride, stride, count: high - low, ..overview(tile) };
        (region.count.min_element() > 0 && stride < overview(tile).stride).then_some(region)
    };
    sheet.tiles.iter().map(overview).chain(sheet.tiles.iter().filter_map(detail)).collect()
}

pub fn paint(ui: &Ui, sheet: &Sheet, status: &Status, pane: &Pane) {
    let painter = ui.painter();
    painter.rect_filled(sheet.rect, 0.0, DARK.well);
    let patches = || status.pane.patches.iter().filter(|patch| patch.region.level == sheet.level);
    let wrap =
        sheet.texture.map.zip(status.parts_with(sheet.texture).next()).map(|(map, part)| part.sampler_of(map).wrap);
    if let Some((wrap, overview)) = wrap.zip(patches().next()) {
        paint_copies(painter, sheet, &overview.image, wrap);
    }
    for (patch, tile) in patches().filter_map(|patch| Some((patch, sheet.tile_of(patch.region.layer)?))) {
        let Region { first, stride, count, .. } = patch.region;
        let rect = sheet.texel_rect(tile, first, count * stride);
        let clip = sheet.rect_between(tile.corner, tile.corner + 1.0).intersect(sheet.rect).intersect(rect);
        if pane.channels == ShownChannels::Rgba {
            paint_checker(painter, clip);
        }
        let mut mesh = Mesh::with_texture(patch.image.id());
        add_clipped(&mut mesh, rect, clip, [Vec2::Y, Vec2::X], Color32::WHITE);
        painter.add(mesh);
        if stride == 1 && sheet.texel_size().min_element() >= WITH_BORDER {
            paint_cells(painter, sheet, patch, tile, pane);
        }
    }
    if sheet.texture.packed.as_ref().is_some_and(|packed| packed.format.has_blocks()) {
        paint_block_edges(painter, sheet);
    }
    for tile in &sheet.tiles {
        let rect = sheet.rect_between(tile.corner, tile.corner + 1.0);
        painter.rect_stroke(
            rect.intersect(sheet.rect.expand(2.0)),
            0.0,
            Stroke::new(1.0, palette(ui).faint),
            StrokeKind::Outside,
        );
        if !tile.label.is_empty() && rect.intersects(sheet.rect) {
            tag(ui, sheet.rect, rect.intersect(sheet.rect).min, Align2::LEFT_TOP, tile.label.into());
        }
    }
}

/// Blocks are counted from the top left, so partial blocks lie at the right and the bottom.
fn paint_block_edges(painter: &Painter, sheet: &Sheet) {
    let (size, side) = (sheet.size(), 4.0 * sheet.texel_size().min_element());
    let Some(tile) = sheet.tile_of(0).filter(|_| side >= WITH_BORDER) else { return };
    let [low, high] = sheet.in_view().map(|place| place * size.as_vec2());
    let [low, high] = [low.floor(), high.ceil()].map(|texel| texel.as_uvec2().min(size));
    let edge = |from: UVec2, count: UVec2| {
        let line = sheet.texel_rect(tile, from, count);
        let width = if side >= 4.0 * WITH_BORDER { 2.0 } else { 1.0 };
        painter.line_segment([line.min, line.max], Stroke::new(width, Color32::from_black_alpha(170)));
    };
    (low.x..high.x).filter(|x| x % 4 == 0).for_each(|x| edge(low.with_x(x), (high - low).with_x(0)));
    (low.y..high.y).filter(|y| (size.y - y) % 4 == 0).for_each(|y| edge(low.with_y(y), (high - low).with_y(0)));
}

/// Adds a quad that fills `rect`, clipped to `clip`. `corners` are its UVs at the bottom left and top right.
fn add_clipped(mesh: &mut Mesh, rect: Rect, clip: Rect, corners: [Vec2; 2], tint: Color32) {
    let shown = rect.intersect(clip);
    let place = |point: egui::Pos2| {
        let share = (point - rect.min) / rect.size();
        pos2(egui::lerp(corners[0].x..=corners[1].x, share.x), egui::lerp(corners[1].y..=corners[0].y, share.y))
    };
    if shown.is_positive() {
        mesh.add_rect_with_uv(shown, Rect::from_min_max(place(shown.min), place(shown.max)), tint);
    }
}

/// Paints the dimmed repeats that the wrap modes make around the texture.
fn paint_copies(painter: &Painter, sheet: &Sheet, overview: &TextureHandle, wrap: [Wrap; 2]) {
    let [low, high] = sheet.in_view().map(Vec2::floor);
    if (high - low).max_element() > MOST_COPIES {
        return;
    }
    let mut mesh = Mesh::with_texture(overview.id());
    let (low, high) = (low.as_ivec2(), high.as_ivec2());
    let copies = (low.y..=high.y).flat_map(|y| (low.x..=high.x).map(move |x| ivec2(x, y).as_vec2()));
    for copy in copies.filter(|copy| *copy != Vec2::ZERO && Wrap::texel_at(wrap, *copy, UVec2::ONE).is_some()) {
        let in_image = |place: Vec2| {
            let st = Wrap::folding(wrap, copy + 0.5).transform_point2(place).clamp(Vec2::ZERO, Vec2::ONE);
            st.with_y(1.0 - st.y)
        };
        let corners = [copy, copy + 1.0].map(in_image);
        add_clipped(
            &mut mesh,
            sheet.rect_between(copy, copy + 1.0),
            sheet.rect,
            corners,
            Color32::from_white_alpha(56),
        );
    }
    painter.add(mesh);
}

fn paint_checker(painter: &Painter, rect: Rect) {
    const SIDE: f32 = 12.0;
    let mut mesh = Mesh::default();
    let count = (rect.size() / SIDE).ceil();
    for cell in (0..count.y as u32).flat_map(|y| (0..count.x as u32).map(move |x| uvec2(x, y))) {
        let corner = rect.min + egui::vec2(cell.x as f32, cell.y as f32) * SIDE;
        let grey = if cell.element_sum() % 2 == 0 { 102 } else { 140 };
        mesh.add_colored_rect(
            Rect::from_min_size(corner, egui::Vec2::splat(SIDE)).intersect(rect),
            Color32::from_gray(grey),
        );
    }
    painter.add(mesh);
}

/// The borders of the texels in view, and where there is room, their numbers.
fn paint_cells(painter: &Painter, sheet: &Sheet, Patch { region, values, .. }: &Patch, tile: Tile, pane: &Pane) {
    let [low, high] = sheet.in_view().map(|place| (place - tile.corner) * sheet.size().as_vec2());
    let [low, high] =
        [low.floor(), high.ceil()].map(|texel| texel.as_uvec2().clamp(region.first, region.first + region.count));
    let stroke = Stroke::new(1.0, Color32::from_black_alpha(70));
    let edge = |from: UVec2, count: UVec2| {
        let line = sheet.texel_rect(tile, from, count);
        painter.line_segment([line.min, line.max], stroke);
    };
    (low.x..high.x).for_each(|x| edge(low.with_x(x), (high - low).with_x(0)));
    (low.y..high.y).for_each(|y| edge(low.with_y(y), (high - low).with_y(0)));
    let side = sheet.texel_size().min_element();
    if side < WITH_NUMBERS {
        return;
    }
    let font = FontId::monospace((side / 6.0).clamp(9.0, 13.0).floor());
    for texel in (low.y..high.y).flat_map(|y| (low.x..high.x).map(move |x| uvec2(x, y))) {
        let read = values.at(texel - region.first);
        let numbers = stored_numbers(sheet.texture, read);
        let shown = match pane.channels.single().filter(|channel| *channel < numbers.len()) {
            Some(channel) => &numbers[channel..=channel],
            None if pane.channels == ShownChannels::Rgba => &numbers[..],
            None => &numbers[..numbers.len().min(3)],
        };
        let is_bright = sheet.texture.shown(read, pane).truncate().dot(Vec3::new(0.3, 0.6, 0.1)) > 0.55;
        let middle = sheet.texel_rect(tile, texel, UVec2::ONE).center();
        let ink = if is_bright { Color32::BLACK } else { Color32::WHITE };
        painter.text(middle, Align2::CENTER_CENTER, shown.join("\n"), font.clone(), ink);
    }
}
