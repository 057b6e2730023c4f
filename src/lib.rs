//! See, understand and measure texture mapping in real time.
//!
//! A program can load a scene, change it, and render it with no window:
//!
//! ```
//! use texelscope::{Renderer, Scene};
//!
//! let mut scene = Scene::open("builtin:torus")?;
//! scene.set("objects.subject.material.color_map", "builtin:grid")?;
//! let picture = Renderer::new()?.render(&scene, 320, 240)?;
//! assert_eq!(picture.rgba().len(), 320 * 240 * 4);
//! # Ok::<(), texelscope::Error>(())
//! ```

// Tests make files and wait for results.
#![cfg_attr(test, allow(clippy::disallowed_methods))]
// A few helpers serve only the FBX reader.
#![cfg_attr(not(feature = "fbx"), allow(dead_code))]

mod advice;
mod app;
mod asset;
mod background;
mod bake;
mod bake_files;
mod bundle;
mod check;
mod cli;
mod diff;
mod document;
mod embed;
mod error;
mod exercise;
mod explain;
mod export;
mod figure;
mod files;
mod gpu;
mod import;
mod library;
mod measure;
mod opening;
mod optimize;
mod platform;
mod render;
mod scene;
mod shipping;
#[cfg(test)]
mod tests;
mod text;
mod typeset;
mod ui;
mod workspace;

#[doc(hidden)]
pub use cli::run_command_line;
pub use embed::{Picture, Renderer, Scene};
pub use error::Error;
