//! What became of each image, and its pin.

use egui::{Align, ComboBox, Label, Layout, RichText, Ui};
use indexmap::IndexMap;

use super::form::Pinned;
use crate::diff::ImageChange;

const LEAST_PINNED_SIDE: u32 = 64;

pub fn show(ui: &mut Ui, images: &[ImageChange], pins: &mut IndexMap<String, Pinned>) {
    for image in images {
        ui.add_space(4.0);
        ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                pin(ui, image, pins);
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(Label::new(&image.name).truncate()));
            });
        });
        ui.label(RichText::new(format!("{}: {}", image.used_as(), image.change())).small().weak());
    }
}

fn pin(ui: &mut Ui, image: &ImageChange, pins: &mut IndexMap<String, Pinned>) {
    let title = |pinned: Option<Pinned>| match pinned {
        None => "Automatic".into(),
        Some(Pinned::Original) => "Original".into(),
        Some(Pinned::Lossless) => "Lossless".into(),
        Some(Pinned::Side(side)) => format!("{side} texels"),
    };
    let longest = image.before.as_ref().map_or(0, |stored| stored.size[0].max(stored.size[1]));
    let sides = (0..16).map(|level| longest >> level).filter(|side| *side >= LEAST_PINNED_SIDE).map(Pinned::Side);
    let mut pinned = pins.get(&image.name).copied();
    let combo =
        ComboBox::from_id_salt(("pin", &image.name)).width(96.0).selected_text(title(pinned)).show_ui(ui, |ui| {
            for choice in
                [None].into_iter().chain([Pinned::Original, Pinned::Lossless].into_iter().chain(sides).map(Some))
            {
                ui.selectable_value(&mut pinned, choice, title(choice));
            }
        });
    combo
        .response
        .accessible_name(format!("Pin {}", image.name))
        .on_hover_text("Decides this image yourself, the next time that you optimize.");
    match pinned {
        Some(pinned) => pins.insert(image.name.clone(), pinned),
        None => pins.shift_remove(&image.name),
    };
}
