//! Modal dialogs: a path where the desktop has no file dialog, what to recover, and whether to close.

use egui::{Button, Id, Key, Modal, RichText, TextEdit, Ui};

use super::widgets::theme::palette;
use crate::document::Document;
use crate::files;
use crate::workspace::{Action, Closing, FileTask, Status, Workspace};

pub fn show(ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
    match workspace.closing {
        Closing::AskingAboutWriting if status.is_writing => ask_about_writing(ui, workspace),
        Closing::AskingAboutWriting => workspace.close_unless_unsaved(),
        Closing::AskingAboutChanges => ask_about_changes(ui, workspace),
        Closing::NotAsked if !workspace.recovered.is_empty() => offer_recovered(ui, workspace),
        Closing::NotAsked | Closing::Closed => {}
    }
    ask_for_path(ui, workspace);
}

/// Returns the index of the answer, if one was given. Escape gives the last.
fn ask(ui: &Ui, heading: &str, text: &str, answers: &[&str]) -> Option<usize> {
    let modal = Modal::new(Id::unique(heading)).show(ui.ctx(), |ui| {
        ui.set_max_width(460.0);
        ui.heading(heading);
        ui.label(text);
        ui.add_space(4.0);
        let buttons = |ui: &mut Ui| answers.iter().map(|label| ui.button(*label).clicked()).collect::<Vec<_>>();
        ui.horizontal(buttons).inner.into_iter().position(|is_clicked| is_clicked)
    });
    modal.inner.or(modal.should_close().then_some(answers.len() - 1))
}

fn names_of<'a>(documents: impl Iterator<Item = &'a Document>) -> String {
    documents.map(|document| files::file_name(&document.name)).collect::<Vec<_>>().join(", ")
}

fn offer_recovered(ui: &Ui, workspace: &mut Workspace) {
    let text = format!("A window ended before {} was saved.", names_of(workspace.recovered.iter()));
    let answers = ["Restore", "Discard", "Ask next time"];
    let Some(answer) = ask(ui, "Unsaved changes were recovered", &text, &answers) else { return };
    let recovered = std::mem::take(&mut workspace.recovered);
    recovered.into_iter().filter(|_| answer == 0).for_each(|document| workspace.open_document(document));
    workspace.actions.extend((answer < 2).then_some(Action::ForgetRecovered));
}

fn ask_about_writing(ui: &Ui, workspace: &mut Workspace) {
    let text = "If you wait, the window closes when that is done.";
    match ask(ui, "Files are still being baked or written", text, &["Close now", "Cancel"]) {
        Some(0) => workspace.close_unless_unsaved(),
        Some(_) => workspace.closing = Closing::NotAsked,
        None => {}
    }
}

fn ask_about_changes(ui: &Ui, workspace: &mut Workspace) {
    let names = names_of(workspace.unsaved_documents());
    let answers = ["Save first…", "Close without saving", "Cancel"];
    let Some(answer) = ask(ui, "There are changes that are not saved", &format!("In {names}."), &answers) else {
        return;
    };
    workspace.actions.extend((answer == 0).then_some(Action::Choose(FileTask::Save { then_close: true })));
    workspace.closing = if answer == 1 { Closing::Closed } else { Closing::NotAsked };
}

fn ask_for_path(ui: &mut Ui, workspace: &mut Workspace) {
    let Some(prompt) = &mut workspace.prompt else { return };
    let modal = Modal::new(Id::unique("path")).show(ui.ctx(), |ui| {
        ui.set_width(460.0);
        let noun = if prompt.task.wants_folder() { "folder" } else { "file" };
        let title = ui.heading(format!("Path of the {noun} {}", prompt.task.purpose()));
        let verb = if prompt.task.writes() { "Save" } else { "Open" };
        let field = ui.add(TextEdit::singleline(&mut prompt.path).desired_width(f32::INFINITY)).labelled_by(title.id);
        let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if ui.memory(|memory| memory.focused().is_none()) && !is_entered {
            field.request_focus();
        }
        let path = prompt.task.completed(files::path_from_text(&prompt.path));
        let is_usable = if prompt.task.writes() {
            files::is_plain_folder(&files::folder_of(&path)) && !prompt.path.trim().is_empty()
        } else {
            files::exists(&path)
        };
        let remark = match (prompt.task.writes(), is_usable) {
            (true, true) if files::exists(&path) => {
                format!("{} exists, and will be overwritten.", files::file_name(&path))
            }
            (true, false) => "There is no such folder.".into(),
            (false, false) => "There is nothing at this path.".into(),
            (_, true) => String::new(),
        };
        ui.label(RichText::new(remark).color(palette(ui).accent));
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
        workspace.actions.push(Action::Run(prompt.task.clone(), files::path_from_text(&prompt.path)));
    }
    if is_accepted || is_cancelled || modal.should_close() {
        workspace.prompt = None;
    }
}
