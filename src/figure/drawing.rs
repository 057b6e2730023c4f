//! Drawing a figure's frames, and writing its file.

use std::f32::consts::TAU;
use std::path::Path;

use glam::{UVec2, Vec2};
use indexmap::IndexSet;

use super::lettering::missing_letters;
use super::sheet::{Inset, MOST_PANELS, Sheet, panel_size};
use crate::background::{Progress, Task};
use crate::error::{Error, InFile, Result};
use crate::export::{encode_animated_png, encode_gif, encode_image};
use crate::files;
use crate::library::Severity;
use crate::render::{Offscreen, Precision};
use crate::scene::Scene;

/// Slow enough that the eye follows the picture, and sees only its aliasing change.
const PIXELS_A_FRAME: f32 = 0.5;
/// All frames are held until they are encoded.
const MOST_PIXELS: u64 = 150_000_000;

#[derive(Clone, Debug, PartialEq)]
pub struct Figure {
    /// Each with its label.
    pub panels: Vec<(String, Scene)>,
    pub size: UVec2,
    pub inset: Option<Inset>,
    /// With more than one, the camera drifts round a small circle, so that the last leads to the first.
    pub frames: u32,
    pub is_refined: bool,
}

impl Figure {
    pub const USUAL_FRAMES: u32 = 25;

    pub fn usual_extension(&self) -> &'static str {
        if self.frames > 1 { "gif" } else { "png" }
    }

    /// The size of each panel, or why the figure cannot be made.
    fn checked(&self, output: &Path) -> Result<UVec2> {
        let (count, pixels) = (self.panels.len(), u64::from(self.size.x) * u64::from(self.size.y));
        let cause = match panel_size(self.size, count) {
            _ if !matches!(&*files::extension(output), "png" | "gif") => {
                "a figure's name must end in .png or .gif".into()
            }
            _ if !(1..=MOST_PANELS).contains(&count) => {
                format!("a figure has at most {MOST_PANELS} panels, and this would have {count}")
            }
            _ if pixels.saturating_mul(self.frames.into()) > MOST_PIXELS => {
                format!(
                    "all of its frames may have {} million pixels; ask for fewer or smaller ones",
                    MOST_PIXELS / 1_000_000
                )
            }
            None => format!("{}×{} has no room for its panels and their labels", self.size.x, self.size.y),
            Some(panel) => return Ok(panel),
        };
        Err(Error::file(output, cause))
    }

    /// Returns what the user has to be told.
    pub async fn write(&self, offscreen: &mut Offscreen, output: &Path, progress: &Progress) -> Result<Vec<String>> {
        let panel = self.checked(output)?;
        let labels: Vec<&str> = self.panels.iter().map(|(label, _)| &**label).collect();
        let (sheet, mut notes) = (Sheet::new(self.size, panel, &labels, self.inset)?, IndexSet::new());
        let missing = Some(missing_letters(&labels.concat())?).filter(|letters| !letters.is_empty());
        notes.extend(missing.map(|letters| format!("the labels' font lacks these letters: {letters}")));

        progress.begin("Drawing the figure", self.frames as usize * self.panels.len())?;
        let (mut frames, radius) = (Vec::new(), PIXELS_A_FRAME * self.frames as f32 / TAU / panel.y as f32);
        for frame in 0..self.frames {
            let shift = radius * (Vec2::from_angle(TAU * frame as f32 / self.frames as f32) - Vec2::X);
            let mut pictures = Vec::new();
            for (_, scene) in &self.panels {
                let scene = &Scene { camera: scene.camera.drifted(shift), ..scene.clone() };
                let assets = offscreen.prepare(scene).await?;
                let problems = assets.problems.iter().filter(|problem| problem.severity != Severity::Note);
                notes.extend(problems.map(|problem| problem.message.to_string()));
                pictures.push(match self.is_refined && !scene.is_reference() {
                    true => {
                        // A figure often compares filters, whose blur sharpening would take away.
                        let mut scene = scene.clone();
                        scene.output.sharpen = false;
                        offscreen.render_refined(&scene, &assets, panel, Precision::Bytes).await?
                    }
                    false => offscreen.render(scene, &assets, panel, Precision::Bytes).await?,
                });
                progress.advance(1);
                progress.check()?;
            }
            frames.push(sheet.with(&pictures));
        }

        let (is_gif, output) = (files::extension(output) == "gif", output.to_owned());
        notes.extend(is_gif.then(|| "a GIF has only 256 colours; as .png, an animation keeps all of its own".into()));
        let writing = Task::spawn("the figure", move |_| {
            let bytes = match &frames[..] {
                _ if is_gif => encode_gif(&frames).in_file(&output)?,
                [still] => encode_image(still, &output)?,
                _ => encode_animated_png(&frames).in_file(&output)?,
            };
            files::write(&output, &bytes)
        });
        writing.await.map(|()| notes.into_iter().collect())
    }
}
