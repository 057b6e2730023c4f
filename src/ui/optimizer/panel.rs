//! The panel's state, and the order of its parts.

use std::sync::Arc;

use egui::{Button, Grid, ProgressBar, RichText, Ui};
use indexmap::IndexMap;

use super::form::Form;
use super::showing::{flight_to_worst_patch, is_shown, show_beside};
use super::{curve, images};
use crate::document::DocumentId;
use crate::optimize::{Optimized, Request};
use crate::scene::{CompareMode, Object};
use crate::ui::widgets::flight::Flight;
use crate::ui::widgets::patch;
use crate::ui::widgets::theme::{palette, subheading};
use crate::workspace::{Action, FileTask, Status, Study, Workspace};

const PURPOSE: &str = "Writes the smallest GLB that looks the same, by drawing the model from all round with each \
    image's sizes and codecs. For an interior, first save some views in the Camera menu.";

/// What a result depends on, for telling when it is out of date.
#[derive(PartialEq)]
struct Question {
    objects: IndexMap<String, Object>,
    request: Request,
}

#[derive(Default)]
pub struct Optimizer {
    form: Form,
    /// The document that the pins and the last question are of.
    document: Option<DocumentId>,
    asked: Option<Question>,
    /// Whether the result has yet to be put beside the original.
    is_awaited: bool,
    flight: Option<Flight>,
}

impl Optimizer {
    pub fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
        if self.document.replace(workspace.document.id) != Some(workspace.document.id) {
            (self.form.pins, self.asked, self.flight) = Default::default();
        }
        let result = status.findings.optimized.as_ref().filter(|_| self.asked.is_some());
        if result.is_none() {
            ui.label(RichText::new(PURPOSE).small().weak());
        }
        ui.add_enabled_ui(status.findings.study.is_none(), |ui| self.form.show(ui));
        if let Some((step, done)) = &status.findings.study {
            ui.add(ProgressBar::new(*done).text(step));
            workspace.actions.extend(ui.button("Cancel").clicked().then_some(Action::StopStudy));
            return;
        }
        let button = ui.add_enabled(!workspace.document.scene.objects.is_empty(), Button::new(self.form.command()));
        if button.on_disabled_hover_text("The scene has no object.").clicked() {
            return self.ask(workspace);
        }
        if let Some(optimized) = result {
            if std::mem::take(&mut self.is_awaited) || is_shown(workspace, optimized) {
                show_beside(workspace, optimized);
            }
            self.result(ui, workspace, status, optimized);
        }
        self.flight.take_if(|flight| !flight.steer(ui, &mut workspace.document.scene.camera));
    }

    fn question(&self, workspace: &Workspace) -> Question {
        let mut objects = workspace.document.scene.objects.clone();
        for object in objects.values_mut() {
            object.variant.clear();
            object.drop_empty_parts();
        }
        Question { objects, request: self.form.request(&workspace.document.views) }
    }

    fn ask(&mut self, workspace: &mut Workspace) {
        let question = self.question(workspace);
        let (scene, opened) = (Box::new(workspace.as_measured()), workspace.document.name.clone());
        workspace.actions.push(Action::Study(Study::Optimize {
            scene,
            opened,
            request: Box::new(question.request.clone()),
        }));
        (self.asked, self.is_awaited) = (Some(question), true);
    }

    fn result(&mut self, ui: &mut Ui, workspace: &mut Workspace, status: &Status, optimized: &Arc<Optimized>) {
        let (difference, accent) = (&optimized.difference, palette(ui).accent);
        ui.separator();
        if self.asked.as_ref() != Some(&self.question(workspace)) {
            ui.label(RichText::new("The model or the settings have changed since this result.").small().color(accent));
        }
        difference.over_limits.iter().for_each(|breach| _ = ui.label(RichText::new(breach).color(accent)));
        Grid::new("totals").spacing([8.0, 2.0]).min_col_width(0.0).show(ui, |ui| {
            for [name, before, after, _] in difference.before.rows(&difference.after).into_iter().take(3) {
                ui.label(name);
                ui.weak(format!("{before} →"));
                ui.strong(after);
                ui.end_row();
            }
        });
        ui.horizontal_wrapped(|ui| {
            let saves = [
                ("Save the GLB…", "Writes the optimized model.", false),
                ("Report…", "Writes one page with the figures and the worst patches, to send on.", true),
            ];
            for (label, help, is_report) in saves {
                let task = || Action::Choose(FileTask::SaveOptimized { optimized: optimized.clone(), is_report });
                workspace.actions.extend(ui.button(label).on_hover_text(help).clicked().then(task));
            }
        });

        let (judgement, summary) = (&difference.judgement, difference.judgement.summary());
        ui.label(&summary[0]);
        patch::show_image(ui, "optimized", &judgement.worst_views[0].picture, ["Original", "Optimized"]);
        ui.horizontal_wrapped(|ui| {
            let help = "Moves the camera and the lamp to the view that has the worst patch, and centres that.";
            if ui.button("Fly to it").on_hover_text(help).clicked() {
                show_beside(workspace, optimized);
                self.flight = Some(flight_to_worst_patch(ui, &mut workspace.document.scene, judgement, status.size.y));
            }
            let mut is_beside = is_shown(workspace, optimized);
            match ui
                .checkbox(&mut is_beside, "Show beside")
                .on_hover_text("Compares the result with the original.")
                .changed()
            {
                true if is_beside => show_beside(workspace, optimized),
                true => (workspace.document.compare.mode, workspace.document.compared) = (CompareMode::Off, None),
                false => {}
            }
        });
        if optimized.curve.len() > 1 {
            curve::show(ui, optimized).into_iter().for_each(|point| self.form.aim_at(point, optimized.is_by_memory));
        }
        let exported = optimized.result.notes.iter().chain(&optimized.result.warnings).map(ToString::to_string);
        let lines = summary[1..].iter().chain(&difference.notes).cloned().chain(exported);
        lines.for_each(|line| _ = ui.label(RichText::new(line).small().weak()));
        if !difference.images.is_empty() {
            ui.label(subheading("Images"));
            images::show(ui, &difference.images, &mut self.form.pins);
        }
    }
}
