//! Baking by rays into an atlas: detail from a dense mesh, and light.

mod light_map;
mod normal_map;
mod rays;
mod texels;

pub use light_map::{Receiver, Surroundings, bake_light};
pub use normal_map::bake_normals;
pub use texels::Texels;
