//! FLIP (Andersson and others, 2020) for each pixel, and the colours of its error map.

use flip_rs::{DEFAULT_PPD, MAGMA, RgbImage, ldr_flip};
use glam::{UVec2, uvec2};
use rayon::prelude::*;

/// A pixel's FLIP depends on those within this distance.
const FILTERS_REACH: u32 = 12;
/// The rows that one thread measures at a time.
const BAND_ROWS: u32 = 120;

/// Takes three bytes a pixel. It skips the regions where the pictures are equal, and uses every core.
pub fn flip_errors(size: UVec2, picture: &[u8], reference: &[u8]) -> Vec<f32> {
    let grown =
        |[low, high]: [UVec2; 2]| [low.saturating_sub(UVec2::splat(FILTERS_REACH)), (high + FILTERS_REACH).min(size)];
    let places = |[low, high]: [UVec2; 2]| (low.y..high.y).flat_map(move |y| (low.x..high.x).map(move |x| uvec2(x, y)));
    let bytes_of = |at: UVec2| 3 * (at.y * size.x + at.x) as usize..3 * (at.y * size.x + at.x + 1) as usize;
    let measure_band = |number: u32, rows: &mut [f32]| {
        let band = [uvec2(0, number * BAND_ROWS), size.min(uvec2(size.x, (number + 1) * BAND_ROWS))];
        let differing = places(grown(band)).filter(|at| picture[bytes_of(*at)] != reference[bytes_of(*at)]);
        let [low, high] =
            grown(differing.map(|at| [at, at + 1]).reduce(|all, one| [all[0].min(one[0]), all[1].max(one[1])])?);
        let counted = [low.max(band[0]), high.min(band[1])];
        let [corner, end] = grown(counted);
        let cropped = |bytes: &[u8]| {
            let kept: Vec<u8> = places([corner, end]).flat_map(|at| &bytes[bytes_of(at)]).copied().collect();
            RgbImage::new((end.x - corner.x) as usize, (end.y - corner.y) as usize, kept)
        };
        let errors = cropped(reference).and_then(|reference| ldr_flip(&reference, &cropped(picture)?, DEFAULT_PPD));
        let errors = errors.expect("the crops have one size, which is far below the library's limits").into_pixels();
        let error_at = |at: UVec2| errors[((at.y - corner.y) * (end.x - corner.x) + at.x - corner.x) as usize];
        places(counted).for_each(|at| rows[((at.y - band[0].y) * size.x + at.x) as usize] = error_at(at));
        Some(())
    };
    let mut errors = vec![0.0; size.element_product() as usize];
    let bands = errors.par_chunks_mut((BAND_ROWS * size.x) as usize).enumerate();
    bands.for_each(|(number, rows)| _ = measure_band(number as u32, rows));
    errors
}

/// Three bytes for each value from 0 to 1, from black to pale yellow.
pub fn magma(values: &[f32]) -> Vec<u8> {
    let rounded = |share: f32| (share.clamp(0.0, 1.0) * 255.0 + 0.5) as u8;
    values.iter().flat_map(|value| MAGMA[usize::from(rounded(*value))].map(rounded)).collect()
}

#[cfg(test)]
mod tests {
    use nv_flip::{DEFAULT_PIXELS_PER_DEGREE, FlipImageRgb8, flip, magma_lut};

    use super::*;

    #[test]
    fn each_pixel_has_the_error_and_the_colour_that_nvidias_code_gives_for_the_whole_picture() {
        let size = uvec2(120, 250);
        let reference: Vec<u8> = (0..3 * 120 * 250_usize).map(|index| (index * index % 251) as u8).collect();
        let small = [0, 3 * (45 * 120 + 60), 3 * (117 * 120 + 60), reference.len() - 9].map(|at| at..at + 9);
        for changed in small.into_iter().chain([3000..80_000, 0..0]) {
            let mut picture = reference.clone();
            picture[changed.clone()].fill(255);
            let image = |bytes: &[u8]| FlipImageRgb8::with_data(size.x, size.y, bytes);
            let theirs = flip(image(&reference), image(&picture), DEFAULT_PIXELS_PER_DEGREE);
            let errors = flip_errors(size, &picture, &reference).into_iter().zip(theirs.to_vec());
            let worst = errors.map(|(own, theirs)| (own - theirs).abs()).fold(0.0, f32::max);
            assert!(worst < 1e-3, "{changed:?}: {worst}");
            assert!(magma(&theirs.to_vec()) == theirs.apply_color_lut(&magma_lut()).to_vec(), "{changed:?}");
        }
    }
}
