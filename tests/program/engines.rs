//! Textures that are written for an engine.

use crate::support::{Folder, Picture, assert_near};
use crate::writing::{DXGI_FORMAT, dds_levels, run_on, word_at};

/// Red above and blue below.
fn halves() -> Folder {
    let folder = Folder::new();
    folder.image("a.png", [16, 16], |_, y| if y < 8 { [0, 0, 200, 255] } else { [200, 0, 0, 255] });
    folder
}

#[test]
fn each_engine_gets_a_container_that_it_loads_and_its_settings() {
    let folder = halves();
    let cases = [
        ("unity", "png", "sRGB (Color Texture) on"),
        ("unreal", "png", "Compression Settings BC7"),
        ("godot", "png", "VRAM Compressed"),
        ("three", "ktx2", "KTX2Loader"),
        ("bevy", "dds", "is_srgb: true"),
    ];
    for (engine, extension, setting) in cases {
        let said = folder.succeed(&format!("bake texture a.png --for {engine} --max-size 8 -o {engine}"));
        assert!(said.starts_with(&format!("{engine}.{extension}: 8×8")) && said.contains(setting), "{said}");
        assert!(folder.path(&format!("{engine}.{extension}")).exists());
    }
    assert_near(Picture::open(&folder.path("unity.png")).at(0.0, 0.5), [200.0 / 255.0, 0.0, 0.0], "a PNG is upright");

    folder.write("b.png", "mine");
    assert!(
        folder.succeed("bake texture a.png --for unreal --format bc1 -o b.dds").contains("does not load it as .dds")
    );
    assert_eq!(std::fs::read(folder.path("b.before-1.png")).unwrap(), b"mine");
    folder.succeed("bake texture a.png --for bevy --format r8 -o r.dds");
    assert_eq!(word_at(&folder.path("r.dds"), DXGI_FORMAT), 61, "R8_UNORM, which can be filtered");
}

#[test]
fn only_the_blocks_that_unity_cannot_turn_over_have_their_bottom_row_first() {
    let folder = halves();
    for (options, is_red_first) in [
        ("--for unity --format bc1", true),
        ("--for unity --format bc7", false),
        ("--for bevy --format bc7", true),
        ("--format bc1 --flip-rows", false),
    ] {
        folder.succeed(&format!("bake texture a.png {options} -o t.dds"));
        for level in &dds_levels(&folder.path("t.dds"))[..3] {
            assert_eq!(level.get_pixel(0, 0)[0] > 100, is_red_first, "{options}");
        }
    }
}

#[test]
fn a_normal_maps_green_points_the_engines_way() {
    let folder = Folder::new();
    ["NormalGL.png", "NormalDX.png"].iter().for_each(|name| _ = folder.flat_image(name, [128, 163, 250]));
    for (name, engine, green) in
        [("GL", "unreal", 0.36), ("DX", "unreal", 0.64), ("GL", "unity", 0.64), ("DX", "godot", 0.36)]
    {
        folder.succeed(&format!("bake texture Normal{name}.png --for {engine} -o out.png"));
        assert_near(
            Picture::open(&folder.path("out.png")).middle(),
            [0.5, green, 0.98],
            format!("{name} for {engine}"),
        );
    }
}

#[test]
fn a_tiling_map_is_resized_across_its_edges_and_another_is_not() {
    let folder = Folder::new();
    let wave = |turns: f32| 128.0 + 100.0 * (8.0 * std::f32::consts::TAU * turns).cos();
    folder.image("wave.png", [64, 64], |x, _| [wave((x as f32 + 0.5) / 64.0).round() as u8, 0, 0, 255]);
    folder.image("ramp.png", [64, 64], |x, _| [4 * x as u8, 0, 0, 255]);
    let edge = |name: &str, options: &str| {
        folder.succeed(&format!("bake texture {name}.png --format rgba8 --kind data --max-size 24 -o t.dds {options}"));
        let level = &dds_levels(&folder.path("t.dds"))[0];
        // The wave repeats every 3 texels.
        [0, 6].map(|x| level.get_pixel(x, 0)[0])
    };
    let ([wrapped, inner], [clamped, _]) = (edge("wave", ""), edge("wave", "--wrap clamp"));
    assert!(wrapped.abs_diff(inner) <= 1 && clamped.abs_diff(inner) > 3, "{wrapped} and {clamped} against {inner}");
    assert!(edge("ramp", "")[0] < 6, "nothing of the far edge leaks in");

    let scene = folder.scene(&format!(
        "{}output.view = 'color'\nobjects.it = {{ material.color_map = 'wave.png', storage.color.max_size = 24 }}",
        crate::support::FACING
    ));
    let seen = crate::support::render(&scene, 24).0;
    assert!(
        seen.get_pixel(0, 12)[0].abs_diff(seen.get_pixel(6, 12)[0]) <= 1,
        "a scene's storage wraps as its sampler does"
    );
}

#[test]
fn advice_for_an_editor_is_pngs_of_the_advised_size_with_their_settings() {
    let folder = Folder::new();
    let said = run_on(&folder, "advise --size 160x120 --for unreal --output out", "orm-advice/shown.glb");
    let settings = std::fs::read_to_string(folder.path("out/import-settings.txt")).unwrap();
    let packed = settings.split("\n\n").find(|paragraph| paragraph.contains("packed.png")).unwrap();
    assert!(packed.contains("roughness in green, metalness in blue") && packed.contains("sRGB off"), "{settings}");
    let (width, height) =
        image::image_dimensions(folder.path(&format!("out/{}", packed.split(" (").next().unwrap()))).unwrap();
    assert!(
        said.lines().any(|line| line.contains("(roughness)") && line.contains(&format!("→ {width}×{height}"))),
        "{said}"
    );
    assert!(
        std::fs::read_dir(folder.path("out")).unwrap().all(|entry| entry.unwrap().path().extension().unwrap() != "dds")
    );
}

#[test]
fn advice_for_an_engine_also_writes_the_maps_that_it_leaves_as_they_are() {
    let folder = Folder::new();
    folder.flat_image("NormalGL.png", [128, 204, 230]);
    folder.scene(
        "lights.sun = {}
        objects.seen.material.color_map = 'builtin:grid'
        objects.far = { position = [0, 900, 0], material.normal_map = 'NormalGL.png' }",
    );
    folder.succeed("advise scene.toml --size 64x64 --for unreal --output out");
    assert_near(Picture::open(&folder.path("out/NormalGL.png")).middle(), [0.5, 0.2, 0.9], "its green points down");
}

#[test]
fn a_blue_picture_is_no_normal_map() {
    let folder = Folder::new();
    for (name, color, kind) in
        [("sky", [90, 170, 240], "color"), ("a_albedo", [128, 128, 255], "color"), ("a", [128, 128, 255], "normal")]
    {
        folder.flat_image(&format!("{name}.png"), color);
        let said = folder.succeed(&format!("bake texture {name}.png --format bc7 -o t.dds"));
        assert!(said.contains(&format!("taken for {kind}")), "{name}: {said}");
    }
}

#[test]
fn a_grey_mask_keeps_its_coverage() {
    let folder = Folder::new();
    // Its lines cover a quarter, so plain averages would all fall below the cutoff.
    folder.image("a_opacity.png", [64, 64], |x, y| {
        if (x * x + 3 * y * y + x * y) % 11 < 3 { [255; 4] } else { [0, 0, 0, 255] }
    });
    folder.succeed("bake texture a_opacity.png --format r8 -o t.dds");
    let shares: Vec<usize> = dds_levels(&folder.path("t.dds"))[..4]
        .iter()
        .map(|level| 100 * level.pixels().filter(|texel| texel[0] >= 128).count() / level.pixels().len())
        .collect();
    assert!(shares.iter().all(|share| share.abs_diff(shares[0]) <= 8), "{shares:?}");
}

#[test]
fn a_picture_keeps_all_sixteen_bits() {
    let folder = Folder::new();
    let image = image::ImageBuffer::from_fn(8, 8, |x, y| image::Rgb([40001 + x as u16, 50001 + y as u16, 7]));
    image.save(folder.path("a.png")).unwrap();
    folder.succeed("bake texture a.png --for unity -o out.png");
    assert!(image::open(folder.path("out.png")).unwrap().into_rgb16() == image);
}

#[test]
fn an_image_too_thin_for_blocks_gets_none() {
    let folder = Folder::new();
    folder.image("ramp.png", [256, 1], |x, _| [x as u8, 0, 0, 255]);
    assert!(folder.succeed("bake texture ramp.png --for bevy -o t.dds").contains("256×1 RGBA8"));
}
