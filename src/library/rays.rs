//! The reference's BVHs and sky distribution, and the length of its paths.

use std::sync::Arc;

use glam::{Mat4, uvec2};

use super::asset_cache::AssetCache;
use super::decoded::DecodedAssets;
use super::geometry::MeshId;
use super::prepared::{PreparedAssets, PreparedPart, RayScene};
use super::problem::Severity;
use super::recipe::{Floats, Recipe, Upload};
use super::surroundings::Sky;
use crate::bake::environment::{BrightParts, bright_parts};
use crate::bake::mesh::{BvhNode, PlacedMesh, build_bvh};
use crate::error::{Error, Result};
use crate::gpu::Gpu;
use crate::scene::{Alpha, Clearness, Gamma, Object, ReflectionDirection, Scene, ShadowMethod};

/// The number that a hit on the first part reports. Lower numbers mean no hit.
pub const FIRST_PART: u32 = 2;
pub const MOST_PARTS: u32 = 1 << 16;

/// The nodes in one row of a BVH's texture.
pub const NODES_PER_ROW: usize = 2048;

/// How many reflections and refractions a path is followed through, where there is glass, a mirror, or only gloss.
const GLASS_ROUNDS: u32 = 16;
const MIRROR_ROUNDS: u32 = 8;
const GLOSS_ROUNDS: u32 = 4;

/// Each part of the scene, in the order of their numbers.
fn parts<'a>(scene: &'a Scene, assets: &'a PreparedAssets) -> Vec<(&'a String, &'a Object, &'a PreparedPart)> {
    let objects = scene.objects.iter().zip(&assets.objects);
    objects
        .flat_map(|((name, object), whole)| whole.parts.iter().map(move |part| (name, part.settings(object), part)))
        .collect()
}

/// Call this once all other assets are ready, so that no BVH is built for a stand-in.
pub fn gather(cache: &mut AssetCache, assets: &mut PreparedAssets, scene: &Scene) -> RayScene {
    let parts = parts(scene, assets);
    let has_shadows = scene.shadows.method != ShadowMethod::None;
    let is_lit = parts.iter().any(|(_, _, part)| part.shading().is_lit());
    let has_gloss = parts.iter().any(|(_, _, part)| part.shading().is_physical());
    let specular_rounds = |(_, object, part): &(_, &Object, &PreparedPart)| match object.reflection.direction {
        ReflectionDirection::Refracted if scene.is_mirror(object) => GLASS_ROUNDS,
        _ if part.material.layers().volume => GLASS_ROUNDS,
        _ if scene.is_mirror(object) || part.material.layers().transmission => MIRROR_ROUNDS,
        _ if part.shading().is_physical() => GLOSS_ROUNDS,
        // One shadow ray to the sky.
        _ => u32::from(has_shadows && scene.sky_lights(part.shading())),
    };
    // The last bounce is followed by a shadow ray to the sky.
    let diffuse_rounds = if is_lit && scene.output.bounces > 0 { scene.output.bounces + 1 } else { 0 };
    let is_lone_sheet = matches!(parts[..], [(_, _, part)] if (part.bounds.max - part.bounds.min).min_element() == 0.0);
    let further = if is_lone_sheet { 0 } else { diffuse_rounds + parts.iter().map(specular_rounds).max().unwrap_or(0) };
    let mut rays = RayScene {
        rounds: 1 + further,
        traces_shadows: has_shadows && is_lit && !scene.lights.is_empty(),
        ..RayScene::default()
    };

    let mut recipes = Vec::new();
    let mut too_large = None;
    if rays.rounds > 1 || rays.traces_shadows {
        too_large = check_sizes(&cache.gpu, &parts).err();
        recipes = bvh_recipes(scene, &parts);
    }
    let has_wide_lobes = has_gloss || scene.objects.values().any(|object| object.reflection.is_rough());
    if let Some(source) = scene.environment.map.clone().filter(|_| has_wide_lobes) {
        rays.sky_distribution = assets.need(cache.request(SkyDistribution(Sky { source, gamma: scene.output.gamma })));
    }
    if let Some(error) = too_large {
        assets.report(Severity::Error, error);
        assets.is_incomplete = true;
        return rays;
    }
    for (shaped_part, recipe) in recipes {
        let bvh = assets.need(cache.request_latest(shaped_part, recipe));
        assets.is_incomplete |= bvh.is_none();
        match shaped_part {
            Some(part) => rays.shaped.extend(bvh.map(|bvh| (part, bvh))),
            None => rays.plain = bvh,
        }
    }
    rays
}

fn check_sizes(gpu: &Gpu, parts: &[(&String, &Object, &PreparedPart)]) -> Result<()> {
    if parts.len() > (MOST_PARTS - FIRST_PART) as usize {
        return Err(Error::new("output.reference", format!("it traces at most {} parts", MOST_PARTS - FIRST_PART)));
    }
    let most = gpu.device.limits().max_storage_buffer_binding_size;
    for (name, _, part) in parts {
        let bytes = part.geometry.vertices.size().max(part.geometry.indices.buffer.size());
        if bytes > most {
            let cause =
                format!("a part takes {} MB, and on this device the reference traces {} MB", bytes >> 20, most >> 20);
            return Err(Error::new(format!("objects.{name}.mesh"), cause));
        }
    }
    Ok(())
}

/// One BVH for all the plain parts, and one for each part with holes or relief, with that part's index.
fn bvh_recipes(scene: &Scene, parts: &[(&String, &Object, &PreparedPart)]) -> Vec<(Option<usize>, BvhRecipe)> {
    let mut plain = Vec::new();
    let mut recipes = Vec::new();
    for (index, (_, object, part)) in parts.iter().enumerate() {
        let is_glass = part.material.layers().volume
            || (scene.is_mirror(object) && object.reflection.direction == ReflectionDirection::Refracted);
        let member = Member {
            mesh: MeshId::of(&part.geometry),
            to_world: Floats::new(object.transform(scene.animation.time).to_cols_array()),
            part: FIRST_PART + index as u32,
            casts_shadow: part.casts_shadow(object),
            hides_back: part.culls_backs(object) && !is_glass,
        };
        let is_solid = part.material.alpha == Alpha::Opaque && part.material.clearness() != Clearness::Mapped;
        if is_solid && !object.cut && !part.is_traced(object) {
            plain.push(member);
        } else {
            recipes.push((Some(index), BvhRecipe(vec![member])));
        }
    }
    recipes.push((None, BvhRecipe(plain)));
    recipes
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Member {
    mesh: MeshId,
    to_world: Floats<16>,
    part: u32,
    casts_shadow: bool,
    hides_back: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct BvhRecipe(Vec<Member>);

impl Recipe for BvhRecipe {
    type Made = Vec<BvhNode>;

    fn label(&self) -> String {
        "the triangles for the reference".into()
    }

    fn make(&self, _decoded: &DecodedAssets) -> Result<Self::Made> {
        let meshes = self.0.iter().map(|member| member.mesh.get()).collect::<Result<Vec<_>>>()?;
        let placed = self.0.iter().zip(meshes.iter().map(Arc::as_ref)).map(|(member, mesh)| PlacedMesh {
            mesh,
            to_world: Mat4::from_cols_array(&member.to_world.get()),
            part: member.part,
            casts_shadow: member.casts_shadow,
            hides_back: member.hides_back,
        });
        Ok(build_bvh(&placed.collect::<Vec<_>>()))
    }
}

impl Upload for Vec<BvhNode> {
    type Ready = wgpu::TextureView;

    fn bytes(&self) -> usize {
        size_of_val(&self[..])
    }

    fn upload(mut self, gpu: &Gpu, label: &str) -> Result<Self::Ready> {
        let across = self.len().min(NODES_PER_ROW);
        let size = uvec2(3 * across as u32, self.len().div_ceil(across) as u32);
        if size.max_element() > gpu.largest_side() {
            return Err(Error::new(label, "there are too many for this device"));
        }
        self.resize(across * size.y as usize, bytemuck::Zeroable::zeroed());
        Ok(gpu.word_texture(label, size, bytemuck::cast_slice(&self)))
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct SkyDistribution(Sky);

impl Recipe for SkyDistribution {
    type Made = BrightParts;

    fn label(&self) -> String {
        format!("the bright parts of {}", self.0.label())
    }

    fn make(&self, decoded: &DecodedAssets) -> Result<BrightParts> {
        Ok(bright_parts(&*decoded.environment(&self.0.source.origin)?, self.0.gamma == Gamma::Srgb))
    }
}

impl Upload for BrightParts {
    type Ready = (wgpu::Buffer, f32);

    fn bytes(&self) -> usize {
        size_of_val(&self.table[..])
    }

    fn upload(self, gpu: &Gpu, label: &str) -> Result<Self::Ready> {
        Ok((gpu.buffer(label, &self.table, wgpu::BufferUsages::STORAGE), self.share))
    }
}
