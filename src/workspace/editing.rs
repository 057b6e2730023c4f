//! Changing keys as the panels do, and the other side of a comparison.

use std::path::PathBuf;

use glam::Vec3;

use super::selection::Cue;
use super::state::Workspace;
use crate::error::Result;
use crate::library::Severity;
use crate::opening::Dropped;
use crate::scene::keys::{EnvironmentKey, MaterialKey, ObjectKey, OutputKey, SceneKey};
use crate::scene::{CompareMode, Layer, Material, Named, Object, Scene, Setting, Source, Table, as_typed};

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
            self.show_selected_in_flat_views();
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
                | SceneKey::Output(OutputKey::View | OutputKey::DensityRange | OutputKey::Samples | OutputKey::Bounces)
        );
        let differing: Vec<_> =
            self.document.compare.pairs().iter().filter_map(|(path, _)| SceneKey::parse(path)).collect();
        let is_settled = self.document.compared.is_some()
            || differing.contains(&key)
            || differing.contains(&SceneKey::Output(OutputKey::Reference));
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
        // An undo may have brought `compare.against` back.
        let has_settings = !self.document.compare.against.is_empty();
        self.document.compared.take_if(|_| has_settings);
        if let Some((_, compared)) = &self.document.compared {
            let Scene { camera, animation, output, instruments, .. } = self.document.drawn();
            let mut other = Scene { camera, animation, instruments, ..compared.clone() };
            (other.output.view, other.output.density_range) = (output.view, output.density_range);
            return Ok(Some(other));
        }
        let other = self.document.other_side().or_else(|_| {
            self.document.drop_stale_comparisons();
            self.document.other_side()
        });
        other.map(|other| Some(other.drawn()))
    }

    /// Makes a file the other side of a comparison. A scene is shown as it is, and anything else takes the place of the
    /// selection's mesh, material or maps, or of the sky.
    pub fn compare_with(&mut self, file: Dropped, path: PathBuf) {
        let material = |key: MaterialKey| self.path_of(&ObjectKey::Material(key).to_string());
        let mesh = self.path_of(&ObjectKey::Mesh.to_string());
        let mut compared = None;
        let keys = match file {
            Dropped::Scene(file) => {
                compared = Some((path, file.scene));
                Vec::new()
            }
            Dropped::Mesh(source) => vec![(mesh, source)],
            Dropped::Dressed(source, key, dress) => vec![(mesh, source), (material(key), dress)],
            Dropped::Material(source) => {
                let key = material(MaterialKey::Base);
                compared = key.as_ref().and_then(|key| self.with_new_base(key, &source)).map(|scene| (path, scene));
                if compared.is_some() { Vec::new() } else { vec![(key, source)] }
            }
            Dropped::Volume(source) => vec![(material(MaterialKey::VolumeMap), source)],
            Dropped::Image(maps) => maps.into_iter().map(|(map, source)| (material(map.key()), source)).collect(),
            Dropped::Environment(source) => {
                vec![(Some(SceneKey::Environment(EnvironmentKey::Map).to_string()), source)]
            }
        };
        let Some(against) = keys.into_iter().map(|(key, source)| Some(format!("{}={source}", key?))).collect() else {
            return self.say(Severity::Warning, "The scene has no object to compare the file with.");
        };
        self.document.compared = compared;
        let compare = &mut self.document.compare;
        compare.against = against;
        if compare.mode == CompareMode::Off {
            compare.mode = CompareMode::SideBySide;
        }
    }

    /// The scene with a new base material, if that has to drop keys which `compare.against` could not drop.
    fn with_new_base(&self, path: &str, base: &Source) -> Option<Scene> {
        let mut scene = self.document.scene.clone();
        let material = layer_with_base(&mut scene, &SceneKey::parse(path)?)?;
        let base_key = MaterialKey::Base.to_string();
        material.keys().iter().find(|key| key.name != base_key && material.states(key.name))?;
        *material = Default::default();
        material.set(MaterialKey::Base, &Some(base.clone()));
        Some(scene)
    }

    /// Whether a comparison shows its other side at this fraction of the picture's width.
    pub fn shows_other_at(&self, across: f32) -> bool {
        match self.document.compare.mode {
            CompareMode::Split => across >= self.document.compare.split,
            CompareMode::Flip => self.is_flipped,
            CompareMode::Off | CompareMode::SideBySide | CompareMode::Difference | CompareMode::Error => false,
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
        self.guess = None;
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
