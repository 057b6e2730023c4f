//! What a bake is asked for, and what it gives back.

use std::path::PathBuf;

use super::texture::TextureRecipe;
use super::{atlas, light_map, normals};
use crate::bake::Progress;
use crate::error::Result;
use crate::library::DecodedAssets;
use crate::scene::{NormalSpace, Preserve, Scene, Source};

#[derive(Clone, Debug, PartialEq)]
pub enum BakeRecipe {
    Atlas { mesh: Source, preserve: Preserve },
    Normals { mesh: Source, triangles: u32, space: NormalSpace, side: u32 },
    LightMap { scene: Box<Scene>, side: u32, samples: u32, bounces: u32 },
    Texture(TextureRecipe),
}

pub struct BakeRequest {
    pub recipe: BakeRecipe,
    /// A file for an atlas or a texture, and otherwise a folder.
    pub output: PathBuf,
}

pub struct Baked {
    /// The file that shows the result.
    pub file: PathBuf,
    pub summary: String,
}

impl BakeRequest {
    pub fn bake(&self, decoded: &DecodedAssets, progress: &Progress) -> Result<Baked> {
        progress.begin("Loading", 1)?;
        let (file, summary) = match &self.recipe {
            BakeRecipe::Atlas { mesh, preserve } => atlas::bake(decoded, mesh, *preserve, &self.output, progress),
            BakeRecipe::Normals { mesh, triangles, space, side } => {
                normals::bake(decoded, mesh, *triangles, *space, *side, &self.output, progress)
            }
            BakeRecipe::LightMap { scene, side, samples, bounces } => {
                light_map::bake(decoded, scene, [*side, *samples, *bounces], &self.output, progress)
            }
            BakeRecipe::Texture(recipe) => recipe.bake(decoded, &self.output, progress),
        }?;
        Ok(Baked { file, summary })
    }
}
