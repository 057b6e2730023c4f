//! From an image to what the shaders read: mip chains, cone maps and maximum pyramids.

mod cone;
mod convention;
mod coverage;
mod distance_field;
mod encode;
mod height;
mod map;
mod max_pyramid;
mod mips;
mod packing;
mod palette;
mod sheen;
mod sheet;
mod two_channel;
mod volume;
mod volume_map;
mod wrap;

pub use cone::cone_map;
pub use convention::detect_convention;
pub use distance_field::{FIELD_SPREAD, distance_field};
pub use encode::{decode, encode};
pub use height::{HeightRange, Heights, height_texture};
pub use map::{MapOptions, Role, map_texture, opacity_channel};
pub use max_pyramid::max_pyramid;
pub use mips::{Texel, box_chain, resized_image};
pub use packing::{Original, unpack, unpack_channel};
pub use palette::Paletted;
pub use sheen::sheen_table;
pub use sheet::{Sheet, WIDEST_GUTTER};
pub use two_channel::with_z;
pub use volume::{highlight_table, pattern_volume};
pub use volume_map::volume_texture;
pub use wrap::wrap_texel;
