//! Cutting a pass into slices, so that other work can be submitted between them. The picture comes out the same.

use std::ops::Range;

/// The most work in one slice.
#[derive(Clone, Copy, Debug)]
pub struct SliceSize {
    pub pixels: u32,
    pub triangles: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Slice {
    pub draws: Range<usize>,
    pub rows: Range<u32>,
    /// The triangles of each draw.
    pub triangles: Range<u32>,
    /// The share of the pass's slices before this one. The first clears the targets, and the last resolves them.
    pub share_before: f32,
    pub is_last: bool,
}

/// Software drivers share out their work in tiles this high.
pub const TILE_ROWS: u32 = 64;

const ALL: Range<u32> = 0..u32::MAX;

impl Slice {
    pub fn whole(draws: usize) -> Self {
        Self { draws: 0..draws, rows: ALL, triangles: ALL, share_before: 0.0, is_last: true }
    }
}

/// Small meshes are drawn in bands of rows. A large one is drawn in runs of triangles, since every band would
/// transform all of its vertices again.
pub fn cut(size: glam::UVec2, triangle_counts: &[u32], slice_size: SliceSize) -> Vec<Slice> {
    let spans = |total: u32, step: u32| (0..total).step_by(step as usize).map(move |from| from..total.min(from + step));
    let is_large = |count: &u32| *count > slice_size.triangles / 2;
    let mut slices = Vec::new();
    let mut first = 0;
    for group in triangle_counts.chunk_by(|a, b| !is_large(a) && !is_large(b)) {
        let slice = Slice { draws: first..first + group.len(), ..Slice::whole(0) };
        first += group.len();
        if is_large(&group[0]) {
            let step =
                slice_size.triangles.min(group[0].div_ceil(size.element_product().div_ceil(slice_size.pixels.max(1))));
            slices.extend(spans(group[0], step.max(1)).map(|triangles| Slice { triangles, ..slice.clone() }));
        } else {
            let rows = (slice_size.pixels / size.x).clamp(1, size.y);
            let step = rows.next_multiple_of(if rows > TILE_ROWS * 3 / 4 { TILE_ROWS } else { 8 });
            slices.extend(spans(size.y, step).map(|rows| Slice { rows, ..slice.clone() }));
        }
    }
    if slices.is_empty() {
        return vec![Slice::whole(0)];
    }
    let count = slices.len();
    for (index, slice) in slices.iter_mut().enumerate() {
        slice.share_before = index as f32 / count as f32;
        slice.is_last = index + 1 == count;
    }
    slices
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::tests::seeded(500))]

        /// The order matters for blending.
        #[test]
        fn each_row_gets_each_triangle_once_and_in_order(
            size in (1..300_u32, 1..300_u32),
            counts in prop::collection::vec(0..60_u32, 0..6),
            (pixels, triangles) in (1..60_000_u32, 1..80_u32),
        ) {
            let slices = cut(size.into(), &counts, SliceSize { pixels, triangles });
            let drawn = |slice: &Slice| -> Vec<(usize, u32)> {
                let of_draw = |draw: usize| (slice.triangles.start..slice.triangles.end.min(counts[draw])).map(move |triangle| (draw, triangle));
                slice.draws.clone().flat_map(of_draw).collect()
            };
            let whole = drawn(&Slice::whole(counts.len()));
            for row in 0..size.1 {
                let in_row = slices.iter().filter(|slice| slice.rows.contains(&row)).flat_map(drawn);
                prop_assert_eq!(in_row.collect::<Vec<_>>(), &whole[..], "row {}", row);
            }
            for (index, slice) in slices.iter().enumerate() {
                let (clears, resolves) = (slice.share_before == 0.0, slice.is_last);
                prop_assert_eq!((clears, resolves), (index == 0, index + 1 == slices.len()));
                let longest_run = drawn(slice).chunk_by(|a, b| a.0 == b.0).map(<[_]>::len).max();
                prop_assert!(longest_run.unwrap_or(0) <= triangles as usize);
            }
        }
    }
}
