//! `texelscope check`: each fault is planted at a known size in a model that is otherwise clean.

mod command;
mod maps;
mod uvs;

use std::f32::consts::TAU;

use glam::{Vec3, vec3};
use serde_json::{Value, json};

use crate::gltf::Gltf;
use crate::optimize::{answer, painted, png};
use crate::support::Folder;

/// Plausible colours, with detail in every texel.
fn grain(seed: u64) -> impl Fn(u32, u32) -> [u8; 4] {
    move |x, y| {
        let mut random = fastrand::Rng::with_seed(seed << 32 | u64::from(x << 16 | y));
        [random.u8(60..200), random.u8(60..200), random.u8(60..200), 255]
    }
}

fn opaque_png(side: u32, texel: impl Fn(u32, u32) -> [u8; 4]) -> Vec<u8> {
    let image = image::load_from_memory(&png(side, texel)).unwrap().into_rgb8();
    crate::images::encoded(image, image::ImageFormat::Png)
}

/// The normals of the heights sin s · sin t in OpenGL's convention, each changed as it is stored.
fn bumps(stored: impl Fn(Vec3) -> Vec3) -> Vec<u8> {
    opaque_png(96, |x, y| {
        let [s, t] = [x, 95 - y].map(|at| TAU * at as f32 / 24.0);
        let normal = vec3(-0.6 * s.cos() * t.sin(), -0.6 * s.sin() * t.cos(), 1.0).normalize();
        stored(normal / 2.0 + 0.5).extend(1.0).to_array().map(|value| (255.0 * value).round() as u8)
    })
}

fn flip(stored: Vec3) -> Vec3 {
    stored.with_y(1.0 - stored.y)
}

fn clean() -> Gltf {
    painted(&opaque_png(64, grain(1)))
}

/// The clean model with one more map, which is named after its slot.
fn with_map(slot: &str, image: &[u8]) -> Gltf {
    let mut model = clean();
    model.material()[slot] = model.texture(slot, image);
    model
}

/// The result for one input.
fn result(folder: &Folder, arguments: &str) -> Value {
    answer(folder, &format!("check {arguments} --size 96x96")).1[0].take()
}

fn checked(model: &Gltf) -> Value {
    let folder = Folder::new();
    folder.write("model.glb", model.glb());
    result(&folder, "model.glb")
}

/// Each finding as its severity and its code.
fn verdicts(result: &Value) -> Vec<String> {
    let of_finding =
        |finding: &Value| format!("{} {}", finding["severity"].as_str().unwrap(), finding["code"].as_str().unwrap());
    result["findings"].as_array().unwrap().iter().map(of_finding).collect()
}

/// The one finding, which has to be this.
#[track_caller]
fn only(result: &Value, verdict: &str) -> Value {
    assert_eq!(verdicts(result), [verdict], "{result:#}");
    result["findings"][0].clone()
}

#[track_caller]
fn assert_clean(result: &Value) {
    assert_eq!(result["findings"], json!([]), "{result:#}");
}

#[track_caller]
fn assert_close(actual: &Value, expected: f64, tolerance: f64) {
    assert!(actual.as_f64().is_some_and(|actual| (actual - expected).abs() <= tolerance), "{actual} is not {expected}");
}

#[track_caller]
fn assert_says(finding: &Value, words: &str) {
    assert!(finding["message"].as_str().unwrap().contains(words), "{finding:#}");
}
