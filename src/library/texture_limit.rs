//! Keeping a material within the textures that one shader can read. WebGPU promises only 16.

use crate::gpu::Gpu;
use crate::scene::{Choice, Map, Material, Object, ReflectionMethod};

/// The most that a pass binds of its own, such as shadow maps and the sky, or the reference's rays.
const OF_PASS: usize = 5;

/// The layers' maps, starting with the one that is missed least.
const DISPENSABLE: [Map; 12] = [
    Map::SheenRoughness,
    Map::SpecularStrength,
    Map::SpecularTint,
    Map::ClearcoatRoughness,
    Map::Thickness,
    Map::IridescenceThickness,
    Map::ClearcoatNormal,
    Map::Anisotropy,
    Map::Sheen,
    Map::Iridescence,
    Map::Clearcoat,
    Map::Transmission,
];

/// Switches off the layers' maps that there is no room for. If there are any, returns what the user has to be told.
pub fn fit_maps(material: &mut Material, object: &Object, gpu: &Gpu) -> Option<String> {
    let limits = gpu.device.limits();
    let limit = limits.max_sampled_textures_per_shader_stage.min(limits.max_samplers_per_shader_stage) as usize;
    let is_read = |map: &Map| material.map(*map).is_some() && (!map.is_of_layer() || material.uses_layer_of(*map));
    let others = [
        material.layers().sheen,
        material.volume_map.is_some() || object.procedural.is_stored(),
        object.reflection.method != ReflectionMethod::None,
        // The exact tracer's pyramid.
        is_read(&Map::Height),
    ];
    let needed =
        OF_PASS + Map::ALL.iter().copied().filter(is_read).count() + others.into_iter().filter(|is| *is).count();
    let left_out: Vec<Map> = DISPENSABLE.into_iter().filter(is_read).take(needed.saturating_sub(limit)).collect();
    material.maps_off.extend(&left_out);
    let keys: Vec<String> = left_out.iter().map(|map| map.key().to_string()).collect();
    (!keys.is_empty()).then(|| {
        format!(
            "it needs {needed} textures and this device reads {limit} at once, so these are left out: {}",
            keys.join(", ")
        )
    })
}
