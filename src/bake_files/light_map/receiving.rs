//! An object as the light bake needs it: in world space, with one atlas for all of its parts.

use glam::{Mat3, Mat4, UVec2, Vec2, Vec3, Vec4};

use crate::asset::{Grid, Image, Mesh};
use crate::background::Progress;
use crate::bake::atlas::unwrap;
use crate::bake::mesh::is_closed;
use crate::bake::texture::box_chain;
use crate::bake::transfer::{Face, Receiver, Texels};
use crate::bake_files::joined::{Joined, uv_area};
use crate::bake_files::surface::Surface;
use crate::error::{Error, Result};
use crate::library::{DecodedAssets, SettledPart};
use crate::scene::{Alpha, Gamma, Map, Pattern, Preserve, Scene};

/// One texel of reach on each side of a chart, and one more for the smoothing.
const GUTTER_TEXELS: f32 = 5.0;
/// If gutters leave the charts less of the atlas than this, a larger one is tried.
const LEAST_COVERED: f32 = 0.15;
const LARGEST_SIDE: u32 = 4096;

pub struct Unwrapped {
    /// The object's name in the scene.
    pub key: String,
    pub parts: Vec<SettledPart>,
    /// The parts as they are, and the atlas's UVs for each of those corners.
    pub joined: Joined,
    pub atlas: Vec<Vec2>,
    pub side: u32,
}

/// A mirrored object's winding is reversed, so that its front faces point out in world space.
fn in_world(mesh: &Mesh, to_world: Mat4) -> Mesh {
    let mut moved = mesh.clone();
    let normals = Mat3::from_mat4(to_world).inverse().transpose();
    for vertex in &mut moved.vertices {
        vertex.position = to_world.transform_point3(vertex.position);
        vertex.normal = (normals * vertex.normal).normalize_or_zero();
    }
    moved.turn_if_mirrored(to_world);
    moved
}

/// The atlas and its side. That grows only for an object of several parts, up to about `side`² texels for each.
fn lay_out(mesh: &Mesh, parts: usize, mut side: u32, progress: &Progress) -> Result<(Vec<Vec2>, u32)> {
    let largest = (side * ((parts as f32).sqrt().ceil() as u32).next_power_of_two()).min(LARGEST_SIDE);
    loop {
        match unwrap(mesh, Preserve::Stretch, GUTTER_TEXELS / side as f32, progress) {
            Ok((atlas, _)) if uv_area(&atlas) >= LEAST_COVERED => return Ok((atlas, side)),
            last if 2 * side > largest => return last.map(|(atlas, _)| (atlas, side)),
            _ => side *= 2,
        }
    }
}

/// None for an object that shows nothing.
pub fn receive(
    decoded: &DecodedAssets,
    scene: &Scene,
    key: &str,
    side: u32,
    progress: &Progress,
) -> Result<Option<(Unwrapped, Receiver)>> {
    let object = &scene.objects[key];
    let parts = SettledPart::of_object(decoded, scene, key, object)?;
    if parts.is_empty() {
        return Ok(None);
    }
    let to_world = object.transform(scene.animation.time);
    let placed: Joined = parts.iter().map(|part| in_world(&part.mesh, to_world)).collect();
    let laid_out = lay_out(&placed.mesh, parts.len(), side, progress);
    progress.check()?;
    let (mut atlas, side) =
        laid_out.map_err(|error| Error::new(format!("objects.{key}"), format!("{error}; raise the resolution")))?;
    let texels = Texels::new(&atlas, side);

    let surface = |part: &SettledPart| {
        let of_glass = [Map::Transmission, Map::Metalness].into_iter().filter(|_| part.material.layers().transmission);
        let maps: Vec<Map> = [Map::Color, Map::Emission, Map::Opacity].into_iter().chain(of_glass).collect();
        let mut surface = Surface::new(decoded, part, &maps, scene);
        surface.errors.pop().map_or(Ok(()), Err)?;
        Ok((surface, solid_color(decoded, scene, part)?))
    };
    let surfaces: Vec<(Surface, Vec3)> = parts.iter().map(surface).collect::<Result<_>>()?;
    let point_at = |texel: UVec2| {
        let triangle = texels.owners.at(texel)?;
        let point = placed.point(triangle as usize, texels.weights(triangle, texel.as_vec2() + 0.5));
        Some((&surfaces[placed.part_of(triangle as usize)], point))
    };
    let albedo = Grid::from_fn(texels.owners.size, |texel| {
        point_at(texel).map_or(Vec4::W, |((surface, solid), point)| {
            (surface.color(&point) * solid).clamp(Vec3::ZERO, Vec3::ONE).extend(surface.opacity(&point))
        })
    });
    let emission = Grid::from_fn(albedo.size, |texel| {
        point_at(texel).map_or(Vec3::ZERO, |((surface, _), point)| {
            surface.material.emission * surface.read(Map::Emission, &point).truncate()
        })
    });
    let faces_of = |part: &SettledPart| {
        let is_closed =
            part.material.alpha == Alpha::Opaque && !part.material.layers().transmission && is_closed(&part.mesh);
        let face = Face {
            casts_shadow: part.object.casts_shadow,
            is_closed,
            takes_sky: scene.sky_lights(part.material.shading),
        };
        std::iter::repeat_n(face, part.mesh.triangles.len())
    };
    let receiver =
        Receiver { faces: parts.iter().flat_map(faces_of).collect(), mesh: placed.mesh, texels, albedo, emission };
    if to_world.determinant() < 0.0 {
        atlas.chunks_mut(3).for_each(|corners| corners.swap(1, 2));
    }
    let joined = parts.iter().map(|part| part.mesh.clone()).collect();
    Ok(Some((Unwrapped { key: key.into(), parts, joined, atlas, side }, receiver)))
}

/// A solid texture bounces light in its mean colour.
fn solid_color(decoded: &DecodedAssets, scene: &Scene, part: &SettledPart) -> Result<Vec3> {
    let (procedural, decode) = (&part.object.procedural, scene.output.gamma == Gamma::Srgb);
    Ok(match part.material.volume_map.as_ref().map(|source| decoded.volume(&source.origin)).transpose()? {
        Some(set) => {
            let mean =
                |slice: &Image| box_chain(slice.size, |at| slice.texel(at, decode)).pop().map(|last| last.values[0]);
            let means = set.slices[0].iter().map(|slice| mean(slice).unwrap_or(slice.texel(UVec2::ZERO, decode)));
            means.sum::<Vec4>().truncate() / set.slices[0].len() as f32
        }
        None if procedural.pattern == Pattern::None => Vec3::ONE,
        None => procedural.dark.midpoint(procedural.light),
    })
}
