//! `texelscope figure`

#![expect(clippy::disallowed_methods, reason = "the command line blocks")]

use std::path::PathBuf;

use glam::Vec2;

use super::options::{Drawing, check_output, choice, print_notes};
use super::progress::with_progress;
use super::sweep::{Sweep, combinations};
use super::terminal::note;
use crate::background::Wait;
use crate::error::{Error, Result};
use crate::explain::{Pixel, sketch_of};
use crate::figure::{Figure, Inset, labels_of, panel_size};
use crate::files;
use crate::library::DecodedAssets;
use crate::render::Offscreen;
use crate::scene::{CompareMode, Drawing as Mechanism, SceneFile};

const EXAMPLES: &str = "Examples:
  texelscope figure anisotropy --sweep objects.floor.sampler.anisotropy=1,4,16 --inset 0.5,0.3 --output slide.png
  texelscope figure minification --sweep objects.floor.sampler.min=nearest,linear-mipmap-linear --output shimmer.gif";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_arg("size", |size| size.help("The size of the whole figure in pixels")))]
pub struct Arguments {
    /// A lesson's name, a scene file, a mesh, an image, a material folder or an environment
    input: PathBuf,
    /// The figure to write: .png or .gif, or for a drawing .png or .svg
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// A panel for each of these values, up to four; two sweeps of two values give a square [default: the scene's comparison]
    #[arg(long, value_name = "KEY[=A,B,C]")]
    sweep: Vec<Sweep>,
    /// A panel's label, in place of its settings; may be repeated, in the panels' order
    #[arg(long, value_name = "TEXT")]
    label: Vec<String>,
    /// Enlarge this place in each panel, given as fractions from its top left
    #[arg(long, value_name = "X,Y", value_parser = parse_place)]
    inset: Option<Vec2>,
    /// How many times the inset is enlarged
    #[arg(long, value_name = "TIMES", default_value_t = 4, requires = "inset", value_parser = clap::value_parser!(u32).range(2..=32))]
    zoom: u32,
    /// Make a looping animation of this many frames, in which the camera drifts [default: 25 for a GIF]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1000))]
    frames: Option<u32>,
    /// Take 16 samples per pixel, which smooths edges but hides aliasing
    #[arg(long)]
    refine: bool,
    /// Write a drawing of the pixel at probe.at in place of the picture [default: the step's own]
    #[arg(long = "drawing", value_name = "NAME", num_args = 0..=1, value_parser = choice::<Mechanism>(), conflicts_with_all = ["sweep", "label", "inset", "frames", "refine"])]
    mechanism: Option<Option<Mechanism>>,
    #[command(flatten)]
    drawing: Drawing,
}

fn parse_place(text: &str) -> std::result::Result<Vec2, String> {
    let fraction = |text: &str| text.trim().parse().ok().filter(|fraction| (0.0..=1.0).contains(fraction));
    let place = text.split_once(',').and_then(|(x, y)| Some(Vec2::new(fraction(x)?, fraction(y)?)));
    place.ok_or_else(|| "expected two numbers from 0 to 1, such as 0.5,0.3".into())
}

pub fn run(arguments: &Arguments) -> Result<()> {
    arguments.drawing.offscreen(|offscreen| {
        if let Some(named) = arguments.mechanism {
            return arguments.write_drawing(named, offscreen);
        }
        let figure = arguments.figure(&offscreen.library.decoded())?;
        let notes = with_progress(|progress| figure.write(offscreen, &arguments.output, progress).wait());
        notes.unwrap_or_else(|| Err(Error::internal("the figure", "drawing failed")))?.iter().for_each(note);
        Ok(())
    })
}

impl Arguments {
    fn write_drawing(&self, named: Option<Mechanism>, offscreen: &mut Offscreen) -> Result<()> {
        let decoded = offscreen.library.decoded();
        let file = self.drawing.scene_with_notes(&self.input, &decoded, &[])?;
        check_output(&self.output, &file, &self.input, &decoded)?;
        let mechanism = named.or(file.lesson.current().map(|step| step.drawing)).unwrap_or_default();
        let sketch = sketch_of(mechanism, &Pixel::at_probe(&file, offscreen).wait()?)
            .map_err(|need| Error::new("--drawing", need))?;
        files::write(&self.output, &sketch.encode(&self.output, self.drawing.size.y)?)
    }

    fn panels(&self, decoded: &DecodedAssets) -> Result<Vec<SceneFile>> {
        let opened = self.drawing.scene(&self.input, decoded, &[])?;
        let swept = combinations(&self.sweep, &opened)?;
        let is_compared =
            self.sweep.is_empty() && (opened.compare.mode != CompareMode::Off || !opened.compare.against.is_empty());
        // A model is framed for the shape of one panel.
        let panel =
            panel_size(self.drawing.size, if is_compared { 2 } else { swept.len() }).unwrap_or(self.drawing.size);
        let open = |settings: &[(String, String)]| {
            self.drawing.reading.open(&self.input, decoded, super::options::to_draw(panel), settings)
        };
        let plain = open(&[])?;
        print_notes(&plain.guesses);
        if is_compared {
            return Ok(vec![plain.thing.clone(), plain.thing.other_side()?]);
        }
        swept.iter().map(|settings| Ok(open(settings)?.thing)).collect()
    }

    fn figure(&self, decoded: &DecodedAssets) -> Result<Figure> {
        let panels = self.panels(decoded)?;
        panels.iter().try_for_each(|panel| check_output(&self.output, panel, &self.input, decoded))?;
        if self.label.len() > panels.len() {
            return Err(Error::new(
                "--label",
                format!("there are {} labels, but the figure has room for {}", self.label.len(), panels.len()),
            ));
        }
        let labels = self.label.iter().cloned().chain(labels_of(&panels).into_iter().skip(self.label.len()));
        Ok(Figure {
            panels: labels.zip(panels.iter().map(|panel| panel.scene.clone())).collect(),
            size: self.drawing.size,
            inset: self.inset.map(|at| Inset { at, zoom: self.zoom }),
            frames: self.frames.unwrap_or(if files::extension(&self.output) == "gif" {
                Figure::USUAL_FRAMES
            } else {
                1
            }),
            is_refined: self.refine,
        })
    }
}
