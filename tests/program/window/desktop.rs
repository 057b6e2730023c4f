//! An X server of a test's own, with a screen to look at and a mouse and keyboard to use.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use image::RgbImage;

use crate::support::Folder;

pub struct Running(pub Child);

impl Drop for Running {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}

pub struct Desktop<'a> {
    pub folder: &'a Folder,
    pub display: String,
    _server: Running,
}

impl<'a> Desktop<'a> {
    pub fn start(folder: &'a Folder) -> Self {
        let mut command = Command::new("Xvfb");
        command
            .args(["-displayfd", "1", "-screen", "0", "1100x700x24", "-nolisten", "tcp", "-noreset", "-fbdir"])
            .arg(folder.path(""));
        let mut server = Running(
            command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().expect("Xvfb; scripts/test installs it"),
        );
        let number = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let desktop = Self { folder, display: format!(":{number}"), _server: server };
        desktop.set_dots_an_inch(&["-root"], 96);
        desktop
    }

    pub fn program(&self, arguments: &str) -> Command {
        let mut command = self.folder.command(arguments);
        command.arg("--software").env("DISPLAY", &self.display).env_remove("WINIT_X11_SCALE_FACTOR");
        command
    }

    /// Another X client.
    pub fn tool(&self, name: &str) -> Command {
        let mut command = Command::new(name);
        command.env("DISPLAY", &self.display).env("HOME", self.folder.path("")).stdout(Stdio::null());
        command
    }

    pub fn window_manager(&self) -> Running {
        let manager = self.tool("openbox").args(["--startup", "touch managed"]).spawn();
        let manager = Running(manager.expect("openbox; scripts/test installs it"));
        self.wait_until("a window manager", |_| self.folder.path("managed").exists());
        manager
    }

    pub fn wait_for_success(&self, program: &mut Running) {
        self.wait_until("the program's end", |_| program.0.try_wait().unwrap().is_some());
        assert_eq!(program.0.wait().unwrap().code(), Some(0));
    }

    /// winit reads it from the root, but looks again only when it changes on one of its own windows.
    pub fn set_dots_an_inch(&self, window: &[&str], dots: u32) {
        let mut command = Command::new("xprop");
        command.args(window).args(["-format", "RESOURCE_MANAGER", "8s", "-set", "RESOURCE_MANAGER"]);
        let status = command.arg(format!("Xft.dpi:\t{dots}\n")).env("DISPLAY", &self.display).status();
        assert!(status.expect("xprop; scripts/test installs it").success());
    }

    pub fn xdotool(&self, arguments: &str) -> String {
        let output = Command::new("xdotool").args(arguments.split(' ')).env("DISPLAY", &self.display).output();
        let output = output.expect("xdotool; scripts/test installs it");
        assert!(output.status.success(), "{arguments}");
        String::from_utf8(output.stdout).unwrap()
    }

    /// Xvfb keeps the screen in an XWD file, whose pixels come last.
    pub fn screen(&self) -> RgbImage {
        let file = std::fs::read(self.folder.path("Xvfb_screen0")).unwrap();
        let pixels = file[file.len() - 1100 * 700 * 4..].chunks(4).flat_map(|bgrx| [bgrx[2], bgrx[1], bgrx[0]]);
        RgbImage::from_raw(1100, 700, pixels.collect()).unwrap()
    }

    /// The deadline only ends a test that has already failed.
    pub fn wait_until(&self, what: &str, mut holds: impl FnMut(&RgbImage) -> bool) {
        let start = Instant::now();
        while !holds(&self.screen()) {
            if start.elapsed() > Duration::from_secs(90) {
                let kept = concat!(env!("CARGO_TARGET_TMPDIR"), "/window.png");
                self.screen().save(kept).unwrap();
                panic!("never saw {what}; see {kept}");
            }
            std::thread::sleep(Duration::from_millis(100));
        }
    }
}
