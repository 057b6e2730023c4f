//! What the application has found out by comparing and probing.

use crate::asset::Image;
use crate::measure::Score;
use crate::render::Probed;

#[derive(Default)]
pub struct Findings {
    /// The GPU time of the other side's last frame.
    pub other_ms: Option<f64>,
    /// The two sides' score, and FLIP's error map.
    pub error: Option<(Score, egui::TextureHandle)>,
    /// The samples that a reference has so far, while it is converging.
    pub converging: Option<u32>,
    pub probed: Option<Probed>,
    /// The picture as it is shown, for the loupe.
    pub pixels: Option<Image>,
    pub chart: Vec<ChartPoint>,
    pub is_charting: bool,
}

pub struct ChartPoint {
    pub name: String,
    pub frame_ms: f64,
    pub score: Score,
}
