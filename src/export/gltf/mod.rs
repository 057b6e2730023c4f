//! The one glTF writer: a document that is edited as JSON, so that whatever is not changed survives.

mod accessors;
mod document;
mod glb;
mod references;
mod textures;

pub use accessors::{Layout, st_as_uv};
pub use document::{Gltf, as_index, set_member};
pub use glb::MESHOPT;
pub use references::VARIANTS;
pub use textures::images_of;
