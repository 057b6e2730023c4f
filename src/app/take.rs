//! One recording from the panel: its warm-up, its camera path and its three files.

use std::collections::VecDeque;
use std::path::Path;

use crate::disk;
use crate::error::{InFile, Result};
use crate::measure::{CsvFormat, FrameTime, Recording, Report, Setup, WARM_UP_FRAMES};
use crate::scene::{Camera, Scene};
use crate::ui::ORBIT_FRAMES;

pub struct Take {
    recording: Recording,
    /// What the recording began with.
    setup: Setup,
    /// Where the orbit starts and ends, if there is one.
    pub home: Option<Camera>,
    warm_up_left: usize,
    /// When each frame began whose times have not come yet, and what it was drawn with.
    awaited: VecDeque<(f64, Setup)>,
    first_start_s: Option<f64>,
    frames: Vec<FrameTime>,
}

impl Take {
    /// The scene is saved beside the rows, so that `bench` can run it again.
    pub fn start(path: &Path, format: CsvFormat, setup: Setup, scene: &Scene) -> Result<Self> {
        scene.save(&path.with_extension("toml"))?;
        Ok(Self {
            recording: Recording::create(path, format, &setup)?,
            home: setup.orbit.then(|| scene.camera.clone()),
            setup,
            warm_up_left: WARM_UP_FRAMES,
            awaited: VecDeque::new(),
            first_start_s: None,
            frames: Vec::new(),
        })
    }

    /// None while it warms up.
    pub fn rows(&self) -> Option<usize> {
        (self.warm_up_left == 0).then_some(self.frames.len())
    }

    /// The next frame's place on the orbit. It goes by the frame and not by the clock, so it is the same everywhere.
    pub fn camera(&self) -> Option<Camera> {
        let begun = self.frames.len() + self.awaited.len();
        Some(self.home.as_ref()?.taken_round(begun as f32 / ORBIT_FRAMES as f32))
    }

    pub fn note_frame(&mut self, start_s: f64, is_steady: bool, setup: Setup) {
        if self.warm_up_left > 0 {
            self.warm_up_left -= usize::from(is_steady);
        } else {
            self.awaited.push_back((start_s, setup));
        }
    }

    pub fn add(&mut self, frame: FrameTime) -> Result<()> {
        let noted = self.awaited.pop_front_if(|(start_s, _)| *start_s <= frame.start_s);
        let Some((start_s, setup)) = noted.filter(|_| !self.is_complete()) else { return Ok(()) };
        let frame = FrameTime { start_s: start_s - *self.first_start_s.get_or_insert(start_s), ..frame };
        self.recording.add(&setup, self.frames.len(), &frame)?;
        self.frames.push(frame);
        Ok(())
    }

    pub fn is_complete(&self) -> bool {
        self.home.is_some() && self.frames.len() >= ORBIT_FRAMES
    }

    pub fn path(&self) -> &Path {
        &self.recording.path
    }

    /// Writes the summary beside the rows. There is none if no frame was recorded.
    pub fn finish(&self) -> Result<Option<Report>> {
        let (report, path) = (Report::of(self.setup.clone(), &self.frames), self.path().with_extension("json"));
        if let Some(report) = &report {
            disk::write(&path, &serde_json::to_vec_pretty(report).in_file(&path)?)?;
        }
        Ok(report)
    }
}
