//! The scenes that follow from a scene.

use std::borrow::Cow;

use super::detail::{DetailKey, Technique};
use super::mapping::{Interpolation, MappingKey, ShaderStage};
use super::material::{Highlight, MaterialKey, SpecularAntialiasing};
use super::object::ObjectKey;
use super::output::View;
use super::procedural::{Evaluation, ProceduralKey};
use super::reflection::ReflectionKey;
use super::root::{Scene, SceneKey};
use super::sampler::{Implementation, MagFilter, MinFilter, Mipmaps, SamplerKey};
use super::table::Named;
use crate::error::Result;

impl SceneKey {
    /// Whether the reference does without this key's approximation, so that its values can be judged by it.
    pub fn has_ground_truth(&self) -> bool {
        use DetailKey::{ConeOvershoot, ConeSteps, OffsetLimiting, Refinements, Steps, Subdivisions, Technique};
        let Self::Objects(Named(_, key)) = self else { return false };
        match key {
            ObjectKey::Sampler(key) => !matches!(key, SamplerKey::Wrap | SamplerKey::Border),
            ObjectKey::Mipmaps(_) => true,
            ObjectKey::Detail(key) => matches!(
                key,
                Technique | Steps | Refinements | ConeSteps | ConeOvershoot | OffsetLimiting | Subdivisions
            ),
            ObjectKey::Material(key) => {
                matches!(key, MaterialKey::Highlight | MaterialKey::TableSize | MaterialKey::SpecularAntialiasing)
            }
            ObjectKey::Mapping(key) => {
                matches!(key, MappingKey::Interpolation | MappingKey::Stage | MappingKey::Subdivisions)
            }
            ObjectKey::Procedural(key) => matches!(key, ProceduralKey::Evaluation | ProceduralKey::VolumeSize),
            other => *other == ObjectKey::Reflection(ReflectionKey::Stage),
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

    pub fn is_reference(&self) -> bool {
        self.output.reference && self.output.view == View::Shaded
    }

    /// The settings that are really drawn, once the reference and the probe have had their way.
    pub fn as_drawn(&self) -> Cow<'_, Self> {
        let mut scene = Cow::Borrowed(self);
        if self.probe.enabled {
            scene
                .to_mut()
                .objects
                .values_mut()
                .for_each(|object| object.sampler.set(SamplerKey::Implementation, &Implementation::Shader));
        }
        if self.is_reference() {
            scene.to_mut().output.msaa = false;
            for object in scene.to_mut().objects.values_mut() {
                object.sampler.set(SamplerKey::Mag, &MagFilter::Linear);
                object.sampler.set(SamplerKey::Min, &MinFilter::Linear);
                object.material.set(MaterialKey::Highlight, &Highlight::Computed);
                object.material.set(MaterialKey::SpecularAntialiasing, &SpecularAntialiasing::None);
                object.mipmaps = Mipmaps::default();
                object.mapping.interpolation = Interpolation::Perspective;
                object.mapping.stage = ShaderStage::Fragment;
                object.reflection.stage = ShaderStage::Fragment;
                object.procedural.evaluation = Evaluation::Shader;
                if object.detail.technique == Technique::Displacement {
                    object.detail.silhouettes = true;
                    object.detail.true_depth = true;
                }
                if object.detail.technique != Technique::None {
                    object.detail.technique = Technique::Exact;
                }
            }
        }
        scene
    }
}
