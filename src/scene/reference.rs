//! What the reference is: the approximations that it does without. The matches name every key, so that a new one
//! does not compile until it is placed here.

use glam::Vec3;

use super::detail::{DetailKey, Technique};
use super::file::SceneKey;
use super::light::{ShadowMethod, ShadowsKey};
use super::mapping::{Interpolation, MappingKey, ShaderStage};
use super::material::{Alpha, Highlight, Lighting, MaterialKey, SpecularAntialiasing};
use super::object::{Object, ObjectKey};
use super::output::{OutputKey, View};
use super::procedural::{Evaluation, ProceduralKey};
use super::reflection::{ReflectionDirection, ReflectionKey, ReflectionMethod};
use super::root::Scene;
use super::sampler::{Implementation, MagFilter, MinFilter, SamplerKey};
use super::setting::Choice;
use super::table::Named;

impl Scene {
    pub fn is_reference(&self) -> bool {
        self.output.reference && self.output.view == View::Shaded
    }

    /// Whether the reference traces the object's reflection. A map of its own that is not the sky shows something
    /// else than this scene, such as a matcap, and so stays a look-up.
    pub fn is_mirror(&self, object: &Object) -> bool {
        let reflection = &object.reflection;
        let shows_scene = reflection.is_live() || reflection.map.is_none() || reflection.map == self.environment.map;
        reflection.method != ReflectionMethod::None
            && reflection.direction != ReflectionDirection::Normal
            && shows_scene
    }

    pub(super) fn drop_approximations(&self, object: &mut Object) {
        let has_shadows = self.shadows.method != ShadowMethod::None;
        let has_light = !self.lights.is_empty()
            || self.environment.map.is_some()
            || self.environment.ambient != Vec3::ZERO
            || self.output.bounces > 0;
        // Pixel art stands for texels that are little squares.
        let has_squares = object.sampler.values().mag == MagFilter::PixelArt;
        object.sampler.set(SamplerKey::Mag, if has_squares { &MagFilter::Nearest } else { &MagFilter::Linear });
        object.sampler.set(SamplerKey::Min, if has_squares { &MinFilter::Nearest } else { &MinFilter::Linear });
        if object.sampler.values().implementation == Implementation::Stochastic {
            object.sampler.set(SamplerKey::Implementation, &Implementation::Shader);
        }
        if object.material.values().alpha.is_soft() {
            object.material.set(MaterialKey::Alpha, &Alpha::Blend);
        }
        object.procedural.filtered = false;
        object.material.set(MaterialKey::Highlight, &Highlight::Computed);
        object.material.set(MaterialKey::SpecularAntialiasing, &SpecularAntialiasing::None);
        (object.mipmaps, object.storage) = Default::default();
        object.mapping.interpolation = Interpolation::Perspective;
        object.mapping.stage = ShaderStage::Fragment;
        object.reflection.stage = ShaderStage::Fragment;
        object.procedural.evaluation = Evaluation::Shader;
        object.detail.self_shadow |= has_shadows && object.casts_shadow;
        // With no light to trace, a light map is all that is known.
        if object.material.values().lighting == Lighting::Baked && has_light {
            object.material.set(MaterialKey::Lighting, &Lighting::Live);
        }
        if object.detail.technique == Technique::Displacement {
            object.detail.silhouettes = true;
            object.detail.true_depth = true;
        }
        if object.detail.technique != Technique::None {
            object.detail.technique = Technique::Exact;
        }
    }
}

impl SceneKey {
    /// Whether the reference does without this key's approximation, so that its values can be judged by it.
    pub fn has_ground_truth(&self) -> bool {
        match self {
            Self::Objects(Named(_, key)) => approximates_object(key),
            Self::Shadows(key) => approximates_shadows(key),
            Self::Output(key) => approximates_output(key),
            Self::Irradiance(_) => true,
            Self::Lesson(_)
            | Self::Animation(_)
            | Self::Camera(_)
            | Self::Views(_)
            | Self::Environment(_)
            | Self::Fog(_)
            | Self::Lights(_)
            | Self::Compare(_)
            | Self::Probe(_)
            | Self::Pane(_) => false,
        }
    }

    /// The value that this key has in a reference that judges all of its values: an effect that is off is switched on.
    pub fn value_in_truth(&self, scene: &Scene) -> Option<&'static str> {
        let Self::Objects(Named(name, key)) = self else {
            return (*self == Self::Shadows(ShadowsKey::Method)).then(|| ShadowMethod::Map.name());
        };
        let is_matt = scene.objects.get(name).is_some_and(|object| object.reflection.method == ReflectionMethod::None);
        let truths = [
            (ObjectKey::Detail(DetailKey::Technique), Some(Technique::Exact.name())),
            (ObjectKey::Detail(DetailKey::SelfShadow), Some("true")),
            (ObjectKey::Material(MaterialKey::Lighting), Some(Lighting::Live.name())),
            (ObjectKey::Reflection(ReflectionKey::Method), is_matt.then(|| ReflectionMethod::Cube.name())),
        ];
        let key = key.in_part().map_or(key.clone(), |(_, key)| key);
        truths.into_iter().find(|(known, _)| *known == key)?.1
    }
}

fn approximates_object(key: &ObjectKey) -> bool {
    use ObjectKey::*;
    match key {
        Parts(_) => key.in_part().is_some_and(|(_, key)| approximates_object(&key)),
        Sampler(key) => approximates_sampler(key),
        Detail(key) => approximates_detail(key),
        Material(key) => approximates_material(key),
        Mapping(key) => approximates_mapping(key),
        Procedural(key) => approximates_pattern(key),
        Reflection(key) => approximates_reflection(key),
        Mipmaps(_) | Storage(_) => true,
        Mesh | Variant | Unwrap | LocalOrigin | Position | Rotation | Pivot | Scale | Spin | CastsShadow | Cut
        | CutPlane => false,
    }
}

fn approximates_sampler(key: &SamplerKey) -> bool {
    use SamplerKey::*;
    match key {
        Mag | Min | Anisotropy | Footprint | LodBias | LodRange | Implementation => true,
        Wrap | Border => false,
    }
}

fn approximates_detail(key: &DetailKey) -> bool {
    use DetailKey::*;
    match key {
        Technique | Steps | Refinements | ConeSteps | ConeOvershoot | OffsetLimiting | Subdivisions | SelfShadow => {
            true
        }
        Depth | StretchHeight | TrueDepth | Silhouettes => false,
    }
}

fn approximates_material(key: &MaterialKey) -> bool {
    use MaterialKey::*;
    match key {
        Highlight | TableSize | SpecularAntialiasing | Lighting => true,
        Base | TextureSet | Shading | Workflow | Color | Specular | Shininess | Roughness | Glossiness | Metalness
        | Emission | ColorMap | NormalMap | HeightMap | OffsetMap | RoughnessMap | MetalnessMap | SpecularMap
        | ShininessMap | OcclusionMap | EmissionMap | OpacityMap | LightMap | DetailColorMap | DetailNormalMap
        | DetailScale | DetailBlend | DistanceField | OutlineWidth | OutlineColor | VolumeMap | MapsOff
        | NormalStrength | OcclusionStrength | OpacityStrength | NormalConvention | NormalSpace | ColorBy
        | Channels | Combine | BlendColor | Alpha | AlphaCutoff | DoubleSided => false,
        Ior
        | SpecularStrength
        | SpecularTint
        | Transmission
        | Thickness
        | AttenuationColor
        | AttenuationDistance
        | Clearcoat
        | ClearcoatRoughness
        | ClearcoatNormalStrength
        | Sheen
        | SheenRoughness
        | Anisotropy
        | AnisotropyRotation
        | Iridescence
        | IridescenceIor
        | IridescenceThickness
        | SpecularStrengthMap
        | SpecularTintMap
        | TransmissionMap
        | ThicknessMap
        | ClearcoatMap
        | ClearcoatRoughnessMap
        | ClearcoatNormalMap
        | SheenMap
        | SheenRoughnessMap
        | AnisotropyMap
        | IridescenceMap
        | IridescenceThicknessMap => false,
    }
}

fn approximates_mapping(key: &MappingKey) -> bool {
    use MappingKey::*;
    match key {
        Interpolation | Stage | Subdivisions => true,
        Source | MovedUvs | Planes | ShowPlanes | Axis | Center | Intermediate | Reach | Radius | Scale | Tiling
        | HexRotation | SheetTiles | SheetTile | Gutter | BlendSharpness | Rotation | Offset | Scroll | Spin
        | Projector(_) => false,
    }
}

fn approximates_pattern(key: &ProceduralKey) -> bool {
    use ProceduralKey::*;
    match key {
        Evaluation | VolumeSize | Filtered => true,
        Pattern | Dimensions | Frequency | Octaves | Gain | Lacunarity | Distortion | Dark | Light => false,
    }
}

fn approximates_reflection(key: &ReflectionKey) -> bool {
    use ReflectionKey::*;
    match key {
        Method | Stage | Live | Resolution | Box => true,
        Strength | Direction | Map | Roughness | Index | Fresnel => false,
    }
}

fn approximates_shadows(key: &ShadowsKey) -> bool {
    use ShadowsKey::*;
    match key {
        Method | Filter | Resolution | Bias | SlopeBias | NormalOffset | Softness | LeakCutoff | Cascades
        | CascadeRatio | Plane | Count => true,
        TintCascades | ShowFrustum | ShowVolumes => false,
    }
}

fn approximates_output(key: &OutputKey) -> bool {
    use OutputKey::*;
    match key {
        Msaa => true,
        View | DensityRange | Subject | Gamma | Exposure | ToneMapping | Refine | Sharpen | Reference | Samples
        | Bounces => false,
    }
}
