//! Writing a texture with its mip levels as a DDS or KTX2 file.

use std::path::Path;

use dds::header::{Dx10Header, DxgiFormat, Header};
use ktx2::{Format, Index, LevelIndex, dfd};

use crate::asset::{Packed, PackedFormat};
use crate::error::{Error, InFile, Result};
use crate::files;

type Encoded = std::result::Result<Vec<u8>, Box<dyn std::error::Error>>;

#[derive(Clone, Copy, PartialEq)]
pub enum Container {
    Dds,
    Ktx2,
}

impl Container {
    pub fn of(path: &Path) -> Result<Self> {
        match &*files::extension(path) {
            "dds" => Ok(Self::Dds),
            "ktx2" => Ok(Self::Ktx2),
            _ => Err(Error::file(path, "a texture's name must end in .dds or .ktx2")),
        }
    }
}

/// The name's extension picks the container. There is one face, or the six of a cube, of one size and format. Without
/// `names_r8`, a DDS file has R8 as luminance, which more readers know but some cannot filter.
pub fn encode_texture(faces: &[&Packed], names_r8: bool, path: &Path) -> Result<Vec<u8>> {
    match Container::of(path)? {
        Container::Dds => as_dds(faces, names_r8),
        Container::Ktx2 => as_ktx2(faces),
    }
    .in_file(path)
}

fn as_dds(faces: &[&Packed], names_r8: bool) -> Encoded {
    use PackedFormat::{Bc1, Bc2, Bc3, R8, Rgb565, Rgba4};
    let packed = faces[0];
    let new = if faces.len() == 1 { Dx10Header::new_image } else { Dx10Header::new_cube_map };
    let linear = DxgiFormat::try_from(packed.format.in_dds()).map_err(|_| "DDS has no such format")?;
    let named = |format: DxgiFormat| {
        Header::Dx10(new(packed.size.x, packed.size.y, format)).with_mipmap_count(packed.levels.len() as u32)
    };
    // Many readers know these formats only by the legacy header, which has no colour space and is read as sRGB.
    let is_classic = matches!((packed.format, packed.is_srgb), (Bc1 | Bc2 | Bc3, true) | (Rgb565 | Rgba4, _))
        || (packed.format == R8 && !names_r8);
    let header = match named(linear).to_dx9().filter(|_| is_classic) {
        Some(classic) => Header::Dx9(classic),
        None => named(if packed.is_srgb { linear.to_srgb() } else { linear }),
    };
    let mut bytes = Vec::new();
    header.write(&mut bytes)?;
    bytes.extend(faces.iter().flat_map(|face| &face.levels).flatten());
    Ok(bytes)
}

fn in_vulkan(packed: &Packed) -> Format {
    let [linear, srgb] = match packed.format {
        PackedFormat::Bc1 => [Format::BC1_RGBA_UNORM_BLOCK, Format::BC1_RGBA_SRGB_BLOCK],
        PackedFormat::Bc2 => [Format::BC2_UNORM_BLOCK, Format::BC2_SRGB_BLOCK],
        PackedFormat::Bc3 => [Format::BC3_UNORM_BLOCK, Format::BC3_SRGB_BLOCK],
        PackedFormat::Bc4 => [Format::BC4_UNORM_BLOCK; 2],
        PackedFormat::Bc5 => [Format::BC5_UNORM_BLOCK; 2],
        PackedFormat::Bc6h => [Format::BC6H_UFLOAT_BLOCK; 2],
        PackedFormat::Bc7 => [Format::BC7_UNORM_BLOCK, Format::BC7_SRGB_BLOCK],
        PackedFormat::R8 => [Format::R8_UNORM; 2],
        PackedFormat::R16 => [Format::R16_UNORM; 2],
        PackedFormat::Rg8 => [Format::R8G8_UNORM; 2],
        PackedFormat::Rgb565 => [Format::R5G6B5_UNORM_PACK16; 2],
        PackedFormat::Rgba4 => [Format::A4R4G4B4_UNORM_PACK16; 2],
        PackedFormat::Rgba8 => [Format::R8G8B8A8_UNORM, Format::R8G8B8A8_SRGB],
        PackedFormat::Rgb9e5 => [Format::E5B9G9R9_UFLOAT_PACK32; 2],
        PackedFormat::Rgba16f => [Format::R16G16B16A16_SFLOAT; 2],
    };
    if packed.is_srgb { srgb } else { linear }
}

/// The header, the index of levels, the format's descriptor, the writer's name, and the levels from the smallest up.
fn as_ktx2(faces: &[&Packed]) -> Encoded {
    let packed = faces[0];
    let format = in_vulkan(packed);
    let transfer = packed.is_srgb.then_some(ktx2::TransferFunction::SRGB);
    let (basic, type_size) =
        dfd::Basic::from_format_with(format, false, transfer, None, None).map_err(|error| error.to_string())?;
    let with_length = |bytes: &[u8], more: usize| [&((bytes.len() + more) as u32).to_le_bytes(), bytes].concat();
    let descriptor = with_length(&dfd::Block::Basic(basic).to_vec(), size_of::<u32>());
    let mut values = with_length(b"KTXwriter\0texelscope\0", 0);
    values.resize(values.len().next_multiple_of(4), 0);

    let start = ktx2::Header::LENGTH + packed.levels.len() * LevelIndex::LENGTH;
    let header = ktx2::Header {
        format: Some(format),
        type_size,
        pixel_width: packed.size.x,
        pixel_height: packed.size.y,
        pixel_depth: 0,
        layer_count: 0,
        face_count: faces.len() as u32,
        level_count: packed.levels.len() as u32,
        supercompression_scheme: None,
        index: Index {
            dfd_byte_offset: start as u32,
            dfd_byte_length: descriptor.len() as u32,
            kvd_byte_offset: (start + descriptor.len()) as u32,
            kvd_byte_length: values.len() as u32,
            sgd_byte_offset: 0,
            sgd_byte_length: 0,
        },
    };
    let mut bytes = header.as_bytes().to_vec();
    bytes.resize(start, 0);
    bytes.extend(descriptor.iter().chain(&values));
    for number in (0..packed.levels.len()).rev() {
        let level: Vec<u8> = faces.iter().flat_map(|face| &face.levels[number]).copied().collect();
        bytes.resize(bytes.len().next_multiple_of(packed.format.block_bytes().max(4)), 0);
        let (byte_offset, byte_length) = (bytes.len() as u64, level.len() as u64);
        let entry = LevelIndex { byte_offset, byte_length, uncompressed_byte_length: byte_length };
        bytes[ktx2::Header::LENGTH + number * LevelIndex::LENGTH..][..LevelIndex::LENGTH]
            .copy_from_slice(&entry.as_bytes());
        bytes.extend(level);
    }
    Ok(bytes)
}
