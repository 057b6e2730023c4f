//! Making a pipeline from its key: at once, or on other threads.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::device::Gpu;
use super::shader::{Composed, Modes, compose};
use crate::background;
use crate::error::{Error, Result};

const MOST_THREADS: usize = 4;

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

pub fn compile<M: Modes>(gpu: &Gpu, key: &PipelineKey<M>) -> Result<Pipeline> {
    #[cfg(test)]
    gpu.options.before_compiling.iter().for_each(|hook| hook(key.program.file));
    let Program { file, vertex, fragment, .. } = key.program;
    let Composed { module: source, uniforms } =
        compose(&gpu.options.shaders, file, &[vertex, fragment.unwrap_or(vertex)], &key.modes)?;
    let globals = source.global_variables.iter().map(|(_, global)| global);
    let bindings = globals.filter_map(|global| Some((global.binding?.binding, global.name.clone()?))).collect();
    let label = format!("{file}: {}", fragment.unwrap_or(vertex));
    let handle = gpu.checked(|| create(gpu, key, &label, source))?;
    Ok(Pipeline { handle, bindings, uniforms })
}

fn create<M>(gpu: &Gpu, key: &PipelineKey<M>, label: &str, source: naga::Module) -> wgpu::RenderPipeline {
    let Program { vertex, fragment, vertices, .. } = key.program;
    let module = gpu.device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: Some(label),
        source: wgpu::ShaderSource::Naga(Cow::Owned(source)),
    });
    let (buffers, color) = ([vertices.cloned()], [key.targets.color.clone()]);
    gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some(label),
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
    })
}

struct Work<M> {
    waiting: VecDeque<PipelineKey<M>>,
    started: Vec<PipelineKey<M>>,
    finished: Vec<(PipelineKey<M>, Result<Pipeline>)>,
    threads: usize,
}

/// Compiles on other threads. Direct3D's compiler can take seconds over one shader.
pub struct BackgroundCompiler<M>(Arc<Mutex<Work<M>>>);

fn lock<M>(work: &Mutex<Work<M>>) -> MutexGuard<'_, Work<M>> {
    work.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<M> BackgroundCompiler<M> {
    pub fn new() -> Self {
        let work = Work { waiting: VecDeque::new(), started: Vec::new(), finished: Vec::new(), threads: 0 };
        Self(Arc::new(Mutex::new(work)))
    }

    pub fn is_busy(&self) -> bool {
        lock(&self.0).threads > 0
    }

    /// Forgets what was asked for and has not been started.
    pub fn drop_waiting(&self) {
        lock(&self.0).waiting.clear();
    }

    pub fn take_finished(&self) -> Vec<(PipelineKey<M>, Result<Pipeline>)> {
        std::mem::take(&mut lock(&self.0).finished)
    }
}

impl<M: Modes> BackgroundCompiler<M> {
    pub fn request(&self, gpu: &Gpu, key: &PipelineKey<M>) {
        let mut work = lock(&self.0);
        if work
            .waiting
            .iter()
            .chain(&work.started)
            .chain(work.finished.iter().map(|(key, _)| key))
            .any(|known| known == key)
        {
            return;
        }
        work.waiting.push_back(key.clone());
        if work.threads < rayon::current_num_threads().min(MOST_THREADS) {
            work.threads += 1;
            let (gpu, work) = (gpu.clone(), self.0.clone());
            background::spawn_with_driver("compiler", move || compile_all(&gpu, &work));
        }
    }
}

impl<M> Drop for BackgroundCompiler<M> {
    fn drop(&mut self) {
        self.drop_waiting();
    }
}

fn compile_all<M: Modes>(gpu: &Gpu, shared: &Mutex<Work<M>>) {
    let mut work = lock(shared);
    while let Some(key) = work.waiting.pop_front() {
        work.started.push(key.clone());
        drop(work);
        let failed = || Err(Error::new(format!("shaders/{}.wgsl", key.program.file), "it could not be compiled"));
        let pipeline = background::unless_it_panics(|| compile(gpu, &key)).unwrap_or_else(failed);
        work = lock(shared);
        work.started.retain(|started| *started != key);
        work.finished.push((key, pipeline));
    }
    work.threads -= 1;
}
