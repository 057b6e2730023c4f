//! A scene with its light baked: each object's mesh with a second set of coordinates, and its light map.

use std::path::Path;
use std::sync::Arc;

use glam::{Mat3, Mat4, UVec2, Vec2, Vec3, Vec4};

use super::baked::{Baked, Contents};
use crate::asset::{DECODED_BYTES, Grid, Image, Mesh};
use crate::background::Progress;
use crate::bake::atlas::unwrap;
use crate::bake::environment::{convert, radiance};
use crate::bake::mesh::{between, is_closed, move_coordinates, set_second_coordinates};
use crate::bake::texture::{box_chain, opacity_channel, wrap_texel};
use crate::bake::transfer::{Receiver, Surroundings, Texels, bake_light};
use crate::error::{Error, Result};
use crate::export::{encode_glb, encode_image};
use crate::import::{Part, in_srgb};
use crate::library::{DecodedAssets, ModelRecipe};
use crate::scene::keys::MaterialKey;
use crate::scene::{
    Alpha, EnvironmentLayout, Gamma, Layer, Lighting, MOST_BOUNCES, Map, Object, Pattern, Preserve, Scene, SceneFile,
    Source,
};

/// One texel of reach on each side of a chart, and one more for the smoothing.
const GUTTER_TEXELS: f32 = 5.0;

/// One part of an object, made an object of its own that states all of its material.
struct Piece {
    name: String,
    object: Object,
    mesh: Mesh,
}

pub fn bake(
    decoded: &DecodedAssets,
    source: &SceneFile,
    [side, samples, bounces]: [u32; 3],
    folder: &Path,
    progress: &Progress,
) -> Result<Baked> {
    let scene = &source.scene;
    let mut pieces = pieces_of(decoded, scene)?;
    let receivers =
        pieces.iter_mut().map(|piece| receiver(decoded, scene, piece, side, progress)).collect::<Result<Vec<_>>>()?;
    let environment = &scene.environment;
    let decode = scene.output.gamma == Gamma::Srgb;
    // Blurred to a few texels, since a path would find a small bright sun only by luck.
    let sky = environment
        .map
        .as_ref()
        .map(|map| decoded.environment(&map.origin).map(|sky| convert(&sky, EnvironmentLayout::Cube, 4, decode)))
        .transpose()?;
    let surroundings = Surroundings {
        lamps: &scene.lights.values().map(|light| light.at(scene.animation.time)).collect::<Vec<_>>(),
        ambient: environment.ambient,
        sky: &|direction| sky.as_ref().map_or(Vec3::ZERO, |sky| environment.lighting * radiance(sky, direction, false)),
    };
    let maps = bake_light(&receivers, &surroundings, samples, bounces, progress)?;

    progress.begin("Encoding", 1)?;
    let mut files = Vec::new();
    let mut baked = Scene { objects: Default::default(), ..scene.clone() };
    baked.animation.playing = false;
    baked.output.subject = String::new();
    // So that the reference judges the maps by the same light.
    baked.output.bounces = bounces.min(MOST_BOUNCES);
    for (number, (Piece { name, mut object, mesh }, maps)) in pieces.into_iter().zip(maps).enumerate() {
        let is_plain =
            name.chars().all(|letter| letter.is_ascii_lowercase() || letter.is_ascii_digit() || "-_".contains(letter));
        let stem = if is_plain { name.clone() } else { format!("object.{number}") };
        let file = |ending: &str| folder.join(format!("{stem}{ending}"));
        files.push((format!("{stem}.glb").into(), encode_glb(&mesh)));
        let (light, occlusion) = (Image::from_radiance(&maps.light), Image::from_scalars(&maps.occlusion));
        for (ending, image) in [(".light.exr", light), (".occlusion.png", occlusion)] {
            files.push((format!("{stem}{ending}").into(), encode_image(&image, &file(ending))?));
        }
        object.mesh = Some(Source::file(&file(".glb")));
        if object.material.values().shading.is_lit() {
            object.material.set(MaterialKey::LightMap, &Some(Source::file(&file(".light.exr"))));
            object.material.set(MaterialKey::Lighting, &Lighting::Baked);
        }
        baked.objects.insert(name, object);
    }

    let summary = format!("{} light maps of {side}×{side}, with {samples} paths a texel", baked.objects.len());
    let baked = SceneFile { scene: baked, lesson: Default::default(), ..source.clone() };
    Ok(Baked::new(folder, Contents::Folder(files, Some(baked.text_for(folder, None)?)), summary))
}

fn pieces_of(decoded: &DecodedAssets, scene: &Scene) -> Result<Vec<Piece>> {
    let mut pieces = Vec::new();
    for (name, object) in &scene.objects {
        let Some(recipe) = ModelRecipe::of(object) else { continue };
        let mut model = decoded.completed_model(&recipe)?.0;
        let count = model.parts.len();
        let names = model.part_names();
        for (number, (Part { mut mesh, material, sampler, .. }, part)) in model.parts.drain(..).zip(names).enumerate() {
            if !scene.shows(object.parts.get(&part)) {
                continue;
            }
            let mut object = object.for_part(&part).into_owned();
            if object.has_moved_uvs() {
                move_coordinates(&mut mesh, |st| object.mapping.moved(st));
                object.put_uvs_back();
            }
            let own = object.material.values();
            let folder = own.base.as_ref().map(|base| decoded.material(&base.origin)).transpose()?;
            let set = folder.as_ref().map(|folder| folder.set_for(&own.texture_set, &part)).transpose();
            let set = set.map_err(|cause| Error::new(format!("objects.{name}.material.texture_set"), cause))?;
            let material = object.material.over(set.map_or(&material, |(set, _)| &set.material)).resolved();
            let material = Layer::stating(crate::scene::Material { base: None, ..material });
            let sampler = object.sampler.over(&sampler);
            let object = Object {
                material,
                sampler,
                unwrap: Default::default(),
                variant: String::new(),
                local_origin: false,
                parts: Default::default(),
                ..object
            };
            let is_taken = |name: &String| {
                scene.objects.contains_key(name) || pieces.iter().any(|piece: &Piece| piece.name == *name)
            };
            let numbered = || {
                (number + 1..).map(|number| format!("{name}-{number}")).find(|name| !is_taken(name)).unwrap_or_default()
            };
            pieces.push(Piece { name: if count == 1 { name.clone() } else { numbered() }, object, mesh });
        }
    }
    if pieces.is_empty() { Err(Error::new("objects", "the scene has none to bake")) } else { Ok(pieces) }
}

fn in_world(mesh: &Mesh, to_world: Mat4) -> Mesh {
    let mut moved = mesh.clone();
    let normals = Mat3::from_mat4(to_world).inverse().transpose();
    for vertex in &mut moved.vertices {
        vertex.position = to_world.transform_point3(vertex.position);
        vertex.normal = (normals * vertex.normal).normalize_or_zero();
    }
    moved
}

/// Also unwraps the piece's atlas, from its shape in world space.
fn receiver(
    decoded: &DecodedAssets,
    scene: &Scene,
    piece: &mut Piece,
    side: u32,
    progress: &Progress,
) -> Result<Receiver> {
    let object = &piece.object;
    let time = scene.animation.time;
    let material = object.material.values();
    let to_world = object.transform(time);
    // A mirrored object's winding is reversed, so that its front faces point out in world space.
    let turn = |mesh: &mut Mesh| mesh.turn_if_mirrored(to_world);
    turn(&mut piece.mesh);
    let (coordinates, _) =
        unwrap(&in_world(&piece.mesh, to_world), Preserve::Stretch, GUTTER_TEXELS / side as f32, progress)?;
    set_second_coordinates(&mut piece.mesh, &coordinates);
    let mesh = in_world(&piece.mesh, to_world);
    turn(&mut piece.mesh);

    let texels = Texels::new(&mesh, side);
    let transform = object.mapping.transform(time);
    let wrap = object.sampler.values().wrap;
    let point_at = |texel: UVec2| {
        let triangle = texels.owners.at(texel)?;
        Some(between(mesh.corners(mesh.triangles[triangle as usize]), texels.weights(triangle, texel.as_vec2() + 0.5)))
    };
    let reader = |map: Map, decode: bool| -> Result<_> {
        let read = |source: &Source| -> Result<_> {
            let set = decoded.image(&source.origin)?;
            let converted = decode.then(|| in_srgb(&set).0).flatten();
            let set = converted.map_or(set, |image| Arc::new(image.into()));
            let channel = source.channel.or_else(|| (map == Map::Opacity).then(|| opacity_channel(set.first())));
            Ok((set, channel))
        };
        let image = material.map(map).map(read).transpose()?;
        Ok(move |st: Vec2| {
            let Some((set, channel)) = &image else { return Vec4::ONE };
            let image = set.first();
            let st = transform.transform_point2(st);
            let texel = image.bilinear(st, decode, |texel| wrap_texel(wrap, texel, image.size));
            channel.map_or(texel, |channel| Vec3::splat(channel.of(texel)).extend(1.0))
        })
    };
    let decode = scene.output.gamma == Gamma::Srgb;
    let color = reader(Map::Color, decode)?;
    let glow = reader(Map::Emission, decode)?;
    let opacity = reader(Map::Opacity, false)?;
    let procedural = &object.procedural;
    // A solid texture bounces light in its mean colour.
    let pattern = match material.volume_map.as_ref().map(|source| decoded.volume(&source.origin)).transpose()? {
        Some(set) => {
            let mean =
                |slice: &Image| box_chain(slice.size, |at| slice.texel(at, decode)).pop().map(|last| last.values[0]);
            let means = set.slices[0].iter().map(|slice| mean(slice).unwrap_or(slice.texel(UVec2::ZERO, decode)));
            means.sum::<Vec4>().truncate() / set.slices[0].len() as f32
        }
        None if procedural.pattern == Pattern::None => Vec3::ONE,
        None => procedural.dark.midpoint(procedural.light),
    };
    let albedo = Grid::from_fn(texels.owners.size, |texel| {
        point_at(texel).map_or(material.color.with_w(1.0), |point| {
            let painted = Vec3::from_array([0, 1, 2].map(|channel| DECODED_BYTES[usize::from(point.color[channel])]));
            let whole = material.color * color(point.st) * (painted * pattern).extend(opacity(point.st).x);
            whole
                .clamp(Vec4::ZERO, Vec4::ONE)
                .with_w(f32::from(material.alpha == Alpha::Opaque || whole.w >= material.alpha_cutoff))
        })
    });
    let emission = Grid::from_fn(albedo.size, |texel| {
        material.emission * point_at(texel).map_or(Vec3::ONE, |point| glow(point.st).truncate())
    });
    let casts_shadow = object.casts_shadow;
    let takes_sky = scene.sky_lights(material.shading);
    Ok(Receiver { is_closed: is_closed(&mesh), mesh, texels, albedo, emission, casts_shadow, takes_sky })
}
