//! The range of a scene's texel densities and mip levels, to which those views' scales are fitted.

use glam::Vec2;

use crate::library::{PreparedAssets, PreparedPart};
use crate::scene::{Map, MappingSource, Scene};

/// About this many triangles are measured.
const SAMPLES: usize = 50_000;
/// This share of the area may lie beyond each end of the range.
const IGNORED_SHARE: f64 = 0.02;
/// A narrower range would show rounding as a difference.
const LEAST_RATIO: f32 = 2.0;

/// The map whose size and levels the views of sampling show.
fn shown_map(part: &PreparedPart) -> Option<&crate::gpu::Texture> {
    part.map(Map::Color).or(part.map(Map::Height))
}

/// The last mip level that a part's filter can read. `views.wgsl` takes a part with no map to have 256 texels a side.
pub fn last_shown_level(part: &PreparedPart) -> u32 {
    let side = shown_map(part).map_or(256, |map| map.size.max_element());
    if part.sampler.uses_mipmaps() { side.max(1).ilog2() } else { 0 }
}

/// None if no part is mapped by its mesh's own coordinates. Parts with no map count only if no part has one.
pub fn fitted_range(scene: &Scene, assets: &PreparedAssets) -> Option<Vec2> {
    let all = || {
        scene
            .objects
            .values()
            .zip(&assets.objects)
            .flat_map(|(object, own)| own.parts.iter().map(move |part| (object, part)))
    };
    let has_maps = all().any(|(_, part)| shown_map(part).is_some());
    let stride = all().map(|(_, part)| part.geometry.mesh.triangles.len()).sum::<usize>() / SAMPLES + 1;
    // Each triangle's density and area.
    let mut samples: Vec<(f32, f64)> = Vec::new();
    for (object, part) in all().filter(|(_, part)| shown_map(part).is_some() == has_maps) {
        let (mapping, mesh, time) = (&part.settings(object).mapping, &part.geometry.mesh, scene.animation.time);
        let size = shown_map(part).map_or(Vec2::splat(256.0), |map| map.size.as_vec2());
        let (texels, to_world) =
            (size.element_product() * mapping.transform(time).matrix2.determinant().abs(), object.transform(time));
        for [a, b, c] in mesh.triangles.iter().step_by(stride).map(|triangle| mesh.corners(*triangle)) {
            let area = to_world
                .transform_vector3(b.position - a.position)
                .cross(to_world.transform_vector3(c.position - a.position))
                .length();
            let density = (texels * (b.st - a.st).perp_dot(c.st - a.st).abs() / area).sqrt();
            samples.extend(
                (density.is_normal() && mapping.source == MappingSource::Mesh).then_some((density, area.into())),
            );
        }
    }
    samples.sort_by(|a, b| a.0.total_cmp(&b.0));
    let total: f64 = samples.iter().map(|(_, area)| area).sum();
    let at_share = |share: f64| {
        let mut below = 0.0;
        samples.iter().find(|(_, area)| {
            below += area;
            below >= share * total
        })
    };
    let (low, high) = (at_share(IGNORED_SHARE)?.0, at_share(1.0 - IGNORED_SHARE)?.0);
    let widening = (LEAST_RATIO * low / high).max(1.0).sqrt();
    Some(Vec2::new(low / widening, high * widening).clamp(Vec2::splat(1e-6), Vec2::splat(1e9)))
}
