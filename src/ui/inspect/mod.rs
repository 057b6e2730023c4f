//! Comparing, the chart, the probe and the code.

pub mod chart;
mod chart_plot;
pub mod code;
pub mod compare;
mod contenders;
pub mod probe;
pub mod shimmer;

/// The windows and overlays that are shown over the picture. Several tabs can open them.
#[derive(Default)]
pub struct Tools {
    pub code: code::CodeWindow,
    pub chart: chart::ChartWindow,
    pub shimmer: shimmer::ShimmerMap,
}

impl Tools {
    pub fn start_document(&mut self) {
        (self.chart.is_open, self.code.subject) = (false, None);
    }
}
