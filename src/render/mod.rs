//! Draws a scene into a texture. Each pass is one file here and one shader of the same name.

mod backdrop;
mod baseline;
mod bindings;
mod blend_order;
mod capture;
mod context;
mod depth;
mod eye;
mod flat;
mod layers;
mod lighting;
mod lines;
mod mechanism;
mod moments;
mod motion;
mod offscreen;
mod pacing;
mod part;
mod part_modes;
mod part_resources;
mod patch_picture;
mod picture;
mod post;
mod probe;
mod reference;
mod refinement;
mod renderer;
mod samplers;
mod shadow_mask;
mod shared_constants;
mod sky;
mod surface;
mod texture_reader;
mod textures;
mod timing;
mod topic;
mod uniforms;
mod variant;

#[cfg(test)]
mod tests;

pub use mechanism::{March, Mechanism, Noise, ShadowPatch, ShadowTexel};
pub use motion::PIXELS_A_FRAME;
pub use offscreen::{Offscreen, error_between};
pub use part::DrawnCode;
pub use patch_picture::patch_picture;
pub use picture::{Picture, Precision};
pub use post::Mix;
pub use probe::{Footprint, Probed, Ray, Term, Texel};
pub use refinement::REFINED_SAMPLES;
pub use renderer::{Redraw, Renderer};
pub use texture_reader::TextureReader;
pub use textures::{Content, FrameTexture, Places, Region, Spot, TextureId};
pub use timing::{TimedScene, time_by_turns};
