//! An image as a file stores it.

use glam::{IVec2, UVec2, Vec2, Vec4, ivec2, vec4};

use super::color::{ColorSpace, DECODED_BYTES, decode_srgb, encode_srgb, to_byte, to_word};
use super::grid::Grid;
use super::packed::FileBlocks;

#[derive(Clone, Debug, PartialEq)]
pub enum Samples {
    Byte(Vec<u8>),
    Word(Vec<u16>),
    /// Always linear.
    Float(Vec<f32>),
}

impl Samples {
    pub fn len(&self) -> usize {
        match self {
            Self::Byte(values) => values.len(),
            Self::Word(values) => values.len(),
            Self::Float(values) => values.len(),
        }
    }

    pub fn picked(&self, indices: impl Iterator<Item = usize>) -> Self {
        match self {
            Self::Byte(values) => Self::Byte(indices.map(|index| values[index]).collect()),
            Self::Word(values) => Self::Word(indices.map(|index| values[index]).collect()),
            Self::Float(values) => Self::Float(indices.map(|index| values[index]).collect()),
        }
    }
}

/// Row 0 is the bottom one, where t = 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Image {
    pub size: UVec2,
    /// Grey, grey and alpha, RGB or RGBA.
    pub channels: usize,
    pub samples: Samples,
}

/// What one file holds: one face or six, each with level 0 and any further mip levels.
#[derive(Clone, Debug)]
pub struct ImageSet {
    pub faces: Vec<Vec<Image>>,
    /// For a 3D texture, the slices of each of its mip levels. Its one face is then its first slice.
    pub slices: Vec<Vec<Image>>,
    /// What was guessed or left out in reading it.
    pub notes: Vec<String>,
    /// If the file is compressed for a GPU.
    pub blocks: Option<FileBlocks>,
    pub color_space: ColorSpace,
}

impl From<Image> for ImageSet {
    fn from(image: Image) -> Self {
        Self::of_faces(vec![vec![image]], Vec::new())
    }
}

impl ImageSet {
    pub fn of_faces(faces: Vec<Vec<Image>>, notes: Vec<String>) -> Self {
        Self { faces, slices: Vec::new(), notes, blocks: None, color_space: ColorSpace::Unstated }
    }

    /// There has to be a slice.
    pub fn of_slices(slices: Vec<Vec<Image>>, notes: Vec<String>) -> Self {
        Self { faces: vec![vec![slices[0][0].clone()]], slices, notes, blocks: None, color_space: ColorSpace::Unstated }
    }

    pub fn first(&self) -> &Image {
        &self.faces[0][0]
    }
}

#[inline(always)]
fn expand<T: Copy>(samples: &[T], color: impl Fn(T) -> f32, alpha: impl Fn(T) -> f32) -> Vec4 {
    match *samples {
        [grey] => glam::Vec3::splat(color(grey)).extend(1.0),
        [grey, opacity] => glam::Vec3::splat(color(grey)).extend(alpha(opacity)),
        [red, green, blue] => vec4(color(red), color(green), color(blue), 1.0),
        [red, green, blue, opacity, ..] => vec4(color(red), color(green), color(blue), alpha(opacity)),
        [] => Vec4::ZERO,
    }
}

impl Image {
    /// Takes rows in the order that files have them, the top one first.
    pub fn from_top_down(size: UVec2, channels: usize, samples: Samples) -> Self {
        Self { size, channels, samples }.flipped()
    }

    pub fn from_linear_colors(size: UVec2, color_at: impl Fn(UVec2) -> Vec4 + Sync) -> Self {
        let encoded = |color: Vec4| color.truncate().map(encode_srgb).extend(color.w);
        Self::from_data(size, |at| encoded(color_at(at)))
    }

    /// Eight bits a channel, stored as they are.
    pub fn from_data(size: UVec2, texel_at: impl Fn(UVec2) -> Vec4 + Sync) -> Self {
        let bytes = Grid::from_fn(size, |at| texel_at(at).to_array().map(to_byte)).values.into_flattened();
        Self { size, channels: 4, samples: Samples::Byte(bytes) }
    }

    pub fn from_scalars(scalars: &Grid<f32>) -> Self {
        Self { size: scalars.size, channels: 1, samples: Samples::Word(scalars.map(to_word).values) }
    }

    pub fn from_radiance(radiance: &Grid<glam::Vec3>) -> Self {
        let floats = bytemuck::cast_slice(&radiance.values).to_vec();
        Self { size: radiance.size, channels: 3, samples: Samples::Float(floats) }
    }

    pub fn flipped(mut self) -> Self {
        fn flip<T>(samples: &mut [T], row: usize) {
            let (lower, upper) = samples.split_at_mut(samples.len() / row / 2 * row);
            for (a, b) in lower.chunks_exact_mut(row).zip(upper.rchunks_exact_mut(row)) {
                a.swap_with_slice(b);
            }
        }
        let row = self.size.x as usize * self.channels;
        match &mut self.samples {
            Samples::Byte(samples) => flip(samples, row),
            Samples::Word(samples) => flip(samples, row),
            Samples::Float(samples) => flip(samples, row),
        }
        self
    }

    /// A new image whose texels are picked from this one.
    pub fn rearranged(&self, size: UVec2, source_of: impl Fn(UVec2) -> UVec2) -> Self {
        let texels = (0..size.y).flat_map(|y| (0..size.x).map(move |x| UVec2::new(x, y)));
        let starts = texels.map(|texel| self.start_of(source_of(texel)));
        let samples = self.samples.picked(starts.flat_map(|start| start..start + self.channels));
        Self { size, channels: self.channels, samples }
    }

    fn start_of(&self, texel: UVec2) -> usize {
        (texel.y as usize * self.size.x as usize + texel.x as usize) * self.channels
    }

    /// The stored colours without alpha, three bytes a texel.
    pub fn rgb_bytes(&self) -> Vec<u8> {
        Grid::from_fn(self.size, |texel| self.texel(texel, false).truncate().to_array().map(to_byte))
            .values
            .into_flattened()
    }

    pub fn has_proportions(&self, across: u32, down: u32) -> bool {
        self.size.x * down == self.size.y * across
    }

    /// 2:1, give or take the rounding of a resized image.
    pub fn has_panorama_proportions(&self) -> bool {
        self.size.x.abs_diff(2 * self.size.y) <= 1 + self.size.x / 100
    }

    pub fn has_alpha(&self) -> bool {
        self.channels.is_multiple_of(2)
    }

    pub fn is_bytes(&self) -> bool {
        matches!(self.samples, Samples::Byte(_))
    }

    pub fn is_float(&self) -> bool {
        matches!(self.samples, Samples::Float(_))
    }

    /// The texel as RGBA, with floats as they are, even infinite or NaN.
    pub fn stored(&self, texel: UVec2) -> Vec4 {
        match &self.samples {
            Samples::Float(floats) => {
                expand(&floats[self.start_of(texel)..][..self.channels], |value| value, |value| value)
            }
            Samples::Byte(_) | Samples::Word(_) => self.texel(texel, false),
        }
    }

    /// The texel as RGBA. With `decode`, integer samples are decoded from sRGB to linear.
    #[inline(always)]
    pub fn texel(&self, texel: UVec2, decode: bool) -> Vec4 {
        let range = self.start_of(texel)..self.start_of(texel) + self.channels;
        let of_byte = |byte: u8| f32::from(byte) / 255.0;
        let of_word = |word: u16| f32::from(word) / 65535.0;
        // Past the half-float range a GPU texture would hold infinity, which filters to black.
        let of_float = |float: f32| if float.is_nan() { 0.0 } else { float.clamp(-65504.0, 65504.0) };
        match &self.samples {
            Samples::Byte(bytes) if decode => expand(&bytes[range], |byte| DECODED_BYTES[usize::from(byte)], of_byte),
            Samples::Byte(bytes) => expand(&bytes[range], of_byte, of_byte),
            Samples::Word(words) if decode => expand(&words[range], |word| decode_srgb(of_word(word)), of_word),
            Samples::Word(words) => expand(&words[range], of_word, of_word),
            Samples::Float(floats) => expand(&floats[range], of_float, of_float),
        }
    }

    /// Bilinear filtering; `wrap` maps an out-of-range texel index into the image.
    pub fn bilinear(&self, st: Vec2, decode: bool, wrap: impl Fn(IVec2) -> IVec2) -> Vec4 {
        let position = st * self.size.as_vec2() - 0.5;
        let cell = position.floor().as_ivec2();
        let weight = position - position.floor();
        let read = |x: i32, y: i32| self.texel(wrap(cell.saturating_add(ivec2(x, y))).as_uvec2(), decode);
        read(0, 0).lerp(read(1, 0), weight.x).lerp(read(0, 1).lerp(read(1, 1), weight.x), weight.y)
    }
}
