//! The course: the welcome, the outline, the lesson and its slides.

pub mod lesson;
pub mod outline;
pub mod path;
pub mod slides;
mod thumbnail;
pub mod welcome;
