//! Light that is baked with no UVs: the irradiance volume, and the shadow on the ground.

mod clusters;
mod finish;
mod ground;
mod nodes;
mod occluders;
mod paths;
mod sky;
mod volume;

pub use finish::{Finish, Swatch, Tint};
pub use ground::{GroundShadow, ground_shadow};
pub use occluders::Occluders;
pub use paths::Lighting;
pub use sky::CoarseSky;
pub use volume::{IrradianceVolume, irradiance_volume};
