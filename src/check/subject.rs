//! What is checked: a scene's surfaces in every material variant, and the images that they use.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::IndexMap;

use super::surface::{Point, Surface};
use crate::diff::image_uses;
use crate::error::Result;
use crate::files;
use crate::import::{Model, is_gltf, mesh_holding};
use crate::library::{DecodedAssets, SettledPart};
use crate::opening::{Dropped, SUBJECT};
use crate::scene::{Camera, Choice, Map, Object, Origin, Scene, Source};
use crate::shipping::{is_of_one_model, open_whole};

/// The points over the whole model, and the fewest that one part has.
const POINTS: f32 = 40_000.0;
const FEWEST_POINTS: usize = 64;

/// One map of one surface.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MapUse {
    pub surface: usize,
    pub map: Map,
}

pub struct Subject {
    pub surfaces: Vec<Surface>,
    /// The uses of each image, with those of the shown variant first.
    pub images: IndexMap<Origin, Vec<MapUse>>,
    /// The scene's mesh files.
    pub models: IndexMap<PathBuf, Arc<Model>>,
    /// The images that a glTF's materials use in a way that is not drawn here, such as for diffuse transmission.
    pub undrawn: Vec<PathBuf>,
    /// Whether it is a material or an image on a stand-in shape, whose size means nothing.
    pub is_swatch: bool,
    pub camera: Camera,
}

impl Subject {
    /// `opened` is the file that the scene came from. This blocks.
    pub fn of(scene: &Scene, opened: &Path, decoded: &DecodedAssets) -> Result<Self> {
        let (mut surfaces, mut models) = (Vec::new(), IndexMap::new());
        for (name, object) in &scene.objects {
            let Some(source) = &object.mesh else { continue };
            let model = decoded.model(&source.origin)?;
            add_surfaces(&mut surfaces, scene, name, &model.variants, decoded)?;
            models.extend(source.path().map(|path| (path.to_owned(), model)));
        }
        let whole: f32 = surfaces.iter().map(|surface| surface.area).sum();
        for (index, surface) in surfaces.iter_mut().enumerate() {
            surface.spread_points(index, ((POINTS * surface.area / whole) as usize).max(FEWEST_POINTS));
        }
        let mut images: IndexMap<Origin, Vec<MapUse>> = IndexMap::new();
        for (surface, own) in surfaces.iter().enumerate() {
            for (map, source) in Map::ALL.iter().filter_map(|map| Some((*map, own.part.material.map(*map)?))) {
                images.entry(source.origin.clone()).or_default().push(MapUse { surface, map });
            }
        }
        let undrawn = models.iter().flat_map(|(path, model)| undrawn_images(path, model)).collect();
        let is_swatch = models.is_empty() && files::extension(opened) != "toml" && files::exists(opened);
        let is_swatch = is_swatch && is_of_one_model(scene);
        Ok(Self { surfaces, images, models, undrawn, is_swatch, camera: scene.camera.clone() })
    }

    /// The images that it draws or names.
    pub fn files(&self) -> Vec<PathBuf> {
        let drawn =
            self.images.keys().filter_map(|origin| if let Origin::File(path) = origin { Some(path) } else { None });
        drawn.chain(self.models.values().flat_map(|model| &model.named_files)).cloned().collect()
    }

    /// The points of the surfaces that have these maps, each with its map.
    pub fn points<'a>(&'a self, uses: &'a [MapUse]) -> impl Iterator<Item = (Map, Point)> + 'a {
        uses.iter().flat_map(|used| self.surfaces[used.surface].points.iter().map(|point| (used.map, *point)))
    }
}

/// Adds an object's parts as the scene shows them, and then those that its other variants change.
fn add_surfaces(
    surfaces: &mut Vec<Surface>,
    scene: &Scene,
    name: &str,
    variants: &[String],
    decoded: &DecodedAssets,
) -> Result<()> {
    let (object, first, time) = (&scene.objects[name], surfaces.len(), scene.animation.time);
    let unit = unit_of(scene, decoded)?;
    let others = variants.iter().filter(|variant| **variant != object.variant).map(Some);
    for variant in [None].into_iter().chain(others) {
        let varied = Object { variant: variant.unwrap_or(&object.variant).clone(), ..object.clone() };
        let known = surfaces.len();
        for part in SettledPart::of_object(decoded, scene, name, &varied)? {
            let is_same = |other: &Surface| other.part.material == part.material && other.part.mesh == part.mesh;
            if !surfaces[first..known].iter().any(is_same) {
                let (variant, to_world) = (variant.cloned().unwrap_or_default(), object.transform(time));
                let surface =
                    Surface { object: name.into(), variant, part, to_world, unit, time, area: 0.0, points: Vec::new() };
                let area: f64 = surface.triangles().map(|triangle| f64::from(surface.area_of(triangle))).sum();
                surfaces.push(Surface { area: area as f32, ..surface });
            }
        }
    }
    Ok(())
}

/// Opening shrinks a huge model for the camera's sake, which must not change its density.
fn unit_of(scene: &Scene, decoded: &DecodedAssets) -> Result<f32> {
    let shrunk = scene.objects.get(SUBJECT).filter(|object| is_of_one_model(scene) && object.scale.x < 1.0);
    let Some((object, mesh)) = shrunk.and_then(|object| Some((object, object.mesh.clone()?))) else { return Ok(1.0) };
    let scale = Dropped::Mesh(mesh).into_scene(decoded, 1.0)?.scene.objects[SUBJECT].scale;
    Ok(if scale == object.scale { scale.x.recip() } else { 1.0 })
}

fn undrawn_images(path: &Path, model: &Model) -> Vec<PathBuf> {
    let may_have_some =
        is_gltf(path) && model.unused.iter().any(|name| name.contains("_materials_") || name.starts_with("VRM"));
    let gltf = may_have_some.then(|| open_whole(path, model, &mut Vec::new()).ok()).flatten();
    let uses = gltf.map(|(_, gltf)| image_uses(&gltf)).unwrap_or_default();
    let undrawn = model.named_files.iter().zip(uses).filter(|(_, uses)| uses.iter().any(|used| used.slot.is_none()));
    undrawn.map(|(file, _)| file.clone()).collect()
}

/// An image's name as the user knows it.
pub fn name_of(origin: &Origin) -> String {
    let name = Source { origin: origin.clone(), channel: None }.short_name();
    let is_held = matches!(origin, Origin::File(path) if mesh_holding(path).is_some());
    // A file that is read as it is stored goes by a numbered name inside its model.
    match name.split_once(' ').filter(|(number, _)| is_held && number.starts_with("stored-")) {
        Some((_, own)) => own.into(),
        None => name,
    }
}
