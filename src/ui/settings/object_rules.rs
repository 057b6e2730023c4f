//! Which of an object's keys have no effect in the current scene, and why.

use super::context::Subject;
use crate::bake::builtin::HAND_MADE_LEVELS;
use crate::scene::keys::{
    DetailKey, MapStorageKey, MappingKey, MaterialKey, MipmapsKey, ObjectKey, ProceduralKey, ReflectionKey, SamplerKey,
    StorageKey,
};
use crate::scene::{
    Alpha, Combine, Highlight, Implementation, Interpolation, Map, MappingSource, MinFilter, Pattern,
    ReflectionDirection, ReflectionMethod, Scene, Shading, ShadowMethod, Source, SpecularAntialiasing, StorageFormat,
    Technique, Wrap,
};

/// Why a key has no effect, if it has none.
pub type Reason = Option<&'static str>;

pub fn unless(applies: bool, reason: &'static str) -> Reason {
    (!applies).then_some(reason)
}

impl Subject<'_> {
    pub(super) fn why_not(&self, scene: &Scene, key: &ObjectKey) -> Reason {
        match key {
            ObjectKey::Mesh
            | ObjectKey::Unwrap
            | ObjectKey::Position
            | ObjectKey::Rotation
            | ObjectKey::Pivot
            | ObjectKey::Parts(_)
            | ObjectKey::Scale
            | ObjectKey::Spin
            | ObjectKey::Cut => None,
            ObjectKey::LocalOrigin => unless(self.is_far || self.object.local_origin, "The mesh lies near the origin."),
            ObjectKey::Variant => unless(
                !self.variants.is_empty() || !self.object.variant.is_empty(),
                "The mesh has no material variants.",
            ),
            ObjectKey::CutPlane => unless(self.object.cut, "The object is not cut open."),
            ObjectKey::CastsShadow => unless(scene.shadows.method != ShadowMethod::None, "Shadows are off."),
            ObjectKey::Material(key) => self.material(key),
            ObjectKey::Sampler(key) => self.sampler(key),
            ObjectKey::Mipmaps(key) => self.mipmaps(key),
            ObjectKey::Storage(StorageKey(map, MapStorageKey::Packed)) => {
                unless(self.material.can_be_packed(*map), "The map is not one channel of a packed image.")
                    .or(unless(self.object.storage.of(*map).format != StorageFormat::Auto, "It needs a format."))
            }
            ObjectKey::Storage(StorageKey(map, _)) => unless(self.maps.contains(map), "The material has no such map."),
            ObjectKey::Mapping(key) => self.mapping(key),
            ObjectKey::Procedural(key) => self.procedural(key),
            ObjectKey::Detail(key) => self.detail(key),
            ObjectKey::Reflection(key) => self.reflection(key),
        }
    }

    fn needs(&self, map: Map) -> Reason {
        let reason = match map {
            Map::Color => "The material has no colour map.",
            Map::Normal => "The material has no normal map.",
            _ => "The material has no height map.",
        };
        unless(self.maps.contains(&map), reason)
    }

    fn material(&self, key: &MaterialKey) -> Reason {
        let material = &self.material;
        let technique = self.object.detail.technique;
        let is_phong = material.shading.is_lit() && !material.shading.is_physical();
        let is_textured = self.maps.contains(&Map::Color)
            || material.volume_map.is_some()
            || self.object.procedural.pattern != Pattern::None;
        let pbr = unless(material.shading.is_physical(), "The shading is not PBR.");
        let table =
            unless(material.shading == Shading::Phong, "Only Phong's highlight depends on one direction alone.");
        let outside_sheet = unless(!self.object.mapping.is_sheet(), "A tile of a sheet has no detail maps.");
        let field = unless(self.maps.contains(&Map::Opacity), "The material has no opacity map.")
            .or(unless(material.alpha != Alpha::Opaque, "The material is opaque."));
        let layers = material.layers();
        let layered = pbr.or(unless(material.takes_layers(), "The specular workflow has no layers."));
        let glass = layered.or(unless(layers.transmission, "The material transmits no light."));
        let coat = layered.or(unless(layers.clearcoat, "The material has no clear coat."));
        match key {
            MaterialKey::Ior
            | MaterialKey::SpecularStrength
            | MaterialKey::SpecularStrengthMap
            | MaterialKey::SpecularTint
            | MaterialKey::SpecularTintMap
            | MaterialKey::Transmission
            | MaterialKey::TransmissionMap
            | MaterialKey::Clearcoat
            | MaterialKey::ClearcoatMap
            | MaterialKey::Sheen
            | MaterialKey::SheenMap
            | MaterialKey::Anisotropy
            | MaterialKey::AnisotropyMap
            | MaterialKey::Iridescence
            | MaterialKey::IridescenceMap => layered,
            MaterialKey::Thickness | MaterialKey::ThicknessMap => glass,
            MaterialKey::AttenuationColor | MaterialKey::AttenuationDistance => {
                glass.or(unless(layers.volume, "The glass has no thickness."))
            }
            MaterialKey::ClearcoatRoughness | MaterialKey::ClearcoatRoughnessMap | MaterialKey::ClearcoatNormalMap => {
                coat
            }
            MaterialKey::ClearcoatNormalStrength => {
                coat.or(unless(self.maps.contains(&Map::ClearcoatNormal), "The coat has no normal map."))
            }
            MaterialKey::SheenRoughness | MaterialKey::SheenRoughnessMap => {
                layered.or(unless(layers.sheen, "The sheen is black."))
            }
            MaterialKey::AnisotropyRotation => layered.or(unless(layers.anisotropy, "Reflections are not stretched.")),
            MaterialKey::IridescenceIor | MaterialKey::IridescenceThickness | MaterialKey::IridescenceThicknessMap => {
                layered.or(unless(layers.iridescence, "The material has no iridescence."))
            }
            MaterialKey::SpecularAntialiasing => pbr.and(self.antialiasing(SpecularAntialiasing::Toksvig)),
            MaterialKey::DetailColorMap => outside_sheet,
            MaterialKey::DetailNormalMap => {
                outside_sheet.or(unless(technique != Technique::None, "This technique uses the mesh's normals."))
            }
            MaterialKey::DetailScale => outside_sheet.or(unless(
                self.maps.contains(&Map::DetailColor) || self.maps.contains(&Map::DetailNormal),
                "The material has no detail map.",
            )),
            MaterialKey::DetailBlend => {
                unless(self.maps.contains(&Map::DetailNormal), "The material has no detail normal map.")
            }
            MaterialKey::DistanceField => field,
            MaterialKey::OutlineWidth | MaterialKey::OutlineColor => {
                field.or(unless(material.distance_field, "The opacity map is not a distance field."))
            }
            MaterialKey::Roughness | MaterialKey::RoughnessMap | MaterialKey::Workflow => pbr,
            MaterialKey::Metalness | MaterialKey::MetalnessMap => {
                pbr.or(unless(!material.takes_specular(), "The specular workflow has no metalness."))
            }
            MaterialKey::Glossiness => pbr.or(unless(material.takes_specular(), "The workflow is not Specular.")),
            MaterialKey::Specular | MaterialKey::SpecularMap => {
                unless(material.takes_specular(), "Only the Phong models and the specular workflow read it.")
            }
            MaterialKey::OpacityStrength => {
                unless(self.maps.contains(&Map::Opacity), "The material has no opacity map.")
            }
            MaterialKey::Shininess | MaterialKey::ShininessMap => {
                unless(is_phong, "The shading is not Phong or Blinn-Phong.")
            }
            MaterialKey::OcclusionMap => unless(material.shading.is_lit(), "The material is unlit."),
            MaterialKey::OffsetMap => unless(technique == Technique::Bump, "Only bump mapping reads offsets."),
            MaterialKey::Lighting => unless(self.maps.contains(&Map::Light), "The material has no light map."),
            MaterialKey::Highlight => table,
            MaterialKey::TableSize => {
                table.or(unless(material.highlight != Highlight::Computed, "The highlight is computed."))
            }
            MaterialKey::Combine => unless(is_textured, "There is no colour map or pattern."),
            MaterialKey::BlendColor => unless(material.combine == Combine::Blend, "The combine mode is not Blend."),
            MaterialKey::Channels | MaterialKey::ColorBy => self.needs(Map::Color),
            MaterialKey::AlphaCutoff => {
                unless(matches!(material.alpha, Alpha::Mask | Alpha::Blend), "Nothing is tested against it.")
            }
            MaterialKey::OcclusionStrength => {
                unless(self.maps.contains(&Map::Occlusion), "The material has no occlusion map.")
            }
            MaterialKey::NormalStrength => self
                .needs(Map::Height)
                .and(self.needs(Map::Normal))
                .or(unless(technique != Technique::None, "This technique uses the mesh's normals.")),
            MaterialKey::NormalConvention | MaterialKey::NormalSpace => {
                let reads_normals = !matches!(technique, Technique::None | Technique::Bump);
                self.needs(Map::Normal).or(unless(reads_normals, "This technique does not read the normal map."))
            }
            MaterialKey::TextureSet => unless(
                self.texture_sets.len() > 1 || !self.material.texture_set.is_empty(),
                "The material has no other set of maps.",
            ),
            MaterialKey::Base
            | MaterialKey::Shading
            | MaterialKey::Color
            | MaterialKey::Emission
            | MaterialKey::ColorMap
            | MaterialKey::NormalMap
            | MaterialKey::HeightMap
            | MaterialKey::EmissionMap
            | MaterialKey::OpacityMap
            | MaterialKey::LightMap
            | MaterialKey::VolumeMap
            | MaterialKey::MapsOff
            | MaterialKey::Alpha
            | MaterialKey::DoubleSided => None,
        }
    }

    pub(super) fn antialiasing(&self, method: SpecularAntialiasing) -> Reason {
        let reads_normals = !matches!(self.object.detail.technique, Technique::None | Technique::Bump);
        match method {
            SpecularAntialiasing::None => None,
            SpecularAntialiasing::Derivatives => unless(self.material.shading.is_physical(), "The shading is not PBR."),
            SpecularAntialiasing::Toksvig => unless(self.material.shading.is_lit(), "The material is unlit.")
                .or(self.needs(Map::Normal))
                .or(unless(reads_normals, "This technique does not read the normal map.")),
        }
    }

    fn unless_mipmapped(&self) -> Reason {
        unless(self.object.mipmaps.enabled, "Mipmaps are off.").or(unless(
            !matches!(self.sampler.min, MinFilter::Nearest | MinFilter::Linear),
            "This minification filter reads no mipmaps.",
        ))
    }

    fn sampler(&self, key: &SamplerKey) -> Reason {
        let has_other = self.object.reflection.method != ReflectionMethod::None || self.material.volume_map.is_some();
        let filters_other = has_other && matches!(key, SamplerKey::Mag | SamplerKey::Min);
        let is_stochastic = self.sampler.implementation == Implementation::Stochastic;
        unless(!self.maps.is_empty() || filters_other, "The material has no maps.").or(match key {
            SamplerKey::Mag | SamplerKey::Footprint if is_stochastic && !filters_other => {
                Some("Stochastic filtering picks by bilinear weights, along a line.")
            }
            SamplerKey::Anisotropy | SamplerKey::Footprint | SamplerKey::LodBias | SamplerKey::LodRange => {
                self.unless_mipmapped()
            }
            SamplerKey::Border => unless(self.sampler.wrap.contains(&Wrap::Border), "Neither axis wraps to a border."),
            SamplerKey::Implementation | SamplerKey::Mag | SamplerKey::Min | SamplerKey::Wrap => None,
        })
    }

    fn mipmaps(&self, key: &MipmapsKey) -> Reason {
        let is_container = |map: &Map| {
            let source = self.material.map(*map);
            let extension = source.and_then(Source::path).map(crate::files::extension);
            matches!(extension.as_deref(), Some("ktx2" | "dds")) || source == Some(&Source::builtin(HAND_MADE_LEVELS))
        };
        if self.material.volume_map.is_some() && matches!(key, MipmapsKey::Enabled | MipmapsKey::FromFile) {
            return None;
        }
        let is_see_through = self.material.alpha != Alpha::Opaque || self.material.combine == Combine::Decal;
        let own = match key {
            MipmapsKey::Tint | MipmapsKey::LinearLight => self.needs(Map::Color),
            MipmapsKey::WeightByAlpha => {
                self.needs(Map::Color).or(unless(is_see_through, "The material ignores alpha."))
            }
            MipmapsKey::KeepCoverage => unless(self.material.alpha == Alpha::Mask, "The material has no alpha test."),
            MipmapsKey::Renormalize => self.needs(Map::Normal).or(unless(
                self.material.specular_antialiasing != SpecularAntialiasing::Toksvig,
                "Toksvig's method needs the shortened vectors.",
            )),
            MipmapsKey::FromFile => unless(self.maps.iter().any(is_container), "No map is a KTX2 or DDS file."),
            MipmapsKey::Enabled | MipmapsKey::Filter => None,
        };
        unless(!self.maps.is_empty(), "The material has no maps.")
            .or(unless(self.object.mipmaps.enabled || *key == MipmapsKey::Enabled, "Mipmaps are off."))
            .or(own)
    }

    fn mapping(&self, key: &MappingKey) -> Reason {
        use MappingSource::{
            Box, Cylindrical, EyeLinear, Mesh, ObjectLinear, Planar, Projector, Spherical, Triplanar, TwoPart,
        };
        let mapping = &self.object.mapping;
        match key {
            MappingKey::Stage | MappingKey::Interpolation | MappingKey::Tiling if mapping.source == Triplanar => {
                Some("Triplanar mapping blends three plain projections at each pixel.")
            }
            MappingKey::Tiling => unless(!self.maps.is_empty(), "The material has no maps."),
            MappingKey::BlendSharpness => unless(mapping.source == Triplanar, "The mapping is not triplanar."),
            MappingKey::HexRotation => unless(mapping.has_hexagons(), "The repeats are not hexagons."),
            MappingKey::SheetTiles | MappingKey::SheetTile | MappingKey::Gutter => {
                unless(mapping.is_sheet(), "The repeats are not a sheet's tile.")
            }
            MappingKey::Stage => unless(mapping.source != Mesh, "A mesh's own coordinates are stored at its vertices.")
                .or(unless(
                    mapping.interpolation == Interpolation::Perspective,
                    "Affine interpolation always starts from the vertices.",
                )),
            MappingKey::MovedUvs => unless(mapping.source == Mesh, "The coordinates are generated."),
            MappingKey::Planes | MappingKey::ShowPlanes => unless(
                matches!(mapping.source, ObjectLinear | EyeLinear),
                "The coordinates are not object-linear or eye-linear.",
            ),
            MappingKey::Axis | MappingKey::Center => unless(
                matches!(mapping.source, Planar | Cylindrical | Spherical | Box | TwoPart | Triplanar),
                "This source has no axis or centre.",
            ),
            MappingKey::Intermediate | MappingKey::Reach | MappingKey::Radius => {
                unless(mapping.source == TwoPart, "The mapping is not two-part.")
            }
            MappingKey::Subdivisions => {
                unless(self.object.detail.technique != Technique::Displacement, "Displacement splits the mesh itself.")
            }
            MappingKey::Projector(_) => {
                unless(mapping.source == Projector, "The coordinates do not come from a projector.")
            }
            MappingKey::Source
            | MappingKey::Interpolation
            | MappingKey::Scale
            | MappingKey::Rotation
            | MappingKey::Offset
            | MappingKey::Scroll
            | MappingKey::Spin => None,
        }
    }

    fn procedural(&self, key: &ProceduralKey) -> Reason {
        if self.material.volume_map.is_some() {
            return Some("The 3D map takes the pattern's place.");
        }
        let procedural = &self.object.procedural;
        let is_bent = matches!(procedural.pattern, Pattern::Wood | Pattern::Marble);
        let is_summed = is_bent || matches!(procedural.pattern, Pattern::Fractal | Pattern::Turbulence);
        unless(procedural.pattern != Pattern::None || *key == ProceduralKey::Pattern, "No pattern is chosen.").or(
            match key {
                ProceduralKey::Octaves | ProceduralKey::Gain | ProceduralKey::Lacunarity => {
                    unless(is_summed, "This pattern sums no octaves.")
                }
                ProceduralKey::Distortion => unless(is_bent, "Only wood and marble are distorted."),
                ProceduralKey::Evaluation => {
                    unless(procedural.dimensions == 3, "Only a pattern with 3 dimensions fills a volume.")
                }
                ProceduralKey::Filtered => unless(!procedural.is_stored(), "The pattern is read from a volume."),
                ProceduralKey::VolumeSize => unless(procedural.is_stored(), "The pattern is not stored in a volume."),
                ProceduralKey::Pattern
                | ProceduralKey::Dimensions
                | ProceduralKey::Frequency
                | ProceduralKey::Dark
                | ProceduralKey::Light => None,
            },
        )
    }

    pub(super) fn technique(&self, technique: Technique) -> Reason {
        match technique {
            Technique::None => None,
            _ if technique.needs_height() && self.object.mapping.reads_copies() => {
                Some("Triplanar mapping, hexagons and sheets have no single height field to trace.")
            }
            Technique::Bump if self.object.mapping.is_sheet() => Some("A sheet's heights have no gutters."),
            Technique::Normal => self.needs(Map::Height).and(self.needs(Map::Normal)),
            Technique::Bump if self.maps.contains(&Map::Offset) => None,
            Technique::Displacement => self.needs(Map::Height).or(self.unless_mesh_coordinates()),
            Technique::Bump
            | Technique::Parallax
            | Technique::Steep
            | Technique::Occlusion
            | Technique::Relief
            | Technique::Cone
            | Technique::Exact => self.needs(Map::Height),
        }
    }

    fn unless_mesh_coordinates(&self) -> Reason {
        unless(self.object.mapping.source == MappingSource::Mesh, "It needs the mesh's own coordinates.")
    }

    fn detail(&self, key: &DetailKey) -> Reason {
        let technique = self.object.detail.technique;
        let marches = unless(technique.marches(), "This technique does not follow the ray.");
        let has_stored_normals =
            self.maps.contains(if technique == Technique::Bump { &Map::Offset } else { &Map::Normal });
        let reads_heights = technique.needs_height() || (technique != Technique::None && !has_stored_normals);
        let own = match key {
            DetailKey::Technique => return None,
            DetailKey::Depth | DetailKey::StretchHeight => {
                unless(reads_heights, "This technique does not read the height map.")
            }
            DetailKey::Steps => unless(
                technique.marches() && !matches!(technique, Technique::Cone | Technique::Exact),
                "This technique takes no equal steps.",
            ),
            DetailKey::Refinements => unless(technique == Technique::Relief, "Only relief mapping bisects."),
            DetailKey::ConeSteps | DetailKey::ConeOvershoot => {
                unless(technique == Technique::Cone, "The technique is not Cone.")
            }
            DetailKey::OffsetLimiting => unless(technique == Technique::Parallax, "The technique is not Parallax."),
            DetailKey::Subdivisions => {
                unless(technique == Technique::Displacement, "The technique is not Displacement.")
            }
            DetailKey::Silhouettes => marches.or(self.unless_mesh_coordinates()),
            DetailKey::SelfShadow | DetailKey::TrueDepth => marches,
        };
        self.needs(Map::Height).or(own)
    }

    fn reflection(&self, key: &ReflectionKey) -> Reason {
        let reflection = &self.object.reflection;
        unless(
            reflection.method != ReflectionMethod::None || *key == ReflectionKey::Method,
            "The object does not reflect.",
        )
        .or(match key {
            ReflectionKey::Live | ReflectionKey::Roughness => {
                unless(reflection.method == ReflectionMethod::Cube, "Only a cube map can be captured or blurred.")
            }
            ReflectionKey::Index => unless(
                reflection.fresnel || reflection.direction == ReflectionDirection::Refracted,
                "Nothing is refracted, and Fresnel is off.",
            ),
            ReflectionKey::Box => {
                unless(reflection.follows_rays(), "Only a ray that is followed at each pixel can meet a wall.")
            }
            ReflectionKey::Map => unless(!reflection.is_live(), "The scene itself is captured."),
            ReflectionKey::Resolution => {
                unless(reflection.is_live() || !reflection.is_rough(), "The prefiltered map has a fixed size.")
            }
            ReflectionKey::Method
            | ReflectionKey::Strength
            | ReflectionKey::Direction
            | ReflectionKey::Stage
            | ReflectionKey::Fresnel => None,
        })
    }
}
