//! Asking for a path where the desktop has no file dialog.

use std::path::Path;

use egui::{Id, Key, Modal, RichText, TextEdit, Ui};

use super::theme::ACCENT;
use super::workspace::{Action, Errand, Workspace};

pub fn show(ui: &mut Ui, workspace: &mut Workspace) {
    let Some(prompt) = &mut workspace.prompt else { return };
    let modal = Modal::new(Id::unique("path")).show(ui.ctx(), |ui| {
        ui.set_width(460.0);
        let (title, verb) = match prompt.errand {
            Errand::Save => ("Path of the scene file", "Save"),
            Errand::Open { folder: true } | Errand::Assign { folder: true, .. } => ("Path of the folder", "Open"),
            Errand::Open { .. } | Errand::Assign { .. } => ("Path of the file", "Open"),
        };
        let title = ui.heading(title);
        let field = ui.add(TextEdit::singleline(&mut prompt.path).desired_width(f32::INFINITY)).labelled_by(title.id);
        let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if ui.memory(|memory| memory.focused().is_none()) && !is_entered {
            field.request_focus();
        }
        if prompt.errand == Errand::Save && Path::new(prompt.path.trim()).is_file() {
            ui.label(RichText::new("This file exists, and will be replaced.").color(ACCENT));
        }
        ui.horizontal(|ui| (ui.button(verb).clicked() || is_entered, ui.button("Cancel").clicked())).inner
    });
    let (is_accepted, is_cancelled) = modal.inner;
    if is_accepted && !prompt.path.trim().is_empty() {
        workspace.actions.push(Action::Carry(prompt.errand.clone(), prompt.path.trim().into()));
    }
    if is_accepted || is_cancelled || modal.should_close() {
        workspace.prompt = None;
    }
}
