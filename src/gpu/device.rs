//! An adapter that has been opened, and the errors that it raises.

use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::pin::pin;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::task::{Context, Poll, Waker};

use super::adapters::{self, AdapterChoice, describe};
use super::shader::ShaderFiles;
use crate::background::Wait;
use crate::background::unless_it_panics;
use crate::error::{Error, Result};
use crate::measure::Setup;

/// Optional features, each used only if the adapter has it.
const WELCOME_FEATURES: wgpu::Features = wgpu::Features::TIMESTAMP_QUERY
    .union(wgpu::Features::TEXTURE_FORMAT_16BIT_NORM)
    .union(wgpu::Features::TEXTURE_COMPRESSION_BC);

#[derive(Clone, Default)]
pub struct GpuOptions {
    pub adapter: AdapterChoice,
    /// Holds the device to WebGPU's default limits with no optional feature, as a test of the fallbacks.
    pub is_minimal: bool,
    pub shaders: ShaderFiles,
    /// Makes the software driver's timestamps look like another's.
    #[cfg(test)]
    pub distort_timestamps: Option<fn([u64; 2]) -> [u64; 2]>,
    /// Called with a shader's file name, on the thread that is about to compile it.
    #[cfg(test)]
    pub before_compiling: Option<Arc<CompileHook>>,
}

#[cfg(test)]
type CompileHook = dyn Fn(&str) + Send + Sync;

impl GpuOptions {
    pub fn software() -> Self {
        Self { adapter: AdapterChoice::new(true, None), ..Self::default() }
    }
}

#[derive(Clone)]
pub struct Gpu {
    pub adapter: wgpu::Adapter,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub options: GpuOptions,
    /// The first error since the last check; what follows it is usually its consequence.
    fault: Arc<Mutex<Option<String>>>,
    /// Why the device was lost, which no check clears.
    loss: Arc<OnceLock<String>>,
    textures_made: Arc<AtomicU64>,
    /// How many `Submitted`s there are.
    pub(super) waiters: Arc<AtomicUsize>,
    /// The `Pipelines` of each type of modes.
    pub(super) pipelines: Arc<Mutex<HashMap<TypeId, Box<dyn Any + Send>>>>,
    has_window: bool,
    window_frames: Arc<AtomicU64>,
}

impl Gpu {
    /// Opens the best adapter that works.
    pub fn headless(options: &GpuOptions) -> Result<Self> {
        let choice = &options.adapter;
        choice.on_each_until_one_works(|| Self::open(&choice.instance(adapters::headless), None, options))
    }

    /// Opens the best adapter that has not failed yet, and gives up on it if it fails now.
    pub fn open(instance: &wgpu::Instance, surface: Option<&wgpu::Surface>, options: &GpuOptions) -> Result<Self> {
        let adapter = options.adapter.best(instance, surface)?;
        let opened = unless_it_panics(|| Self::on(adapter.clone(), options).and_then(Self::tried));
        let opened = opened.unwrap_or_else(|| Err(Error::device("it could not be opened")));
        opened.inspect_err(|error| options.adapter.give_up_on(&adapter, error.clone()))
    }

    /// Tests the device with a small read-back, since a broken driver may lose it at the first use.
    #[expect(clippy::disallowed_methods, reason = "nothing can be shown before there is a device")]
    fn tried(self) -> Result<Self> {
        self.check()?;
        let buffer = self.buffer("trial", &[1_u32], wgpu::BufferUsages::COPY_SRC);
        let read = self.read_buffer(&buffer).wait();
        self.check_alive().and(read).map(|_| self)
    }

    /// A handle on the same device for code that shares it with a window, and so must not block the window's thread.
    pub fn for_window(&self) -> Self {
        Self { has_window: true, ..self.clone() }
    }

    pub fn has_window(&self) -> bool {
        self.has_window
    }

    pub fn present(&self, texture: wgpu::SurfaceTexture) {
        self.window_frames.fetch_add(1, Ordering::Relaxed);
        self.queue.present(texture);
    }

    /// How many frames a window has presented on this device.
    pub fn window_frames(&self) -> u64 {
        self.window_frames.load(Ordering::Relaxed)
    }

    /// Says which adapters were passed over for this one, if any were.
    pub fn fallback_warning(&self) -> Option<String> {
        let failures = self.options.adapter.what_failed()?;
        Some(format!("{failures}, so {} is used instead", describe(&self.adapter.get_info())))
    }

    #[expect(clippy::disallowed_methods, reason = "nothing can be shown before there is a device")]
    fn on(adapter: wgpu::Adapter, options: &GpuOptions) -> Result<Self> {
        let (offered, features) =
            if options.is_minimal { Default::default() } else { (adapter.limits(), adapter.features()) };
        // Nothing needs more than WebGPU's defaults, but larger textures and meshes are taken where they fit.
        let required_limits = wgpu::Limits {
            max_buffer_size: offered.max_buffer_size,
            // Only a material with many layers, or with nearly every other map, has more than 16.
            max_sampled_textures_per_shader_stage: offered.max_sampled_textures_per_shader_stage.min(40),
            max_samplers_per_shader_stage: offered.max_samplers_per_shader_stage.min(40),
            max_storage_buffer_binding_size: offered.max_storage_buffer_binding_size,
            ..wgpu::Limits::default().or_worse_values_from(&offered).using_resolution(offered.clone())
        };
        let (device, queue) = adapter
            .request_device(&wgpu::DeviceDescriptor {
                label: Some("texelscope"),
                required_features: features & WELCOME_FEATURES,
                required_limits,
                memory_hints: wgpu::MemoryHints::MemoryUsage,
                ..Default::default()
            })
            .wait()
            .map_err(Error::device)?;

        let fault = Arc::new(Mutex::new(None));
        let loss = Arc::new(OnceLock::new());
        let (noted_fault, noted_loss) = (fault.clone(), loss.clone());
        device.set_device_lost_callback(move |_, message| _ = noted_loss.set(message));
        device.on_uncaptured_error(Arc::new(move |error| {
            noted_fault.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(error.to_string());
        }));
        let (textures_made, waiters, pipelines, window_frames) = Default::default();
        let options = options.clone();
        Ok(Self {
            adapter,
            device,
            queue,
            options,
            fault,
            loss,
            textures_made,
            waiters,
            pipelines,
            has_window: false,
            window_frames,
        })
    }

    /// A `Setup` with the adapter's fields filled in.
    pub fn setup(&self) -> Setup {
        let info = self.adapter.get_info();
        Setup { adapter: describe(&info), driver: adapters::driver(&info), gpu: info.name, ..Setup::default() }
    }

    pub fn is_software(&self) -> bool {
        self.adapter.get_info().device_type == wgpu::DeviceType::Cpu
    }

    pub fn largest_side(&self) -> u32 {
        self.device.limits().max_texture_dimension_2d
    }

    pub(super) fn create_texture(&self, descriptor: &wgpu::TextureDescriptor) -> wgpu::Texture {
        self.textures_made.fetch_add(1, Ordering::Relaxed);
        self.device.create_texture(descriptor)
    }

    #[cfg(test)]
    pub fn textures_made(&self) -> u64 {
        self.textures_made.load(Ordering::Relaxed)
    }

    pub fn check_alive(&self) -> Result<()> {
        let lost = |why: &String| format!("it was lost{}{why}", if why.is_empty() { "" } else { ": " });
        self.loss.get().map_or(Ok(()), |why| Err(Error::device(lost(why))))
    }

    /// Reports the first error that the device has raised since the last call.
    pub fn check(&self) -> Result<()> {
        self.check_alive()?;
        let fault = self.fault.lock().unwrap_or_else(PoisonError::into_inner).take();
        fault.map_or(Ok(()), |message| Err(Error::device(message)))
    }

    /// Reports an error that `work` raises on this thread, and keeps it from [`Gpu::check`] on another.
    pub(super) fn checked<T>(&self, work: impl FnOnce() -> T) -> Result<T> {
        use wgpu::ErrorFilter::{Internal, OutOfMemory, Validation};

        let scopes = [Validation, Internal, OutOfMemory].map(|filter| self.device.push_error_scope(filter));
        let made = work();
        let errors: Vec<_> = scopes.into_iter().rev().filter_map(|scope| at_once(scope.pop())).collect();
        self.check_alive()?;
        errors.first().map_or(Ok(made), |error| Err(Error::device(error)))
    }
}

/// On a desktop an error scope resolves at once. In a browser it resolves later, so its error is missed here.
fn at_once(error: impl Future<Output = Option<wgpu::Error>>) -> Option<wgpu::Error> {
    match pin!(error).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(error) => error,
        Poll::Pending => None,
    }
}

#[cfg(test)]
impl Gpu {
    /// Software devices that differ from the usual one, by name.
    pub fn of_other_kinds() -> Vec<(&'static str, Self)> {
        let minimal = GpuOptions { is_minimal: true, ..GpuOptions::software() };
        let mut others = vec![("a minimal device", Self::headless(&minimal).unwrap())];
        if cfg!(target_os = "linux") {
            let only_gl = wgpu::InstanceDescriptor {
                backends: wgpu::Backends::GL,
                ..wgpu::InstanceDescriptor::new_without_display_handle()
            };
            others.push(("OpenGL", Self::open(&wgpu::Instance::new(only_gl), None, &GpuOptions::software()).unwrap()));
        }
        others
    }
}
