//! A map's texels in one of the formats that textures are shipped in.

use glam::UVec2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::EnumString, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum PackedFormat {
    Bc1,
    Bc2,
    Bc3,
    Bc4,
    Bc5,
    Bc6h,
    Bc7,
    R8,
    R16,
    Rg8,
    Rgb565,
    Rgba4,
    Rgba8,
    Rgb9e5,
    Rgba16f,
}

impl PackedFormat {
    /// The side of its blocks in texels, the bytes of one, and its channels.
    const fn layout(self) -> (u32, usize, usize) {
        match self {
            Self::Bc1 => (4, 8, 4),
            Self::Bc2 | Self::Bc3 | Self::Bc7 => (4, 16, 4),
            Self::Bc4 => (4, 8, 1),
            Self::Bc5 => (4, 16, 2),
            Self::Bc6h => (4, 16, 3),
            Self::R8 => (1, 1, 1),
            Self::R16 => (1, 2, 1),
            Self::Rg8 => (1, 2, 2),
            Self::Rgb565 => (1, 2, 3),
            Self::Rgba4 => (1, 2, 4),
            Self::Rgba8 => (1, 4, 4),
            Self::Rgb9e5 => (1, 4, 3),
            Self::Rgba16f => (1, 8, 4),
        }
    }

    pub const fn block_side(self) -> u32 {
        self.layout().0
    }

    pub const fn block_bytes(self) -> usize {
        self.layout().1
    }

    pub const fn channels(self) -> usize {
        self.layout().2
    }

    /// As a sentence writes it.
    pub fn label(self) -> String {
        self.to_string().to_uppercase()
    }

    pub fn has_blocks(self) -> bool {
        self.block_side() > 1
    }

    pub fn is_float(self) -> bool {
        matches!(self, Self::Bc6h | Self::Rgb9e5 | Self::Rgba16f)
    }

    /// Whether it can hold sRGB values. The others hold light itself.
    pub fn has_srgb(self) -> bool {
        self.channels() >= 3 && !self.is_float()
    }

    /// How many blocks cover an image, across and down.
    pub fn blocks(self, size: UVec2) -> UVec2 {
        size.map(|side| side.div_ceil(self.block_side()))
    }

    pub fn bytes(self, size: UVec2) -> usize {
        let blocks = self.blocks(size);
        blocks.x as usize * blocks.y as usize * self.block_bytes()
    }

    /// The same format as the dds crate names it.
    pub fn in_dds(self) -> dds::Format {
        match self {
            Self::Bc1 => dds::Format::BC1_UNORM,
            Self::Bc2 => dds::Format::BC2_UNORM,
            Self::Bc3 => dds::Format::BC3_UNORM,
            Self::Bc4 => dds::Format::BC4_UNORM,
            Self::Bc5 => dds::Format::BC5_UNORM,
            Self::Bc6h => dds::Format::BC6H_UF16,
            Self::Bc7 => dds::Format::BC7_UNORM,
            Self::R8 => dds::Format::R8_UNORM,
            Self::R16 => dds::Format::R16_UNORM,
            Self::Rg8 => dds::Format::R8G8_UNORM,
            Self::Rgb565 => dds::Format::B5G6R5_UNORM,
            Self::Rgba4 => dds::Format::B4G4R4A4_UNORM,
            Self::Rgba8 => dds::Format::R8G8B8A8_UNORM,
            Self::Rgb9e5 => dds::Format::R9G9B9E5_SHAREDEXP,
            Self::Rgba16f => dds::Format::R16G16B16A16_FLOAT,
        }
    }

    pub fn with_blocks_like(format: dds::Format) -> Option<Self> {
        let all = [Self::Bc1, Self::Bc2, Self::Bc3, Self::Bc4, Self::Bc5, Self::Bc6h, Self::Bc7];
        all.into_iter().find(|own| own.in_dds() == format)
    }
}

/// Each level has its top row first, as in a file: a BC6H or BC7 block cannot be turned over without loss.
#[derive(Clone, Debug, PartialEq)]
pub struct Packed {
    pub format: PackedFormat,
    pub is_srgb: bool,
    pub size: UVec2,
    pub levels: Vec<Vec<u8>>,
    /// Of level 0 against what it was encoded from, in decibels. None if it came from a file like this.
    pub psnr: Option<f64>,
}

impl Packed {
    pub fn size_at(&self, level: usize) -> UVec2 {
        level_size(self.size, level)
    }

    pub fn bytes(&self) -> usize {
        self.levels.iter().map(Vec::len).sum()
    }
}

pub fn level_size(size: UVec2, level: usize) -> UVec2 {
    (size >> level as u32).max(UVec2::ONE)
}

/// A Basis Universal texture as an engine holds it, once it is transcoded to the GPU's own blocks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transcoded {
    /// `etc1s` or `uastc`.
    pub format: &'static str,
    /// With the file's mip levels.
    pub bytes: usize,
}

/// The blocks that a file came in.
#[derive(Clone, Debug)]
pub enum FileBlocks {
    /// They hold just what the decoded images do.
    Kept(Packed),
    /// Their name, if only the decoded images can be used.
    Decoded(String),
    /// Basis Universal, of which only the decoded images can be used too.
    Basis(Transcoded),
}

impl FileBlocks {
    pub fn name(&self) -> String {
        match self {
            Self::Kept(packed) => packed.format.label(),
            Self::Decoded(name) => name.clone(),
            Self::Basis(_) => "Basis Universal".into(),
        }
    }
}
