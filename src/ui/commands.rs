//! The commands: their labels, tooltips and shortcuts, and what they do.

use egui::{Button, Context, Key, KeyboardShortcut, Modifiers, Ui};
use strum::{EnumIter, IntoEnumIterator};

use super::widgets::keyboard::{all_keys_are_free, has_dialog, letters_are_free};
use crate::workspace::{Action, FileTask, Panel, Request, Workspace};

#[derive(Clone, Copy, Debug, PartialEq, EnumIter)]
pub enum Command {
    Open,
    OpenFolder,
    Save,
    Bundle,
    Export,
    Check,
    Figure,
    WriteLesson,
    Optimize,
    Screenshot,
    Undo,
    Redo,
    Reset,
    Pause,
    FindLesson,
    FindSetting,
    Pane,
    Magnifier,
    Theme,
    Present,
    Help,
}

impl Command {
    /// The label, the tooltip and the shortcut.
    fn entry(self) -> (&'static str, &'static str, Option<KeyboardShortcut>) {
        let plain = |key| Some(KeyboardShortcut::new(Modifiers::NONE, key));
        let control = |key| Some(KeyboardShortcut::new(Modifiers::COMMAND, key));
        match self {
            Self::Open => {
                ("Open…", "Opens a scene, mesh, image, zip or panorama in place of this scene.", control(Key::O))
            }
            Self::OpenFolder => (
                "Open a folder…",
                "Opens a folder with a model, a material's maps or a cube map's faces.",
                control(Key::D),
            ),
            Self::Save => ("Save…", "Saves every setting as a scene file.", control(Key::S)),
            Self::Bundle => (
                "Save with its files…",
                "Writes the scene and every file that it needs to a zip, or to a folder if the name does not end in .zip.",
                None,
            ),
            Self::Export => ("Export…", "Writes the scene as one GLB file, for other programs.", control(Key::E)),
            Self::Check => ("Check…", "Finds what is wrong with the maps and the UVs.", None),
            Self::Figure => ("Figure…", "Makes labelled panels of one view, for a slide.", None),
            Self::WriteLesson => ("Write a lesson…", "Adds the scene as it is now to a lesson, as a step.", None),
            Self::Optimize => ("Optimize…", "Finds the smallest GLB that looks the same.", None),
            Self::Screenshot => {
                ("Screenshot", "Saves the picture, without the panels, in the working folder.", plain(Key::F12))
            }
            Self::Undo => ("Undo", "Takes back the last change.", control(Key::Z)),
            Self::Redo => ("Redo", "Makes the change again.", control(Key::Y)),
            Self::Reset => ("Reset", "Goes back to the scene as it was opened or last saved.", plain(Key::Home)),
            Self::Pause => ("Pause", "Stops or starts time.", plain(Key::Space)),
            Self::FindLesson => ("Find a lesson", "Searches the course.", control(Key::L)),
            Self::FindSetting => ("Find a setting", "Searches every setting.", control(Key::F)),
            Self::Pane => ("Texture pane", "Shows or hides the texture pane.", plain(Key::T)),
            Self::Magnifier => ("Magnifier", "Shows or hides a magnifier at the pointer.", plain(Key::M)),
            Self::Theme => ("Light theme", "Switches between dark and light panels.", plain(Key::L)),
            Self::Present => (
                "Present",
                "Starts or ends presenting: the picture and a caption, on the full screen.",
                plain(Key::F11),
            ),
            Self::Help => ("Help", "Shows the keys and a glossary.", plain(Key::F1)),
        }
    }

    pub fn help(self) -> &'static str {
        self.entry().1
    }

    /// The shortcut as this system writes it.
    pub fn keys(self, context: &Context) -> Option<String> {
        self.entry().2.map(|shortcut| context.format_shortcut(&shortcut))
    }

    fn why_not(self, workspace: &Workspace) -> Option<&'static str> {
        match self {
            Self::Undo => (!workspace.can_undo()).then_some("Nothing has changed yet."),
            Self::Redo => (!workspace.can_redo()).then_some("Nothing has been undone."),
            Self::Pause => {
                (!workspace.document.scene.is_animated()).then_some("Nothing in this scene orbits, spins or scrolls.")
            }
            _ => None,
        }
    }

    pub fn run(self, workspace: &mut Workspace) {
        match self {
            Self::Open => workspace.actions.push(Action::Choose(FileTask::Open { folder: false })),
            Self::OpenFolder => workspace.actions.push(Action::Choose(FileTask::Open { folder: true })),
            Self::Save => workspace.actions.push(Action::Choose(FileTask::Save { then_close: false })),
            Self::Bundle => workspace.actions.push(Action::Choose(FileTask::Bundle)),
            Self::Export => workspace.actions.push(Action::Choose(FileTask::Export)),
            Self::Check => workspace.reveal(Panel::Check),
            Self::Figure => workspace.reveal(Panel::Figure),
            Self::WriteLesson => workspace.reveal(Panel::Authoring),
            Self::Optimize => workspace.reveal(Panel::Optimize),
            Self::Screenshot => workspace.actions.push(Action::Screenshot),
            Self::Undo => workspace.undo(),
            Self::Redo => workspace.redo(),
            Self::Reset => workspace.document.reset(),
            Self::Pause => workspace.document.scene.animation.playing ^= true,
            Self::FindLesson => workspace.requests.push(Request::FindLesson),
            Self::FindSetting => workspace.requests.push(Request::FindSetting),
            Self::Pane => workspace.requests.push(Request::Toggle(Panel::Pane)),
            Self::Magnifier => workspace.is_magnifying ^= true,
            Self::Theme => workspace.requests.push(Request::ToggleTheme),
            Self::Present => workspace.requests.push(Request::TogglePresenting),
            Self::Help => workspace.requests.push(Request::Toggle(Panel::Help)),
        }
    }

    /// In a menu, the button shows the shortcut too.
    pub fn button(self, ui: &mut Ui, workspace: &mut Workspace) {
        let (label, help, _) = self.entry();

        let label = match self {
            Self::Pause if !workspace.document.scene.animation.playing => "Play",
            Self::Theme if !ui.visuals().dark_mode => "Dark theme",
            _ => label,
        };
        let keys = self.keys(ui.ctx());
        let mut button = match self {
            Self::Magnifier => Button::selectable(workspace.is_magnifying, label),
            _ => Button::new(label).frame_when_inactive(false),
        };
        if let Some(keys) = keys.clone().filter(|_| egui::containers::menu::is_in_menu(ui)) {
            button = button.shortcut_text(keys);
        }
        let why_not = self.why_not(workspace);
        let response = ui.add_enabled(why_not.is_none(), button).accessible_name(label);
        let help = keys.map_or(help.into(), |keys| format!("{help} ({keys})"));
        if response.on_hover_text(help).on_disabled_hover_text(why_not.unwrap_or_default()).clicked() {
            self.run(workspace);
        }
    }
}

/// Runs the commands whose shortcuts were pressed, unless a dialog, a text field or a focused control needs the keys.
pub fn run_shortcuts(context: &Context, workspace: &mut Workspace) {
    for command in Command::iter().filter(|_| !has_dialog(context)) {
        let Some(shortcut) = command.entry().2 else { continue };
        let is_free = match shortcut.logical_key {
            Key::Space | Key::Home => all_keys_are_free(context),
            Key::Z | Key::Y => !context.text_edit_focused(),
            key if shortcut.modifiers.is_none() && key.name().len() == 1 => letters_are_free(context),
            _ => true,
        };
        if is_free
            && command.why_not(workspace).is_none()
            && context.input_mut(|input| input.consume_shortcut(&shortcut))
        {
            command.run(workspace);
        }
    }
}
