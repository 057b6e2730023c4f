//! The device, and what every pass needs of it: shaders, pipelines, bindings, uploads, read-back and timers.

mod adapters;
mod backlog;
mod bindings;
mod compiler;
mod device;
mod layout;
mod piece;
mod pipelines;
mod plan;
mod prune;
mod read_back;
mod recorder;
mod shader;
mod shader_files;
mod shake;
mod timer;
mod uniforms;
mod upload;

pub use adapters::{AdapterChoice, list_adapters, none_found};
pub use bindings::{Resource, SamplerKey};
pub use compiler::{PipelineKey, Program, Targets};
pub use device::{Gpu, GpuOptions};
pub(crate) use layout::gpu_struct;
pub use piece::Grain;
pub use plan::{Batch, ColorTarget, Draw, Memo, Plan};
pub use recorder::Recorder;
pub use shader::{Constant, Mode, Modes};
pub use shader_files::ShaderFiles;
pub use timer::MOST_IN_FLIGHT;
pub use upload::{Indices, Texture};
#[cfg(test)]
pub use {
    layout::Layout,
    shader::{Source as ShaderSource, compose},
};
