//! The device, and what every pass needs of it: shaders, pipelines, bindings, uploads, read-back and timers.

mod adapters;
mod bindings;
mod compiler;
mod device;
mod evaluation;
mod pipelines;
mod plan;
mod polling;
mod read_back;
mod recorder;
mod shader;
mod slice_queue;
mod slices;
mod struct_layout;
mod timer;
mod upload;

pub use adapters::{AdapterChoice, list_adapters, none_found};
pub use bindings::{HardwareSampler, Resource};
pub use compiler::{PipelineKey, Program, Targets};
pub use device::{Gpu, GpuOptions};
pub use plan::{Batch, ColorTarget, Draw, Kept, Memo, Plan};
pub use read_back::ReadBack;
pub use recorder::Recorder;
pub use shader::{Constant, Excerpt, Mode, Modes, ShaderFiles, split, tokens};
pub use slices::SliceSize;
pub(crate) use struct_layout::gpu_struct;
pub use timer::MOST_IN_FLIGHT;
pub use upload::{Indices, Texture};
#[cfg(test)]
pub use {
    shader::{compose, whole_module},
    struct_layout::StructLayout,
};
