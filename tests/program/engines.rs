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
    ["NormalGL.png", "NormalDX.png"].iter().for_each(|name| _ = folder.flat_image(name, [128, 204, 230]));
    for (name, engine, green) in
        [("GL", "unreal", 0.2), ("DX", "unreal", 0.8), ("GL", "unity", 0.8), ("DX", "godot", 0.2)]
    {
        folder.succeed(&format!("bake texture Normal{name}.png --for {engine} -o out.png"));
        assert_near(Picture::open(&folder.path("out.png")).middle(), [0.5, green, 0.9], format!("{name} for {engine}"));
    }
}

#[test]
fn a_tiling_map_is_resized_across_its_edges_and_another_is_not() {
    let folder = Folder::new();
    let wave = |turns: f32| 128.0 + 100.0 * (4.0 * std::f32::consts::TAU * turns).sin();
    folder.image("wave.png", [64, 64], |x, _| [wave((x as f32 + 0.5) / 64.0).round() as u8, 0, 0, 255]);
    folder.image("ramp.png", [64, 64], |x, _| [4 * x as u8, 0, 0, 255]);
    let edge = |name: &str, options: &str| {
        folder.succeed(&format!("bake texture {name}.png --format rgba8 --kind data --max-size 24 -o t.dds {options}"));
        let level = &dds_levels(&folder.path("t.dds"))[0];
        // The wave repeats every 6 texels.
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
    assert!(packed.contains("roughness, metalness") && packed.contains("sRGB off"), "{settings}");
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
