//! A scene or a model as one GLB file.

mod images;
mod in_place;
mod layers;
mod losses;
mod material;
mod object;
mod rebuilt;
mod scene;
mod source;
mod stage;
mod vertices;

pub use images::media_type;
pub use losses::unwritten;
pub use object::{LightAtlas, ShippedObject};
pub use scene::{Shipped, export_scene, is_of_one_model, ship, shipped_objects};
pub use source::{from_outside, open_whole};
