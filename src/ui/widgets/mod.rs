//! The theme, and the small parts that panels are made of.

pub mod axis;
pub mod block;
pub mod controls;
pub mod footprint;
pub mod overlay;
pub mod patch;
pub mod theme;
