//! Generated coordinates and their interpolation.

use std::f32::consts::{PI, TAU};

use glam::{Vec2, Vec3, Vec3Swizzles, vec2, vec3};

use crate::support::{FACING, Folder, assert_near, render, scene, with};

/// Coordinates repeat, so 0.999 is near 0.
fn is_near_in_a_tile(shown: Vec3, st: Vec2) -> bool {
    let difference = shown.xy() - st;
    (difference - difference.round()).abs().max_element() < 2.0 / 255.0
}

fn on_box(point: Vec3) -> Vec2 {
    0.5 + 0.5
        * match (point.abs().max_position(), point.signum()) {
            (0, side) => vec2(-point.z * side.x, point.y),
            (1, side) => vec2(point.x, -point.z * side.y),
            (_, side) => vec2(point.x * side.z, point.y),
        }
}

/// Each surface is where some measure of a point is 1. The test finds it along the ray by bisection, which
/// shares nothing with the shader's closed forms.
#[test]
fn every_two_part_mapping_lands_where_its_ray_meets_its_surface() {
    type Surface = (&'static str, fn(Vec3) -> f32, fn(Vec3) -> Vec3, fn(Vec3) -> Vec2);
    let surfaces: [Surface; 4] = [
        ("plane", |p| p.y.abs(), |_| Vec3::Y, |p| vec2(p.x, -p.z) / 2.0 + 0.5),
        ("cylinder", |p| p.xz().length(), |p| p.with_y(0.0), |p| vec2(p.x.atan2(p.z) / TAU, (p.y + 1.0) / 2.0)),
        ("sphere", Vec3::length, |p| p, |p| vec2(p.x.atan2(p.z) / TAU, p.y.asin() / PI + 0.5)),
        ("box", |p| p.abs().max_element(), |p| Vec3::AXES[p.abs().max_position()] * p, on_box),
    ];
    let folder = Folder::new();
    // A quad whose stored normal leans, so that the four rays all differ.
    folder.write("leaning.obj", "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvn 0.36 0.48 0.8\nf 1//1 2//1 3//1 4//1");
    let quad = folder.scene(&format!(
        "{FACING} output.view = 'coordinates'
        [objects.it]
        mesh = 'leaning.obj'
        mapping = {{ source = 'two-part', radius = 2.5, center = [0.1, -0.3, -0.45] }}"
    ));
    let normal = vec3(0.36, 0.48, 0.8);
    for (surface, measure, outward, unwrap) in surfaces {
        for reach in ["reflected-ray", "object-normal", "centroid", "intermediate-normal"] {
            let picture =
                render(&with(&quad, &format!("*.mapping.intermediate={surface} *.mapping.reach={reach}")), 16);
            for (place, shown) in picture.pixels().step_by(37) {
                let start = (place.extend(0.0) - vec3(0.1, -0.3, -0.45)) / 2.5;
                let direction = match reach {
                    "reflected-ray" => place.extend(-1.0).reflect(normal),
                    "object-normal" => normal,
                    "centroid" => start,
                    _ => outward(start),
                };
                let halve = |(near, far): (f32, f32), _| match near.midpoint(far) {
                    middle if measure(start + middle * direction) < 1.0 => (middle, far),
                    middle => (near, middle),
                };
                let st = unwrap(start + (0..40).fold((0.0, 1000.0), halve).0 * direction);
                assert!(is_near_in_a_tile(shown, st), "{surface} by {reach} at {place}: {shown} is not {st}");
            }
        }
    }
}

#[test]
fn planar_and_box_mapping_follow_their_axis_and_centre() {
    let quad = scene(&format!("{FACING} output.view = 'coordinates'\n objects.it.mapping.center = [0.2, -0.1, 0]"));
    for settings in ["*.mapping.source=planar *.mapping.axis=z", "*.mapping.source=box"] {
        for (place, shown) in render(&with(&quad, settings), 16).pixels() {
            assert!(is_near_in_a_tile(shown, (place - vec2(0.2, -0.1)) / 2.0 + 0.5), "{settings} at {place}: {shown}");
        }
    }
}

#[test]
fn scroll_and_spin_move_the_coordinates_with_time() {
    let quad = scene(&format!(
        "{FACING} output.view = 'coordinates'\n animation.time = 2\n objects.it.mapping = {{ scroll = [0.1, 0.05], spin = 45 }}"
    ));
    for (place, shown) in render(&quad, 16).pixels() {
        assert!(is_near_in_a_tile(shown, (place / 2.0 + 0.5).perp() + vec2(0.2, 0.1)), "at {place}: {shown}");
    }
}

#[test]
fn a_mipmapped_mapping_has_a_seam_per_vertex_and_none_per_fragment() {
    let folder = Folder::new();
    // Black on both sides of the seam and white opposite it, so any trace of the smallest level is grey.
    folder.image("band.png", [256, 256], |x, _| if (64..192).contains(&x) { [0, 0, 0, 255] } else { [255; 4] });
    let ball = folder.scene(
        "output.gamma = 'none'
        camera = { position = [0.05, 0, -4], target = [0.013, 0, 0], fov = 12 }
        [objects.it]
        mesh = 'builtin:sphere'
        material = { shading = 'unlit', color_map = 'band.png' }
        mapping.center = [0.03, 0, 0]",
    );
    for source in ["spherical", "cylindrical", "two-part"] {
        let stray = |settings: &str| {
            render(&with(&ball, &format!("*.mapping.source={source} {settings}")), 128).count(|color| color.x > 0.02)
        };
        assert_eq!(stray(""), 0, "{source}");
        assert_eq!(stray("*.sampler.implementation=shader"), 0, "{source}");
        assert!(stray("*.mapping.stage=vertex") > 128, "{source}");
    }
    // The jump may fall between two pixels of one 2×2 block or between two blocks; only the first shows.
    let shifted = with(&ball, "*.mapping.source=spherical *.mapping.center=[0.035,0,0]");
    assert_eq!(render(&shifted, 128).count(|color| color.x > 0.02), 0);
}

#[test]
fn splitting_the_mesh_shrinks_the_affine_error_with_the_square() {
    let floor = scene(
        "output = { gamma = 'none', view = 'coordinates' }
        camera = { position = [0.3, 1.2, 2], fov = 50 }
        objects.it = { rotation = [-90, 0, 0], mapping = { scale = [0.98, 0.98], offset = [0.01, 0.01] } }",
    );
    let exact = render(&floor, 128);
    let errors = [1, 2, 4].map(|splits| {
        let affine =
            render(&with(&floor, &format!("*.mapping.interpolation=affine *.mapping.subdivisions={splits}")), 128);
        affine.differences(&exact).map(f32::from).sum::<f32>()
    });
    assert!(errors.is_sorted_by(|a, b| (3.0..5.0).contains(&(a / b))), "{errors:?}");
}

#[test]
fn a_projector_throws_nothing_behind_itself_and_can_show_its_beam() {
    let folder = Folder::new();
    folder.flat_image("slide.png", [255, 255, 255]);
    let wall = folder.scene(&format!(
        "{FACING} [objects.it]
        material = {{ shading = 'unlit', color_map = 'slide.png' }}
        sampler = {{ mag = 'nearest', wrap = ['border', 'border'], border = [0, 0, 0, 1] }}
        mapping = {{ source = 'projector', projector = {{ position = [0, 0, 0.5], fov = 90 }} }}"
    ));
    let lit = |settings: &str| render(&with(&wall, settings), 64).count(|color| color.x > 0.45);
    assert_eq!(lit(""), 32 * 32, "tan 45° · 0.5 to each side is half the wall's width");
    assert_eq!(lit("*.mapping.projector.target=[0,0,3]"), 0);
    let beam = render(&with(&wall, "*.mapping.projector.show_frustum=true camera.position=[0.5,0.3,2]"), 64);
    assert!(beam.count(|color| color.abs_diff_eq(vec3(0.5, 0.85, 1.0), 0.01)) > 20);
}

#[test]
fn the_layout_view_draws_the_triangles_where_they_lie_in_the_texture() {
    let folder = Folder::new();
    folder.flat_image("blue.png", [0, 0, 255]);
    folder.write("corner.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0.25 0.25\nvt 0.75 0.25\nvt 0.25 0.75\nf 1/1 2/2 3/3");
    let layout = folder.scene("output = { gamma = 'none', view = 'layout' }\n objects.it = { mesh = 'corner.obj', material.color_map = 'blue.png' }");
    let picture = render(&layout, 216);
    let lines: Vec<Vec2> =
        picture.pixels().filter(|(_, color)| color.x > 0.5).map(|(place, _)| place * 0.54 + 0.5).collect();
    assert!(lines.len() > 250);
    assert!(lines.iter().all(|st| [st.x - 0.25, st.y - 0.25, st.x + st.y - 1.0].iter().any(|off| off.abs() < 0.008)));
    assert_near(picture.at(0.6, 0.6), [0.018, 0.02, 0.822], "the texture lies under it");
}
