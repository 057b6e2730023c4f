//! What a bake is asked for.

use std::path::{Path, PathBuf};

use super::atlas;
use super::baked::Baked;
use super::light_map;
use super::normals;
use super::texture::TextureRecipe;
use crate::background::Progress;
use crate::error::Result;
use crate::files::Inputs;
use crate::library::DecodedAssets;
use crate::opening::{inputs_of, sources_of};
use crate::scene::{NormalSpace, Preserve, SceneFile, Source};

#[derive(Clone, Debug, PartialEq)]
pub enum BakeRecipe {
    Atlas { mesh: Source, preserve: Preserve },
    Normals { mesh: Source, triangles: u32, space: NormalSpace, side: u32 },
    LightMap { scene: Box<SceneFile>, side: u32, samples: u32, bounces: u32 },
    Texture(TextureRecipe),
}

pub struct BakeRequest {
    pub recipe: BakeRecipe,
    /// A file for an atlas or a texture, and otherwise a folder.
    pub output: PathBuf,
}

impl BakeRequest {
    /// The files that the output must not replace. `opened` is the file that the mesh, image or scene came from.
    pub fn inputs(&self, opened: &Path, decoded: &DecodedAssets) -> Inputs {
        let sources = match &self.recipe {
            BakeRecipe::Atlas { mesh: source, .. }
            | BakeRecipe::Normals { mesh: source, .. }
            | BakeRecipe::Texture(TextureRecipe { image: source, .. }) => {
                source.path().map(PathBuf::from).into_iter().collect()
            }
            BakeRecipe::LightMap { scene, .. } => sources_of(scene),
        };
        inputs_of(sources.into_iter().chain([opened.into()]), decoded)
    }

    pub fn bake(&self, decoded: &DecodedAssets, progress: &Progress) -> Result<Baked> {
        progress.begin("Loading", 1)?;
        let output = &self.output;
        match &self.recipe {
            BakeRecipe::Atlas { mesh, preserve } => atlas::bake(decoded, mesh, *preserve, output, progress),
            BakeRecipe::Normals { mesh, triangles, space, side } => {
                normals::bake(decoded, mesh, *triangles, *space, *side, output, progress)
            }
            BakeRecipe::LightMap { scene, side, samples, bounces } => {
                light_map::bake(decoded, scene, [*side, *samples, *bounces], output, progress)
            }
            BakeRecipe::Texture(recipe) => recipe.bake(decoded, output, progress),
        }
    }
}
