//! Making a pipeline from its key: at once, or on other threads.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::device::Gpu;
use super::shader::{Composed, Excerpt, MERGED_UNIFORMS, Modes, compose};
use crate::background;
use crate::error::{Error, ErrorKind, Result};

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
    /// At the locations after `color`. They are not blended.
    pub further_colors: &'static [wgpu::TextureFormat],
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

pub struct Pipeline<M: Modes> {
    pub handle: wgpu::RenderPipeline,
    /// The number of each binding that the shader uses, and what it is for. None is the buffer of `uniforms`.
    pub bindings: Vec<(u32, Option<M::Binding>)>,
    /// Each uniform, and where it ends in their one buffer.
    pub uniforms: Vec<(M::Binding, usize)>,
    pub code: Arc<[Excerpt]>,
}

pub fn compile<M: Modes>(gpu: &Gpu, key: &PipelineKey<M>) -> Result<Pipeline<M>> {
    #[cfg(test)]
    gpu.options.before_compiling.iter().for_each(|hook| hook(key.program.file));
    let Program { file, vertex, fragment, .. } = key.program;
    let is_software_opengl = gpu.is_software() && gpu.adapter.get_info().backend == wgpu::Backend::Gl;
    let modes = if is_software_opengl { key.modes.for_software_opengl() } else { key.modes.clone() };
    let Composed { module: source, uniforms, code } =
        compose(&gpu.options.shaders, file, &[vertex, fragment.unwrap_or(vertex)], &modes)?;
    check_textures(gpu, &source)?;
    let parse = |name: &str| {
        name.parse().map_err(|_| Error::new(format!("shaders/{file}.wgsl"), format!("nothing is bound to `{name}`")))
    };
    let globals = source.global_variables.iter().filter_map(|(_, global)| global.binding.zip(global.name.as_deref()));
    let bindings = globals
        .map(|(place, name)| Ok((place.binding, (name != MERGED_UNIFORMS).then(|| parse(name)).transpose()?)))
        .collect::<Result<_>>()?;
    let uniforms = uniforms.iter().map(|(name, end)| Ok((parse(name)?, *end))).collect::<Result<_>>()?;
    let label = format!("{file}: {}", fragment.unwrap_or(vertex));
    let handle = gpu.checked(|| create(gpu, key, &label, source))?;
    Ok(Pipeline { handle, bindings, uniforms, code: code.into() })
}

/// wgpu would refuse it too, but in terms of bind group layouts.
fn check_textures(gpu: &Gpu, source: &naga::Module) -> Result<()> {
    let is_texture =
        |global: &naga::GlobalVariable| matches!(source.types[global.ty].inner, naga::TypeInner::Image { .. });
    let count = source.global_variables.iter().filter(|(_, global)| is_texture(global)).count() as u32;
    let most = gpu.device.limits().max_sampled_textures_per_shader_stage;
    if count > most {
        let cause = format!(
            "drawing it this way takes {count} textures at once, and this device allows {most}; switch off {} of its \
             maps with `maps_off`",
            count - most
        );
        return Err(Error::of_kind(ErrorKind::TooManyTextures, "a material", cause));
    }
    Ok(())
}

fn create<M: Modes>(gpu: &Gpu, key: &PipelineKey<M>, label: &str, source: naga::Module) -> wgpu::RenderPipeline {
    let Program { vertex, fragment, vertices, .. } = key.program;
    let module = gpu.device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: Some(label),
        source: wgpu::ShaderSource::Naga(Cow::Owned(source)),
    });
    let buffers = [vertices.cloned()];
    let further = key.targets.further_colors.iter().map(|format| (*format).into());
    let colors: Vec<_> = key.targets.color.clone().into_iter().chain(further).map(Some).collect();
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
        multisample: wgpu::MultisampleState {
            count: key.targets.samples,
            alpha_to_coverage_enabled: key.modes.covers_by_alpha(),
            ..Default::default()
        },
        fragment: fragment.map(|entry| wgpu::FragmentState {
            module: &module,
            entry_point: Some(entry),
            compilation_options: Default::default(),
            targets: &colors,
        }),
        multiview_mask: None,
        cache: None,
    })
}

struct Work<M: Modes> {
    waiting: VecDeque<PipelineKey<M>>,
    started: Vec<PipelineKey<M>>,
    finished: Vec<(PipelineKey<M>, Result<Pipeline<M>>)>,
    threads: usize,
}

/// Compiles on other threads. Direct3D's compiler can take seconds over one shader.
pub struct BackgroundCompiler<M: Modes>(Arc<Mutex<Work<M>>>);

fn lock<M: Modes>(work: &Mutex<Work<M>>) -> MutexGuard<'_, Work<M>> {
    work.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<M: Modes> BackgroundCompiler<M> {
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

    pub fn take_finished(&self) -> Vec<(PipelineKey<M>, Result<Pipeline<M>>)> {
        std::mem::take(&mut lock(&self.0).finished)
    }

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

impl<M: Modes> Drop for BackgroundCompiler<M> {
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
