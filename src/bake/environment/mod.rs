//! Converting and prefiltering environments.

mod bright_parts;
mod convert;
mod layout;
mod prefilter;

pub use bright_parts::{BrightParts, SKY_ENTRIES, SKY_GRID, bright_parts};
pub use convert::{convert, environment_texture, layout_of, paint, radiance};
pub use layout::{cube_direction, cube_place};
pub use prefilter::{LAST_FACE_SIZE, PREFILTER_EXPONENT, prefiltered_texture};
