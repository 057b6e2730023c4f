//! What an embedding program can use. Everything here is a promise, so it is kept small.

#![expect(clippy::disallowed_methods, reason = "the library's interface blocks")]

use std::path::{Path, PathBuf};

use glam::uvec2;

use crate::asset::{Image, Samples};
use crate::background::Wait;
use crate::error::Error;
use crate::export::save_image;
use crate::gpu::GpuOptions;
use crate::library::{DecodedAssets, Severity};
use crate::opening::{Opening, open};
use crate::render::{Offscreen, Precision};

/// Everything that a picture depends on.
#[derive(Clone, Debug, Default)]
pub struct Scene {
    settings: crate::scene::SceneFile,
    /// What it was opened from, whose comments a saved file keeps.
    input: PathBuf,
}

impl PartialEq for Scene {
    fn eq(&self, other: &Self) -> bool {
        self.settings == other.settings
    }
}

impl Scene {
    /// Opens what the command line takes: a lesson's name, a scene file, a mesh, an image, a material folder
    /// or an environment.
    pub fn open(input: impl AsRef<Path>) -> Result<Self, Error> {
        let opening = Opening { skips_steps: true, ..Opening::default() };
        let settings = open(input.as_ref(), &DecodedAssets::default(), opening)?.thing;
        Ok(Self { settings, input: crate::files::absolute(input.as_ref()) })
    }

    /// Does what `--set KEY=VALUE` does. A value that is refused leaves the scene as it was.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), Error> {
        self.settings.patch(&[(key.into(), value.into())], None)
    }

    /// Writes a scene file, whole or not at all. It keeps the comments of the file that the scene came from.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.settings.save_like(&self.input, path.as_ref())
    }
}

/// Renders scenes with no window. It keeps assets and pipelines from one call to the next.
pub struct Renderer(Offscreen);

impl Renderer {
    /// Uses the fastest adapter that works.
    pub fn new() -> Result<Self, Error> {
        Offscreen::new(&GpuOptions::default()).map(Self)
    }

    /// Uses the software adapter where there is one, whose pictures are the same from machine to machine.
    pub fn software() -> Result<Self, Error> {
        Offscreen::new(&GpuOptions::software()).map(Self)
    }

    /// Draws one frame, after loading whatever is new or has changed on disk.
    pub fn render(&mut self, scene: &Scene, width: u32, height: u32) -> Result<Picture, Error> {
        let scene = scene.settings.drawn();
        let assets = self.0.prepare(&scene).wait()?;
        let image = self.0.render(&scene, &assets, uvec2(width, height), Precision::Bytes).wait()?;
        let warnings = assets.problems.into_iter().filter(|problem| problem.severity == Severity::Warning);
        Ok(Picture { top_down: image.flipped(), warnings: warnings.map(|problem| problem.message).collect() })
    }
}

/// A rendered frame.
#[derive(Clone, Debug)]
pub struct Picture {
    top_down: Image,
    warnings: Vec<Error>,
}

impl Picture {
    /// Four bytes a pixel, row by row from the top left.
    pub fn rgba(&self) -> &[u8] {
        match &self.top_down.samples {
            Samples::Byte(bytes) => bytes,
            Samples::Word(_) | Samples::Float(_) => &[],
        }
    }

    /// What had to be replaced by a stand-in, such as a texture that is missing.
    pub fn warnings(&self) -> &[Error] {
        &self.warnings
    }

    /// Writes a `.png` or `.exr` file.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        save_image(&self.top_down.clone().flipped(), path.as_ref())
    }
}
