//! Comparing, the chart, the probe and the code.

pub mod chart;
mod chart_plot;
mod chart_sketch;
pub mod code;
pub mod compare;
mod contenders;
pub mod probe;
pub mod shimmer;
