//! Saving a scene with its files.

use crate::downloads::{download, seen};
use crate::images::zipped;
use crate::layouts::{QUAD, png};
use crate::support::{Folder, Picture};

#[test]
fn a_packed_scene_opens_elsewhere_as_it_was_once_the_originals_are_gone() {
    let (home, away) = (Folder::new(), Folder::new());
    let copy = |from: &str, to: &str| home.write(to, std::fs::read(download(from)).unwrap());
    let far = home.write("far/a/b/q.png", png());
    home.write("deep/1/2/3/m.mtl", format!("newmtl it\nmap_Kd {}", far.display()));
    home.write("deep/1/2/3/m.obj", format!("mtllib m.mtl\n{QUAD}"));
    copy("model-in-zip/download.zip", "model.zip");
    copy("mesh-formats/m.glb", "m.glb");
    copy("udim/quad.obj", "udim.obj");
    home.write("quad.mtl", "newmtl m");
    home.flat_image("tiles/t.1001.png", [255, 0, 0]);
    home.flat_image("tiles/t.1002.png", [0, 0, 255]);
    home.flat_image("other/q.png", [0, 255, 255]);
    home.write("maps.zip", zipped(&[("x/rock_Color.png", &png())]));
    let scene = "# mine\nversion = 1\nenvironment.ambient = [1, 1, 1]\ncamera.position = [0, 0, 12]
        compare.against = ['objects.a.material.color_map=other/q.png']
        objects.a = { mesh = 'deep/1/2/3/m.obj', position = [-3, 2, 0] }
        objects.b = { mesh = 'model.zip/scene.gltf', position = [0, 2, 0] }
        objects.c = { mesh = 'udim.obj', position = [3, 2, 0], material.color_map = 'tiles/t.<UDIM>.png' }
        objects.d = { position = [-3, -2, 0], material.base = 'maps.zip' }
        objects.e = { position = [0, -2, 0], material.color_map = 'm.glb/image-0 t' }";
    home.write("s.toml", scene);
    home.succeed("render s.toml --split --size 96x96 -o expected.png");
    let (expected, plain) = (Picture::open(&home.path("expected.png")), seen(home.path("s.toml"), ""));
    for name in ["packed.zip", "packed"] {
        home.succeed(&format!("pack s.toml -o {name}"));
        std::fs::rename(home.path(name), away.path(name)).unwrap();
    }
    drop(home);
    for name in ["packed.zip", "packed"] {
        away.succeed(&format!("render {name} --split --size 96x96 -o seen.png"));
        assert!(Picture::open(&away.path("seen.png")) == expected && seen(away.path(name), "") == plain, "{name}");
    }
    assert!(std::fs::read_to_string(away.path("packed/scene.toml")).unwrap().starts_with("# mine"));
}

#[test]
fn packing_overwrites_nothing_that_matters_and_names_what_is_missing() {
    let folder = Folder::new();
    folder.write("taken/notes.txt", "mine");
    folder.write("a.zip", zipped(&[("a_Color.png", &png())]));
    for output in ["taken", "a.zip"] {
        assert_eq!(folder.run(&format!("pack a.zip -o {output}")).status.code(), Some(1), "{output}");
    }
    let output = folder.run("pack builtin:quad --set objects.subject.material.color_map=gone.png -o b.zip");
    assert!(output.status.success() && String::from_utf8_lossy(&output.stderr).contains("gone.png"));
}

/// All that was packed, as one text.
fn packed_text(folder: &std::path::Path) -> String {
    let read = |path: std::path::PathBuf| match std::fs::read(&path) {
        Ok(bytes) => String::from_utf8_lossy(&bytes).into(),
        Err(_) => packed_text(&path),
    };
    std::fs::read_dir(folder).unwrap().map(|entry| read(entry.unwrap().path())).collect()
}

#[test]
fn a_file_that_a_model_only_names_is_not_packed_and_an_image_from_elsewhere_is_named() {
    let folder = Folder::new();
    let secret = folder.write("notes.txt", "my secret");
    let photo = folder.write("photo.png", png());
    std::os::unix::fs::symlink(&secret, folder.path("a/b/secret.png")).unwrap();
    std::os::unix::fs::symlink(&photo, folder.path("a/b/linked.png")).unwrap();
    let with_map = |name: &str, map: &str| {
        folder.write(&format!("a/b/{name}.mtl"), format!("newmtl it\nmap_Kd {map}"));
        folder.write(&format!("a/b/{name}.obj"), format!("mtllib {name}.mtl\n{QUAD}"));
    };
    with_map("relative", "../../notes.txt");
    with_map("absolute", secret.to_str().unwrap());
    with_map("link", "secret.png");
    with_map("photo", "../../photo.png");
    with_map("photo-link", "linked.png");
    folder.write("a/b/library.obj", format!("mtllib ../../notes.txt\n{QUAD}"));
    let header =
        "property float x\nproperty float y\nproperty float z\nelement face 1\nproperty list uchar int vertex_indices";
    let ply =
        format!("ply\nformat ascii 1.0\ncomment TextureFile ../../notes.txt\nelement vertex 3\n{header}\nend_header");
    folder.write("a/b/scan.ply", format!("{ply}\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n"));
    folder.write("a/b/scene.toml", "version = 1\nobjects.it.material.color_map = '../../notes.txt'");
    folder.write("a/b/mesh.bin", bytemuck::cast_slice(&[0.0_f32, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0]));
    let with_image = |name: &str, image: serde_json::Value| {
        let document = serde_json::json!({
            "buffers": [{ "uri": "mesh.bin" }, { "uri": "../../notes.txt" }],
            "bufferViews": [{ "buffer": 0, "byteLength": 36 }, { "buffer": 1, "byteLength": 4 }],
            "accessors": [{ "bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3" }],
            "meshes": [{ "primitives": [{ "attributes": { "POSITION": 0 }, "material": 0 }] }],
            "materials": [{ "emissiveTexture": { "index": 0 } }],
            "textures": [{ "source": 0 }],
            "images": [image],
        });
        folder.write(&format!("a/b/{name}.gltf"), document.to_string());
    };
    with_image("image", serde_json::json!({ "uri": "../../notes.txt" }));
    with_image("view", serde_json::json!({ "bufferView": 1 }));
    with_image("buffer", serde_json::json!({ "uri": "../../photo.png" }));

    let pack = |name: &str| {
        let output = folder.run(&format!("pack a/b/{name} -o out/{name}"));
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success(), "{name}: {message}");
        assert!(!packed_text(&folder.path(&format!("out/{name}"))).contains("my secret"), "{name}");
        message
    };
    for name in "relative.obj absolute.obj link.obj library.obj scan.ply scene.toml image.gltf view.gltf".split(' ') {
        assert!(pack(name).contains("and is left out"), "{name}");
    }
    for name in ["photo.obj", "photo-link.obj", "buffer.gltf"] {
        assert!(pack(name).contains(&format!("photo.png: it is packed, though it lies outside the folder of {name}")));
    }
    folder.succeed("info out/buffer.gltf");
}
