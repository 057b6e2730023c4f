//! The files of `tests/writing`, each baked as a user would and held to its right result.

use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::downloads::{assert_across, front_view, info};
use crate::export::Glb;
use crate::support::{Folder, Picture};

pub fn given(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests/writing", name].iter().collect()
}

/// Runs a command that must succeed on one of those files. Returns all that it printed.
pub fn run_on(folder: &Folder, arguments: &str, name: &str) -> String {
    let output = folder.command(arguments).arg(given(name)).output().unwrap();
    let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert!(output.status.success(), "{arguments}: {said}");
    said
}

/// Each level of a DDS file that is not a cube, with its top row first.
pub fn dds_levels(file: &Path) -> Vec<image::RgbaImage> {
    let mut decoder = dds::Decoder::new(std::fs::File::open(file).unwrap()).unwrap();
    let mut levels = Vec::new();
    while let Some(size) = decoder.surface_info().map(|surface| surface.size()) {
        let level = levels.push_mut(image::RgbaImage::new(size.width, size.height));
        decoder.read_surface(dds::ImageViewMut::new(level, size, dds::ColorFormat::RGBA_U8).unwrap()).unwrap();
    }
    levels
}

pub fn word_at(file: &Path, offset: usize) -> u32 {
    bytemuck::pod_read_unaligned(&std::fs::read(file).unwrap()[offset..offset + 4])
}

pub const DXGI_FORMAT: usize = 128;

fn texture(name: &str, options: &str) -> (Folder, String) {
    let folder = Folder::new();
    let said = run_on(&folder, &format!("bake texture --output t.dds {options}"), name);
    (folder, said)
}

#[test]
fn bc1_keeps_the_colours_of_a_map_with_data_in_its_alpha_and_says_that_the_alpha_is_lost() {
    let (folder, said) = texture("bc1-alpha-is-data/shown.png", "--format bc1");
    let texel = dds_levels(&folder.path("t.dds"))[0].get_pixel(8, 8).0;
    assert!(texel.iter().zip([200, 120, 60, 255]).all(|(found, right)| found.abs_diff(right) <= 2), "{texel:?}");
    assert!(said.contains("cannot hold its alpha") && !said.contains("no loss"), "{said}");
}

#[test]
fn sides_that_are_no_whole_blocks_are_noted_and_for_an_engine_resized() {
    let (_, said) = texture("odd-size/shown.png", "--format bc7");
    assert!(said.contains("126×90") && said.contains("not multiples of 4"), "{said}");
    let (folder, said) = texture("odd-size/shown.png", "--format bc7 --for bevy");
    assert_eq!(dds_levels(&folder.path("t.dds"))[0].dimensions(), (124, 88));
    assert!(said.contains("scaled from 126×90"), "{said}");
}

#[test]
fn a_cut_out_keeps_its_coverage_in_every_level() {
    for format in ["bc1", "bc3", "bc7"] {
        let (folder, _) = texture("cutout-mips/shown.png", &format!("--format {format}"));
        for level in &dds_levels(&folder.path("t.dds"))[..5] {
            let percent = 100 * level.pixels().filter(|texel| texel[3] >= 128).count() / level.pixels().len();
            assert!(percent.abs_diff(27) <= 6, "{format}: {percent}% at a side of {}", level.width());
        }
    }
}

#[test]
fn a_cube_map_stays_a_cube_with_each_face_in_its_place() {
    let (folder, _) = texture("cube-compress/shown.dds", "--format bc6h");
    assert_eq!(std::fs::metadata(folder.path("t.dds")).unwrap().len(), 2356);
    let corners = |face: u8| vec![(0..16).map(|texel| [40 * face, 15 * texel, 0, 255]).collect()];
    folder.write("cube.dds", crate::support::dds(4, &(0..6).map(corners).collect::<Vec<_>>()));
    let panorama = |name: &str| {
        folder.succeed(&format!("bake environment {name} --layout latlong --output seen.png"));
        Picture::open(&folder.path("seen.png"))
    };
    for name in ["t.dds", "t.ktx2"] {
        folder.succeed(&format!("bake texture cube.dds --format rgba8 --kind color --output {name}"));
        assert!(panorama(name) == panorama("cube.dds"), "{name}");
    }
}

#[test]
fn a_normal_map_is_known_by_its_content() {
    let (folder, said) = texture("unnamed-normal/shown.png", "--format bc7");
    assert_eq!(word_at(&folder.path("t.dds"), DXGI_FORMAT), 98, "{said}");
    let (folder, said) = texture("odd-size/shown.png", "--format bc7");
    assert_eq!(word_at(&folder.path("t.dds"), DXGI_FORMAT), 99, "{said}");
}

#[test]
fn two_channels_cannot_hold_normals_in_object_space() {
    let (_, said) = texture("object-normals-bc5/shown.png", "--format bc5");
    assert!(said.contains("drops z") && said.contains("object space"), "{said}");
    assert!(!texture("unnamed-normal/shown.png", "--format bc5").1.contains("drops z"));
}

#[test]
fn the_advice_keeps_roughness_and_metalness_in_one_file() {
    let folder = Folder::new();
    // At this limit nothing smaller will do, and no channel is split off for it.
    run_on(&folder, "advise --size 160x120 --max-error 0.01 --output kept", "orm-advice/shown.glb");
    assert!(!std::fs::read_to_string(folder.path("kept/scene.toml")).unwrap().contains("_map = "));

    let output = folder
        .command("advise --size 160x120 --max-error 0.03 --output out --json")
        .arg(given("orm-advice/shown.glb"))
        .output()
        .unwrap();
    let advice: Value = serde_json::from_slice(&output.stdout).unwrap();
    let scene = std::fs::read_to_string(folder.path("out/scene.toml")).unwrap();
    let named =
        |key: &str| scene.lines().find_map(|line| line.strip_prefix(key)?.split('"').nth(1)?.split_once('#')).unwrap();
    let [roughness, metalness] = ["roughness_map", "metalness_map"].map(named);
    assert_eq!((roughness.0, roughness.1, metalness.1), (metalness.0, "g", "b"));

    // The image is counted once, and the written scene holds the very blocks that were judged.
    let of_maps: u64 = advice["textures"].as_array().unwrap().iter().map(|map| map["bytes"].as_u64().unwrap()).sum();
    let blocks = std::fs::metadata(folder.path(&format!("out/{}", roughness.0))).unwrap().len() - 148;
    let packed = advice["textures"].as_array().unwrap().iter().filter(|map| map["packed_with"][0].is_string());
    assert_eq!(packed.map(|map| map["bytes"].as_u64().unwrap()).sum::<u64>(), blocks);
    assert_eq!(advice["texture_bytes_after"], of_maps);
    for view in ["output.view=roughness", "output.view=metalness"] {
        let off = front_view(folder.path("out/scene.toml"), view)
            .percent_off(&front_view(given("orm-advice/shown.glb"), view), 40);
        assert!(off < 2.0, "{view}: {off}%");
    }
}

#[test]
fn an_atlas_keeps_its_materials() {
    let folder = Folder::new();
    run_on(&folder, "bake atlas --output m.obj", "atlas-materials/shown.glb");
    let parts = info(folder.path("m.obj"), "")["parts"].to_string();
    assert!(parts.contains("shell") && parts.contains("trim"), "{parts}");
    let [before, after] =
        [given("atlas-materials/shown.glb"), folder.path("m.obj")].map(|file| front_view(file, "output.view=color"));
    assert!(after.percent_off(&before, 6) < 1.0);
}

#[test]
fn an_atlas_keeps_its_vertex_colours() {
    let folder = Folder::new();
    run_on(&folder, "bake atlas --output m.obj", "atlas-vertex-colours/shown.ply");
    assert_across(
        &front_view(folder.path("m.obj"), "output.view=color"),
        [Some([255, 0, 0]), None, Some([0, 0, 255])],
        "colours",
    );
}

#[test]
fn an_atlas_repaints_colour_and_normal_maps_for_its_new_uvs() {
    let folder = Folder::new();
    for (name, view) in [
        ("normals-source-map/shown.glb", "normals"),
        ("lightmap-transform/shown.glb", "color"),
        ("lightmap-second-uv/shown.glb", "occlusion"),
    ] {
        run_on(&folder, "bake atlas --output m.obj", name);
        let [before, after] =
            [given(name), folder.path("m.obj")].map(|file| front_view(file, &format!("output.view={view}")));
        assert!(after.percent_off(&before, 24) < 2.0, "{name}: {}%", after.percent_off(&before, 24));
    }
}

fn light_baked(name: &str) -> Folder {
    let folder = Folder::new();
    run_on(&folder, "bake lightmap --output out --resolution 64 --samples 16 --bounces 0", name);
    folder
}

#[test]
fn glass_passes_its_share_of_light() {
    let folder = light_baked("lightmap-glass/shown.toml");
    // 0.707 × 0.4, as sRGB.
    assert_across(
        &front_view(folder.path("out/scene.toml"), "output.view=light-map"),
        [None, Some([145; 3]), None],
        "behind the pane",
    );
}

#[track_caller]
fn assert_occlusion_stays(name: &str, (x, y): (u32, u32)) {
    let folder = light_baked(name);
    for file in ["out/scene.toml", "out/scene.glb"] {
        let placed = if file.ends_with("glb") { "*.position=[0,0,0] *.pivot=[0,0,0] *.scale=[1,1,1]" } else { "" };
        for view in ["output.view=occlusion", "output.view=color"] {
            let off = front_view(folder.path(file), &format!("{view} {placed}"))
                .percent_off(&front_view(given(name), view), 24);
            assert!(off < 3.0, "{file}, {view}: {off}%");
        }
    }
    let found = front_view(folder.path("out/scene.toml"), "output.view=occlusion").0.get_pixel(x, y)[0];
    assert!(found.abs_diff(40) <= 2, "{found}");
}

#[test]
fn a_light_bake_leaves_each_map_its_own_transform() {
    assert_occlusion_stays("lightmap-transform/shown.toml", (190, 30));
}

#[test]
fn a_light_bake_leaves_a_map_of_the_second_uv_set_where_it_was() {
    assert_occlusion_stays("lightmap-second-uv/shown.toml", (76, 36));
}

#[test]
fn an_objects_parts_share_one_atlas_and_each_still_has_files_of_its_own() {
    let folder = light_baked("lightmap-glass/shown.toml");
    let glb = Glb::open(&folder.path("out/scene.glb"));
    let materials = glb.json["materials"].as_array().unwrap();
    assert_eq!(materials.len(), 2);
    for material in materials {
        assert_eq!(material["occlusionTexture"], materials[0]["occlusionTexture"]);
        assert_eq!(material["extras"]["lightMap"], serde_json::json!({ "file": "room.light.exr", "texCoord": 1 }));
    }
    for name in ["room.light.exr", "room-1.glb", "room-1.light.exr", "room-2.occlusion.png"] {
        assert!(folder.path(&format!("out/{name}")).exists(), "{name}");
    }
}

/// The printed error of the worst patch, in degrees.
pub fn worst_patch(said: &str) -> f32 {
    said.split("and by ").nth(1).unwrap().split('°').next().unwrap().parse().unwrap()
}

#[test]
fn sunk_rivets_are_baked_and_the_error_sees_when_they_are_lost() {
    let (folder, name) = (Folder::new(), "normals-rivets/shown.obj");
    let bake = |options: &str| {
        let said =
            run_on(&folder, &format!("bake normals --output out --triangles 12 --resolution 512 {options}"), name);
        (said, front_view(folder.path("out/scene.toml"), "output.view=normals"))
    };
    let source = front_view(given(name), "output.view=normals");
    let (said, baked) = bake("");
    // On the rivets' flanks, where the source's red is about 77 and 178.
    let mean_red = |picture: &Picture, reds: std::ops::Range<u8>| {
        let pairs = picture.0.pixels().zip(source.0.pixels()).filter(|(_, own)| reds.contains(&own[0]) && own[2] > 200);
        let found: Vec<f32> = pairs.map(|(pixel, _)| pixel[0].into()).collect();
        found.iter().sum::<f32>() / found.len() as f32
    };
    let rise = |picture: &Picture| mean_red(picture, 168..188) - mean_red(picture, 67..87);
    assert!(rise(&baked) >= 60.0, "{}", rise(&baked));
    let (said_of_lost, lost) = bake("--distance 0.0001");
    assert!(rise(&lost) < 10.0 && worst_patch(&said_of_lost) > 1.5 * worst_patch(&said), "{said}{said_of_lost}");
    assert!(said_of_lost.contains("yellow in misses.png") && !said.contains("misses.png"), "{said}{said_of_lost}");
}

#[test]
fn the_sources_own_normal_map_is_baked_in() {
    let folder = Folder::new();
    run_on(&folder, "bake normals --output out --triangles 32 --resolution 128", "normals-source-map/shown.glb");
    for file in ["out/scene.toml", "out/mesh.glb"] {
        assert_across(
            &front_view(folder.path(file), "output.view=normals"),
            [Some([204, 128, 230]), None, Some([51, 128, 230])],
            file,
        );
    }
}
