//! One pixel, explained: the numbers of a lesson's formulas, and its drawings.

mod drawings;
mod numbers;
mod pixel;
mod proofreading;
#[cfg(test)]
mod tests;

pub use drawings::{InScene, in_scene, sketch_of};
pub use numbers::with_numbers;
pub use pixel::Pixel;
pub use proofreading::{Link, faults_in_lesson, faults_in_text, picture_path};
