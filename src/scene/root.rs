//! The scene itself, and the rules that span its keys.

use glam::Vec3;
use indexmap::IndexMap;

use super::camera::Camera;
use super::inspection::{Compare, Probe};
use super::lesson::Lesson;
use super::light::{Light, LightKind, MAX_LIGHTS, Shadows};
use super::object::Object;
use super::output::Output;
use super::pane::Pane;
use super::table::table;
use super::world::{Animation, Environment, Fog};

table! {
    /// Everything that a picture depends on.
    Scene {}
    tables {
        lesson: Lesson,
        output: Output,
        animation: Animation,
        camera: Camera,
        environment: Environment,
        fog: Fog,
        lights: IndexMap<String, Light>,
        shadows: Shadows,
        objects: IndexMap<String, Object>,
        compare: Compare,
        probe: Probe,
        pane: Pane,
    }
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
