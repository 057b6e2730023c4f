//! What a bake is asked for.

use std::path::{Path, PathBuf};

use super::baked::Baked;
use super::texture::TextureRecipe;
use super::{atlas, light_map, normals};
use crate::bake::Progress;
use crate::error::Result;
use crate::library::{DecodedAssets, inputs_of, sources_of};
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

impl BakeRequest {
    /// `opened` is the file that the mesh, image or scene was found through, which is an input too.
    pub fn bake(&self, opened: &Path, decoded: &DecodedAssets, progress: &Progress) -> Result<Baked> {
        progress.begin("Loading", 1)?;
        let sources = match &self.recipe {
            BakeRecipe::Atlas { mesh: source, .. }
            | BakeRecipe::Normals { mesh: source, .. }
            | BakeRecipe::Texture(TextureRecipe { image: source, .. }) => {
                source.path().map(PathBuf::from).into_iter().collect()
            }
            BakeRecipe::LightMap { scene, .. } => sources_of(scene),
        };
        let inputs = inputs_of(sources.into_iter().chain([opened.into()]), decoded);
        let output = (&*self.output, inputs);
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
