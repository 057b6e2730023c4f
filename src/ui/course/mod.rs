//! The course: the welcome, the outline, the lesson and its slides.

pub mod authoring;
pub mod drawing;
pub mod lesson;
pub mod outline;
pub mod path;
pub mod slides;
pub mod step;
mod thumbnail;
pub mod welcome;
