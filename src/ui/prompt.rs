//! Questions that must be answered first: a path, where the desktop has no file dialog, and whether to close.

use egui::{Button, Id, Key, Modal, RichText, TextEdit, Ui};

use super::state::action::{Action, FileTask};
use super::state::workspace::Workspace;
use super::widgets::theme::ACCENT;
use crate::disk;

pub fn show(ui: &mut Ui, workspace: &mut Workspace) {
    if workspace.is_asking_to_close {
        ask_to_close(ui, workspace);
    }
    ask_for_path(ui, workspace);
}

fn ask_to_close(ui: &mut Ui, workspace: &mut Workspace) {
    let modal = Modal::new(Id::unique("close")).show(ui.ctx(), |ui| {
        ui.heading("The scene has changes that are not saved");
        ui.horizontal(|ui| ["Save first…", "Close without saving", "Cancel"].map(|label| ui.button(label).clicked()))
            .inner
    });
    let [saves, closes, _] = modal.inner;
    workspace.actions.extend(saves.then_some(Action::Choose(FileTask::Save { then_close: true })));
    workspace.is_closed |= closes;
    workspace.is_asking_to_close = !modal.inner.contains(&true) && !modal.should_close();
}

fn ask_for_path(ui: &mut Ui, workspace: &mut Workspace) {
    let Some(prompt) = &mut workspace.prompt else { return };
    let modal = Modal::new(Id::unique("path")).show(ui.ctx(), |ui| {
        ui.set_width(460.0);
        let title = ui.heading(if prompt.task.wants_folder() { "Path of the folder" } else { "Path of the file" });
        let verb = if prompt.task.writes() { "Save" } else { "Open" };
        let field = ui.add(TextEdit::singleline(&mut prompt.path).desired_width(f32::INFINITY)).labelled_by(title.id);
        let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if ui.memory(|memory| memory.focused().is_none()) && !is_entered {
            field.request_focus();
        }
        let path = prompt.task.completed(disk::path_from_text(&prompt.path));
        let is_usable = if prompt.task.writes() {
            disk::folder_of(&path).is_dir() && !prompt.path.trim().is_empty()
        } else {
            path.exists()
        };
        let remark = match (prompt.task.writes(), is_usable) {
            (true, true) if path.exists() => format!("{} exists, and will be overwritten.", disk::file_name(&path)),
            (true, false) => "There is no such folder.".into(),
            (false, false) => "There is nothing at this path.".into(),
            (_, true) => String::new(),
        };
        ui.label(RichText::new(remark).color(ACCENT));
        let buttons = |ui: &mut Ui| {
            (
                ui.add_enabled(is_usable, Button::new(verb)).clicked() || (is_entered && is_usable),
                ui.button("Cancel").clicked(),
            )
        };
        ui.horizontal(buttons).inner
    });
    let (is_accepted, is_cancelled) = modal.inner;
    if is_accepted {
        workspace.actions.push(Action::Run(prompt.task.clone(), disk::path_from_text(&prompt.path)));
    }
    if is_accepted || is_cancelled || modal.should_close() {
        workspace.prompt = None;
    }
}
