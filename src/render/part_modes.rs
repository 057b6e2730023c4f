//! The modes that say what a part is, as opposed to how it is lit and shown. Those that have no effect keep their
//! defaults, so that they do not multiply the pipelines.

use glam::Vec3;

use super::part::Part;
use super::variant::{
    CoordinateModes, CutoutModes, LayerModes, MapModes, MaterialModes, Normals, ProceduralModes, ReflectionModes,
    ReliefModes, SamplerModes, Variant,
};
use crate::library::PreparedPart;
use crate::scene::{
    Alpha, Channels, Choice, ColorBy, Combine, Copies, EnvironmentLayout, Highlight, Interpolation, Lighting, Map,
    MappingSource, NormalSpace, Pattern, ShaderStage, SpecularAntialiasing, Technique,
};

impl Part<'_> {
    pub fn variant(&self) -> Variant {
        Variant {
            sampler: SamplerModes::of(&self.prepared.sampler),
            coordinates: self.coordinate_modes(),
            maps: self.map_modes(),
            material: self.material_modes(),
            layers: self.layer_modes(),
            cutout: self.cutout_modes(),
            procedural: self.procedural_modes(),
            relief: self.relief_modes(),
            ..Variant::default()
        }
    }

    /// With a `layout`, the reflection is looked up in a map of that layout.
    pub fn reflection_modes(&self, layout: Option<EnvironmentLayout>) -> ReflectionModes {
        let reflection = &self.object.reflection;
        ReflectionModes {
            reflects: layout.is_some(),
            layout: layout.unwrap_or_default(),
            mirror_direction: reflection.direction,
            mirror_per_vertex: reflection.stage == ShaderStage::Vertex,
            rough_mirror: reflection.is_rough(),
            fresnel: reflection.fresnel,
            in_room: reflection.room().is_some(),
        }
    }

    fn coordinate_modes(&self) -> CoordinateModes {
        let (mapping, material) = (&self.object.mapping, &self.prepared.material);
        let affine = mapping.interpolation == Interpolation::Affine;
        let per_vertex = mapping.source == MappingSource::Mesh || mapping.stage == ShaderStage::Vertex || affine;
        let has_seams = !per_vertex && mapping.source.has_seams();
        let mut modes = CoordinateModes {
            mapping: mapping.source,
            per_vertex,
            affine,
            has_seams,
            own_gradients: mapping.reads_copies()
                || has_seams
                || self.is_traced()
                || material.color_by != ColorBy::Coordinates,
            turns_frame: mapping.rotation != 0.0 || mapping.spin != 0.0 || mapping.scale.min_element() < 0.0,
            intermediate: mapping.intermediate,
            reach: mapping.reach,
            copies: mapping.copies(),
            ..Default::default()
        };
        for placed in &self.prepared.placements {
            let index = placed.map.index();
            let [s, t] = placed.sampler.wrap.map(|wrap| (wrap.index() as u32) << (2 * index % 32));
            modes.placed_maps |= 1 << index;
            *(if index < 16 { &mut modes.own_wraps_s } else { &mut modes.later_wraps_s }) |= s;
            *(if index < 16 { &mut modes.own_wraps_t } else { &mut modes.later_wraps_t }) |= t;
        }
        modes
    }

    fn map_modes(&self) -> MapModes {
        let (PreparedPart { material, technique, .. }, mapping) = (self.prepared, &self.object.mapping);
        let has = |map: Map| self.prepared.map(map).is_some();
        let (is_pbr, has_volume_map) = (material.shading.is_physical(), self.prepared.volume.is_some());
        MapModes {
            has_color_map: has(Map::Color),
            has_normal_map: has(Map::Normal),
            has_height_map: has(Map::Height),
            has_roughness_map: has(Map::Roughness) && is_pbr,
            has_metalness_map: has(Map::Metalness) && is_pbr && !material.takes_specular(),
            has_specular_map: has(Map::Specular) && (!is_pbr || material.takes_specular()),
            has_shininess_map: has(Map::Shininess) && !is_pbr,
            has_occlusion_map: has(Map::Occlusion),
            has_emission_map: has(Map::Emission),
            has_opacity_map: has(Map::Opacity),
            has_light_map: has(Map::Light) && material.lighting != Lighting::Live,
            has_detail_color_map: has(Map::DetailColor) && !mapping.is_sheet(),
            has_detail_normal_map: has(Map::DetailNormal) && !mapping.is_sheet() && *technique != Technique::None,
            has_volume_map,
            top_down_maps: self.top_down_maps(),
            two_channel_normals: self.prepared.map(Map::Normal).is_some_and(|map| map.format.components() == 2),
        }
    }

    fn material_modes(&self) -> MaterialModes {
        let material = &self.prepared.material;
        let has = |map: Map| self.prepared.map(map).is_some();
        let (is_pbr, has_volume_map) = (material.shading.is_physical(), self.prepared.volume.is_some());
        let is_textured = has(Map::Color)
            || has(Map::DetailColor)
            || has_volume_map
            || self.object.procedural.pattern != Pattern::None;
        MaterialModes {
            detail_blend: material.detail_blend,
            distance_field: material.distance_field && has(Map::Opacity),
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
            shading: self.prepared.shading(),
            specular_workflow: is_pbr && material.takes_specular(),
            takes_sky: self.scene.sky_lights(self.prepared.shading()),
            highlight: if self.prepared.highlight_table.is_some() { material.highlight } else { Highlight::Computed },
            specular_antialiasing: self.specular_antialiasing(),
            tinted: material.color.truncate() != Vec3::ONE,
            metallic: material.metalness != 0.0,
            emissive: material.emission != Vec3::ZERO,
        }
    }

    fn layer_modes(&self) -> LayerModes {
        let material = &self.prepared.material;
        let layers = if self.prepared.shading().is_physical() { material.layers() } else { Default::default() };
        let has = |map: Map| layers.any() && material.uses_layer_of(map) && self.prepared.map(map).is_some();
        LayerModes {
            layered: layers.any(),
            transmits: layers.transmission,
            refracts: layers.volume,
            coated: layers.clearcoat,
            has_sheen: layers.sheen && self.prepared.sheen_table.is_some(),
            anisotropic: layers.anisotropy,
            iridescent: layers.iridescence,
            has_specular_strength_map: has(Map::SpecularStrength),
            has_specular_tint_map: has(Map::SpecularTint),
            has_transmission_map: has(Map::Transmission),
            has_thickness_map: has(Map::Thickness),
            has_clearcoat_map: has(Map::Clearcoat),
            has_clearcoat_roughness_map: has(Map::ClearcoatRoughness),
            has_clearcoat_normal_map: has(Map::ClearcoatNormal),
            has_sheen_map: has(Map::Sheen),
            has_sheen_roughness_map: has(Map::SheenRoughness),
            has_anisotropy_map: has(Map::Anisotropy),
            has_iridescence_map: has(Map::Iridescence),
            has_iridescence_thickness_map: has(Map::IridescenceThickness),
            two_channel_coat: self.prepared.map(Map::ClearcoatNormal).is_some_and(|map| map.format.components() == 2),
            ..Default::default()
        }
    }

    fn cutout_modes(&self) -> CutoutModes {
        let material = &self.prepared.material;
        CutoutModes {
            // Only the main pass can have the MSAA samples that alpha-to-coverage needs.
            alpha: if material.alpha == Alpha::Coverage { Alpha::Hashed } else { material.alpha },
            cut: self.object.cut,
            may_drop: material.alpha.is_tested() || self.object.cut || self.has_shell(),
        }
    }

    fn procedural_modes(&self) -> ProceduralModes {
        let (procedural, has_volume_map) = (&self.object.procedural, self.prepared.volume.is_some());
        ProceduralModes {
            pattern: if has_volume_map { Pattern::None } else { procedural.pattern },
            dimensions: procedural.dimensions,
            stored_pattern: self.whole.pattern_volume.is_some(),
            filtered_pattern: procedural.filtered,
        }
    }

    fn relief_modes(&self) -> ReliefModes {
        let (technique, detail) = (&self.prepared.technique, &self.object.detail);
        ReliefModes {
            tracer: if self.is_traced() { *technique } else { Technique::None },
            normals: self.normals(),
            offset_limiting: detail.offset_limiting,
            self_shadow: detail.self_shadow && self.is_traced() && technique.marches(),
            silhouettes: self.has_shell(),
            true_depth: self.writes_true_depth(),
            displaced: *technique == Technique::Displacement,
            overshoots: *technique == Technique::Cone && detail.cone_overshoot > 0.0,
        }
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
}
