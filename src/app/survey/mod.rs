//! Work on the CPU for the outliner and the table of textures.

mod needs;
mod preview;
mod work;

pub use work::Survey;
