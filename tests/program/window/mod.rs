//! The real binary in a real window, under Xvfb.

mod desktop;
mod drag_source;
mod managed;
mod wayland;

use image::RgbImage;

use crate::support::{Folder, Picture};
use desktop::{Desktop, Running};

const GREEN: [u8; 3] = [0, 255, 0];
const WHITE: [u8; 3] = [255; 3];
const RED: [u8; 3] = [255, 0, 0];
const BLUE: [u8; 3] = [0, 0, 255];

/// The width and height of the box round the large areas of one colour.
fn extent(screen: &RgbImage, color: [u8; 3]) -> (u32, u32) {
    let (width, height) = screen.dimensions();
    let is_it = |x: u32, y: u32| screen.get_pixel(x, y).0 == color;
    let columns = (0..width).filter(|x| (0..height).filter(|y| is_it(*x, *y)).count() > 40).count();
    (columns as u32, (0..height).filter(|y| (0..width).filter(|x| is_it(*x, *y)).count() > 40).count() as u32)
}

/// The quad is half as tall as the picture.
fn folder_with_square() -> Folder {
    let folder = Folder::new();
    folder.flat_image("green.png", GREEN);
    folder.scene(
        "lesson = { title = 'A test', chapter = 'Tests', text = 'One line.', controls = ['objects.it.material.color_map'] }
        camera = { position = [0, 0, 2], fov = 90 }
        environment.background = [0, 0, 1]
        objects.it.material = { shading = 'unlit', color_map = 'green.png' }",
    );
    folder
}

fn shows_square(color: [u8; 3], picture_height: std::ops::Range<u32>) -> impl Fn(&RgbImage) -> bool {
    move |screen| {
        let ((width, height), (_, whole)) = (extent(screen, color), extent(screen, BLUE));
        picture_height.contains(&whole) && width.abs_diff(height) <= 1 && height.abs_diff(whole / 2) <= 1
    }
}

#[test]
fn the_window_draws_takes_clicks_and_drags_and_follows_a_resize() {
    let folder = folder_with_square();
    let desktop = Desktop::start(&folder);
    let mut program = Running(desktop.program("scene.toml --size 900x560").spawn().unwrap());
    desktop.wait_until("a green square", shows_square(GREEN, 430..510));

    // The map's switch is the lesson's one control, in the panel at the left.
    desktop.xdotool("mousemove 143 234 sleep 0.3 click 1");
    desktop.wait_until("the map switched off", shows_square(WHITE, 430..510));

    desktop.xdotool("search --name texelscope windowsize 1100 700");
    desktop.wait_until("a larger picture, still undistorted", shows_square(WHITE, 570..650));

    desktop.xdotool("mousemove 120 17 sleep 0.3 click 1 sleep 1 mousemove 146 258 sleep 0.5 click 1");
    desktop.wait_until("a screenshot file", |_| folder.path("texelscope-001.png").exists());
    let (saved, screen) = (Picture::open(&folder.path("texelscope-001.png")).0, desktop.screen());
    assert_eq!(saved.dimensions(), extent(&screen, BLUE));
    assert_eq!(extent(&saved, WHITE).0, extent(&screen, WHITE).0);

    desktop.xdotool("mousemove 500 100 sleep 0.3 mousedown 1 sleep 0.3 mousemove 530 100 sleep 0.3 mousemove 670 100 sleep 0.3 mouseup 1");
    desktop.wait_until("the square from the side", |screen| (40..200).contains(&extent(screen, WHITE).0));
    assert!(program.0.try_wait().unwrap().is_none());
}

#[test]
fn the_window_comes_back_from_one_pixel_and_from_being_hidden_and_follows_the_scale_factor() {
    let folder = folder_with_square();
    let desktop = Desktop::start(&folder);
    let _program = Running(desktop.program("scene.toml --size 900x560").spawn().unwrap());
    desktop.wait_until("a green square", shows_square(GREEN, 430..510));
    // X11 has no window of size 0, and with no window manager nothing enforces the least size.
    for (away, back) in [("windowsize 1 1", "windowsize 900 560"), ("windowunmap", "windowmap")] {
        desktop.xdotool(&format!("search --name texelscope {away}"));
        desktop.wait_until(away, |screen| extent(screen, GREEN) == (0, 0));
        desktop.xdotool(&format!("sleep 0.5 search --name texelscope {back}"));
        desktop.wait_until(back, shows_square(GREEN, 430..510));
    }
    let before = extent(&desktop.screen(), BLUE).1;
    desktop.set_dots_an_inch(&["-root"], 112);
    desktop.set_dots_an_inch(&["-id", desktop.xdotool("search --name texelscope").trim()], 112);
    desktop.wait_until("all of it a sixth larger", shows_square(GREEN, before * 7 / 6 - 4..before * 7 / 6 + 4));
}

#[test]
fn a_minimised_window_is_drawn_again_when_it_is_restored() {
    let folder = folder_with_square();
    let desktop = Desktop::start(&folder);
    let _manager = desktop.window_manager();
    let _program = Running(desktop.program("scene.toml --size 900x560").spawn().unwrap());
    desktop.wait_until("a green square", shows_square(GREEN, 430..510));
    desktop.xdotool("search --name texelscope windowminimize");
    desktop.wait_until("no window", |screen| extent(screen, GREEN) == (0, 0));
    folder.flat_image("green.png", RED);
    desktop.xdotool("sleep 1 search --name texelscope windowactivate");
    desktop.wait_until("the file that changed meanwhile", shows_square(RED, 430..510));
}

#[test]
fn bench_with_vsync_shows_its_frames_and_records_the_choice() {
    let folder = folder_with_square();
    let desktop = Desktop::start(&folder);
    for (choice, expected) in [("on", true), ("off", false)] {
        let output = desktop.program(&format!("bench scene.toml --frames 3 --json --vsync {choice}")).output().unwrap();
        let runs: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!((&runs[0]["vsync"], &runs[0]["frames"]), (&expected.into(), &3.into()));
    }
    let mut endless = desktop.program("bench scene.toml --size 600x400 --frames 9999999 --vsync on --csv frames.csv");
    let program = Running(endless.spawn().unwrap());
    desktop.wait_until("the frames", shows_square(GREEN, 400..401));
    let rows = || std::fs::read_to_string(folder.path("frames.csv")).unwrap_or_default();
    desktop.wait_until("their rows", |_| rows().lines().count() > 5);
    drop(program);
    assert!(rows().ends_with('\n'), "a kill leaves whole rows");
}

#[test]
fn with_no_driver_the_message_says_what_to_install() {
    let folder = folder_with_square();
    let desktop = Desktop::start(&folder);
    for arguments in ["scene.toml", "render scene.toml -o out.png"] {
        let mut command = desktop.program(arguments);
        for list in ["VK_ICD_FILENAMES", "VK_DRIVER_FILES", "__EGL_VENDOR_LIBRARY_FILENAMES"] {
            command.env(list, folder.path("absent.json"));
        }
        let output = command.output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(1) && message.contains("mesa-vulkan-drivers"), "{arguments}: {message}");
    }
}

#[test]
fn a_screenshot_of_a_comparison_is_the_picture_with_its_line_and_labels() {
    let folder = folder_with_square();
    let desktop = Desktop::start(&folder);
    let arguments =
        "scene.toml --size 900x560 --set compare.mode=split --set compare.against=['environment.background=[1,0,0]']";
    let _program = Running(desktop.program(arguments).spawn().unwrap());
    desktop.wait_until("both sides", |screen| extent(screen, BLUE).0 > 0 && extent(screen, RED).0 > 0);
    desktop.xdotool("mousemove 120 17 sleep 0.3 click 1 sleep 1 mousemove 146 258 sleep 0.5 click 1");
    desktop.wait_until("a screenshot file", |_| folder.path("texelscope-001.png").exists());
    let saved = Picture::open(&folder.path("texelscope-001.png"));
    assert_eq!([-0.9, 0.9].map(|x| saved.at(x, -0.5).to_array()), [[0.0, 0.0, 1.0], [1.0, 0.0, 0.0]]);
    assert!(saved.at(0.0, 0.7).min_element() > 0.5, "the line");
    assert!(saved.at(-0.965, 0.9).max_element() < 0.2, "a label's card");
}
