//! Showing the result beside the original, and flying to its worst patch.

use egui::Ui;
use glam::UVec2;

use crate::diff::{Judgement, aimed_at};
use crate::opening::SUBJECT;
use crate::optimize::Optimized;
use crate::scene::{CompareMode, Scene};
use crate::shipping::is_of_one_model;
use crate::ui::widgets::flight::Flight;
use crate::workspace::Workspace;

pub fn is_shown(workspace: &Workspace, optimized: &Optimized) -> bool {
    let document = &workspace.document;
    document.compare.mode != CompareMode::Off
        && document.compared.as_ref().is_some_and(|(path, _)| *path == optimized.result.path)
}

/// Makes the result the other side of a comparison, in the scene's own light and variant.
pub fn show_beside(workspace: &mut Workspace, Optimized { result, .. }: &Optimized) {
    let document = &mut workspace.document;
    let mut object = result.placed(result.to_scene);
    object.variant = document.scene.objects.get(SUBJECT).map(|own| own.variant.clone()).unwrap_or_default();
    let mut other = Scene { objects: [(SUBJECT.into(), object)].into_iter().collect(), ..document.scene.clone() };
    other.output.subject.clear();
    (document.compared, document.compared_files) = (Some((result.path.clone(), other)), Some(result.folder.clone()));
    document.compare.against.clear();
    if document.compare.mode == CompareMode::Off {
        document.compare.mode = CompareMode::SideBySide;
    }
}

/// Ends on the patch, with as many pixels to a texel as it was judged with in a picture that is `height` high.
/// A lone model's lamp and variant become the view's too.
pub fn flight_to_worst_patch(ui: &Ui, scene: &mut Scene, judgement: &Judgement, height: u32) -> Flight {
    let (worst, size) = (&judgement.worst_views[0], UVec2::from(judgement.size));
    if is_of_one_model(scene) {
        scene.objects[SUBJECT].variant.clone_from(&worst.variant);
        for (name, judged) in &worst.lights {
            scene.lights.entry(name.clone()).and_modify(|light| light.direction = judged.direction);
        }
    }
    let to = aimed_at(&worst.camera, worst.patch(), size, size.y as f32 / height.max(1) as f32);
    Flight::new(ui, &scene.camera, to)
}
