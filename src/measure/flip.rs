//! FLIP (Andersson and others, 2020) for each pixel, and the colours of its error map.

use flip_rs::{DEFAULT_PPD, MAGMA, RgbImage, ldr_flip};
use glam::{UVec2, uvec2};
use rayon::prelude::*;

/// A pixel's FLIP depends on those within this distance.
const FILTERS_REACH: u32 = 12;
/// The rows that one thread measures at a time.
const BAND_ROWS: u32 = 120;

/// Takes three bytes a pixel. It skips the regions where the pictures are equal, and uses every core.
pub fn flip_errors<'a>(size: UVec2, picture: &'a [u8], reference: &'a [u8]) -> Vec<f32> {
    let grown =
        |[low, high]: [UVec2; 2]| [low.saturating_sub(UVec2::splat(FILTERS_REACH)), (high + FILTERS_REACH).min(size)];
    let row_of = |bytes: &'a [u8], y: u32| bytes[3 * (y * size.x) as usize..][..3 * size.x as usize].as_chunks::<3>().0;
    let measure_band = |number: u32, rows: &mut [f32]| {
        let band = [uvec2(0, number * BAND_ROWS), size.min(uvec2(size.x, (number + 1) * BAND_ROWS))];
        let differing = (grown(band)[0].y..grown(band)[1].y).filter_map(|y| {
            let (own, other) = (row_of(picture, y), row_of(reference, y));
            (own != other).then_some(())?;
            let differs = |x: &u32| own[*x as usize] != other[*x as usize];
            Some([uvec2((0..size.x).find(differs)?, y), uvec2((0..size.x).rfind(differs)? + 1, y + 1)])
        });
        let [low, high] = grown(differing.reduce(|all, one| [all[0].min(one[0]), all[1].max(one[1])])?);
        let counted = [low.max(band[0]), high.min(band[1])];
        let [corner, end] = grown(counted);
        let cropped = |bytes: &'a [u8]| {
            let rows: Vec<_> =
                (corner.y..end.y).map(|y| &row_of(bytes, y)[corner.x as usize..end.x as usize]).collect();
            let kept = rows.concat().into_flattened();
            RgbImage::new((end.x - corner.x) as usize, (end.y - corner.y) as usize, kept)
        };
        let errors = cropped(reference).and_then(|reference| ldr_flip(&reference, &cropped(picture)?, DEFAULT_PPD));
        let errors = errors.expect("the crops have one size, which is far below the library's limits").into_pixels();
        let width = (counted[1].x - counted[0].x) as usize;
        for y in counted[0].y..counted[1].y {
            let found = &errors[((y - corner.y) * (end.x - corner.x) + counted[0].x - corner.x) as usize..][..width];
            rows[((y - band[0].y) * size.x + counted[0].x) as usize..][..width].copy_from_slice(found);
        }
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
