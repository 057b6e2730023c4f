//! A 3D colour map with its mip chain.

use glam::{UVec2, UVec3, Vec4};

use super::encode::encode;
use super::mips::box_chain;
use crate::asset::{Grid, Image, Shape, TexelFormat, TextureData, encode_srgb};

/// `supplied` has the slices of level 0, and of any further levels to keep. With `decode`, a shader gets linear light.
pub fn volume_texture(supplied: &[Vec<Image>], decode: bool, mipmaps: bool) -> TextureData {
    let size = supplied[0][0].size.extend(supplied[0].len() as u32);
    let format = match supplied[0].iter().all(Image::is_bytes) {
        true if decode => TexelFormat::Rgba8Srgb,
        true => TexelFormat::Rgba8,
        false => TexelFormat::Rgba16Float,
    };
    let stays_encoded = format == TexelFormat::Rgba8Srgb;
    let as_supplied = |slice: &Image| encode(slice.size, format, |at| slice.texel(at, decode && !stays_encoded));
    let mut levels: Vec<Vec<u8>> =
        supplied.iter().map(|slices| slices.iter().flat_map(as_supplied).collect()).collect();

    let stored = |texel: Vec4| if stays_encoded { texel.truncate().map(encode_srgb).extend(texel.w) } else { texel };
    let last = &supplied[supplied.len() - 1];
    let mut smaller =
        mipmaps.then(|| halved(last[0].size.extend(last.len() as u32), |at, z| last[z].texel(at, decode))).flatten();
    while let Some(slices) = smaller {
        levels.push(slices.iter().flat_map(|slice| encode(slice.size, format, |at| stored(slice.at(at)))).collect());
        smaller = halved(slices[0].size.extend(slices.len() as u32), |at, z| slices[z].at(at));
    }
    TextureData { shape: Shape::Volume, size, format, levels }
}

/// The next mip level, in which each texel is the mean of the box that it covers. None after 1×1×1.
fn halved(size: UVec3, texel: impl Fn(UVec2, usize) -> Vec4 + Sync) -> Option<Vec<Grid<Vec4>>> {
    let count = (size.z / 2).max(1);
    let thickness = size.z as f32 / count as f32;
    let slice = |number: u32| {
        let (from, to) = (number as f32 * thickness, (number + 1) as f32 * thickness);
        let share = |z: usize| (to.min(z as f32 + 1.0) - from.max(z as f32)) / thickness;
        let covered = || from as usize..(to.ceil() as usize).min(size.z as usize);
        let mean = |at: UVec2| covered().map(|z| texel(at, z) * share(z)).sum::<Vec4>();
        box_chain(size.truncate(), mean).into_iter().next().unwrap_or_else(|| Grid::from_fn(UVec2::ONE, mean))
    };
    (size != UVec3::ONE).then(|| (0..count).map(slice).collect())
}
