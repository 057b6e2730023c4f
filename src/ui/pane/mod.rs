//! The texture pane: one of the frame's textures, linked to the picture.

mod controls;
mod histogram;
mod in_picture;
mod link;
mod panel;
mod readout;
mod sheet;
mod texels;
mod uv_handles;

pub use in_picture::show as link_picture;
pub use panel::TexturePane;
