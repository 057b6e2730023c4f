//! Gathering all that a scene needs.

use super::asset_cache::{AssetCache, Drafts, Substitutes};
use super::baked_light;
use super::bases::Bases;
use super::decoded::{DecodedAssets, ModelRecipe};
use super::geometry::{MeasuredDistortion, MeshId};
use super::map_recipes::{PatternVolume, decoded_note};
use super::models::LoadedModel;
use super::notes::explain;
use super::part::PartPreparer;
use super::prepared::{Inherited, PreparedAssets, PreparedObject, Surroundings};
use super::problem::{Offer, Problem, Severity};
use super::rays;
use super::surroundings::{self, PrefilteredSky, Sky, SkyBlocks};
use super::tiles::Tiles;
use crate::error::Error;
use crate::gpu::Gpu;
use crate::scene::keys::MaterialKey;
use crate::scene::{EnvironmentLayout, Object, Scene, Source, View};

pub struct Library {
    cache: AssetCache,
}

/// How a round's caller waits for what is missing.
#[derive(Clone, Copy, PartialEq)]
enum Patience {
    /// It draws what there is.
    None,
    /// It will wait for everything, and has not yet.
    First,
    Awaited,
}

impl Library {
    /// `decoded` may already hold files that were decoded to find out what they are.
    pub fn new(gpu: Gpu, decoded: DecodedAssets) -> Self {
        Self { cache: AssetCache::new(gpu, decoded) }
    }

    /// A library for a long measurement, which shares the assets that this one has ready.
    pub fn fork(&self) -> Self {
        Self { cache: self.cache.fork() }
    }

    /// BC6H and BC7 decode to the same texels everywhere, and a software driver reads them slowly. So where only the
    /// pictures matter, it is quicker to decode them once.
    pub fn decode_exact_blocks(&mut self) {
        self.cache.decodes_exact_blocks = true;
    }

    /// From now on, reads other files in place of these maps' images. Unlike a key, this keeps each map's UV set,
    /// transform and sampler.
    pub fn substitute(&mut self, substitutes: Substitutes) {
        self.cache.substitutes = substitutes;
    }

    /// Keeps the assets of the scene that was last prepared, however long they go unused.
    pub fn keep_assets(&mut self) {
        self.cache.keep_last_round();
    }

    pub fn limit_spare_assets(&mut self, bytes: usize) {
        self.cache.spare_bytes = bytes;
    }

    pub fn decoded(&self) -> DecodedAssets {
        self.cache.decoded.for_job()
    }

    /// The assets that are ready now; starts work on the rest. Until a first scene is complete there is no last picture
    /// to keep showing, so drafts stand in.
    pub fn prepare(&mut self, scene: &Scene) -> PreparedAssets {
        let mut assets = self.round(scene, Patience::None);
        if assets.awaited.is_empty() {
            self.cache.drafts = Drafts::Never;
        } else if self.cache.drafts == Drafts::Alone && !assets.is_incomplete {
            (self.cache.drafts, self.cache.finished) = (Drafts::Meanwhile, assets.load_times);
            assets = self.round(scene, Patience::None);
        }
        assets
    }

    /// All of the scene's assets, with no stand-in.
    pub async fn prepare_fully(&mut self, scene: &Scene) -> PreparedAssets {
        self.cache.drafts = Drafts::Never;
        let mut assets = self.round(scene, Patience::First);
        while !assets.awaited.is_empty() {
            self.cache.finished = assets.load_times;
            self.cache.await_jobs().await;
            assets = self.round(scene, Patience::Awaited);
        }
        assets
    }

    /// Says whether any file has changed on disk; the next `prepare` then reads it again.
    pub fn forget_changed_files(&mut self) -> bool {
        self.cache.forget_changed()
    }

    fn round(&mut self, scene: &Scene, patience: Patience) -> PreparedAssets {
        // A reference is never drawn with a stand-in.
        if scene.is_reference() {
            self.cache.drafts = Drafts::Never;
        }
        self.cache.begin_round(patience == Patience::Awaited);
        let mut assets = Preparer {
            cache: &mut self.cache,
            assets: PreparedAssets::default(),
            scene: &scene.as_drawn(),
            is_reference: scene.is_reference(),
            shows_progress: patience == Patience::None,
            bases: Bases::default(),
            tiles: Tiles::default(),
        }
        .gather();
        assets.awaited = self.cache.end_round();
        assets.has_drafts = std::mem::take(&mut self.cache.has_drafts);
        // A stand-in must not be averaged into a reference.
        assets.is_incomplete |= scene.is_reference() && !assets.awaited.is_empty();
        assets.load_times = std::mem::take(&mut self.cache.finished);
        assets
    }
}

struct Preparer<'a> {
    cache: &'a mut AssetCache,
    assets: PreparedAssets,
    scene: &'a Scene,
    is_reference: bool,
    /// Whether pictures are drawn before all is ready, so that a rough bake is of use.
    shows_progress: bool,
    bases: Bases,
    tiles: Tiles,
}

impl Preparer<'_> {
    fn gather(mut self) -> PreparedAssets {
        let environment = &self.scene.environment;
        let gamma = self.scene.output.gamma;
        if let Some(sky) = &environment.map {
            self.assets.sky = self.assets.need(self.cache.request(Sky { source: sky.clone(), gamma }));
            if let Some(blocks) = SkyBlocks::of(sky).and_then(|recipe| self.assets.want(self.cache.request(recipe))?) {
                self.assets.report(Severity::Note, Error::new(sky.short_name(), decoded_note(&blocks, "it is a sky")));
            }
        }
        self.assets.objects = self.scene.objects.iter().map(|(name, object)| self.object(name, object)).collect();
        let mut parts = self.assets.objects.iter().flat_map(|object| &object.parts);
        if let Some(sky) = &environment.map
            && environment.lighting > 0.0
            && self.needs_live_maps()
            && parts.any(|part| self.scene.sky_lights(part.material.shading))
        {
            self.assets.prefiltered_sky =
                self.assets.need(self.cache.request(PrefilteredSky(Sky { source: sky.clone(), gamma })));
        }
        baked_light::gather(self.cache, &mut self.assets, self.scene, self.shows_progress);
        if self.is_reference && self.cache.awaited.is_empty() {
            self.assets.rays = rays::gather(self.cache, &mut self.assets, self.scene);
        }
        if !self.assets.is_incomplete {
            self.bases.list_unused(&mut self.assets);
            self.tiles.list_unused(&mut self.assets);
        }
        self.assets
    }

    /// The reference does without converted and prefiltered skies, but the probe explains the live shading.
    fn needs_live_maps(&self) -> bool {
        !self.is_reference || self.scene.instruments.probe
    }

    fn object(&mut self, name: &str, object: &Object) -> PreparedObject {
        let model = ModelRecipe::of(object).and_then(|recipe| self.assets.need(self.cache.request(recipe)));
        let mut prepared =
            PreparedObject { surroundings: self.surroundings(name, object), ..PreparedObject::default() };
        for part in model.iter().flat_map(|model| &model.parts) {
            let inherited = self.inherited(name, object, &part.name, &part.inherited);
            prepared.named_parts.entry(part.name.clone()).or_insert(inherited);
        }
        prepared.inherited = match prepared.named_parts.first() {
            Some((_, first)) => first.clone(),
            None => self.inherited(name, object, "", &Inherited::default()),
        };
        if let Some(model) = model {
            self.remark_on(name, object, &model);
            self.remark_on_moves(name, object, &model);
            self.remark_on_variants(name, object, &model);
            (prepared.is_far, prepared.variants) = (model.is_far, model.variants.clone());
            prepared.cameras.clone_from(&model.cameras);
            let Self { cache, assets, scene, tiles, .. } = self;
            prepared.parts =
                PartPreparer { cache, assets, scene, name, model: &model }.all(object, &prepared.named_parts, tiles);
            // The reference asks for the exact tracer everywhere, which needs no note.
            if !self.is_reference {
                explain(&mut self.assets, self.scene, name, object, &prepared.parts, model.has_coordinates);
            }
            if matches!(self.scene.output.view, View::Distortion | View::Layout) {
                prepared.distortion =
                    self.assets.need(self.cache.request(MeasuredDistortion(MeshId::of_parts(&model))));
            }
            if object.procedural.is_stored() {
                prepared.pattern_volume = self
                    .assets
                    .need(self.cache.request_latest(name, PatternVolume::new(&object.procedural, model.bounds)));
            }
        }
        prepared
    }

    /// What a part's keys fall back on: the base material if there is one, and otherwise its mesh file.
    fn inherited(&mut self, name: &str, object: &Object, part: &str, from_file: &Inherited) -> Inherited {
        let has_own = object.parts.get(part).is_some_and(|own| own.material.has(MaterialKey::Base));
        let table =
            if has_own { format!("objects.{name}.parts.{part}.material") } else { format!("objects.{name}.material") };
        let base =
            self.bases.material(self.cache, &mut self.assets, object.for_part(part).material.values(), &table, part);
        let (material, texture_sets) = base.unwrap_or_else(|| (from_file.material.clone(), Vec::new()));
        Inherited { material, sampler: from_file.sampler.clone(), texture_sets }
    }

    fn remark_on(&mut self, name: &str, object: &Object, model: &LoadedModel) {
        let file = object.mesh.as_ref().map(Source::short_name).unwrap_or_default();
        model.warnings.iter().for_each(|warning| self.assets.report(Severity::Warning, warning.clone()));
        model.notes.iter().for_each(|note| self.assets.report(Severity::Note, note.clone()));
        self.assets.leave_out(&file, &model.unused);
        if model.is_far && !object.local_origin {
            let offer = Offer::set("Bring it to the origin", format!("objects.{name}.local_origin"), "true");
            self.assets.add(Problem::guess(
                Error::new(file, "it lies too far from the origin to be drawn precisely"),
                [offer],
            ));
        }
        for part in object.parts.keys().filter(|part| model.parts.iter().all(|known| known.name != **part)) {
            let names: Vec<&str> = model.parts.iter().map(|known| known.name.as_str()).collect();
            let cause = format!("the mesh has no such part; it has: {}", names.join(", "));
            self.assets.report(Severity::Warning, Error::new(format!("objects.{name}.parts.{part}"), cause));
        }
    }

    fn remark_on_variants(&mut self, name: &str, object: &Object, model: &LoadedModel) {
        let key = format!("objects.{name}.variant");
        let is_known = model.variants.contains(&object.variant);
        if !is_known && !object.variant.is_empty() {
            let names = if model.variants.is_empty() { "none".into() } else { model.variants.join(", ") };
            let cause = format!("the mesh has no material variant \"{}\"; it has: {names}", object.variant);
            self.assets.report(Severity::Warning, Error::new(&key, cause));
        }
        if let Some(file) = object.mesh.as_ref().filter(|_| !model.variants.is_empty()) {
            let others = model.variants.iter().filter(|variant| **variant != object.variant);
            let shown = if is_known { &object.variant } else { "the default" };
            let message = Error::new(file.short_name(), format!("of its material variants, {shown} is shown"));
            self.assets.add(Problem::guess(message, others.map(|variant| Offer::set(variant, key.clone(), variant))));
        }
    }

    /// Checks the moved UVs against the mesh, whose file may have changed since they were moved.
    fn remark_on_moves(&mut self, name: &str, object: &Object, model: &LoadedModel) {
        let of_parts = object.parts.iter().map(|(part, own)| (format!("{name}.parts.{part}"), own.mapping.values()));
        for (table, mapping) in of_parts.chain([(name.into(), &object.mapping)]) {
            let vertices = || model.parts.iter().flat_map(|part| &part.geometry.mesh.vertices);
            if let Some(stray) = mapping.move_without_vertex(|| vertices().map(|vertex| vertex.st)) {
                let cause = format!("the mesh has no vertex at s = {}, t = {}", stray.x, stray.y);
                self.assets.report(Severity::Warning, Error::new(format!("objects.{table}.mapping.moved_uvs"), cause));
            }
        }
    }

    fn surroundings(&mut self, name: &str, object: &Object) -> Option<Surroundings> {
        let reflection = &object.reflection;
        let gamma = self.scene.output.gamma;
        let layout = reflection.method.layout().filter(|_| self.needs_live_maps() || !self.scene.is_mirror(object))?;
        let Some(source) = reflection.map.as_ref().or(self.scene.environment.map.as_ref()) else {
            if !reflection.is_live() {
                let cause = "there is nothing to mirror; set its `map`, or `environment.map`";
                self.assets.report(Severity::Warning, Error::new(format!("objects.{name}.reflection"), cause));
            }
            return None;
        };
        let sky = Sky { source: source.clone(), gamma };
        if reflection.is_rough() {
            let texture = self.assets.need(self.cache.request(PrefilteredSky(sky)))?;
            return Some(Surroundings { layout: EnvironmentLayout::Cube, texture });
        }
        if self.is_reference {
            // A sphere map turns with the camera, so to convert from or to one changes what is shown.
            let stored = self.assets.need(self.cache.request(sky.clone()))?;
            if ![layout, stored.layout].contains(&EnvironmentLayout::Sphere) {
                return Some(stored);
            }
        }
        self.assets.need(surroundings::in_layout(self.cache, sky, layout, reflection.resolution))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::background::Wait;
    use crate::gpu::GpuOptions;
    use crate::scene::SceneFile;

    #[test]
    fn the_scene_is_not_gone_through_again_for_each_of_its_textures() {
        let folder = tempfile::tempdir().unwrap();
        let mut text = String::from("version = 1\n");
        for number in 0..800 {
            image::RgbImage::new(1, 1).save(folder.path().join(format!("{number}.png"))).unwrap();
            text += &format!("objects.{number}.material.color_map = '{number}.png'\n");
        }
        let scene = SceneFile::parse(&text, &folder.path().join("scene.toml")).unwrap();
        let mut library = Library::new(Gpu::headless(&GpuOptions::software()).unwrap(), DecodedAssets::default());
        let scene = scene.drawn();
        assert_eq!(crate::library::held_textures(&scene, &library.prepare_fully(&scene).wait()).len(), 800);
        // The last jobs that run together may come in one by one.
        assert!(library.cache.round < 25, "{} rounds", library.cache.round);
    }
}
