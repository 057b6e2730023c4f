//! Baking by rays into an atlas: detail from a dense mesh, and light.

pub(super) mod lamps;
mod light_map;
mod normal_map;
mod projection;
pub(super) mod rays;
mod texels;

pub use light_map::{Face, LightMaps, Receiver, Surroundings, bake_light};
pub use normal_map::{Check, DenseSurface, Transfer, frame};
pub use projection::{Projection, RayStart};
pub use texels::{Texels, dilate, tile_of};
