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
