//! The panel's state, and what its buttons do.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use egui::{Button, ProgressBar, RichText, Ui};
use indexmap::IndexMap;

use super::list;
use crate::check::{Checked, Finding, Mend, Mended, Place, tally};
use crate::document::DocumentId;
use crate::files;
use crate::library::Severity;
use crate::scene::{Choice, CompareMode, Object, Scene};
use crate::shipping::is_of_one_model;
use crate::ui::widgets::flight::Flight;
use crate::ui::widgets::theme::{palette, subheading};
use crate::workspace::{Action, FileTask, Status, Study, Workspace};

const PURPOSE: &str =
    "Looks for missing, flipped and wasteful maps, and for faults in the UVs. Click a finding to see its place.";

/// What the other side of the comparison is called.
const MENDED: &str = "mended";

/// What a result depends on, for telling when it is out of date.
#[derive(PartialEq)]
struct Question {
    objects: IndexMap<String, Object>,
    profile: Option<PathBuf>,
}

#[derive(Default)]
pub struct Checker {
    /// The document that the rest is of.
    document: Option<DocumentId>,
    asked: Option<Question>,
    /// The variant that each object had when it was checked.
    variants: IndexMap<String, String>,
    open: Option<usize>,
    /// The findings whose mends are exported, once there is a result.
    chosen: Option<BTreeSet<usize>>,
    /// Whether the open finding's part has yet to be selected, which has to wait for its variant to load.
    is_unselected: bool,
    /// Whether a mend has yet to be put beside the original.
    awaits_mend: bool,
    flight: Option<Flight>,
}

fn question(workspace: &Workspace) -> Question {
    let mut objects = workspace.document.scene.objects.clone();
    for object in objects.values_mut() {
        object.variant.clear();
        object.drop_empty_parts();
    }
    Question { objects, profile: workspace.check_profile.clone() }
}

impl Checker {
    pub fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
        if self.document != Some(workspace.document.id) {
            *self = Self { document: Some(workspace.document.id), ..Self::default() };
        }
        let checked = status.findings.checked.as_ref().filter(|_| self.asked.is_some());
        if checked.is_none() {
            ui.label(RichText::new(PURPOSE).small().weak());
        }
        match &status.findings.study {
            Some((step, done)) => {
                _ = ui.horizontal(|ui| {
                    workspace.actions.extend(ui.button("Cancel").clicked().then_some(Action::StopStudy));
                    ui.add(ProgressBar::new(*done).text(step));
                })
            }
            None => {
                let mended = status.findings.mended.as_ref().filter(|_| std::mem::take(&mut self.awaits_mend));
                mended.into_iter().for_each(|mended| show_beside(workspace, mended));
                ui.horizontal_wrapped(|ui| self.commands(ui, workspace));
            }
        }
        if let Some(checked) = checked.filter(|_| self.asked.is_some()) {
            self.result(ui, workspace, status, checked);
        }
        self.select_part(workspace, status);
        self.flight.take_if(|flight| !flight.steer(ui, &mut workspace.document.scene.camera));
    }

    fn commands(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        let button = ui.add_enabled(!workspace.document.scene.objects.is_empty(), Button::new("Check the textures"));
        if button.on_disabled_hover_text("The scene has no object.").clicked() {
            let (scene, opened) = (Box::new(workspace.as_measured()), workspace.document.name.clone());
            let variants = scene.objects.iter().map(|(name, object)| (name.clone(), object.variant.clone())).collect();
            workspace.actions.push(Action::Study(Study::Check {
                scene,
                opened,
                profile: workspace.check_profile.clone(),
            }));
            *self = Self { document: self.document, asked: Some(question(workspace)), variants, ..Self::default() };
            workspace.selection.place = None;
        }
        match workspace.check_profile.as_deref().map(files::file_name) {
            Some(name) => {
                _ = workspace.check_profile.take_if(|_| {
                    ui.button(format!("Drop {name}")).on_hover_text("Goes back to the usual limits.").clicked()
                })
            }
            None => {
                let button = ui.button("Profile…").on_hover_text("Takes limits and severities from a file.");
                workspace.actions.extend(button.clicked().then_some(Action::Choose(FileTask::CheckProfile)));
            }
        }
    }

    fn result(&mut self, ui: &mut Ui, workspace: &mut Workspace, status: &Status, checked: &Arc<Checked>) {
        ui.separator();
        if self.asked.as_ref() != Some(&question(workspace)) {
            ui.label(
                RichText::new("The model or the profile has changed since this check.")
                    .small()
                    .color(palette(ui).accent),
            );
        }
        ui.label(subheading(if checked.findings.is_empty() {
            "Nothing was found".into()
        } else {
            tally(checked.findings.iter())
        }));
        checked
            .summary()
            .iter()
            .chain(&checked.notes)
            .for_each(|line| _ = ui.label(RichText::new(line).small().weak()));
        let is_serious = |finding: &Finding| finding.severity > Severity::Note && finding.mend.is_some();
        let chosen = self.chosen.get_or_insert_with(|| {
            (0..checked.findings.len()).filter(|index| is_serious(&checked.findings[*index])).collect()
        });
        let mends: Vec<Mend> = chosen.iter().filter_map(|index| checked.findings.get(*index)?.mend.clone()).collect();
        ui.horizontal_wrapped(|ui| {
            let report =
                ui.button("Report…").on_hover_text("Writes one page with the findings and their pictures, to send on.");
            workspace.actions.extend(report.clicked().then(|| Action::Choose(FileTask::SaveFindings(checked.clone()))));
            if checked.findings.iter().any(|finding| finding.mend.is_some()) {
                let label = format!("Export with {} mend{}…", mends.len(), if mends.len() == 1 { "" } else { "s" });
                let export = ui
                    .add_enabled(!mends.is_empty(), Button::new(label))
                    .on_hover_text("Writes one GLB with the mends that are ticked.");
                let export = export.on_disabled_hover_text("Open a finding, and tick its mend.");
                workspace
                    .actions
                    .extend(export.clicked().then(|| Action::Choose(FileTask::ExportMended(mends.clone()))));
            }
        });
        for (index, finding) in checked.findings.iter().enumerate() {
            if list::heading(ui, finding, self.open == Some(index)) {
                self.open = Some(index).filter(|_| self.open != Some(index));
                workspace.selection.place = finding.place.clone().filter(|_| self.open.is_some());
                self.go_to_place(ui, workspace, finding);
            }
            if self.open == Some(index) {
                list::details(ui, finding);
                finding.mend.iter().for_each(|mend| self.mend_buttons(ui, workspace, status, index, mend));
                ui.add_space(6.0);
            }
        }
    }

    fn mend_buttons(&mut self, ui: &mut Ui, workspace: &mut Workspace, status: &Status, index: usize, mend: &Mend) {
        ui.horizontal_wrapped(|ui| {
            let compare = ui.add_enabled(status.findings.study.is_none(), Button::new("Compare the mend"));
            if compare.on_hover_text("Shows the mended model beside this one.").clicked() {
                let before = question(workspace);
                workspace
                    .selection
                    .place
                    .iter()
                    .for_each(|place| place.state_convention(&mut workspace.document.scene));
                self.asked = self.asked.take().map(|asked| if asked == before { question(workspace) } else { asked });
                let scene = Box::new(workspace.document.scene.clone());
                workspace.actions.push(Action::Study(Study::Mend { scene, mends: vec![mend.clone()] }));
                self.awaits_mend = true;
            }
            if mend.has_image()
                && ui.button("Save the image…").on_hover_text("Writes the mended map as a PNG.").clicked()
            {
                workspace.actions.push(Action::Choose(FileTask::SaveMendedImage(mend.clone())));
            }
            let chosen = self.chosen.get_or_insert_default();
            let mut is_chosen = chosen.contains(&index);
            ui.checkbox(&mut is_chosen, "Mend in the export");
            _ = if is_chosen { chosen.insert(index) } else { chosen.remove(&index) };
        });
    }

    fn go_to_place(&mut self, ui: &Ui, workspace: &mut Workspace, finding: &Finding) {
        // The last finding's mend would be taken for this one's.
        let document = &mut workspace.document;
        if document.compared.take_if(|(path, _)| path.ends_with(MENDED)).is_some() {
            document.compare.mode = CompareMode::Off;
        }
        let (Some(place), scene) = (&workspace.selection.place, &mut document.scene) else { return };
        let variant = Some(&place.variant).filter(|variant| !variant.is_empty()).or(self.variants.get(&place.object));
        if let Some((object, variant)) = scene.objects.get_mut(&place.object).zip(variant) {
            object.variant.clone_from(variant);
        }
        // A scene's own lights are the user's work.
        if is_of_one_model(scene) && finding.flip_patch.is_some() {
            place.light(scene);
        }
        (self.flight, self.is_unselected) = (Some(Flight::new(ui, &scene.camera, place.camera.clone())), true);
    }

    fn select_part(&mut self, workspace: &mut Workspace, status: &Status) {
        if status.prepared_for(workspace).is_none() || !std::mem::take(&mut self.is_unselected) {
            return;
        }
        let Some(Place { object, part, map, .. }) = workspace.selection.place.clone() else { return };
        let Some(index) = workspace.document.scene.objects.get_index_of(&object) else { return };
        let has_several = status.assets.objects.get(index).is_some_and(|object| object.named_parts.len() > 1);
        workspace.select(index);
        workspace.reveal_texture(&format!(
            "{object}{}.{}",
            if has_several { format!(".{part}") } else { String::new() },
            map.name()
        ));
        workspace.document.pane.level = 0;
        workspace.select_part(has_several.then_some(part));
    }
}

fn show_beside(workspace: &mut Workspace, Mended { scene, folder, .. }: &Mended) {
    let document = &mut workspace.document;
    let other = Scene { objects: scene.objects.clone(), ..document.scene.clone() };
    (document.compared, document.compared_files) = (Some((folder.path().join(MENDED), other)), Some(folder.clone()));
    document.compare.against.clear();
    if document.compare.mode == CompareMode::Off {
        document.compare.mode = CompareMode::SideBySide;
    }
}
