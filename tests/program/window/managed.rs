//! What a person does to the window through a window manager: closing, pasting and dropping.

use std::process::Stdio;

use super::drag_source::drop_files;
use super::*;

/// The window's frame has white in it.
const YELLOW: [u8; 3] = [255, 255, 0];
const IN_YELLOW: &str = "scene.toml --set objects.it.material.color=[1,1,0,1]";

struct Session<'a> {
    program: Running,
    _manager: Running,
    desktop: Desktop<'a>,
}

impl<'a> Session<'a> {
    fn start(folder: &'a Folder, input: &str) -> Self {
        let desktop = Desktop::start(folder);
        let manager = desktop.window_manager();
        let program = Running(desktop.program(&format!("{input} --size 900x560")).spawn().unwrap());
        Self { program, _manager: manager, desktop }
    }

    fn on_square(folder: &'a Folder) -> Self {
        let session = Self::start(folder, IN_YELLOW);
        session.desktop.wait_until("a green square", shows_square(GREEN, 430..510));
        session
    }

    fn window(&self) -> u32 {
        self.desktop.xdotool("search --sync --onlyvisible --class texelscope").trim().parse().unwrap()
    }

    /// The place is counted from the window's corner.
    fn click(&self, x: i32, y: i32) {
        self.desktop.xdotool(&format!("mousemove --window {} {x} {y} sleep 0.4 click 1", self.window()));
    }

    /// The button is at the right end of the title bar.
    fn press_close(&self) {
        self.click(890, -10);
    }

    /// A question dims all else.
    fn wait_for_question(&self) {
        self.desktop.wait_until("a question", |screen| extent(screen, BLUE) == (0, 0));
    }

    fn switch_the_map_off(&self) {
        self.click(143, 234);
        self.desktop.wait_until("the map switched off", shows_square(YELLOW, 430..510));
    }

    fn copy(&self, text: &str) -> Running {
        let (desktop, file) = (&self.desktop, self.desktop.folder.write("copied.txt", text));
        let owner =
            desktop.tool("xclip").args(["-quiet", "-selection", "clipboard"]).arg(file).stderr(Stdio::null()).spawn();
        let owner = Running(owner.expect("xclip; scripts/test installs it"));
        desktop.wait_until("the text on the clipboard", |_| {
            let mut paste = desktop.tool("xclip");
            let output = paste.args(["-out", "-selection", "clipboard"]).stdout(Stdio::piped()).output();
            output.unwrap().stdout == text.as_bytes()
        });
        owner
    }
}

#[test]
fn an_untouched_lesson_has_its_name_and_icon_and_closes_at_the_first_click() {
    let folder = Folder::new();
    let mut session = Session::start(&folder, "wrap --set environment.background=[0,0,1]");
    session.desktop.wait_until("the lesson", |screen| extent(screen, BLUE).0 > 0);
    let mut properties = session.desktop.tool("xprop");
    properties.args([
        "-id",
        &session.window().to_string(),
        "-format",
        "_NET_WM_ICON",
        "32c",
        "WM_CLASS",
        "_NET_WM_ICON",
    ]);
    let printed = String::from_utf8(properties.stdout(Stdio::piped()).output().unwrap().stdout).unwrap();
    assert!(printed.contains(r#""texelscope", "texelscope""#) && printed.contains("= 64, 64, "), "{printed}");
    session.press_close();
    session.desktop.wait_for_success(&mut session.program);
}

#[test]
fn a_changed_scene_asks_before_closing_and_can_be_kept_open_or_left_unsaved() {
    let folder = folder_with_square();
    let (mut session, before) = (Session::on_square(&folder), std::fs::read(folder.path("scene.toml")).unwrap());
    session.switch_the_map_off();
    session.press_close();
    session.wait_for_question();
    // An impatient second click is no answer.
    session.press_close();
    session.desktop.xdotool("sleep 0.5 key Escape");
    session.desktop.wait_until("the scene again", shows_square(YELLOW, 430..510));

    session.press_close();
    session.wait_for_question();
    session.click(463, 305);
    session.desktop.wait_for_success(&mut session.program);
    assert!(std::fs::read(folder.path("scene.toml")).unwrap() == before && !folder.path("recovered-001.toml").exists());
    assert_eq!(std::fs::read_dir(folder.path(".cache/recovery")).into_iter().flatten().count(), 0);
}

#[test]
fn text_from_the_clipboard_goes_into_a_field_and_a_files_path_onto_the_picture() {
    let folder = Folder::new();
    folder.scene(
        "lesson = { title = 'A test', chapter = 'Tests', text = 'One line.', controls = ['camera.fov'] }
        camera = { position = [0, 0, 2], fov = 120 }
        environment.background = [0, 0, 1]
        objects.it.material.shading = 'unlit'",
    );
    let session = Session::start(&folder, IN_YELLOW);
    session.desktop.wait_until("a small square", |screen| (100..150).contains(&extent(screen, YELLOW).1));
    let _number = session.copy("90");
    session.click(322, 234);
    session.desktop.xdotool("sleep 1 key ctrl+a sleep 0.3 key ctrl+v sleep 0.3 key Return");
    session.desktop.wait_until("the pasted field of view", shows_square(YELLOW, 430..510));

    let _path = session.copy(folder.flat_image("red.png", RED).to_str().unwrap());
    session.desktop.xdotool("key ctrl+v");
    session.desktop.wait_until("the pasted image", shows_square(RED, 430..510));
}

#[test]
fn an_image_dropped_by_the_x_protocol_goes_onto_the_object() {
    let folder = folder_with_square();
    let session = Session::on_square(&folder);
    drop_files(&session.desktop.display, session.window(), &[&folder.flat_image("my rød paint.png", RED)]);
    session.desktop.wait_until("the dropped image", shows_square(RED, 430..510));
}

#[test]
fn presenting_fills_the_screen_and_escape_gives_the_window_back() {
    let folder = folder_with_square();
    let session = Session::on_square(&folder);
    session.desktop.xdotool("key F11");
    session.desktop.wait_until("a picture as wide as the screen", |screen| extent(screen, BLUE).0 == screen.width());
    session.desktop.xdotool("key Escape");
    session.desktop.wait_until("the window as it was", shows_square(GREEN, 430..510));
}
