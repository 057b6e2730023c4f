//! glTF and GLB.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use glam::{Vec2, Vec3, vec2, vec3};
use serde_json::{Value, json};
use texelscope::Scene;

use crate::images::encoded;
use crate::support::{FACING, Folder, Picture, assert_near, render, try_render, with};

/// A file under construction, which starts as an unlit quad that fills the view.
pub struct Gltf {
    pub json: Value,
    buffer: Vec<u8>,
}

const CORNERS: [f32; 12] = [-1.0, -1.0, 0.0, 1.0, -1.0, 0.0, 1.0, 1.0, 0.0, -1.0, 1.0, 0.0];

/// Red is u and green is v, so a pixel's colour tells where the texture was read.
fn coordinate_png() -> Vec<u8> {
    encoded(image::RgbImage::from_fn(256, 256, |u, v| [u as u8, v as u8, 0].into()), image::ImageFormat::Png)
}

fn uv_at(place: Vec2) -> Vec2 {
    vec2(place.x, -place.y) / 2.0 + 0.5
}

impl Gltf {
    pub fn quad() -> Self {
        let json = json!({
            "asset": { "version": "2.0" }, "scenes": [{ "nodes": [0] }], "nodes": [{ "mesh": 0 }],
            "meshes": [{ "primitives": [{ "material": 0 }] }], "accessors": [], "bufferViews": [], "textures": [{ "source": 0 }],
            "materials": [{ "pbrMetallicRoughness": { "baseColorTexture": { "index": 0 } }, "extensions": { "KHR_materials_unlit": {} } }],
        });
        let mut file = Self { json, buffer: Vec::new() };
        file.attribute("POSITION", "VEC3", &CORNERS);
        file.attribute("NORMAL", "VEC3", &[0.0, 0.0, 1.0].repeat(4));
        file.attribute("TEXCOORD_0", "VEC2", &[0.0, 1.0, 1.0, 1.0, 1.0, 0.0, 0.0, 0.0]);
        file.primitive()["indices"] = file.accessor("SCALAR", 5121, 6, &[0, 1, 2, 0, 2, 3]);
        file.json["images"] = json!([{ "bufferView": file.view(&coordinate_png()), "mimeType": "image/png" }]);
        file
    }

    fn add(&mut self, list: &str, entry: Value) -> Value {
        let list = self.json[list].as_array_mut().unwrap();
        list.push(entry);
        (list.len() - 1).into()
    }

    fn view(&mut self, bytes: &[u8]) -> Value {
        let view = json!({ "buffer": 0, "byteOffset": self.buffer.len(), "byteLength": bytes.len() });
        self.buffer.extend(bytes);
        self.buffer.resize(self.buffer.len().next_multiple_of(4), 0);
        self.add("bufferViews", view)
    }

    fn accessor(&mut self, kind: &str, component: u32, count: usize, bytes: &[u8]) -> Value {
        let view = self.view(bytes);
        self.add("accessors", json!({ "bufferView": view, "type": kind, "componentType": component, "count": count }))
    }

    fn floats(&mut self, kind: &str, count: usize, values: &[f32]) -> Value {
        self.accessor(kind, 5126, count, bytemuck::cast_slice(values))
    }

    pub fn attribute(&mut self, name: &str, kind: &str, values: &[f32]) {
        self.primitive()["attributes"][name] = self.floats(kind, 4, values);
    }

    fn primitive(&mut self) -> &mut Value {
        &mut self.json["meshes"][0]["primitives"][0]
    }

    pub fn material(&mut self) -> &mut Value {
        &mut self.json["materials"][0]
    }

    pub fn flat_texture(&mut self, color: [u8; 4]) -> Value {
        let view = self.view(&encoded(image::RgbaImage::from_pixel(1, 1, color.into()), image::ImageFormat::Png));
        let image = self.add("images", json!({ "bufferView": view }));
        json!({ "index": self.add("textures", json!({ "source": image })) })
    }

    /// A texture with a named image.
    pub fn texture(&mut self, name: &str, bytes: &[u8]) -> Value {
        let view = self.view(bytes);
        let image = self.add("images", json!({ "name": name, "bufferView": view }));
        json!({ "index": self.add("textures", json!({ "source": image })) })
    }

    /// Another copy of the quad, with a material of its own. `node` has its transform.
    pub fn add_quad(&mut self, mut node: Value, material: Value) {
        let mut mesh = self.json["meshes"][0].clone();
        mesh["primitives"][0]["material"] = self.add("materials", material);
        node["mesh"] = self.add("meshes", mesh);
        let node = self.add("nodes", node);
        self.json["scenes"][0]["nodes"].as_array_mut().unwrap().push(node);
    }

    fn with_buffer(&self, uri: Option<&str>) -> String {
        let mut json = self.json.clone();
        json["buffers"] = json!([{ "byteLength": self.buffer.len(), "uri": uri }]);
        json.to_string()
    }

    pub fn embedded(&self) -> String {
        self.with_buffer(Some(&format!("data:application/octet-stream;base64,{}", STANDARD.encode(&self.buffer))))
    }

    pub fn glb(&self) -> Vec<u8> {
        let json = self.with_buffer(None);
        let json = format!("{json:0$}", json.len().next_multiple_of(4));
        let word = |value: usize| (value as u32).to_le_bytes();
        let total = 28 + json.len() + self.buffer.len();
        [
            b"glTF",
            &word(2),
            &word(total),
            &word(json.len()),
            b"JSON",
            json.as_bytes(),
            &word(self.buffer.len()),
            b"BIN\0",
            &self.buffer,
        ]
        .concat()
    }

    fn draw(&self, settings: &str) -> Picture {
        let folder = Folder::new();
        folder.write("model.glb", self.glb());
        render(&with(&stage(&folder, "model.glb"), settings), 16)
    }
}

fn edited(edit: impl FnOnce(&mut Gltf)) -> Gltf {
    let mut file = Gltf::quad();
    edit(&mut file);
    file
}

fn stage(folder: &Folder, name: &str) -> Scene {
    folder.scene(&format!("{FACING} environment.background = [0, 0, 1]\n objects.it.mesh = '{name}'"))
}

/// Checks the pixels at which the texture is read clear of its edges, where filtering blends in the far side.
#[track_caller]
fn assert_reads(picture: &Picture, what: &str, uv: impl Fn(Vec2) -> Vec2) {
    let clear: Vec<_> =
        picture.pixels().filter(|(place, _)| (uv(uv_at(*place)) - 0.5).abs().max_element() < 0.43).collect();
    assert!(clear.len() > 30, "{what}");
    clear.into_iter().for_each(|(place, color)| assert_near(color, uv(uv_at(place)).extend(0.0), what));
}

#[test]
fn a_glb_an_embedded_gltf_and_one_with_encoded_file_names_are_the_same() {
    let (folder, mut file) = (Folder::new(), Gltf::quad());
    let clean = file.draw("");
    assert_reads(&clean, "v runs down", |uv| uv);
    folder.write("embedded.gltf", file.embedded());
    file.json["images"][0] = json!({ "uri": format!("data:image/png;base64,{}", STANDARD.encode(coordinate_png())) });
    folder.write("inline.gltf", format!("\u{feff}{}", file.embedded()));
    file.json["images"][0] = json!({ "uri": "my%20maps/caf%C3%A9.png" });
    folder.write("my maps/café.png", coordinate_png());
    folder.write("100% data.bin", &file.buffer);
    folder.write("apart.gltf", file.with_buffer(Some("100%25%20data.bin")));
    for name in ["embedded.gltf", "inline.gltf", "apart.gltf"] {
        assert!(render(&stage(&folder, name), 16) == clean, "{name}");
    }
}

#[test]
fn every_way_of_storing_and_placing_the_quad_gives_the_same_picture() {
    let half = CORNERS.map(|value| value / 2.0);
    let doubling = [2.0, 0.0, 0.0, 0.0, 0.0, 2.0, 0.0, 0.0, 0.0, 0.0, 2.0, 0.0, 0.0, 0.0, 0.0, 1.0];
    let cases = [
        (
            "a strip",
            edited(|file| {
                file.primitive()["mode"] = 5.into();
                file.primitive()["indices"] = file.accessor("SCALAR", 5123, 4, &[0, 0, 1, 0, 3, 0, 2, 0]);
            }),
        ),
        (
            "a fan with no indices",
            edited(|file| {
                file.primitive()["mode"] = 6.into();
                file.primitive()["indices"] = Value::Null;
            }),
        ),
        ("no normals", edited(|file| drop(file.primitive()["attributes"].as_object_mut().unwrap().remove("NORMAL")))),
        (
            "nested nodes",
            edited(|file| {
                file.attribute("POSITION", "VEC3", &half);
                let quarter = std::f32::consts::FRAC_1_SQRT_2;
                file.json["nodes"] = json!([
                    { "children": [1], "translation": [0, -2, 0], "rotation": [0, 0, quarter, quarter] },
                    { "children": [2], "matrix": doubling },
                    { "mesh": 0, "translation": [1, 0, 0], "rotation": [0, 0, -quarter, quarter] },
                ]);
            }),
        ),
        (
            "a mirrored node",
            edited(|file| {
                file.attribute(
                    "POSITION",
                    "VEC3",
                    &std::array::from_fn::<_, 12, _>(|at| CORNERS[at] * if at % 3 == 0 { -1.0 } else { 1.0 }),
                );
                file.primitive()["indices"] = file.accessor("SCALAR", 5121, 6, &[0, 2, 1, 0, 3, 2]);
                file.json["nodes"][0]["scale"] = json!([-1, 1, 1]);
            }),
        ),
        (
            "quantised, with a stride",
            edited(|file| {
                file.primitive()["attributes"]["TEXCOORD_0"] =
                    file.accessor("VEC2", 5121, 4, &[0, 255, 9, 9, 255, 255, 9, 9, 255, 0, 9, 9, 0, 0]);
                file.json["accessors"][4]["normalized"] = true.into();
                file.json["bufferViews"][5]["byteStride"] = 4.into();
                file.json["extensionsRequired"] = json!(["KHR_mesh_quantization"]);
            }),
        ),
        (
            "a sparse accessor",
            edited(|file| {
                let (places, values) = (file.view(&[0, 1, 2, 3]), file.view(bytemuck::cast_slice(&CORNERS)));
                let sparse = json!({ "count": 4, "indices": { "bufferView": places, "componentType": 5121 }, "values": { "bufferView": values } });
                file.json["accessors"][0] =
                    json!({ "type": "VEC3", "componentType": 5126, "count": 4, "sparse": sparse });
            }),
        ),
        (
            "a morph's default weight",
            edited(|file| {
                file.attribute("POSITION", "VEC3", &half);
                file.primitive()["targets"] =
                    json!([{ "POSITION": file.floats("VEC3", 4, &CORNERS) }, { "POSITION": 1 }]);
                file.json["meshes"][0]["weights"] = json!([0.5, 0]);
            }),
        ),
        (
            "a skin at rest, whose own node does not count",
            edited(|file| {
                file.attribute("POSITION", "VEC3", &CORNERS.map(|value| value / 4.0));
                file.primitive()["attributes"]["JOINTS_0"] = file.accessor("VEC4", 5121, 4, &[0; 16]);
                file.attribute("WEIGHTS_0", "VEC4", &[1.0, 0.0, 0.0, 0.0].repeat(4));
                file.json["skins"] =
                    json!([{ "joints": [1], "inverseBindMatrices": file.floats("MAT4", 1, &doubling) }]);
                file.json["nodes"] =
                    json!([{ "mesh": 0, "skin": 0, "translation": [5, 0, 0] }, { "scale": [2, 2, 2] }]);
                file.json["scenes"][0]["nodes"] = json!([0, 1]);
            }),
        ),
    ];
    for (what, file) in cases {
        assert_reads(&file.draw(""), what, |uv| uv);
        assert_near(file.draw("output.view=normals").middle(), [0.5, 0.5, 1.0], what);
    }
}

#[test]
fn each_map_has_its_own_coordinates_transform_and_sampler() {
    let transform = json!({ "KHR_texture_transform": { "offset": [0.1, 0.4], "rotation": 0.5, "scale": [0.6, 0.8] } });
    // The extension's matrix: it turns the coordinates counter-clockwise as seen with v running down.
    let moved = |uv: Vec2| {
        let (scaled, (sine, cosine)) = (uv * vec2(0.6, 0.8), 0.5_f32.sin_cos());
        vec2(cosine * scaled.x + sine * scaled.y, cosine * scaled.y - sine * scaled.x) + vec2(0.1, 0.4)
    };
    let lit = |edit: &dyn Fn(&mut Gltf)| {
        edited(|file| {
            file.attribute("TEXCOORD_1", "VEC2", &[1.0, 0.0, 1.0, 1.0, 0.0, 1.0, 0.0, 0.0]);
            file.json["samplers"] = json!([{ "wrapS": 33648, "wrapT": 33071, "minFilter": 9729 }]);
            file.add("textures", json!({ "source": 0, "sampler": 0 }));
            *file.material() =
                json!({ "pbrMetallicRoughness": { "baseColorTexture": { "index": 0 } }, "emissiveFactor": [1, 1, 1] });
            edit(file);
        })
    };
    let shifted = json!({ "KHR_texture_transform": { "offset": [1, 0] } });
    for how in ["hardware", "shader"] {
        let show = |file: &Gltf, view: &str| file.draw(&format!("output.view={view} *.sampler.implementation={how}"));
        let file = lit(&|file| file.material()["emissiveTexture"] = json!({ "index": 0, "extensions": transform }));
        assert_reads(&show(&file, "color"), "the plain map", |uv| uv);
        assert_reads(&show(&file, "emission"), "the transformed one", moved);

        let file = lit(&|file| {
            file.material()["pbrMetallicRoughness"]["baseColorTexture"] =
                json!({ "index": 0, "texCoord": 1, "extensions": transform });
            file.material()["emissiveTexture"] = json!({ "index": 1, "extensions": shifted });
        });
        assert_reads(&show(&file, "color"), "the second set, transformed", |uv| moved(vec2(uv.y, uv.x)));
        assert_reads(&show(&file, "emission"), "the first set, in a mirrored tile", |uv| vec2(1.0 - uv.x, uv.y));
        let repeated =
            file.draw(&format!("output.view=emission *.sampler.implementation={how} *.sampler.wrap=[repeat,repeat]"));
        assert_reads(&repeated, "the scene's wrap wins", |uv| uv);
    }
}

#[test]
fn a_material_gives_its_factors_channels_alpha_and_sides() {
    let file = edited(|file| {
        let (packed, pale) = (file.flat_texture([51, 102, 204, 255]), file.flat_texture([255, 255, 255, 102]));
        *file.material() = json!({
            "pbrMetallicRoughness": { "baseColorFactor": [1, 0.5, 0, 1], "baseColorTexture": pale, "metallicRoughnessTexture": packed, "metallicFactor": 0.5 },
            "occlusionTexture": { "index": packed["index"], "strength": 0.5 },
            "emissiveFactor": [0.1, 0.2, 0.3], "extensions": { "KHR_materials_emissive_strength": { "emissiveStrength": 2 } },
        });
    });
    let grey = Vec3::splat;
    for (view, expected) in [
        ("color", vec3(1.0, 0.5, 0.0)),
        ("roughness", grey(0.4)),
        ("metalness", grey(0.4)),
        ("occlusion", grey(0.6)),
        ("emission", vec3(0.2, 0.4, 0.6)),
    ] {
        assert_near(file.draw(&format!("output.view={view}")).middle(), expected, view);
    }
    let behind = "camera.position=[0,0,-1]";
    for (keys, settings, expected) in [
        (json!({}), "", Vec3::ONE),
        (json!({ "alphaMode": "BLEND" }), "", vec3(0.4, 0.4, 1.0)),
        (json!({ "alphaMode": "MASK" }), "", Vec3::Z),
        (json!({ "alphaMode": "MASK", "alphaCutoff": 0.3 }), "", Vec3::ONE),
        (json!({}), behind, Vec3::Z),
        (json!({ "doubleSided": true }), behind, Vec3::ONE),
    ] {
        let file = edited(|file| {
            file.material()["pbrMetallicRoughness"]["baseColorTexture"] = file.flat_texture([255, 255, 255, 102]);
            file.material().as_object_mut().unwrap().extend(keys.as_object().unwrap().clone());
        });
        assert_near(file.draw(settings).middle(), expected, format!("{keys} {settings}"));
    }
    let colored = edited(|file| {
        file.material()["pbrMetallicRoughness"] = json!({});
        file.attribute("COLOR_0", "VEC3", &[0.5, 0.0, 1.0].repeat(4));
    });
    assert_near(colored.draw("output.gamma=srgb").middle(), [188.0 / 255.0, 0.0, 1.0], "vertex colours are linear");
}

#[test]
fn supplied_tangents_and_their_sign_are_used() {
    // The map says (0.48, 0.36, 0.8).
    let lean = |tangent: Option<[f32; 4]>, scale: f32| {
        let file = edited(|file| {
            file.material()["normalTexture"] = file.flat_texture([189, 173, 230, 255]);
            file.json["nodes"][0]["scale"] = json!([scale, 1, 1]);
            tangent.inspect(|tangent| file.attribute("TANGENT", "VEC4", &tangent.repeat(4)));
        });
        file.draw("output.view=normals").middle()
    };
    for (tangent, scale, [x, y]) in [
        (None, 1.0, [0.48, 0.36]),
        (Some([1.0, 0.0, 0.0, 1.0]), 1.0, [0.48, 0.36]),
        (Some([1.0, 0.0, 0.0, -1.0]), 1.0, [0.48, -0.36]),
        (Some([0.0, 1.0, 0.0, 1.0]), 1.0, [-0.36, 0.48]),
        (Some([1.0, 0.0, 0.0, 1.0]), -1.0, [-0.48, 0.36]),
        (None, -1.0, [-0.48, 0.36]),
    ] {
        assert_near(lean(tangent, scale), vec3(x, y, 0.8) / 2.0 + 0.5, format!("{tangent:?}, scaled by {scale}"));
    }
}

#[test]
fn an_oversized_image_in_a_glb_is_scaled_down_and_a_web_address_is_never_followed() {
    let folder = Folder::new();
    let wide = edited(|file| {
        file.json["images"][0]["bufferView"] =
            file.view(&encoded(image::RgbImage::new(40_000, 1), image::ImageFormat::Png))
    });
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let remote = edited(|file| {
        file.json["images"][0] = json!({ "uri": format!("http://{}/wall.png", listener.local_addr().unwrap()) })
    });
    for (name, file, expected) in
        [("wide.glb", wide, "scaled down from 40000×1"), ("remote.glb", remote, "wall.png: No such file")]
    {
        folder.write(name, file.glb());
        let said = try_render(&stage(&folder, name), 8, 8).unwrap().warnings()[0].to_string();
        assert!(said.contains(expected), "{said}");
    }
    listener.set_nonblocking(true).unwrap();
    assert!(listener.accept().is_err());
}

#[test]
fn a_bad_file_is_refused_with_its_name_and_the_cause() {
    let folder = Folder::new();
    let changed = |pointer: &str, value: Value| edited(|file| *file.json.pointer_mut(pointer).unwrap() = value).glb();
    for (bytes, expected) in [
        (
            edited(|file| file.json["extensionsRequired"] = json!(["EXT_unheard_of"])).glb(),
            "requires the extension EXT_unheard_of",
        ),
        (changed("/nodes", json!([{ "children": [1] }, { "children": [0], "mesh": 0 }])), "node 0 is its own ancestor"),
        (changed("/meshes/0/primitives/0/attributes/POSITION", 77.into()), "accessor 77 is out of range"),
        (changed("/accessors/0/count", 1000.into()), "reaches past the end of buffer view 0"),
        (changed("/accessors/3/count", 4_000_000_000_u64.into()), "more than 20000000 triangles"),
        (changed("/bufferViews/0/byteOffset", u64::MAX.into()), "buffer view 0 reaches past the end"),
        (
            edited(|file| file.primitive()["indices"] = file.accessor("SCALAR", 5121, 3, &[0, 1, 9])).glb(),
            "vertex 9 is out of range",
        ),
        (edited(|file| file.attribute("POSITION", "VEC3", &[f32::NAN; 12])).glb(), "not a finite number"),
        (Gltf::quad().glb().split_last_chunk::<50>().unwrap().0.into(), "cut short"),
        (Gltf::quad().with_buffer(Some("gone.bin")).into(), "gone.bin: No such file"),
        (b"{ \"nodes\": 3 }".into(), "it is not glTF 2.0"),
    ] {
        let message = Scene::open(folder.write("bad.glb", bytes)).unwrap_err().to_string();
        assert!(message.contains("bad.glb") && message.contains(expected), "{message}");
    }
}

#[test]
fn primitives_that_share_one_large_list_of_vertices_keep_only_their_own() {
    let shared = edited(|file| {
        let positions = [&CORNERS[..], &[0.0; 3 * 99_996]].concat();
        file.primitive()["attributes"] = json!({ "POSITION": file.floats("VEC3", 100_000, &positions) });
        file.json["meshes"][0]["primitives"] = vec![file.primitive().clone(); 601].into();
        file.material()["pbrMetallicRoughness"] = json!({ "baseColorFactor": [0, 1, 0, 1] });
    });
    assert_eq!(shared.draw("").count(|color| color == Vec3::Y), 16 * 16);
}
