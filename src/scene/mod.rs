//! The settings that a picture is a function of, and their validation.

mod api_names;
mod camera;
mod comparing;
mod detail;
mod drawing;
mod drawn;
mod file;
mod inspection;
mod key;
mod layers;
mod lesson;
mod light;
mod loading;
mod map;
mod mapping;
mod material;
mod object;
mod output;
mod pane;
mod part;
mod patch;
mod procedural;
#[cfg(test)]
mod random;
mod reference;
mod reflection;
mod root;
mod sampler;
mod saving;
mod setting;
mod source;
mod steps;
mod storage;
mod table;
#[cfg(test)]
mod tests;
mod world;

pub use api_names::{ApiNames, api_names};
pub use camera::{Camera, look_along};
pub use detail::{Detail, Technique};
pub use drawing::Drawing;
pub use file::SceneFile;
pub use inspection::{CompareMode, Probe};
pub use key::{Control, Key, LARGEST};
pub use layers::Clearness;
pub use lesson::{Lesson, Step, TextFormat};
pub use light::{DIRECTIONAL_LIGHT_DISTANCE, Light, LightKind, MAX_LIGHTS, ShadowFilter, ShadowMethod, VolumeCount};
pub use map::Map;
pub use mapping::{Copies, Intermediate, Interpolation, Mapping, MappingSource, Reach, ShaderStage, Tiling};
pub use material::{
    Alpha, Channels, ColorBy, Combine, DetailBlend, Highlight, Lighting, Material, NormalConvention, NormalSpace,
    Shading, SpecularAntialiasing, Workflow,
};
pub use object::{Object, Preserve, Unwrap};
pub use output::{Gamma, MOST_BOUNCES, Output, ToneMapping, View};
pub use pane::{Pane, ShownChannels};
pub use part::Part;
pub use patch::{as_typed, every_key, look_up};
pub use procedural::{Pattern, Procedural};
#[cfg(test)]
pub use random::random_value;
pub use reflection::{ReflectionDirection, ReflectionMethod};
pub use root::Scene;
pub use sampler::{
    FootprintFilter, HardwareFilter, Implementation, LevelFilter, MagFilter, MinFilter, MipFilter, Sampler, Wrap,
};
pub(crate) use setting::choice;
pub use setting::{Choice, Choices, Kind, Setting, as_number};
pub use source::{AssetKind, Channel, Origin, Source};
pub use storage::{MapStorage, StorageFormat};
pub(crate) use table::table;
pub use table::{Keyed, Layer, Named, Table, key_name};
pub use world::EnvironmentLayout;

/// Each table's keys as an enum.
pub mod keys {
    pub use super::detail::DetailKey;
    pub use super::file::SceneKey;
    pub use super::inspection::CompareKey;
    pub use super::light::{LightKey, ShadowsKey};
    pub use super::mapping::MappingKey;
    pub use super::material::MaterialKey;
    pub use super::object::ObjectKey;
    pub use super::output::OutputKey;
    pub use super::procedural::ProceduralKey;
    pub use super::reflection::ReflectionKey;
    pub use super::sampler::{MipmapsKey, SamplerKey};
    pub use super::storage::{MapStorageKey, StorageKey};
    pub use super::world::{EnvironmentKey, FogKey, IrradianceKey};
}
