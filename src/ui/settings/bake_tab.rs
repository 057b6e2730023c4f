//! The bakes that write files, with their progress.

use egui::{Button, ProgressBar, Slider, Ui};

use crate::bake_files::BakeRecipe;
use crate::scene::{NormalSpace, Preserve};
use crate::ui::widgets::theme::subheading;
use crate::workspace::{Action, FileTask, Status, Workspace};

/// The bakes' settings. They are not in the scene, since no picture depends on them.
pub struct BakeTab {
    triangles: u32,
    is_object_space: bool,
    normal_side: u32,
    light_side: u32,
    samples: u32,
    bounces: u32,
}

impl Default for BakeTab {
    fn default() -> Self {
        Self { triangles: 500, is_object_space: false, normal_side: 1024, light_side: 256, samples: 128, bounces: 64 }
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

        let mut chosen = None;
        let mut start = |ui: &mut Ui, label: &str, help: &str, recipe: Option<BakeRecipe>| {
            let button = ui.add_enabled(recipe.is_some(), Button::new(label)).on_hover_text(help);
            chosen = chosen
                .take()
                .or(recipe.filter(|_| button.on_disabled_hover_text("The scene has no object.").clicked()));
            ui.add_space(6.0);
        };
        let slider = |ui: &mut Ui, value: &mut u32, range, label: &str, help: &str| {
            ui.add(Slider::new(value, range).logarithmic(true).text(label)).on_hover_text(help);
        };
        ui.spacing_mut().slider_width = 130.0;

        let atlas = selected
            .clone()
            .map(|(mesh, preserve)| BakeRecipe::Atlas { mesh, preserve: preserve.unwrap_or(Preserve::Stretch) });
        start(ui, "Save an atlas…", "Writes the selected object's mesh with new coordinates, as an OBJ file.", atlas);

        ui.label(subheading("Normal map from a dense mesh"));
        slider(ui, &mut self.triangles, 20..=50_000, "Triangles", "The most triangles that the simplified mesh has.");
        slider(ui, &mut self.normal_side, 128..=4096, "Map size", "Texels along a side of the normal and height maps.");
        ui.checkbox(&mut self.is_object_space, "Object space")
            .on_hover_text("Stores normals relative to the object instead of the surface.");
        let space = if self.is_object_space { NormalSpace::Object } else { NormalSpace::Tangent };
        let normals = selected.clone().map(|(mesh, _)| BakeRecipe::Normals {
            mesh,
            triangles: self.triangles,
            space,
            side: self.normal_side,
        });
        start(
            ui,
            "Bake normals…",
            "Simplifies the selected object, bakes its detail into a folder, and opens the result.",
            normals,
        );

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
        let (side, samples, bounces) = (self.light_side, self.samples, self.bounces);
        let light = selected.map(|_| BakeRecipe::LightMap {
            scene: Box::new(workspace.document.contents.clone()),
            side,
            samples,
            bounces,
        });
        start(ui, "Bake light maps…", "Traces the scene's light into a folder, and opens the result.", light);

        workspace.actions.extend(chosen.map(|recipe| Action::Choose(FileTask::Bake(recipe))));
    }
}
