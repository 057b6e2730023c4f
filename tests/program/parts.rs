//! Settings for one part of a mesh.

use glam::Vec3;
use texelscope::Scene;

use crate::downloads::info;
use crate::support::{FACING, Folder, assert_near, render, try_render, with};

/// The two halves of a quad, each with all of the texture.
pub const HALVES: &str = "v -1 -1 0\nv 0 -1 0\nv 1 -1 0\nv -1 1 0\nv 0 1 0\nv 1 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n\
    usemtl Left\nf 1/1 2/2 5/3 4/4\nusemtl Right.001\nf 2/1 3/2 6/3 5/4\n";

fn halves(folder: &Folder) -> Scene {
    folder.write("halves.obj", HALVES);
    folder.scene(&format!(
        "{FACING}objects.it = {{ mesh = 'halves.obj', material = {{ shading = 'unlit', color = [1, 0, 0, 1] }} }}"
    ))
}

fn sides(scene: &Scene) -> [Vec3; 2] {
    let picture = render(scene, 32);
    [picture.at(-0.5, 0.0), picture.at(0.5, 0.0)]
}

#[test]
fn a_parts_keys_go_before_its_objects_and_are_saved() {
    let folder = Folder::new();
    let scene =
        with(&halves(&folder), "*.parts.Right_001.material.color=[0,1,0,1] *.parts.Left.mapping.offset=[0.25,0]");
    assert_eq!(info(folder.path("halves.obj"), "")["parts"], serde_json::json!(["Left", "Right_001"]));
    assert_eq!(sides(&scene), [Vec3::X, Vec3::Y]);
    assert_eq!(sides(&with(&scene, "output.reference=true output.samples=1")), [Vec3::X, Vec3::Y]);
    let [left, right] = sides(&with(&scene, "output.view=coordinates"));
    assert!((left.x - right.x - 0.25).abs() < 0.01);
    scene.save(folder.path("saved.toml")).unwrap();
    assert_eq!(Scene::open(folder.path("saved.toml")).unwrap(), scene);
}

#[test]
fn a_part_is_hidden_or_isolated_and_a_misspelt_one_is_named() {
    let folder = Folder::new();
    let scene = halves(&folder);
    assert_eq!(sides(&with(&scene, "*.parts.Left.visible=false")), [Vec3::ZERO, Vec3::X]);
    let backdrop =
        "objects.wall.mesh=builtin:quad objects.wall.position=[0,0,-0.1] objects.wall.material.shading=unlit";
    assert_eq!(sides(&with(&scene, &format!("{backdrop} *.parts.Left.isolated=true"))), [Vec3::X, Vec3::ZERO]);
    let warning = try_render(&with(&scene, "*.parts.left.visible=false"), 4, 4).unwrap().warnings()[0].to_string();
    assert!(warning.contains("parts.left") && warning.contains("Left, Right_001"), "{warning}");
}

#[test]
fn the_reference_drops_a_parts_approximations_too() {
    let folder = Folder::new();
    let scene = with(
        &halves(&folder),
        "*.material.color_map=builtin:sprite *.material.color=[1,1,1,1] output.reference=true output.samples=1",
    );
    assert!(
        render(&with(&scene, "*.parts.Left.sampler.mag=nearest *.parts.Left.sampler.min=nearest"), 64)
            == render(&scene, 64)
    );
}

#[test]
fn no_gap_opens_where_displaced_parts_meet() {
    let folder = Folder::new();
    folder.heights("ramp.png", [64, 4], |st| st.x);
    let scene = with(&halves(&folder), &format!("*.material.height_map={}", folder.path("ramp.png").display()));
    let displaced = "*.sampler.wrap=[clamp,clamp] *.detail.technique=displacement *.detail.depth=0.3 camera.fov=12";
    for eye in ["2,0,2", "-2,0,2"] {
        for neighbour in [
            "",
            "*.parts.Left.detail.technique=none",
            "*.parts.Left.detail.depth=0.1 *.mapping.scale=[-1,1] *.mapping.offset=[1,0]",
        ] {
            let picture = render(&with(&scene, &format!("{displaced} camera.position=[{eye}] {neighbour}")), 48);
            assert_eq!(picture.count(|color| color == Vec3::ZERO), 0, "{eye}: {neighbour}");
        }
    }
}

#[test]
fn a_map_with_its_own_placement_follows_a_traced_hit() {
    let folder = Folder::new();
    let floor = folder.flat_image("floor.png", [0; 3]);
    for (set, scale) in [(0, [0.5, 0.5]), (1, [1.0, 1.0])] {
        let mut file = crate::gltf::Gltf::quad();
        file.attribute("TEXCOORD_1", "VEC2", &[0.0, 0.5, 0.5, 0.5, 0.5, 0.0, 0.0, 0.0]);
        file.material()["normalTexture"] = file.flat_texture([128, 128, 255, 255]);
        file.material()["pbrMetallicRoughness"]["baseColorTexture"] = serde_json::json!({ "index": 0, "texCoord": set, "extensions": { "KHR_texture_transform": { "scale": scale } } });
        folder.write(&format!("{set}.glb"), file.glb());
        let scene = folder.scene(&format!(
            "output.gamma = 'none'\ncamera = {{ position = [-2, 0, 2], fov = 5 }}\nobjects.it.mesh = '{set}.glb'"
        ));
        let traced = with(
            &scene,
            &format!("*.material.height_map={} *.detail.technique=relief *.detail.depth=0.4", floor.display()),
        );
        // At 45° the ray goes 0.4 further, a fifth of the quad, and this map's u grows by half as much.
        assert_near(render(&traced, 33).middle(), [0.35, 0.25, 0.0], set);
    }
}
