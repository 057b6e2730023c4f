//! How much of a picture's fine grain is lost. FLIP underrates that: wood or cloth can turn to plastic within its limits.

use glam::{UVec2, uvec2};

const TILE_SIDE: u32 = 8;
/// Grain of about this many levels of 255 between neighbours is too faint to miss.
const FAINT: f64 = 1.0;

/// The mean difference between neighbouring pixels of a tile. Blurring an edge leaves it as it is, and blurring grain
/// lowers it.
fn total_variation(width: u32, picture: &[u8], corner: UVec2) -> f64 {
    let (across, down) = (3, 3 * width as usize);
    let mut sum = 0;
    for y in corner.y..corner.y + TILE_SIDE - 1 {
        let start = 3 * (y * width + corner.x) as usize;
        for at in start..start + 3 * (TILE_SIDE as usize - 1) {
            sum += u32::from(picture[at].abs_diff(picture[at + across]))
                + u32::from(picture[at].abs_diff(picture[at + down]));
        }
    }
    f64::from(sum) / f64::from(6 * (TILE_SIDE - 1).pow(2))
}

/// The share of the total variation that is lost, averaged over the subject's tiles that have changed. The pictures
/// have three bytes a pixel.
pub fn lost_grain(size: UVec2, picture: &[u8], reference: &[u8], subject: &[bool]) -> f64 {
    let corners = (0..size.y / TILE_SIDE).flat_map(|y| (0..size.x / TILE_SIDE).map(move |x| uvec2(x, y) * TILE_SIDE));
    let rows = |corner: UVec2| (corner.y..corner.y + TILE_SIDE).map(move |y| (y * size.x + corner.x) as usize);
    let side = TILE_SIDE as usize;
    let counted = corners.filter(|corner| {
        rows(*corner).all(|start| !subject[start..][..side].contains(&false))
            && rows(*corner).any(|start| picture[3 * start..][..3 * side] != reference[3 * start..][..3 * side])
    });
    let losses = counted.map(|corner| {
        let [own, original] = [picture, reference].map(|bytes| total_variation(size.x, bytes, corner));
        (original - own) / (original + FAINT)
    });
    let (sum, count) = losses.fold((0.0, 0), |(sum, count), loss| (sum + loss, count + 1));
    (sum / f64::from(count.max(1))).max(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lost(original: fn(u32) -> u8, changed: fn(u32) -> u8) -> f64 {
        let picture = |grey: fn(u32) -> u8| (0..64).flat_map(|pixel| [grey(pixel % 8); 3]).collect::<Vec<u8>>();
        lost_grain(uvec2(8, 8), &picture(changed), &picture(original), &[true; 64])
    }

    #[test]
    fn flattened_stripes_are_lost_and_a_softened_edge_is_not() {
        // Stripes of 18 levels differ across and not down, so their variation is 9.
        assert_eq!(lost(|x| 100 + 18 * (x % 2) as u8, |_| 109), 9.0 / (9.0 + FAINT));
        assert_eq!(lost(|x| if x < 4 { 0 } else { 210 }, |x| 30 * x as u8), 0.0);
    }
}
