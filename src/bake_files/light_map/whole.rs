//! The baked scene as one GLB, with each object's atlas and occlusion.

use std::path::Path;

use glam::{IVec2, Vec3, Vec4};

use super::receiving::Unwrapped;
use crate::asset::{Grid, Image};
use crate::background::Progress;
use crate::bake_files::repainting::{repaint, side_for};
use crate::bake_files::surface::Surface;
use crate::error::Result;
use crate::export::encode_with_all_channels;
use crate::files::MemoryFolder;
use crate::library::DecodedAssets;
use crate::scene::{Map, Scene, Source};
use crate::shipping::{LightAtlas, ship, shipped_objects};

pub const WHOLE_FILE: &str = "scene.glb";

pub struct BakedObject<'a> {
    pub unwrapped: &'a Unwrapped,
    pub occlusion: &'a Grid<f32>,
    /// What the names of its maps start with.
    pub stem: String,
}

pub fn whole_scene(
    decoded: &DecodedAssets,
    scene: &Scene,
    baked: &[BakedObject],
    notes: &mut Vec<String>,
    progress: &Progress,
) -> Result<Vec<u8>> {
    let (mut objects, memory) = (shipped_objects(decoded, scene)?, MemoryFolder::new());
    for object in &mut objects {
        let Some(baked) = baked.iter().find(|baked| baked.unwrapped.key == object.key) else { continue };
        let Unwrapped { parts, joined, atlas, .. } = baked.unwrapped;
        let name = format!("{}.occlusion.png", baked.stem);
        let bytes = encode_with_all_channels(&occlusion(decoded, scene, baked, notes, progress)?, name.as_ref())?;
        object.atlas = Some(LightAtlas {
            corners: (0..parts.len()).map(|part| atlas[joined.corners_of(part)].to_vec()).collect(),
            occlusion: Source::file(&memory.add(&name, bytes)),
            light_file: format!("{}.light.exr", baked.stem),
        });
    }
    let shipped = ship(&objects, Some(scene), Path::new(WHOLE_FILE), decoded, progress)?;
    notes.extend(shipped.notes.iter().chain(&shipped.warnings).map(|note| format!("{WHOLE_FILE}: {note}")));
    Ok(shipped.bytes)
}

/// A glTF material has one occlusion map, so a part's own is multiplied into the baked one.
fn occlusion(
    decoded: &DecodedAssets,
    scene: &Scene,
    baked: &BakedObject,
    notes: &mut Vec<String>,
    progress: &Progress,
) -> Result<Image> {
    let Unwrapped { key, parts, joined, atlas, side } = baked.unwrapped;
    let traced = Image::from_data(baked.occlusion.size, |at| Vec4::splat(baked.occlusion.at(at))).with_channels(&[0]);
    let surfaces: Vec<Surface> =
        parts.iter().map(|part| Surface::new(decoded, part, &[Map::Occlusion], scene)).collect();
    let needed = |part: usize| {
        let uv = parts[part].uv_source(Map::Occlusion, scene.animation.time);
        Some(side_for(joined, part, uv, surfaces[part].size_of(Map::Occlusion)?, atlas))
    };
    let Some(needed) = (0..parts.len()).filter_map(needed).max() else { return Ok(traced) };
    notes.push(format!("{WHOLE_FILE}: {key}: its own occlusion map is multiplied into the baked one"));
    repaint(Map::Occlusion, atlas, needed.max(*side).max(256), progress, |triangle: usize, weights: Vec3| {
        let st = (0..3).map(|corner| atlas[3 * triangle + corner] * weights[corner]).sum();
        let open = traced.bilinear(st, false, |texel| texel.clamp(IVec2::ZERO, traced.size.as_ivec2() - 1));
        open * surfaces[joined.part_of(triangle)].occlusion(&joined.point(triangle, weights))
    })
}
