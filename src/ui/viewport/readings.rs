//! What the picture's colours mean: a heat map, the colour bar, the value under the pointer, and the magnifier.

use egui::{Button, Color32, Rect, Ui, UiBuilder, vec2};
use glam::{UVec2, Vec2};

use super::ranges::{fitted_range, last_shown_level};
use super::scales::{Reading, Scale};
use super::sides::sides_of;
use super::{legend, magnifier};
use crate::measure::{BRIGHTEST_SHIMMER, magma};
use crate::scene::{Choice, CompareMode, Output, View};
use crate::ui::inspect::shimmer::ShimmerMap;
use crate::ui::widgets::overlay::paint_texture;
use crate::workspace::{HeatMap, Pointer, Status, Workspace};

/// Room for a comparison's figures, under the colour bar.
const SUMMARY_HEIGHT: f32 = 30.0;

/// A map that covers the picture, with its title and the value of its brightest colour.
pub struct Cover<'a> {
    map: &'a HeatMap,
    title: String,
    highest: f32,
    pub is_shimmer: bool,
}

impl<'a> Cover<'a> {
    pub fn of(workspace: &Workspace, status: &Status<'a>, shimmer: &ShimmerMap) -> Option<Self> {
        if let Some((mean, map)) = shimmer.shown(workspace, status) {
            return Some(Self {
                map,
                title: format!("Shimmer, with a mean of {mean:.4}"),
                highest: BRIGHTEST_SHIMMER,
                is_shimmer: true,
            });
        }
        let error = status.findings.error.as_ref().filter(|_| workspace.document.compare.mode == CompareMode::Error)?;
        Some(Self { map: &error.map, title: "FLIP error".into(), highest: 1.0, is_shimmer: false })
    }

    pub fn paint(&self, ui: &Ui, rect: Rect) {
        paint_texture(ui, &self.map.texture, rect);
    }

    fn pixel(&self, at: Vec2) -> UVec2 {
        let size = UVec2::from(self.map.pixels.size.map(|side| side as u32));
        (at * size.as_vec2()).as_uvec2().min(size - 1)
    }

    fn reading(&self, at: Vec2) -> Option<Reading> {
        let (pixel, shares) = (self.pixel(at), Vec::from_iter((0..=255).map(|step| step as f32 / 255.0)));
        let color = self.map.pixels[(pixel.x as usize, pixel.y as usize)];
        let step = magma(&shares).chunks(3).position(|rgb| Color32::from_rgb(rgb[0], rgb[1], rgb[2]) == color)?;
        Some(Reading::of_share(shares[step], self.highest))
    }
}

#[derive(Default)]
pub struct Readings {
    /// Whether this document has no densities to fit the scale to.
    cannot_fit: bool,
}

impl Readings {
    /// Returns the part of `area` that the colour bar and a comparison's figures leave free.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        workspace: &mut Workspace,
        status: &Status,
        area: Rect,
        cover: Option<&Cover>,
    ) -> Rect {
        let mode = workspace.document.compare.mode;
        let pointed =
            ui.ctx().pointer_hover_pos().filter(|_| ui.rect_contains_pointer(area) && !workspace.is_dragging());
        let pointed = pointed.and_then(|pointer| {
            let (index, side) =
                sides_of(area, mode).into_iter().enumerate().find(|(_, side)| side.contains(pointer))?;
            let at = (pointer - side.min) / side.size();
            Some((pointer, Vec2::new(at.x, at.y), index == 1 || workspace.shows_other_at(at.x)))
        });
        let output = workspace.document.scene.output.clone();
        let parts = status.assets.objects.iter().flat_map(|object| &object.parts);
        let last_level = parts.map(last_shown_level).max().unwrap_or(0);
        let shows_sides = !matches!(mode, CompareMode::Difference | CompareMode::Error);
        let scale = match cover {
            Some(cover) => Some(Scale::of_heat_map(cover.title.clone(), cover.highest)),
            None => Scale::of(&output, last_level).filter(|_| shows_sides),
        };

        let (is_valued, is_flat) = (scale.is_some() && cover.is_none(), output.view.is_flat());
        let (wants_pixels, wants_value) = (workspace.is_magnifying || (is_valued && is_flat), is_valued && !is_flat);
        workspace.wishes.pointer = pointed.filter(|_| wants_pixels || wants_value).map(|(_, at, is_other)| Pointer {
            at,
            is_other,
            wants_pixels,
            wants_value,
        });
        let magnified = status.findings.magnified.as_ref();
        if let Some((pointer, at, _)) = pointed.filter(|_| workspace.is_magnifying) {
            let lens = cover
                .map(|cover| (&cover.map.texture, cover.pixel(at)))
                .or(magnified.map(|read| (&read.texture, read.middle)));
            lens.into_iter().for_each(|(texture, middle)| magnifier::show(ui, area, pointer, texture, middle));
        }

        let free = area.with_max_y(area.bottom() - if mode == CompareMode::Off { 0.0 } else { SUMMARY_HEIGHT });
        let Some(scale) = scale else { return free };
        let reading = pointed.and_then(|(_, at, _)| match cover {
            Some(cover) => cover.reading(at),
            None if is_flat => magnified
                .filter(|read| read.color.r() == read.color.b())
                .map(|read| Reading::of_share(f32::from(read.color.r()) / 255.0, 1.0)),
            None => Reading::of(status.findings.under_pointer.as_ref()?, &output, last_level),
        });
        let can_fit = is_valued && output.view == View::TexelDensity;
        let room = free.shrink(8.0);
        let card = legend::show(
            ui,
            room.with_max_x(room.right() - if can_fit { 40.0 } else { 0.0 }),
            &scale,
            reading.as_ref(),
        );
        if can_fit {
            self.fit_density(ui, workspace, status, card.rect);
        }
        if is_valued {
            card.on_hover_text(output.view.help().replace('`', ""));
        }
        free.with_max_y(free.bottom() - legend::HEIGHT - 6.0)
    }

    /// Fits the scale unless the scene sets it, and when the button is clicked.
    fn fit_density(&mut self, ui: &mut Ui, workspace: &mut Workspace, status: &Status, card: Rect) {
        let place = Rect::from_min_size(card.right_bottom() + vec2(5.0, -22.0), vec2(35.0, 22.0));
        let button =
            ui.new_child(UiBuilder::new().max_rect(place)).add(Button::new("Fit")).accessible_name("Fit the scale");
        let is_asked = button.on_hover_text("Fits the scale to the densities of the scene's own UVs.").clicked();
        let Some(scene) = status.prepared_for(workspace) else {
            return;
        };
        let range = &mut workspace.document.scene.output.density_range;
        if is_asked || (!self.cannot_fit && *range == Output::default().density_range) {
            let fitted = fitted_range(scene, status.assets);
            (*range, self.cannot_fit) = (fitted.unwrap_or(*range), fitted.is_none());
        }
    }
}
