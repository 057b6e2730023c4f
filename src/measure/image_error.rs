//! How far one picture is from another.

use glam::UVec2;

use super::flip::{flip_errors, magma};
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
    let each = flip_errors(size, picture, reference);
    let flip_mean = each.iter().copied().map(f64::from).sum::<f64>() / f64::from(size.element_product());
    let squares: f64 = picture.iter().zip(reference).map(|(a, b)| f64::from(a.abs_diff(*b)).powi(2)).sum();
    let psnr = 10.0 * (255.0 * 255.0 * picture.len() as f64 / squares).log10();
    (Score { flip_mean, psnr, patch: Patch::worst(size, &each) }, magma(&each))
}

/// `subject` says of each pixel whether it counts towards the mean. Every pixel counts towards the worst patch.
pub fn visible_error(size: UVec2, picture: &[u8], reference: &[u8], subject: &[bool]) -> VisibleError {
    let errors = flip_errors(size, picture, reference);
    let counted = errors.iter().zip(subject).filter(|(_, is_subject)| **is_subject);
    let (sum, count) = counted.fold((0.0, 0_u32), |(sum, count), (error, _)| (sum + f64::from(*error), count + 1));
    VisibleError { mean: sum / f64::from(count.max(1)), patch: Patch::worst(size, &errors) }
}

#[cfg(test)]
mod tests {
    use glam::uvec2;

    use super::*;

    #[test]
    fn equal_pictures_score_0_and_an_even_offset_has_the_psnr_of_the_formula() {
        let score = |grey: u8| image_error(UVec2::splat(8), &[grey; 192], &[100; 192]).0;
        assert_eq!(score(100), Score { flip_mean: 0.0, psnr: f64::INFINITY, patch: Patch::default() });
        assert!((score(151).psnr - 20.0 * 5_f64.log10()).abs() < 1e-9);
        assert!(0.0 < score(110).flip_mean && score(110).flip_mean < score(151).flip_mean);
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
