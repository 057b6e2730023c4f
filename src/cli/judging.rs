//! What the commands that judge a model by its pictures have in common.

use std::path::{Path, PathBuf};

use super::options::{Drawing, check_output, print_notes};
use super::terminal::{on_one_line, print, tell};
use crate::advice::Tolerance;
use crate::background::Progress;
use crate::diff::{Difference, Page, Version, Viewing};
use crate::error::Result;
use crate::export::html;

use crate::library::DecodedAssets;
use crate::shipping::is_of_one_model;

#[derive(clap::Args)]
pub struct ErrorLimits {
    /// The largest mean FLIP over the subject that any view may have [default: 0.05]
    #[arg(long, value_name = "FLIP", value_parser = parse_error)]
    max_error: Option<f64>,
    /// The largest mean FLIP of any 16×16 pixels; up to about 0.15 is hard to see [default: three times --max-error]
    #[arg(long, value_name = "FLIP", value_parser = parse_error)]
    max_patch: Option<f64>,
}

impl ErrorLimits {
    pub fn tolerance(&self) -> Tolerance {
        let usual = Tolerance::of_mean(self.max_error.unwrap_or(Tolerance::DEFAULT_MEAN));
        Tolerance { patch: self.max_patch.unwrap_or(usual.patch), ..usual }
    }

    pub fn are_given(&self) -> bool {
        self.max_error.or(self.max_patch).is_some()
    }
}

fn parse_error(text: &str) -> std::result::Result<f64, String> {
    let error = text.parse().ok().filter(|error| (0.0..=1.0).contains(error));
    error.ok_or_else(|| "expected a number from 0 to 1, such as 0.05".into())
}

pub fn parse_mebibytes(text: &str) -> std::result::Result<f64, String> {
    let mebibytes = text.parse().ok().filter(|mebibytes: &f64| *mebibytes > 0.0 && mebibytes.is_finite());
    mebibytes.ok_or_else(|| "expected a number of MiB above 0, such as 1.5".into())
}

fn parse_zoom(text: &str) -> std::result::Result<f32, String> {
    let zoom = text.parse().ok().filter(|zoom| (1.0..=Viewing::MOST_ZOOM).contains(zoom));
    zoom.ok_or_else(|| format!("expected a number from 1 to {}", Viewing::MOST_ZOOM))
}

#[derive(clap::Args)]
pub struct Judging {
    #[command(flatten)]
    pub limits: ErrorLimits,
    /// How many times larger than it opens the model can be made, in a viewer of --size
    #[arg(long, value_name = "TIMES", value_parser = parse_zoom, default_value_t = 1.0)]
    zoom: f32,
    /// How many views from all round to judge in
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=200), default_value_t = Viewing::SIDES as u8)]
    views: u8,
    /// Write one page with the figures and the worst patches to this .html file
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pub drawing: Drawing,
}

pub struct Opened {
    pub version: Version,
    pub viewing: Viewing,
}

impl Judging {
    /// Opens an input as a GLB, after checking that no output would replace one of its files.
    pub fn open(&self, input: &Path, output: Option<&Path>, progress: &Progress) -> Result<Opened> {
        progress.begin("Loading", 1)?;
        let decoded = DecodedAssets::default();
        let opened = self.drawing.open(input, &decoded, &[])?;
        print_notes(&opened.guesses);
        let file = opened.thing;
        self.report.iter().try_for_each(|report| html::check_name(report))?;
        self.report
            .as_deref()
            .into_iter()
            .chain(output)
            .try_for_each(|output| check_output(output, &file, input, &decoded))?;
        let mut saved = file.views.clone();
        // Any other scene's camera is exported with it.
        if !opened.is_framed && is_of_one_model(&file.scene) {
            saved.entry("camera".into()).or_insert(file.scene.camera.clone());
        }
        let viewing = Viewing { size: self.drawing.size, zoom: self.zoom, sides: self.views.into(), saved };
        Ok(Opened { version: Version::of_scene(&file.scene, input, &decoded, progress)?, viewing })
    }

    /// Writes the report if one is asked for, and prints the result.
    pub fn conclude(&self, difference: &Difference, files: [&Path; 2], json: serde_json::Value) -> Result<()> {
        if let Some(report) = &self.report {
            Page { difference, files }.write(report)?;
            tell(format!("Wrote {}", report.display()));
        }
        if self.json {
            difference.over_limits.iter().for_each(tell);
            return print(&format!("{json:#}"));
        }
        let joined = |lines: &Vec<String>| lines.iter().map(|line| on_one_line(line)).collect::<Vec<_>>().join("\n");
        print(&difference.paragraphs().iter().map(joined).collect::<Vec<_>>().join("\n\n"))
    }
}
