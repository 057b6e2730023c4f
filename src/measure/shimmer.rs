//! Aliasing as it is seen in motion: how much a picture's error changes from one frame to the next.
//!
//! Blur is an error too, but a steady one, so it scores low here however wrong it is in a still.

use super::flip::magma;

/// The change at which the map is brightest.
pub const BRIGHTEST_SHIMMER: f32 = 0.125;

#[derive(Default)]
pub struct Shimmer {
    /// The error in each channel of each pixel of the last frame.
    last_errors: Vec<i16>,
    /// For each pixel, the sum of the changes in its three errors.
    changes: Vec<u32>,
    frames: u32,
}

impl Shimmer {
    /// Takes three bytes a pixel.
    pub fn add_frame(&mut self, picture: &[u8], reference: &[u8]) {
        let errors: Vec<i16> = picture.iter().zip(reference).map(|(a, b)| i16::from(*a) - i16::from(*b)).collect();
        self.changes.resize(errors.len() / 3, 0);
        for (index, (now, before)) in errors.iter().zip(&self.last_errors).enumerate() {
            self.changes[index / 3] += u32::from(now.abs_diff(*before));
        }
        self.last_errors = errors;
        self.frames += 1;
    }

    /// Each pixel's mean change a frame, as a share of the way from black to white.
    fn by_pixel(&self) -> impl Iterator<Item = f32> {
        let steps = self.frames.saturating_sub(1).max(1);
        self.changes.iter().map(move |sum| *sum as f32 / (3 * 255 * steps) as f32)
    }

    pub fn mean(&self) -> f64 {
        self.by_pixel().map(f64::from).sum::<f64>() / self.changes.len().max(1) as f64
    }

    /// Three bytes a pixel, in the colours of FLIP's error map.
    pub fn map(&self) -> Vec<u8> {
        let shares: Vec<f32> = self.by_pixel().map(|change| (change / BRIGHTEST_SHIMMER).min(1.0)).collect();
        magma(&shares)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shimmer(frames: &[([u8; 2], [u8; 2])]) -> f64 {
        let mut shimmer = Shimmer::default();
        let grey = |pixels: &[u8; 2]| pixels.map(|value| [value; 3]).concat();
        frames.iter().for_each(|(picture, reference)| shimmer.add_frame(&grey(picture), &grey(reference)));
        shimmer.mean()
    }

    #[test]
    fn a_steady_error_scores_0_and_one_that_changes_sign_its_whole_swing() {
        assert_eq!(shimmer(&[([60, 0], [10, 0]), ([90, 200], [40, 200]), ([50, 7], [0, 7])]), 0.0);
        // One pixel of two swings by 102 levels at one step of two.
        assert!((shimmer(&[([151, 0], [100, 0]), ([49, 0], [100, 0]), ([49, 0], [100, 0])]) - 0.1).abs() < 1e-6);
    }
}
