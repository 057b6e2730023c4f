//! How far one picture is from another.

use glam::UVec2;
use nv_flip::{DEFAULT_PIXELS_PER_DEGREE, FlipImageRgb8, flip, magma_lut};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Score {
    /// The mean of FLIP (Andersson and others, 2020), from 0 for no visible difference to 1.
    pub flip_mean: f64,
    /// In decibels, of the stored 8-bit values; infinite for equal pictures.
    pub psnr: f64,
}

/// Takes three bytes a pixel, and returns FLIP's error map in the same form too.
pub fn image_error(size: UVec2, picture: &[u8], reference: &[u8]) -> (Score, Vec<u8>) {
    let image = |bytes: &[u8]| FlipImageRgb8::with_data(size.x, size.y, bytes);
    let errors = flip(image(reference), image(picture), DEFAULT_PIXELS_PER_DEGREE);
    let flip_mean = errors.to_vec().into_iter().map(f64::from).sum::<f64>() / f64::from(size.element_product());
    let squares: f64 = picture.iter().zip(reference).map(|(a, b)| f64::from(a.abs_diff(*b)).powi(2)).sum();
    let psnr = 10.0 * (255.0 * 255.0 * picture.len() as f64 / squares).log10();
    (Score { flip_mean, psnr }, errors.apply_color_lut(&magma_lut()).to_vec())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_pictures_score_0_and_an_even_offset_has_the_psnr_of_the_formula() {
        let score = |grey: u8| image_error(UVec2::splat(8), &[grey; 192], &[100; 192]).0;
        assert_eq!(score(100), Score { flip_mean: 0.0, psnr: f64::INFINITY });
        assert!((score(151).psnr - 20.0 * 5_f64.log10()).abs() < 1e-9);
        assert!(0.0 < score(110).flip_mean && score(110).flip_mean < score(151).flip_mean);
    }
}
