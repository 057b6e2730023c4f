//! Making a pipeline from its key.

use std::borrow::Cow;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use std::sync::Arc;

use super::device::Gpu;
use super::shader::{Composed, Excerpt, MERGED_UNIFORMS, Modes, compose};

use crate::error::{Error, ErrorKind, Result};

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
    /// Colour targets at the locations after `color`. They are not blended.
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
    /// Each uniform, and its end offset in the buffer that they share.
    pub uniforms: Vec<(M::Binding, usize)>,
    pub code: Arc<[Excerpt]>,
    /// Unique among all pipelines.
    pub id: u64,
    /// Whether a recorder has counted its compile.
    pub is_counted: AtomicBool,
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
    static COUNT: AtomicU64 = AtomicU64::new(0);
    Ok(Pipeline {
        handle,
        bindings,
        uniforms,
        code: code.into(),
        id: COUNT.fetch_add(1, Relaxed),
        is_counted: false.into(),
    })
}

/// wgpu would refuse too many textures as well, but in terms of bind group layouts.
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
