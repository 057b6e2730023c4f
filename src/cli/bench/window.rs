//! A window with no panels, which shows a benchmark's frames so that they can wait for the display.

use std::sync::Arc;
use std::time::Duration;

use glam::UVec2;
use winit::application::ApplicationHandler;
use winit::dpi::PhysicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::WindowId;

use crate::app::Surface;
use crate::error::{Error, Result};
use crate::gpu::{Gpu, GpuOptions};
use crate::platform::{connect_to_display, pump_events, window_attributes};
use crate::render::{Picture, Renderer};

pub struct BenchWindow {
    /// Declared before `event_loop`, since a surface must be dropped before its display.
    surface: Surface,
    event_loop: EventLoop<()>,
    vsync: bool,
}

/// Handles the events of one iteration of the event loop.
#[derive(Default)]
struct Turn<'a> {
    to_open: Option<(UVec2, &'a GpuOptions)>,
    opened: Option<Result<Surface>>,
}

impl ApplicationHandler for Turn<'_> {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let Some((size, options)) = self.to_open.take() else { return };
        let attributes = window_attributes().with_title("texelscope bench").with_resizable(false);
        let window = event_loop.create_window(attributes.with_inner_size(PhysicalSize::new(size.x, size.y)));
        let window = window.map_err(|error| Error::new("no window can be opened", error));
        self.opened = Some(window.and_then(|window| Surface::new(event_loop, Arc::new(window), options)));
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _window: WindowId, event: WindowEvent) {
        if matches!(event, WindowEvent::CloseRequested | WindowEvent::Destroyed) {
            event_loop.exit();
        }
    }
}

impl Turn<'_> {
    fn take(&mut self, event_loop: &mut EventLoop<()>) -> Result<()> {
        pump_events(event_loop, self)
            .then_some(())
            .ok_or_else(|| Error::new("the window", "it was closed before the last frame"))
    }
}

impl BenchWindow {
    pub fn open(size: UVec2, vsync: bool, options: &GpuOptions) -> Result<Self> {
        // An oversized picture gets an error later, but a window of that size could crash the desktop first.
        let to_open = Some((size.min(UVec2::splat(8192)), options));
        let mut event_loop = connect_to_display()?;
        let mut turn = Turn { to_open, opened: None };
        loop {
            turn.take(&mut event_loop)?;
            if let Some(surface) = turn.opened.take() {
                return Ok(Self { surface: surface?, event_loop, vsync });
            }
        }
    }

    pub fn gpu(&self) -> &Gpu {
        &self.surface.gpu
    }

    pub fn waits_for_display(&self) -> bool {
        self.surface.waits_for_display(self.vsync)
    }

    pub fn show(&mut self, renderer: &mut Renderer, picture: &Picture) -> Result<()> {
        let draw = renderer.presentation(picture, self.surface.format)?;
        // A window takes a moment to appear, and its surface to follow a change.
        for _ in 0..100 {
            Turn::default().take(&mut self.event_loop)?;
            match self.surface.size().map(|size| self.surface.acquire(size, self.vsync)).transpose()?.flatten() {
                Some(texture) => return self.surface.present(texture, |pass| draw.encode(pass)),
                None => std::thread::sleep(Duration::from_millis(20)),
            }
        }
        Err(Error::new("the window", "it is minimised or covered, and hidden frames do not wait for the display"))
    }
}
