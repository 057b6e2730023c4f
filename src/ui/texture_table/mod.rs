//! The Textures panel: a sortable table of the scene's textures.

mod rows;
mod table;

pub use table::TextureTable;
