//! The window: its surface, and drawing the picture and the panels onto it.

use std::sync::Arc;
use std::time::Duration;

use egui::{ClippedPrimitive, ViewportId};
use egui_wgpu::{RendererOptions, ScreenDescriptor};
use wgpu::CurrentSurfaceTexture;
use winit::event::WindowEvent;
use winit::window::Window;

use super::session::Session;
use crate::error::{Error, Result};
use crate::gpu::{Gpu, GpuOptions};
use crate::ui::apply_theme;

pub struct AppWindow {
    pub window: Arc<Window>,
    instance: wgpu::Instance,
    surface: wgpu::Surface<'static>,
    /// What the surface was last configured with, or None if that has to be done again.
    configured: Option<wgpu::SurfaceConfiguration>,
    format: wgpu::TextureFormat,
    gpu: Gpu,
    input: egui_winit::State,
    painter: egui_wgpu::Renderer,
    title: String,
    pub session: Session,
}

fn surface_for(instance: &wgpu::Instance, window: &Arc<Window>) -> Result<wgpu::Surface<'static>> {
    instance.create_surface(window.clone()).map_err(|error| Error::new("the window cannot be drawn to", error))
}

impl AppWindow {
    pub fn new(
        window: Window,
        instance: wgpu::Instance,
        options: &GpuOptions,
        start: impl FnOnce(Gpu) -> Session,
    ) -> Result<Self> {
        let window = Arc::new(window);
        let surface = surface_for(&instance, &window)?;
        let gpu = Gpu::open(&instance, Some(&surface), options)?;
        let formats = surface.get_capabilities(&gpu.adapter).formats;
        let format =
            egui_wgpu::preferred_framebuffer_format(&formats).map_err(|error| Error::new("the window", error))?;
        let context = egui::Context::default();
        apply_theme(&context);
        let (scale, largest) = (window.scale_factor() as f32, gpu.largest_side() as usize);
        let input = egui_winit::State::new(context, ViewportId::ROOT, &window, Some(scale), None, Some(largest));
        let painter =
            egui_wgpu::Renderer::new(&gpu.device, format, RendererOptions { dithering: false, ..Default::default() });
        Ok(Self {
            window,
            instance,
            surface,
            configured: None,
            format,
            session: start(gpu.clone()),
            gpu,
            input,
            painter,
            title: String::new(),
        })
    }

    pub fn handle(&mut self, event: &WindowEvent) {
        if self.input.on_window_event(&self.window, event).repaint {
            self.window.request_redraw();
        }
    }

    /// Returns how long it is until the next redraw is wanted.
    pub fn redraw(&mut self) -> Result<Duration> {
        let size = self.window.inner_size();
        if size.width == 0 || size.height == 0 || self.window.is_minimized() == Some(true) {
            return Ok(Duration::MAX);
        }
        let context = self.input.egui_ctx().clone();
        let mut output = context.run_ui(self.input.take_egui_input(&self.window), |ui| self.session.step(ui));
        self.input.handle_platform_output(&self.window, output.platform_output);
        let title = format!("{} – texelscope", crate::disk::file_name(&self.session.workspace.name));
        if title != self.title {
            self.window.set_title(&title);
            self.title = title;
        }

        for (id, changes) in output.textures_delta.set.drain() {
            changes
                .iter()
                .for_each(|change| self.painter.update_texture(&self.gpu.device, &self.gpu.queue, id, change));
        }
        let size_in_pixels = [size.width, size.height].map(|side| side.min(self.gpu.largest_side()));
        let screen = ScreenDescriptor { size_in_pixels, pixels_per_point: output.pixels_per_point };
        let painted = self.paint(&context.tessellate(output.shapes, output.pixels_per_point), &screen);
        output.textures_delta.free.drain().for_each(|id| self.painter.free_texture(&id));
        let wanted =
            output.viewport_output.get(&ViewportId::ROOT).map_or(Duration::MAX, |viewport| viewport.repaint_delay);
        Ok(if painted? { wanted } else { Duration::from_millis(50) })
    }

    /// The surface's next texture, or None if there is none just now.
    fn acquire(&mut self, [width, height]: [u32; 2]) -> Result<Option<wgpu::SurfaceTexture>> {
        let present_mode =
            if self.session.workspace.vsync { wgpu::PresentMode::AutoVsync } else { wgpu::PresentMode::AutoNoVsync };
        if self
            .configured
            .as_ref()
            .is_none_or(|old| (old.width, old.height, old.present_mode) != (width, height, present_mode))
        {
            let default = self.surface.get_default_config(&self.gpu.adapter, width, height);
            let default = default.ok_or_else(|| Error::new("the window", "the adapter cannot draw to it"))?;
            self.surface.configure(
                &self.gpu.device,
                self.configured.insert(wgpu::SurfaceConfiguration { format: self.format, present_mode, ..default }),
            );
        }
        match self.surface.get_current_texture() {
            CurrentSurfaceTexture::Success(texture) | CurrentSurfaceTexture::Suboptimal(texture) => {
                return Ok(Some(texture));
            }
            CurrentSurfaceTexture::Timeout | CurrentSurfaceTexture::Occluded => {}
            CurrentSurfaceTexture::Outdated => self.configured = None,
            CurrentSurfaceTexture::Lost => {
                (self.surface, self.configured) = (surface_for(&self.instance, &self.window)?, None)
            }
            CurrentSurfaceTexture::Validation => self.gpu.check()?,
        }
        Ok(None)
    }

    /// Returns whether there was a texture to paint on.
    fn paint(&mut self, shapes: &[ClippedPrimitive], screen: &ScreenDescriptor) -> Result<bool> {
        let Some(texture) = self.acquire(screen.size_in_pixels)? else { return Ok(false) };
        let prepared = self.session.canvas.prepare_presentation(self.format);
        if self.session.report_late(prepared) {
            self.window.request_redraw();
        }
        let picture = self.session.canvas.presentation.as_ref();

        let Gpu { device, queue, .. } = &self.gpu;
        let mut encoder = device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some("window") });
        let uploads = self.painter.update_buffers(device, queue, &mut encoder, shapes, screen);
        let view = texture.texture.create_view(&Default::default());
        let ops = wgpu::Operations {
            load: wgpu::LoadOp::Clear(wgpu::Color { r: 0.07, g: 0.075, b: 0.09, a: 1.0 }),
            store: wgpu::StoreOp::Store,
        };
        let color =
            [Some(wgpu::RenderPassColorAttachment { view: &view, depth_slice: None, resolve_target: None, ops })];
        let descriptor =
            wgpu::RenderPassDescriptor { label: Some("window"), color_attachments: &color, ..Default::default() };
        let mut pass = encoder.begin_render_pass(&descriptor).forget_lifetime();
        let area = self.session.viewport * screen.pixels_per_point;
        if let Some(picture) = picture.filter(|_| area.is_positive()) {
            pass.set_viewport(
                area.left().round(),
                area.top().round(),
                area.width().round(),
                area.height().round(),
                0.0,
                1.0,
            );
            picture.encode(&mut pass);
        }
        self.painter.render(&mut pass, shapes, screen);
        drop(pass);
        queue.submit(uploads.into_iter().chain([encoder.finish()]));
        self.window.pre_present_notify();
        queue.present(texture);
        self.gpu.check().map(|()| true)
    }
}
