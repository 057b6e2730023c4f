//! Rearranging an image's texels and channels, whatever type its samples have.

use glam::{UVec2, Vec3, Vec4, uvec2};

use super::color::{to_byte, to_word};
use super::grid::Grid;
use super::image::{Image, Samples};

impl Image {
    /// The same kind of samples, with other values.
    pub fn remade(&self, channels: usize, texel_at: impl Fn(UVec2) -> Vec4 + Sync) -> Self {
        fn values<T: Copy + Default + Send + Sync>(
            size: UVec2,
            channels: usize,
            texel_at: impl Fn(UVec2) -> Vec4 + Sync,
            store: fn(f32) -> T,
        ) -> Vec<T> {
            let texels = Grid::from_fn(size, |at| texel_at(at).to_array().map(store)).values;
            let kept: &[usize] = if channels == 2 { &[0, 3] } else { &[0, 1, 2, 3][..channels] };
            texels.iter().flat_map(|texel| kept.iter().map(|channel| texel[*channel])).collect()
        }
        let samples = match self.samples {
            Samples::Byte(_) => Samples::Byte(values(self.size, channels, texel_at, to_byte)),
            Samples::Word(_) => Samples::Word(values(self.size, channels, texel_at, to_word)),
            Samples::Float(_) => Samples::Float(values(self.size, channels, texel_at, |value| value)),
        };
        Self { size: self.size, channels, samples }
    }

    pub fn with_channels(&self, kept: &[usize]) -> Self {
        let starts = (0..self.samples.len()).step_by(self.channels);
        let samples = self.samples.picked(starts.flat_map(|start| kept.iter().map(move |channel| start + channel)));
        Self { size: self.size, channels: kept.len(), samples }
    }

    pub fn without_alpha(self) -> Self {
        if self.has_alpha() { self.with_channels(&[0, 1, 2][..self.channels - 1]) } else { self }
    }

    /// Each letter is r, g, b, a, 0 or 1, and says where that channel comes from.
    pub fn swizzled(&self, letters: [u8; 4]) -> Self {
        let pick = |texel: Vec4, letter: u8| match b"rgba".iter().position(|known| *known == letter) {
            Some(channel) => texel[channel],
            None => f32::from(letter == b'1'),
        };
        self.remade(if letters[3] == b'1' { 3 } else { 4 }, |at| {
            letters.map(|letter| pick(self.stored(at), letter)).into()
        })
    }

    /// A normal map whose x and y are these channels, with the z that makes a unit vector of them.
    pub fn with_z_from(&self, [x, y]: [usize; 2]) -> Self {
        self.remade(3, |at| {
            let stored = self.stored(at);
            let tilt = glam::vec2(stored[x], stored[y]) * 2.0 - 1.0;
            (tilt.extend((1.0 - tilt.length_squared()).max(0.0).sqrt()) / 2.0 + 0.5).extend(1.0)
        })
    }

    /// Divides the colours by the alpha that they were multiplied with.
    pub fn unpremultiply(&mut self) {
        if self.alphas().any(|alpha| alpha < 1.0) {
            let straight = |texel: Vec4| texel / Vec3::splat(if texel.w > 0.0 { texel.w } else { 1.0 }).extend(1.0);
            *self = self.remade(self.channels, |at| straight(self.stored(at)));
        }
    }

    /// Each texel's alpha, or nothing if there is no such channel.
    pub fn alphas(&self) -> impl Iterator<Item = f32> {
        let rows = if self.has_alpha() { self.size.y } else { 0 };
        (0..rows).flat_map(move |y| (0..self.size.x).map(move |x| self.stored(uvec2(x, y)).w))
    }

    /// What an opacity map says of each texel: in its alpha, or else as a grey.
    pub fn opacities(&self, is_in_alpha: bool) -> impl Iterator<Item = f32> {
        let channel = if is_in_alpha { 3 } else { 0 };
        (0..self.size.y).flat_map(move |y| (0..self.size.x).map(move |x| self.stored(uvec2(x, y))[channel]))
    }

    /// Whether it has light that an integer format would cut off.
    pub fn exceeds_one(&self) -> bool {
        matches!(&self.samples, Samples::Float(values) if values.iter().any(|value| *value > 1.01))
    }

    pub fn is_invisible(&self) -> bool {
        self.has_alpha() && self.alphas().all(|alpha| alpha <= 0.0)
    }

    /// Upright, going by the number of an EXIF orientation.
    pub fn turned(self, exif: u8) -> Self {
        // Whether to swap the axes, and then whether to reverse each. Row 0 is the bottom one.
        let (swaps, reverses) = match exif {
            2 => (false, [true, false]),
            3 => (false, [true, true]),
            4 => (false, [false, true]),
            5 => (true, [true, true]),
            6 => (true, [true, false]),
            7 => (true, [false, false]),
            8 => (true, [false, true]),
            _ => return self,
        };
        let swapped = |pair: UVec2| if swaps { uvec2(pair.y, pair.x) } else { pair };
        self.rearranged(swapped(self.size), |at| {
            UVec2::select(reverses.into(), self.size - 1 - swapped(at), swapped(at))
        })
    }
}
