//! Making each mip level from the one above.

use std::f32::consts::PI;
use std::ops::{Add, Mul};

use glam::{UVec2, uvec2};
use rayon::prelude::*;

use super::wrap::wrap_index;
use crate::asset::{Grid, Image, encode_srgb};
use crate::scene::{MipFilter, Wrap};

pub trait Texel: Copy + Default + Send + Sync + Add<Output = Self> + Mul<f32, Output = Self> {}
impl<T: Copy + Default + Send + Sync + Add<Output = T> + Mul<f32, Output = T>> Texel for T {}

/// Levels 1 and up, down to 1×1, of an image whose level 0 is read through `texel`.
pub fn chain<T: Texel>(
    size: UVec2,
    texel: impl Fn(UVec2) -> T + Sync,
    filter: MipFilter,
    wrap: [Wrap; 2],
) -> Vec<Grid<T>> {
    let first = halve(size, texel, filter, wrap);
    std::iter::successors(first, |above| halve(above.size, |at| above.at(at), filter, wrap)).collect()
}

/// The same, but with `first` the image is resized to that, and the chain goes on from there.
pub fn chain_from<T: Texel>(
    first: Option<UVec2>,
    size: UVec2,
    texel: impl Fn(UVec2) -> T + Sync,
    filter: MipFilter,
    wrap: [Wrap; 2],
) -> Vec<Grid<T>> {
    let Some(first) = first else { return chain(size, texel, filter, wrap) };
    // Between sizes this close, a box would blur some texels and not others.
    let first = resize([size, first], texel, MipFilter::Lanczos, wrap);
    let rest = chain(first.size, |at| first.at(at), filter, wrap);
    [first].into_iter().chain(rest).collect()
}

/// The image at a smaller size, with a filter that reads across its edges as `wrap` says. Colours are averaged
/// as light, and weighted by alpha.
pub fn resized_image(image: &Image, size: UVec2, is_color: bool, filter: MipFilter, wrap: [Wrap; 2]) -> Image {
    let weight = |alpha: f32| if is_color { alpha.max(0.0) + 1e-3 } else { 1.0 };
    let weighted = |at: UVec2| {
        let texel = image.texel(at, is_color);
        (texel.truncate() * weight(texel.w)).extend(texel.w)
    };
    let means = resize([image.size, size], weighted, filter, wrap);
    Image::from_data(size, |at| {
        let mean = means.at(at);
        let color = mean.truncate() / weight(mean.w);
        if is_color { color.map(encode_srgb) } else { color }.extend(mean.w)
    })
}

pub fn box_chain<T: Texel>(size: UVec2, texel: impl Fn(UVec2) -> T + Sync) -> Vec<Grid<T>> {
    chain(size, texel, MipFilter::Box, [Wrap::Clamp; 2])
}

fn halve<T: Texel>(
    size: UVec2,
    texel: impl Fn(UVec2) -> T + Sync,
    filter: MipFilter,
    wrap: [Wrap; 2],
) -> Option<Grid<T>> {
    (size != UVec2::ONE).then(|| resize([size, (size / 2).max(UVec2::ONE)], texel, filter, wrap))
}

fn resize<T: Texel>(
    [size, new]: [UVec2; 2],
    texel: impl Fn(UVec2) -> T + Sync,
    filter: MipFilter,
    wrap: [Wrap; 2],
) -> Grid<T> {
    let columns = taps(size.x, new.x, filter, wrap[0]);
    let rows = taps(size.y, new.y, filter, wrap[1]);
    let mut values = vec![T::default(); new.element_product() as usize];
    values.par_chunks_mut(new.x as usize).zip(&rows).for_each(|(out, row)| {
        let blend_rows = |x: u32| row.iter().fold(T::default(), |sum, &(y, weight)| sum + texel(uvec2(x, y)) * weight);
        let line: Vec<T> = (0..size.x).map(blend_rows).collect();
        for (value, column) in out.iter_mut().zip(&columns) {
            *value = column.iter().fold(T::default(), |sum, &(x, weight)| sum + line[x as usize] * weight);
        }
    });
    Grid { size: new, values }
}

/// The filter taps along one axis: for each of the `to` output texels, the source texels and their weights.
fn taps(from: u32, to: u32, filter: MipFilter, wrap: Wrap) -> Vec<Vec<(u32, f32)>> {
    let ratio = from as f32 / to as f32;
    let sinc = |x: f32| if x == 0.0 { 1.0 } else { (PI * x).sin() / (PI * x) };
    let reach = ratio
        * match filter {
            MipFilter::Box => 0.5,
            MipFilter::Lanczos => 3.0,
        };
    let taps_of = |texel: u32| {
        let center = (texel as f32 + 0.5) * ratio;
        let weight = |index: f32| match (filter, (index + 0.5 - center) / ratio) {
            // Weighted by overlap, since at an odd size a source texel can straddle two output texels.
            (MipFilter::Box, _) => (index + 1.0).min(center + reach) - index.max(center - reach),
            (MipFilter::Lanczos, distance) if distance.abs() < 3.0 => sinc(distance) * sinc(distance / 3.0),
            (MipFilter::Lanczos, _) => 0.0,
        };
        let indices = (center - reach).floor() as i32..(center + reach).ceil() as i32;
        let total: f32 = indices.clone().map(|index| weight(index as f32)).sum();
        indices.map(|index| (wrap_index(wrap, index, from) as u32, weight(index as f32) / total)).collect()
    };
    (0..to).map(taps_of).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_5_by_3_image_shares_its_middle_column_between_two_texels() {
        let levels = box_chain(uvec2(5, 3), |at| (at.x + 10 * at.y) as f32);
        assert_eq!(levels.iter().map(|level| level.size).collect::<Vec<_>>(), [uvec2(2, 1), uvec2(1, 1)]);
        // (0 + 1 + 2/2) / 2.5 and (2/2 + 3 + 4) / 2.5, plus the rows' mean of 10.
        for (actual, expected) in levels[0].values.iter().chain(&levels[1].values).zip([10.8, 13.2, 12.0]) {
            assert!((actual - expected).abs() < 1e-4, "{actual} is not {expected}");
        }
    }

    #[test]
    fn a_single_texel_has_no_further_level() {
        assert!(box_chain(UVec2::ONE, |_| 1.0).is_empty());
    }

    #[test]
    fn lanczos_keeps_more_of_a_wave_than_a_box_does() {
        let amplitude = |filter| {
            let levels = chain(uvec2(64, 1), |at| (PI / 4.0 * (at.x as f32 + 0.5)).sin(), filter, [Wrap::Repeat; 2]);
            (levels[0].values.iter().map(|value| value * value).sum::<f32>() / 16.0).sqrt()
        };
        // The mean of two neighbours scales a wave of period 8 by cos(π/8).
        assert!((amplitude(MipFilter::Box) - (PI / 8.0).cos()).abs() < 1e-3);
        assert!((amplitude(MipFilter::Lanczos) - 1.0).abs() < 0.02);
    }
}
