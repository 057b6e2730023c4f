//! The form that asks for storage advice, and its result.

use std::sync::Arc;

use egui::{Button, ComboBox, Grid, ProgressBar, RichText, Slider, Ui};

use crate::advice::{Advice, Limit, Tolerance};
use crate::document::DocumentId;
use crate::export::Engine;
use crate::measure::memory;
use crate::scene::{Choice, Object, Scene, SceneFile};
use crate::ui::widgets::controls::{name_end, short, spoken};
use crate::ui::widgets::patch;
use crate::ui::widgets::theme::palette;
use crate::workspace::{Action, FileTask, Status, Study, Workspace};

const ASKING: &str = "Chooses each map's size and format by the error of views round the model at this distance and \
    picture size, under turning light, and of close-ups of its small parts.";

/// The length of a map's name that fits in the table.
const NAME_LETTERS: usize = 11;

/// The scene reduced to what the advice depends on, for telling when the advice is out of date.
fn question(workspace: &Workspace) -> Scene {
    let mut scene = workspace.as_measured().with_original_maps();
    scene.objects.values_mut().for_each(Object::drop_empty_parts);
    Scene { animation: Default::default(), ..scene }
}

pub struct AdviceForm {
    /// The advice's limit is the error, or with `has_budget`, the memory in MiB.
    max_error: f64,
    max_memory: f64,
    has_budget: bool,
    engine: Option<Engine>,
    /// The document and the scene that advice was last asked for.
    advised: Option<(DocumentId, Scene)>,
}

impl Default for AdviceForm {
    fn default() -> Self {
        Self { max_error: Tolerance::DEFAULT_MEAN, max_memory: 1.0, has_budget: false, engine: None, advised: None }
    }
}

impl AdviceForm {
    pub fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
        if let Some((step, done)) = &status.findings.study {
            ui.add(ProgressBar::new(*done).text(step));
            workspace.actions.extend(ui.button("Cancel").clicked().then_some(Action::StopStudy));
            return;
        }
        ui.horizontal(|ui| {
            ui.radio_value(&mut self.has_budget, false, "Least memory");
            ui.radio_value(&mut self.has_budget, true, "Least error, on a budget");
        });
        ui.horizontal(|ui| {
            let limit = self.limit_slider(ui);
            let has_maps = status.pane.textures.iter().any(|texture| texture.map.is_some());
            let button = ui.add_enabled(has_maps, Button::new("Advise")).on_hover_text(ASKING);
            if button.on_disabled_hover_text("The scene has no map.").clicked() {
                self.advised = Some((workspace.document.id, question(workspace)));
                let scene =
                    Box::new(SceneFile { lesson: workspace.document.lesson.clone(), ..workspace.as_measured().into() });
                workspace.actions.push(Action::Study(Study::Advice { scene, limit }));
            }
        });
        let asked = self.advised.as_ref().filter(|(opening, _)| *opening == workspace.document.id);
        if let Some((advice, (_, asked))) = status.findings.advice.as_ref().zip(asked) {
            if *asked != question(workspace) {
                ui.label(
                    RichText::new("The scene or the view has changed since this advice.")
                        .small()
                        .color(palette(ui).accent),
                );
            }
            result(ui, workspace, advice, &mut self.engine);
        }
    }

    fn limit_slider(&mut self, ui: &mut Ui) -> Limit {
        let (name, help, number, range) = if self.has_budget {
            ("Budget, MiB", "The most memory that the scene's maps may take.", &mut self.max_memory, 0.01..=1024.0)
        } else {
            (
                "Largest error",
                "The mean FLIP over the subject in any view. The worst 16×16 pixels may have three times as much, and at \
             0.05 that is hard to see.",
                &mut self.max_error,
                0.005..=0.2,
            )
        };
        let label = ui.label(name).on_hover_text(help);
        ui.spacing_mut().slider_width = ui.available_width() - 124.0;
        let slider = Slider::new(number, range).logarithmic(true);
        ui.add(slider.custom_formatter(|number, _| short(number))).labelled_by(label.id);
        if self.has_budget {
            Limit::of_mebibytes(self.max_memory)
        } else {
            Limit::Error(Tolerance::of_mean(self.max_error))
        }
    }
}

fn result(ui: &mut Ui, workspace: &mut Workspace, advice: &Arc<Advice>, engine: &mut Option<Engine>) {
    let summary = advice.summary();
    ui.strong(&summary[0]);
    patch::show_image(ui, "advice", &advice.verdict.patch_picture, ["Original", "Advised"]);
    summary[1..].iter().for_each(|line| _ = ui.label(RichText::new(line).small()));
    ui.horizontal(|ui| {
        if ui.button("Apply").on_hover_text("Sets each map's format and largest side.").clicked() {
            for (path, old) in advice.overruled_keys(&workspace.document.scene) {
                workspace.keep_for_other_side(&path, &old);
            }
            advice.apply(&mut workspace.document.scene);
        }
        let help = "Writes the textures, and a scene that shows them, into a folder.";
        let is_asked = ui.button("Write the files…").on_hover_text(help).clicked();
        workspace.actions.extend(is_asked.then(|| Action::Choose(FileTask::WriteAdvice(advice.clone(), *engine))));
        let title = |engine: Option<Engine>| engine.map_or("as DDS".into(), |engine| format!("for {}", engine.title()));
        let combo = ComboBox::from_id_salt("engine").selected_text(title(*engine)).show_ui(ui, |ui| {
            for choice in [None].into_iter().chain(Engine::ALL.iter().copied().map(Some)) {
                ui.selectable_value(engine, choice, title(choice));
            }
        });
        combo
            .response
            .accessible_name("Engine")
            .on_hover_text("Writes the files as this engine loads them, with their import settings.");
    });
    let small = |text: String| RichText::new(text).size(12.0);
    Grid::new("advice").spacing([10.0, 0.0]).min_col_width(0.0).min_row_height(16.0).show(ui, |ui| {
        ["Map", "Size", "Format", "Memory", "Saves"]
            .into_iter()
            .for_each(|title| _ = ui.label(small(title.into()).weak()));
        ui.end_row();
        for map in &advice.textures {
            // Several maps of one kind are told apart by their files.
            let is_alone = advice.textures.iter().filter(|other| other.map == map.map).count() == 1;
            let stem = map.name.rsplit_once('.').map_or(&*map.name, |(stem, _)| stem);
            let name = if is_alone { spoken(map.map) } else { name_end(stem, NAME_LETTERS) };
            ui.label(small(name)).on_hover_text(format!("{} ({})", map.name, map.map));
            ui.label(small(format!("{}×{}", map.size[0], map.size[1])));
            ui.label(small(spoken(&map.format)));
            ui.label(small(memory(map.bytes)));
            ui.label(small(if map.saved_bytes > 0 { memory(map.saved_bytes as usize) } else { "–".into() }));
            ui.end_row();
        }
    });
    for (map, remark) in advice.textures.iter().filter_map(|map| Some((map, map.remark(advice.max_bytes.is_some())?))) {
        ui.label(RichText::new(format!("{}: {remark}.", map.name)).small().weak());
    }
}
