//! Maps in other formats and sizes: their memory, the device's decoding, and the files that are written.

use serde_json::Value;

use crate::support::{FACING, Folder, Picture, render, with};

/// Each with the side of its blocks and the bytes of one, from the formats' specifications.
const FORMATS: [(&str, u32, u64); 15] = [
    ("bc1", 4, 8),
    ("bc2", 4, 16),
    ("bc3", 4, 16),
    ("bc4", 4, 8),
    ("bc5", 4, 16),
    ("bc6h", 4, 16),
    ("bc7", 4, 16),
    ("r8", 1, 1),
    ("r16", 1, 2),
    ("rg8", 1, 2),
    ("rgb565", 1, 2),
    ("rgba4", 1, 2),
    ("rgba8", 1, 4),
    ("rgb9e5", 1, 4),
    ("rgba16f", 1, 8),
];

fn chain_bytes([width, height]: [u32; 2], side: u32, block: u64) -> u64 {
    let blocks = |length: u32, level: u32| u64::from((length >> level).max(1).div_ceil(side));
    (0..=width.max(height).ilog2()).map(|level| blocks(width, level) * blocks(height, level) * block).sum()
}

/// No two rows or columns are alike, so that any flip shows.
fn pattern(x: u32, y: u32) -> [u8; 4] {
    [(40 + 5 * x + x * y % 7) as u8, (230 - 6 * y) as u8, (60 + (x + 2 * y) % 16 * 6) as u8, 255]
}

fn folder_with_map(size: [u32; 2], more: &str) -> Folder {
    let folder = Folder::new();
    folder.image("map.png", size, pattern);
    folder.scene(&format!("{FACING}[objects.it]\nmaterial = {{ shading = 'unlit', color_map = 'map.png' }}\n{more}"));
    folder
}

fn info(folder: &Folder, arguments: &str) -> Value {
    serde_json::from_str(&folder.succeed(&format!("info --json --software {arguments}"))).unwrap()
}

#[test]
fn memory_follows_each_formats_arithmetic_and_decoding_is_said() {
    for size in [[32, 16], [21, 10]] {
        let folder = folder_with_map(size, "");
        for (format, side, block) in FORMATS {
            let info = info(&folder, &format!("scene.toml --set objects.it.storage.color.format={format}"));
            let (texture, expected) = (&info["textures"][0], chain_bytes(size, side, block));
            assert!(texture["stored_format"] == format && texture["stored_bytes"] == expected, "{size:?}: {texture}");
            let is_held = size[0] % side == 0 && !["rgb565", "rgba4"].contains(&format);
            assert_eq!(info["texture_bytes"] == expected, is_held, "{size:?}: {texture}");
            assert_eq!(info["notes"].to_string().contains("decoded on the CPU"), !is_held, "{size:?}: {info}");
        }
    }
}

#[test]
fn a_largest_side_scales_a_map_down_and_a_part_goes_before_its_object() {
    let folder = Folder::new();
    folder.image("map.png", [32, 16], pattern);
    folder.write("two.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 0\nusemtl a\nf 1 2 3\nusemtl b\nf 2 4 3\n");
    folder.scene(
        "[objects.it]
        mesh = 'two.obj'
        material.color_map = 'map.png'
        storage.color = { format = 'bc7', max_size = 16 }
        parts.b.storage.color.format = 'bc1'",
    );
    let held = |texture: &Value| (texture["size"].to_string(), texture["bytes"].as_u64().unwrap());
    let both: Vec<_> = info(&folder, "scene.toml")["textures"].as_array().unwrap().iter().map(held).collect();
    assert_eq!(both, [16, 8].map(|block| ("[16,8]".into(), chain_bytes([16, 8], 4, block))));
    let between = info(&folder, "scene.toml --set objects.it.storage.color.max_size=26");
    assert_eq!(held(&between["textures"][0]), ("[24,12]".into(), chain_bytes([24, 12], 4, 16)));
    let single = info(&folder, "scene.toml --set objects.it.mipmaps.enabled=false");
    assert_eq!(single["texture_bytes"], 4 * 2 * (16 + 8));
    let timed: Value = serde_json::from_str(&folder.succeed("bench scene.toml --size 8x8 --frames 1 --json")).unwrap();
    assert_eq!(timed[0]["texture_bytes"], both[0].1 + both[1].1);
}

/// Direct3D lets hardware be off by 1/255 and 3% of the endpoints' distance in BC1 to BC5, and by nothing in the others.
#[test]
fn the_device_decodes_blocks_as_the_cpu_does() {
    let folder = folder_with_map([32, 32], "sampler = { mag = 'nearest', min = 'nearest-mipmap-nearest' }");
    let runs = FORMATS[..7]
        .iter()
        .flat_map(|(format, ..)| [("vulkan", 32), ("vulkan", 8), ("gl", 32)].map(|run| (format, run)));
    for (format, (backend, side)) in runs.filter(|(_, (backend, _))| cfg!(target_os = "linux") || *backend != "gl") {
        let [on_device, on_cpu] = ["0", "1"].map(|is_minimal| {
            let arguments =
                format!("scene.toml --software --size {side}x{side} --set objects.it.storage.color.format={format}");
            let mut command = folder.command(&format!("render {arguments} --output out.png"));
            command.envs(cfg!(target_os = "linux").then_some(("WGPU_BACKEND", backend)));
            let output = command.env("TEXELSCOPE_MINIMAL_DEVICE", is_minimal).output().unwrap();
            let said = String::from_utf8(output.stderr).unwrap();
            assert_eq!(said.contains("this device cannot read BC blocks"), is_minimal == "1", "{format}: {said}");
            Picture::open(&folder.path("out.png"))
        });
        let allowed = if ["bc6h", "bc7"].contains(format) { 0 } else { 3 };
        let worst = on_device.differences(&on_cpu).max().unwrap();
        assert!(worst <= allowed, "{format} on {backend} at {side}: {worst}");
    }
}

#[test]
fn every_map_is_the_right_way_up_in_blocks_for_every_reader() {
    let folder = Folder::new();
    folder.image("map.png", [32, 32], |x, y| [(20 + x + 6 * y) as u8, (30 + x + 6 * y) as u8, 200, 255]);
    let scene = folder.scene(
        "camera = { position = [0, -1, 2], fov = 60 }
        environment.ambient = [0.4, 0.4, 0.4]
        lights.sun = { direction = [0.2, -0.5, -1], intensity = 0.5 }
        objects.it = { material = { color = [0.6, 0.6, 0.6, 1], specular = [0.3, 0.3, 0.3] }, detail.depth = 0.3 }",
    );
    let cases = [
        ("color", ""),
        ("color", "*.sampler.implementation=shader *.mapping.scale=[2,2] *.sampler.wrap=[mirror,mirror]"),
        ("color", "output.view=layout"),
        ("color", "output.view=pyramid"),
        ("color", "output.view=forward-mapping"),
        ("normal", "*.material.normal_convention=opengl"),
        ("normal", "output.view=normal-map"),
        ("offset", "*.detail.technique=bump"),
        ("height", "output.view=height"),
        ("height", "output.view=coordinates *.detail.technique=relief *.sampler.wrap=[clamp,clamp]"),
        ("height", "output.view=coordinates *.detail.technique=cone *.sampler.wrap=[clamp,clamp]"),
        ("height", "output.view=coordinates *.detail.technique=exact *.sampler.wrap=[clamp,clamp]"),
        ("roughness", "*.material.shading=pbr output.view=roughness"),
        ("metalness", "*.material.shading=pbr output.view=metalness"),
        ("specular", "output.view=specular"),
        ("shininess", "*.material.shininess=256 output.view=roughness"),
        ("occlusion", ""),
        ("emission", ""),
        ("opacity", "*.material.alpha=blend"),
        ("light", ""),
    ];
    for (map, settings) in cases {
        let plain = with(&scene, &format!("*.material.{map}_map={} {settings}", folder.path("map.png").display()));
        let compressed = with(&plain, &format!("*.storage.{map}.format=bc7"));
        let off = render(&compressed, 64).percent_off(&render(&plain, 64), 6);
        assert!(off < 1.5, "{map} {settings}: {off}%");
    }
}

#[test]
fn a_normal_map_of_two_channels_gets_the_z_of_a_unit_vector() {
    let folder = Folder::new();
    // (0.6, 0, 0.8)
    folder.flat_image("normal.png", [204, 128, 230]);
    let scene = folder.scene(&format!(
        "{FACING}lights.sun.direction = [0, 0, -1]\nobjects.it.material = {{ normal_map = 'normal.png', normal_convention = 'opengl' }}"
    ));
    for format in ["bc5", "rg8"] {
        let lit = render(&with(&scene, &format!("*.storage.normal.format={format}")), 8).middle();
        crate::support::assert_near(lit, [0.8; 3], format);
    }
}

#[test]
fn what_a_format_cannot_hold_is_said() {
    let folder = folder_with_map([8, 8], "");
    folder.image("holes.png", [8, 8], |x, _| [200, 100, 50, 30 * x as u8]);
    image::Rgb32FImage::from_pixel(4, 4, [3.0, 1.0, 0.5].into()).save(folder.path("bright.exr")).unwrap();
    let cases =
        [("map.png", "bc4", "too few channels"), ("holes.png", "bc6h", "no alpha"), ("bright.exr", "bc7", "above 1")];
    for (file, format, loss) in cases {
        let notes = |format: &str| {
            let settings = [
                format!("material.color_map={file}"),
                "material.alpha=blend".into(),
                format!("storage.color.format={format}"),
            ];
            info(&folder, &format!("scene.toml --set objects.it.{}", settings.join(" --set objects.it.")))["notes"]
                .to_string()
        };
        assert!(notes(format).contains(loss) && notes("rgba16f") == "[]", "{}", notes(format));
    }
}

#[test]
fn a_baked_file_has_its_levels_and_comes_back_as_the_live_setting_shows_it() {
    let (folder, size) = (folder_with_map([24, 12], ""), [24, 12]);
    let scene = with(&texelscope::Scene::open(folder.path("scene.toml")).unwrap(), "output.gamma=srgb");
    let in_colour = FORMATS.iter().filter(|(format, ..)| !["bc4", "bc5", "r8", "r16", "rg8"].contains(format));
    for (&(format, side, block), end) in in_colour.flat_map(|format| [(format, "dds"), (format, "ktx2")]) {
        let file = format!("{format}.{end}");
        folder.succeed(&format!("bake texture map.png --format {format} --output {file}"));
        let bytes = std::fs::read(folder.path(&file)).unwrap();
        let held = match end {
            "dds" => bytes.len() - if &bytes[84..88] == b"DX10" { 148 } else { 128 },
            _ => ktx2::Reader::new(&bytes).unwrap().levels().map(|level| level.data.len()).sum(),
        };
        assert_eq!(held as u64, chain_bytes(size, side, block), "{file}");
        let live = with(&scene, &format!("*.storage.color.format={format}"));
        let from_file = with(&scene, &format!("*.material.color_map={}", folder.path(&file).display()));
        for pixels in [48, 5] {
            assert!(
                render(&from_file, pixels).differences(&render(&live, pixels)).all(|by| by <= 1),
                "{file} at {pixels}"
            );
        }
    }
}

#[test]
fn a_files_own_blocks_reach_the_device_and_another_file_untouched() {
    let folder = folder_with_map([16, 16], "");
    folder.succeed("bake texture map.png --format bc7 --output first.dds");
    // No encoder would give these bytes back if it started from their colours.
    let mut bytes = std::fs::read(folder.path("first.dds")).unwrap();
    let mut random = fastrand::Rng::with_seed(5);
    bytes[148..].iter_mut().for_each(|byte| *byte = random.u8(1..));
    folder.write("noise.dds", &bytes);
    assert!(folder.succeed("bake texture noise.dds --format bc7 --output copy.ktx2").contains("own blocks"));
    folder.succeed("bake texture copy.ktx2 --format bc7 --output copy.dds");
    assert!(std::fs::read(folder.path("copy.dds")).unwrap() == bytes);

    for file in ["noise.dds", "copy.ktx2"] {
        let opened = format!("scene.toml --set objects.it.material.color_map={file}");
        assert_eq!(info(&folder, &opened)["texture_bytes"], bytes.len() - 148);
        let hindered = [
            ("#g", "one channel is taken"),
            (" --set objects.it.mipmaps.tint=true", "tinted"),
            (" --shaders wgsl", "edited"),
        ];
        for (more, reason) in hindered {
            let info = info(&folder, &format!("{opened}{more}"));
            assert!(
                info["textures"][0]["format"] == "rgba8unorm" && info["notes"].to_string().contains(reason),
                "{info}"
            );
        }
    }
}

#[test]
fn colour_is_averaged_as_light_and_marked_as_srgb_and_data_is_not() {
    let folder = Folder::new();
    folder.image("stripes.png", [2, 2], |x, _| [[0, 0, 0, 255], [255; 4]][x as usize]);
    for (kind, mean, format) in
        [("color", 188, ktx2::Format::R8G8B8A8_SRGB), ("data", 128, ktx2::Format::R8G8B8A8_UNORM)]
    {
        folder.succeed(&format!("bake texture stripes.png --format rgba8 --kind {kind} --output out.ktx2"));
        let file = ktx2::Reader::new(std::fs::read(folder.path("out.ktx2")).unwrap()).unwrap();
        assert_eq!(
            (file.header().format, file.levels().last().unwrap().data),
            (Some(format), &[mean, mean, mean, 255][..])
        );
        assert_eq!(file.transfer_function() == Some(ktx2::TransferFunction::SRGB), kind == "color");
    }
    // Normals that lean opposite ways have a short mean, which is made a unit vector again.
    folder.image("wall_normal.png", [2, 2], |x, _| [[51, 128, 230, 255], [204, 128, 230, 255]][x as usize]);
    assert!(
        folder.succeed("bake texture wall_normal.png --format rgba8 --output out.dds").contains("taken for normal")
    );
    assert!(std::fs::read(folder.path("out.dds")).unwrap().ends_with(&[128, 128, 255, 255]));

    for (arguments, cause) in
        [("--format bc4 --kind color -o a.dds", "--kind data"), ("--format bc1 -o a.png", ".dds or .ktx2")]
    {
        let output = folder.run(&format!("bake texture stripes.png {arguments}"));
        assert!(output.status.code() == Some(1) && String::from_utf8_lossy(&output.stderr).contains(cause));
    }
}

#[test]
fn a_size_between_two_levels_keeps_a_ramp_where_it_was() {
    let folder = Folder::new();
    folder.image("map.png", [64, 64], |x, y| [4 * x as u8, 4 * y as u8, 0, 255]);
    let scene = folder.scene(&format!(
        "{FACING}objects.it.material = {{ shading = 'unlit', color_map = 'map.png', height_map = 'map.png' }}"
    ));
    for settings in ["*.storage.color.max_size=40", "*.storage.height.max_size=40 output.view=height"] {
        let picture = render(&with(&scene, settings), 40);
        for (place, color) in picture.pixels().filter(|(place, _)| place.abs().max_element() < 0.8) {
            let expected = ((place.x + 1.0) * 128.0 - 2.0) / 255.0;
            assert!((color.x - expected).abs() < 1.6 / 255.0, "{settings} at {place}: {color}");
        }
    }
}
