//! From WGSL files to the module that one pipeline is compiled from.

mod compose;
mod dead_branches;
mod declarations;
mod excerpts;
mod files;
mod first_release;
mod merge_uniforms;
mod modes;
mod user_edits;

#[cfg(test)]
pub use compose::whole_module;
pub use compose::{Composed, compose};
pub use declarations::{split, tokens};
pub use excerpts::Excerpt;
pub use files::ShaderFiles;
pub use merge_uniforms::MERGED_UNIFORMS;
pub use modes::{Constant, Mode, Modes};
