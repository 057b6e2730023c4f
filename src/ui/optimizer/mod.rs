//! The Optimize panel: the question, its result beside the original, and the way to the worst patch.

mod curve;
mod form;
mod images;
mod panel;
mod showing;

pub use panel::Optimizer;
