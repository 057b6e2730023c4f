//! What the panels ask to see in one step, and the texture pane's results.

use std::sync::Arc;

use egui::TextureHandle;
use glam::{UVec2, Vec2, Vec3, Vec4};

use super::course::{Answer, Explaining};
use super::survey::Listed;
use crate::asset::Grid;
use crate::measure::TexelStatistics;
use crate::render::{FrameTexture, Probed, Region, Spot, TextureId};

#[derive(Default)]
pub struct Wishes {
    pub thumbnails: Vec<TextureId>,
    /// The index of the texture that is shown, and its level.
    pub shown: Option<(usize, u32)>,
    /// The regions to read, coarsest first.
    pub regions: Vec<Region>,
    /// The face or slice and the texel that the pointer is on.
    pub texel: Option<(u32, UVec2)>,
    /// The place in the picture that is pointed at, as fractions from its top left.
    pub pixel: Option<Vec2>,
    pub uvs: Option<UvView>,
    pub previews: Vec<Listed>,
    pub needs: bool,
    pub pointer: Option<Pointer>,
    /// Whether a text or a drawing in view has a pixel's numbers in it, and which pixel that is to be.
    pub needs_explaining: bool,
    pub explained: Option<Explaining>,
    /// The answer to mark.
    pub answer: Option<Answer>,
}

/// The place in the picture that the pointer is on, and what is to be read there.
#[derive(Clone, Copy, PartialEq)]
pub struct Pointer {
    /// Fractions of the picture's size, from its top left.
    pub at: Vec2,
    /// Whether it is on the other side of a comparison.
    pub is_other: bool,
    pub wants_pixels: bool,
    /// Whether the shader is to report the number behind a false colour.
    pub wants_value: bool,
}

/// A rectangle in UV space, and its size in pixels on screen.
#[derive(Clone, Copy, PartialEq)]
pub struct UvView {
    pub min: Vec2,
    pub max: Vec2,
    pub pixels: UVec2,
}

#[derive(Default)]
pub struct PaneFindings {
    pub textures: Vec<FrameTexture>,
    pub thumbnails: Vec<Thumbnail>,
    pub patches: Vec<Patch>,
    /// The statistics, and the stride between the texels that were counted.
    pub statistics: Option<(Arc<TexelStatistics>, u32)>,
    pub uvs: Option<UvDrawing>,
    /// The texel that is pointed at, in the pane or through the picture: its face or slice, its place and its value.
    pub texel: Option<(u32, UVec2, Vec4)>,
    pub pointed: Option<Pointed>,
    pub marks: Option<Marks>,
    /// Whether the link between the pane and the picture is waiting for a pipeline.
    pub is_linking: bool,
}

impl PaneFindings {
    /// A render target's thumbnail may be a frame old.
    pub fn thumbnail(&self, id: &TextureId) -> Option<&Thumbnail> {
        self.thumbnails.iter().rfind(|thumbnail| thumbnail.id.is_version_of(id))
    }
}

pub struct Thumbnail {
    pub id: TextureId,
    pub image: TextureHandle,
    pub texels: Arc<egui::ColorImage>,
}

#[derive(Clone)]
pub struct Patch {
    pub region: Region,
    pub values: Arc<Grid<Vec4>>,
    pub image: TextureHandle,
}

#[derive(Clone)]
pub struct UvDrawing {
    pub view: UvView,
    pub image: TextureHandle,
    pub seams: usize,
    pub flipped: usize,
    /// The fraction of the covered pixels in view that have more than one triangle.
    pub overlap: f32,
}

/// What a pixel of the picture reads.
#[derive(Clone)]
pub struct Pointed {
    pub pixel: UVec2,
    pub spot: Spot,
    /// The texels that the filter reads. Only a material's map has them.
    pub reads: Option<Probed>,
    pub triangle: Option<SeenTriangle>,
}

#[derive(Clone, Copy)]
pub struct SeenTriangle {
    pub in_world: [Vec3; 3],
    /// The corners' UVs, after the texture transform.
    pub in_texture: [Vec2; 3],
    /// The barycentric coordinates of the point seen.
    pub weights: Vec3,
}

/// The pixels of the picture that show one texel.
#[derive(Clone)]
pub struct Marks {
    /// Counted from the top left.
    pub pixels: Arc<[UVec2]>,
    pub image: TextureHandle,
}
