//! Box-projected reflections, against rays that are followed to the walls by formula.

use glam::{Vec3, vec3};

use crate::support::{render, scene, with};

#[test]
fn a_box_projected_mirror_is_exact_in_an_empty_room() {
    // Each wall's axis, its side, its turn and its colour. The room runs from (−2, 0, −2) to (2, 4, 2).
    let walls = [
        (0, -2.0, "[0, 90, 0]", Vec3::X),
        (0, 2.0, "[0, -90, 0]", Vec3::Y),
        (1, 4.0, "[90, 0, 0]", Vec3::ONE),
        (2, -2.0, "[0, 0, 0]", Vec3::Z),
        (2, 2.0, "[0, 180, 0]", vec3(1.0, 1.0, 0.0)),
    ];
    let wall = |(number, (axis, side, turn, color)): (usize, &(usize, f32, &str, Vec3))| {
        let mut position = 2.0 * Vec3::Y;
        position[*axis] = *side;
        format!(
            "objects.wall-{number} = {{ position = {position}, rotation = {turn}, scale = [2, 2, 2], \
             material = {{ shading = 'unlit', color = {} }} }}\n",
            color.extend(1.0)
        )
    };
    let plain = scene(&format!(
        "camera = {{ position = [0.7, 1, 0.5], target = [0.7, 0, 0.4999], fov = 100 }}
        {}
        [objects.it]
        rotation = [-90, 0, 0]
        scale = [2, 2, 2]
        material.shading = 'unlit'
        reflection = {{ method = 'cube', live = true }}",
        walls.iter().enumerate().map(wall).collect::<String>()
    ));
    let percent_wrong = |scene| {
        let picture = render(scene, 100);
        let is_wrong = |(place, color): &(glam::Vec2, Vec3)| {
            let mirrored = vec3(place.x, 0.0, -place.y) * 50_f32.to_radians().tan() + Vec3::Y;
            let start = vec3(0.7, -1.0, 0.5) + mirrored;
            let ahead = walls.iter().map(|(axis, side, _, color)| ((side - start[*axis]) / mirrored[*axis], *color));
            let (_, seen) = ahead.filter(|(distance, _)| *distance > 0.0).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
            // The mip levels blend two walls within a pixel of their corner.
            color.round() != seen && color.cmpgt(Vec3::splat(0.02)) == color.cmpgt(Vec3::splat(0.98))
        };
        picture.pixels().filter(is_wrong).count() as f32 / 100.0
    };
    let corrected = with(&plain, "*.reflection.box=[[2,4,2],[-2,0,-2]]");
    assert_eq!((percent_wrong(&corrected), percent_wrong(&plain) > 5.0), (0.0, true));
}
