//! The Drawing panel: a mechanism, drawn for the pixel that is pointed at.

use egui::{Align, Button, ComboBox, Layout, Rect, Role, Sense, TextureOptions, Ui, Vec2, WidgetInfo, vec2};

use crate::explain::{Pixel, sketch_of};
use crate::scene::{Choice, Drawing};
use crate::typeset::{Paper, Sketch};
use crate::ui::widgets::controls::{color_image, spoken};
use crate::ui::widgets::kept::kept;
use crate::ui::widgets::keyboard::{SCROLL_BAR_ROOM, follow_focus};
use crate::workspace::{Action, FileTask, Status, Workspace};

fn sketch_for(drawing: Drawing, pixel: Option<&Pixel>) -> Result<Sketch, String> {
    match pixel {
        _ if drawing == Drawing::None => Err("Choose a drawing, and point at the picture.".into()),
        Some(pixel) => sketch_of(drawing, pixel),
        None => Err("Point at an object in the picture.".into()),
    }
}

pub fn show(ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
    ui.set_max_width(ui.available_width() - SCROLL_BAR_ROOM);
    let sketch = sketch_for(workspace.drawing, status.findings.explained.as_deref());
    ui.horizontal(|ui| {
        chooser(ui, &mut workspace.drawing);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let save = ui.add_enabled(sketch.is_ok(), Button::new("Save…")).accessible_name("Save the drawing");
            if let (true, Ok(sketch)) =
                (save.on_hover_text("Writes the drawing on white, as SVG or PNG.").clicked(), &sketch)
            {
                workspace.actions.push(Action::Choose(FileTask::SaveSketch(Box::new(sketch.clone()))));
            }
        });
    });
    paint(ui, &sketch, ui.available_size());
    workspace.wishes.needs_explaining |= workspace.drawing != Drawing::None;
}

/// Without its controls, for presenting.
pub fn show_bare(ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
    paint(ui, &sketch_for(workspace.drawing, status.findings.explained.as_deref()), ui.available_size());
    workspace.wishes.needs_explaining = true;
}

/// In a text.
pub fn inline(ui: &mut Ui, drawing: Drawing, pixel: Option<&Pixel>) {
    let sketch = sketch_for(drawing, pixel);
    let tallness = sketch.as_ref().map_or(1.0, |sketch| sketch.size.y / sketch.size.x);
    paint(ui, &sketch, ui.available_width() * vec2(1.0, tallness));
}

pub fn chooser(ui: &mut Ui, drawing: &mut Drawing) {
    let chooser =
        ComboBox::from_id_salt("drawing").selected_text(spoken(drawing.name())).height(400.0).show_ui(ui, |ui| {
            for choice in Drawing::ALL {
                ui.selectable_value(drawing, *choice, spoken(choice.name())).on_hover_text(choice.help());
            }
            follow_focus(ui);
        });
    chooser.response.accessible_name("Choice of drawing");
}

fn paint(ui: &mut Ui, sketch: &Result<Sketch, String>, room: Vec2) {
    let sketch = match sketch {
        Ok(sketch) => sketch,
        Err(need) => {
            ui.label(need);
            return;
        }
    };
    let (rect, response) = ui.allocate_exact_size(room.max(Vec2::ZERO), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, sketch.words()));
    let (paper, pixels) = (if ui.visuals().dark_mode { Paper::Dark } else { Paper::White }, ui.pixels_per_point());
    let scale = ((room.x / sketch.size.x).min(room.y / sketch.size.y) * pixels)
        .min(ui.input(|input| input.max_texture_side) as f32 / sketch.size.max_element());
    let texture = kept(ui, (sketch.fingerprint(), paper, scale.to_bits()), || {
        Some(ui.ctx().load_texture("drawing", color_image(sketch.image(scale, paper)?), TextureOptions::LINEAR))
    });
    if let Some(texture) = texture {
        let size = texture.size_vec2() / pixels;
        let corner = ((rect.center() - size / 2.0) * pixels).round() / pixels;
        egui::Image::new(&texture).corner_radius(7).paint_at(ui, Rect::from_min_size(corner, size));
    }
}
