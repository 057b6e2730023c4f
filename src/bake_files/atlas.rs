//! A mesh with a new atlas, as an OBJ file with its materials.

use std::path::Path;

use glam::{Vec2, Vec3, Vec4};

use super::baked::{Baked, Contents, NamedFiles, plain_name};
use super::joined::{Joined, take_mesh, with_tangents};
use super::repainting::{LARGEST_SIDE, repaint, side_for};
use super::surface::Surface;
use crate::asset::{Mesh, Vertex};
use crate::background::Progress;
use crate::bake::atlas::{Distortion, GUTTER, unwrap};
use crate::bake::mesh::set_coordinates;
use crate::bake::transfer::frame;
use crate::error::{Error, Result};
use crate::export::{encode_mtl, encode_obj, encode_with_all_channels};
use crate::files;
use crate::library::{DecodedAssets, SettledPart};
use crate::scene::{Alpha, Choice, Map, Material, NormalSpace, Preserve, Scene, Source, Workflow};
use crate::shipping::unwritten;

/// The maps that an MTL file can name.
const MAPS: [Map; 10] = [
    Map::Color,
    Map::Opacity,
    Map::Normal,
    Map::Height,
    Map::Roughness,
    Map::Metalness,
    Map::Specular,
    Map::Shininess,
    Map::Occlusion,
    Map::Emission,
];
/// A smaller map would have less than two texels between its charts.
const LEAST_SIDE: u32 = 512;

pub fn bake(
    decoded: &DecodedAssets,
    source: &Source,
    preserve: Preserve,
    output: &Path,
    progress: &Progress,
) -> Result<Baked> {
    if files::extension(output) != "obj" {
        return Err(Error::file(output, "an atlas's name must end in .obj"));
    }
    let mut parts = SettledPart::of_mesh(decoded, source)?;
    let old: Joined = parts.iter_mut().map(take_mesh).collect();
    let (atlas, charts) = unwrap(&old.mesh, preserve, GUTTER, progress).map_err(|error| Error::new(source, error))?;
    if charts == 0 {
        return Err(Error::new(source, "none of its triangles has an area"));
    }
    let unwrapped = |part: usize| {
        let triangles = old.mesh.triangles.as_flattened()[old.corners_of(part)]
            .iter()
            .map(|index| old.mesh.vertices[*index as usize]);
        let vertices: Vec<Vertex> = triangles.collect();
        let mut mesh =
            Mesh { triangles: (0..vertices.len() as u32).collect::<Vec<_>>().as_chunks().0.to_vec(), vertices };
        set_coordinates(&mut mesh, &atlas[old.corners_of(part)]);
        mesh
    };
    let meshes: Vec<Mesh> = (0..parts.len()).map(unwrapped).collect();
    let distortion = Distortion::of(&meshes);
    let summary =
        format!("{charts} charts cover {:.0}% of the texture; distortion: {distortion}", 100.0 * distortion.covered);

    let names: Vec<String> = parts
        .iter()
        .map(|part| {
            let name = part.name.replace(['\\', '#'], "_");
            part.tile.map_or(name.clone(), |tile| format!("{name}_{tile}"))
        })
        .collect();
    let named: Vec<(&str, &Mesh)> = names.iter().map(String::as_str).zip(&meshes).collect();
    let model = decoded.model(&source.origin)?;
    let of_model = unwritten(&model).into_iter().chain(model.warnings.iter().map(ToString::to_string));
    if parts.len() == 1 && parts[0].in_file.material == Default::default() {
        progress.begin("Encoding", 1)?;
        return Ok(Baked::new(output, Contents::File(encode_obj(&named, None)), summary).with_notes(of_model));
    }
    let surfaces: Vec<Surface> =
        parts.iter().map(|part| Surface::new(decoded, part, &MAPS, &Scene::default())).collect();
    let stem = plain_name(&files::stem(output));
    let painter = Painter { parts: &parts, surfaces: &surfaces, old: &old, meshes: &meshes, atlas: &atlas };
    let (materials, mut files, notes) = painter.materials(&stem, progress)?;
    progress.begin("Encoding", 1)?;
    let library = format!("{stem}.mtl");
    files.push((
        library.clone().into(),
        encode_mtl(&names.iter().map(String::as_str).zip(&materials).collect::<Vec<_>>()),
    ));
    Ok(Baked::new(output, Contents::Family(encode_obj(&named, Some(&library)), files), summary)
        .with_notes(of_model.chain(notes)))
}

struct Painter<'a> {
    parts: &'a [SettledPart],
    surfaces: &'a [Surface],
    old: &'a Joined,
    /// Each part with its new UVs.
    meshes: &'a [Mesh],
    atlas: &'a [Vec2],
}

impl Painter<'_> {
    /// The parts' materials, with one new image for each kind of map, and the notes.
    fn materials(&self, stem: &str, progress: &Progress) -> Result<(Vec<Material>, NamedFiles, Vec<String>)> {
        let mut materials: Vec<Material> = self.parts.iter().map(|part| part.material.clone()).collect();
        let unread = self.surfaces.iter().flat_map(|surface| &surface.errors);
        let mut notes: Vec<String> = unread.map(|error| format!("a map is left out: {error}")).collect();
        if materials.iter().any(|material| material.shading.is_physical() && material.workflow == Workflow::Specular) {
            notes.push(
                "an MTL file cannot hold a specular colour with roughness, so that material becomes a non-metal".into(),
            );
        }
        if materials.iter().any(|material| material.layers().any()) {
            notes.push("an MTL file cannot hold layers such as glass or a clear coat, so they are left out".into());
        }
        let mut files = NamedFiles::new();
        for map in MAPS {
            let name = format!("{stem}-{}.png", map.name());
            let sides: Vec<Option<u32>> = (0..self.parts.len()).map(|part| self.side(part, map)).collect();
            for (material, side) in materials.iter_mut().zip(&sides) {
                material.assign(map, side.map(|_| Source::file(name.as_ref())));
                side.iter().for_each(|_| drop_factor(material, map));
            }
            let Some(side) = sides.into_iter().flatten().max() else { continue };
            if side > LARGEST_SIDE {
                notes.push(format!("{name} has less detail than the map that it is painted from, since it is at most {LARGEST_SIDE} texels a side"));
            }
            let tangents = |mesh: &Mesh| with_tangents(mesh.clone(), false);
            let new: Joined = self.meshes.iter().filter(|_| map == Map::Normal).map(tangents).collect();
            let value = |triangle: usize, weights: Vec3| self.value(map, triangle, weights, &new).extend(1.0);
            let image = repaint(map, self.atlas, side.max(LEAST_SIDE), progress, value)?.without_alpha();
            // Blender reads opacity from alpha, and others from grey.
            let image = if map == Map::Opacity { image.with_channels(&[0, 0]) } else { image };
            let bytes = encode_with_all_channels(&image, name.as_ref())?;
            files.push((name.into(), bytes));
        }
        if !files.is_empty() {
            notes.push(format!("its maps are repainted for the new UVs, as {stem}-*.png"));
        }
        Ok((materials, files, notes))
    }

    /// None if the part is not to have this map. Opacity also takes in the colour map's alpha.
    fn side(&self, part: usize, map: Map) -> Option<u32> {
        let surface = &self.surfaces[part];
        let from = match map {
            Map::Opacity if surface.material.alpha == Alpha::Opaque => return None,
            Map::Opacity if surface.size_of(map).is_none() => Map::Color,
            _ => map,
        };
        Some(side_for(self.old, part, self.parts[part].uv_source(from, 0.0), surface.size_of(from)?, self.atlas))
    }

    /// With the material's factor, since Blender ignores one beside a map. `new` has the new tangents.
    fn value(&self, map: Map, triangle: usize, weights: Vec3, new: &Joined) -> Vec3 {
        let (surface, point) = (&self.surfaces[self.old.part_of(triangle)], self.old.point(triangle, weights));
        let (material, read) = (&surface.material, surface.read(map, &point).truncate());
        match map {
            Map::Color => read * material.color.truncate(),
            Map::Opacity => Vec3::splat(surface.opacity(&point)),
            Map::Roughness => Vec3::splat(material.with_gloss(read.x * material.roughness)),
            Map::Metalness => read * material.metalness,
            Map::Occlusion => Vec3::splat(surface.occlusion(&point)),
            Map::Normal => {
                let to_tangent = frame(&new.point(triangle, weights), NormalSpace::Tangent).inverse_or_zero();
                (to_tangent * surface.normal(&point)).normalize_or(Vec3::Z) / 2.0 + 0.5
            }
            _ => read,
        }
    }
}

/// For a factor that is painted into its map.
fn drop_factor(material: &mut Material, map: Map) {
    match map {
        Map::Color => material.color = Vec4::ONE.with_w(material.color.w),
        Map::Opacity => material.color.w = 1.0,
        Map::Roughness => (material.roughness, material.glossiness) = (1.0, 1.0),
        Map::Metalness => material.metalness = 1.0,
        _ => {}
    }
}
