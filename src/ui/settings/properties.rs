//! The Properties panel: every setting of the selected object or light, or of the scene.

use egui::{Button, RichText, Ui, vec2};

use super::form::Form;
use super::{choosers, search};
use crate::scene::Choice;
use crate::ui::commands::Command;
use crate::ui::tabs::Tab;
use crate::ui::widgets::controls::{spoken, text_width};
use crate::ui::widgets::keyboard::scrolled;
use crate::ui::widgets::list::SearchField;
use crate::workspace::{Focus, Status, Workspace};

const TAB_TEXT_SIZE: f32 = 11.5;

#[derive(Default)]
pub struct Properties {
    /// The tab of an object's properties.
    tab: Tab,
    pub search: SearchField,
}

impl Properties {
    pub fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
        self.search.show(ui, "Find a setting", Command::FindSetting.keys(ui.ctx()));
        if !self.search.is_empty() {
            return scrolled(ui, "found", |ui| search::results(ui, &mut Form { workspace, status }, &self.search));
        }
        scrolled(ui, (self.tab, workspace.selection.focus as u8), |ui| {
            let owners = [
                (Focus::Object, "Object".into(), "The selected object or part."),
                (Focus::Light, "Light".into(), Tab::Light.help()),
                (Focus::Scene, "Scene".into(), Tab::Scene.help()),
            ];
            segments(ui, &mut workspace.selection.focus, owners.into());
            let tab = match workspace.selection.focus {
                Focus::Object => {
                    choosers::object_and_part(ui, workspace, status, self.tab == Tab::Shape);
                    segments(ui, &mut self.tab, Tab::OF_OBJECT.map(|tab| (tab, spoken(tab.name()), tab.help())).into());
                    self.tab
                }
                Focus::Light => {
                    choosers::light(ui, workspace);
                    Tab::Light
                }
                Focus::Scene => Tab::Scene,
            };
            Form { workspace, status }.sections(ui, tab);
        });
    }
}

/// A row of buttons of which one is chosen. Each has a value, a label and a tooltip.
fn segments<T: PartialEq>(ui: &mut Ui, chosen: &mut T, entries: Vec<(T, String, &str)>) {
    let scale = TAB_TEXT_SIZE / egui::TextStyle::Button.resolve(ui.style()).size;
    let widths: Vec<f32> = entries.iter().map(|(_, label, _)| scale * text_width(ui, label)).collect();
    let padding = ((ui.available_width() + 2.0 - widths.iter().sum::<f32>()) / widths.len() as f32 - 2.0).max(0.0);
    ui.horizontal(|ui| {
        (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (2.0, 0.0);
        for ((value, label, help), width) in entries.into_iter().zip(widths) {
            let button = Button::selectable(*chosen == value, RichText::new(label).size(TAB_TEXT_SIZE));
            if ui.add_sized(vec2(width + padding, 23.0), button.frame_when_inactive(true)).on_hover_text(help).clicked()
            {
                *chosen = value;
            }
        }
    });
}
