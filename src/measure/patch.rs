//! The worst patch of an error map. A mean over the picture hides a ruined detail, and this does not.

use glam::{UVec2, uvec2};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Patch {
    /// The mean FLIP of its pixels.
    pub flip: f64,
    /// From the picture's top left.
    pub corner: UVec2,
}

impl Patch {
    pub const SIDE: u32 = 16;

    /// It is less in a picture that is smaller than a patch.
    pub fn size_in(picture: UVec2) -> UVec2 {
        picture.min(UVec2::splat(Self::SIDE))
    }

    /// The square with the largest mean, at any pixel's offset. The errors' first row is the bottom one.
    pub fn worst(size: UVec2, errors: &[f32]) -> Self {
        let patch = Self::size_in(size);
        let row = |y: u32| &errors[(y * size.x) as usize..][..size.x as usize];
        let mut columns = vec![0.0; size.x as usize];
        let mut worst = Self::default();
        for y in 0..size.y {
            columns.iter_mut().zip(row(y)).for_each(|(sum, error)| *sum += f64::from(*error));
            let Some(bottom) = (y + 1).checked_sub(patch.y) else { continue };
            let mut sum: f64 = columns[..patch.x as usize - 1].iter().sum();
            for x in 0..=size.x - patch.x {
                sum += columns[(x + patch.x - 1) as usize];
                let flip = sum / f64::from(patch.element_product());
                sum -= columns[x as usize];
                if flip > worst.flip {
                    worst = Self { flip, corner: uvec2(x, size.y - 1 - y) };
                }
            }
            columns.iter_mut().zip(row(bottom)).for_each(|(sum, error)| *sum -= f64::from(*error));
        }
        worst
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_worst_patch_is_found_at_any_offset_and_in_a_picture_smaller_than_it() {
        let size = uvec2(50, 40);
        let error = |index: u32| match (index % size.x, index / size.x) {
            (21..37, 3..19) => 0.5,
            (2, 35) => 1.0,
            _ => 0.0,
        };
        let errors: Vec<f32> = (0..size.element_product()).map(error).collect();
        assert_eq!(Patch::worst(size, &errors), Patch { flip: 0.5, corner: uvec2(21, 40 - 19) });
        assert_eq!(Patch::worst(uvec2(1, 4), &[0.0, 1.0, 0.0, 0.0]).flip, 0.25);
    }
}
