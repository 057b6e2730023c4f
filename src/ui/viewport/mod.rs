//! Mouse input in the picture, and the overlays on it.

pub mod camera_menu;
mod explained;
pub mod framing;
pub mod handles;
mod legend;
mod magnifier;
mod notices;
mod outline;
pub mod picking;
pub mod picture;
mod ranges;
mod readings;
mod scales;
mod steering;

pub mod sides;
