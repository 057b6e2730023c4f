//! Unwrapping a mesh: cutting it into charts, flattening each, and packing them into the unit square.

mod borders;
mod charts;
mod distortion;
mod flatten;
mod min_cut;
mod pack;
mod unwrap;

pub use distortion::Distortion;
pub use unwrap::{GUTTER, unwrap};
