//! The scenes that follow from a scene.

use std::borrow::Cow;
use std::path::Path;

use glam::Vec3;

use super::detail::{DetailKey, Technique};
use super::inspection::{CompareMode, as_pairs};
use super::light::{ShadowMethod, ShadowsKey};
use super::mapping::{Interpolation, MappingKey, ShaderStage};
use super::material::{Alpha, Highlight, Lighting, MaterialKey, Shading, SpecularAntialiasing};
use super::object::{Object, ObjectKey};
use super::output::{OutputKey, View};
use super::part::Part;
use super::procedural::{Evaluation, ProceduralKey};
use super::reflection::{ReflectionDirection, ReflectionKey, ReflectionMethod};
use super::root::{Scene, SceneKey};
use super::sampler::{Implementation, MagFilter, MinFilter, Sampler, SamplerKey};
use super::setting::Choice;
use super::table::{Layer, Named};
use crate::error::{Error, Result};

impl SceneKey {
    /// Whether the reference does without this key's approximation, so that its values can be judged by it.
    pub fn has_ground_truth(&self) -> bool {
        use DetailKey::{ConeOvershoot, ConeSteps, OffsetLimiting, Refinements, Steps, Subdivisions, Technique};
        let key = match self {
            Self::Objects(Named(_, key)) => &key.in_part().map_or(key.clone(), |(_, key)| key),
            Self::Shadows(key) => {
                return !matches!(key, ShadowsKey::ShowFrustum | ShadowsKey::ShowVolumes | ShadowsKey::TintCascades);
            }
            other => return *other == Self::Output(OutputKey::Msaa),
        };
        match key {
            ObjectKey::Sampler(key) => !matches!(key, SamplerKey::Wrap | SamplerKey::Border),
            ObjectKey::Mipmaps(_) | ObjectKey::Storage(_) => true,
            ObjectKey::Detail(key) => matches!(
                key,
                Technique
                    | Steps
                    | Refinements
                    | ConeSteps
                    | ConeOvershoot
                    | OffsetLimiting
                    | Subdivisions
                    | DetailKey::SelfShadow
            ),
            ObjectKey::Material(key) => {
                matches!(
                    key,
                    MaterialKey::Highlight
                        | MaterialKey::TableSize
                        | MaterialKey::SpecularAntialiasing
                        | MaterialKey::Lighting
                )
            }
            ObjectKey::Mapping(key) => {
                matches!(key, MappingKey::Interpolation | MappingKey::Stage | MappingKey::Subdivisions)
            }
            ObjectKey::Procedural(key) => {
                matches!(key, ProceduralKey::Evaluation | ProceduralKey::VolumeSize | ProceduralKey::Filtered)
            }
            ObjectKey::Reflection(key) => matches!(
                key,
                ReflectionKey::Method
                    | ReflectionKey::Stage
                    | ReflectionKey::Live
                    | ReflectionKey::Resolution
                    | ReflectionKey::Box
            ),
            _ => false,
        }
    }

    /// The value that this key has in a reference that is to judge all of its values. Even if an effect is switched
    /// off now, the truth has it.
    pub fn value_in_truth(&self, scene: &Scene) -> Option<&'static str> {
        let is_off = |name: &String| Some(scene.objects.get(name)?.reflection.method == ReflectionMethod::None);
        match self {
            Self::Shadows(ShadowsKey::Method) => Some(ShadowMethod::Map.name()),
            Self::Objects(Named(name, key)) => match key.in_part().map_or(key.clone(), |(_, key)| key) {
                ObjectKey::Detail(DetailKey::Technique) => Some(Technique::Exact.name()),
                ObjectKey::Detail(DetailKey::SelfShadow) => Some("true"),
                ObjectKey::Material(MaterialKey::Lighting) => Some(Lighting::Live.name()),
                ObjectKey::Reflection(ReflectionKey::Method) => is_off(name)?.then(|| ReflectionMethod::Cube.name()),
                _ => None,
            },
            _ => None,
        }
    }
}

impl Scene {
    /// The scene with the settings of `compare.against`.
    pub fn other_side(&self) -> Result<Self> {
        let mut other = Self { compare: Default::default(), ..self.clone() };
        other.patch(&self.compare.pairs(), None).map(|()| other)
    }

    /// Drops what `compare.against` says about an object or a light that has been removed.
    pub fn drop_stale_comparisons(&mut self) {
        if self.compare.against.is_empty() || self.other_side().is_ok() {
            return;
        }
        let mut other = Self { compare: Default::default(), ..self.clone() };
        let mut applies = self.compare.pairs().into_iter().map(|pair| other.patch(&[pair], None).is_ok());
        self.compare.against.retain(|_| applies.next() == Some(true));
    }

    /// The scene with the settings of its lesson's steps, up to this one. Its first step gains the settings that undo
    /// the others, so that all steps still work if it is saved like this.
    pub fn at_step(&self, number: u32) -> Result<Self> {
        let mut scene = self.with_steps(number)?;
        let changes = if number > 1 { self.with_steps(1)?.changes_since(&scene) } else { Vec::new() };
        if let Some((_, first)) = scene.lesson.steps.first_mut() {
            let known = as_pairs(&first.set);
            // A file's path would tie the lesson to this machine.
            let is_needed = |(path, value): &(String, String)| {
                !path.starts_with("lesson.")
                    && !Path::new(value).is_absolute()
                    && known.iter().all(|(set, _)| set != path)
            };
            first.set.extend(changes.into_iter().filter(is_needed).map(|(path, value)| format!("{path}={value}")));
        }
        Ok(scene)
    }

    fn with_steps(&self, number: u32) -> Result<Self> {
        let (mut scene, count) = (self.clone(), self.lesson.steps.len());
        if !(1..=count.max(1)).contains(&(number as usize)) {
            return Err(Error::new(
                format!("step {number}"),
                format!("the lesson's steps go from 1 to {}", count.max(1)),
            ));
        }
        for (name, step) in self.lesson.steps.iter().take(number as usize) {
            let patched = scene.patch(&as_pairs(&step.set), None).and_then(|()| scene.other_side());
            patched.map_err(|error| Error::new(format!("lesson.steps.{name}.set"), error))?;
        }
        scene.lesson.step = number;
        Ok(scene)
    }

    /// The scene at each of its lesson's steps.
    pub fn at_every_step(&self) -> impl Iterator<Item = Result<Self>> {
        (1..=self.lesson.steps.len() as u32).map(|number| self.at_step(number))
    }

    /// Drops what a lesson's steps say about an object or a light that has been removed.
    pub fn drop_stale_steps(&mut self) {
        if self.at_every_step().any(|step| step.is_err()) {
            let mut stepped = self.clone();
            for step in self.lesson.steps.values_mut() {
                step.set.retain(|entry| stepped.patch(&as_pairs(std::slice::from_ref(entry)), None).is_ok());
            }
        }
    }

    /// With every map stored as its file has it.
    pub fn with_original_maps(&self) -> Self {
        let mut scene = self.clone();
        for object in scene.objects.values_mut() {
            object.storage = Default::default();
            object.parts.values_mut().for_each(|part| part.storage = Default::default());
        }
        scene
    }

    pub fn is_reference(&self) -> bool {
        self.output.reference && self.output.view == View::Shaded
    }

    /// Refining would hide aliasing that was asked for, and falsify what is measured.
    pub fn why_not_refined(&self) -> Option<&'static str> {
        let shows_filter = |sampler: &Layer<Sampler>| {
            let Sampler { min, lod_bias, implementation, .. } = *sampler.values();
            // Stochastic filtering has no result until it is refined.
            (min != MinFilter::LinearMipmapLinear || lod_bias < 0.0) && implementation != Implementation::Stochastic
        };
        let shows_aliasing = |object: &Object| {
            let of_parts = object.parts.values().map(|part| &part.sampler);
            !object.mipmaps.enabled || of_parts.chain([&object.sampler]).any(shows_filter)
        };
        if self.compare.mode != CompareMode::Off || self.probe.enabled || self.is_reference() {
            Some("What is compared or probed is the plain frame.")
        } else if !self.output.view.is_lit() {
            Some("This view shows data, which must not be averaged.")
        } else {
            self.objects
                .values()
                .any(shows_aliasing)
                .then_some("It would hide the aliasing of the filter that is chosen.")
        }
    }

    /// Whether the reference traces the object's reflection. A map of its own that is not the sky shows something
    /// else than this scene, such as a matcap, and so stays a look-up.
    pub fn is_mirror(&self, object: &Object) -> bool {
        let reflection = &object.reflection;
        let shows_scene = reflection.is_live() || reflection.map.is_none() || reflection.map == self.environment.map;
        reflection.method != ReflectionMethod::None
            && reflection.direction != ReflectionDirection::Normal
            && shows_scene
    }

    /// The settings that are really drawn, once the reference and the probe have had their way.
    pub fn as_drawn(&self) -> Cow<'_, Self> {
        let mut scene = Cow::Borrowed(self);
        if self.probe.enabled {
            scene.to_mut().change_all(|object| {
                if object.sampler.values().implementation == Implementation::Hardware {
                    object.sampler.set(SamplerKey::Implementation, &Implementation::Shader);
                }
            });
        }
        if self.is_reference() {
            scene.to_mut().output.msaa = false;
            scene.to_mut().change_all(|object| self.drop_approximations(object));
        }
        scene
    }

    /// Changes each object, and each part that has settings of its own.
    fn change_all(&mut self, change: impl Fn(&mut Object)) {
        for object in self.objects.values_mut() {
            for name in object.parts.keys().cloned().collect::<Vec<_>>() {
                let mut own = object.for_part(&name).into_owned();
                change(&mut own);
                let part = &mut object.parts[&name];
                (part.material, part.sampler, part.storage) = (own.material, own.sampler, own.storage);
                (part.mapping, part.detail) = (Layer::stating(own.mapping), Layer::stating(own.detail));
            }
            change(object);
        }
    }

    fn drop_approximations(&self, object: &mut Object) {
        let has_shadows = self.shadows.method != ShadowMethod::None;
        let has_light = !self.lights.is_empty()
            || self.environment.map.is_some()
            || self.environment.ambient != Vec3::ZERO
            || self.output.bounces > 0;
        // Pixel art stands for texels that are little squares.
        let has_squares = object.sampler.values().mag == MagFilter::PixelArt;
        object.sampler.set(SamplerKey::Mag, if has_squares { &MagFilter::Nearest } else { &MagFilter::Linear });
        object.sampler.set(SamplerKey::Min, if has_squares { &MinFilter::Nearest } else { &MinFilter::Linear });
        if object.sampler.values().implementation == Implementation::Stochastic {
            object.sampler.set(SamplerKey::Implementation, &Implementation::Shader);
        }
        if object.material.values().alpha.is_soft() {
            object.material.set(MaterialKey::Alpha, &Alpha::Blend);
        }
        object.procedural.filtered = false;
        object.material.set(MaterialKey::Highlight, &Highlight::Computed);
        object.material.set(MaterialKey::SpecularAntialiasing, &SpecularAntialiasing::None);
        (object.mipmaps, object.storage) = Default::default();
        object.mapping.interpolation = Interpolation::Perspective;
        object.mapping.stage = ShaderStage::Fragment;
        object.reflection.stage = ShaderStage::Fragment;
        object.procedural.evaluation = Evaluation::Shader;
        object.detail.self_shadow |= has_shadows && object.casts_shadow;
        // With no light to trace, a light map is all that is known.
        if object.material.values().lighting == Lighting::Baked && has_light {
            object.material.set(MaterialKey::Lighting, &Lighting::Live);
        }
        if object.detail.technique == Technique::Displacement {
            object.detail.silhouettes = true;
            object.detail.true_depth = true;
        }
        if object.detail.technique != Technique::None {
            object.detail.technique = Technique::Exact;
        }
    }

    /// Whether the sky lights a material of this lighting model.
    pub fn sky_lights(&self, shading: Shading) -> bool {
        shading.is_physical() || (shading.is_lit() && self.environment.lights_phong)
    }

    /// Whether a part is drawn. `own` is what the scene says about it, if anything.
    pub fn shows(&self, own: Option<&Part>) -> bool {
        let mut parts = self.objects.values().flat_map(|object| object.parts.values());
        own.is_none_or(|part| part.visible)
            && (own.is_some_and(|part| part.isolated) || !parts.any(|part| part.isolated))
    }
}
