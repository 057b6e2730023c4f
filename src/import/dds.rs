//! DDS textures, with their own mip levels and cube faces.

use ddsfile::{Caps2, D3DFormat, Dds, DxgiFormat as Dxgi};
use glam::uvec2;

use super::limits::check_size;
use super::packed::{Encoding, level_sizes};
use crate::asset::ImageSet;

pub const MAGIC: &[u8] = b"DDS ";

pub fn decode(bytes: &[u8]) -> Result<ImageSet, String> {
    let dds = Dds::read(bytes).map_err(|error| format!("the DDS file is damaged: {error}"))?;
    let size = uvec2(dds.get_width(), dds.get_height());
    check_size(size)?;
    if dds.get_depth() > 1 {
        return Err("it is a 3D texture, and only 2D and cube DDS files are read".into());
    }
    let encoding = encoding(&dds)?;
    let mut rest = &dds.data[..];
    let mut faces = vec![Vec::new(); if dds.header.caps2.contains(Caps2::CUBEMAP) { 6 } else { 1 }];
    for face in &mut faces {
        for size in level_sizes(size, dds.get_num_mipmap_levels()) {
            face.push(encoding.decode(rest, size)?);
            rest = &rest[encoding.byte_count(size)..];
        }
    }
    Ok(ImageSet { faces })
}

fn encoding(dds: &Dds) -> Result<Encoding, String> {
    let four_letters = dds.header.spf.fourcc.as_ref().map(|code| code.0.to_le_bytes());
    Ok(match (dds.get_dxgi_format(), dds.get_d3d_format()) {
        _ if four_letters == Some(*b"BC5U") => Encoding::Bc5 { signed: false },
        _ if four_letters == Some(*b"BC5S") => Encoding::Bc5 { signed: true },
        (Some(Dxgi::R8G8_UNorm), _) => Encoding::Rg,
        _ if four_letters == Some(*b"BC4U") => Encoding::Bc4 { signed: false },
        (Some(Dxgi::R8_UNorm), _) | (_, Some(D3DFormat::L8)) => Encoding::Bytes(1),
        (_, Some(D3DFormat::A8L8)) => Encoding::Bytes(2),
        (Some(Dxgi::R8G8B8A8_UNorm | Dxgi::R8G8B8A8_UNorm_sRGB), _) | (_, Some(D3DFormat::A8B8G8R8)) => {
            Encoding::Bytes(4)
        }
        (Some(Dxgi::B8G8R8A8_UNorm | Dxgi::B8G8R8A8_UNorm_sRGB), _) | (_, Some(D3DFormat::A8R8G8B8)) => {
            Encoding::Bgr(4)
        }
        (Some(Dxgi::B8G8R8X8_UNorm | Dxgi::B8G8R8X8_UNorm_sRGB), _) | (_, Some(D3DFormat::X8R8G8B8)) => Encoding::Bgrx,
        (_, Some(D3DFormat::R8G8B8)) => Encoding::Bgr(3),
        (Some(Dxgi::R16_UNorm), _) | (_, Some(D3DFormat::L16)) => Encoding::Words(1),
        (Some(Dxgi::R16G16B16A16_UNorm), _) | (_, Some(D3DFormat::A16B16G16R16)) => Encoding::Words(4),
        (Some(Dxgi::R16_Float), _) | (_, Some(D3DFormat::R16F)) => Encoding::Halves(1),
        (Some(Dxgi::R16G16B16A16_Float), _) | (_, Some(D3DFormat::A16B16G16R16F)) => Encoding::Halves(4),
        (Some(Dxgi::R32_Float), _) | (_, Some(D3DFormat::R32F)) => Encoding::Floats(1),
        (Some(Dxgi::R32G32B32A32_Float), _) | (_, Some(D3DFormat::A32B32G32R32F)) => Encoding::Floats(4),
        (Some(Dxgi::BC1_UNorm | Dxgi::BC1_UNorm_sRGB), _) => Encoding::Bc1,
        (Some(Dxgi::BC2_UNorm | Dxgi::BC2_UNorm_sRGB), _) => Encoding::Bc2,
        (Some(Dxgi::BC3_UNorm | Dxgi::BC3_UNorm_sRGB), _) => Encoding::Bc3,
        (Some(Dxgi::BC4_SNorm), _) => Encoding::Bc4 { signed: true },
        (Some(Dxgi::BC4_UNorm), _) => Encoding::Bc4 { signed: false },
        (Some(Dxgi::BC5_SNorm), _) => Encoding::Bc5 { signed: true },
        (Some(Dxgi::BC5_UNorm), _) => Encoding::Bc5 { signed: false },
        (Some(Dxgi::BC6H_UF16), _) => Encoding::Bc6 { signed: false },
        (Some(Dxgi::BC6H_SF16), _) => Encoding::Bc6 { signed: true },
        (Some(Dxgi::BC7_UNorm | Dxgi::BC7_UNorm_sRGB), _) => Encoding::Bc7,
        (Some(other), _) => return Err(format!("its texel format, {other:?}, is not read")),
        (_, Some(other)) => return Err(format!("its texel format, {other:?}, is not read")),
        (None, None) => return Err("its texel format is not a known one".into()),
    })
}
