//! 1D textures, channels, procedural textures, look-up tables and blending.

use glam::{Vec3, vec3};

use crate::support::{FACING, Folder, assert_near, render, scene, with};

#[test]
fn a_ramp_is_read_by_height_or_by_the_cosine_to_the_light() {
    let folder = Folder::new();
    folder.image("ramp.png", [256, 1], |x, _| [x as u8, 0, 255 - x as u8, 255]);
    let quad = folder.scene(&format!(
        "{FACING} lights.sun.direction = [0, -0.8, -0.6]
        objects.it.material = {{ shading = 'unlit', color_map = 'ramp.png', color_by = 'height' }}"
    ));
    for (place, color) in render(&quad, 128).pixels().filter(|(place, _)| place.y.abs() < 0.95) {
        assert_near(color, [0.5 + place.y / 2.0, 0.0, 0.5 - place.y / 2.0], place);
    }
    assert_near(render(&with(&quad, "*.material.color_by=light"), 16).middle(), [0.6, 0.0, 0.4], "n·l is 0.6");
}

#[test]
fn a_texture_can_be_cut_down_to_one_two_or_three_channels() {
    let folder = Folder::new();
    folder.image("red.png", [2, 2], |_, _| [255, 0, 0, 153]);
    let quad = folder.scene(&format!(
        "{FACING} environment.background = [0, 0, 1]
        objects.it.material = {{ shading = 'unlit', color_map = 'red.png', alpha = 'blend' }}"
    ));
    let grey = Vec3::splat(0.2126);
    for (channels, expected) in [
        ("luminance", grey),
        ("luminance-alpha", 0.6 * grey + 0.4 * Vec3::Z),
        ("rgb", Vec3::X),
        ("rgba", vec3(0.6, 0.0, 0.4)),
    ] {
        assert_near(render(&with(&quad, &format!("*.material.channels={channels}")), 8).middle(), expected, channels);
    }
}

#[test]
fn blended_objects_and_their_triangles_are_drawn_from_far_to_near() {
    let folder = Folder::new();
    // The nearer triangle comes first in the file, and the nearest object first in the scene.
    let sheet =
        |z: f32, color: &str| format!("v -3 -3 {z} {color}\nv 3 -3 {z} {color}\nv 0 3 {z} {color}\nf -3 -2 -1\n");
    folder.write("two.obj", sheet(-0.2, "0 1 0") + &sheet(-0.4, "0 0 1"));
    let layers = folder.scene(&format!(
        "{FACING} objects.front.material = {{ shading = 'unlit', alpha = 'blend', color = [1, 0, 0, 0.5] }}
        objects.it = {{ mesh = 'two.obj', material = {{ shading = 'unlit', alpha = 'blend', color = [1, 1, 1, 0.5] }} }}"
    ));
    assert_near(render(&layers, 9).middle(), [0.5, 0.25, 0.125], "from the front");
    assert_near(render(&with(&layers, "camera.position=[0,0,-2]"), 9).middle(), [0.125, 0.25, 0.5], "from behind");
}

#[test]
fn checkers_and_stripes_alternate_by_cell() {
    let quad = scene(&format!(
        "{FACING} objects.it = {{ material.shading = 'unlit', procedural = {{ pattern = 'checker', frequency = 2 }} }}"
    ));
    let parity = |cells: f32| Vec3::splat(cells.rem_euclid(2.0));
    for (place, color) in render(&quad, 16).pixels() {
        assert_near(color, parity((2.0 * place).floor().element_sum()), place);
    }
    for (place, color) in render(&with(&quad, "*.procedural.pattern=stripes *.procedural.dimensions=2"), 16).pixels() {
        assert_near(color, parity((place.x + 1.0).floor()), place);
    }
}

#[test]
fn a_stored_volume_converges_to_the_pattern_in_the_shader() {
    let ball = scene(
        "output.gamma = 'none'
        camera.position = [1, 1, 2.5]
        objects.it = { mesh = 'builtin:sphere', material.shading = 'unlit', procedural = { pattern = 'fractal', frequency = 2, octaves = 2 } }",
    );
    let exact = render(&ball, 96);
    let off = |size: u32| {
        render(&with(&ball, &format!("*.procedural.evaluation=volume *.procedural.volume_size={size}")), 96)
            .percent_off(&exact, 3)
    };
    assert!(off(8) > 20.0 && off(96) < 0.5, "{} and {}", off(8), off(96));
}

#[test]
fn a_cut_shows_the_solid_texture_as_it_is_in_the_plane() {
    let slice =
        scene(&format!("{FACING} objects.it = {{ material.shading = 'unlit', procedural.pattern = 'marble' }}"));
    let cut_ball = render(&with(&slice, "*.mesh=builtin:sphere *.cut=true"), 64);
    let inside = render(&slice, 64).pixels().filter(|(place, _)| place.length() < 0.95).collect::<Vec<_>>();
    let wrong = inside.iter().filter(|(place, color)| !cut_ball.at(place.x, place.y).abs_diff_eq(*color, 0.03)).count();
    assert!(wrong * 100 < inside.len(), "{wrong} of {} pixels differ", inside.len());
}

#[test]
fn phongs_highlight_follows_its_formula_computed_or_looked_up() {
    let quad = scene(&format!(
        "{FACING} lights.sun.direction = [-0.36, -0.48, -0.8]
        objects.it.material = {{ shading = 'phong', color = [0, 0, 0, 1], specular = [1, 1, 1], shininess = 6, table_size = 128 }}"
    ));
    for highlight in ["computed", "table"] {
        for (place, color) in render(&with(&quad, &format!("*.material.highlight={highlight}")), 16).pixels() {
            let cosine = place.extend(1.0).normalize().dot(vec3(0.36, 0.48, 0.8));
            assert_near(color, Vec3::splat(cosine.max(0.0).powi(6)), highlight);
        }
    }
    let [computed, table, split] = ["computed", "table", "split"]
        .map(|how| render(&with(&quad, &format!("*.material.highlight={how} *.material.table_size=4")), 16));
    assert!(computed.percent_off(&table, 8) > 20.0, "a table of 4³ is too coarse");
    assert!(
        split
            .pixels()
            .all(|(place, color)| color == if place.x < 0.0 { &computed } else { &table }.at(place.x, place.y))
    );
}
