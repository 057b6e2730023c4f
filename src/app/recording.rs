//! Recording frame times in the window: the warm-up, the camera's orbit, and the CSV, JSON and scene files.

use std::collections::VecDeque;
use std::path::Path;

use glam::UVec2;
use indexmap::IndexMap;

use crate::document::Document;
use crate::error::{InFile, Result};
use crate::files;
use crate::library::Severity;
use crate::measure::{CsvFile, FrameTime, Report, Setup, WARM_UP_FRAMES};
use crate::scene::{Camera, SceneFile};
use crate::workspace::{ORBIT_FRAMES, Panel, Recorded, Workspace};

pub struct Recording {
    file: CsvFile,
    /// The setup of the first frame.
    setup: Setup,
    /// For an orbit: the starting camera, and the one that `steer` last set.
    path: Option<(Camera, Camera)>,
    /// The scene that settings are listed as changes from, even if the document is saved or reloaded meanwhile.
    opened: SceneFile,
    /// The last frame's scene and its changed settings, cached because finding them visits every key.
    latest: (SceneFile, Settings),
    warm_up_left: usize,
    /// The start time and setup of each frame whose times have not arrived yet.
    awaited: VecDeque<(f64, Setup)>,
    first_start_s: Option<f64>,
    frames: Vec<FrameTime>,
    has_mixed_settings: bool,
}

type Settings = IndexMap<String, String>;

/// The scene with the animation and any orbit undone, since those are not changes by the user.
fn as_set(now: &SceneFile, opened: &SceneFile, orbits: bool) -> SceneFile {
    let mut set = now.clone();
    set.scene.animation = opened.scene.animation.clone();
    if orbits {
        set.scene.camera.position = opened.scene.camera.position;
    }
    set
}

impl Recording {
    /// `base` gives the adapter and the size. The scene is saved beside the CSV file, so that `bench` can rerun it.
    pub fn start(file: &Path, base: Setup, workspace: &Workspace) -> Result<Self> {
        let Workspace { document: Document { contents, saved: opened, name, .. }, timing, .. } = workspace;
        let first = as_set(contents, opened, timing.orbits);
        let setup = Setup {
            scene: name.display().to_string(),
            settings: first.changes_since(opened).into_iter().collect(),
            vsync: timing.vsync,
            orbit: timing.orbits,
            ..base
        };
        contents.save(&file.with_extension("toml"))?;
        Ok(Self {
            file: CsvFile::create(file, timing.format, &setup)?,
            path: setup.orbit.then(|| (contents.scene.camera.clone(), contents.scene.camera.clone())),
            latest: (first, setup.settings.clone()),
            setup,
            opened: opened.clone(),
            warm_up_left: WARM_UP_FRAMES,
            awaited: VecDeque::new(),
            first_start_s: None,
            frames: Vec::new(),
            has_mixed_settings: false,
        })
    }

    pub fn progress(&self) -> Recorded {
        if self.warm_up_left > 0 { Recorded::WarmingUp } else { Recorded::Rows(self.frames.len()) }
    }

    /// Moves the camera to the next frame's position, and returns whether the recording orbits. The position depends on
    /// the frame number, not the clock, so it is the same on every machine.
    pub fn steer(&mut self, camera: &mut Camera) -> bool {
        let Some((home, last)) = &mut self.path else { return false };
        *last = home.taken_round((self.frames.len() + self.awaited.len()) as f32 / ORBIT_FRAMES as f32);
        *camera = last.clone();
        true
    }

    pub fn note_frame(&mut self, start_s: f64, is_steady: bool, size: UVec2, workspace: &Workspace) {
        if self.warm_up_left > 0 {
            self.warm_up_left -= usize::from(is_steady);
            return;
        }
        let scene = as_set(&workspace.document, &self.opened, self.setup.orbit);
        if scene != self.latest.0 {
            let settings = scene.changes_since(&self.opened).into_iter().collect();
            self.latest = (scene, settings);
        }
        let setup = Setup {
            settings: self.latest.1.clone(),
            size: size.into(),
            vsync: workspace.timing.vsync,
            ..self.setup.clone()
        };
        self.awaited.push_back((start_s, setup));
    }

    pub fn add(&mut self, frame: FrameTime) -> Result<()> {
        let noted = self.awaited.pop_front_if(|(start_s, _)| *start_s <= frame.start_s);
        let Some((start_s, setup)) = noted.filter(|_| !self.is_complete()) else { return Ok(()) };
        let frame = FrameTime { start_s: start_s - *self.first_start_s.get_or_insert(start_s), ..frame };
        self.file.add(&setup, self.frames.len(), &frame)?;
        self.has_mixed_settings |= !self.frames.is_empty() && setup != self.setup;
        if self.frames.is_empty() {
            self.setup = setup;
        }
        self.frames.push(frame);
        Ok(())
    }

    pub fn is_complete(&self) -> bool {
        self.path.is_some() && self.frames.len() >= ORBIT_FRAMES
    }

    /// Shows the summary and writes it as JSON. Restores the camera, unless something else has replaced it.
    pub fn finish(self, workspace: &mut Workspace) -> Result<()> {
        if let Some((home, _)) = self.path.filter(|(_, last)| *last == workspace.document.scene.camera) {
            workspace.document.scene.camera = home;
        }
        let Some(report) = Report::of(self.setup, &self.frames) else {
            workspace.say(Severity::Note, "The recording was stopped before its first frame.");
            return Ok(());
        };
        let report = Report { has_mixed_settings: self.has_mixed_settings, ..report };
        let file = self.file.path.with_extension("json");
        let json = serde_json::to_vec_pretty(&report).in_file(&file)?;
        workspace.timing.summary = Some((files::file_name(&self.file.path), report));
        workspace.reveal(Panel::Recording);
        files::write(&file, &json)
    }
}
