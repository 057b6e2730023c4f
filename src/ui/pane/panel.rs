//! The texture pane's layout, and panning and zooming with the mouse.

use std::collections::HashMap;

use egui::{Key, Panel, Response, Sense, Ui};
use glam::{UVec2, Vec2, vec2};

use super::sheet::{Framing, Sheet};
use super::{controls, histogram, link, readout, texels, uv_handles};
use crate::render::FrameTexture;
use crate::ui::widgets::block;
use crate::ui::widgets::keyboard::{movement, scrolled};
use crate::ui::widgets::overlay::paint_texture;
use crate::workspace::{Pointed, Status, UvView, Workspace};

const FIGURES_HEIGHT: f32 = 170.0;
/// In a lower dock the pane scrolls.
const LEAST_HEIGHT: f32 = 470.0;

/// UVs beyond this magnitude are not included when the view is fitted.
const FARTHEST_FRAMED: f32 = 3.5;

/// A texture's object, layer count and aspect ratio. Textures of one shape share their framing, so that a material's
/// maps can be compared at the same spot.
type Shape = (Option<usize>, u32, u32);

fn shape_of(texture: &FrameTexture) -> Shape {
    (texture.object, texture.size.z, texture.size.x * 64 / texture.size.y)
}

#[derive(Default)]
pub struct TexturePane {
    /// The user's pan and zoom for each shape.
    framings: HashMap<Shape, Framing>,
    /// The last pixel that the view followed, and its UVs.
    followed: Option<(UVec2, Vec2)>,
}

impl TexturePane {
    pub fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
        let has_blocks = chosen(workspace, status)
            .and_then(|(_, texture)| texture.packed.as_ref())
            .filter(|packed| packed.format.has_blocks());
        let height = ui
            .available_height()
            .max(LEAST_HEIGHT + has_blocks.map_or(0.0, |packed| 24.0 + block::height(packed.format)));
        scrolled(ui, "pane", |ui| {
            ui.allocate_ui(egui::vec2(ui.available_width(), height), |ui| {
                ui.set_height(height);
                self.contents(ui, workspace, status);
            })
        });
    }

    fn contents(&mut self, ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
        let chosen = chosen(workspace, status);
        controls::chooser(ui, workspace, status, chosen);
        let Some((index, texture)) = chosen else {
            ui.weak(if status.prepared.is_some() { "This scene has no texture." } else { "Preparing the scene…" });
            return;
        };
        let texture = texture.as_shown(&workspace.document.pane);
        if controls::settings(ui, workspace, texture) {
            self.framings.remove(&shape_of(texture));
        }
        self.texture(ui, workspace, status, (index, texture), Some(FIGURES_HEIGHT));
    }

    /// The texture without its controls, and without its figures if there is little room.
    pub fn show_bare(&mut self, ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
        if let Some((index, texture)) = chosen(workspace, status) {
            let figures = (ui.available_height() > LEAST_HEIGHT).then_some(FIGURES_HEIGHT);
            self.texture(ui, workspace, status, (index, texture.as_shown(&workspace.document.pane)), figures);
        }
    }

    fn texture(
        &mut self,
        ui: &mut Ui,
        workspace: &mut Workspace,
        status: &Status,
        (index, texture): (usize, &FrameTexture),
        figures_height: Option<f32>,
    ) {
        let (shape, level) = (shape_of(texture), workspace.document.pane.level.min(texture.levels() - 1));
        workspace.wishes.shown = Some((index, level));

        if let Some(packed) = texture.packed.as_ref().filter(|packed| packed.format.has_blocks()) {
            let panel = Panel::bottom("block").frame(egui::Frame::NONE).resizable(false).show_separator_line(false);
            let pointed = status.pane.texel.and_then(|(_, texel, _)| packed.block(level as usize, texel));
            panel.exact_size(block::height(packed.format)).show(ui, |ui| match pointed {
                Some(pointed) => block::show(ui, &pointed),
                None => {
                    _ = ui.label(egui::RichText::new("Point at a texel to see how its block is stored.").small().weak())
                }
            });
        }
        if let Some(height) = figures_height {
            let figures = Panel::bottom("figures").frame(egui::Frame::NONE).resizable(false).show_separator_line(false);
            figures.exact_size(height).show(ui, |ui| {
                ui.add_space(4.0);
                histogram::show(ui, &workspace.document.pane, status.pane, texture);
                readout::show(ui, workspace, status, texture, level);
            });
        }
        let (rect, response) =
            ui.allocate_exact_size(ui.available_size().max(egui::Vec2::ZERO), Sense::click_and_drag());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "Texture"));
        if !rect.is_positive() {
            return;
        }
        ui.shrink_clip_rect(rect);
        let mut sheet = Sheet::new(texture, level, workspace.document.pane.slice, rect);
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
        let pointer = response.hover_pos().filter(|_| !response.dragged());
        workspace.wishes.texel = pointer.and_then(|pointer| sheet.texel_at(pointer));
        link::paint(ui, status.pane, &sheet);
    }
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
    if anchor.is_some() {
        // The wheel zooms here, and must not scroll the panel too.
        ui.input_mut(|input| input.smooth_scroll_delta = egui::Vec2::ZERO);
    }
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
