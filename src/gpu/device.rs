//! Choosing an adapter and opening it.

use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::shader_files::ShaderFiles;
use crate::error::{Error, Result};
use crate::measure::Setup;

/// Each is used only if the adapter has it.
const WELCOME_FEATURES: wgpu::Features =
    wgpu::Features::TIMESTAMP_QUERY.union(wgpu::Features::TEXTURE_FORMAT_16BIT_NORM);

#[derive(Clone, Default)]
pub struct GpuOptions {
    pub prefer_software: bool,
    /// Holds the device to WebGPU's default limits with no optional feature, as a test of the fallbacks.
    pub is_minimal: bool,
    pub shaders: ShaderFiles,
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
}

impl Gpu {
    pub fn headless(options: &GpuOptions) -> Result<Self> {
        Self::open(&Self::instance(wgpu::InstanceDescriptor::new_without_display_handle), None, options)
    }

    /// Honours `WGPU_BACKEND`. `descriptor` may be asked for twice.
    pub fn instance(descriptor: impl Fn() -> wgpu::InstanceDescriptor) -> wgpu::Instance {
        // With no graphics card, OpenGL could only offer a second software driver, which takes memory to ask.
        let has_no_card =
            cfg!(target_os = "linux") && !["/dev/dri", "/dev/dxg"].iter().any(|node| Path::new(node).exists());
        if has_no_card && wgpu::Backends::from_env().is_none() {
            let vulkan = wgpu::Instance::new(
                wgpu::InstanceDescriptor { backends: wgpu::Backends::VULKAN, ..descriptor() }.with_env(),
            );
            if !pollster::block_on(vulkan.enumerate_adapters(wgpu::Backends::VULKAN)).is_empty() {
                return vulkan;
            }
        }
        wgpu::Instance::new(descriptor().with_env())
    }

    pub fn open(instance: &wgpu::Instance, surface: Option<&wgpu::Surface>, options: &GpuOptions) -> Result<Self> {
        let request = |software: bool| {
            pollster::block_on(instance.request_adapter(&wgpu::RequestAdapterOptions {
                power_preference: wgpu::PowerPreference::from_env().unwrap_or(wgpu::PowerPreference::HighPerformance),
                force_fallback_adapter: software,
                compatible_surface: surface,
                ..Default::default()
            }))
        };
        let adapter = request(options.prefer_software).or_else(|_| request(!options.prefer_software));
        let adapter = adapter.map_err(|_| Self::none_found())?;
        let (offered, features) =
            if options.is_minimal { Default::default() } else { (adapter.limits(), adapter.features()) };
        // Nothing needs more than WebGPU's defaults, but larger textures and meshes are taken where they fit.
        let required_limits = wgpu::Limits {
            max_buffer_size: offered.max_buffer_size,
            max_storage_buffer_binding_size: offered.max_storage_buffer_binding_size,
            ..wgpu::Limits::default().or_worse_values_from(&offered).using_resolution(offered.clone())
        };
        let (device, queue) = pollster::block_on(adapter.request_device(&wgpu::DeviceDescriptor {
            label: Some("texelscope"),
            required_features: features & WELCOME_FEATURES,
            required_limits,
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        }))
        .map_err(|error| Error::new(adapter.get_info().name, error))?;

        let (fault, loss) = (Arc::new(Mutex::new(None)), Arc::new(OnceLock::new()));
        let (noted_fault, noted_loss) = (fault.clone(), loss.clone());
        device.set_device_lost_callback(move |_, message| _ = noted_loss.set(message));
        device.on_uncaptured_error(Arc::new(move |error| {
            noted_fault.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(error.to_string());
        }));
        Ok(Self { adapter, device, queue, options: options.clone(), fault, loss, textures_made: Arc::default() })
    }

    pub fn none_found() -> Error {
        let mut cause =
            "install a Vulkan or OpenGL driver; on Debian, `mesa-vulkan-drivers libvulkan1` work with no GPU"
                .to_owned();
        if let Ok(backend) = std::env::var("WGPU_BACKEND") {
            cause += &format!("; or unset WGPU_BACKEND, which allows only \"{backend}\"");
        }
        Error::new("no graphics adapter was found", cause)
    }

    /// A setup with the adapter filled in.
    pub fn setup(&self) -> Setup {
        let info = self.adapter.get_info();
        let driver = format!("{} {}", info.driver, info.driver_info).trim().to_owned();
        Setup {
            adapter: format!("{} ({:?}, {driver})", info.name, info.backend),
            gpu: info.name,
            driver,
            ..Setup::default()
        }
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
        self.loss.get().map_or(Ok(()), |why| Err(Error::new("the graphics device", lost(why))))
    }

    /// Reports the first error that the device has raised since the last call.
    pub fn check(&self) -> Result<()> {
        self.check_alive()?;
        let fault = self.fault.lock().unwrap_or_else(PoisonError::into_inner).take();
        fault.map_or(Ok(()), |message| Err(Error::new("the graphics device", message.trim())))
    }

    /// Otherwise a copy of every upload would be held until the first frame.
    pub fn flush_uploads(&self) -> Result<()> {
        self.queue.submit([]);
        if self.is_software() { self.finish() } else { self.check() }
    }

    /// Waits until all that was submitted is done.
    pub fn finish(&self) -> Result<()> {
        self.device
            .poll(wgpu::PollType::wait_indefinitely())
            .map_err(|error| Error::new("the graphics device", error))?;
        self.check()
    }
}
