//! The row of commands at the top.

use egui::{Align, Button, Key, KeyboardShortcut, Layout, Modifiers, RichText, Ui};

use super::gallery::Gallery;
use super::settings::form::Form;
use super::widgets::theme::palette;
use crate::files;
use crate::workspace::{Action, FileTask, Status, Workspace};

/// The application's name is shown only in a toolbar wider than this.
const ROOM_FOR_NAME: f32 = 950.0;

pub fn show(ui: &mut Ui, workspace: &mut Workspace, status: &Status, gallery: &mut Gallery) {
    ui.horizontal(|ui| {
        if ui.available_width() > ROOM_FOR_NAME {
            ui.label(RichText::new("texelscope").heading().color(palette(ui).accent));
            ui.add_space(6.0);
        }
        if command(ui, "Lessons", "Ready-made scenes, each about one idea.", (Modifiers::COMMAND, Key::L), None) {
            gallery.open(workspace);
        }
        let requests = [
            (
                "Open…",
                "Opens a scene, mesh, image, zip or panorama in place of this scene; the panel's lists add one to it.",
                (Modifiers::COMMAND, Key::O),
                Action::Choose(FileTask::Open { folder: false }),
            ),
            (
                "Folder…",
                "Opens a folder with a model, a material's maps or a cube map's faces in place of this scene.",
                (Modifiers::COMMAND, Key::D),
                Action::Choose(FileTask::Open { folder: true }),
            ),
            (
                "Save…",
                "Saves every setting as a scene file.",
                (Modifiers::COMMAND, Key::S),
                Action::Choose(FileTask::Save { then_close: false }),
            ),
            (
                "Screenshot",
                "Saves the picture, without the panels, in the working folder.",
                (Modifiers::NONE, Key::F12),
                Action::Screenshot,
            ),
        ];
        for (label, help, keys, action) in requests {
            if command(ui, label, help, keys, None) {
                workspace.actions.push(action);
            }
        }
        ui.menu_button("More", |ui| more(ui, workspace, status))
            .response
            .on_hover_text("Recent files, and saving with files.");
        ui.separator();
        history_and_time(ui, workspace);
        ui.separator();
        let help = "Shows or hides a pane with the textures themselves, linked to the picture.";
        workspace.document.pane.open ^= command(ui, "Textures", help, (Modifiers::NONE, Key::T), None);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let size = egui::vec2(ui.available_width().min(210.0), ui.available_height());
            ui.allocate_ui(size, |ui| Form { workspace, status, label_width: 34.0 }.row(ui, "output.view"));
        });
    });
}

fn more(ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
    let help =
        "Writes the scene and every file that it needs to a zip, or to a folder if the name does not end in .zip.";
    if ui.button("Save with its files…").on_hover_text(help).clicked() {
        workspace.actions.push(Action::Choose(FileTask::Bundle));
    }
    ui.separator();
    ui.weak(if status.recent.is_empty() { "No recent files" } else { "Recent files" });
    for path in status.recent {
        if ui.button(files::file_name(path)).on_hover_text(path.display().to_string()).clicked() {
            workspace.actions.push(Action::Run(FileTask::Open { folder: false }, path.clone()));
        }
    }
}

fn history_and_time(ui: &mut Ui, workspace: &mut Workspace) {
    let why_no_undo = (!workspace.can_undo()).then_some("Nothing has changed yet.");
    let why_no_redo = (!workspace.can_redo()).then_some("Nothing has been undone.");
    if command(ui, "Undo", "Takes back the last change.", (Modifiers::COMMAND, Key::Z), why_no_undo) {
        workspace.undo();
    }
    if command(ui, "Redo", "Makes the change again.", (Modifiers::COMMAND, Key::Y), why_no_redo) {
        workspace.redo();
    }
    if command(
        ui,
        "Reset",
        "Goes back to the scene as it was opened or last saved.",
        (Modifiers::NONE, Key::Home),
        None,
    ) {
        workspace.document.reset();
    }
    let why_still =
        (!workspace.document.scene.is_animated()).then_some("Nothing in this scene orbits, spins or scrolls.");
    let playing = &mut workspace.document.scene.animation.playing;
    *playing ^= command(
        ui,
        if *playing { "Pause" } else { "Play" },
        "Stops or starts time.",
        (Modifiers::NONE, Key::Space),
        why_still,
    );
}

/// A button with a shortcut. Returns whether either was used.
fn command(ui: &mut Ui, label: &str, help: &str, (modifiers, key): (Modifiers, Key), why_not: Option<&str>) -> bool {
    let shortcut = KeyboardShortcut::new(modifiers, key);
    let help = format!("{help} ({})", ui.ctx().format_shortcut(&shortcut));
    let button = ui.add_enabled(why_not.is_none(), Button::new(label).min_size(egui::vec2(50.0, 0.0)));
    let is_typing = ui.ctx().egui_wants_keyboard_input();
    button.on_hover_text(help).on_disabled_hover_text(why_not.unwrap_or_default()).clicked()
        || (why_not.is_none() && !is_typing && ui.input_mut(|input| input.consume_shortcut(&shortcut)))
}
