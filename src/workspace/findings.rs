//! What the application has found out by comparing and probing.

use std::sync::Arc;

use glam::UVec2;

use crate::advice::Advice;
use crate::asset::Image;
use crate::measure::{Cost, Score};
use crate::render::Probed;

#[derive(Default)]
pub struct Findings {
    /// What a frame costs on the scene's own side of a comparison, and on the other.
    pub costs: [Option<Cost>; 2],
    pub error: Option<SidesError>,
    /// The samples that a reference has so far, while it is converging.
    pub converging: Option<u32>,
    pub probing: Probing,
    pub loupe: Option<Loupe>,
    pub chart: Vec<ChartPoint>,
    /// The number and its map.
    pub shimmer: Option<(f64, egui::TextureHandle)>,
    pub advice: Option<Arc<Advice>>,
    /// While the chart, shimmer or advice is being measured, its step and the share that is done.
    pub study: Option<(String, f32)>,
}

#[derive(Default)]
pub enum Probing {
    #[default]
    Pending,
    /// No object is drawn at the pixel.
    Missed,
    Found(Box<Probed>),
}

impl Probing {
    pub fn found(&self) -> Option<&Probed> {
        if let Self::Found(probed) = self { Some(probed) } else { None }
    }
}

/// How the two sides of a comparison differ.
pub struct SidesError {
    pub score: Score,
    /// FLIP's error map.
    pub map: egui::TextureHandle,
    /// The worst patch of both, side by side.
    pub patch: egui::TextureHandle,
}

pub struct ChartPoint {
    pub name: String,
    /// What a click on it sets.
    pub settings: Vec<(String, toml::Value)>,
    pub cost: Cost,
    pub score: Score,
    /// Its worst patch, beside the reference's.
    pub patch: Arc<Image>,
    /// In a chart of a map's storage, the memory of the scene's maps of that kind.
    pub bytes: Option<usize>,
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
