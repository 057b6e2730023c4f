//! The winit loop. It sleeps unless something is to be drawn.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use glam::UVec2;
use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::window::{Window, WindowId};

use super::session::Session;
use super::window::AppWindow;
use crate::error::{Error, Result};
use crate::gpu::{Gpu, GpuOptions};
use crate::library::Sources;
use crate::scene::Scene;

const FILE_CHECK_INTERVAL: Duration = Duration::from_millis(700);

/// In points. Any smaller, and the toolbar would not fit.
const SMALLEST: UVec2 = UVec2::new(820, 440);

pub struct Launch {
    pub scene: Scene,
    /// The lesson's name or the path that the scene came from.
    pub input: PathBuf,
    pub sources: Sources,
    pub size: UVec2,
    pub gpu: GpuOptions,
}

struct App {
    launch: Option<Launch>,
    window: Option<AppWindow>,
    next_redraw: Option<Instant>,
    next_file_check: Instant,
    outcome: Result<()>,
}

pub fn run(launch: Launch) -> Result<()> {
    let event_loop = EventLoop::new().map_err(|_| {
        Error::new(
            "no window can be opened",
            "no display was found; `texelscope render` and `texelscope bench` work without one",
        )
    })?;
    let mut app =
        App { launch: Some(launch), window: None, next_redraw: None, next_file_check: Instant::now(), outcome: Ok(()) };
    event_loop.run_app(&mut app).map_err(|error| Error::new("the window", error))?;
    app.outcome
}

fn open(event_loop: &ActiveEventLoop, Launch { scene, input, sources, size, gpu }: Launch) -> Result<AppWindow> {
    let screen = event_loop.primary_monitor().map(|monitor| monitor.size().to_logical::<u32>(monitor.scale_factor()));
    let size = size
        .min(screen.map_or(UVec2::splat(8192), |screen| UVec2::new(screen.width, screen.height)).max(SMALLEST))
        .max(SMALLEST);
    let attributes = Window::default_attributes()
        .with_title("texelscope")
        .with_inner_size(LogicalSize::new(size.x, size.y))
        .with_min_inner_size(LogicalSize::new(SMALLEST.x, SMALLEST.y));
    let window = event_loop.create_window(attributes).map_err(|error| Error::new("no window can be opened", error))?;
    let instance =
        Gpu::instance(wgpu::InstanceDescriptor::new_with_display_handle(Box::new(event_loop.owned_display_handle())));
    AppWindow::new(window, instance, &gpu, |gpu| Session::new(gpu, sources, scene, input))
}

/// The window cannot go on, but the user's settings need not go with it.
fn with_scene_saved(session: &Session, error: Error) -> Error {
    let path = session.errands.fresh_path("recovered", "toml");
    match session.workspace.scene.save(&path) {
        Ok(()) => Error::new(error, format!("the scene was saved as {}", path.display())),
        Err(_) => error,
    }
}

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        match self.launch.take().map(|launch| open(event_loop, launch)) {
            Some(Ok(window)) => (self.window, self.next_redraw) = (Some(window), Some(Instant::now())),
            Some(Err(error)) => {
                self.outcome = Err(error);
                event_loop.exit();
            }
            None => {}
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _window: WindowId, event: WindowEvent) {
        let Some(window) = self.window.as_mut().filter(|_| !event_loop.exiting()) else { return };
        match event {
            WindowEvent::Destroyed => event_loop.exit(),
            WindowEvent::CloseRequested => {
                window.session.workspace.request_close();
                window.window.request_redraw();
            }
            WindowEvent::RedrawRequested => match window.redraw() {
                Ok(delay) => self.next_redraw = Instant::now().checked_add(delay),
                Err(error) => {
                    self.outcome = Err(with_scene_saved(&window.session, error));
                    event_loop.exit();
                }
            },
            event => window.handle(&event),
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let (Some(window), now) = (&mut self.window, Instant::now()) else { return };
        if window.session.workspace.is_closed {
            return event_loop.exit();
        }
        let mut is_due = self.next_redraw.take_if(|due| *due <= now).is_some();
        if self.next_file_check <= now {
            self.next_file_check = now + FILE_CHECK_INTERVAL;
            is_due |= window.session.notice_changed_files();
        }
        if is_due {
            window.window.request_redraw();
        }
        event_loop.set_control_flow(ControlFlow::WaitUntil(
            self.next_redraw.unwrap_or(self.next_file_check).min(self.next_file_check),
        ));
    }

    /// The surface has to go before its display does.
    fn exiting(&mut self, _event_loop: &ActiveEventLoop) {
        self.window = None;
    }
}
