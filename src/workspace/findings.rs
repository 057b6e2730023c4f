//! The results of comparing and probing.

use std::sync::Arc;

use glam::UVec2;

use super::course::Marked;
use crate::advice::Advice;
use crate::asset::Image;
use crate::check::{Checked, Mended};
use crate::explain::Pixel;
use crate::measure::{Cost, Score};
use crate::optimize::Optimized;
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
    pub magnified: Option<Magnified>,
    /// What the shader reported for the pixel under the pointer.
    pub under_pointer: Option<Probed>,
    /// The pixel that the lesson explains.
    pub explained: Option<Arc<Pixel>>,
    pub marked: Option<Marked>,
    pub chart: Vec<ChartPoint>,
    /// The shimmer score and its map.
    pub shimmer: Option<(f64, HeatMap)>,
    pub advice: Option<Arc<Advice>>,
    pub optimized: Option<Arc<Optimized>>,
    pub checked: Option<Arc<Checked>>,
    pub mended: Option<Arc<Mended>>,
    /// The current step of a running study, and the fraction that is done.
    pub study: Option<(String, f32)>,
    /// Whether that study is a chart.
    pub is_charting: bool,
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
    pub map: HeatMap,
    /// The worst patch of both sides, side by side.
    pub patch: egui::TextureHandle,
}

/// A map in the colours of `magma`.
#[derive(Clone)]
pub struct HeatMap {
    pub texture: egui::TextureHandle,
    pub pixels: Arc<egui::ColorImage>,
}

/// The displayed pixels around the pointer.
pub struct Magnified {
    pub texture: egui::TextureHandle,
    /// The pointed pixel's position in `texture` from the top left, and its colour.
    pub middle: UVec2,
    pub color: egui::Color32,
}

impl Magnified {
    pub const PIXELS: u32 = 95;
}

pub struct ChartPoint {
    pub name: String,
    /// The keys that a click on the point sets.
    pub settings: Vec<(String, toml::Value)>,
    pub cost: Cost,
    pub score: Score,
    /// The point's worst patch, beside the reference's.
    pub patch: Arc<Image>,
    /// In a chart of a map's storage, the memory of the scene's maps of that kind.
    pub bytes: Option<usize>,
}

/// The displayed pixels around the probed one.
pub struct Loupe {
    pub pixels: Image,
    /// The probed pixel's position in `pixels`, from the top left.
    pub middle: UVec2,
}

impl Loupe {
    pub const PIXELS: u32 = 15;

    /// The corner and size of a square of `side` pixels round one, clipped to the picture.
    pub fn region(pixel: UVec2, side: u32, picture: UVec2) -> (UVec2, UVec2) {
        let corner = pixel.saturating_sub(UVec2::splat(side / 2));
        (corner, (pixel + side / 2 + 1).min(picture) - corner)
    }
}
