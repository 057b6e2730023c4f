//! How the keys are grouped in the panel.

use crate::scene::choice;
use crate::workspace::Workspace;

choice! {
    Tab = Material {
        /// The selected object's mesh and its place.
        Shape,
        /// What the selected object is made of.
        Material,
        /// Filters, wrap modes and mipmaps.
        Sampling,
        /// Where texture coordinates come from.
        Mapping,
        /// Bump, normal, parallax and relief mapping.
        Detail,
        /// Environment mapping.
        Reflection,
        /// Lights and shadows.
        Light,
        /// The sky, the camera and the output.
        Scene,
        /// Atlases, normal maps from dense meshes, and light maps.
        Bake,
        /// Each map's size and format, the memory that it takes, and advice on the cheapest choice.
        Memory,
        /// Two settings side by side, and their error against the ground truth.
        Compare,
        /// Why one pixel looks as it does, and the shader code behind it.
        Probe,
    }
}

pub struct Section {
    pub title: &'static str,
    pub is_open: bool,
    /// The table's dotted path, with `*` for the selected object, part or light.
    pub table: &'static str,
    /// The keys' names, separated by spaces.
    pub keys: &'static str,
}

impl Section {
    /// The dotted paths of its keys, for the selected object, part or light.
    pub fn paths(&self, workspace: &Workspace) -> Vec<String> {
        let path_of = |key: &str| {
            let path = format!("{}.{key}", self.table);
            match (path.strip_prefix("objects.*."), path.starts_with("lights.")) {
                (Some(within), _) if within.contains('*') => {
                    workspace.path_of(&within.replace('*', workspace.selection.part.as_ref()?))
                }
                (Some(within), _) => workspace.path_of(within),
                (None, true) => {
                    Some(path.replace('*', workspace.document.scene.lights.get_index(workspace.selection.light)?.0))
                }
                (None, false) => Some(path),
            }
        };
        self.keys.split(' ').filter_map(path_of).collect()
    }
}

const fn open(title: &'static str, table: &'static str, keys: &'static str) -> Section {
    Section { title, is_open: true, table, keys }
}

const fn closed(title: &'static str, table: &'static str, keys: &'static str) -> Section {
    Section { title, is_open: false, table, keys }
}

const SHAPE: &[Section] = &[
    open("Mesh and place", "objects.*", "mesh variant position rotation scale spin casts_shadow"),
    open("Part", "objects.*.parts.*", "visible isolated"),
    open("Cutting plane", "objects.*", "cut cut_plane"),
    closed("Origin", "objects.*", "pivot local_origin"),
];

const MATERIAL: &[Section] = &[
    open(
        "Surface",
        "objects.*.material",
        "base texture_set shading color roughness metalness specular_antialiasing specular shininess emission",
    ),
    open(
        "Maps",
        "objects.*.material",
        "color_map normal_map normal_convention height_map roughness_map metalness_map occlusion_map occlusion_strength",
    ),
    closed(
        "More maps",
        "objects.*.material",
        "specular_map shininess_map emission_map opacity_map light_map lighting offset_map volume_map",
    ),
    closed(
        "IOR and specular",
        "objects.*.material",
        "ior specular_strength specular_strength_map specular_tint specular_tint_map",
    ),
    closed(
        "Transmission and volume",
        "objects.*.material",
        "transmission transmission_map thickness thickness_map attenuation_color attenuation_distance",
    ),
    closed(
        "Clear coat layer",
        "objects.*.material",
        "clearcoat clearcoat_map clearcoat_roughness clearcoat_roughness_map clearcoat_normal_map clearcoat_normal_strength",
    ),
    closed("Sheen layer", "objects.*.material", "sheen sheen_map sheen_roughness sheen_roughness_map"),
    closed("Anisotropic reflection", "objects.*.material", "anisotropy anisotropy_rotation anisotropy_map"),
    closed(
        "Iridescent film",
        "objects.*.material",
        "iridescence iridescence_map iridescence_ior iridescence_thickness iridescence_thickness_map",
    ),
    closed("Detail maps", "objects.*.material", "detail_color_map detail_normal_map detail_scale detail_blend"),
    closed("Distance field", "objects.*.material", "distance_field outline_width outline_color"),
    closed(
        "Combining and alpha",
        "objects.*.material",
        "combine blend_color channels color_by alpha alpha_cutoff opacity_strength double_sided",
    ),
    closed(
        "Procedural texture",
        "objects.*.procedural",
        "pattern dimensions frequency octaves gain lacunarity distortion filtered dark light evaluation volume_size",
    ),
    closed("Specular workflow", "objects.*.material", "workflow glossiness"),
    closed("Look-up table", "objects.*.material", "highlight table_size"),
];

const SAMPLING: &[Section] = &[
    open("Filters", "objects.*.sampler", "mag min anisotropy footprint lod_bias lod_range implementation"),
    open("Outside the texture", "objects.*.sampler", "wrap border"),
    open(
        "Mip chain",
        "objects.*.mipmaps",
        "enabled tint filter linear_light weight_by_alpha keep_coverage renormalize from_file",
    ),
];

const MAPPING: &[Section] = &[
    open("Source", "objects.*.mapping", "source stage interpolation subdivisions"),
    open("Transform", "objects.*.mapping", "scale rotation offset scroll spin"),
    closed("Repeats", "objects.*.mapping", "tiling hex_rotation sheet_tiles sheet_tile gutter"),
    closed(
        "Generated coordinates",
        "objects.*.mapping",
        "planes show_planes axis center blend_sharpness intermediate reach radius",
    ),
    closed("Projector", "objects.*.mapping.projector", "position target fov show_frustum"),
];

const DETAIL: &[Section] = &[
    open("Relief", "objects.*.detail", "technique depth stretch_height"),
    open("Search", "objects.*.detail", "steps refinements cone_steps cone_overshoot offset_limiting subdivisions"),
    open("Beyond the surface", "objects.*.detail", "self_shadow true_depth silhouettes"),
    open("Normal map", "objects.*.material", "normal_strength normal_convention normal_space"),
];

const REFLECTION: &[Section] = &[
    open("Mirror", "objects.*.reflection", "method strength direction index fresnel roughness stage"),
    open("What is mirrored", "objects.*.reflection", "map live resolution box"),
];

const LIGHT: &[Section] = &[
    open("Lamp", "lights.*", "kind color intensity position direction orbit"),
    closed("Falloff", "lights.*", "attenuation spot_cutoff spot_exponent radius"),
    open(
        "Shadow map",
        "shadows",
        "method filter resolution bias slope_bias normal_offset softness leak_cutoff show_frustum",
    ),
    closed("Cascades", "shadows", "cascades cascade_ratio tint_cascades"),
    closed("Planar shadows and volumes", "shadows", "plane count show_volumes"),
];

const SCENE: &[Section] = &[
    open("Surroundings", "environment", "map lighting lights_phong background ambient ground_shadow"),
    open("Shadowed and bounced sky light", "irradiance", "volume resolution samples"),
    open("Fog", "fog", "density color"),
    open("Output", "output", "gamma exposure tone_mapping msaa refine sharpen reference samples bounces density_range"),
    open("Camera", "camera", "position target fov"),
    closed("Animation", "animation", "time"),
];

const BAKE: &[Section] = &[open("Atlas", "objects.*", "unwrap")];

const STORAGE: &str = "format max_size packed";

const MEMORY: &[Section] = &[
    open("Colour map", "objects.*.storage.color", STORAGE),
    open("Normal map", "objects.*.storage.normal", STORAGE),
    open("Height map", "objects.*.storage.height", STORAGE),
    open("Offset map", "objects.*.storage.offset", STORAGE),
    open("Roughness map", "objects.*.storage.roughness", STORAGE),
    open("Metalness map", "objects.*.storage.metalness", STORAGE),
    open("Specular map", "objects.*.storage.specular", STORAGE),
    open("Shininess map", "objects.*.storage.shininess", STORAGE),
    open("Occlusion map", "objects.*.storage.occlusion", STORAGE),
    open("Emission map", "objects.*.storage.emission", STORAGE),
    open("Opacity map", "objects.*.storage.opacity", STORAGE),
    open("Light map", "objects.*.storage.light", STORAGE),
    open("Detail colour", "objects.*.storage.detail-color", STORAGE),
    open("Detail normal", "objects.*.storage.detail-normal", STORAGE),
    open("Specular strength map", "objects.*.storage.specular-strength", STORAGE),
    open("Specular tint map", "objects.*.storage.specular-tint", STORAGE),
    open("Transmission map", "objects.*.storage.transmission", STORAGE),
    open("Thickness map", "objects.*.storage.thickness", STORAGE),
    open("Clear coat map", "objects.*.storage.clearcoat", STORAGE),
    open("Coat's roughness map", "objects.*.storage.clearcoat-roughness", STORAGE),
    open("Coat's normal map", "objects.*.storage.clearcoat-normal", STORAGE),
    open("Sheen map", "objects.*.storage.sheen", STORAGE),
    open("Sheen's roughness map", "objects.*.storage.sheen-roughness", STORAGE),
    open("Anisotropy map", "objects.*.storage.anisotropy", STORAGE),
    open("Iridescence map", "objects.*.storage.iridescence", STORAGE),
    open("Film's thickness map", "objects.*.storage.iridescence-thickness", STORAGE),
];

const COMPARE: &[Section] = &[open("Two sides", "compare", "mode split")];

const PROBE: &[Section] = &[open("One pixel", "probe", "enabled")];

impl Tab {
    /// The tabs of an object's properties.
    pub const OF_OBJECT: [Self; 6] =
        [Self::Material, Self::Sampling, Self::Mapping, Self::Detail, Self::Reflection, Self::Shape];

    pub fn sections(self) -> &'static [Section] {
        match self {
            Self::Shape => SHAPE,
            Self::Material => MATERIAL,
            Self::Sampling => SAMPLING,
            Self::Mapping => MAPPING,
            Self::Detail => DETAIL,
            Self::Reflection => REFLECTION,
            Self::Light => LIGHT,
            Self::Scene => SCENE,
            Self::Bake => BAKE,
            Self::Memory => MEMORY,
            Self::Compare => COMPARE,
            Self::Probe => PROBE,
        }
    }
}
