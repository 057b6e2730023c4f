//! Running a shader that reads nothing, for the numbers that it writes.

use std::borrow::Cow;

use glam::{UVec2, Vec4};

use super::device::Gpu;
use crate::background::Task;
use crate::error::Result;

/// Every back end can draw into this, which is not so for 32-bit floats.
const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba32Uint;
const LABEL: &str = "evaluation";

impl Gpu {
    /// The module has a vertex shader that covers the target with three vertices, and a fragment shader that gives the
    /// bits of four floats. The rows are in the order of the fragments' y.
    pub async fn evaluate(&self, module: naga::Module, size: UVec2) -> Result<Vec<Vec4>> {
        let gpu = self.clone();
        let compile = move || gpu.checked(|| pipeline_of(&gpu.device, module));
        let pipeline = match self.adapter.get_info().backend {
            wgpu::Backend::Gl => compile()?,
            _ => Task::spawn_with_driver(LABEL.into(), |_| compile()).await?,
        };
        let target = self.target(LABEL, size.extend(1), FORMAT, 1, 1);
        let view = target.create_view(&wgpu::TextureViewDescriptor::default());
        let attachment = wgpu::RenderPassColorAttachment {
            view: &view,
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations::default(),
        };
        let mut encoder = self.device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some(LABEL) });
        {
            let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
                color_attachments: &[Some(attachment)],
                ..Default::default()
            });
            pass.set_pipeline(&pipeline);
            pass.draw(0..3, 0..1);
        }
        self.queue.submit([encoder.finish()]);
        self.read_back_floats(&target).await
    }
}

fn pipeline_of(device: &wgpu::Device, module: naga::Module) -> wgpu::RenderPipeline {
    let source = wgpu::ShaderSource::Naga(Cow::Owned(module));
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some(LABEL), source });
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some(LABEL),
        layout: None,
        vertex: wgpu::VertexState { module, entry_point: None, compilation_options: Default::default(), buffers: &[] },
        primitive: Default::default(),
        depth_stencil: None,
        multisample: Default::default(),
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            targets: &[Some(FORMAT.into())],
        }),
        multiview_mask: None,
        cache: None,
    })
}
