//! Writing a scene or a model as one GLB.

use std::path::Path;

use serde_json::{Value, json};

use crate::downloads::{download, front_view};
use crate::gltf::Gltf;
use crate::support::Folder;
use crate::writing::{given, run_on};

pub struct Glb {
    pub json: Value,
    binary: Vec<u8>,
}

impl Glb {
    pub fn open(file: &Path) -> Self {
        let bytes = std::fs::read(file).unwrap();
        let (text, rest) = bytes[20..].split_at(bytemuck::pod_read_unaligned::<u32>(&bytes[12..16]) as usize);
        Self { json: serde_json::from_slice(text).unwrap(), binary: rest[8..].into() }
    }

    pub fn entry(&self, list: &str, index: &Value) -> &Value {
        &self.json[list][index.as_u64().unwrap() as usize]
    }

    /// The bytes of the view that an accessor or an image names.
    pub fn bytes(&self, holder: &Value) -> &[u8] {
        let view = self.entry("bufferViews", &holder["bufferView"]);
        &self.binary[view["byteOffset"].as_u64().unwrap_or(0) as usize..]
            [..view["byteLength"].as_u64().unwrap() as usize]
    }

    fn floats(&self, accessor: &Value) -> Vec<f32> {
        bytemuck::pod_collect_to_vec(self.bytes(self.entry("accessors", accessor)))
    }

    fn color_of(&self, texture: &Value) -> [u8; 3] {
        let image = self.entry("images", &self.entry("textures", texture)["source"]);
        image::load_from_memory(self.bytes(image)).unwrap().into_rgb8().get_pixel(0, 0).0
    }

    pub fn named(&self, list: &str, name: &str) -> &Value {
        self.json[list].as_array().unwrap().iter().rfind(|entry| entry["name"] == name).unwrap()
    }

    /// Follows the references of the last copy of `rigged.gltf`, wherever its entries have gone.
    #[track_caller]
    pub fn assert_is_rigged(&self) {
        let flag = self.named("nodes", "flag");
        assert_eq!(flag["extras"], json!({ "mesh": "cloth", "weight": 0.1 }));
        assert!(std::ptr::eq(
            self.entry("nodes", &self.entry("skins", &flag["skin"])["joints"][1]),
            self.named("nodes", "tip")
        ));
        assert_eq!(self.entry("cameras", &self.named("nodes", "eye")["camera"])["perspective"]["yfov"], 0.7);
        let wave = self.named("animations", "wave");
        assert!(std::ptr::eq(self.entry("nodes", &wave["channels"][1]["target"]["node"]), flag));
        assert_eq!(self.floats(&wave["samplers"][0]["output"]), [0.0, 0.0, 0.0, 0.0, 0.5, 0.0]);

        let primitive = &self.entry("meshes", &flag["mesh"])["primitives"][0];
        let [positions, shifts] =
            [&primitive["attributes"], &primitive["targets"][0]].map(|set| self.floats(&set["POSITION"]));
        let joints = self.bytes(self.entry("accessors", &primitive["attributes"]["JOINTS_0"]));
        assert_eq!(positions.len(), shifts.len());
        for ((position, shift), joints) in positions.chunks(3).zip(shifts.chunks(3)).zip(joints.chunks(4)) {
            let corner = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]]
                .iter()
                .position(|corner| corner == &position[..2])
                .unwrap();
            assert_eq!((shift[2], joints[0]), ((corner + 1) as f32 / 8.0, corner as u8 / 2));
        }
        let blue =
            self.entry("materials", &primitive["extensions"]["KHR_materials_variants"]["mappings"][1]["material"]);
        assert_eq!(self.color_of(&blue["pbrMetallicRoughness"]["baseColorTexture"]["index"]), [0, 0, 255]);
        let coat = &self.entry("materials", &primitive["material"])["extensions"]["KHR_materials_clearcoat"];
        assert_eq!(self.color_of(&coat["clearcoatTexture"]["index"]), [0, 0, 255]);
    }
}

#[test]
fn a_gltf_changes_only_where_it_was_asked_to() {
    let folder = Folder::new();
    let said = run_on(&folder, "pack -o out.glb --set objects.subject.material.roughness=0.25", "rigged.gltf");
    let mut source: Value = serde_json::from_slice(&std::fs::read(given("rigged.gltf")).unwrap()).unwrap();
    source["materials"][0]["pbrMetallicRoughness"]["roughnessFactor"] = 0.25.into();
    let glb = Glb::open(&folder.path("out.glb"));
    for (name, member) in source
        .as_object()
        .unwrap()
        .iter()
        .filter(|(name, _)| !["images", "buffers", "bufferViews"].contains(&name.as_str()))
    {
        assert_eq!(&glb.json[name], member, "{name}: {said}");
    }
    glb.assert_is_rigged();
}

#[test]
fn a_rig_and_an_unknown_extension_survive_new_maps_and_new_vertices() {
    let folder = Folder::new();
    folder.flat_image("new.png", [9, 9, 9]);
    run_on(&folder, "pack -o out.glb --set objects.subject.material.color_map=new.png", "rigged.gltf");
    run_on(&folder, "bake lightmap -o baked --resolution 32 --samples 1", "rigged.gltf");
    for (file, color) in [("out.glb", [9, 9, 9]), ("baked/scene.glb", [255, 0, 0])] {
        let glb = Glb::open(&folder.path(file));
        glb.assert_is_rigged();
        assert_eq!(glb.color_of(&glb.json["extensions"]["TEST_decals"]["decals"][0]["texture"]), [0, 255, 0]);
        assert_eq!(
            glb.color_of(&glb.named("materials", "red")["pbrMetallicRoughness"]["baseColorTexture"]["index"]),
            color
        );
    }
}

#[test]
fn joined_models_keep_their_references_and_what_is_lost_is_said() {
    let folder = Folder::new();
    let rigged = given("rigged.gltf");
    folder.scene(&format!(
        "objects.a.mesh = '{0}'\nobjects.b = {{ mesh = '{0}', position = [3, 0, 0] }}",
        rigged.display()
    ));
    let said = String::from_utf8(folder.run("pack scene.toml -o out.glb").stderr).unwrap();
    let glb = Glb::open(&folder.path("out.glb"));
    glb.assert_is_rigged();
    assert_eq!(glb.named("nodes", "b")["translation"], json!([3.0, 0.0, 0.0]));
    assert!(said.contains("b: joined with another model, it loses TEST_decals"), "{said}");
}

#[test]
fn every_kind_of_model_looks_the_same_as_a_glb_and_compressed_geometry_stays_so() {
    let folder = Folder::new();
    let in_folder = |name: &str| std::fs::read_dir(download(name)).unwrap().map(|entry| entry.unwrap().path());
    let files = ["mesh-formats", "udim", "gltf-instancing", "blender-obj"].into_iter().flat_map(in_folder);
    let is_model = |file: &std::path::PathBuf| {
        ["glb", "gltf", "obj", "fbx", "ply", "stl"].iter().any(|end| file.extension().is_some_and(|own| own == *end))
    };
    let mut compressed = 0;
    for file in files.filter(is_model) {
        assert!(folder.command("pack -o out.glb").arg(&file).output().unwrap().status.success(), "{file:?}");
        let [before, after] = [&file, &folder.path("out.glb")].map(|file| front_view(file, "output.view=color"));
        assert!(after.percent_off(&before, 4) < 0.5, "{file:?}: {}%", after.percent_off(&before, 4));
        for extension in ["KHR_draco_mesh_compression", "EXT_meshopt_compression"] {
            let count = |file: &Path| String::from_utf8_lossy(&std::fs::read(file).unwrap()).matches(extension).count();
            assert_eq!(count(&folder.path("out.glb")), count(&file), "{file:?}");
            compressed += count(&file).min(1);
        }
    }
    assert!(compressed >= 2);
}

#[test]
fn a_scene_keeps_its_transforms_and_materials_and_says_what_gltf_cannot_hold() {
    let folder = Folder::new();
    folder.image("grey.png", [8, 8], |x, y| [30 * x as u8, 30 * y as u8, 0, 255]);
    folder.scene("fog.density = 0.001\nlights.sun = {}
        objects.wall = { scale = [0.8, 0.8, 0.8], mapping = { scale = [2, 2], rotation = 30 }, material = { base = 'builtin:brick' } }
        objects.box = { mesh = 'builtin:cube', position = [0.5, 0.6, 0], rotation = [20, 30, 0], scale = [-0.2, 0.2, 0.3], mapping = { scale = [2, 3], rotation = 30 }, material = { shading = 'pbr', roughness_map = 'grey.png', metalness_map = 'grey.png#1-g', metalness = 0.5 } }");
    let said = String::from_utf8(folder.run("pack scene.toml -o out.glb").stderr).unwrap();
    assert!(said.contains("wall: glTF cannot hold a height map") && said.contains("fog"), "{said}");
    for view in ["color", "normals", "roughness", "metalness"] {
        let before =
            front_view(folder.path("scene.toml"), &format!("output.view={view} environment.background=[0,0,0]"));
        let placed = "*.position=[0,0,0] *.pivot=[0,0,0] *.scale=[1,1,1] *.sampler.anisotropy=1 environment.map=none environment.background=[0,0,0]";
        let after = front_view(folder.path("out.glb"), &format!("output.view={view} {placed}"));
        assert!(after.percent_off(&before, 12) < 1.0, "{view}: {}%", after.percent_off(&before, 12));
    }
}

#[test]
fn an_export_neither_replaces_its_model_nor_takes_in_a_file_that_the_model_only_names() {
    let (folder, mut model) = (Folder::new(), Gltf::quad());
    folder.write("m.glb", model.glb());
    assert_eq!(folder.run("pack m.glb -o m.glb").status.code(), Some(1));
    folder.write("notes.txt", "my secret");
    model.json["images"][0] = json!({ "uri": "../notes.txt" });
    folder.write("a/image.gltf", model.embedded());
    let mut with_buffer: Value = serde_json::from_str(&Gltf::quad().embedded()).unwrap();
    with_buffer["buffers"].as_array_mut().unwrap().push(json!({ "uri": "../notes.txt", "byteLength": 9 }));
    with_buffer["bufferViews"].as_array_mut().unwrap().push(json!({ "buffer": 1, "byteLength": 9 }));
    folder.write("a/buffer.gltf", with_buffer.to_string());
    for name in ["image", "buffer"] {
        let said = String::from_utf8(folder.run(&format!("pack a/{name}.gltf -o {name}.glb")).stderr).unwrap();
        let written = std::fs::read(folder.path(&format!("{name}.glb"))).unwrap_or_default();
        assert!(said.contains("notes.txt") && !String::from_utf8_lossy(&written).contains("secret"), "{name}: {said}");
    }
}

#[test]
fn lines_keep_a_material_that_reads_no_atlas_and_another_scene_keeps_its_own_nodes() {
    let (folder, mut model) = (Folder::new(), Gltf::quad());
    let mut lines = model.json["meshes"][0]["primitives"][0].clone();
    lines["mode"] = 1.into();
    model.json["meshes"].as_array_mut().unwrap().push(json!({ "name": "lines", "primitives": [lines] }));
    model.json["materials"][0].as_object_mut().unwrap().remove("extensions");
    model.json["nodes"] = json!([{ "mesh": 0 }, { "mesh": 1 }]);
    model.json["scenes"] = json!([{ "nodes": [0, 1] }, { "nodes": [1] }]);
    folder.write("m.glb", model.glb());
    folder.scene("objects.it = { mesh = 'm.glb', position = [1, 0, 0] }");
    folder.succeed("bake lightmap scene.toml -o baked --resolution 32 --samples 1");
    let glb = Glb::open(&folder.path("baked/scene.glb"));
    let has_occlusion = |mesh: usize| {
        glb.entry("materials", &glb.json["meshes"][mesh]["primitives"][0]["material"]).get("occlusionTexture").is_some()
    };
    assert_eq!([0, 1].map(has_occlusion), [true, false]);
    let [root] = &glb.json["scenes"][1]["nodes"].as_array().unwrap()[..] else { panic!() };
    assert_eq!(glb.entry("nodes", root)["children"], json!([1]));
}

#[test]
fn a_model_that_was_only_turned_keeps_its_size_and_lights_that_are_left_out_are_named() {
    let folder = Folder::new();
    folder.write("m.obj", "v 0 0 0\nv 50 0 0\nv 0 50 0\nf 1 2 3\n");
    let pack = |setting: &str| {
        String::from_utf8(folder.run(&format!("pack m.obj -o out.glb --set {setting}")).stderr).unwrap()
    };
    assert!(!pack("objects.subject.rotation=[0,90,0]").contains("lights"));
    let node = Glb::open(&folder.path("out.glb")).named("nodes", "m").clone();
    assert!(node["rotation"].is_array() && node["scale"].is_null() && node["translation"].is_null(), "{node}");
    assert!(pack("lights.key.intensity=2").contains("lights: they are not written"));
}
