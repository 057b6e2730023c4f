//! The names that the shaders bind resources to. A variant `MapSampler` stands for the name `map_sampler`.

use std::str::FromStr;

use strum::EnumString;

use crate::scene::{Choice, Map};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Binding {
    Frame(FrameBinding),
    Part(PartBinding),
    Pass(PassBinding),
    Tracing(TracingBinding),
}

/// Resources that are the same for every draw from one eye.
#[derive(Clone, Copy, Debug, PartialEq, EnumString)]
#[strum(serialize_all = "snake_case")]
pub enum FrameBinding {
    Camera,
    World,
    Shadows,
    DepthMaps,
    DepthValues,
    DepthSampler,
    MomentMaps,
    PrefilteredSky,
    IrradianceGrid,
    IrradianceTexture,
    Ground,
    GroundTexture,
    SmoothSampler,
}

/// Resources of one part of an object.
#[derive(Clone, Copy, Debug, PartialEq, EnumString)]
#[strum(serialize_all = "snake_case")]
pub enum PartBinding {
    Object,
    Mapping,
    Sampling,
    Procedural,
    Relief,
    Material,
    LayerFactors,
    Mirror,
    Placements,
    MapSampler,
    HeightSampler,
    VolumeSampler,
    Prisms,
    MaxPyramid,
    HighlightTable,
    SheenTable,
    PatternVolume,
    /// Such as `color_map`.
    #[strum(disabled)]
    Map(Map),
    /// Such as `color_sampler`, for a map that a mesh file may give a sampler of its own.
    #[strum(disabled)]
    OwnSampler(Map),
}

/// Resources that each pass supplies for itself.
#[derive(Clone, Copy, Debug, PartialEq, EnumString)]
#[strum(serialize_all = "snake_case")]
pub enum PassBinding {
    Output,
    SurroundingsCube,
    SurroundingsImage,
    SurroundingsSampler,
    ShadowMasks,
    BackdropPicture,
    Notebook,
    Caster,
    Sheet,
    Ink,
    Blend,
    Picture,
    SecondPicture,
    FaceOf,
    Region,
    Reader,
    Blur,
}

/// Resources that only the reference uses.
#[derive(Clone, Copy, Debug, PartialEq, EnumString)]
#[strum(serialize_all = "snake_case")]
pub enum TracingBinding {
    Tracing,
    Bvh,
    VertexWords,
    CornerIndices,
    PathRays,
    PathPayloads,
    HitPositions,
    HitTriangles,
    SkyCube,
    SkyImage,
    SkySampler,
    SkyDistribution,
    LightSums,
    NewestLight,
}

impl FromStr for Binding {
    type Err = ();

    fn from_str(name: &str) -> Result<Self, ()> {
        let map_with = |ending: &str| Map::named(&name.strip_suffix(ending)?.replace('_', "-"));
        let part = name.parse().ok().or(map_with("_map").map(PartBinding::Map));
        let part = part.or(map_with("_sampler").map(PartBinding::OwnSampler));
        let shared = part.map(Self::Part).or(name.parse().ok().map(Self::Frame));
        shared.or(name.parse().ok().map(Self::Pass)).or(name.parse().ok().map(Self::Tracing)).ok_or(())
    }
}
