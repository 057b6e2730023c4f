//! The winit loop. It sleeps unless something is to be drawn.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use glam::UVec2;
use web_time::Instant;
use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow};
use winit::window::WindowId;

use super::file_tasks::FileTasks;
use super::own_lessons::OwnLessons;
use super::recent::Recent;
use super::remembered::Remembered;
use super::session::Session;
use super::surface::Surface;
use super::window::AppWindow;
use crate::background::{on_wake, unless_it_panics};
use crate::document::Recovery;
use crate::error::{Error, Result};
use crate::gpu::GpuOptions;
use crate::library::{DecodedAssets, Severity};
use crate::opening::Found;
use crate::platform::{AppMenu, ScreenReader, connect_to_display, wait_for_driver_threads, window_attributes};
use crate::scene::SceneFile;
use crate::ui::picture_aspect;
use crate::workspace::Closing;

const FILE_CHECK_INTERVAL: Duration = Duration::from_millis(700);

/// An adapter that loses its device again within this time is abandoned.
const LEAST_DEVICE_LIFE: Duration = Duration::from_secs(60);

/// The minimum window size, in points, at which the toolbar still fits.
const SMALLEST: UVec2 = UVec2::new(660, 340);

pub struct Launch {
    pub opened: Found<SceneFile>,
    /// The lesson's name or the path that the scene came from.
    pub input: PathBuf,
    /// Files to treat as dropped once the window is open.
    pub dropped: Vec<PathBuf>,
    /// The `--set` overrides for the scene that the dropped files make.
    pub settings: Vec<(String, String)>,
    pub recent: Recent,
    pub recovery: Recovery,
    pub remembered: Remembered,
    /// Whether the user named the input. If not, the window opens in the arrangement that it was left in.
    pub is_named: bool,
    pub lessons: OwnLessons,
    pub decoded: DecodedAssets,
    pub size: UVec2,
    pub gpu: GpuOptions,
}

pub(super) struct App {
    launch: Option<Launch>,
    pub window: Option<AppWindow>,
    next_redraw: Option<Instant>,
    next_file_check: Instant,
    last_rebuilt: Option<Instant>,
    /// Whether there was a redraw since the last `about_to_wait`.
    has_redrawn: bool,
    menu: AppMenu,
    pub outcome: Result<()>,
}

pub fn run(launch: Launch) -> Result<()> {
    let mut app = App::new(launch);
    let event_loop = connect_to_display()?;
    let proxy = event_loop.create_proxy();
    on_wake(move || _ = proxy.send_event(()));
    let ran = event_loop.run_app(&mut app);
    app.outcome.and(ran.map_err(|error| Error::new("the window", error)))
}

fn open(event_loop: &ActiveEventLoop, launch: Launch) -> Result<AppWindow> {
    let Launch {
        opened,
        input,
        dropped,
        settings,
        recent,
        recovery,
        remembered,
        is_named,
        lessons,
        decoded,
        size,
        gpu,
    } = launch;
    let screen = event_loop.primary_monitor().map(|monitor| monitor.size().to_logical::<u32>(monitor.scale_factor()));
    let screen = screen.map_or(UVec2::splat(8192), |screen| UVec2::new(screen.width, screen.height));
    // Maximised, it leaves room for its title bar and the desktop's own bars.
    let (is_too_large, size) = (size.cmpgt(screen).any(), size.min(screen).max(SMALLEST));
    let attributes = window_attributes()
        .with_inner_size(LogicalSize::new(size.x, size.y))
        .with_min_inner_size(LogicalSize::new(SMALLEST.x, SMALLEST.y))
        .with_maximized(is_too_large)
        .with_visible(false);
    let window = event_loop.create_window(attributes).map_err(|error| Error::new("no window can be opened", error))?;
    let window = Arc::new(window);
    let reader = ScreenReader::new(event_loop, &window);
    window.set_visible(true);
    let surface = Surface::new(event_loop, window, &gpu)?;
    let mut session = Session::new(surface.gpu.clone(), decoded, opened.thing, input);
    session.workspace.guesses = opened.guesses;
    (session.file_tasks.recent, session.file_tasks.lessons) = (recent, lessons);
    session.start_recovery(recovery);
    session.start_remembering(remembered);
    session.panels.keeps_arrangement = !is_named;
    session.file_tasks.aspect = picture_aspect(size);
    session.file_tasks.take_dropped(dropped, settings);
    Ok(AppWindow::new(surface, session, reader))
}

/// Saves the scene after a fatal error, and adds its path to the error's message.
fn with_scene_saved(scene: &SceneFile, file_tasks: &FileTasks, error: Error) -> Error {
    let elsewhere = std::env::temp_dir().join(format!("texelscope-recovered-{}.toml", std::process::id()));
    let mut places = [file_tasks.fresh_path("recovered", "toml"), elsewhere].into_iter();
    match places.find(|path| scene.save(path).is_ok()) {
        Some(path) => Error::new(error, format!("the scene was saved as {}", path.display())),
        None => error,
    }
}

impl App {
    pub fn new(launch: Launch) -> Self {
        Self {
            launch: Some(launch),
            window: None,
            next_redraw: None,
            next_file_check: Instant::now(),
            last_rebuilt: None,
            has_redrawn: false,
            menu: AppMenu::default(),
            outcome: Ok(()),
        }
    }

    /// Runs work that uses the device. If it fails, restarts on a new device or another adapter.
    fn guarded(&mut self, event_loop: &ActiveEventLoop, work: impl FnOnce(&mut AppWindow) -> Result<()>) {
        let Some(window) = &mut self.window else { return };
        // wgpu and egui can panic when the device is lost in the middle of a frame.
        let done = window.surface.gpu.check_alive().and_then(|()| {
            unless_it_panics(|| work(window)).unwrap_or(Err(Error::internal("the window", "drawing failed")))
        });
        let Err(error) = window.surface.gpu.check_alive().and(done) else { return };
        let is_new_trouble = self.last_rebuilt.is_none_or(|last| last.elapsed() > LEAST_DEVICE_LIFE);
        let may_keep_adapter = window.has_presented && is_new_trouble;
        let Some((surface, mut session, reader)) = self.window.take().map(AppWindow::into_parts) else { return };
        let panels = std::mem::take(&mut session.panels);
        let (mut workspace, file_tasks) = session.into_remains();
        let window = surface.window.clone();
        let options = surface.gpu.options.clone();
        if !may_keep_adapter {
            options.adapter.give_up_on(&surface.gpu.adapter, error.clone());
        }
        // A window can have only one swap chain, and Direct3D gives no new device while the old one is held.
        drop(surface);
        wait_for_driver_threads();
        self.last_rebuilt = may_keep_adapter.then(Instant::now);
        match Surface::new(event_loop, window, &options) {
            Ok(surface) => {
                workspace.messages.clear();
                if may_keep_adapter {
                    workspace.say(Severity::Error, format!("{error}. Drawing has started again on a new device."));
                }
                let mut session = Session::from_remains(surface.gpu.clone(), workspace, file_tasks);
                session.panels = panels;
                self.window = Some(AppWindow::new(surface, session, reader));
                self.next_redraw = Some(Instant::now());
            }
            Err(none_left) => {
                self.outcome = Err(with_scene_saved(&workspace.document, &file_tasks, none_left));
                event_loop.exit();
            }
        }
    }
}

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        self.menu.install();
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
            WindowEvent::CloseRequested => window.request_close(),
            WindowEvent::RedrawRequested => {
                // While its title bar is held, a window on Windows gets redraws but no `about_to_wait`.
                let (mut delay, skips_waits) = (Duration::ZERO, std::mem::replace(&mut self.has_redrawn, true));
                self.guarded(event_loop, |window| {
                    delay = window.redraw()?;
                    if skips_waits && window.session.advance()? {
                        delay = Duration::ZERO;
                    }
                    Ok(())
                });
                self.next_redraw = Instant::now().checked_add(delay).filter(|_| !delay.is_zero());
                self.window.iter_mut().filter(|_| delay.is_zero()).for_each(AppWindow::request_step);
            }
            event => window.handle(&event),
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        self.has_redrawn = false;
        let mut is_due = false;
        self.guarded(event_loop, |window| {
            window.notice_if_held_back();
            window.session.advance().map(|wants_step| is_due = wants_step)
        });
        let (Some(window), now) = (&mut self.window, Instant::now()) else { return };
        if self.menu.was_quit_chosen() {
            window.request_close();
        }
        if window.session.is_closed() {
            return event_loop.exit();
        }
        is_due |= self.next_redraw.take_if(|due| *due <= now).is_some();
        if self.next_file_check <= now {
            self.next_file_check = now + FILE_CHECK_INTERVAL;
            is_due |= window.session.notice_changed_files() | window.session.store_state();
        }

        if is_due {
            window.request_step();
        }
        let next = self.next_redraw.map_or(self.next_file_check, |redraw| redraw.min(self.next_file_check));
        event_loop.set_control_flow(if window.session.awaits_device() {
            ControlFlow::Poll
        } else {
            ControlFlow::WaitUntil(next)
        });
    }

    /// The surface must be dropped before its display, and threads must leave the driver before the process ends.
    fn exiting(&mut self, _event_loop: &ActiveEventLoop) {
        let Some((surface, mut session, _)) = self.window.take().map(AppWindow::into_parts) else { return };
        session.file_tasks.remembered.keep(&mut session.panels).ok();
        let (workspace, mut file_tasks) = session.into_remains();
        // There is no window left to show a failure in.
        file_tasks.recovery.keep(workspace.unsaved_documents().filter(|_| workspace.closing != Closing::Closed)).ok();
        // A logout on macOS gets here without a close request, and the event loop then never returns.
        if workspace.closing != Closing::Closed && workspace.document.has_unsaved_changes() {
            let error = Error::new("the window", "it was closed from outside");
            self.outcome = Err(with_scene_saved(&workspace.document, &file_tasks, error));
        }
        drop(surface);
        wait_for_driver_threads();
    }
}
