//! Comparing, the chart, the probe and the code.

pub mod chart;
pub mod code;
pub mod compare;
pub mod probe;
