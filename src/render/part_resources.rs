//! What the shaders' names are bound to for one part of an object.

use glam::{Vec2, Vec3, Vec4, vec2};

use super::bindings::{Binding, PartBinding};
use super::part::Part;
use super::samplers;
use super::uniforms::{
    LayerFactorsData, MappingData, MaterialData, MirrorData, ObjectData, PlacementData, ProceduralData, ReliefData,
    SamplingData,
};
use crate::gpu::{Resource, Texture};
use crate::library::PreparedPart;
use crate::scene::{Choice, Map, MappingSource, Object};

impl Part<'_> {
    pub fn resource(&self, binding: Binding) -> Option<Resource> {
        let Binding::Part(binding) = binding else { return None };
        let PreparedPart { material, sampler, bounds, .. } = self.prepared;
        let Object { detail, procedural, .. } = self.object;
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
                part: self.whole.parts.element_offset(self.prepared).unwrap_or(0) as f32,
                _end: Vec3::ZERO,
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
                detail_scale: material.detail_scale,
                outline_width: material.outline_width,
                outline_color: material.outline_color,
                _end: 0.0,
            }),
            PartBinding::LayerFactors => Resource::uniform(&self.layer_factors()),
            PartBinding::SheenTable => texture(self.prepared.sheen_table.as_ref())?,
            PartBinding::Mirror => Resource::uniform(&self.mirror_data()),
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

    fn layer_factors(&self) -> LayerFactorsData {
        let material = &self.prepared.material;
        let ior = material.valid_ior();
        let absorbed = -material.attenuation_color.clamp(Vec3::splat(1e-6), Vec3::ONE).map(f32::ln);
        LayerFactorsData {
            f0: ((ior - 1.0) / (ior + 1.0)).powi(2) * material.specular_tint,
            specular_strength: material.specular_strength,
            absorption: if material.attenuation_distance > 0.0 {
                absorbed / material.attenuation_distance.max(1e-20)
            } else {
                Vec3::ZERO
            },
            thickness: material.thickness * self.prepared.node_scale * self.to_world.determinant().abs().cbrt(),
            sheen: material.sheen,
            sheen_roughness: material.sheen_roughness,
            // In glTF, 0 stands for an infinite index.
            ior: if ior == 0.0 { 1e3 } else { ior },
            transmission: material.transmission,
            clearcoat: material.clearcoat,
            clearcoat_roughness: material.clearcoat_roughness,
            clearcoat_tilt: material.clearcoat_normal_strength * vec2(1.0, self.prepared.green_sign),
            anisotropy_turn: Vec2::from_angle(material.anisotropy_rotation.to_radians()),
            film_thickness: material.iridescence_thickness,
            anisotropy: material.anisotropy,
            iridescence: material.iridescence,
            film_ior: material.iridescence_ior,
            _end: Vec3::ZERO,
        }
    }

    fn mirror_data(&self) -> MirrorData {
        let reflection = &self.object.reflection;
        let [min, max] = reflection.room().unwrap_or_default();
        let taken_at = if reflection.is_live() { self.world_bounds().center() } else { min.midpoint(max) };
        let [room_min, room_max, taken_at] = [min, max, taken_at].map(|place| place.extend(1.0));
        let (strength, index, roughness) = (reflection.strength, reflection.index, reflection.roughness);
        MirrorData { strength, index, roughness, _gap: 0.0, room_min, room_max, taken_at }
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
            | MappingSource::Triplanar
            | MappingSource::TwoPart => mapping.axis_frame(),
        };
        let transform = mapping.transform(self.scene.animation.time);
        let [plane_s, plane_t] = mapping.planes;
        let (s_axis, t_axis) = (transform.matrix2.x_axis, transform.matrix2.y_axis);
        let tile = mapping.sheet_tile.min(mapping.sheet_tiles.pow(2) - 1);
        MappingData {
            to_space,
            plane_s,
            plane_t,
            s_axis,
            t_axis,
            offset: transform.translation,
            radius: mapping.radius,
            hex_rotation: mapping.hex_rotation.to_radians(),
            sheet_tile: vec2((tile % mapping.sheet_tiles) as f32, (tile / mapping.sheet_tiles) as f32),
            sheet_tiles: mapping.sheet_tiles as f32,
            gutter: mapping.gutter as f32,
            blend_sharpness: mapping.blend_sharpness,
            _end: Vec3::ZERO,
        }
    }
}
