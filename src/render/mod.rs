//! Draws a scene into a texture. Each pass is one file here and one shader of the same name.

mod capture;
mod copy;
mod depth;
mod eye;
mod flat;
mod frame;
mod lighting;
mod lines;
mod offscreen;
mod part;
mod picture;
mod renderer;
mod samplers;
mod shadow_mask;
mod sky;
mod surface;
mod uniforms;
mod variant;

#[cfg(test)]
mod tests;

pub use offscreen::Offscreen;
pub use picture::{Picture, Precision};
pub use renderer::{Redraw, Renderer};
