//! The course: the welcome, the outline and the lesson.

pub mod lesson;
pub mod outline;
pub mod path;
mod thumbnail;
pub mod welcome;
