//! Cascades and variance shadow maps.

use crate::support::{Folder, Picture, render, render_sized, scene, with};

#[test]
fn four_cascades_have_less_error_than_one_map_of_as_many_texels() {
    let sweep = "shadows={cascades=1,resolution=1024},{cascades=4,resolution=512}";
    let arguments =
        format!("compare cascades --software --size 240x150 --json --set output.samples=16 --sweep {sweep}");
    let both: serde_json::Value = serde_json::from_str(&Folder::new().succeed(&arguments)).unwrap();
    let [one, four] = [0, 1].map(|row| both[row]["flip_mean"].as_f64().unwrap());
    assert!(four < 0.8 * one, "{four} against {one}");
}

/// The camera faces a wall, and moves across by exactly 7 pixels. A caster behind it shadows the wall.
#[test]
fn a_cascades_jagged_edges_stay_where_they_are_as_the_camera_moves() {
    let scene = scene(
        "lights.sun.direction = [0.1, -0.05, -1]
        shadows = { method = 'map', filter = 'hard', resolution = 64, cascades = 3, bias = 0, normal_offset = 0.5 }
        camera = { position = [0, 0, 1], target = [0, 0, 0], fov = 90 }
        objects.wall.scale = [20, 20, 20]
        objects.it = { position = [-0.3, 0.15, 3], rotation = [0, 0, 20], scale = [0.5, 0.5, 0.5] }",
    );
    let moved = with(&scene, "camera.position=[0.14,0,1] camera.target=[0.14,0,0]");
    let [before, after, single] = [&scene, &moved, &with(&scene, "shadows.cascades=1")].map(|scene| render(scene, 100));
    let pairs = (0..93).flat_map(|x| (0..100).map(move |y| (x, y)));
    assert!(pairs.filter(|&(x, y)| before.0.get_pixel(x + 7, y) != after.0.get_pixel(x, y)).count() < 10);
    assert!(before.count(|color| color.x < 0.1) > 2000 && before.percent_off(&single, 8) > 3.0);
    let tinted = render(&with(&scene, "shadows.tint_cascades=true"), 100);
    assert!(tinted.count(|color| color.max_element() - color.min_element() > 0.1) > 5000);
}

/// A wall at z = 0, with the camera before it and two casters behind the camera. The far one ends at x = 0.
#[test]
fn a_variance_map_gives_chebyshevs_bound_which_leaks_where_two_casters_overlap() {
    let single = scene(
        "output.gamma = 'none'
        lights.sun.direction = [0, 0, -1]
        shadows = { method = 'map', filter = 'variance', resolution = 64, softness = 3, bias = 0, normal_offset = 0 }
        camera = { position = [0, 0, 0.5], target = [0, 0, 0], fov = 90 }
        objects.wall.scale = [2, 2, 2]
        objects.far = { position = [1, 0, 4], scale = [1, 2, 1] }",
    );
    let double = with(&single, "*.mesh=builtin:quad *.position=[0,0,1] *.scale=[2,2,2]");
    let row = |scene| {
        let picture: Picture = render_sized(scene, 200, 200);
        (0..200).map(|x| f32::from(picture.0.get_pixel(x, 100)[0]) / 255.0).collect::<Vec<f32>>()
    };
    // With one caster the bound is the share of the blur that is uncovered, which falls evenly through ½ at its edge.
    let (open, leaked, cut) = (row(&single), row(&double), row(&with(&double, "shadows.leak_cutoff=0.6")));
    let slope = (open[110] - open[89]) / 21.0;
    assert!(slope < -0.005 && (60..140).all(|x| (open[x] - 0.5 - slope * (x as f32 - 99.5)).abs() < 0.01), "{open:?}");
    for x in (60..140).step_by(10) {
        let far = 1.0 - open[x];
        let (variance, gap) = (far * (1.0 - far) * 3.0 * 3.0, 1.0 + 3.0 * far);
        assert!((leaked[x] - variance / (variance + gap * gap)).abs() < 0.01, "{x}: {}", leaked[x]);
    }
    assert!(cut.iter().all(|lit| *lit == 0.0));
}
