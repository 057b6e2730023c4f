//! From what a file says to what the renderer draws.

use std::borrow::Cow;

use super::file::SceneFile;
use super::inspection::CompareMode;
use super::object::Object;
use super::root::{Instruments, Scene};
use super::sampler::{Implementation, MinFilter, Sampler, SamplerKey};
use super::table::Layer;

impl SceneFile {
    /// The scene for the renderer. Moving the split or the probe, or looking at a texture, leaves it equal.
    pub fn drawn(&self) -> Scene {
        let instruments = Instruments { probe: self.probe.enabled, storage_errors: self.pane.open && self.pane.error };
        Scene { instruments, ..self.scene.clone() }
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
        if self.compare.mode != CompareMode::Off || self.probe.enabled || self.scene.is_reference() {
            Some("What is compared or probed is the plain frame.")
        } else if !self.scene.output.view.is_lit() {
            Some("This view shows data, which must not be averaged.")
        } else {
            self.scene
                .objects
                .values()
                .any(shows_aliasing)
                .then_some("It would hide the aliasing of the filter that is chosen.")
        }
    }
}

impl Scene {
    /// The settings that are really drawn, after the changes that the probe and the reference make.
    pub fn as_drawn(&self) -> Cow<'_, Self> {
        let mut scene = Cow::Borrowed(self);
        if self.instruments.probe {
            scene.to_mut().change_all(|object| {
                if object.sampler.values().implementation == Implementation::Hardware {
                    object.sampler.set(SamplerKey::Implementation, &Implementation::Shader);
                }
            });
        }
        if self.is_reference() {
            scene.to_mut().output.msaa = false;
            scene.to_mut().irradiance.volume = false;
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
}
