//! Mouse input in the picture, and the overlays on it.

mod density;
pub mod handles;
mod legend;
mod magnifier;
pub mod navigation;
mod notices;
mod outline;
pub mod picking;
mod readings;
mod scales;

pub mod sides;
