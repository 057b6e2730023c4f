//! What the application has found out by comparing and probing.

use glam::UVec2;

use crate::asset::Image;
use crate::measure::{Cost, Score};
use crate::render::Probed;

#[derive(Default)]
pub struct Findings {
    /// What a frame costs on the scene's own side of a comparison, and on the other.
    pub costs: [Option<Cost>; 2],
    /// The two sides' score, and FLIP's error map.
    pub error: Option<(Score, egui::TextureHandle)>,
    /// The samples that a reference has so far, while it is converging.
    pub converging: Option<u32>,
    pub probed: Option<Probed>,
    /// Whether the probe has yet to answer.
    pub is_probing: bool,
    pub loupe: Option<Loupe>,
    pub chart: Vec<ChartPoint>,
    /// The number and its map.
    pub shimmer: Option<(f64, egui::TextureHandle)>,
    /// While the chart or shimmer is being measured, the share that is done.
    pub study_done: Option<f32>,
}

pub struct ChartPoint {
    pub name: String,
    /// What a click on it sets.
    pub settings: Vec<(String, toml::Value)>,
    pub cost: Cost,
    pub score: Score,
}

/// The picture as it is shown, round the probed pixel.
pub struct Loupe {
    pub pixels: Image,
    /// The probed pixel's place among them, from the top left.
    pub middle: UVec2,
}

impl Loupe {
    pub const PIXELS: u32 = 15;

    /// The corner and the size of what it shows of a picture, which is less at an edge.
    pub fn region(pixel: UVec2, picture: UVec2) -> (UVec2, UVec2) {
        let corner = pixel.saturating_sub(UVec2::splat(Self::PIXELS / 2));
        (corner, (pixel + Self::PIXELS / 2 + 1).min(picture) - corner)
    }
}
