//! The reference: the mean of many path-traced samples of each pixel. `shaders/reference.wgsl` has the idea.

mod convergence;
mod draws;
mod rounds;
mod textures;

pub use convergence::Convergence;
#[cfg(test)]
pub use draws::TracingData;
