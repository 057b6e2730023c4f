//! A CSV file with one row a frame.

use std::fs::File;
use std::path::{Path, PathBuf};

use super::figures::decimals_for_three_digits;
use super::frame::{FrameTime, Pass};
use super::report::Setup;
use crate::error::{InFile, Result};
use crate::files;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum CsvFormat {
    /// Every figure, and what it was measured on
    #[default]
    Texelscope,
    /// MangoHud's log, for mangoplot and FlightlessSomething
    Mangohud,
    /// PresentMon's columns, for CapFrameX
    Presentmon,
}

type Row = Vec<(String, String)>;

impl CsvFormat {
    /// Each column's name and value. New columns go last, since a reader may count them.
    fn row(self, setup: &Setup, number: usize, frame: &FrameTime) -> Row {
        let decimal = |value: f64| format!("{value:.*}", decimals_for_three_digits(value).max(4));
        let flag = |is_on: bool| u8::from(is_on).to_string();
        let end_s = frame.start_s + frame.frame_ms / 1e3;
        let named = |cells: &[(&str, String)]| -> Row {
            cells.iter().map(|(name, value)| ((*name).into(), as_text(value))).collect()
        };
        match self {
            Self::Texelscope => {
                let times = named(&[
                    ("scene", setup.scene.clone()),
                    ("settings", setup.settings_text()),
                    ("frame", number.to_string()),
                    ("time_s", decimal(frame.start_s)),
                    ("frame_ms", decimal(frame.frame_ms)),
                    ("cpu_ms", decimal(frame.cpu_ms)),
                ]);
                let passes = Pass::ALL.map(|pass| {
                    (format!("gpu_{}_ms", pass.name()), frame.passes.get(pass).map(decimal).unwrap_or_default())
                });
                let conditions = named(&[
                    ("compiles", frame.compiles.to_string()),
                    ("width", setup.size[0].to_string()),
                    ("height", setup.size[1].to_string()),
                    ("vsync", flag(setup.vsync)),
                    ("orbit", flag(setup.orbit)),
                    ("baseline", flag(setup.baseline)),
                    ("adapter", setup.adapter.clone()),
                ]);
                [times, passes.into(), conditions].concat()
            }
            Self::Mangohud => named(&[
                ("fps", decimal(1e3 / frame.frame_ms)),
                ("frametime", decimal(frame.frame_ms)),
                ("elapsed", format!("{:.0}", end_s * 1e9)),
            ]),
            Self::Presentmon => named(&[
                ("Application", "texelscope".into()),
                ("ProcessID", std::process::id().to_string()),
                ("SyncInterval", flag(setup.vsync)),
                ("TimeInSeconds", format!("{end_s:.6}")),
                ("MsBetweenPresents", decimal(frame.frame_ms)),
                ("MsCPUBusy", decimal(frame.cpu_ms)),
                ("MsGPUBusy", frame.passes.total().map_or("NA".into(), decimal)),
                ("OS", std::env::consts::OS.into()),
                ("GPU", unquoted(&setup.gpu)),
                ("Driver Package", unquoted(&setup.driver)),
            ]),
        }
    }
}

pub struct CsvFile {
    writer: csv::Writer<File>,
    format: CsvFormat,
    pub path: PathBuf,
}

impl CsvFile {
    pub fn create(path: &Path, format: CsvFormat, setup: &Setup) -> Result<Self> {
        let writer = csv::WriterBuilder::new().flexible(true).from_writer(files::create(path)?);
        let mut file = Self { writer, format, path: path.into() };
        if format == CsvFormat::Mangohud {
            // Viewers detect the format by this exact line, so unknown fields stay in it and are left empty.
            file.write(["os", "cpu", "gpu", "ram", "kernel", "driver", "cpuscheduler"])?;
            let [gpu, driver] = [&setup.gpu, &setup.driver].map(|name| as_text(&unquoted(name)));
            file.write([std::env::consts::OS, "", &gpu, "", "", &driver, ""])?;
        }
        file.write(format.row(setup, 0, &FrameTime::default()).into_iter().map(|(name, _)| name))?;
        Ok(file)
    }

    pub fn add(&mut self, setup: &Setup, number: usize, frame: &FrameTime) -> Result<()> {
        self.write(self.format.row(setup, number, frame).into_iter().map(|(_, value)| value))
    }

    /// Each row goes to the file at once, so that a crash loses none.
    fn write(&mut self, row: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Result<()> {
        self.writer.write_record(row).in_file(&self.path)?;
        self.writer.flush().in_file(&self.path)
    }
}

/// Keeps a spreadsheet from running a name as a formula.
pub fn as_text(name: &str) -> String {
    if name.starts_with(['=', '+', '-', '@', '\t', '\r']) { format!("'{name}") } else { name.into() }
}

/// The other tools' viewers split a line at every comma, and know no quotes.
fn unquoted(name: &str) -> String {
    name.replace([',', '"', '\n', '\r'], "")
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What is on disk while the recording is still open.
    fn written(format: CsvFormat) -> String {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("frames.csv");
        let setup = Setup {
            scene: "=floor".into(),
            settings: [("wrap".into(), "[a,b]".into())].into(),
            adapter: "@Card (Vulkan)".into(),
            gpu: "Card (8, 256 bits)".into(),
            driver: "Mesa 22".into(),
            size: [64, 48],
            vsync: true,
            ..Setup::default()
        };
        let mut frame = FrameTime { start_s: 0.5, frame_ms: 16.0, cpu_ms: 0.25, compiles: 2, ..Default::default() };
        frame.passes.add(Pass::Scene, [1, 3_000_001], 1.0);
        let mut recording = CsvFile::create(&path, format, &setup).unwrap();
        recording.add(&setup, 7, &frame).unwrap();
        std::fs::read_to_string(&path).unwrap().replace(std::env::consts::OS, "system")
    }

    #[test]
    fn a_row_is_on_disk_at_once_with_untimed_passes_empty_and_names_kept_as_text() {
        assert_eq!(
            written(CsvFormat::Texelscope),
            "scene,settings,frame,time_s,frame_ms,cpu_ms,gpu_shadow_ms,gpu_capture_ms,gpu_scene_ms,\
             compiles,width,height,vsync,orbit,baseline,adapter\n\
             '=floor,\"wrap=[a,b]\",7,0.5000,16.0000,0.2500,,,3.0000,2,64,48,1,0,0,'@Card (Vulkan)\n"
        );
    }

    #[test]
    fn a_mangohud_log_has_its_three_header_lines_and_counts_nanoseconds() {
        assert_eq!(
            written(CsvFormat::Mangohud),
            "os,cpu,gpu,ram,kernel,driver,cpuscheduler\nsystem,,Card (8 256 bits),,,Mesa 22,\n\
             fps,frametime,elapsed\n62.5000,16.0000,516000000\n"
        );
    }

    #[test]
    fn a_presentmon_file_starts_with_the_application_and_has_no_quotes() {
        assert_eq!(
            written(CsvFormat::Presentmon),
            format!(
                "Application,ProcessID,SyncInterval,TimeInSeconds,MsBetweenPresents,MsCPUBusy,MsGPUBusy,OS,GPU,\
                 Driver Package\ntexelscope,{},1,0.516000,16.0000,0.2500,3.0000,system,Card (8 256 bits),Mesa 22\n",
                std::process::id()
            )
        );
    }
}
