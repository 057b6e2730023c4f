//! Skies, reflections and refraction.

use glam::{Vec3, vec2, vec3};
use texelscope::Scene;

use crate::support::{FACING, Folder, Picture, assert_near, dds, render, with};

/// Each face's name, and the way that a camera looks and is upright to see it as its file shows it.
const FACES: [(&str, Vec3, Vec3); 6] = [
    ("px", Vec3::X, Vec3::Y),
    ("nx", Vec3::NEG_X, Vec3::Y),
    ("py", Vec3::Y, Vec3::Z),
    ("ny", Vec3::NEG_Y, Vec3::NEG_Z),
    ("pz", Vec3::NEG_Z, Vec3::Y),
    ("nz", Vec3::Z, Vec3::Y),
];

/// A sky whose colour is its direction.
fn compass(face: usize, x: u32, y: u32) -> [u8; 4] {
    let (_, forward, up) = FACES[face];
    let place = (vec2(x as f32, y as f32) + 0.5) / 32.0 - 1.0;
    ((forward + forward.cross(up) * place.x + up * place.y).normalize() * 127.5 + 128.0)
        .extend(255.0)
        .to_array()
        .map(|value| value as u8)
}

/// A white F, which no flip or turn leaves the same, on each face's own colour.
fn lettered(face: usize, x: u32, y: u32) -> [u8; 4] {
    const F: [&str; 8] =
        ["........", "..####..", "..#.....", "..###...", "..#.....", "..#.....", "........", "........"];
    let is_ink = F[7 - y as usize / 8].as_bytes()[x as usize / 8] == b'#';
    if is_ink { [255; 4] } else { [face as u8 * 30, 150 - face as u8 * 30, 60, 255] }
}

fn write_cube(folder: &Folder, name: &str, texel: fn(usize, u32, u32) -> [u8; 4]) {
    FACES.iter().enumerate().for_each(|(face, about)| {
        drop(folder.image(&format!("{name}/{}.png", about.0), [64, 64], |x, y| texel(face, x, y)))
    });
}

/// What a camera at the centre sees of a face. Looking straight up or down, it is upright as the face is.
fn looking_at(sky: &Scene, face: usize) -> Picture {
    let forward = FACES[face].1;
    render(
        &with(
            sky,
            &format!(
                "camera.fov=90 camera.target=[{},{},{}] camera.position=[0,0,0]",
                5.0 * forward.x,
                5.0 * forward.y,
                5.0 * forward.z
            ),
        ),
        64,
    )
}

/// Compares the middles of the letter's 8×8 cells, which resampling does not blur.
fn has_same_cells(seen: &Picture, expected: &Picture, tolerance: f32) -> bool {
    let middles = (0..64).map(|cell| (vec2((cell % 8) as f32, (cell / 8) as f32) + 0.5) / 4.0 - 1.0);
    middles.into_iter().all(|at| seen.at(at.x, at.y).abs_diff_eq(expected.at(at.x, at.y), tolerance))
}

#[test]
fn a_lettered_sky_reads_unmirrored_and_agrees_with_its_reflection_in_every_layout() {
    let folder = Folder::new();
    write_cube(&folder, "letters", lettered);
    for (layout, file) in
        [("cube", "baked"), ("latlong", "panorama.png"), ("healpix", "cells.exr"), ("sphere", "ball.png")]
    {
        folder.succeed(&format!("bake environment letters --layout {layout} --face-size 256 -o {file}"));
        let sky = folder.scene(&format!("environment.map = '{file}'"));
        // A mirror ball holds what is right behind it in a ring of no width, and blurs what is near that.
        // A cell in the wrong place would be off by 0.75.
        let tolerance = if layout == "sphere" { 0.35 } else { 0.05 };
        for face in (0..6).filter(|face| (layout, *face) != ("sphere", 4)) {
            let file = Picture::open(&folder.path(&format!("letters/{}.png", FACES[face].0)));
            assert!(has_same_cells(&looking_at(&sky, face), &file, tolerance), "{layout}, {}", FACES[face].0);
        }
        // A flat mirror that fills the view shows the face behind the camera, flipped from left to right.
        let mut behind = Picture::open(&folder.path("letters/nz.png"));
        image::imageops::flip_horizontal_in_place(&mut behind.0);
        for method in ["cube", "latlong", "healpix", "sphere"] {
            let mirror = with(
                &sky,
                &format!(
                    "camera.position=[0,0,1] camera.fov=90 *.mesh=builtin:quad *.reflection.method={method} *.reflection.resolution=128"
                ),
            );
            assert!(has_same_cells(&render(&mirror, 64), &behind, tolerance), "{layout} reflected by {method}");
        }
    }
}

#[test]
fn a_panorama_has_minus_z_in_its_middle_and_no_seam_behind() {
    let folder = Folder::new();
    folder.image("panorama.png", [1024, 512], |x, y| {
        let (longitude, latitude) = (
            ((x as f32 + 0.5) / 1024.0 - 0.5) * std::f32::consts::TAU,
            ((y as f32 + 0.5) / 512.0 - 0.5) * std::f32::consts::PI,
        );
        let direction = vec3(longitude.sin() * latitude.cos(), latitude.sin(), -longitude.cos() * latitude.cos());
        (direction * 127.5 + 128.0).extend(255.0).to_array().map(|value| value as u8)
    });
    write_cube(&folder, "compass", compass);
    let sky = folder.scene("output.gamma = 'none'\n environment.map = 'panorama.png'");
    for (face, (name, ..)) in FACES.iter().enumerate() {
        assert_eq!(
            looking_at(&sky, face).percent_off(&Picture::open(&folder.path(&format!("compass/{name}.png"))), 4),
            0.0,
            "{name}"
        );
    }
    // Turned by half a pixel's pair, so that the jump in longitude falls inside a 2×2 block.
    let behind = render(&with(&sky, "camera.position=[0,0,0.001] camera.target=[0.03,0,1] camera.fov=90"), 64);
    assert_eq!(behind.count(|color| color.z < 0.75), 0);
}

#[test]
fn faces_crosses_strips_and_cube_files_give_the_same_sky() {
    let folder = Folder::new();
    write_cube(&folder, "clean", lettered);
    let mut names = Vec::new();
    for faces in [
        "posx negx posy negy posz negz",
        "xpos xneg ypos yneg zpos zneg",
        "Right Left Top Bottom Front Back",
        "pos_x neg_x pos_y neg_y pos_z neg_z",
    ] {
        for (face, name) in faces.split(' ').enumerate() {
            folder.image(&format!("{faces}/sky_{name}.png"), [64, 64], |x, y| lettered(face, x, y));
        }
        names.push(faces);
    }
    // Rows of faces from the top; the upright cross has its last face upside down.
    for (name, rows) in [
        ("wide.png", ".2.. 1405 .3.."),
        ("tall.png", ".2. 140 .3. .5."),
        ("row.png", "012345"),
        ("column.png", "0 1 2 3 4 5"),
    ] {
        let rows: Vec<&[u8]> = rows.split(' ').rev().map(str::as_bytes).collect();
        folder.image(name, [64 * rows[0].len() as u32, 64 * rows.len() as u32], |x, y| {
            match rows[y as usize / 64][x as usize / 64] {
                b'.' => [0; 4],
                b'5' if name == "tall.png" => lettered(5, 63 - x % 64, 63 - y % 64),
                digit => lettered(usize::from(digit - b'0'), x % 64, y % 64),
            }
        });
        names.push(name);
    }
    let faces: Vec<_> = (0..6)
        .map(|face| vec![(0..64 * 64).map(|index| lettered(face, index % 64, 63 - index / 64)).collect()])
        .collect();
    folder.write("cube.dds", dds(64, &faces));
    for name in names.into_iter().chain(["cube.dds", "clean"]) {
        let sky = folder.scene(&format!("environment.map = '{name}'"));
        for (face, about) in FACES.iter().enumerate() {
            assert_eq!(
                looking_at(&sky, face).percent_off(&Picture::open(&folder.path(&format!("clean/{}.png", about.0))), 3),
                0.0,
                "{name}"
            );
        }
    }
}

#[test]
fn a_refracted_ray_leaves_at_snells_angle() {
    let folder = Folder::new();
    write_cube(&folder, "compass", compass);
    let pane = folder.scene(&format!(
        "{FACING} objects.it.reflection = {{ method = 'cube', direction = 'refracted', map = 'compass' }}"
    ));
    for index in [1.0, 1.33, 2.4] {
        for (place, color) in render(&with(&pane, &format!("*.reflection.index={index}")), 64).pixels() {
            let sines = place / place.extend(1.0).length() / index;
            assert_near(color, sines.extend(-(1.0 - sines.length_squared()).sqrt()) / 2.0 + 0.5, index);
        }
    }
}

#[test]
fn fresnel_mirrors_4_percent_of_glass_head_on_and_more_at_a_slant() {
    let folder = Folder::new();
    folder.image("white.png", [8, 4], |_, _| [255; 4]);
    let pane = folder
        .scene(&format!("{FACING} objects.it.reflection = {{ method = 'cube', fresnel = true, map = 'white.png' }}"));
    assert_near(render(&pane, 33).middle(), Vec3::splat(0.04), "head on");
    // Fresnel's own equations give 0.388 at 80°, and Schlick's fit is within 0.03 of them.
    assert!((render(&with(&pane, "*.rotation=[0,80,0]"), 33).middle().x - 0.388).abs() < 0.03);
}

#[test]
fn a_rougher_mirror_spreads_a_small_bright_sun_with_no_sparkle() {
    let folder = Folder::new();
    let sun = |x: u32, y: u32| image::Rgb([if (x, y) == (0, 128) { 400.0 } else { 0.0 }; 3]);
    image::Rgb32FImage::from_fn(512, 256, sun).save(folder.path("sun.exr")).unwrap();
    let mirror = folder.scene(&format!(
        "{FACING} output.exposure = 3\n objects.it.reflection = {{ method = 'cube', map = 'sun.exr' }}"
    ));
    let peaks = [0.4, 0.6, 0.9].map(|roughness| {
        let picture = render(&with(&mirror, &format!("*.reflection.roughness={roughness}")), 64);
        let row: Vec<f32> = (2..32).map(|step| picture.at(step as f32 / 32.0, 0.0).x).collect();
        assert!(row.is_sorted_by(|a, b| a >= b) && row[0] > row[29], "at {roughness} it fades steadily: {row:?}");
        row[0]
    });
    assert!(peaks.is_sorted_by(|a, b| a > b), "{peaks:?}");
}

#[test]
fn a_live_capture_shows_the_neighbours_on_their_own_sides() {
    let folder = Folder::new();
    let block = |name: &str, position: &str, color: &str| {
        format!(
            "objects.{name} = {{ mesh = 'builtin:cube', position = [{position}], scale = [2, 2, 2], material = {{ shading = 'unlit', color = [{color}, 1] }} }}\n"
        )
    };
    let ball = folder.scene(&format!(
        "output.gamma = 'none'
        camera = {{ position = [0, 0, 40], fov = 2.865 }}
        environment.background = [0.2, 0.2, 0.2]
        objects.it = {{ mesh = 'builtin:sphere', reflection = {{ method = 'cube', live = true, resolution = 64 }} }}
        {}{}{}",
        block("right", "6, 0, 0", "1, 0, 0"),
        block("above", "0, 6, 0", "0, 1, 0"),
        block("low-left", "-5, -5, 0", "0, 0, 1"),
    ));
    let picture = render(&ball, 128);
    // At 45° the ball mirrors what lies straight to its side.
    for ([x, y], color) in
        [([0.7, 0.0], Vec3::X), ([0.0, 0.7], Vec3::Y), ([-0.5, -0.5], Vec3::Z), ([-0.7, 0.0], Vec3::splat(0.2))]
    {
        assert_near(picture.at(x, y), color, format!("at {x}, {y}"));
    }
    let blurred = render(&with(&ball, "*.reflection.roughness=0.8"), 128).at(0.7, 0.0);
    assert!(blurred.max_position() == 0 && (0.3..0.9).contains(&blurred.x), "{blurred}");
}

#[test]
fn the_density_view_is_even_for_healpix_and_crowded_at_a_panoramas_pole() {
    let ball = Folder::new().scene(
        "output = { gamma = 'none', view = 'reflection-density' }
        camera = { position = [0, 4, 0.01], fov = 15 }
        objects.it = { mesh = 'builtin:sphere', reflection = { direction = 'normal', map = 'builtin:letters', resolution = 16 } }",
    );
    let tinted = |method: &str| {
        render(&with(&ball, &format!("*.reflection.method={method}")), 128).count(|color| color.x > color.z + 0.1)
    };
    assert_eq!(tinted("healpix"), 0);
    assert!(tinted("latlong") > 128 * 128 / 4);
}

#[test]
fn a_sharp_mirror_that_is_small_on_screen_is_as_sharp_when_captured_live() {
    let ball = Folder::new().scene(
        "environment.map = 'builtin:letters'
        camera.position = [0, 0, 4]
        objects.it = { mesh = 'builtin:sphere', reflection = { method = 'cube', resolution = 256 } }",
    );
    let off = render(&with(&ball, "*.reflection.live=true"), 96).percent_off(&render(&ball, 96), 32);
    assert!(off < 2.0, "{off}%");
}
