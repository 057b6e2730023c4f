//! What the outliner and the table of textures show beyond the scene itself.

use std::collections::HashMap;

use egui::TextureHandle;
use glam::UVec2;

use crate::render::TextureId;

/// An object's index, and the name of one of its parts or None for all of them.
pub type Listed = (usize, Option<String>);

/// The size of a map that a view needs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Need {
    /// No pixel shows the map.
    Unseen,
    Size(UVec2),
}

#[derive(Default)]
pub struct SurveyFindings {
    pub previews: HashMap<Listed, TextureHandle>,
    /// Only maps that are read at a mesh's own coordinates are listed.
    pub needs: Vec<(TextureId, Need)>,
}
