//! Choosing a texture, and how it is shown.

use egui::{Align, Button, ComboBox, Layout, RichText, Slider, Ui, vec2};

use crate::asset::Shape;
use crate::measure::memory;
use crate::render::FrameTexture;
use crate::scene::{Choice, Pane, ShownChannels, Table};
use crate::ui::widgets::block;
use crate::ui::widgets::controls::{COMBO_MARGINS, elided, short, spoken};
use crate::ui::widgets::theme::{palette, subheading};
use crate::workspace::{Action, FileTask, Status, Workspace};

fn help(key: &str) -> &'static str {
    Pane::default().key(key).map_or("", |key| key.help())
}

/// With `shows_options`, it has a button that switches that.
pub fn chooser(
    ui: &mut Ui,
    workspace: &mut Workspace,
    status: &Status,
    chosen: Option<(usize, &FrameTexture)>,
    shows_options: Option<&mut bool>,
) {
    let (pane, actions) = (&mut workspace.document.pane, &mut workspace.actions);
    ui.allocate_ui_with_layout(vec2(ui.available_width(), 22.0), Layout::right_to_left(Align::Center), |ui| {
        if let Some((_, texture)) = chosen {
            let help =
                "Saves the level that is shown as .png or .exr, or a map with a storage format whole as .dds or .ktx2.";
            if ui.button("Save…").accessible_name("Save the texture").on_hover_text(help).clicked() {
                let extension = if texture.largest_stored().is_some() { "png" } else { "exr" };
                actions.push(Action::Choose(FileTask::SaveTexture(extension)));
            }
        }
        if let Some(is_on) = shows_options {
            let button = ui.add(Button::selectable(*is_on, "Options").frame_when_inactive(true));
            *is_on ^= button.on_hover_text("Channels, mip level, exposure and the histogram.").clicked();
        }
        let text = chosen.map_or("No texture".into(), |(_, texture)| format!("{}: {}", texture.owner, texture.title));
        let text = elided(ui, &text, ui.available_width() - COMBO_MARGINS);
        let combo = ComboBox::from_id_salt("texture").selected_text(text).width(ui.available_width()).truncate();
        let response = combo.show_ui(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            for group in status.pane.textures.chunk_by(|a, b| a.owner == b.owner) {
                ui.label(subheading(&group[0].owner));
                for texture in group {
                    let is_chosen = chosen.is_some_and(|(_, chosen)| std::ptr::eq(chosen, texture));
                    let entry =
                        Button::selectable(is_chosen, &texture.title).right_text(RichText::new(&texture.source).weak());
                    if ui.add(entry).on_hover_text(format!("pane.texture = \"{}\"", texture.names[0])).clicked() {
                        pane.texture.clone_from(&texture.names[0]);
                    }
                }
            }
        });
        response.response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::ComboBox, true, "Texture shown"));
    });
    if chosen.is_some_and(|(_, texture)| !pane.texture.is_empty() && !texture.names.contains(&pane.texture)) {
        ui.label(
            RichText::new(format!("This frame has no texture “{}”.", pane.texture)).small().color(palette(ui).accent),
        );
    }
}

/// Shows the display settings. Returns whether Fit was clicked.
pub fn settings(ui: &mut Ui, workspace: &mut Workspace, texture: &FrameTexture) -> bool {
    let pane = &mut workspace.document.pane;
    ui.add(egui::Label::new(RichText::new(description(texture)).small().weak()).wrap());
    if let Some(packed) = &texture.packed {
        ui.horizontal(|ui| {
            ui.add_enabled(packed.psnr.is_some(), egui::Checkbox::new(&mut pane.error, "Error ×8"))
                .on_hover_text(help("error"))
                .on_disabled_hover_text("These are the file's own blocks, and what they were made from is not known.");
            ui.add(egui::Label::new(RichText::new(block::encoding(packed)).small()).truncate());
        });
    }
    let row = ui.horizontal(|ui| {
        (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (2.0, 5.0);
        for &channels in ShownChannels::ALL {
            let needed =
                channels.single().map_or(if channels == ShownChannels::Rgba { 4 } else { 1 }, |index| index + 1);
            let button =
                Button::selectable(pane.channels == channels, spoken(channels.name())).frame_when_inactive(true);
            let response = ui.add_enabled(needed <= texture.channels(), button).on_hover_text(channels.help());
            if response.on_disabled_hover_text("The texture has no such channel.").clicked() {
                pane.channels = channels;
            }
        }
        ui.add_space(8.0);
        ui.add_enabled(texture.map.is_some(), egui::Checkbox::new(&mut pane.uvs, "UVs"))
            .on_hover_text(help("uvs"))
            .on_disabled_hover_text("This texture is not read at the mesh's coordinates.");
        let fit = |ui: &mut Ui| ui.button("Fit").on_hover_text("Shows the whole texture, as a double click does.");
        ui.with_layout(Layout::right_to_left(Align::Center), fit).inner.clicked()
    });

    let whole = |ui: &mut Ui, label: &str, key: &str, value: &mut u32, count: u32| {
        let mut shown = (*value).min(count - 1);
        if count > 1 && slider(ui, label, key, Slider::new(&mut shown, 0..=count - 1)) {
            *value = shown;
        }
    };
    whole(ui, "Mip level", "level", &mut pane.level, texture.levels());
    if texture.shape == Shape::Volume {
        whole(ui, "Slice", "slice", &mut pane.slice, texture.size_at(pane.level.min(texture.levels() - 1)).z);
    }
    let exposure = Slider::new(&mut pane.exposure, -8.0..=8.0).clamping(egui::SliderClamping::Edits);
    slider(ui, "Exposure", "exposure", exposure.custom_formatter(|stops, _| short(stops)));
    row.inner
}

/// Returns whether the value changed.
fn slider(ui: &mut Ui, label: &str, key: &str, slider: Slider) -> bool {
    let row = ui.horizontal(|ui| {
        let label = ui.label(label).on_hover_text(help(key));
        ui.add_space((58.0 - label.rect.width()).max(0.0));
        ui.spacing_mut().slider_width = ui.available_width() - 50.0;
        ui.add(slider).labelled_by(label.id).changed()
    });
    row.inner
}

fn description(texture: &FrameTexture) -> String {
    let (size, levels) = (texture.size, texture.levels());
    let size = match texture.shape {
        Shape::Flat => format!("{}×{}", size.x, size.y),
        Shape::Cube => format!("6 faces of {}×{}", size.x, size.y),
        Shape::Volume => format!("{}×{}×{}", size.x, size.y, size.z),
    };
    let mips = if levels > 1 { format!(" in {levels} levels") } else { String::new() };
    format!("{size}  ·  {}  ·  {}{mips}", texture.format_name(), memory(texture.bytes()))
}
