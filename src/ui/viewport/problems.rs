//! Notes on what was guessed, skipped or replaced in opening a file, with a button for each alternative.

use egui::{Align, Button, Color32, Layout, RichText, Ui, UiBuilder};

use super::navigation::fit_selected;
use crate::library::{Offer, Problem, Severity, Step};
use crate::ui::widgets::overlay::{card, window_over};
use crate::ui::widgets::theme::{ACCENT, ALARM, TEXT};
use crate::workspace::{Action, Status, Workspace};

const MOST_ON_THE_PICTURE: usize = 3;

pub fn color_of(severity: Severity) -> Color32 {
    match severity {
        Severity::Note => TEXT,
        Severity::Warning => ACCENT,
        Severity::Error => ALARM,
    }
}

#[derive(Default)]
pub struct Notes {
    dismissed: Vec<Problem>,
    /// Whether the window that lists all notes is open.
    is_listing: bool,
}

impl Notes {
    pub fn start_document(&mut self) {
        self.dismissed.clear();
    }

    /// Shows the most severe notes as cards, from the bottom up, and all of them in a window.
    pub fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace, status: &Status, picture: egui::Rect) {
        let mut all: Vec<Problem> = workspace.guesses.iter().chain(&status.assets.problems).cloned().collect();
        all.sort_by_key(|problem| {
            (problem.severity != Severity::Error, problem.severity == Severity::Note, problem.offers.is_empty())
        });
        let fresh = all.iter().filter(|problem| !self.dismissed.contains(problem) && !self.is_listing);
        let fresh: Vec<&Problem> = fresh.take(MOST_ON_THE_PICTURE).collect();
        if all.len() > fresh.len() && !self.is_listing {
            let label = if all.len() == 1 { "1 note".into() } else { format!("{} notes", all.len()) };
            let button = ui.add(Button::new(RichText::new(label).small()).fill(Color32::from_black_alpha(220)));
            self.is_listing = button.on_hover_text("Lists all that was guessed, left out or replaced.").clicked();
        }
        let mut taken = None;
        for (index, problem) in fresh.into_iter().enumerate() {
            growing_card(ui, index, |ui| {
                taken = row(ui, problem, |ui| {
                    if ui.small_button("×").on_hover_text("Hides this note.").clicked() {
                        self.dismissed.push(problem.clone());
                    }
                })
                .or(taken);
            });
        }
        let window = window_over(picture, "Notes", egui::vec2(620.0, 220.0)).vscroll(true);
        window.open(&mut self.is_listing).show(ui.ctx(), |ui| {
            all.iter().for_each(|problem| taken = row(ui, problem, |_| {}).or(taken));
        });
        if let Some((problem, offer)) = taken {
            workspace.guesses.retain(|guess| guess != problem);
            take(offer, workspace, status, picture);
        }
    }
}

/// Cards stack upwards but text wraps downwards, so each card reserves the height that it had in the last frame.
fn growing_card(ui: &mut Ui, index: usize, contents: impl FnOnce(&mut Ui)) {
    let id = ui.scope_id().with(("note", index));
    let height = ui.data(|data| data.get_temp(id)).unwrap_or(28.0);
    let (_, room) = ui.allocate_space(egui::vec2(ui.available_width(), height));
    let mut inside = ui.new_child(UiBuilder::new().max_rect(room).layout(Layout::top_down(Align::Min)));
    card(&mut inside, contents);
    if (inside.min_rect().height() - height).abs() > 0.5 {
        ui.data_mut(|data| data.insert_temp(id, inside.min_rect().height()));
        ui.ctx().request_repaint();
    }
}

/// Returns the offer that was clicked.
fn row<'a>(ui: &mut Ui, problem: &'a Problem, at_end: impl FnOnce(&mut Ui)) -> Option<(&'a Problem, &'a Offer)> {
    let clicked = ui.horizontal_wrapped(|ui| {
        ui.label(RichText::new(problem.message.to_string()).small().color(color_of(problem.severity)));
        let clicked: Vec<&Offer> =
            problem.offers.iter().filter(|offer| ui.small_button(&offer.label).clicked()).collect();
        at_end(ui);
        clicked.first().copied()
    });
    clicked.inner.map(|offer| (problem, offer))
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
