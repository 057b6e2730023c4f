//! A window's surface, reconfigured or recreated when it is resized, outdated or lost.

use std::sync::Arc;

use glam::UVec2;
use wgpu::{CurrentSurfaceTexture, PresentMode};
use winit::event_loop::ActiveEventLoop;
use winit::window::Window;

use crate::asset::Image;
use crate::error::{Error, Result};
use crate::gpu::{Gpu, GpuOptions, ReadBack, none_found};
use crate::ui::DARK;

pub struct Surface {
    pub window: Arc<Window>,
    instance: wgpu::Instance,
    handle: wgpu::Surface<'static>,
    /// The current configuration, or None if the surface must be configured again.
    configured: Option<wgpu::SurfaceConfiguration>,
    pub format: wgpu::TextureFormat,
    offered_modes: Vec<PresentMode>,
    pub gpu: Gpu,
    /// What the window is cleared to.
    pub background: egui::Color32,
}

fn handle_for(instance: &wgpu::Instance, window: &Arc<Window>) -> Result<wgpu::Surface<'static>> {
    instance.create_surface(window.clone()).map_err(|_| none_found())
}

/// Every surface has FIFO, which waits for the display.
fn present_mode(vsync: bool, offered: &[PresentMode]) -> PresentMode {
    let unpaced = [PresentMode::Immediate, PresentMode::Mailbox].into_iter().find(|mode| offered.contains(mode));
    unpaced.filter(|_| !vsync).unwrap_or(PresentMode::Fifo)
}

impl Surface {
    /// Also opens the best adapter that works and can draw to the window.
    pub fn new(event_loop: &ActiveEventLoop, window: Arc<Window>, options: &GpuOptions) -> Result<Self> {
        options.adapter.on_each_until_one_works(|| Self::on_best_adapter(event_loop, window.clone(), options))
    }

    fn on_best_adapter(event_loop: &ActiveEventLoop, window: Arc<Window>, options: &GpuOptions) -> Result<Self> {
        let display = || Box::new(event_loop.owned_display_handle());
        let instance = options.adapter.instance(|| wgpu::InstanceDescriptor::new_with_display_handle(display()));
        let handle = handle_for(&instance, &window)?;
        let gpu = Gpu::open(&instance, Some(&handle), options)?;
        let offered = handle.get_capabilities(&gpu.adapter);
        let format = egui_wgpu::preferred_framebuffer_format(&offered.formats)
            .map_err(|error| Error::new("the window", error))?;
        Ok(Self {
            window,
            background: DARK.panel,
            instance,
            handle,
            configured: None,
            format,
            offered_modes: offered.present_modes,
            gpu,
        })
    }

    /// None while the window is minimised or has a side of 0, for which no surface can be configured.
    pub fn size(&self) -> Option<[u32; 2]> {
        let size: [u32; 2] = self.window.inner_size().into();
        let is_shown = !size.contains(&0) && self.window.is_minimized() != Some(true);
        is_shown.then(|| size.map(|side| side.min(self.gpu.largest_side())))
    }

    /// Whether presenting waits for the display. Without another present mode, it does so even with `vsync` off.
    pub fn waits_for_display(&self, vsync: bool) -> bool {
        present_mode(vsync, &self.offered_modes) == PresentMode::Fifo
    }

    /// The next surface texture, or None if none is available now.
    pub fn acquire(&mut self, [width, height]: [u32; 2], vsync: bool) -> Result<Option<wgpu::SurfaceTexture>> {
        let present_mode = present_mode(vsync, &self.offered_modes);
        self.configured.take_if(|old| (old.width, old.height, old.present_mode) != (width, height, present_mode));
        if self.configured.is_none() {
            let default = self.handle.get_default_config(&self.gpu.adapter, width, height);
            let default = default.ok_or_else(|| Error::new("the window", "the adapter cannot draw to it"))?;
            let configuration = wgpu::SurfaceConfiguration { format: self.format, present_mode, ..default };
            self.handle.configure(&self.gpu.device, self.configured.insert(configuration));
        }
        self.take_or_recover(self.handle.get_current_texture())
    }

    pub(super) fn take_or_recover(&mut self, current: CurrentSurfaceTexture) -> Result<Option<wgpu::SurfaceTexture>> {
        match current {
            CurrentSurfaceTexture::Success(texture) | CurrentSurfaceTexture::Suboptimal(texture) => {
                return Ok(Some(texture));
            }
            CurrentSurfaceTexture::Timeout | CurrentSurfaceTexture::Occluded => {}
            CurrentSurfaceTexture::Outdated | CurrentSurfaceTexture::Validation => self.configured = None,
            CurrentSurfaceTexture::Lost => {
                self.handle = handle_for(&self.instance, &self.window)?;
                self.configured = None;
            }
        }
        self.gpu.check().map(|()| None)
    }

    /// Clears the texture to the panels' colour, lets `draw` draw on it, and shows it.
    pub fn present(
        &self,
        texture: wgpu::SurfaceTexture,
        draw: impl FnOnce(&mut wgpu::RenderPass<'static>),
    ) -> Result<()> {
        self.draw_on(&texture.texture, draw);
        self.window.pre_present_notify();
        self.gpu.present(texture);
        self.gpu.check()
    }

    /// Draws like `present`, but off screen, and reads the image back.
    pub fn photograph(&self, size: [u32; 2], draw: impl FnOnce(&mut wgpu::RenderPass<'static>)) -> ReadBack<Image> {
        let texture = self.gpu.target("screenshot", UVec2::from(size).extend(1), self.format, 1, 1);
        self.draw_on(&texture, draw);
        self.gpu.read_back(&texture)
    }

    fn draw_on(&self, texture: &wgpu::Texture, draw: impl FnOnce(&mut wgpu::RenderPass<'static>)) {
        let view = texture.create_view(&Default::default());
        let label = Some("window");
        let mut encoder = self.gpu.device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label });
        let panel = if self.format.is_srgb() {
            egui::Rgba::from(self.background).to_array()
        } else {
            self.background.to_normalized_gamma_f32()
        };
        let [r, g, b, a] = panel.map(f64::from);
        let ops =
            wgpu::Operations { load: wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a }), store: wgpu::StoreOp::Store };
        let color =
            [Some(wgpu::RenderPassColorAttachment { view: &view, depth_slice: None, resolve_target: None, ops })];
        let descriptor = wgpu::RenderPassDescriptor { label, color_attachments: &color, ..Default::default() };
        draw(&mut encoder.begin_render_pass(&descriptor).forget_lifetime());
        self.gpu.queue.submit([encoder.finish()]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_present_mode_that_is_not_offered_falls_back_to_one_that_is() {
        use PresentMode::{Fifo, Immediate, Mailbox};
        assert_eq!(present_mode(true, &[Immediate, Mailbox, Fifo]), Fifo);
        assert_eq!(present_mode(false, &[Fifo, Mailbox, Immediate]), Immediate);
        assert_eq!(present_mode(false, &[Fifo, Mailbox]), Mailbox);
        assert_eq!(present_mode(false, &[Fifo]), Fifo);
    }
}
