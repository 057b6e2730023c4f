//! The Figure panel: collecting settings as panels, and saving them as one picture.

use egui::{Button, DragValue, ProgressBar, RichText, TextEdit, Ui};
use glam::{UVec2, uvec2};

use crate::figure::{Figure, Inset, MOST_PANELS, labels_of, panel_size};

use crate::scene::{CompareMode, Scene, SceneFile};
use crate::workspace::{Action, FileTask, Status, Workspace};

const PURPOSE: &str = "Add the picture as a panel, change a setting, and add it again. All panels are drawn from the camera \
    that you have when you save.";

struct FigurePanel {
    file: SceneFile,
    /// What the user has typed, and what stands there if that is nothing.
    label: String,
    usual_label: String,
}

pub struct FigureForm {
    panels: Vec<FigurePanel>,
    size: UVec2,
    has_inset: bool,
    zoom: u32,
    is_animated: bool,
    is_refined: bool,
}

impl Default for FigureForm {
    fn default() -> Self {
        Self {
            panels: Vec::new(),
            size: uvec2(1600, 900),
            has_inset: false,
            zoom: 4,
            is_animated: false,
            is_refined: false,
        }
    }
}

impl FigureForm {
    pub fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
        ui.label(RichText::new(PURPOSE).small().weak());
        let count = self.panels.len();
        self.list(ui);
        ui.add_enabled_ui(count < MOST_PANELS, |ui| ui.horizontal_wrapped(|ui| self.adders(ui, workspace)));
        if self.panels.len() != count {
            let files: Vec<SceneFile> = self.panels.iter().map(|panel| panel.file.clone()).collect();
            self.panels.iter_mut().zip(labels_of(&files)).for_each(|(panel, label)| panel.usual_label = label);
        }
        ui.separator();
        self.options(ui, workspace);
        ui.separator();
        if let Some((step, done)) = &status.findings.study {
            ui.add(ProgressBar::new(*done).text(step));
            return workspace.actions.extend(ui.button("Cancel").clicked().then_some(Action::StopStudy));
        }
        let save = ui.add_enabled(!self.panels.is_empty(), Button::new("Save the figure…"));
        if save.on_disabled_hover_text("Add a panel first.").clicked() {
            workspace.actions.push(Action::Choose(FileTask::SaveFigure(Box::new(self.figure(workspace, status)))));
        }
    }

    fn list(&mut self, ui: &mut Ui) {
        let mut number = 0;
        self.panels.retain_mut(|panel| {
            number += 1;
            let row = ui.horizontal(|ui| {
                let remove = ui.small_button("×").accessible_name(format!("Remove panel {number}"));
                let label = TextEdit::singleline(&mut panel.label)
                    .hint_text(&panel.usual_label)
                    .desired_width(ui.available_width() - 16.0);
                ui.add(label).accessible_name(format!("Label of panel {number}"));
                remove.clicked()
            });
            !row.inner
        });
    }

    fn adders(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        let mut scene = ui.button("Add the picture").clicked().then(|| workspace.document.scene.clone());
        if workspace.document.compare.mode != CompareMode::Off && ui.button("Add the other side").clicked() {
            let other = workspace.other_side();
            scene = workspace.report(other).flatten();
        }
        let file = scene.map(|scene| SceneFile { scene, ..SceneFile::default() });
        self.panels.extend(file.map(|file| FigurePanel { file, label: String::new(), usual_label: String::new() }));
    }

    fn options(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        ui.horizontal(|ui| {
            ui.label("Size");
            ui.add(DragValue::new(&mut self.size.x).range(128..=8192)).accessible_name("Figure's width");
            ui.label("×");
            ui.add(DragValue::new(&mut self.size.y).range(128..=8192)).accessible_name("Figure's height");
        });
        ui.horizontal(|ui| {
            let inset = ui.checkbox(&mut self.has_inset, "Enlarge the probed pixel");
            workspace.document.probe.enabled |=
                inset.on_hover_text("Click the picture to move the probe.").changed() && self.has_inset;
            ui.add_enabled(self.has_inset, DragValue::new(&mut self.zoom).range(2..=32).suffix("×"))
                .accessible_name("Inset's zoom");
        });
        ui.checkbox(&mut self.is_animated, "Animate")
            .on_hover_text("Lets the camera drift in a loop, which shows shimmer.");
        ui.checkbox(&mut self.is_refined, "Refine")
            .on_hover_text("Takes 16 samples per pixel, which smooths edges but hides aliasing.");
    }

    fn figure(&self, workspace: &Workspace, status: &Status) -> Figure {
        let (Scene { camera, animation, .. }, probe) = (&workspace.document.scene, &workspace.document.probe);
        let of_panel = |FigurePanel { file, label, usual_label }: &FigurePanel| {
            let scene = Scene {
                camera: camera.clone(),
                animation: animation.clone(),
                instruments: Default::default(),
                ..file.scene.clone()
            };
            (if label.is_empty() { usual_label } else { label }.clone(), scene)
        };
        // A panel has the picture's height, but is narrower or wider.
        let aspect = |size: UVec2| size.x as f32 / size.y.max(1) as f32;
        let widening = aspect(status.size) / aspect(panel_size(self.size, self.panels.len()).unwrap_or(self.size));
        let at = probe.at.with_x((0.5 + (probe.at.x - 0.5) * widening).clamp(0.0, 1.0));
        Figure {
            panels: self.panels.iter().map(of_panel).collect(),
            size: self.size,
            inset: self.has_inset.then_some(Inset { at, zoom: self.zoom }),
            frames: if self.is_animated { Figure::USUAL_FRAMES } else { 1 },
            is_refined: self.is_refined,
        }
    }
}
