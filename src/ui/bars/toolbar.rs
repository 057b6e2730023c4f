//! The top row: the menus, the choice of arrangement, and undo.

use egui::containers::menu::MenuButton;
use egui::{Align, Button, Layout, RichText, Ui, UiBuilder, vec2};
use strum::IntoEnumIterator;

use crate::files;
use crate::ui::commands::Command;
use crate::ui::preferences::Preferences;
use crate::ui::widgets::keyboard::scrolled_menu;
use crate::ui::widgets::theme::{palette, semibold};
use crate::workspace::{Action, Arrangement, FileTask, Panel, Request, Status, Workspace};

pub const HEIGHT: f32 = 34.0;
/// The application's name is shown only in a toolbar wider than this.
const ROOM_FOR_NAME: f32 = 860.0;
const SEGMENT: egui::Vec2 = vec2(66.0, 24.0);
/// The width of the buttons at the right end.
const HISTORY_WIDTH: f32 = 204.0;

pub fn show(ui: &mut Ui, workspace: &mut Workspace, status: &Status, preferences: &Preferences) {
    let row = ui.max_rect();
    ui.spacing_mut().item_spacing.x = 2.0;
    if row.width() > ROOM_FOR_NAME {
        ui.label(RichText::new("texelscope").font(semibold(15.0)).color(palette(ui).accent));
        ui.add_space(12.0);
    }
    menu(ui, "File", |ui| file_menu(ui, workspace, status));
    menu(ui, "Panels", |ui| panels_menu(ui, workspace, preferences));
    Command::Help.button(ui, workspace);

    let width = 4.0 * (SEGMENT.x + 2.0);
    let left = (row.center().x - width / 2.0).min(row.right() - HISTORY_WIDTH - width);
    ui.add_space((left - ui.cursor().left()).max(0.0));
    arrangements(ui, workspace, preferences.arrangement);

    let end = UiBuilder::new().max_rect(row.with_min_x(row.right() - HISTORY_WIDTH));
    let ui = &mut ui.new_child(end.layout(Layout::left_to_right(Align::Center)));
    [Command::Undo, Command::Redo, Command::Reset, Command::Pause]
        .into_iter()
        .for_each(|command| command.button(ui, workspace));
}

fn menu(ui: &mut Ui, title: &str, entries: impl FnOnce(&mut Ui)) {
    let bar = ui.max_rect();
    MenuButton::from_button(Button::new(title).frame_when_inactive(false)).ui(ui, |ui| scrolled_menu(ui, bar, entries));
}

fn arrangements(ui: &mut Ui, workspace: &mut Workspace, current: Arrangement) {
    for arrangement in Arrangement::iter() {
        let (label, help) = match arrangement {
            Arrangement::Start => ("Start", "Three ways to begin."),
            Arrangement::Learn => ("Learn", "The lesson and the course."),
            Arrangement::Inspect => ("Inspect", "The scene's objects, their properties and their textures."),
        };
        let button = Button::selectable(arrangement == current, label).frame_when_inactive(true);
        if ui.add_sized(SEGMENT, button).on_hover_text(help).clicked() {
            workspace.requests.push(Request::Arrange(arrangement));
        }
    }
    let help = format!("{} ({})", Command::Present.help(), Command::Present.keys(ui.ctx()).unwrap_or_default());
    if ui.add_sized(SEGMENT, Button::new("Present")).on_hover_text(help).clicked() {
        Command::Present.run(workspace);
    }
}

fn file_menu(ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
    for command in [
        Command::Open,
        Command::OpenFolder,
        Command::Save,
        Command::Bundle,
        Command::Export,
        Command::Optimize,
        Command::Check,
        Command::Figure,
        Command::WriteLesson,
        Command::Screenshot,
    ] {
        command.button(ui, workspace);
    }
    ui.separator();
    ui.weak(if status.recent.is_empty() { "No recent files" } else { "Recent files" });
    for path in status.recent {
        if ui.button(files::file_name(path)).on_hover_text(path.display().to_string()).clicked() {
            workspace.actions.push(Action::Run(FileTask::Open { folder: false }, path.clone()));
        }
    }
}

fn panels_menu(ui: &mut Ui, workspace: &mut Workspace, preferences: &Preferences) {
    let layout = preferences.layout_of(preferences.arrangement);
    let mut entry = |ui: &mut Ui, label: &str, help: &str, is_on: bool, request: Request| {
        let button = ui.add(Button::new(label).right_text(if is_on { "✓ " } else { "" })).accessible_name(label);
        workspace.requests.extend(button.on_hover_text(help).clicked().then_some(request));
    };
    for panel in Panel::iter() {
        entry(ui, panel.title(), panel.help(), layout.is_open(panel), Request::Toggle(panel));
    }
    ui.separator();
    entry(ui, "Light theme", "Dark text on light panels, for a projector.", preferences.is_light, Request::ToggleTheme);
    entry(ui, "Reset this arrangement", "Puts its panels back as they were at first.", false, Request::ResetLayout);
}
