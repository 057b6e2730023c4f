//! The Check panel, and the marks that it puts on the picture and on the texture.

mod list;
pub mod marks;
mod panel;

pub use panel::Checker;
