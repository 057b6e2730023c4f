//! A real window under Xvfb, to which a driver does its worst.

use std::time::{Duration, Instant};

use wgpu::CurrentSurfaceTexture;
use winit::event_loop::EventLoop;
use winit::platform::pump_events::{EventLoopExtPumpEvents, PumpStatus};

use super::*;
use crate::app::event_loop::{App, Launch};
use crate::app::window::AppWindow;
use crate::platform::connect_to_display;

const HAS_DISPLAY: &str = "TEXELSCOPE_TEST_DISPLAY";

struct Desktop {
    app: App,
    event_loop: EventLoop<()>,
}

impl Desktop {
    fn window(&mut self) -> &mut AppWindow {
        self.app.window.as_mut().unwrap()
    }

    /// The deadline only ends a test that has already failed.
    fn run_until(&mut self, what: &str, holds: impl Fn(&AppWindow) -> bool) {
        let start = Instant::now();
        while !self.app.window.as_ref().is_some_and(&holds) {
            assert!(start.elapsed() < Duration::from_secs(90), "never saw {what}");
            let status = self.event_loop.pump_app_events(Some(Duration::from_millis(10)), &mut self.app);
            assert!(matches!(status, PumpStatus::Continue), "{what}: {:?}", self.app.outcome);
        }
    }

    /// Changes the background, and waits until the window has presented it.
    fn shows(&mut self, what: &str, red: f32) {
        let window = self.window();
        window.session.workspace.document.scene.environment.background.x = red;
        window.surface.window.request_redraw();
        self.run_until(what, |window| {
            let main = &window.session.canvas.main;
            main.is_settled() && main.scene.environment.background.x == red
        });
        let window = self.window();
        assert!(
            (window.session.canvas.read_picture().unwrap().wait().unwrap().texel([0, 0].into(), true).x - red).abs()
                < 0.01
        );
        let texture = window.surface.acquire(window.surface.size().unwrap(), true).unwrap();
        window.surface.present(texture.expect(what), |_| {}).unwrap();
    }
}

#[test]
fn an_outdated_or_lost_surface_and_a_lost_device_are_replaced_then_the_adapter_and_with_none_left_the_scene_is_saved() {
    // A process has one event loop and finds its display in the environment, so the test runs itself again.
    if std::env::var_os(HAS_DISPLAY).is_none() {
        let mut command = std::process::Command::new("xvfb-run");
        command.arg("--auto-servernum").arg(std::env::current_exe().unwrap()).arg("faults::");
        let output = command.env(HAS_DISPLAY, "1").env_remove("WAYLAND_DISPLAY").output();
        let printed = String::from_utf8(output.expect("xvfb-run; scripts/test installs it").stdout).unwrap();
        return assert!(printed.contains("ok. 1 passed"), "{printed}");
    }
    let gpu = GpuOptions::software();
    let size = [820, 440].into();
    let launch = Launch {
        opened: SceneFile::default().into(),
        input: "test".into(),
        dropped: Vec::new(),
        remembered: Default::default(),
        is_named: true,
        settings: Vec::new(),
        recovery: Default::default(),
        recent: Default::default(),
        lessons: Default::default(),
        decoded: DecodedAssets::default(),
        size,
        gpu,
    };
    let mut desktop = Desktop { event_loop: connect_to_display().unwrap(), app: App::new(launch) };
    desktop.run_until("a window", |_| true);
    let folder = tempfile::tempdir().unwrap();
    desktop.window().session.file_tasks.folder = folder.path().into();
    desktop.shows("a first picture", 0.1);
    for (fault, red) in [(CurrentSurfaceTexture::Outdated, 0.2), (CurrentSurfaceTexture::Lost, 0.3)] {
        let name = format!("{fault:?}");
        assert!(desktop.window().surface.take_or_recover(fault).unwrap().is_none());
        desktop.shows(&name, red);
    }

    desktop.window().surface.gpu.device.destroy();
    desktop.window().surface.window.request_redraw();
    desktop.run_until("a new device", |window| {
        window
            .session
            .workspace
            .messages
            .iter()
            .any(|message| message.text.contains("it was lost. Drawing has started"))
    });
    desktop.shows("a picture on the new device", 0.4);

    let first = desktop.window().surface.gpu.setup().adapter;
    desktop.window().surface.gpu.device.destroy();
    desktop.run_until("another adapter", |window| window.surface.gpu.setup().adapter != first);
    let said = &desktop.window().session.workspace.messages[0].text;
    assert!(said.starts_with(&format!("{first} failed")) && said.ends_with("is used instead"), "{said}");
    desktop.shows("a picture on the other adapter", 0.5);

    while let Some(window) = &desktop.app.window {
        window.surface.gpu.device.destroy();
        desktop.event_loop.pump_app_events(Some(Duration::from_millis(10)), &mut desktop.app);
    }
    let message = desktop.app.outcome.unwrap_err().to_string();
    assert!(message.contains("it was lost") && message.ends_with("recovered-001.toml"), "{message}");
    assert_eq!(SceneFile::load(&folder.path().join("recovered-001.toml")).unwrap().scene.environment.background.x, 0.5);
}
