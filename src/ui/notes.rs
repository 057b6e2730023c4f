//! The Notes panel: what was guessed, skipped or replaced in opening a file, with a button for each alternative.

use std::path::{MAIN_SEPARATOR, PathBuf};

use egui::{Color32, RichText, Ui};

use super::viewport::framing::fit_selected;
use super::widgets::theme::{Palette, palette};
use crate::document::Document;
use crate::files;
use crate::library::{Offer, Problem, Severity, Step};
use crate::workspace::{Action, Status, Workspace};

pub fn color_of(palette: &Palette, severity: Severity) -> Color32 {
    match severity {
        Severity::Note => palette.text,
        Severity::Warning => palette.accent,
        Severity::Error => palette.alarm,
    }
}

/// The most severe first, and then those that offer an alternative.
pub fn all<'a>(workspace: &'a Workspace, status: &'a Status) -> Vec<&'a Problem> {
    let mut all: Vec<&Problem> = workspace.guesses.iter().chain(&status.assets.problems).collect();
    all.sort_by_key(|problem| {
        (problem.severity != Severity::Error, problem.severity == Severity::Note, problem.offers.is_empty())
    });
    all
}

/// The notes that have brought the panel to the front, so that each does so once.
#[derive(Default)]
pub struct Announced(Vec<Problem>);

impl Announced {
    /// Whether there is a new warning or error, or with `counts_guesses` a new note that offers an alternative.
    pub fn has_news(&mut self, workspace: &Workspace, status: &Status, counts_guesses: bool) -> bool {
        let is_urgent = |problem: &&Problem| problem.severity != Severity::Note || !problem.offers.is_empty();
        let urgent: Vec<Problem> = all(workspace, status).into_iter().filter(is_urgent).cloned().collect();
        let has_news = urgent != self.0
            && urgent
                .iter()
                .any(|problem| (counts_guesses || problem.severity != Severity::Note) && !self.0.contains(problem));
        self.0 = urgent;
        has_news
    }
}

pub fn show(ui: &mut Ui, workspace: &mut Workspace, status: &Status, picture: egui::Rect) {
    let all = all(workspace, status);
    if all.is_empty() {
        ui.weak("Nothing was guessed, left out or replaced.");
        return;
    }
    let folders = folders_of(&workspace.document);
    let mut taken = None;
    for problem in all {
        let message = problem.message.to_string();
        let short = folders.iter().fold(message.clone(), |text, folder| text.replace(folder, ""));
        let (kind, color) = (format!("{:?}", problem.severity), color_of(palette(ui), problem.severity));
        ui.horizontal_top(|ui| {
            let kind = ui.label(RichText::new(kind).color(color));
            ui.add_space((54.0 - kind.rect.width()).max(0.0));
            ui.vertical(|ui| {
                ui.label(short).on_hover_text(message);
                if !problem.offers.is_empty() {
                    let clicked =
                        |ui: &mut Ui| problem.offers.iter().filter(|offer| ui.button(&offer.label).clicked()).last();
                    taken = ui
                        .horizontal_wrapped(clicked)
                        .inner
                        .map(|offer| (problem.clone(), offer.clone()))
                        .or(taken.take());
                }
            });
        });
    }
    if let Some((problem, offer)) = taken {
        workspace.guesses.retain(|guess| *guess != problem);
        take(&offer, workspace, status, picture);
    }
}

/// The folders of the document and of its files, the longest first. A note leaves them out of its paths.
fn folders_of(document: &Document) -> Vec<String> {
    let paths = document.files().into_iter().chain([files::absolute(&document.name)]);
    let folders = paths.map(|path| files::folder_of(&path)).filter(|folder: &PathBuf| folder.parent().is_some());
    let mut folders: Vec<String> = folders.map(|folder| format!("{}{MAIN_SEPARATOR}", folder.display())).collect();
    folders.sort_by_key(|folder| std::cmp::Reverse(folder.len()));
    folders
}

fn take(offer: &Offer, workspace: &mut Workspace, status: &Status, picture: egui::Rect) {
    match &offer.step {
        Step::Open(path, reading) => workspace.actions.push(Action::Reopen(path.clone(), *reading)),
        Step::Set(key, value) => {
            let before = workspace.document.scene.objects.clone();
            workspace
                .document
                .patch(&[(key.clone(), value.clone())], None)
                .unwrap_or_else(|error| workspace.say(Severity::Warning, error));
            if workspace
                .document
                .scene
                .objects
                .values()
                .zip(before.values())
                .any(|(now, before)| now.rotation != before.rotation)
            {
                fit_selected(workspace, status, picture);
            }
        }
    }
}
