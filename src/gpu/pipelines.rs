//! Pipelines, compiled when first asked for and then kept.

use std::borrow::Cow;
use std::sync::Arc;

use foldhash::HashMap;

use super::device::Gpu;
use super::shader::{Composed, Modes, compose};
use crate::error::Result;

/// Beyond this many, those that have not been used lately go: on a software driver each takes megabytes.
const MOST_KEPT: usize = 48;
const LATELY_FRAMES: u64 = 8;

/// A shader file and its entry points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Program {
    pub file: &'static str,
    pub vertex: &'static str,
    pub fragment: Option<&'static str>,
    pub vertices: Option<&'static wgpu::VertexBufferLayout<'static>>,
}

/// What a pipeline draws into, and how.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Targets {
    pub color: Option<wgpu::ColorTargetState>,
    pub depth: Option<wgpu::DepthStencilState>,
    pub samples: u32,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct PipelineKey<M> {
    pub program: Program,
    pub modes: M,
    pub primitive: wgpu::PrimitiveState,
    pub targets: Targets,
}

pub struct Pipeline {
    pub handle: wgpu::RenderPipeline,
    /// The number and name of each binding that the shader uses.
    pub bindings: Vec<(u32, String)>,
    /// The name of each uniform, and where it ends in their one buffer.
    pub uniforms: Vec<(String, usize)>,
}

pub struct Pipelines<M> {
    /// Each with the frame of its last use.
    kept: HashMap<PipelineKey<M>, (Arc<Pipeline>, u64)>,
    frame: u64,
    pub compiled: u64,
}

impl<M: Modes> Pipelines<M> {
    pub fn new() -> Self {
        Self { kept: HashMap::default(), frame: 0, compiled: 0 }
    }

    pub fn clear(&mut self) {
        self.kept.clear();
    }

    pub fn end_frame(&mut self) {
        self.frame += 1;
        if self.kept.len() > MOST_KEPT {
            let mut uses: Vec<u64> = self.kept.values().map(|(_, last_used)| *last_used).collect();
            let newest_surplus = *uses.select_nth_unstable(self.kept.len() - MOST_KEPT - 1).1;
            self.kept
                .retain(|_, (_, last_used)| *last_used > newest_surplus || *last_used + LATELY_FRAMES > self.frame);
        }
    }

    pub fn get(&mut self, gpu: &Gpu, key: &PipelineKey<M>) -> Result<Arc<Pipeline>> {
        if let Some((pipeline, last_used)) = self.kept.get_mut(key) {
            *last_used = self.frame;
            return Ok(pipeline.clone());
        }
        let pipeline = Arc::new(compile(gpu, key)?);
        self.compiled += 1;
        self.kept.insert(key.clone(), (pipeline.clone(), self.frame));
        Ok(pipeline)
    }
}

fn compile<M: Modes>(gpu: &Gpu, key: &PipelineKey<M>) -> Result<Pipeline> {
    let Program { file, vertex, fragment, vertices } = key.program;
    let Composed { module: source, uniforms } =
        compose(&gpu.options.shaders, file, &[vertex, fragment.unwrap_or(vertex)], &key.modes)?;
    let globals = source.global_variables.iter().map(|(_, global)| global);
    let bindings = globals.filter_map(|global| Some((global.binding?.binding, global.name.clone()?))).collect();
    let label = format!("{file}: {}", fragment.unwrap_or(vertex));
    let module = gpu.device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: Some(&label),
        source: wgpu::ShaderSource::Naga(Cow::Owned(source)),
    });
    let (buffers, color) = ([vertices.cloned()], [key.targets.color.clone()]);
    let handle = gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some(&label),
        layout: None,
        vertex: wgpu::VertexState {
            module: &module,
            entry_point: Some(vertex),
            compilation_options: Default::default(),
            buffers: &buffers[..usize::from(vertices.is_some())],
        },
        primitive: key.primitive,
        depth_stencil: key.targets.depth.clone(),
        multisample: wgpu::MultisampleState { count: key.targets.samples, ..Default::default() },
        fragment: fragment.map(|entry| wgpu::FragmentState {
            module: &module,
            entry_point: Some(entry),
            compilation_options: Default::default(),
            targets: &color[..usize::from(color[0].is_some())],
        }),
        multiview_mask: None,
        cache: None,
    });
    gpu.check()?;
    Ok(Pipeline { handle, bindings, uniforms })
}
