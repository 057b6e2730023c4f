//! The WGSL behind the selected object's settings.

use egui::{Color32, FontId, RichText, ScrollArea, Ui, Window, text::LayoutJob};

use super::status::Status;
use super::theme::{ACCENT, TEXT};
use super::workspace::Workspace;
use crate::library::StagedPart;
use crate::scene::{Choice, CompareMode, FootprintFilter, Map, Object, Pattern, Scene, ShadowMethod, Technique};

const COMMENT: Color32 = Color32::from_rgb(130, 185, 140);

/// Each topic that is in use, with the names of its functions.
fn topics(scene: &Scene, object: &Object, part: &StagedPart) -> Vec<(&'static str, Vec<String>)> {
    let named = |prefix: &str, value: &str| format!("{prefix}_{}", value.replace('-', "_"));
    let (sampler, material, technique, reflection) =
        (&part.sampler, &part.material, part.technique, &object.reflection);
    let normals = if technique != Technique::Bump && part.map(Map::Normal).is_some() {
        "normal_tangent_map"
    } else {
        "normal_heights"
    };
    let marches = matches!(technique, Technique::Steep | Technique::Occlusion | Technique::Relief);
    let kernel = if sampler.footprint == FootprintFilter::Ewa {
        "ewa"
    } else if sampler.anisotropy > 1 {
        "line"
    } else {
        "round"
    };
    let is_detailed = !matches!(technique, Technique::None | Technique::Displacement)
        && part.map(Map::Height).or(part.map(Map::Normal)).is_some();
    let all = [
        (
            is_detailed,
            "Detail",
            vec![named("trace", technique.name()), if marches { "march" } else { "" }.into(), normals.into()],
        ),
        (
            object.procedural.pattern != Pattern::None,
            "Pattern",
            vec![named("pattern", object.procedural.pattern.name()), "octave_sum".into(), "noise_1d".into()],
        ),
        (
            reflection.method.layout().is_some(),
            "Reflection",
            vec![named("direction", reflection.direction.name()), named("place", reflection.method.name())],
        ),
        (
            part.map(Map::Color).is_some(),
            "Filters",
            vec![
                named("sample", kernel),
                "level_of_detail".into(),
                named("levels", sampler.min.between_levels().name()),
                named("filter", sampler.mag.name()),
            ],
        ),
        (true, "Coordinates", vec![named("coordinates", object.mapping.source.name()), "vertex_coordinates".into()]),
        (
            true,
            "Lighting",
            vec![
                named("direct", material.shading.name()),
                named("indirect", material.shading.name()),
                named("combine", material.combine.name()),
            ],
        ),
        (
            scene.shadows.method != ShadowMethod::None,
            "Shadows",
            vec![named("shadow", scene.shadows.method.name()), named("edge", scene.shadows.filter.name())],
        ),
    ];
    all.into_iter().filter(|topic| topic.0).map(|(_, title, functions)| (title, functions)).collect()
}

pub fn show(ui: &Ui, workspace: &mut Workspace, status: &Status, picture: egui::Rect) {
    let part = status.stage.objects.get(workspace.object).and_then(|object| object.parts.first());
    let Some(((_, object), part)) = workspace.selected().zip(part).filter(|_| workspace.shows_code) else { return };
    let topics = topics(&workspace.scene, object, part);
    let is_comparing = workspace.scene.compare.mode != CompareMode::Off;
    let window =
        Window::new("Shader code").open(&mut workspace.shows_code).default_pos(picture.min + egui::vec2(16.0, 16.0));
    window.default_size(egui::vec2(860.0, 400.0).min(picture.size() - egui::vec2(46.0, 80.0))).show(ui.ctx(), |ui| {
        let id = ui.scope_id().with("topic");
        let mut chosen = ui
            .data(|data| data.get_temp::<&str>(id))
            .filter(|chosen| topics.iter().any(|topic| topic.0 == *chosen))
            .unwrap_or(topics[0].0);
        ui.horizontal_wrapped(|ui| {
            topics.iter().for_each(|(title, _)| _ = ui.selectable_value(&mut chosen, title, *title))
        });
        ui.data_mut(|data| data.insert_temp(id, chosen));
        let side = if is_comparing { " This is the scene's own side of the comparison." } else { "" };
        ui.label(
            RichText::new(format!("A name such as $MIN is replaced by that setting's value.{side}")).small().weak(),
        );
        ui.separator();
        ScrollArea::both().auto_shrink(false).show(ui, |ui| {
            let functions = topics.iter().filter(|topic| topic.0 == chosen).flat_map(|topic| &topic.1);
            for (file, text) in functions.filter_map(|name| status.shaders.function(name)) {
                ui.label(RichText::new(file).small().color(ACCENT));
                ui.add(egui::Label::new(colored(&text)).selectable(true).extend());
            }
        });
    });
}

fn colored(text: &str) -> LayoutJob {
    let mut job = LayoutJob::default();
    for line in text.split_inclusive('\n') {
        let color = if line.trim_start().starts_with("//") { COMMENT } else { TEXT };
        job.append(line, 0.0, egui::TextFormat::simple(FontId::monospace(12.0), color));
    }
    job
}
