//! Gathering what one object's parts need.

use std::borrow::Cow;
use std::sync::Arc;

use indexmap::IndexMap;

use super::asset_cache::AssetCache;
use super::geometry::{self, Displacement, Form, MOST_PRISMS, MeshId, ShadowVolume, Wireframe};
use super::maps::MapLoader;
use super::models::{LoadedModel, LoadedPart};
use super::prepared::{Geometry, Inherited, PlacedMap, PreparedAssets, PreparedPart, sampler_over};
use super::problem::{Offer, Problem, Severity};
use super::recipe::Floats;
use super::texture_limit::fit_maps;
use super::tiles::{Tiles, is_tiled};
use crate::error::Error;
use crate::scene::keys::{MaterialKey, SamplerKey};
use crate::scene::{
    Alpha, Choice, Combine, Highlight, Layer, Map, MappingSource, Material, Object, Sampler, Scene, Shading,
    ShadowMethod, Technique, View, Wrap,
};

pub struct PartPreparer<'a> {
    pub cache: &'a mut AssetCache,
    pub assets: &'a mut PreparedAssets,
    pub scene: &'a Scene,
    /// The object's name.
    pub name: &'a str,
    pub model: &'a Arc<LoadedModel>,
}

impl PartPreparer<'_> {
    /// The parts that are drawn.
    pub fn all(
        mut self,
        whole: &Object,
        inherited: &IndexMap<String, Inherited>,
        tiles: &mut Tiles,
    ) -> Vec<PreparedPart> {
        let model = self.model;
        let settle = |part: &LoadedPart| {
            let object = whole.for_part(&part.name);
            let material = object.material.over(&inherited[&part.name].material);
            (object, material)
        };
        let settled: Vec<(Cow<Object>, Layer<Material>)> = model.parts.iter().map(settle).collect();
        let depth_of = |(object, material): &(Cow<Object>, Layer<Material>)| {
            let is_displaced = object.detail.technique == Technique::Displacement
                && !object.mapping.reads_copies()
                && material.values().map(Map::Height).is_some();
            if is_displaced { object.detail.depth } else { 0.0 }
        };
        let depths: Vec<f32> = settled.iter().map(depth_of).collect();

        let mut prepared = Vec::new();
        for (part, (object, material)) in model.parts.iter().zip(&settled) {
            if !self.scene.shows(whole.parts.get(&part.name)) {
                continue;
            }
            let mut sampler = part.inherited.sampler.clone();
            let pieces = if is_tiled(material.values()) {
                // A tile's opposite edge is no neighbour of this one.
                sampler.set(SamplerKey::Wrap, &[Wrap::Clamp; 2]);
                tiles.pieces(self.cache, self.assets, &part.geometry, material).unwrap_or_default()
            } else {
                vec![(part.geometry.clone(), material.clone())]
            };
            for (geometry, material) in pieces {
                let piece = self.part(object, &LoadedPart { geometry, ..part.clone() }, &material, &sampler, &depths);
                let own = matches!(object, Cow::Owned(_)).then(|| Box::new(object.clone().into_owned()));
                prepared.push(PreparedPart { own, ..piece });
            }
        }
        prepared
    }

    /// `depths` has, for each of the model's parts, how deep it is displaced.
    fn part(
        &mut self,
        object: &Object,
        part: &LoadedPart,
        stated: &Layer<Material>,
        sampler: &Layer<Sampler>,
        depths: &[f32],
    ) -> PreparedPart {
        let (name, model) = (self.name, self.model);
        let (mut material, sampler) = (stated.resolved(), sampler_over(object, sampler));
        let table = || if model.parts.len() > 1 { format!("{name}.parts.{}", part.name) } else { name.into() };
        if let Some(cause) = fit_maps(&mut material, object, &self.cache.gpu) {
            self.assets.report(Severity::Warning, Error::new(format!("objects.{}.material", table()), cause));
        }
        let placements = PlacedMap::kept(&part.placements, part.inherited.material.values(), &material, object);
        let gamma = self.scene.output.gamma;
        let mut loader =
            MapLoader { cache: self.cache, assets: self.assets, gamma, object, material: &material, sampler: &sampler };
        let loaded: Vec<_> = Map::ALL.iter().map(|map| loader.load(*map)).collect();
        let color_has_alpha = loaded[Map::Color.index()].as_ref().is_some_and(|color| color.has_alpha);
        let has_holes = loaded[Map::Color.index()].as_ref().is_some_and(|color| color.has_holes);
        let source_sizes = loaded.iter().map(|map| map.as_ref().map(|map| map.size).unwrap_or_default()).collect();
        let swatches = loaded.iter().map(|map| map.as_ref().map(|map| map.swatch.clone())).collect();
        let mut maps: Vec<_> = loaded.into_iter().map(|map| map.map(|map| map.texture)).collect();
        let shows_errors = self.scene.instruments.storage_errors;
        let error_of = |map: &Map| {
            let texture = maps[map.index()].as_ref().filter(|_| shows_errors)?;
            Some((*map, loader.storage_error(*map, texture)?))
        };
        let storage_errors = Map::ALL.iter().filter_map(error_of).collect();
        let has_heights = maps[Map::Height.index()].is_some();
        let green_sign = if loader.assets.is_incomplete {
            loader.begin_detection();
            1.0
        } else if Map::ALL.iter().any(|map| map.is_normals() && maps[map.index()].is_some()) {
            loader.green_sign(has_heights)
        } else {
            1.0
        };
        let (volume, heights) = (loader.volume(), loader.stored(Map::Height));
        let sheen_table = loader.sheen_table();
        let uses_table = material.shading == Shading::Phong && material.highlight != Highlight::Computed;
        let highlight_table = uses_table.then(|| loader.highlight_table(&format!("{name}.{}", part.name))).flatten();

        // Relief mapping shows the same surface while a faster or more exact technique's data is baked.
        let mut max_pyramid = None;
        let mut technique = match object.detail.technique {
            asked if asked.needs_height() && (!has_heights || object.mapping.reads_copies()) => Technique::Normal,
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
        let is_open = has_holes && !stated.has(MaterialKey::Alpha) && material.combine != Combine::Decal;
        if let Some(image) = material.map(Map::Color).filter(|source| is_open && source.path().is_some()) {
            let offer = Offer::set("Cut it out", format!("objects.{}.material.alpha", table()), Alpha::Mask.name());
            self.assets.add(Problem::guess(Error::new(image.short_name(), "its alpha is not used"), [offer]));
        }
        let moved = self.with_moved_uvs(object, &part.geometry);
        let reads_tangents = maps[Map::Normal.index()].is_some() || material.layers_need_tangents();
        let needs_tangents = reads_tangents && (!part.has_own_tangents || moved.is_some());
        let moved = moved.unwrap_or(part.geometry.clone());
        let exact = needs_tangents.then(|| geometry::shaped(self.cache, name, model, &moved, 1, Form::MikkTSpace));
        let plain = exact.and_then(|exact| self.assets.want(exact)).unwrap_or(moved);
        let displacement = heights.filter(|_| technique == Technique::Displacement).map(|heights| Displacement {
            heights,
            wrap: sampler.wrap,
            transform: Floats::new(object.mapping.transform(self.scene.animation.time).to_cols_array()),
            depth: Floats::new([object.detail.depth]),
            // Walls reach down to the deeper of the two surfaces, or up to a flat neighbour.
            walls_to: depths
                .iter()
                .map(|depth| Floats::new([if *depth > 0.0 { depth.max(object.detail.depth) } else { 0.0 }]))
                .collect(),
        });
        let geometry = self.geometry(object, &plain, technique, displacement).unwrap_or_else(|| {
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
        let glass_bounds = material
            .layers()
            .transmission
            .then(|| geometry.mesh.vertices.iter().map(|vertex| vertex.position).collect());
        let is_closed = model.is_closed;
        let has_vertex_colors = part.has_vertex_colors;
        PreparedPart {
            name: part.name.clone(),
            own: None,
            geometry,
            unedited: part.geometry.mesh.clone(),
            bounds,
            is_closed,
            has_vertex_colors,
            material,
            sampler,
            technique,
            maps,
            source_sizes,
            swatches,
            storage_errors,
            placements,
            color_has_alpha,
            green_sign,
            max_pyramid,
            highlight_table,
            sheen_table,
            node_scale: part.node_scale,
            glass_bounds,
            volume,
            edges,
            caster,
        }
    }

    /// None if no UVs are moved, or until the mesh is ready.
    fn with_moved_uvs(&mut self, object: &Object, own: &Geometry) -> Option<Geometry> {
        let entries = Some(&object.mapping.moved_uvs).filter(|entries| !entries.is_empty())?;
        let form = Form::Moved(entries.iter().map(|entry| Floats::new(entry.to_array())).collect());
        self.assets.want(geometry::shaped(self.cache, self.name, self.model, own, 1, form))
    }

    /// The mesh reshaped for the technique, or None if the plain one has to do.
    fn geometry(
        &mut self,
        object: &Object,
        plain: &Geometry,
        technique: Technique,
        displacement: Option<Displacement>,
    ) -> Option<Geometry> {
        let (name, model) = (self.name, self.model);
        let mut refuse = |key: &str, cause: String| {
            self.assets.report(Severity::Warning, Error::new(format!("objects.{name}.detail.{key}"), cause));
            None
        };
        let is_generated = object.mapping.source != MappingSource::Mesh;
        let wants_outline = object.detail.silhouettes && technique.marches();
        let (form, key, segments) = match displacement {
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
            self.assets,
            format!("objects.{name}.{key}.subdivisions"),
            model,
            segments,
            self.scene.objects.values().filter(is_split).count(),
        );
        self.assets.want(geometry::shaped(self.cache, name, model, plain, segments, form))
    }
}
