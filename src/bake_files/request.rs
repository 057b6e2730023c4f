//! What a bake is asked for.

use std::path::{Path, PathBuf};

use super::atlas;
use super::baked::Baked;
use super::light_map::LightRecipe;
use super::normals::NormalsRecipe;
use super::texture::TextureRecipe;
use crate::background::Progress;
use crate::error::Result;
use crate::files::{self, Inputs};
use crate::library::DecodedAssets;
use crate::opening::{inputs_of, sources_of};
use crate::scene::{Preserve, Source};

#[derive(Clone, Debug, PartialEq)]
pub enum BakeRecipe {
    Atlas { mesh: Source, preserve: Preserve },
    Normals(NormalsRecipe),
    LightMap(LightRecipe),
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
            BakeRecipe::Atlas { mesh: source, .. } | BakeRecipe::Texture(TextureRecipe { image: source, .. }) => {
                source.path().map(PathBuf::from).into_iter().collect()
            }
            BakeRecipe::Normals(recipe) => {
                recipe.sources().into_iter().filter_map(Source::path).map(PathBuf::from).collect()
            }
            BakeRecipe::LightMap(recipe) => sources_of(&recipe.scene),
        };
        inputs_of(sources.into_iter().chain([opened.into()]), decoded)
    }

    pub fn bake(&self, decoded: &DecodedAssets, progress: &Progress) -> Result<Baked> {
        progress.begin("Loading", 1)?;
        let output = &self.output;
        if matches!(self.recipe, BakeRecipe::Atlas { .. } | BakeRecipe::Texture(_)) {
            files::check_has_folder(output)?;
        }
        match &self.recipe {
            BakeRecipe::Atlas { mesh, preserve } => atlas::bake(decoded, mesh, *preserve, output, progress),
            BakeRecipe::Normals(recipe) => recipe.bake(decoded, output, progress),
            BakeRecipe::LightMap(recipe) => recipe.bake(decoded, output, progress),
            BakeRecipe::Texture(recipe) => recipe.bake(decoded, output, progress),
        }
    }
}
