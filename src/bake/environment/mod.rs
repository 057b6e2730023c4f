//! Converting and prefiltering environments.

mod convert;
mod layout;
mod prefilter;

pub use convert::{convert, environment_texture, layout_of, paint, radiance};
pub use layout::cube_place;
pub use prefilter::prefiltered_texture;
