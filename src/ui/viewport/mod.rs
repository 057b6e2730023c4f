//! What the mouse does in the picture, and what is laid over it.

pub mod handles;
pub mod navigation;
pub mod notices;
mod outline;
pub mod picking;
pub mod problems;
