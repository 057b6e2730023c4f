//! What a light bake is asked for, and the files that it gives.

use std::path::Path;

use glam::Vec3;

use super::pieces::Piece;
use super::receiving::{Unwrapped, receive};
use super::whole::{BakedObject, WHOLE_FILE, whole_scene};
use crate::asset::{Grid, Image};
use crate::background::Progress;
use crate::bake::environment::{convert, radiance};
use crate::bake::transfer::{LightMaps, Receiver, Surroundings, bake_light, dilate};
use crate::bake_files::baked::{Baked, Contents, NamedFiles};
use crate::error::{Error, Result};
use crate::export::encode_image;
use crate::library::DecodedAssets;
use crate::scene::keys::MaterialKey;
use crate::scene::{EnvironmentLayout, Gamma, Lighting, MOST_BOUNCES, Scene, SceneFile, Source};

#[derive(Clone, Debug, PartialEq)]
pub struct LightRecipe {
    pub scene: Box<SceneFile>,
    pub side: u32,
    pub samples: u32,
    pub bounces: u32,
    /// A preview has only the files that its scene reads.
    pub is_preview: bool,
}

impl LightRecipe {
    pub(in crate::bake_files) fn bake(
        &self,
        decoded: &DecodedAssets,
        folder: &Path,
        progress: &Progress,
    ) -> Result<Baked> {
        let scene = &self.scene.scene;
        let each = scene.objects.keys().filter_map(|key| receive(decoded, scene, key, self.side, progress).transpose());
        let (objects, receivers): (Vec<Unwrapped>, Vec<Receiver>) = each.collect::<Result<_>>()?;
        if objects.is_empty() {
            return Err(Error::new("objects", "the scene has none to bake"));
        }
        let maps = self.trace(decoded, &receivers, progress)?;

        progress.begin("Encoding", 1)?;
        let mut shown = Scene { objects: Default::default(), ..scene.clone() };
        shown.animation.playing = false;
        shown.output.subject = String::new();
        // So that the reference judges the maps by the same light.
        shown.output.bounces = self.bounces.min(MOST_BOUNCES);
        let mut output = Output { recipe: self, decoded, folder, shown, files: Vec::new(), notes: Vec::new() };
        let mut baked = Vec::new();
        for ((unwrapped, receiver), maps) in objects.iter().zip(&receivers).zip(&maps) {
            let stem = output.add_object(unwrapped, receiver, maps, progress)?;
            baked.push(BakedObject { unwrapped, occlusion: &maps.occlusion, stem });
        }
        let Output { shown, mut files, mut notes, .. } = output;
        if !self.is_preview {
            // The maps took long to trace, and are of use without that file.
            match whole_scene(decoded, scene, &baked, &mut notes, progress) {
                Ok(bytes) => files.push((WHOLE_FILE.into(), bytes)),
                Err(error) => notes.push(format!("{WHOLE_FILE} is not written: {error}")),
            }
            progress.check()?;
        }
        let Self { side, samples, .. } = self;
        let summary = format!("{} light maps of {side}×{side}, with {samples} paths a texel", objects.len());
        let shown = SceneFile { scene: shown, lesson: Default::default(), ..*self.scene.clone() };
        Ok(Baked::new(folder, Contents::Folder(files, Some(shown.text_for(folder, None)?)), summary).with_notes(notes))
    }

    fn trace(&self, decoded: &DecodedAssets, receivers: &[Receiver], progress: &Progress) -> Result<Vec<LightMaps>> {
        let scene = &self.scene.scene;
        let (environment, decode) = (&scene.environment, scene.output.gamma == Gamma::Srgb);
        // Blurred to a few texels, since a path would find a small bright sun only by luck.
        let blurred = |map: &Source| {
            decoded.environment(&map.origin).map(|sky| convert(&sky, EnvironmentLayout::Cube, 4, decode))
        };
        let sky = environment.map.as_ref().map(blurred).transpose()?;
        let surroundings = Surroundings {
            lamps: &scene.lights.values().map(|light| light.at(scene.animation.time)).collect::<Vec<_>>(),
            ambient: environment.ambient,
            sky: &|direction| {
                sky.as_ref().map_or(Vec3::ZERO, |sky| environment.lighting * radiance(sky, direction, false))
            },
        };
        bake_light(receivers, &surroundings, self.samples, self.bounces, progress)
    }
}

/// The files so far, and the scene that shows them, in which each part is an object.
struct Output<'a> {
    recipe: &'a LightRecipe,
    decoded: &'a DecodedAssets,
    folder: &'a Path,
    shown: Scene,
    files: NamedFiles,
    notes: Vec<String>,
}

impl Output<'_> {
    /// What the names of the next object's files start with.
    fn stem(&self, name: &str, otherwise: &str) -> String {
        let is_plain =
            name.chars().all(|letter| letter.is_ascii_lowercase() || letter.is_ascii_digit() || "-_".contains(letter));
        if is_plain { name.into() } else { format!("{otherwise}.{}", self.shown.objects.len()) }
    }

    fn add_maps(&mut self, stem: &str, light: &Grid<Vec3>, occlusion: &Grid<f32>) -> Result<()> {
        for (ending, image) in
            [(".light.exr", Image::from_radiance(light)), (".occlusion.png", Image::from_scalars(occlusion))]
        {
            let name = format!("{stem}{ending}");
            self.files.push((name.clone().into(), encode_image(&image, &self.folder.join(name))?));
        }
        Ok(())
    }

    /// Returns what the names of its maps start with.
    fn add_object(
        &mut self,
        whole: &Unwrapped,
        receiver: &Receiver,
        maps: &LightMaps,
        progress: &Progress,
    ) -> Result<String> {
        let (scene, key) = (&self.recipe.scene.scene, &whole.key);
        let model = scene.objects[key].mesh.as_ref().map(|mesh| self.decoded.model(&mesh.origin)).transpose()?;
        if model.iter().flat_map(|model| &model.unused).any(|what| what == "lights" || what == "KHR_lights_punctual") {
            self.notes.push(format!(
                "{key}: the lights in its file are not baked, only the scene's; add them to the scene to bake them"
            ));
        }
        let is_one_piece = whole.parts.len() == 1 && model.is_some_and(|model| model.parts.len() == 1);
        let shared = self.stem(key, if is_one_piece { "object" } else { "atlas" });
        self.add_maps(&shared, &maps.light, &maps.occlusion)?;
        if whole.side != self.recipe.side {
            self.notes.push(format!("{key} has so many charts that its maps are {0}×{0}", whole.side));
        }
        let owners = dilate(&receiver.texels.owners, 0).map(|triangle| whole.joined.part_of(triangle as usize));
        for (index, part) in whole.parts.iter().enumerate() {
            let is_free = |name: &String| !scene.objects.contains_key(name) && !self.shown.objects.contains_key(name);
            let numbered = (part.index + 1..).map(|number| format!("{key}-{number}")).find(is_free);
            let name = numbered.filter(|_| !is_one_piece).unwrap_or(key.clone());
            let stem = self.stem(&name, "object");
            if !is_one_piece && !self.recipe.is_preview {
                let is_own = |at| f32::from(owners.at(at) == index);
                let light = Grid::from_fn(owners.size, |at| maps.light.at(at) * is_own(at));
                self.add_maps(&stem, &light, &Grid::from_fn(owners.size, |at| maps.occlusion.at(at) * is_own(at)))?;
            }
            let piece = Piece { decoded: self.decoded, scene, whole, index, name: &name };
            let mesh_name =
                Some(format!("{stem}.glb")).filter(|name| name != WHOLE_FILE).unwrap_or(format!("{stem}.mesh.glb"));
            self.files.push((mesh_name.clone().into(), piece.mesh_file(progress)?));
            self.notes.extend(piece.notes());
            let mut object = piece.object(&self.folder.join(mesh_name));
            if part.material.shading.is_lit() {
                let light = Source::file(&self.folder.join(format!("{shared}.light.exr")));
                object.material.set(MaterialKey::LightMap, &Some(light));
                object.material.set(MaterialKey::Lighting, &Lighting::Baked);
            }
            self.shown.objects.insert(name, object);
        }
        Ok(shared)
    }
}
