//! Which settings have no effect as things stand, and why.

use toml::Value;

use crate::library::Stage;
use crate::scene::{
    Alpha, Choice, Combine, CompareMode, Highlight, Interpolation, Key, Light, LightKind, Lookup, Map, MappingSource,
    Material, MinFilter, NormalConvention, Object, Pattern, ReflectionMethod, Sampler, Scene, Shading, ShadowFilter,
    ShadowMethod, Table, Technique, View, Wrap, look_up,
};

type Reason = Option<&'static str>;

fn unless(applies: bool, reason: &'static str) -> Reason {
    (!applies).then_some(reason)
}

/// A key, and what surrounds it.
pub struct Context<'a> {
    scene: &'a Scene,
    path: &'a str,
    /// The table's path without the object's or light's name.
    table: &'a str,
    key: &'a str,
    light: Option<&'a Light>,
    subject: Option<Subject<'a>>,
}

/// An object, with what its mesh file or base material adds.
struct Subject<'a> {
    object: &'a Object,
    material: Material,
    sampler: Sampler,
    /// The maps that any of its parts has.
    maps: Vec<Map>,
    /// Of the first part that has a normal map.
    green_sign: Option<f32>,
}

impl<'a> Context<'a> {
    pub fn of(scene: &'a Scene, stage: &Stage, path: &'a str) -> Self {
        let names: Vec<&str> = path.split('.').collect();
        let (name, key) = (names.get(1).copied().unwrap_or_default(), names[names.len() - 1]);
        let subject = scene.objects.get_full(name).filter(|_| names[0] == "objects").map(|(index, _, object)| {
            let staged = stage.objects.get(index);
            let inherited = staged.map(|staged| staged.inherited.clone()).unwrap_or_default();
            let material = object.material.over(&inherited.material).resolved();
            let in_a_part =
                |map: Map| staged.is_some_and(|staged| staged.parts.iter().any(|part| part.map(map).is_some()));
            let maps = Map::ALL.iter().copied().filter(|map| material.map(*map).is_some() || in_a_part(*map)).collect();
            let with_normals =
                staged.and_then(|staged| staged.parts.iter().find(|part| part.map(Map::Normal).is_some()));
            let green_sign = with_normals.map(|part| part.green_sign);
            Subject {
                object,
                material,
                sampler: object.sampler.over(&inherited.sampler).values().clone(),
                maps,
                green_sign,
            }
        });
        let table = if names.len() > 3 { names[names.len() - 2] } else { names[0] };
        Self { scene, path, table, key, light: scene.lights.get(name).filter(|_| names[0] == "lights"), subject }
    }

    /// The key, and the value that is in force.
    pub fn value(&self) -> Option<(&'static Key, Value)> {
        match (&self.subject, self.table) {
            (Some(subject), "material") => look_up(&subject.material as &dyn Table, self.key),
            (Some(subject), "sampler") => look_up(&subject.sampler, self.key),
            _ => look_up(self.scene, self.path),
        }
    }

    /// If the key is a map's: which, and the maps that are switched off.
    pub fn map_switch(&self) -> Option<(Map, Vec<Map>)> {
        let map = Map::ALL.iter().find(|map| map.key() == self.key)?;
        Some((*map, self.subject.as_ref()?.material.maps_off.clone()))
    }

    /// If the key is a normal map's convention and is left to the program: what that came to.
    pub fn detected_convention(&self) -> Option<&'static str> {
        let subject = self.subject.as_ref().filter(|_| self.key == "normal_convention")?;
        let sign = subject.green_sign.filter(|_| subject.material.normal_convention == NormalConvention::Auto)?;
        Some(if sign < 0.0 { "DirectX: green points down" } else { "OpenGL: green points up" })
    }

    pub fn why_not(&self) -> Reason {
        let environment = &self.scene.environment;
        match (self.table, self.key) {
            ("lights", key) => light(self.light?, self.scene, key),
            ("shadows", key) => shadows(self.scene, key),
            ("environment", "lighting") => unless(environment.map.is_some(), "There is no sky."),
            ("environment", "background") => {
                unless(environment.map.is_none() || !self.scene.output.view.is_lit(), "The sky covers it.")
            }
            ("fog", "color") => unless(self.scene.fog.density > 0.0, "The fog's density is 0."),
            ("output", "exposure" | "tone_mapping") => {
                unless(self.scene.output.view.is_lit(), "This view shows data, not light.")
            }
            ("compare", "split") => unless(self.scene.compare.mode == CompareMode::Split, "The picture is not split."),
            ("output", "reference") => {
                unless(self.scene.output.view == View::Shaded, "Only the shaded view has a reference.")
            }
            ("animation", _) => unless(self.scene.is_animated(), "Nothing in this scene orbits, spins or scrolls."),
            ("objects", "cut_plane") => unless(self.subject.as_ref()?.object.cut, "The object is not cut open."),
            ("objects", "casts_shadow") => unless(self.scene.shadows.method != ShadowMethod::None, "Shadows are off."),
            ("material", key) => self.subject.as_ref()?.material(key),
            ("sampler", key) => self.subject.as_ref()?.sampler(key),
            ("mipmaps", key) => self.subject.as_ref()?.mipmaps(key),
            ("mapping", key) => self.subject.as_ref()?.mapping(key),
            ("projector", _) => unless(
                self.subject.as_ref()?.object.mapping.source == MappingSource::Projector,
                "The coordinates do not come from a projector.",
            ),
            ("procedural", key) => self.subject.as_ref()?.procedural(key),
            ("detail", key) => self.subject.as_ref()?.detail(key),
            ("reflection", key) => self.subject.as_ref()?.reflection(key),
            _ => None,
        }
    }

    /// The same for one entry of a key's list.
    pub fn why_not_choice(&self, choice: &str) -> Reason {
        match (self.table, self.key, choice) {
            ("output", "view", "shadow-map") => unless(
                self.scene.shadows.method == ShadowMethod::Map && !self.scene.lights.is_empty(),
                "No light has a shadow map.",
            ),
            ("material", "color_by", "light") => unless(!self.scene.lights.is_empty(), "The scene has no light."),
            ("detail", "technique", _) => self.subject.as_ref()?.technique(Technique::named(choice)?),
            _ => None,
        }
    }
}

fn light(light: &Light, scene: &Scene, key: &str) -> Reason {
    let is_contact_hardened =
        scene.shadows.method == ShadowMethod::Map && scene.shadows.filter == ShadowFilter::ContactHardening;
    match key {
        "position" | "attenuation" => {
            unless(light.kind != LightKind::Directional, "A directional light is infinitely far away.")
        }
        "direction" => unless(light.kind != LightKind::Point, "A point light shines in all directions."),
        "spot_cutoff" | "spot_exponent" => unless(light.kind == LightKind::Spot, "This is not a spot light."),
        "radius" => unless(is_contact_hardened, "Only contact-hardening shadows depend on a light's size."),
        _ => None,
    }
}

fn shadows(scene: &Scene, key: &str) -> Reason {
    let method = scene.shadows.method;
    let mapped = unless(method == ShadowMethod::Map, "Shadows are not found with a shadow map.");
    match key {
        "method" => unless(!scene.lights.is_empty(), "The scene has no light."),
        "plane" => unless(method == ShadowMethod::Planar, "Shadows are not planar."),
        "count" | "show_volumes" => unless(method == ShadowMethod::Volume, "Shadows are not found with volumes."),
        "softness" => mapped.or(unless(scene.shadows.filter == ShadowFilter::Pcf, "The edge filter is not PCF.")),
        _ => mapped,
    }
}

impl Subject<'_> {
    fn needs(&self, map: Map) -> Reason {
        let reason = match map {
            Map::Color => "The material has no colour map.",
            Map::Normal => "The material has no normal map.",
            _ => "The material has no height map.",
        };
        unless(self.maps.contains(&map), reason)
    }

    fn material(&self, key: &str) -> Reason {
        let (material, technique) = (&self.material, self.object.detail.technique);
        let is_phong = matches!(material.shading, Shading::Phong | Shading::BlinnPhong);
        let is_textured = self.maps.contains(&Map::Color) || self.object.procedural.pattern != Pattern::None;
        let table =
            unless(material.shading == Shading::Phong, "Only Phong's highlight depends on one direction alone.");
        match key {
            "roughness" | "metalness" | "roughness_map" | "metalness_map" => {
                unless(material.shading == Shading::Pbr, "The shading is not PBR.")
            }
            "specular" | "shininess" | "specular_map" | "shininess_map" => {
                unless(is_phong, "The shading is not Phong or Blinn-Phong.")
            }
            "occlusion_map" => unless(material.shading != Shading::Unlit, "The material is unlit."),
            "offset_map" => unless(technique == Technique::Bump, "Only bump mapping reads offsets."),
            "lighting" => unless(self.maps.contains(&Map::Light), "The material has no light map."),
            "highlight" => table,
            "table_size" => table.or(unless(material.highlight != Highlight::Computed, "The highlight is computed.")),
            "combine" => unless(is_textured, "There is no colour map or pattern."),
            "blend_color" => unless(material.combine == Combine::Blend, "The combine mode is not Blend."),
            "channels" | "color_by" => self.needs(Map::Color),
            "alpha_cutoff" => unless(material.alpha != Alpha::Opaque, "The material is opaque."),
            "occlusion_strength" => unless(self.maps.contains(&Map::Occlusion), "The material has no occlusion map."),
            "normal_strength" => self.needs(Map::Height).and(self.needs(Map::Normal)).or(unless(
                !matches!(technique, Technique::None | Technique::Displacement),
                "This technique uses the mesh's normals.",
            )),
            "normal_convention" | "normal_space" => {
                let reads_normals = !matches!(technique, Technique::None | Technique::Bump | Technique::Displacement);
                self.needs(Map::Normal).or(unless(reads_normals, "This technique does not read the normal map."))
            }
            _ => None,
        }
    }

    fn unless_mipmapped(&self) -> Reason {
        unless(self.object.mipmaps.enabled, "Mipmaps are off.").or(unless(
            !matches!(self.sampler.min, MinFilter::Nearest | MinFilter::Linear),
            "This minification filter reads no mipmaps.",
        ))
    }

    fn sampler(&self, key: &str) -> Reason {
        let mirrors = self.object.reflection.method != ReflectionMethod::None && matches!(key, "mag" | "min");
        unless(!self.maps.is_empty() || mirrors, "The material has no maps.").or(match key {
            "anisotropy" | "footprint" | "lod_bias" | "lod_range" => self.unless_mipmapped(),
            "border" => unless(self.sampler.wrap.contains(&Wrap::Border), "Neither axis wraps to a border."),
            "implementation" => self.sampler.beyond_hardware(),
            _ => None,
        })
    }

    fn mipmaps(&self, key: &str) -> Reason {
        let is_container = |map: &Map| {
            let extension = self.material.map(*map).and_then(|source| source.path()).map(crate::disk::extension);
            matches!(extension.as_deref(), Some("ktx2" | "dds"))
        };
        let is_see_through = self.material.alpha != Alpha::Opaque || self.material.combine == Combine::Decal;
        let own = match key {
            "tint" | "linear_light" => self.needs(Map::Color),
            "weight_by_alpha" => self.needs(Map::Color).or(unless(is_see_through, "The material ignores alpha.")),
            "keep_coverage" => unless(self.material.alpha == Alpha::Mask, "The material has no alpha test."),
            "renormalize" => self.needs(Map::Normal),
            "from_file" => unless(self.maps.iter().any(is_container), "No map is a KTX2 or DDS file."),
            _ => None,
        };
        unless(!self.maps.is_empty(), "The material has no maps.")
            .or(unless(self.object.mipmaps.enabled || key == "enabled", "Mipmaps are off."))
            .or(own)
    }

    fn mapping(&self, key: &str) -> Reason {
        use MappingSource::{Box, Cylindrical, EyeLinear, Mesh, ObjectLinear, Planar, Spherical, TwoPart};
        let mapping = &self.object.mapping;
        match key {
            "stage" => {
                unless(mapping.source != Mesh, "A mesh's own coordinates are stored at its vertices.").or(unless(
                    mapping.interpolation == Interpolation::Perspective,
                    "Affine interpolation always starts from the vertices.",
                ))
            }
            "planes" => unless(
                matches!(mapping.source, ObjectLinear | EyeLinear),
                "The coordinates are not object-linear or eye-linear.",
            ),
            "axis" | "center" => unless(
                matches!(mapping.source, Planar | Cylindrical | Spherical | Box | TwoPart),
                "This source has no axis or centre.",
            ),
            "intermediate" | "reach" | "radius" => unless(mapping.source == TwoPart, "The mapping is not two-part."),
            "subdivisions" => {
                unless(self.object.detail.technique != Technique::Displacement, "Displacement splits the mesh itself.")
            }
            _ => None,
        }
    }

    fn procedural(&self, key: &str) -> Reason {
        let procedural = &self.object.procedural;
        let is_bent = matches!(procedural.pattern, Pattern::Wood | Pattern::Marble);
        let is_summed = is_bent || matches!(procedural.pattern, Pattern::Fractal | Pattern::Turbulence);
        unless(procedural.pattern != Pattern::None || key == "pattern", "No pattern is chosen.").or(match key {
            "octaves" | "gain" | "lacunarity" => unless(is_summed, "This pattern sums no octaves."),
            "distortion" => unless(is_bent, "Only wood and marble are distorted."),
            "evaluation" => unless(procedural.dimensions == 3, "Only a pattern with 3 dimensions fills a volume."),
            "volume_size" => unless(procedural.is_stored(), "The pattern is not stored in a volume."),
            _ => None,
        })
    }

    fn technique(&self, technique: Technique) -> Reason {
        match technique {
            Technique::None => None,
            Technique::Normal => self.needs(Map::Height).and(self.needs(Map::Normal)),
            Technique::Bump if self.maps.contains(&Map::Offset) => None,
            Technique::Displacement => self.needs(Map::Height).or(self.unless_mesh_coordinates()),
            _ => self.needs(Map::Height),
        }
    }

    fn unless_mesh_coordinates(&self) -> Reason {
        unless(self.object.mapping.source == MappingSource::Mesh, "It needs the mesh's own coordinates.")
    }

    fn detail(&self, key: &str) -> Reason {
        let technique = self.object.detail.technique;
        let marches = unless(technique.marches(), "This technique does not follow the ray.");
        let has_stored_normals =
            self.maps.contains(if technique == Technique::Bump { &Map::Offset } else { &Map::Normal });
        let reads_heights = technique.needs_height() || (technique != Technique::None && !has_stored_normals);
        let own = match key {
            "technique" => return None,
            "depth" | "stretch_height" => unless(reads_heights, "This technique does not read the height map."),
            "steps" => unless(
                technique.marches() && !matches!(technique, Technique::Cone | Technique::Exact),
                "This technique takes no equal steps.",
            ),
            "refinements" => unless(technique == Technique::Relief, "Only relief mapping bisects."),
            "cone_steps" => unless(technique == Technique::Cone, "The technique is not Cone."),
            "offset_limiting" => unless(technique == Technique::Parallax, "The technique is not Parallax."),
            "subdivisions" => unless(technique == Technique::Displacement, "The technique is not Displacement."),
            "silhouettes" => marches.or(self.unless_mesh_coordinates()),
            _ => marches,
        };
        self.needs(Map::Height).or(own)
    }

    fn reflection(&self, key: &str) -> Reason {
        let reflection = &self.object.reflection;
        unless(reflection.method != ReflectionMethod::None || key == "method", "The object does not reflect.").or(
            match key {
                "live" | "roughness" => {
                    unless(reflection.method == ReflectionMethod::Cube, "Only a cube map can be captured or blurred.")
                }
                "index" => unless(
                    reflection.fresnel || reflection.direction == Lookup::Refracted,
                    "Nothing is refracted, and Fresnel is off.",
                ),
                "map" => unless(!reflection.is_live(), "The scene itself is captured."),
                "resolution" => {
                    unless(reflection.is_live() || !reflection.is_rough(), "The prefiltered map has a fixed size.")
                }
                _ => None,
            },
        )
    }
}
