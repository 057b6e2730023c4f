//! The views of texel density, forward mapping and an environment's stretch, against their formulas.

use glam::{Vec2, Vec3};

use crate::support::{FACING, Folder, render, scene};

#[test]
fn texel_density_is_the_root_of_the_texels_over_the_area_in_the_world() {
    let folder = Folder::new();
    folder.image("map.png", [64, 16], |_, _| [255; 4]);
    let text = "objects.it = { scale = [3, 0.5, 7], rotation = [-40, 20, 0], material.color_map = 'map.png', mapping.scale = [2, 5] }";
    folder.scene(&format!("{FACING}{text}"));
    for source in ["mesh", "object-linear"] {
        folder.succeed(&format!(
            "render scene.toml --view texel-density --size 9x9 -o a.exr --set objects.it.mapping.source={source}"
        ));
        // The quad is 6 by 1. The default planes run from −1 to 1 over it, where its own coordinates run from 0 to 1.
        let expected = (64.0 * 2.0 * 16.0 * 5.0 / 6.0_f32).sqrt() * if source == "mesh" { 1.0 } else { 2.0 };
        let density = image::open(folder.path("a.exr")).unwrap().into_rgb32f().get_pixel(4, 4)[0];
        assert!((density / expected - 1.0).abs() < 0.003, "{source}: {density} against {expected}");
    }
}

#[test]
fn forward_mapping_paints_just_the_pixels_that_a_texels_centre_lands_in() {
    let folder = Folder::new();
    // Magnified across, and minified upwards.
    folder.image("map.png", [7, 96], |x, y| [30 * x as u8 + 20, 2 * y as u8, 255, 255]);
    let picture = render(
        &folder.scene(&format!("{FACING}output.view = 'forward-mapping'\nobjects.it.material.color_map = 'map.png'")),
        33,
    );
    let mut expected = image::RgbImage::new(33, 33);
    for (x, y) in (0..96).flat_map(|y| (0..7).map(move |x| (x, y))) {
        let pixel = ((Vec2::new(x as f32, y as f32) + 0.5) / Vec2::new(7.0, 96.0) * 33.0).as_uvec2();
        expected.put_pixel(pixel.x, 32 - pixel.y, [30 * x as u8 + 20, 2 * y as u8, 255].into());
    }
    assert!(picture.0 == expected);
}

#[test]
fn the_density_view_darkens_a_sphere_map_by_its_shear() {
    let ball = scene(
        "output = { view = 'reflection-density', gamma = 'none' }
        camera = { position = [0, 0, 100], fov = 1.14593 }
        objects.it = { mesh = 'builtin:sphere', reflection = { method = 'sphere', map = 'builtin:copper-ball' } }",
    );
    let picture = render(&ball, 401);
    // At the radius r a texel is 1 / (1 − r²) times as long as it is wide. The grid's lines are darker still.
    for radius in [0.05_f32, 0.55, 0.85] {
        let near = picture.pixels().filter(|(place, _)| (place.length() - radius).abs() < 0.003);
        let blue = near.map(|(_, color)| color).fold(Vec3::ZERO, Vec3::max).z;
        let flat = 1.0 - 0.1 * (4.0 / std::f32::consts::PI).log2() / 2.0;
        assert!((blue - flat * (1.0 - radius * radius).sqrt()).abs() < 0.02, "{radius}: {blue}");
    }
}
