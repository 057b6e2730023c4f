//! A CSV file with one row a frame.

use std::fs::File;
use std::path::{Path, PathBuf};

use super::frame::{FrameTime, Pass};
use crate::error::{InFile, Result};

pub struct Recording {
    writer: csv::Writer<File>,
    pub path: PathBuf,
    pub rows: usize,
}

impl Recording {
    pub fn create(path: &Path) -> Result<Self> {
        let mut recording = Self { writer: csv::Writer::from_path(path).in_file(path)?, path: path.into(), rows: 0 };
        let columns = ["scene", "settings", "frame", "time_s", "frame_ms", "cpu_ms"].map(String::from);
        recording.write(columns.into_iter().chain(Pass::ALL.map(|pass| format!("gpu_{}_ms", pass.name()))))?;
        Ok(recording)
    }

    pub fn add(&mut self, scene: &str, settings: &str, number: usize, frame: &FrameTime) -> Result<()> {
        let decimal = |value: f64| format!("{value:.4}");
        let times = [frame.start_s, frame.frame_ms, frame.cpu_ms].map(decimal);
        let passes = Pass::ALL.map(|pass| frame.passes.get(pass).map(decimal).unwrap_or_default());
        self.rows += 1;
        self.write([as_text(scene), as_text(settings), number.to_string()].into_iter().chain(times).chain(passes))
    }

    /// Each row goes to the file at once, so that a crash loses none.
    fn write(&mut self, row: impl Iterator<Item = String>) -> Result<()> {
        self.writer.write_record(row).in_file(&self.path)?;
        self.writer.flush().in_file(&self.path)
    }
}

/// Keeps a spreadsheet from running a name as a formula.
fn as_text(name: &str) -> String {
    if name.starts_with(['=', '+', '-', '@']) { format!("'{name}") } else { name.into() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_is_on_disk_at_once_with_untimed_passes_empty_and_names_kept_as_text() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("frames.csv");
        let mut frame = FrameTime { start_s: 0.5, frame_ms: 16.0, cpu_ms: 0.25, ..Default::default() };
        frame.passes.add(Pass::Scene, [1, 3_000_001], 1.0);
        let mut recording = Recording::create(&path).unwrap();
        recording.add("=floor", "wrap=[a,b]", 7, &frame).unwrap();
        assert_eq!(
            std::fs::read_to_string(&path).unwrap(),
            "scene,settings,frame,time_s,frame_ms,cpu_ms,gpu_shadow_ms,gpu_capture_ms,gpu_scene_ms\n\
             '=floor,\"wrap=[a,b]\",7,0.5000,16.0000,0.2500,,,3.0000\n"
        );
    }
}
