//! A scene's camera and lights as glTF's nodes.

use std::f32::consts::{FRAC_PI_2, PI};

use glam::{DMat4, DQuat, DVec3, Vec3};
use serde_json::{Value, json};

use crate::export::{Gltf, set_member};
use crate::scene::{Light, LightKind, Scene, look_along};

pub fn node(name: &str, transform: DMat4) -> Value {
    let (scale, rotation, translation) = transform.to_scale_rotation_translation();
    let is_turned = !rotation.abs_diff_eq(DQuat::IDENTITY, 1e-7) && rotation.is_finite();
    let mut node = json!({ "name": name });
    set_member(&mut node, "translation", (translation != DVec3::ZERO).then(|| translation.to_array()).into());
    set_member(&mut node, "rotation", is_turned.then(|| rotation.normalize().to_array()).into());
    set_member(&mut node, "scale", (!scale.abs_diff_eq(DVec3::ONE, 1e-6)).then(|| scale.to_array()).into());
    node
}

/// Cameras and lights point along their node's −Z.
fn aimed(name: &str, position: Vec3, direction: Vec3) -> Value {
    node(name, look_along(position, direction).as_dmat4().inverse())
}

/// `KHR_lights_punctual`. An intensity of 1 here makes white come out white, which there takes π lux. Its lamps fall
/// off as 1/d², so they are made as bright at `target` as they are here.
fn punctual(name: &str, light: &Light, target: Vec3) -> Value {
    let peak = light.color.max_element().max(1.0);
    let distance = light.position.distance(target).max(1e-3);
    let falloff = distance * distance / light.attenuation.dot(Vec3::new(1.0, distance, distance * distance));
    let (kind, factor) = match light.kind {
        LightKind::Directional => ("directional", 1.0),
        LightKind::Point => ("point", falloff),
        LightKind::Spot => ("spot", falloff),
    };
    let (color, intensity) = ((light.color / peak).max(Vec3::ZERO).to_array(), PI * light.intensity * peak * factor);
    let mut entry = json!({ "name": name, "type": kind, "color": color, "intensity": intensity });
    if light.kind == LightKind::Spot {
        // The inner cone ends where the spot's exponent has dimmed it to nine tenths.
        let outer = light.spot_cutoff.to_radians().clamp(1e-3, FRAC_PI_2 - 1e-6);
        let inner = 0.9_f32.powf(light.spot_exponent.recip()).acos().min(0.99 * outer);
        entry["spot"] = json!({ "innerConeAngle": inner, "outerConeAngle": outer });
    }
    entry
}

pub fn add_camera_and_lights(gltf: &mut Gltf, scene: &Scene) {
    let camera = &scene.camera;
    let lens = json!({ "yfov": camera.fov.to_radians(), "znear": 0.01 * camera.distance() });
    let mut eye = aimed("camera", camera.position, camera.target - camera.position);
    eye["camera"] = gltf.push("cameras", json!({ "type": "perspective", "perspective": lens })).into();
    gltf.add_root(eye);

    for (name, light) in &scene.lights {
        let light = light.at(scene.animation.time);
        let mut lamp = aimed(name, light.position, light.direction);
        let index = gltf.add_light(punctual(name, &light, camera.target));
        set_member(&mut lamp, "extensions/KHR_lights_punctual/light", index.into());
        gltf.add_root(lamp);
    }
}
