//! KTX2 textures, with their own mip levels and cube faces.

use std::io::Read;

use glam::uvec2;
use ktx2::{Format, Reader, SupercompressionScheme};

use super::limits::{MAX_IMAGE_BYTES, check_size};
use super::packed::{Encoding, level_sizes};
use crate::asset::ImageSet;

pub const MAGIC: &[u8] = b"\xABKTX 20\xBB";

pub fn decode(bytes: &[u8]) -> Result<ImageSet, String> {
    let reader = Reader::new(bytes).map_err(|error| format!("the KTX2 file is damaged: {error}"))?;
    let header = reader.header();
    let size = uvec2(header.pixel_width, header.pixel_height.max(1));
    check_size(size)?;
    if header.pixel_depth > 1 {
        return Err("it is a 3D texture, and only 2D and cube KTX2 files are read".into());
    }
    let encoding =
        encoding(header.format.ok_or("it is Basis Universal, which is not read; save it as BCn or uncompressed")?)?;
    let rows_go_up = reader.key_value_data().any(|(key, value)| key == "KTXorientation" && value.starts_with(b"ru"));

    let mut faces = vec![Vec::new(); if header.face_count == 6 { 6 } else { 1 }];
    if (encoding.byte_count(size) * faces.len()) as u64 > MAX_IMAGE_BYTES {
        return Err(format!("it claims to hold more than {} GiB, which is the limit", MAX_IMAGE_BYTES >> 30));
    }
    for (level, size) in reader.levels().zip(level_sizes(size, header.level_count)) {
        let face_bytes = encoding.byte_count(size);
        let mut inflated = Vec::new();
        let data = match header.supercompression_scheme {
            None => level.data,
            Some(SupercompressionScheme::Zstandard) => {
                let stream = ruzstd::decoding::StreamingDecoder::new(level.data).map_err(|error| error.to_string())?;
                stream
                    .take((face_bytes * faces.len()) as u64)
                    .read_to_end(&mut inflated)
                    .map_err(|error| error.to_string())?;
                &inflated
            }
            Some(other) => return Err(format!("it is compressed with {other:?}, and only Zstandard is read")),
        };
        for (number, face) in faces.iter_mut().enumerate() {
            let image = encoding.decode(data.get(number * face_bytes..).unwrap_or_default(), size)?;
            face.push(if rows_go_up { image.flipped() } else { image });
        }
    }
    if faces[0].is_empty() { Err("it holds no image".into()) } else { Ok(ImageSet { faces }) }
}

fn encoding(format: Format) -> Result<Encoding, String> {
    Ok(match format {
        Format::R8_UNORM | Format::R8_SRGB => Encoding::Bytes(1),
        Format::R8G8_UNORM => Encoding::Rg,
        Format::R8G8_SRGB => Encoding::Bytes(2),
        Format::R8G8B8_UNORM | Format::R8G8B8_SRGB => Encoding::Bytes(3),
        Format::R8G8B8A8_UNORM | Format::R8G8B8A8_SRGB => Encoding::Bytes(4),
        Format::B8G8R8_UNORM | Format::B8G8R8_SRGB => Encoding::Bgr(3),
        Format::B8G8R8A8_UNORM | Format::B8G8R8A8_SRGB => Encoding::Bgr(4),
        Format::R16_UNORM => Encoding::Words(1),
        Format::R16G16B16_UNORM => Encoding::Words(3),
        Format::R16G16B16A16_UNORM => Encoding::Words(4),
        Format::R16_SFLOAT => Encoding::Halves(1),
        Format::R16G16B16_SFLOAT => Encoding::Halves(3),
        Format::R16G16B16A16_SFLOAT => Encoding::Halves(4),
        Format::R32_SFLOAT => Encoding::Floats(1),
        Format::R32G32B32_SFLOAT => Encoding::Floats(3),
        Format::R32G32B32A32_SFLOAT => Encoding::Floats(4),
        Format::BC1_RGB_UNORM_BLOCK | Format::BC1_RGB_SRGB_BLOCK => Encoding::Bc1,
        Format::BC1_RGBA_UNORM_BLOCK | Format::BC1_RGBA_SRGB_BLOCK => Encoding::Bc1,
        Format::BC2_UNORM_BLOCK | Format::BC2_SRGB_BLOCK => Encoding::Bc2,
        Format::BC3_UNORM_BLOCK | Format::BC3_SRGB_BLOCK => Encoding::Bc3,
        Format::BC4_UNORM_BLOCK => Encoding::Bc4 { signed: false },
        Format::BC4_SNORM_BLOCK => Encoding::Bc4 { signed: true },
        Format::BC5_UNORM_BLOCK => Encoding::Bc5 { signed: false },
        Format::BC5_SNORM_BLOCK => Encoding::Bc5 { signed: true },
        Format::BC6H_UFLOAT_BLOCK => Encoding::Bc6 { signed: false },
        Format::BC6H_SFLOAT_BLOCK => Encoding::Bc6 { signed: true },
        Format::BC7_UNORM_BLOCK | Format::BC7_SRGB_BLOCK => Encoding::Bc7,
        other => return Err(format!("its texel format, {other:?}, is not read")),
    })
}
