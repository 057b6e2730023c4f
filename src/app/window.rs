//! The window: passes input to the session, and paints the picture and the panels on the surface.

use std::time::Duration;

use egui::emath::GuiRounding;
use egui::{ClippedPrimitive, Rect, ViewportId};
use egui_wgpu::{RendererOptions, ScreenDescriptor};
use glam::{UVec2, vec2};
use web_time::Instant;
use winit::event::WindowEvent;
use winit::window::Fullscreen;

use super::screenshots::WindowShot;
use super::session::Session;
use super::surface::Surface;
use crate::error::Result;
use crate::gpu::Gpu;
use crate::platform::{ScreenReader, takes_drops};
use crate::ui::{apply_theme, sides_of};

/// How soon to ask again when the surface had no texture.
const RETRY: Duration = Duration::from_millis(50);

pub struct AppWindow {
    pub surface: Surface,
    input: egui_winit::State,
    painter: egui_wgpu::Renderer,
    reader: ScreenReader,
    title: String,
    is_full_screen: bool,
    /// The scale factor that winit last announced, and the zoom that corrects for the window reporting another.
    announced_scale: f64,
    correction: f32,
    /// How often in a row the surface has had no texture.
    misses: u32,
    /// When the pending redraw was requested.
    asked_at: Option<Instant>,
    /// Whether the desktop has said that the window is wholly covered.
    is_occluded: bool,
    /// The number of consecutive frames that were very slow to present.
    slow_presents: u32,
    pub has_presented: bool,

    pub session: Session,
}

impl AppWindow {
    pub fn new(surface: Surface, mut session: Session, reader: ScreenReader) -> Self {
        let context = egui::Context::default();
        let Surface { window, gpu, format, .. } = &surface;
        apply_theme(&context);
        session.takes_drops = takes_drops(window);
        let scale = window.scale_factor() as f32;
        let largest = gpu.largest_side() as usize;
        let input = egui_winit::State::new(context, ViewportId::ROOT, window, Some(scale), None, Some(largest));
        let painter =
            egui_wgpu::Renderer::new(&gpu.device, *format, RendererOptions { dithering: false, ..Default::default() });
        Self {
            surface,
            input,
            painter,
            reader,
            title: String::new(),
            is_full_screen: false,
            announced_scale: scale.into(),
            correction: 1.0,
            misses: 0,
            asked_at: None,
            is_occluded: false,
            slow_presents: 0,
            has_presented: false,

            session,
        }
    }

    pub fn into_parts(self) -> (Surface, Session, ScreenReader) {
        (self.surface, self.session, self.reader)
    }

    pub fn handle(&mut self, event: &WindowEvent) {
        self.reader.handle(&self.surface.window, event);
        match *event {
            WindowEvent::ScaleFactorChanged { scale_factor, .. } => self.announced_scale = scale_factor,
            WindowEvent::Occluded(is_occluded) => self.is_occluded = is_occluded,
            _ => {}
        }
        if self.input.on_window_event(&self.surface.window, event).repaint {
            self.surface.window.request_redraw();
        }
    }

    /// Closes, or comes to the front to ask about unsaved changes.
    pub fn request_close(&mut self) {
        self.session.request_close();
        if !self.session.is_closed() {
            self.surface.window.set_minimized(false);
            self.surface.window.focus_window();
            self.surface.window.request_redraw();
        }
    }

    pub fn request_step(&mut self) {
        self.asked_at.get_or_insert_with(Instant::now);
        self.surface.window.request_redraw();
    }

    /// Detects a hidden window by an overdue redraw. Wayland sends no event, and only stops its frame callbacks.
    pub fn notice_if_held_back(&mut self) {
        // While a sliced frame is being drawn, the delay is the application's own.
        match &mut self.asked_at {
            Some(asked_at) if self.session.canvas.is_drawing() => *asked_at = Instant::now(),
            Some(asked_at) if self.session.is_too_long_a_wait(asked_at.elapsed()) => self.session.note_hidden(),
            Some(_) | None => {}
        }
    }

    /// Returns how long it is until the next redraw is wanted.
    pub fn redraw(&mut self) -> Result<Duration> {
        self.notice_if_held_back();
        self.asked_at = None;
        // Not every desktop tells a window that it is shown again, so a hidden one polls.
        let Some(size_in_pixels) = self.surface.size() else {
            self.session.note_hidden();
            return Ok(10 * RETRY);
        };
        let context = self.input.egui_ctx().clone();
        let window = &self.surface.window;
        // On X11 winit announces a new scale factor, but can go on reporting the old one, which egui would use.
        let correction = (self.announced_scale / window.scale_factor()) as f32;
        if correction != self.correction {
            context.set_zoom_factor(context.zoom_factor() * correction / self.correction);
            self.correction = correction;
        }
        self.session.can_skip_vsync = !self.surface.waits_for_display(false);
        let mut input = self.input.take_egui_input(window);
        self.reader.prepare(&context, &mut input);
        let mut output = context.run_ui(input, |ui| self.session.step(ui));
        self.reader.update(&mut output.platform_output);

        self.input.handle_platform_output(window, output.platform_output);
        if self.is_full_screen != self.session.panels.is_presenting() {
            self.is_full_screen ^= true;
            window.set_fullscreen(self.is_full_screen.then_some(Fullscreen::Borderless(None)));
        }
        let title = format!("{} – texelscope", crate::files::file_name(&self.session.workspace.document.name));
        if title != self.title {
            window.set_title(&title);
            self.title = title;
        }

        let Gpu { device, queue, .. } = &self.surface.gpu;
        for (id, changes) in output.textures_delta.set.drain() {
            changes.iter().for_each(|change| self.painter.update_texture(device, queue, id, change));
        }
        self.surface.background = context.global_style().visuals.panel_fill;
        let screen = ScreenDescriptor { size_in_pixels, pixels_per_point: output.pixels_per_point };
        let painted = self.paint(&context.tessellate(output.shapes, output.pixels_per_point), &screen);
        output.textures_delta.free.drain().for_each(|id| self.painter.free_texture(&id));
        let wanted =
            output.viewport_output.get(&ViewportId::ROOT).map_or(Duration::MAX, |viewport| viewport.repaint_delay);
        self.misses = if painted? { 0 } else { self.misses + 1 };
        // The window is covered, and frames that nobody sees would only time the retries.
        if self.misses > 2 || self.slow_presents > 2 || self.is_occluded {
            self.session.note_hidden();
        }
        Ok(if self.misses == 0 { wanted } else { RETRY })
    }

    /// Returns whether there was a texture to paint on.
    fn paint(&mut self, shapes: &[ClippedPrimitive], screen: &ScreenDescriptor) -> Result<bool> {
        let begun = Instant::now();
        let Some(texture) = self.surface.acquire(screen.size_in_pixels, self.session.workspace.timing.vsync)? else {
            return Ok(false);
        };
        let waited = begun.elapsed();
        let prepared = self.session.canvas.prepare_presentations(self.surface.format);
        if self.session.report_late(prepared) {
            self.surface.window.request_redraw();
        }
        let Gpu { device, queue, .. } = &self.surface.gpu;
        let mut encoder = device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some("panels") });
        let uploads = self.painter.update_buffers(device, queue, &mut encoder, shapes, screen);
        queue.submit(uploads.into_iter().chain([encoder.finish()]));

        let area = self.session.viewport * screen.pixels_per_point;

        let [left, top, width, height] = [area.left(), area.top(), area.width(), area.height()].map(f32::round);
        let draw = |pass: &mut wgpu::RenderPass<'static>| {
            let sides = sides_of(self.session.viewport, self.session.workspace.document.compare.mode);
            for ((picture, size), side) in self.session.canvas.presentations.iter().zip(sides) {
                let place = undistorted((side * screen.pixels_per_point).round_to_pixels(1.0), *size);
                if place.size().min_elem() >= 1.0 {
                    pass.set_viewport(place.left(), place.top(), place.width(), place.height(), 0.0, 1.0);
                    picture.encode(pass);
                }
            }
            self.painter.render(pass, shapes, screen);
        };
        let begun = Instant::now();
        self.surface.present(texture, draw)?;
        let waited = waited + begun.elapsed();
        if self.session.screenshots.of_window == WindowShot::Due {
            let image = self.surface.photograph(screen.size_in_pixels, draw).map(move |whole| {
                let corner = vec2(left, whole.size.y as f32 - top - height).as_uvec2();
                whole.rearranged(vec2(width, height).as_uvec2(), |at| (corner + at).min(whole.size - 1))
            });
            self.session.screenshots.of_window = WindowShot::NotAsked;
            self.session.screenshots.save(image);
        }
        // XWayland throttles a hidden window to one frame a second. A sudden rise in cost briefly looks the same.
        let is_slow = !self.surface.gpu.is_software() && self.session.is_too_long_a_wait(waited);
        self.slow_presents = if is_slow { self.slow_presents + 1 } else { 0 };
        self.has_presented = true;
        Ok(true)
    }
}

/// Where a picture goes. One of another shape, left from before a resize, is fitted and not stretched.
fn undistorted(room: Rect, picture: UVec2) -> Rect {
    let size = egui::vec2(picture.x as f32, picture.y as f32);
    let fitted = Rect::from_center_size(room.center(), size * (room.size() / size).min_elem());
    // The sizes of a reduced picture are rounded.
    if fitted.area() > 0.98 * room.area() { room } else { fitted }
}
