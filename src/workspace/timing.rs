//! Settings for timing and recording frames. They are not in the scene, since no picture depends on them.

use crate::measure::{CsvFormat, Report};

pub const ORBIT_FRAMES: usize = 200;

pub struct Timing {
    /// Whether the scene is drawn even when nothing changes, to time it.
    pub keeps_drawing: bool,
    pub vsync: bool,
    pub orbits: bool,
    pub format: CsvFormat,
    /// The last recording's file name and summary, until its window is closed.
    pub summary: Option<(String, Report)>,
}

impl Default for Timing {
    fn default() -> Self {
        Self { keeps_drawing: false, vsync: true, orbits: false, format: CsvFormat::default(), summary: None }
    }
}
