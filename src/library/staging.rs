//! Gathering all that a scene needs.

use std::sync::Arc;

use super::geometry::{self, Displacement, Form, LoadedModel, LoadedPart, MOST_PRISMS};
use super::jobs::Jobs;
use super::maps::{MapLoader, pattern_volume};
use super::notes::explain;
use super::sources::Sources;
use super::stage::{Geometry, Inherited, PlacedMap, Severity, Stage, StagedObject, StagedPart, Surroundings};
use super::surroundings;
use super::upload::Plain;
use crate::error::{Error, Result};
use crate::gpu::Gpu;
use crate::scene::{
    Choice, Highlight, Layer, Layout, Map, MappingSource, Material, Object, Origin, Sampler, Scene, Shading,
    ShadowMethod, Source, Technique, View,
};

pub struct Library {
    jobs: Jobs,
}

impl Library {
    /// `sources` may already hold files that were decoded to find out what they are.
    pub fn new(gpu: Gpu, sources: Sources) -> Self {
        Self { jobs: Jobs::new(gpu, sources) }
    }

    pub fn sources(&self) -> Sources {
        self.jobs.sources.for_job()
    }

    /// What is ready now. Asking starts the work on the rest.
    pub fn stage(&mut self, scene: &Scene) -> Stage {
        self.round(scene, false)
    }

    /// Waits for everything.
    pub fn stage_fully(&mut self, scene: &Scene) -> Stage {
        let mut stage = self.round(scene, false);
        while !stage.awaited.is_empty() {
            self.jobs.finished = stage.prepared;
            stage = self.round(scene, true);
        }
        stage
    }

    /// Says whether any file has changed on disk; the next stage then reads it again.
    pub fn forget_changed_files(&mut self) -> bool {
        self.jobs.forget_changed()
    }

    fn round(&mut self, scene: &Scene, wait: bool) -> Stage {
        self.jobs.begin_round(wait);
        let mut stage = Stager {
            jobs: &mut self.jobs,
            stage: Stage::default(),
            scene: &scene.as_drawn(),
            is_reference: scene.is_reference(),
        }
        .gather();
        stage.awaited = self.jobs.end_round();
        // A stand-in must not be averaged into a reference.
        stage.has_gaps |= scene.is_reference() && !stage.awaited.is_empty();
        stage.prepared = std::mem::take(&mut self.jobs.finished);
        stage
    }
}

struct Stager<'a> {
    jobs: &'a mut Jobs,
    stage: Stage,
    scene: &'a Scene,
    is_reference: bool,
}

impl Stager<'_> {
    fn gather(mut self) -> Stage {
        let (environment, gamma) = (&self.scene.environment, self.scene.output.gamma);
        if let Some(sky) = &environment.map {
            self.stage.sky = self.stage.need(surroundings::as_stored(self.jobs, sky, gamma));
        }
        self.stage.objects = self.scene.objects.iter().map(|(name, object)| self.object(name, object)).collect();
        let mut parts = self.stage.objects.iter().flat_map(|object| &object.parts);
        if let Some(sky) = &environment.map
            && environment.lighting > 0.0
            && parts.any(|part| part.material.shading == Shading::Pbr)
        {
            self.stage.prefiltered_sky = self.stage.need(surroundings::prefiltered(self.jobs, sky, gamma));
        }
        self.stage
    }

    fn object(&mut self, name: &str, object: &Object) -> StagedObject {
        let base = object.material.values().base.as_ref().map(|source| base_material(self.jobs, source));
        let base = base.and_then(|base| self.stage.need(base));
        let model =
            object.mesh.as_ref().and_then(|source| self.stage.need(geometry::model(self.jobs, source, object.unwrap)));
        let inherit = |part: Option<&LoadedPart>| {
            let from_file = part.map(|part| Inherited::clone(&part.inherited)).unwrap_or_default();
            Inherited { material: base.clone().unwrap_or(from_file.material), ..from_file }
        };
        let mut staged = StagedObject {
            inherited: inherit(model.as_ref().and_then(|model| model.parts.first())),
            surroundings: self.surroundings(name, object),
            ..StagedObject::default()
        };
        if let Some(model) = model {
            model.warnings.iter().for_each(|warning| self.stage.report(Severity::Warning, warning.clone()));
            staged.parts =
                model.parts.iter().map(|part| self.part(name, object, &model, part, &inherit(Some(part)))).collect();
            // The reference asks for the exact tracer everywhere, which is nothing to remark on.
            if !self.is_reference {
                explain(&mut self.stage, name, object, &staged.parts, model.has_coordinates);
            }
            if matches!(self.scene.output.view, View::Distortion | View::Layout) {
                staged.distortion = self.stage.need(geometry::distortion(self.jobs, &model));
            }
            if object.procedural.is_stored() {
                staged.pattern_volume =
                    self.stage.need(pattern_volume(self.jobs, name, &object.procedural, model.bounds));
            }
        }
        staged
    }

    fn surroundings(&mut self, name: &str, object: &Object) -> Option<Surroundings> {
        let (reflection, gamma) = (&object.reflection, self.scene.output.gamma);
        let layout = reflection.method.layout()?;
        let Some(source) = reflection.map.as_ref().or(self.scene.environment.map.as_ref()) else {
            if !reflection.is_live() {
                let cause = "there is nothing to mirror; set its `map`, or `environment.map`";
                self.stage.report(Severity::Warning, Error::new(format!("objects.{name}.reflection"), cause));
            }
            return None;
        };
        if reflection.is_rough() {
            let texture = self.stage.need(surroundings::prefiltered(self.jobs, source, gamma))?;
            return Some(Surroundings { layout: Layout::Cube, texture });
        }
        self.stage.need(surroundings::in_layout(self.jobs, source, gamma, layout, reflection.resolution))
    }

    fn part(
        &mut self,
        name: &str,
        object: &Object,
        model: &Arc<LoadedModel>,
        part: &LoadedPart,
        inherited: &Inherited,
    ) -> StagedPart {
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
            jobs: self.jobs,
            stage: &mut self.stage,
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
            asked => asked,
        };
        let needs_tangents = maps[Map::Normal.index()].is_some() && !part.has_own_tangents;
        let exact =
            needs_tangents.then(|| geometry::shaped(self.jobs, name, model, &part.geometry, 1, Form::MikkTSpace));
        let plain = exact.and_then(|exact| self.stage.want(exact)).unwrap_or(part.geometry.clone());
        let displacement = material.map(Map::Height).map(|heights| Displacement {
            heights: heights.clone(),
            stretch: object.detail.stretch_height,
            wrap: sampler.wrap,
            transform: object.mapping.transform(self.scene.animation.time),
            depth: object.detail.depth,
        });
        let geometry = self.geometry(name, object, model, &plain, technique, displacement).unwrap_or_else(|| {
            if technique == Technique::Displacement {
                technique = Technique::Relief;
            }
            plain
        });

        let shows_edges = matches!(self.scene.output.view, View::Wireframe | View::Layout);
        let edges = shows_edges.then(|| self.stage.want(geometry::edges(self.jobs, &geometry))).flatten();
        let casts_volume = self.scene.shadows.method == ShadowMethod::Volume && object.casts_shadow;
        let caster = casts_volume.then(|| self.stage.need(geometry::caster(self.jobs, &geometry))).flatten();
        let (bounds, is_closed, has_vertex_colors) = (model.bounds, model.is_closed, part.has_vertex_colors);
        StagedPart {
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
            self.stage.report(Severity::Warning, Error::new(format!("objects.{name}.detail.{key}"), cause));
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
            &mut self.stage,
            format!("objects.{name}.{key}.subdivisions"),
            model,
            segments,
            self.scene.objects.values().filter(is_split).count(),
        );
        self.stage.want(geometry::shaped(self.jobs, name, model, plain, segments, form))
    }
}

fn sampler_over(object: &Object, inherited: &Layer<Sampler>) -> Sampler {
    let sampler = object.sampler.over(inherited).values().clone();
    Sampler { min: if object.mipmaps.enabled { sampler.min } else { sampler.min.without_mipmaps() }, ..sampler }
}

fn base_material(jobs: &mut Jobs, source: &Source) -> Option<Result<Layer<Material>>> {
    let origin = source.origin.clone();
    match &source.origin {
        Origin::Builtin(_) => Some(jobs.sources.material(&origin)),
        Origin::File(_) => jobs.request(source.short_name(), ("material", &source.origin), move |sources| {
            sources.material(&origin).map(Plain)
        }),
    }
}
