//! The scene itself, and the rules that span its keys.

use glam::Vec3;
use indexmap::IndexMap;

use super::camera::Camera;
use super::light::{Light, LightKind, MAX_LIGHTS, Shadows};
use super::material::Shading;
use super::object::Object;
use super::output::Output;
use super::part::Part;
use super::world::{Animation, Environment, Fog, Irradiance};

/// Everything that a picture depends on, and nothing else.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scene {
    pub output: Output,
    pub animation: Animation,
    pub camera: Camera,
    pub environment: Environment,
    pub irradiance: Irradiance,
    pub fog: Fog,
    pub lights: IndexMap<String, Light>,
    pub shadows: Shadows,
    pub objects: IndexMap<String, Object>,
    /// Not keys: `SceneFile::drawn` sets these.
    pub instruments: Instruments,
}

/// What the probe and the texture pane need of the renderer.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Instruments {
    /// Filtering moves into the shader, which can report its reads.
    pub probe: bool,
    /// Each encoded map gets a texture of its error.
    pub storage_errors: bool,
}

/// A key that was refused: its dotted path, and why.
#[derive(Debug)]
pub struct Fault {
    pub path: String,
    pub cause: String,
}

impl Fault {
    pub fn new(path: impl Into<String>, cause: impl Into<String>) -> Self {
        Self { path: path.into(), cause: cause.into() }
    }
}

impl Scene {
    /// Whether the picture changes as time runs.
    pub fn is_animated(&self) -> bool {
        self.lights.values().any(|light| light.orbit != 0.0) || self.objects.values().any(Object::is_animated)
    }

    /// The index of the object that the flat views show.
    pub fn subject_index(&self) -> usize {
        self.objects.get_index_of(&self.output.subject).unwrap_or(0)
    }

    /// This scene with every map stored as its file has it.
    pub fn with_original_maps(&self) -> Self {
        let mut scene = self.clone();
        for object in scene.objects.values_mut() {
            object.storage = Default::default();
            object.parts.values_mut().for_each(|part| part.storage = Default::default());
        }
        scene
    }

    /// This scene with no ground shadow and no irradiance volume, which are no part of a subject that is judged.
    pub fn without_baked_light(mut self) -> Self {
        (self.irradiance.volume, self.environment.ground_shadow) = (false, 0.0);
        self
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

    /// Finds values that are each within their limits but together describe nothing drawable.
    pub fn check(&self) -> Result<(), Fault> {
        if self.camera.position == self.camera.target {
            return Err(Fault::new("camera.position", "is the same point as camera.target"));
        }
        if self.lights.len() > MAX_LIGHTS {
            return Err(Fault::new("lights", format!("there are {}, and {MAX_LIGHTS} is the most", self.lights.len())));
        }
        if self.shadows.plane.truncate() == Vec3::ZERO {
            return Err(Fault::new("shadows.plane", "its first three numbers are all 0, so it has no normal"));
        }
        for (name, light) in &self.lights {
            if light.kind != LightKind::Point && light.direction == Vec3::ZERO {
                return Err(Fault::new(format!("lights.{name}.direction"), "has no length"));
            }
            if light.kind != LightKind::Directional && light.attenuation == Vec3::ZERO {
                return Err(Fault::new(format!("lights.{name}.attenuation"), "is all 0, which divides by zero"));
            }
        }
        for (name, object) in &self.objects {
            if object.scale.abs().min_element() < 1e-9 {
                return Err(Fault::new(format!("objects.{name}.scale"), "is 0 along an axis, which leaves no object"));
            }
        }
        let subject = &self.output.subject;
        if !subject.is_empty() && !self.objects.contains_key(subject) {
            let names: Vec<&str> = self.objects.keys().map(String::as_str).collect();
            return Err(Fault::new("output.subject", format!("\"{subject}\" is not one of: {}", names.join(", "))));
        }
        Ok(())
    }
}
