//! Mouse input in the picture, and the overlays on it.

pub mod handles;
pub mod navigation;
pub mod notices;
mod outline;
pub mod picking;

pub mod sides;
