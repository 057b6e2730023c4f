//! Which texture files each engine loads.

use super::texture::Container;
use crate::asset::PackedFormat;
use crate::scene::{Map, NormalConvention, choice};

choice! {
    Engine = Unity {
        /// A PNG or EXR, which the editor compresses for each platform.
        Unity,
        /// A PNG or EXR, with a normal map's green pointing down.
        Unreal,
        /// A PNG or EXR, which the editor compresses for each platform.
        Godot,
        /// A KTX2 file, for three.js's `KTX2Loader`.
        Three,
        /// A DDS file.
        Bevy,
    }
}

impl Engine {
    pub fn title(self) -> &'static str {
        match self {
            Self::Unity => "Unity",
            Self::Unreal => "Unreal",
            Self::Godot => "Godot",
            Self::Three => "three.js",
            Self::Bevy => "Bevy",
        }
    }

    /// Whether it compresses what it imports by itself.
    pub fn is_editor(self) -> bool {
        matches!(self, Self::Unity | Self::Unreal | Self::Godot)
    }

    pub fn convention(self) -> NormalConvention {
        if self == Self::Unreal { NormalConvention::Directx } else { NormalConvention::Opengl }
    }

    pub fn loads(self, container: Container, format: PackedFormat, is_srgb: bool, is_cube: bool) -> bool {
        use PackedFormat::{Bc1, Bc2, Bc3, Bc6h, R16, Rgb565, Rgba4, Rgba8, Rgba16f};
        match (self, container) {
            (Self::Unity, _) => container == Container::Dds,
            (Self::Unreal, _) => container == Container::Dds && is_cube && matches!(format, Rgba8 | Rgba16f),
            (Self::Godot, _) => format != R16,
            (Self::Three, Container::Dds) => format == Bc6h || (is_srgb && matches!(format, Bc1 | Bc2 | Bc3)),
            (Self::Three, Container::Ktx2) => !matches!(format, Bc2 | Bc6h | R16 | Rgb565 | Rgba4),
            (Self::Bevy, _) => !matches!(format, Rgb565 | Rgba4),
        }
    }

    /// The nearest format from which its own materials can read a map. Outside an editor, they read roughness and opacity
    /// from green, and metalness from blue.
    pub fn format_for(self, format: PackedFormat, map: Map) -> PackedFormat {
        let reads_red = self.is_editor() || !matches!(map, Map::Roughness | Map::Metalness | Map::Opacity);
        match format {
            PackedFormat::Bc4 if !reads_red => PackedFormat::Bc1,
            PackedFormat::R8 if !reads_red => PackedFormat::Rgba8,
            // Only its newest releases work out a normal's z.
            PackedFormat::Bc5 if self == Self::Three => PackedFormat::Bc7,
            PackedFormat::R16 if self == Self::Three => PackedFormat::Rgba16f,
            _ => format,
        }
    }

    /// The container to try first.
    pub fn container(self) -> Container {
        if self == Self::Three { Container::Ktx2 } else { Container::Dds }
    }

    /// Unity turns a DDS file over as it imports it, but cannot do so with these blocks.
    pub fn wants_bottom_row_first(self, format: PackedFormat) -> bool {
        self == Self::Unity && matches!(format, PackedFormat::Bc6h | PackedFormat::Bc7)
    }
}
