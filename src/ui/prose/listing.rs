//! A block of code, with a tab for each language.

use egui::{Align, Button, Frame, Id, Label, Layout, Ui};

use crate::ui::widgets::highlight::highlighted;
use crate::ui::widgets::theme::palette;

/// The code's letters shrink so that no line is broken, but not under this.
const LEAST_SIZE: f32 = 10.5;
/// A letter's width over its size.
const ADVANCE: f32 = 0.61;

pub fn show(ui: &mut Ui, tabs: &[(String, String)], text_size: f32) {
    // The reader's language holds for all lessons.
    let id = Id::unique("language of listings");
    let preferred: Option<String> = ui.data(|data| data.get_temp(id));
    let Some((shown, code)) = tabs.iter().find(|(language, _)| Some(language) == preferred.as_ref()).or(tabs.first())
    else {
        return;
    };
    ui.horizontal(|ui| {
        for (language, _) in tabs.iter().filter(|_| tabs.len() > 1) {
            if ui.add(Button::selectable(language == shown, language.to_uppercase())).clicked() {
                ui.data_mut(|data| data.insert_temp(id, language.clone()));
            }
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if ui.add(Button::new("Copy").frame_when_inactive(false)).accessible_name("Copy the code").clicked() {
                ui.copy_text(code.clone());
            }
        });
    });
    Frame::new().fill(palette(ui).well).corner_radius(5).inner_margin(6).show(ui, |ui| {
        ui.set_width(ui.available_width());
        let longest = code.lines().map(|line| line.chars().count()).max().unwrap_or(1) as f32;
        let size = (ui.available_width() / (ADVANCE * longest)).min(0.9 * text_size).max(LEAST_SIZE);
        ui.add(Label::new(highlighted(ui, code.trim_end(), (4.0 * size).floor() / 4.0, None)).wrap());
    });
}
