//! Changing keys as the panels do, and the other side of a comparison.

use glam::Vec3;

use super::selection::Cue;
use super::state::Workspace;
use crate::error::Result;
use crate::library::Severity;
use crate::scene::keys::{MaterialKey, ObjectKey, OutputKey, SceneKey};
use crate::scene::{CompareMode, Layer, Material, Named, Object, Scene, Setting, Table, as_typed};

impl Workspace {
    /// Sets a key, or shows a warning. A new base material clears the material's other keys. A new mesh for the scene's
    /// only object is stood upright and framed, except in a lesson.
    pub fn set(&mut self, path: &str, value: &toml::Value) {
        let mut changed = self.document.contents.clone();
        let key = SceneKey::parse(path);
        if let Some(material) = key.as_ref().and_then(|key| layer_with_base(&mut changed.scene, key)) {
            *material = Default::default();
        }
        let is_alone = self.document.scene.objects.len() == 1 && !self.document.lesson.has_text();
        if let Some(SceneKey::Objects(Named(name, ObjectKey::Mesh))) = &key
            && let Some(object) = changed.scene.objects.get_mut(name)
            && object.mesh.to_value() != *value
        {
            (object.parts, object.pivot, object.mapping.moved_uvs) = Default::default();
            // The default quad may be rotated or scaled to show a material or an image; undo that for other meshes.
            if is_alone && object.mesh == Object::default().mesh {
                object.rotation = Vec3::ZERO;
                object.scale = Vec3::ONE;
            }
            self.selection.cues.extend(is_alone.then_some(Cue::MeshReplaced));
        }
        match changed.set(path, value) {
            Ok(()) => self.document.contents = changed,
            Err(error) => self.say(Severity::Warning, error),
        }
        if key == Some(SceneKey::Output(OutputKey::View)) {
            self.select(self.selection.object);
        }
    }

    /// While comparing, the other side keeps the value that a key had before its first change.
    pub fn keep_for_other_side(&mut self, path: &str, old: &toml::Value) {
        let Some(key) = SceneKey::parse(path) else { return };
        let is_shared = matches!(
            key,
            SceneKey::Compare(_)
                | SceneKey::Probe(_)
                | SceneKey::Pane(_)
                | SceneKey::Camera(_)
                | SceneKey::Animation(_)
                | SceneKey::Output(OutputKey::View | OutputKey::Samples | OutputKey::Bounces)
        );
        let differing: Vec<_> =
            self.document.compare.pairs().iter().filter_map(|(path, _)| SceneKey::parse(path)).collect();
        let is_settled = differing.contains(&key) || differing.contains(&SceneKey::Output(OutputKey::Reference));
        if self.document.compare.mode == CompareMode::Off || is_shared || is_settled {
            return;
        }
        let mut kept = vec![format!("{path}={}", as_typed(old))];
        // A new base drops the material's other keys, so they are kept too.
        if let Some((material, (table, base))) =
            layer_with_base(&mut self.document.scene, &key).zip(path.rsplit_once('.'))
        {
            let others = material.keys().iter().filter(|key| key.name != base && material.states(key.name));
            let entry = |key: &str| Some(format!("{table}.{key}={}", as_typed(&material.get(key)?)));
            kept.extend(others.filter_map(|key| entry(key.name)));
        }
        self.document.compare.against.splice(0..0, kept);
    }

    /// The scene on the other side of a comparison, if there is one. Drops the entries of `compare.against` that name a
    /// removed object or light.
    pub fn other_side(&mut self) -> Result<Option<Scene>> {
        if self.document.compare.mode == CompareMode::Off {
            return Ok(None);
        }
        let other = self.document.other_side().or_else(|_| {
            self.document.drop_stale_comparisons();
            self.document.other_side()
        });
        other.map(|other| Some(other.drawn()))
    }

    /// Whether a comparison shows its other side at this fraction of the picture's width.
    pub fn shows_other_at(&self, across: f32) -> bool {
        match self.document.compare.mode {
            CompareMode::Split => across >= self.document.compare.split,
            CompareMode::Flip => self.is_flipped,
            CompareMode::Off | CompareMode::Difference | CompareMode::Error => false,
        }
    }

    /// The scene as studies measure it: the default view, with the reference off.
    pub fn as_measured(&self) -> Scene {
        let mut scene = self.document.scene.clone();
        scene.output.reference = false;
        scene.output.view = Default::default();
        scene
    }

    pub fn go_to_step(&mut self, number: u32) {
        self.document.go_to_step(number).unwrap_or_else(|error| self.say(Severity::Warning, error));
    }
}

/// The material table that holds the key, if the key is an object's or a part's base material.
fn layer_with_base<'a>(scene: &'a mut Scene, key: &SceneKey) -> Option<&'a mut Layer<Material>> {
    let SceneKey::Objects(Named(name, key)) = key else { return None };
    let object = scene.objects.get_mut(name)?;
    match (key, key.in_part()) {
        (ObjectKey::Material(MaterialKey::Base), _) => Some(&mut object.material),
        (_, Some((part, ObjectKey::Material(MaterialKey::Base)))) => Some(&mut object.parts.get_mut(part)?.material),
        _ => None,
    }
}
