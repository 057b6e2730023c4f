//! The order in which see-through triangles are drawn: from the back to the front, whichever part they belong to.

use std::cmp::Reverse;

use glam::Vec3;

/// The tests of a triangle against a plane that may be spent on one ordering, beyond a few for each triangle.
const PLANE_TESTS: usize = 400_000;
const TESTS_A_TRIANGLE: usize = 3;

/// How many of the largest triangles are tried for a plane that cuts none of the others.
const CANDIDATES: usize = 8;

/// Each run of one part's triangles is a draw.
const MOST_RUNS: usize = 512;

#[derive(Clone, Copy)]
pub struct Triangle {
    /// In the world.
    pub corners: [Vec3; 3],
    pub part: u32,
    /// Within its part.
    pub index: u32,
}

impl Triangle {
    fn centre(&self) -> Vec3 {
        self.corners.iter().sum::<Vec3>() / 3.0
    }

    /// Twice as long as the area.
    fn normal(&self) -> Vec3 {
        (self.corners[1] - self.corners[0]).cross(self.corners[2] - self.corners[0])
    }
}

/// Distance alone puts large triangles in the wrong order, such as those of two panes that are seen at a slant. So
/// planes that part the triangles go first, as in a BSP tree, and distance settles the rest.
pub fn back_to_front(mut triangles: Vec<Triangle>, eye: Vec3) -> Vec<Triangle> {
    // Positive floats are in the same order as their bits.
    triangles.sort_by_cached_key(|triangle| Reverse(triangle.normal().length_squared().to_bits()));
    let mut tests_left = PLANE_TESTS + TESTS_A_TRIANGLE * triangles.len();
    let mut ordered = Vec::with_capacity(triangles.len());
    // The farthest is on top. The flag is for triangles that lie in one plane.
    let mut groups = vec![(triangles, false)];
    while let Some((mut group, is_flat)) = groups.pop() {
        let mut planes = group.iter().take(if is_flat || group.len() < 2 { 0 } else { CANDIDATES });
        if let Some([near, within, far]) = planes.find_map(|plane| parted(&group, plane, eye, &mut tests_left)) {
            groups.extend([(near, false), (within, true), (far, false)]);
            continue;
        }
        if is_flat {
            // Of two labels on one wall, the later is on top from wherever they are seen.
            group.sort_by_key(|triangle| (triangle.part, triangle.index));
        } else {
            group.sort_by_cached_key(|triangle| Reverse(triangle.centre().distance_squared(eye).to_bits()));
        }
        ordered.append(&mut group);
    }
    limit_runs(&mut ordered);
    ordered
}

/// Those on the eye's side of a triangle's plane, those in it and those beyond. None if the plane cuts any.
fn parted(triangles: &[Triangle], plane: &Triangle, eye: Vec3, tests_left: &mut usize) -> Option<[Vec<Triangle>; 3]> {
    let [anchor, second, _] = plane.corners;
    let normal = plane.normal().try_normalize().filter(|_| *tests_left >= triangles.len())?;
    let normal = normal * normal.dot(eye - anchor).signum();
    let tolerance = 1e-5 * (anchor.length() + anchor.distance(second));
    let mut sides: [Vec<Triangle>; 3] = Default::default();
    for triangle in triangles {
        *tests_left -= 1;
        let heights = Vec3::from(triangle.corners.map(|corner| normal.dot(corner - anchor)));
        match (heights.max_element() > tolerance, heights.min_element() < -tolerance) {
            (true, true) => return None,
            (true, false) => sides[0].push(*triangle),
            (false, false) => sides[1].push(*triangle),
            (false, true) => sides[2].push(*triangle),
        }
    }
    // Rounding can put a sliver outside its own plane, which would be tried for ever.
    (!sides[1].is_empty()).then_some(sides)
}

/// Where parts alternate too often, each stretch of the order is drawn part by part.
fn limit_runs(ordered: &mut [Triangle]) {
    let parts = ordered.iter().map(|triangle| triangle.part as usize + 1).max().unwrap_or(0);
    let mut stretch = 1;
    while ordered.chunk_by(|a, b| a.part == b.part).count() > MOST_RUNS.max(2 * parts) {
        stretch *= 4;
        for triangles in ordered.chunks_mut(stretch) {
            let mut firsts = foldhash::HashMap::default();
            triangles
                .iter()
                .zip(0_u32..)
                .for_each(|(triangle, place)| _ = firsts.entry(triangle.part).or_insert(place));
            triangles.sort_by_key(|triangle| firsts[&triangle.part]);
        }
    }
}

#[cfg(test)]
mod tests {
    use glam::vec3;

    use super::*;

    fn pane(part: u32, centre: Vec3, half: f32) -> [Triangle; 2] {
        let corners =
            [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]].map(|[x, y]| centre + vec3(x, y, 0.0) * half);
        [0, 1].map(|index| Triangle {
            corners: [corners[0], corners[index + 1], corners[index + 2]],
            part,
            index: index as u32,
        })
    }

    #[test]
    fn panes_are_in_order_from_any_slant_and_those_in_one_plane_keep_their_files_order() {
        let panes = [pane(0, Vec3::ZERO, 1.0), pane(1, vec3(0.0, 0.0, 0.1), 1.0), pane(2, vec3(0.5, 0.0, 0.1), 0.2)];
        for (eye, expected) in [(vec3(4.0, -3.0, 1.0), [0, 0, 1, 1, 2, 2]), (vec3(-4.0, 1.0, -1.0), [1, 1, 2, 2, 0, 0])]
        {
            assert!(back_to_front(panes.concat(), eye).iter().map(|triangle| triangle.part).eq(expected), "{eye}");
        }
    }

    #[test]
    fn two_parts_that_alternate_throughout_lose_no_triangle_and_take_few_draws() {
        let layers = (0..5000).flat_map(|layer| pane(layer % 2, vec3(0.0, 0.0, layer as f32), 1.0));
        let ordered = back_to_front(layers.collect(), vec3(0.0, 0.0, 6000.0));
        assert!(ordered.len() == 10_000 && ordered.chunk_by(|a, b| a.part == b.part).count() <= MOST_RUNS);
        assert!(ordered.chunks(1000).map(|stretch| stretch[0].corners[0].z).is_sorted());
    }
}
