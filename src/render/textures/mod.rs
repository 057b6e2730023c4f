//! The textures that a frame reads: a list of them, their texels, and the pixels that read each.

mod list;
mod locate;
mod spot;
mod texels;
mod texture;

pub use list::list_textures;
pub use locate::{Places, locate};
pub use spot::Spot;
pub use texels::{Region, filter_reads, read_texels};
pub use texture::{Content, FrameTexture, TextureId};
#[cfg(test)]
pub use {locate::ReaderData, texels::RegionData};
