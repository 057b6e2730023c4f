//! The bakes that write files, with their progress.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use egui::{Button, DragValue, Label, ProgressBar, RichText, Slider, Ui};

use crate::bake_files::{BakeRecipe, LightRecipe, NormalsRecipe, Target};
use crate::files;
use crate::scene::{NormalSpace, Preserve, Source};
use crate::ui::widgets::theme::subheading;
use crate::workspace::{Action, FileTask, Status, Workspace};

/// The bakes' settings. They are not in the scene, since no picture depends on them.
pub struct BakeTab {
    triangles: u32,
    is_object_space: bool,
    normal_side: u32,
    /// 0 lets the bake choose.
    distance: f32,
    bakes_occlusion: bool,
    bakes_color: bool,
    light_side: u32,
    samples: u32,
    bounces: u32,
}

impl Default for BakeTab {
    fn default() -> Self {
        Self {
            triangles: 500,
            is_object_space: false,
            normal_side: 1024,
            distance: 0.0,
            bakes_occlusion: false,
            bakes_color: false,
            light_side: 256,
            samples: 128,
            bounces: 64,
        }
    }
}

impl BakeTab {
    pub fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
        if let Some((step, share)) = &status.baking {
            ui.add(ProgressBar::new(*share).text(step));
            if ui.button("Cancel the bake").on_hover_text("Stops the bake; nothing is written.").clicked() {
                workspace.actions.push(Action::CancelBake);
            }
            return;
        }
        let selected =
            workspace.selected().and_then(|(_, object)| Some((object.mesh.clone()?, object.unwrap.preserve())));
        ui.spacing_mut().slider_width = 130.0;
        let atlas = selected
            .clone()
            .map(|(mesh, preserve)| BakeRecipe::Atlas { mesh, preserve: preserve.unwrap_or(Preserve::Stretch) });
        let help = "Writes the selected object's mesh with new coordinates, as an OBJ file with its materials.";
        start(ui, workspace, "Save an atlas…", help, atlas);
        self.normals(ui, workspace, selected.clone().map(|(mesh, _)| mesh));
        self.light_maps(ui, workspace, selected.is_some());
    }

    fn normals(&mut self, ui: &mut Ui, workspace: &mut Workspace, dense: Option<Source>) {
        ui.label(subheading("Normal map from a dense mesh"));
        // The open result of a bake is no dense mesh, so the bake is repeated from its own.
        let folder = dense.as_ref().and_then(Source::path).map(files::folder_of);
        let last = workspace.bake_target.last.as_ref().filter(|last| Some(&last.folder) == folder.as_ref());
        let (dense, summary) =
            last.map_or((dense, None), |last| (Some(last.dense.clone()), Some(last.summary.clone())));
        if let Some(dense) = &dense {
            ui.add(Label::new(format!("Dense mesh: {}", dense.short_name())).truncate());
        }
        let target = self.target(ui, workspace);
        slider(ui, &mut self.normal_side, 128..=4096, "Map size", "Texels along a side of the maps.");
        if !matches!(target, Target::Own { cage: Some(_), .. }) {
            ui.horizontal(|ui| {
                let shown = |length: f64, _| if length == 0.0 { "Automatic".into() } else { format!("{length:.3}") };
                let field =
                    ui.add(DragValue::new(&mut self.distance).range(0.0..=1e6).speed(0.001).custom_formatter(shown));
                let help =
                    "How far rays reach outside and inside the low mesh, in its units. 0 goes by the mesh's size.";
                field.labelled_by(ui.label("Ray distance").id).on_hover_text(help);
            });
        }
        ui.horizontal_wrapped(|ui| {
            ui.checkbox(&mut self.is_object_space, "Object space")
                .on_hover_text("Stores normals relative to the object instead of the surface.");
            ui.checkbox(&mut self.bakes_occlusion, "Occlusion")
                .on_hover_text("Bakes the dense mesh's ambient occlusion too.");
            ui.checkbox(&mut self.bakes_color, "Colour")
                .on_hover_text("Bakes the base colour that the dense mesh's file gives it too.");
        });
        let recipe = dense.map(|mesh| NormalsRecipe {
            mesh,
            target,
            space: if self.is_object_space { NormalSpace::Object } else { NormalSpace::Tangent },
            side: self.normal_side,
            distance: Some(self.distance).filter(|distance| *distance > 0.0),
            bakes_occlusion: self.bakes_occlusion,
            bakes_color: self.bakes_color,
        });
        let help = "Bakes that mesh's detail into a folder, and opens the result.";
        start(ui, workspace, "Bake normals…", help, recipe.map(BakeRecipe::Normals));
        if let Some(summary) = summary {
            ui.add(Label::new(RichText::new(summary).small().weak()).wrap());
            ui.add_space(6.0);
        }
    }

    fn target(&mut self, ui: &mut Ui, workspace: &mut Workspace) -> Target {
        let (target, actions) = (&mut workspace.bake_target, &mut workspace.actions);
        let help = "Bakes onto your own low mesh, in its UVs and tangents, instead of a simplified one.";
        if file_row(ui, &mut target.mesh, "Onto my mesh…", ["Low mesh:", "Simplify instead"], help) {
            actions.push(Action::Choose(FileTask::BakeOnto { is_cage: false }));
        }
        let Some(mesh) = &target.mesh else {
            slider(
                ui,
                &mut self.triangles,
                20..=50_000,
                "Triangles",
                "The most triangles that the simplified mesh has.",
            );
            return Target::Simplified(self.triangles);
        };
        let help = "Starts the rays on a copy of the low mesh that is blown up until it holds the dense one.";
        if file_row(ui, &mut target.cage, "With a cage…", ["Cage:", "Remove the cage"], help) {
            actions.push(Action::Choose(FileTask::BakeOnto { is_cage: true }));
        }
        Target::Own { mesh: Source::file(mesh), cage: target.cage.as_deref().map(Source::file) }
    }

    fn light_maps(&mut self, ui: &mut Ui, workspace: &mut Workspace, has_object: bool) {
        ui.label(subheading("Light maps"));
        slider(ui, &mut self.light_side, 32..=2048, "Light map size", "Texels along a side of each object's map.");
        slider(
            ui,
            &mut self.samples,
            8..=2048,
            "Paths",
            "Paths traced from each texel: four times as many halve the noise.",
        );
        slider(
            ui,
            &mut self.bounces,
            0..=64,
            "Bounces",
            "The most bounces that a path takes; 0 gives direct light and occlusion only.",
        );
        let recipe = has_object.then(|| LightRecipe {
            scene: Box::new(workspace.document.contents.clone()),
            side: self.light_side,
            samples: self.samples,
            bounces: self.bounces,
            is_preview: false,
        });
        let help = "Traces the scene's light into a folder, and opens the result.";
        start(ui, workspace, "Bake light maps…", help, recipe.map(BakeRecipe::LightMap));
    }
}

fn slider(ui: &mut Ui, value: &mut u32, range: RangeInclusive<u32>, label: &str, help: &str) {
    ui.add(Slider::new(value, range).logarithmic(true).text(label)).on_hover_text(help);
}

/// Shows the chosen file, which `clearing` forgets. Returns whether another is to be chosen.
fn file_row(ui: &mut Ui, file: &mut Option<PathBuf>, choosing: &str, [role, clearing]: [&str; 2], help: &str) -> bool {
    let row = ui.horizontal(|ui| {
        let Some(path) = file.clone() else { return ui.button(choosing).on_hover_text(help).clicked() };
        if ui.small_button("×").on_hover_text(clearing).clicked() {
            *file = None;
        }
        let name = Label::new(format!("{role} {}", files::file_name(&path))).truncate();
        ui.add(name).on_hover_text(path.display().to_string());
        false
    });
    row.inner
}

fn start(ui: &mut Ui, workspace: &mut Workspace, label: &str, help: &str, recipe: Option<BakeRecipe>) {
    let button = ui.add_enabled(recipe.is_some(), Button::new(label)).on_hover_text(help);
    let is_clicked = button.on_disabled_hover_text("The scene has no object.").clicked();
    workspace.actions.extend(recipe.filter(|_| is_clicked).map(|recipe| Action::Choose(FileTask::Bake(recipe))));
    ui.add_space(6.0);
}
