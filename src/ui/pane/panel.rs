//! The texture pane's layout, and panning and zooming with the mouse.

use std::collections::HashMap;

use egui::{Key, Panel, Response, Sense, Ui};
use glam::{UVec2, Vec2, vec2};

use super::sheet::{Framing, Sheet};
use super::{controls, histogram, link, readout, texels, uv_handles};
use crate::check::Place;
use crate::render::FrameTexture;
use crate::scene::Choice;
use crate::ui::checker::marks;
use crate::ui::widgets::block;
use crate::ui::widgets::keyboard::{SCROLL_BAR_ROOM, movement};
use crate::ui::widgets::overlay::paint_texture;
use crate::workspace::{Pointed, Status, UvView, Workspace};

const HISTOGRAM_HEIGHT: f32 = 56.0;

/// The texture keeps this much height before a block's diagram gets any.
const LEAST_TEXTURE_HEIGHT: f32 = 110.0;
/// In a lower dock the options and the histogram take turns with the readout.
const FULL_HEIGHT: f32 = 530.0;

/// UVs beyond this magnitude are not included when the view is fitted.
const FARTHEST_FRAMED: f32 = 3.5;
/// How many texels are in view round a finding's tiny fault.
const VISITED_TEXELS: f32 = 96.0;
/// From this many points for the texture's side on, a finding's coarse marks are not drawn.
const CLOSE_ZOOM: f32 = 2000.0;

/// A texture's object, layer count and aspect ratio. Textures of one shape share their framing, so that a material's
/// maps can be compared at the same spot.
type Shape = (Option<usize>, u32, u32);

/// In a narrow pane some of the readout's rows take two lines.
fn readout_height(width: f32) -> f32 {
    match width {
        ..250.0 => 164.0,
        ..320.0 => 136.0,
        _ => 114.0,
    }
}

fn shape_of(texture: &FrameTexture) -> Shape {
    (texture.object, texture.size.z, texture.size.x * 64 / texture.size.y)
}

#[derive(Default)]
pub struct TexturePane {
    /// The user's pan and zoom for each shape.
    framings: HashMap<Shape, Framing>,
    /// The last pixel that the view followed, and its UVs.
    followed: Option<(UVec2, Vec2)>,
    /// The finding whose place the view was last moved to.
    visited: Option<Place>,
    shows_options: bool,
}

/// What is shown under the texture.
#[derive(Clone, Copy)]
struct Figures {
    has_histogram: bool,
    has_readout: bool,
}

impl TexturePane {
    pub fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
        ui.set_max_width(ui.available_width() - SCROLL_BAR_ROOM);
        let chosen = chosen(workspace, status);
        let blocks =
            chosen.and_then(|(_, texture)| texture.packed.as_ref()).filter(|packed| packed.format.has_blocks());
        let is_low = ui.available_height() < FULL_HEIGHT + blocks.map_or(0.0, |packed| block::height(packed.format));
        controls::chooser(ui, workspace, status, chosen, is_low.then_some(&mut self.shows_options));
        let Some((index, texture)) = chosen else {
            ui.weak(if status.prepared.is_some() { "This scene has no texture." } else { "Preparing the scene…" });
            return;
        };
        let texture = texture.as_shown(&workspace.document.pane);
        let has_options = !is_low || self.shows_options;
        if has_options && controls::settings(ui, workspace, texture) {
            self.framings.remove(&shape_of(texture));
        }
        let figures = Figures { has_histogram: has_options, has_readout: !(is_low && has_options) };
        self.texture(ui, workspace, status, (index, texture), figures);
    }

    /// The texture and its numbers, with no controls.
    pub fn show_bare(&mut self, ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
        if let Some((index, texture)) = chosen(workspace, status) {
            let figures = Figures { has_histogram: false, has_readout: true };
            self.texture(ui, workspace, status, (index, texture.as_shown(&workspace.document.pane)), figures);
        }
    }

    /// Frames a finding's place when that is new: the whole texture, or a few texels round a tiny fault.
    fn visit(&mut self, place: Option<&Place>, sheet: &Sheet) {
        if self.visited.as_ref() == place {
            return;
        }
        self.visited = place.cloned();
        let Some(place) = place else { return };
        self.framings.remove(&shape_of(sheet.texture));
        if let Some(center) = place.spot.filter(|spot| spot.is_tiny).and_then(|spot| spot.st) {
            let zoom =
                (sheet.rect.size().min_elem() / VISITED_TEXELS * sheet.texture.size.x as f32).max(sheet.framing.zoom);
            self.framings.insert(shape_of(sheet.texture), Framing { center, zoom });
        }
    }

    fn texture(
        &mut self,
        ui: &mut Ui,
        workspace: &mut Workspace,
        status: &Status,
        (index, texture): (usize, &FrameTexture),
        figures: Figures,
    ) {
        let (shape, level) = (shape_of(texture), workspace.document.pane.level.min(texture.levels() - 1));
        workspace.wishes.shown = Some((index, level));

        let readout = readout_height(ui.available_width());
        let figures = Figures {
            has_readout: figures.has_readout && readout + LEAST_TEXTURE_HEIGHT / 2.0 < ui.available_height(),
            ..figures
        };
        let height = HISTOGRAM_HEIGHT * f32::from(figures.has_histogram) + readout * f32::from(figures.has_readout);
        let spare = ui.available_height() - height - LEAST_TEXTURE_HEIGHT;
        let blocks = texture.packed.as_ref().filter(|packed| packed.format.has_blocks() && figures.has_readout);
        if let Some(packed) = blocks.filter(|packed| block::height(packed.format) < spare) {
            let panel = Panel::bottom("block").frame(egui::Frame::NONE).resizable(false).show_separator_line(false);
            let pointed = status.pane.texel.and_then(|(_, texel, _)| packed.block(level as usize, texel));
            panel.exact_size(block::height(packed.format)).show(ui, |ui| match pointed {
                Some(pointed) => block::show(ui, &pointed),
                None => {
                    _ = ui.label(egui::RichText::new("Point at a texel to see how its block is stored.").small().weak())
                }
            });
        }
        let panel = Panel::bottom("figures").frame(egui::Frame::NONE).resizable(false).show_separator_line(false);
        panel.exact_size(height).show(ui, |ui| {
            ui.add_space(4.0);
            if figures.has_histogram {
                histogram::show(ui, &workspace.document.pane, status.pane, texture);
            }
            if figures.has_readout {
                readout::show(ui, workspace, status, texture, level);
            }
        });
        let (rect, response) =
            ui.allocate_exact_size(ui.available_size().max(egui::Vec2::ZERO), Sense::click_and_drag());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "Texture"));
        if !rect.is_positive() {
            return;
        }
        ui.shrink_clip_rect(rect);
        let mut sheet = Sheet::new(texture, level, workspace.document.pane.slice, rect);
        let place = workspace.selection.place.clone().filter(|place| is_of(place, texture));
        self.visit(place.as_ref(), &sheet);
        let handles = uv_handles::of(workspace, status, texture);
        match self.framings.get(&shape) {
            Some(framing) => sheet.framing = *framing,
            None if handles.iter().all(|handle| handle.place.abs().max_element() < FARTHEST_FRAMED) => {
                sheet
                    .fit(handles.iter().map(|handle| handle.place).filter(|_| !workspace.document.scene.is_animated()));
            }
            None => {}
        }
        let is_editing = uv_handles::drag(ui, workspace, &sheet, &handles, &response);
        let has_moved = !is_editing && navigate(ui, &mut sheet, &response);
        let is_new = |pointed: &&Pointed| self.followed.replace((pointed.pixel, pointed.spot.st)) != self.followed;
        let pointed = status.pane.pointed.as_ref().filter(is_new);
        if pointed.is_some_and(|pointed| link::follow(pointed, &mut workspace.document.pane, &mut sheet))
            || has_moved
            || is_editing
        {
            self.framings.insert(shape, sheet.framing);
        }
        if response.double_clicked() {
            self.framings.remove(&shape);
        }

        workspace.wishes.regions = texels::wanted(&sheet, ui.pixels_per_point());
        texels::paint(ui, &sheet, status, &workspace.document.pane);
        if workspace.document.pane.uvs {
            show_uvs(ui, workspace, status, &sheet);
            uv_handles::paint(ui, &sheet, &handles, &response);
        }
        if let Some(place) = &place {
            marks::on_texture(ui, place, sheet.rect_between(Vec2::ZERO, Vec2::ONE), sheet.framing.zoom > CLOSE_ZOOM);
        }
        let pointer = response.hover_pos().filter(|_| !response.dragged());
        workspace.wishes.texel = pointer.and_then(|pointer| sheet.texel_at(pointer));
        link::paint(ui, status.pane, &sheet);
    }
}

fn is_of(place: &Place, texture: &FrameTexture) -> bool {
    let names = [
        format!("{}.{}", place.object, place.map.name()),
        format!("{}.{}.{}", place.object, place.part, place.map.name()),
    ];
    names.iter().any(|name| texture.names.contains(name))
}

/// The texture that the scene names, or else the first of the selected part, of the selected object, or of all.
fn chosen<'a>(workspace: &Workspace, status: &Status<'a>) -> Option<(usize, &'a FrameTexture)> {
    let all = || status.pane.textures.iter().enumerate();
    let is_selected = |texture: &FrameTexture| texture.object == Some(workspace.selection.object);
    all()
        .find(|(_, texture)| texture.names.contains(&workspace.document.pane.texture))
        .or_else(|| all().find(|(_, texture)| is_selected(texture) && status.is_of_selected_part(workspace, texture)))
        .or_else(|| all().find(|(_, texture)| is_selected(texture)))
        .or_else(|| all().next())
}

/// Pans and zooms with the mouse, or with the arrows and the Page keys. Returns whether the view changed.
fn navigate(ui: &Ui, sheet: &mut Sheet, response: &Response) -> bool {
    let drag = movement(ui, response);
    sheet.framing.center -= vec2(drag.x, -drag.y) / sheet.scale();
    let zoom = ui.input(|input| input.zoom_delta() * (0.006 * input.smooth_scroll_delta.y).exp());
    let anchor = response.hover_pos().filter(|_| zoom != 1.0);

    let presses = |key: Key| if response.has_focus() { ui.input(|input| input.num_presses(key)) as i32 } else { 0 };
    let doublings = presses(Key::PageUp) - presses(Key::PageDown);
    if doublings != 0 {
        sheet.zoom(2_f32.powi(doublings), sheet.rect.center());
        return true;
    }
    anchor.inspect(|anchor| sheet.zoom(zoom, *anchor)).is_some() || drag != egui::Vec2::ZERO
}

fn show_uvs(ui: &Ui, workspace: &mut Workspace, status: &Status, sheet: &Sheet) {
    let [min, max] = sheet.in_view();
    let pixels = (vec2(sheet.rect.width(), sheet.rect.height()) * ui.pixels_per_point()).round().max(Vec2::ONE);
    workspace.wishes.uvs = Some(UvView { min, max, pixels: pixels.as_uvec2() });
    if let Some(drawing) = &status.pane.uvs {
        paint_texture(ui, &drawing.image, sheet.rect_between(drawing.view.min, drawing.view.max));
    }
}
