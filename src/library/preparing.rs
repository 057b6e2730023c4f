//! Gathering all that a scene needs.

use std::sync::Arc;

use super::asset_cache::AssetCache;
use super::decoded::DecodedAssets;
use super::geometry::{self, Displacement, Form, MOST_PRISMS, MeasuredDistortion, MeshId, ShadowVolume, Wireframe};
use super::map_recipes::PatternVolume;
use super::maps::MapLoader;
use super::models::{LoadedModel, LoadedPart, ModelRecipe};
use super::notes::explain;
use super::prepared::{
    Geometry, Inherited, PlacedMap, PreparedAssets, PreparedObject, PreparedPart, Severity, Surroundings,
};
use super::rays;
use super::recipe::{Floats, Plain, Recipe};
use super::surroundings::{self, PrefilteredSky, Sky};
use crate::error::{Error, Result};
use crate::gpu::Gpu;
use crate::scene::{
    Choice, EnvironmentLayout, Highlight, Layer, Map, MappingSource, Material, Object, Origin, Sampler, Scene, Shading,
    ShadowMethod, Source, Technique, View,
};

pub struct Library {
    cache: AssetCache,
}

impl Library {
    /// `sources` may already hold files that were decoded to find out what they are.
    pub fn new(gpu: Gpu, decoded: DecodedAssets) -> Self {
        Self { cache: AssetCache::new(gpu, decoded) }
    }

    pub fn decoded(&self) -> DecodedAssets {
        self.cache.decoded.for_job()
    }

    /// What is ready now. Asking starts the work on the rest.
    pub fn prepare(&mut self, scene: &Scene) -> PreparedAssets {
        self.round(scene, false)
    }

    /// Waits for everything.
    pub fn prepare_fully(&mut self, scene: &Scene) -> PreparedAssets {
        let mut assets = self.round(scene, false);
        while !assets.awaited.is_empty() {
            self.cache.finished = assets.load_times;
            assets = self.round(scene, true);
        }
        assets
    }

    /// Says whether any file has changed on disk; the next stage then reads it again.
    pub fn forget_changed_files(&mut self) -> bool {
        self.cache.forget_changed()
    }

    fn round(&mut self, scene: &Scene, wait: bool) -> PreparedAssets {
        self.cache.begin_round(wait);
        let mut assets = Preparer {
            cache: &mut self.cache,
            assets: PreparedAssets::default(),
            scene: &scene.as_drawn(),
            is_reference: scene.is_reference(),
        }
        .gather();
        assets.awaited = self.cache.end_round();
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
}

impl Preparer<'_> {
    fn gather(mut self) -> PreparedAssets {
        let environment = &self.scene.environment;
        let gamma = self.scene.output.gamma;
        if let Some(sky) = &environment.map {
            self.assets.sky = self.assets.need(self.cache.request(Sky { source: sky.clone(), gamma }));
        }
        self.assets.objects = self.scene.objects.iter().map(|(name, object)| self.object(name, object)).collect();
        let mut parts = self.assets.objects.iter().flat_map(|object| &object.parts);
        if let Some(sky) = &environment.map
            && environment.lighting > 0.0
            && self.needs_live_maps()
            && parts.any(|part| part.material.shading.is_physical())
        {
            self.assets.prefiltered_sky =
                self.assets.need(self.cache.request(PrefilteredSky(Sky { source: sky.clone(), gamma })));
        }
        if self.is_reference && self.cache.awaited.is_empty() {
            self.assets.rays = rays::gather(self.cache, &mut self.assets, self.scene);
        }
        self.assets
    }

    /// The reference does without converted and prefiltered skies, but the probe explains the live shading.
    fn needs_live_maps(&self) -> bool {
        !self.is_reference || self.scene.probe.enabled
    }

    fn object(&mut self, name: &str, object: &Object) -> PreparedObject {
        let base = object.material.values().base.as_ref().map(|source| base_material(self.cache, source));
        let base = base.and_then(|base| self.assets.need(base));
        let model = object.mesh.as_ref().and_then(|source| {
            self.assets.need(self.cache.request(ModelRecipe { source: source.clone(), unwrap: object.unwrap }))
        });
        let inherit = |part: Option<&LoadedPart>| {
            let from_file = part.map(|part| Inherited::clone(&part.inherited)).unwrap_or_default();
            Inherited { material: base.clone().unwrap_or(from_file.material), ..from_file }
        };
        let mut prepared = PreparedObject {
            inherited: inherit(model.as_ref().and_then(|model| model.parts.first())),
            surroundings: self.surroundings(name, object),
            ..PreparedObject::default()
        };
        if let Some(model) = model {
            model.warnings.iter().for_each(|warning| self.assets.report(Severity::Warning, warning.clone()));
            prepared.parts =
                model.parts.iter().map(|part| self.part(name, object, &model, part, &inherit(Some(part)))).collect();
            // The reference asks for the exact tracer everywhere, which is nothing to remark on.
            if !self.is_reference {
                explain(&mut self.assets, name, object, &prepared.parts, model.has_coordinates);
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

    fn part(
        &mut self,
        name: &str,
        object: &Object,
        model: &Arc<LoadedModel>,
        part: &LoadedPart,
        inherited: &Inherited,
    ) -> PreparedPart {
        let material = object.material.over(&inherited.material).resolved();
        let sampler = sampler_over(object, &inherited.sampler);
        // A placement goes with the file's own image, and with the file's coordinates.
        let is_kept = |map: Map| {
            material.map(map) == part.inherited.material.values().map(map)
                && object.mapping.source == MappingSource::Mesh
        };
        let placements = part
            .placements
            .iter()
            .filter(|placed| is_kept(placed.map))
            .map(|placed| PlacedMap {
                map: placed.map,
                is_second: placed.is_second,
                transform: placed.transform,
                sampler: sampler_over(object, &placed.sampler),
            })
            .collect();
        let gamma = self.scene.output.gamma;
        let mut loader = MapLoader {
            cache: self.cache,
            assets: &mut self.assets,
            gamma,
            object,
            material: &material,
            sampler: &sampler,
        };
        let loaded: Vec<_> = Map::ALL.iter().map(|map| loader.load(*map)).collect();
        let color_has_alpha = loaded[Map::Color.index()].as_ref().is_some_and(|color| color.has_alpha);
        let mut maps: Vec<_> = loaded.into_iter().map(|map| map.map(|map| map.texture)).collect();
        let has_heights = maps[Map::Height.index()].is_some();
        let green_sign = if maps[Map::Normal.index()].is_some() { loader.green_sign(has_heights) } else { 1.0 };
        let uses_table = material.shading == Shading::Phong && material.highlight != Highlight::Computed;
        let highlight_table = uses_table.then(|| loader.highlight_table(name)).flatten();

        // Relief mapping shows the same surface while a faster or more exact technique's data is baked.
        let mut max_pyramid = None;
        let mut technique = match object.detail.technique {
            asked if asked.needs_height() && !has_heights => Technique::Normal,
            Technique::Cone => loader.cone_map().map_or(Technique::Relief, |cones| {
                maps[Map::Height.index()] = Some(cones);
                Technique::Cone
            }),
            Technique::Exact => {
                max_pyramid = loader.max_pyramid();
                if max_pyramid.is_some() { Technique::Exact } else { Technique::Relief }
            }
            asked @ (Technique::None
            | Technique::Bump
            | Technique::Normal
            | Technique::Parallax
            | Technique::Steep
            | Technique::Occlusion
            | Technique::Relief
            | Technique::Displacement) => asked,
        };
        let needs_tangents = maps[Map::Normal.index()].is_some() && !part.has_own_tangents;
        let exact =
            needs_tangents.then(|| geometry::shaped(self.cache, name, model, &part.geometry, 1, Form::MikkTSpace));
        let plain = exact.and_then(|exact| self.assets.want(exact)).unwrap_or(part.geometry.clone());
        let displacement = material.map(Map::Height).map(|heights| Displacement {
            heights: heights.clone(),
            stretch: object.detail.stretch_height,
            wrap: sampler.wrap,
            transform: Floats::new(object.mapping.transform(self.scene.animation.time).to_cols_array()),
            depth: Floats::new([object.detail.depth]),
        });
        let geometry = self.geometry(name, object, model, &plain, technique, displacement).unwrap_or_else(|| {
            if technique == Technique::Displacement {
                technique = Technique::Relief;
            }
            plain
        });

        let shows_edges = matches!(self.scene.output.view, View::Wireframe | View::Layout);
        let edges =
            shows_edges.then(|| self.assets.want(self.cache.request(Wireframe(MeshId::of(&geometry))))).flatten();
        let casts_volume = self.scene.shadows.method == ShadowMethod::Volume && object.casts_shadow;
        let caster =
            casts_volume.then(|| self.assets.need(self.cache.request(ShadowVolume(MeshId::of(&geometry))))).flatten();
        let bounds = model.bounds;
        let is_closed = model.is_closed;
        let has_vertex_colors = part.has_vertex_colors;
        PreparedPart {
            geometry,
            bounds,
            is_closed,
            has_vertex_colors,
            material,
            sampler,
            technique,
            maps,
            placements,
            color_has_alpha,
            green_sign,
            max_pyramid,
            highlight_table,
            edges,
            caster,
        }
    }

    /// The mesh reshaped for the technique, or None if the plain one has to do.
    fn geometry(
        &mut self,
        name: &str,
        object: &Object,
        model: &Arc<LoadedModel>,
        plain: &Geometry,
        technique: Technique,
        displacement: Option<Displacement>,
    ) -> Option<Geometry> {
        let mut refuse = |key: &str, cause: String| {
            self.assets.report(Severity::Warning, Error::new(format!("objects.{name}.detail.{key}"), cause));
            None
        };
        let is_generated = object.mapping.source != MappingSource::Mesh;
        let wants_outline = object.detail.silhouettes && technique.marches();
        let (form, key, segments) = match displacement.filter(|_| technique == Technique::Displacement) {
            Some(_) if is_generated => {
                return refuse("technique", "displacement needs the mesh's own coordinates, so relief is shown".into());
            }
            Some(displacement) => (Form::Displaced(displacement), "detail", object.detail.subdivisions),
            None if wants_outline && is_generated => {
                return refuse("silhouettes", "they need the mesh's own coordinates".into());
            }
            None if wants_outline && plain.mesh.triangles.len() > MOST_PRISMS => {
                return refuse("silhouettes", format!("they are traced on at most {MOST_PRISMS} triangles"));
            }
            None if wants_outline => (Form::Shell, "detail", 1),
            None if object.mapping.subdivisions > 1 => (Form::Split, "mapping", object.mapping.subdivisions),
            None => return None,
        };
        let is_split =
            |object: &&Object| object.detail.technique == Technique::Displacement || object.mapping.subdivisions > 1;
        let segments = geometry::affordable_segments(
            &mut self.assets,
            format!("objects.{name}.{key}.subdivisions"),
            model,
            segments,
            self.scene.objects.values().filter(is_split).count(),
        );
        self.assets.want(geometry::shaped(self.cache, name, model, plain, segments, form))
    }
}

fn sampler_over(object: &Object, inherited: &Layer<Sampler>) -> Sampler {
    let sampler = object.sampler.over(inherited).values().clone();
    Sampler { min: if object.mipmaps.enabled { sampler.min } else { sampler.min.without_mipmaps() }, ..sampler }
}

fn base_material(cache: &mut AssetCache, source: &Source) -> Option<Result<Layer<Material>>> {
    match &source.origin {
        Origin::Builtin(_) => Some(cache.decoded.material(&source.origin)),
        Origin::File(_) => cache.request(MaterialFolder(source.clone())),
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct MaterialFolder(Source);

impl Recipe for MaterialFolder {
    type Made = Plain<Layer<Material>>;

    fn label(&self) -> String {
        self.0.short_name()
    }

    fn make(&self, decoded: &DecodedAssets) -> Result<Self::Made> {
        decoded.material(&self.0.origin).map(Plain)
    }
}
