//! One part of an object, as the shaders see it: its place and its modes.

use std::collections::HashMap;
use std::sync::Arc;

use glam::{Mat4, Vec3};

use super::variant::{Normals, Variant};
use crate::asset::{Bounds, Vertex};
use crate::gpu::{Batch, Draw, Excerpt, Texture};
use crate::library::{PreparedObject, PreparedPart};
use crate::scene::{
    Alpha, Channels, Choice, ColorBy, Combine, Copies, Highlight, Interpolation, Lighting, Map, MappingSource,
    NormalSpace, Object, Pattern, Scene, ShaderStage, SpecularAntialiasing, Technique,
};

/// A label with alpha often lies in its wall's plane, where rounding would let the wall show through in stripes. This
/// lifts it by more than a depth's rounding and a vertex's snapping to the grid of subpixels.
const DECAL_BIAS: wgpu::DepthBiasState = wgpu::DepthBiasState { constant: 64, slope_scale: 0.125, clamp: 0.0 };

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

    pub fn depth_bias(&self) -> wgpu::DepthBiasState {
        if self.prepared.material.alpha == Alpha::Opaque { Default::default() } else { DECAL_BIAS }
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

    fn specular_antialiasing(&self) -> SpecularAntialiasing {
        let (asked, shading) = (self.prepared.material.specular_antialiasing, self.prepared.shading());
        let applies = match asked {
            SpecularAntialiasing::None | SpecularAntialiasing::Derivatives => shading.is_physical(),
            SpecularAntialiasing::Toksvig => {
                shading.is_lit()
                    && matches!(self.normals(), Normals::TangentMap | Normals::ObjectMap | Normals::MapCopies)
            }
        };
        if applies { asked } else { SpecularAntialiasing::None }
    }

    fn normals(&self) -> Normals {
        let has = |map: Map| self.prepared.map(map).is_some();
        let copies = self.object.mapping.copies();
        let or_heights = match copies {
            _ if !has(Map::Height) => Normals::Mesh,
            Copies::One => Normals::Heights,
            Copies::Hex | Copies::HexBlended | Copies::Triplanar => Normals::HeightCopies,
            Copies::Sheet => Normals::Mesh,
        };
        let from_map = match self.prepared.material.normal_space {
            NormalSpace::Tangent if copies != Copies::One => Normals::MapCopies,
            NormalSpace::Tangent => Normals::TangentMap,
            NormalSpace::Object => Normals::ObjectMap,
        };
        match self.prepared.technique {
            Technique::None => Normals::Mesh,
            Technique::Bump if has(Map::Offset) && copies == Copies::One => Normals::Offsets,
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
        let is_textured =
            has(Map::Color) || has(Map::DetailColor) || has_volume_map || procedural.pattern != Pattern::None;
        let mut variant = Variant {
            copies: mapping.copies(),
            has_detail_color_map: has(Map::DetailColor) && !mapping.is_sheet(),
            has_detail_normal_map: has(Map::DetailNormal) && !mapping.is_sheet() && *technique != Technique::None,
            detail_blend: material.detail_blend,
            distance_field: material.distance_field && has(Map::Opacity),
            filtered_pattern: procedural.filtered,
            own_gradients: mapping.reads_copies()
                || has_seams
                || self.is_traced()
                || material.color_by != ColorBy::Coordinates,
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
            // Only the main pass can have the samples that coverage needs.
            alpha: if material.alpha == Alpha::Coverage { Alpha::Hashed } else { material.alpha },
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
            specular_antialiasing: self.specular_antialiasing(),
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
            in_room: reflection.room().is_some(),
            ..variant
        }
    }

    pub fn note_code(&self, code: &mut DrawnCode, draw: &Draw) {
        code.insert((self.index, self.prepared.name.clone()), draw.code.clone());
    }
}
