//! The real binary in a real window, under Xvfb.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use image::RgbImage;

use crate::support::{Folder, Picture};

const GREEN: [u8; 3] = [0, 255, 0];
const WHITE: [u8; 3] = [255; 3];
const BLUE: [u8; 3] = [0, 0, 255];

struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}

struct Desktop<'a> {
    folder: &'a Folder,
    display: String,
    _server: Running,
}

impl<'a> Desktop<'a> {
    fn start(folder: &'a Folder) -> Self {
        let mut command = Command::new("Xvfb");
        command
            .args(["-displayfd", "1", "-screen", "0", "1100x700x24", "-nolisten", "tcp", "-fbdir"])
            .arg(folder.path(""));
        let mut server = Running(
            command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().expect("Xvfb; scripts/test installs it"),
        );
        let number = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Self { folder, display: format!(":{number}"), _server: server }
    }

    fn xdotool(&self, arguments: &str) {
        let status = Command::new("xdotool")
            .args(arguments.split(' '))
            .env("DISPLAY", &self.display)
            .stdout(Stdio::null())
            .status();
        assert!(status.expect("xdotool; scripts/test installs it").success(), "{arguments}");
    }

    /// Xvfb keeps the screen in an XWD file, whose pixels come last.
    fn screen(&self) -> RgbImage {
        let file = std::fs::read(self.folder.path("Xvfb_screen0")).unwrap();
        let pixels = file[file.len() - 1100 * 700 * 4..].chunks(4).flat_map(|bgrx| [bgrx[2], bgrx[1], bgrx[0]]);
        RgbImage::from_raw(1100, 700, pixels.collect()).unwrap()
    }

    /// The deadline only ends a test that has already failed.
    fn wait_until(&self, what: &str, holds: impl Fn(&RgbImage) -> bool) {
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

/// The width and height of the box round the large areas of one colour.
fn extent(screen: &RgbImage, color: [u8; 3]) -> (u32, u32) {
    let (width, height) = screen.dimensions();
    let is_it = |x: u32, y: u32| screen.get_pixel(x, y).0 == color;
    let columns = (0..width).filter(|x| (0..height).filter(|y| is_it(*x, *y)).count() > 40).count();
    (columns as u32, (0..height).filter(|y| (0..width).filter(|x| is_it(*x, *y)).count() > 40).count() as u32)
}

#[test]
fn the_window_draws_takes_clicks_and_drags_and_follows_a_resize() {
    let folder = Folder::new();
    folder.flat_image("green.png", GREEN);
    // The quad is half as tall as the picture.
    folder.scene(
        "lesson = { title = 'A test', chapter = 'Tests', text = 'One line.', controls = ['objects.it.material.color_map'] }
        camera = { position = [0, 0, 2], fov = 90 }
        environment.background = [0, 0, 1]
        objects.it.material = { shading = 'unlit', color_map = 'green.png' }",
    );
    let desktop = Desktop::start(&folder);
    let mut command = Command::new(env!("CARGO_BIN_EXE_texelscope"));
    command.args(["scene.toml", "--software", "--size", "900x560"]).current_dir(folder.path(""));
    command.env("DISPLAY", &desktop.display).env("WINIT_X11_SCALE_FACTOR", "1").env_remove("WAYLAND_DISPLAY");
    let mut program = Running(command.spawn().unwrap());
    let shows_square = |color: [u8; 3], picture_height: std::ops::Range<u32>| {
        move |screen: &RgbImage| {
            let ((width, height), (_, whole)) = (extent(screen, color), extent(screen, BLUE));
            picture_height.contains(&whole) && width.abs_diff(height) <= 1 && height.abs_diff(whole / 2) <= 1
        }
    };
    desktop.wait_until("a green square", shows_square(GREEN, 380..460));

    // The map's switch is the lesson's one control, in the panel at the right.
    desktop.xdotool("mousemove 686 229 sleep 0.3 click 1");
    desktop.wait_until("the map switched off", shows_square(WHITE, 380..460));

    desktop.xdotool("search --name texelscope windowsize 1100 700");
    desktop.wait_until("a larger picture, still undistorted", shows_square(WHITE, 520..600));

    desktop.xdotool("mousemove 403 17 sleep 0.3 click 1");
    desktop.wait_until("a screenshot file", |_| folder.path("texelscope-001.png").exists());
    let (saved, screen) = (Picture::open(&folder.path("texelscope-001.png")).0, desktop.screen());
    // The line above the frame times covers the picture's last row.
    assert_eq!((saved.width(), saved.height() - 1), extent(&screen, BLUE));
    assert_eq!(extent(&saved, WHITE).0, extent(&screen, WHITE).0);

    desktop.xdotool("mousemove 100 100 sleep 0.3 mousedown 1 sleep 0.3 mousemove 130 100 sleep 0.3 mousemove 270 100 sleep 0.3 mouseup 1");
    desktop.wait_until("the square from the side", |screen| (40..200).contains(&extent(screen, WHITE).0));
    assert!(program.0.try_wait().unwrap().is_none());
}
