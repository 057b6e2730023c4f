//! The texture pane, which shows a texture beside the picture and changes nothing in it.

use super::setting::choice;
use super::table::table;

table! {
    /// `[pane]`
    Pane {
        /// Shows a texture beside the picture in the window.
        open: bool = false => "Texture pane";
        /// The texture shown, such as `floor.color`, `sky` or `sun.shadow`; if empty, the selected object's first.
        texture: String = String::new() => "Texture";
        /// The mip level shown; level 0 is the largest.
        level: u32 = 0 => "Mip level", slider(0.0, 16.0);
        /// The slice of a 3D texture that is shown.
        slice: u32 = 0 => "Slice", slider(0.0, 255.0), limits(0.0, 65535.0);
        /// Which of the texture's channels are shown.
        channels: ShownChannels = ShownChannels::Rgb => "Channels";
        /// Brightens or darkens the texture in the pane, in stops.
        exposure: f32 = 0.0 => "Exposure", slider(-8.0, 8.0), limits(-30.0, 30.0);
        /// Draws the mesh's texture coordinates over its map.
        uvs: bool = true => "UVs";
        /// Shows how far each texel of a map is from its value before `storage` encoded it, eight times as bright.
        error: bool = false => "Error";
    }
}

choice! {
    ShownChannels = Rgb {
        /// The colour, without its alpha.
        Rgb,
        /// The colour over a checker, by its alpha.
        Rgba,
        /// Red alone, as grey.
        R,
        /// Green alone, as grey.
        G,
        /// Blue alone, as grey.
        B,
        /// Alpha alone, as grey.
        A,
    }
}

impl ShownChannels {
    /// The index of the one channel, if it is only one.
    pub fn single(self) -> Option<usize> {
        [Self::R, Self::G, Self::B, Self::A].iter().position(|channel| *channel == self)
    }
}
