//! What a bake is asked for, and what it gives back.

use std::path::PathBuf;

use super::{atlas, light_map, normals};
use crate::bake::Progress;
use crate::error::Result;
use crate::library::sources::Sources;
use crate::scene::{NormalSpace, Preserve, Scene, Source};

#[derive(Clone, Debug, PartialEq)]
pub enum Recipe {
    Atlas { mesh: Source, preserve: Preserve },
    Normals { mesh: Source, triangles: u32, space: NormalSpace, side: u32 },
    LightMap { scene: Box<Scene>, side: u32, samples: u32, bounces: u32 },
}

pub struct Order {
    pub recipe: Recipe,
    /// An OBJ file for an atlas, and otherwise a folder.
    pub output: PathBuf,
}

pub struct Baked {
    /// The file that shows the result.
    pub file: PathBuf,
    pub summary: String,
}

impl Order {
    pub fn bake(&self, sources: &Sources, progress: &Progress) -> Result<Baked> {
        progress.begin("Loading", 1)?;
        let (file, summary) = match &self.recipe {
            Recipe::Atlas { mesh, preserve } => atlas::bake(sources, mesh, *preserve, &self.output, progress),
            Recipe::Normals { mesh, triangles, space, side } => {
                normals::bake(sources, mesh, *triangles, *space, *side, &self.output, progress)
            }
            Recipe::LightMap { scene, side, samples, bounces } => {
                light_map::bake(sources, scene, [*side, *samples, *bounces], &self.output, progress)
            }
        }?;
        Ok(Baked { file, summary })
    }
}
