//! How far one picture is from another.

use glam::{UVec2, uvec2};
use nv_flip::{DEFAULT_PIXELS_PER_DEGREE, FlipImageRgb8, flip, magma_lut};
use rayon::prelude::*;

use super::patch::Patch;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Score {
    /// The mean of FLIP (Andersson and others, 2020), from 0 for no visible difference to 1.
    pub flip_mean: f64,
    /// In decibels, of the stored 8-bit values; infinite for equal pictures.
    pub psnr: f64,
    pub patch: Patch,
}

/// The two figures that decide whether a change to a model shows.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct VisibleError {
    /// The mean FLIP over the subject's pixels.
    pub mean: f64,
    pub patch: Patch,
}

/// Takes three bytes a pixel, and returns FLIP's error map in the same form too.
pub fn image_error(size: UVec2, picture: &[u8], reference: &[u8]) -> (Score, Vec<u8>) {
    let image = |bytes: &[u8]| FlipImageRgb8::with_data(size.x, size.y, bytes);
    let errors = flip(image(reference), image(picture), DEFAULT_PIXELS_PER_DEGREE);
    let each = errors.to_vec();
    let flip_mean = each.iter().copied().map(f64::from).sum::<f64>() / f64::from(size.element_product());
    let squares: f64 = picture.iter().zip(reference).map(|(a, b)| f64::from(a.abs_diff(*b)).powi(2)).sum();
    let psnr = 10.0 * (255.0 * 255.0 * picture.len() as f64 / squares).log10();
    (Score { flip_mean, psnr, patch: Patch::worst(size, &each) }, errors.apply_color_lut(&magma_lut()).to_vec())
}

/// A pixel's FLIP depends on those within this distance.
const FILTERS_REACH: u32 = 12;

/// The rows that one thread measures at a time.
const BAND_ROWS: u32 = 120;

/// `subject` says of each pixel whether it counts towards the mean. Every pixel counts towards the worst patch.
pub fn visible_error(size: UVec2, picture: &[u8], reference: &[u8], subject: &[bool]) -> VisibleError {
    let errors = flip_errors(size, picture, reference);
    let counted = errors.iter().zip(subject).filter(|(_, is_subject)| **is_subject);
    let (sum, count) = counted.fold((0.0, 0_u32), |(sum, count), (error, _)| (sum + f64::from(*error), count + 1));
    VisibleError { mean: sum / f64::from(count.max(1)), patch: Patch::worst(size, &errors) }
}

/// Each pixel's FLIP. It leaves out where the pictures are equal, and uses every core.
fn flip_errors(size: UVec2, picture: &[u8], reference: &[u8]) -> Vec<f32> {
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
            FlipImageRgb8::with_data(end.x - corner.x, end.y - corner.y, &kept)
        };
        let errors = flip(cropped(reference), cropped(picture), DEFAULT_PIXELS_PER_DEGREE).to_vec();
        let error_at = |at: UVec2| errors[((at.y - corner.y) * (end.x - corner.x) + at.x - corner.x) as usize];
        places(counted).for_each(|at| rows[((at.y - band[0].y) * size.x + at.x) as usize] = error_at(at));
        Some(())
    };
    let mut errors = vec![0.0; size.element_product() as usize];
    let bands = errors.par_chunks_mut((BAND_ROWS * size.x) as usize).enumerate();
    bands.for_each(|(number, rows)| _ = measure_band(number as u32, rows));
    errors
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_pictures_score_0_and_an_even_offset_has_the_psnr_of_the_formula() {
        let score = |grey: u8| image_error(UVec2::splat(8), &[grey; 192], &[100; 192]).0;
        assert_eq!(score(100), Score { flip_mean: 0.0, psnr: f64::INFINITY, patch: Patch::default() });
        assert!((score(151).psnr - 20.0 * 5_f64.log10()).abs() < 1e-9);
        assert!(0.0 < score(110).flip_mean && score(110).flip_mean < score(151).flip_mean);
    }

    #[test]
    fn leaving_out_equal_margins_changes_neither_the_mean_nor_the_patch() {
        let size = uvec2(120, 250);
        let reference: Vec<u8> = (0..3 * 120 * 250_usize).map(|index| (index * index % 251) as u8).collect();
        for place in [0, 3 * (45 * 120 + 60), 3 * (117 * 120 + 60), reference.len() - 9] {
            let mut picture = reference.clone();
            picture[place..place + 9].fill(255);
            let whole = image_error(size, &picture, &reference).0;
            let quick = visible_error(size, &picture, &reference, &[true; 120 * 250]);
            assert!(quick.mean > 0.0 && (quick.mean / whole.flip_mean - 1.0).abs() < 1e-6, "{quick:?} {whole:?}");
            assert!((quick.patch.flip / whole.patch.flip - 1.0).abs() < 1e-6, "{quick:?} {whole:?}");
        }
    }

    #[test]
    fn background_does_not_lower_the_subjects_mean() {
        let (size, reference) = (uvec2(40, 100), [100; 3 * 4000]);
        let mut picture = reference;
        picture[..3 * 400].fill(140);
        let mean = |pixels: usize| {
            let subject: Vec<bool> = (0..4000).map(|pixel| pixel < pixels).collect();
            visible_error(size, &picture, &reference, &subject).mean
        };
        // All of the error lies in the first quarter.
        assert!(mean(4000) > 0.0 && (mean(1000) / mean(4000) - 4.0).abs() < 1e-9);
    }
}
