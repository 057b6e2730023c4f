//! The window under the Wayland compositor sway, which is itself shown in Xvfb.

use std::os::unix::fs::MetadataExt;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::Value;

use super::*;

const NOBODY: u32 = 65534;

struct Sway<'a> {
    _process: Running,
    desktop: Desktop<'a>,
    runtime: Folder,
}

impl<'a> Sway<'a> {
    fn start(folder: &'a Folder, xwayland: &str) -> Self {
        let (desktop, runtime) = (Desktop::start(folder), Folder::new());
        // Its XWayland belongs to the user that sway runs as, who lets the test's user in.
        let admit = if xwayland == "disable" { "" } else { "xhost +si:localuser:root &&" };
        let config = format!(
            "output X11-1 resolution 900x560\ndefault_border none\nswaybg_command -\nxwayland {xwayland}\n\
             exec {admit} echo \"$DISPLAY\" > draft && mv draft display\n"
        );
        let mut command = desktop.tool("sway");
        command.arg("--config").arg(runtime.write("config", config)).current_dir(runtime.path(""));
        command.envs(["HOME", "XDG_RUNTIME_DIR"].map(|name| (name, runtime.path(""))));
        command.env("SWAYSOCK", runtime.path("ipc")).env("WLR_BACKENDS", "x11").env("WLR_RENDERER", "pixman");
        // sway does not run as root.
        if runtime.path("").metadata().unwrap().uid() == 0 {
            std::os::unix::fs::chown(runtime.path(""), Some(NOBODY), Some(NOBODY)).unwrap();
            command.uid(NOBODY).gid(NOBODY);
        }
        let process = Running(command.stderr(Stdio::null()).spawn().expect("sway; scripts/test installs it"));
        desktop.wait_until("a compositor", |_| runtime.path("display").exists());
        Self { _process: process, desktop, runtime }
    }

    fn socket(&self) -> PathBuf {
        self.runtime.path("wayland-1")
    }

    fn open_square(&self, display: &str) -> Running {
        let mut command = self.desktop.program("scene.toml");
        let program = Running(command.env("WAYLAND_DISPLAY", self.socket()).env("DISPLAY", display).spawn().unwrap());
        self.desktop.wait_until("a green square", shows_square(GREEN, 430..510));
        program
    }

    fn message(&self, words: &str) -> Value {
        let output = Command::new("swaymsg").args(words.split(' ')).env("SWAYSOCK", self.runtime.path("ipc")).output();
        let output = output.unwrap();
        assert!(output.status.success(), "{words}: {output:?}");
        serde_json::from_slice(&output.stdout).unwrap()
    }

    /// Under the root are the outputs, the first of them for hidden windows, and under those the workspaces.
    fn window(&self) -> Value {
        self.message("-t get_tree")["nodes"][1]["nodes"][0]["nodes"][0].clone()
    }
}

#[test]
fn on_wayland_the_window_opens_ends_a_recording_when_hidden_and_closes() {
    let folder = folder_with_square();
    let sway = Sway::start(&folder, "disable");
    // A display that does not answer must not keep Wayland from being used.
    let mut program = sway.open_square("none");
    assert_eq!((&sway.window()["shell"], &sway.window()["app_id"]), (&"xdg_shell".into(), &"texelscope".into()));

    let rows = || std::fs::read_to_string(folder.path("frames-001.csv")).unwrap_or_default().lines().count();
    sway.desktop.xdotool("mousemove 40 544 sleep 0.3 mousemove 46 547 sleep 0.3 click 1");
    sway.desktop.wait_until("a recording", |_| rows() > 10);
    assert!(!folder.path("frames-001.json").exists(), "it goes on while the window is shown");
    sway.message("workspace 2");
    sway.desktop.wait_until("its summary, while the window is hidden", |_| folder.path("frames-001.json").exists());
    let recorded = rows();
    sway.message("workspace 1");
    sway.desktop.wait_until("the window again", |screen| extent(screen, BLUE).0 > 0);
    sway.message("kill");
    sway.desktop.wait_for_success(&mut program);
    assert_eq!(rows(), recorded, "no frame spans the time that it was hidden");
}

#[test]
fn where_there_is_xwayland_it_is_used_so_that_files_can_be_dropped() {
    let folder = folder_with_square();
    let sway = Sway::start(&folder, "force");
    let display = std::fs::read_to_string(sway.runtime.path("display")).unwrap().trim().to_owned();
    let mut program = sway.open_square(&display);
    assert_eq!(sway.window()["shell"], "xwayland");
    let window = sway.window()["window"].as_u64().unwrap() as u32;
    drag_source::drop_files(
        &display,
        window,
        &[&folder.write("other.toml", "version = 1\nenvironment.background = [1, 0, 0]")],
    );
    sway.desktop.wait_until("the dropped scene", |screen| extent(screen, RED).0 > 300);
    sway.message("kill");
    sway.desktop.wait_for_success(&mut program);
}
