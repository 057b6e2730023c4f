//! One part of an object, as the shaders see it: its modes, and what its names are bound to.

use std::collections::HashMap;
use std::sync::Arc;

use glam::{Mat4, Vec2, Vec3, Vec4, vec2};

use super::bindings::{Binding, PartBinding};
use super::samplers;
use super::uniforms::{
    MappingData, MaterialData, MirrorData, ObjectData, PlacementData, ProceduralData, ReliefData, SamplingData,
};
use super::variant::{Normals, Variant};
use crate::asset::{Bounds, Vertex};
use crate::gpu::{Batch, Draw, Excerpt, Resource, Texture};
use crate::library::{PreparedObject, PreparedPart};
use crate::scene::{
    Channels, Choice, ColorBy, Combine, Highlight, Interpolation, Lighting, Map, MappingSource, NormalSpace, Object,
    Pattern, Scene, ShaderStage, SpecularAntialiasing, Technique,
};

pub static VERTICES: wgpu::VertexBufferLayout = wgpu::VertexBufferLayout {
    array_stride: size_of::<Vertex>() as u64,
    step_mode: wgpu::VertexStepMode::Vertex,
    attributes: &wgpu::vertex_attr_array![
        0 => Float32x3, 1 => Float32x3, 2 => Float32x4, 3 => Float32x3, 4 => Float32x3, 5 => Float32x4, 6 => Unorm8x4
    ],
};

/// The WGSL that draws each part in view, by its object's index and its name.
pub type DrawnCode = HashMap<(usize, String), Arc<[Excerpt]>>;

pub struct Part<'a> {
    pub scene: &'a Scene,
    /// The object's place in the scene's order.
    pub index: usize,
    pub object: &'a Object,
    pub whole: &'a PreparedObject,
    pub prepared: &'a PreparedPart,
    pub to_world: Mat4,
}

impl Part<'_> {
    pub fn world_bounds(&self) -> Bounds {
        let sunk = if self.prepared.technique.needs_height() { self.object.detail.depth } else { 0.0 };
        self.prepared.bounds.grown(sunk).transformed(self.to_world)
    }

    pub fn batch(&self) -> Batch {
        Batch::Indexed(self.prepared.geometry.vertices.clone(), self.prepared.geometry.indices.clone())
    }

    /// A mirroring transform turns triangles' corners the other way round.
    pub fn front_face(&self) -> wgpu::FrontFace {
        if self.to_world.determinant() < 0.0 { wgpu::FrontFace::Cw } else { wgpu::FrontFace::Ccw }
    }

    pub fn primitive(&self) -> wgpu::PrimitiveState {
        wgpu::PrimitiveState {
            front_face: self.front_face(),
            cull_mode: self.prepared.culls_backs(self.object).then_some(wgpu::Face::Back),
            ..Default::default()
        }
    }

    /// Whether it is a flat sheet, of which no piece can hide another.
    pub fn is_flat(&self) -> bool {
        let size = self.prepared.bounds.max - self.prepared.bounds.min;
        let is_reshaped = self.prepared.technique == Technique::Displacement;
        size.min_element() == 0.0 && !is_reshaped && !self.writes_true_depth()
    }

    /// A 3D map takes the place of a pattern, so that the two need only one binding.
    pub fn volume(&self) -> Option<&Texture> {
        self.prepared.volume.as_ref().or(self.whole.pattern_volume.as_ref())
    }

    fn is_traced(&self) -> bool {
        self.prepared.is_traced(self.object)
    }

    fn has_shell(&self) -> bool {
        self.prepared.has_shell(self.object)
    }

    pub fn writes_true_depth(&self) -> bool {
        self.is_traced() && self.prepared.technique.marches() && self.object.detail.true_depth
    }

    pub fn top_down_maps(&self) -> u32 {
        let top_down = Map::ALL.iter().filter(|map| self.prepared.map(**map).is_some_and(Texture::is_top_down));
        top_down.map(|map| 1 << map.index()).sum()
    }

    fn normals(&self) -> Normals {
        let has = |map: Map| self.prepared.map(map).is_some();
        let or_heights = if has(Map::Height) { Normals::Heights } else { Normals::Mesh };
        let from_map = match self.prepared.material.normal_space {
            NormalSpace::Tangent => Normals::TangentMap,
            NormalSpace::Object => Normals::ObjectMap,
        };
        match self.prepared.technique {
            Technique::None => Normals::Mesh,
            Technique::Bump if has(Map::Offset) => Normals::Offsets,
            Technique::Bump => or_heights,
            Technique::Normal
            | Technique::Parallax
            | Technique::Steep
            | Technique::Occlusion
            | Technique::Relief
            | Technique::Cone
            | Technique::Exact
            | Technique::Displacement => {
                if has(Map::Normal) {
                    from_map
                } else {
                    or_heights
                }
            }
        }
    }

    /// The modes that say what the part is, as opposed to how it is lit and shown. Those that have no effect
    /// keep their defaults, so that they do not multiply the pipelines.
    pub fn variant(&self) -> Variant {
        let PreparedPart { material, sampler, technique, .. } = self.prepared;
        let Object { mapping, detail, procedural, .. } = self.object;
        let has = |map: Map| self.prepared.map(map).is_some();
        let is_pbr = material.shading.is_physical();
        let affine = mapping.interpolation == Interpolation::Affine;
        let per_vertex = mapping.source == MappingSource::Mesh || mapping.stage == ShaderStage::Vertex || affine;
        let has_seams = !per_vertex && mapping.source.has_seams();
        let has_volume_map = self.prepared.volume.is_some();
        let is_textured = has(Map::Color) || has_volume_map || procedural.pattern != Pattern::None;
        let mut variant = Variant {
            own_gradients: has_seams || self.is_traced() || material.color_by != ColorBy::Coordinates,
            tinted: material.color.truncate() != Vec3::ONE,
            metallic: material.metalness != 0.0,
            emissive: material.emission != Vec3::ZERO,
            mapping: mapping.source,
            per_vertex,
            affine,
            has_seams,
            turns_frame: mapping.rotation != 0.0 || mapping.spin != 0.0 || mapping.scale.min_element() < 0.0,
            intermediate: mapping.intermediate,
            reach: mapping.reach,
            top_down_maps: self.top_down_maps(),
            two_channel_normals: self.prepared.map(Map::Normal).is_some_and(|map| map.format.components() == 2),
            has_color_map: has(Map::Color),
            has_normal_map: has(Map::Normal),
            has_height_map: has(Map::Height),
            has_roughness_map: has(Map::Roughness) && is_pbr,
            has_metalness_map: has(Map::Metalness) && is_pbr && !material.takes_specular(),
            has_specular_map: has(Map::Specular) && (!is_pbr || material.takes_specular()),
            specular_workflow: is_pbr && material.takes_specular(),
            takes_sky: self.scene.sky_lights(self.prepared.shading()),
            has_shininess_map: has(Map::Shininess) && !is_pbr,
            has_occlusion_map: has(Map::Occlusion),
            has_emission_map: has(Map::Emission),
            has_opacity_map: has(Map::Opacity),
            has_light_map: has(Map::Light) && material.lighting != Lighting::Live,
            vertex_colors: self.prepared.has_vertex_colors,
            color_by: if material.color_by == ColorBy::Light && self.scene.lights.is_empty() {
                ColorBy::Height
            } else {
                material.color_by
            },
            channels: material.channels,
            texture_has_alpha: (self.prepared.color_has_alpha || has_volume_map)
                && matches!(material.channels, Channels::LuminanceAlpha | Channels::Rgba),
            combine: if is_textured { material.combine } else { Combine::Diffuse },
            alpha: material.alpha,
            cut: self.object.cut,
            may_drop: material.alpha.is_tested() || self.object.cut || self.has_shell(),
            has_volume_map,
            pattern: if has_volume_map { Pattern::None } else { procedural.pattern },
            dimensions: procedural.dimensions,
            stored_pattern: self.whole.pattern_volume.is_some(),
            tracer: if self.is_traced() { *technique } else { Technique::None },
            normals: self.normals(),
            offset_limiting: detail.offset_limiting,
            self_shadow: detail.self_shadow && self.is_traced() && technique.marches(),
            silhouettes: self.has_shell(),
            true_depth: self.writes_true_depth(),
            displaced: *technique == Technique::Displacement,
            overshoots: *technique == Technique::Cone && detail.cone_overshoot > 0.0,
            specular_antialiasing: if self.prepared.shading().is_physical() {
                material.specular_antialiasing
            } else {
                SpecularAntialiasing::None
            },
            shading: self.prepared.shading(),
            highlight: if self.prepared.highlight_table.is_some() { material.highlight } else { Highlight::Computed },
            ..Variant::sampling(sampler)
        };
        for placed in &self.prepared.placements {
            let [s, t] = placed.sampler.wrap.map(|wrap| (wrap.index() as u32) << (2 * placed.map.index()));
            variant.placed_maps |= 1 << placed.map.index();
            variant.own_wraps_s |= s;
            variant.own_wraps_t |= t;
        }
        variant
    }

    /// Adds the modes of its reflection, but for where that comes from.
    pub fn with_reflection(&self, variant: Variant) -> Variant {
        let reflection = &self.object.reflection;
        Variant {
            mirror_direction: reflection.direction,
            mirror_per_vertex: reflection.stage == ShaderStage::Vertex,
            rough_mirror: reflection.is_rough(),
            fresnel: reflection.fresnel,
            ..variant
        }
    }

    pub fn note_code(&self, code: &mut DrawnCode, draw: &Draw) {
        code.insert((self.index, self.prepared.name.clone()), draw.code.clone());
    }

    pub fn resource(&self, binding: Binding) -> Option<Resource> {
        let Binding::Part(binding) = binding else { return None };
        let PreparedPart { material, sampler, bounds, .. } = self.prepared;
        let Object { detail, procedural, reflection, .. } = self.object;
        let texture = |texture: Option<&Texture>| texture.map(|texture| Resource::Texture(texture.view.clone()));
        Some(match binding {
            PartBinding::Object => Resource::uniform(&ObjectData {
                to_world: self.to_world,
                from_world: self.to_world.inverse(),
                cut_plane: self.object.cut_plane,
                bounds_min: bounds.min,
                number: self.index as f32,
                bounds_size: (bounds.max - bounds.min).max(Vec3::splat(1e-20)),
                mean_density: self.whole.distortion.map_or(1.0, |distortion| distortion.surface / distortion.covered),
            }),
            PartBinding::Mapping => Resource::uniform(&self.mapping_data()),
            PartBinding::Sampling => Resource::uniform(&SamplingData::of(sampler)),
            PartBinding::Procedural => Resource::uniform(&ProceduralData {
                dark: procedural.dark,
                frequency: procedural.frequency,
                light: procedural.light,
                octaves: procedural.octaves,
                gain: procedural.gain,
                lacunarity: procedural.lacunarity,
                distortion: procedural.distortion,
                _end: 0.0,
            }),
            PartBinding::Relief => Resource::uniform(&ReliefData {
                depth: detail.depth,
                steps: detail.steps as f32,
                refinements: detail.refinements,
                cone_steps: detail.cone_steps,
                cone_overshoot: detail.cone_overshoot,
            }),
            PartBinding::Material => Resource::uniform(&MaterialData {
                color: material.color,
                specular: material.specular,
                shininess: material.shininess,
                emission: material.emission,
                roughness: material.roughness,
                blend_color: material.blend_color,
                metalness: material.metalness,
                alpha_cutoff: material.alpha_cutoff,
                occlusion_strength: material.occlusion_strength,
                normal_tilt: material.normal_strength * vec2(1.0, self.prepared.green_sign),
                glossiness: material.glossiness,
                opacity_strength: material.opacity_strength,
                _end: Vec2::ZERO,
            }),
            PartBinding::Mirror => Resource::uniform(&MirrorData {
                strength: reflection.strength,
                index: reflection.index,
                roughness: reflection.roughness,
            }),
            PartBinding::MapSampler => Resource::Sampler(samplers::for_maps(sampler)),
            PartBinding::OwnSampler(map) => {
                let own = self.prepared.placement(map);
                Resource::Sampler(samplers::for_maps(own.map_or(sampler, |placed| &placed.sampler)))
            }
            PartBinding::Placements => Resource::uniform(&self.placements()),
            PartBinding::HeightSampler => Resource::Sampler(samplers::for_heights(sampler)),
            PartBinding::VolumeSampler => Resource::Sampler(samplers::for_surroundings(sampler, Default::default())),
            PartBinding::Prisms => Resource::Storage(self.prepared.geometry.prisms.clone()?),
            PartBinding::MaxPyramid => texture(self.prepared.max_pyramid.as_ref())?,
            PartBinding::HighlightTable => texture(self.prepared.highlight_table.as_ref())?,
            PartBinding::PatternVolume => texture(self.volume())?,
            PartBinding::Map(map) => texture(self.prepared.map(map))?,
        })
    }

    fn placements(&self) -> [PlacementData; Map::ALL.len()] {
        let mut data = [PlacementData::default(); Map::ALL.len()];
        for placed in &self.prepared.placements {
            let weights = |row: usize| {
                let [on_s, on_t] = placed.transform.matrix2.row(row).to_array();
                if placed.is_second { Vec4::new(0.0, 0.0, on_s, on_t) } else { Vec4::new(on_s, on_t, 0.0, 0.0) }
            };
            let offset = placed.transform.translation;
            data[placed.map.index()] =
                PlacementData { s_weights: weights(0), t_weights: weights(1), offset, ..Default::default() };
        }
        data
    }

    fn mapping_data(&self) -> MappingData {
        let mapping = &self.object.mapping;
        let to_space = match mapping.source {
            MappingSource::EyeLinear => self.scene.camera.view() * self.to_world,
            MappingSource::Projector => {
                let projector = mapping.projector.camera();
                projector.projection(1.0) * projector.view() * self.to_world
            }
            MappingSource::Mesh
            | MappingSource::ObjectLinear
            | MappingSource::Planar
            | MappingSource::Cylindrical
            | MappingSource::Spherical
            | MappingSource::Box
            | MappingSource::TwoPart => mapping.axis_frame(),
        };
        let transform = mapping.transform(self.scene.animation.time);
        let [plane_s, plane_t] = mapping.planes;
        let (s_axis, t_axis) = (transform.matrix2.x_axis, transform.matrix2.y_axis);
        MappingData {
            to_space,
            plane_s,
            plane_t,
            s_axis,
            t_axis,
            offset: transform.translation,
            radius: mapping.radius,
            _end: 0.0,
        }
    }
}
