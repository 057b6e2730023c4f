//! Valid files of every format, damaged at random. Each must open or be refused by name, and never panic.

use std::sync::{Mutex, Once};

use image::{DynamicImage, ImageFormat};
use texelscope::Scene;

use crate::downloads::download;
use crate::gltf::Gltf;
use crate::images::{encoded, ktx2, quarters, zipped};
use crate::layouts::{PLY, STL, png};
use crate::support::{Folder, dds, try_render, with};

const ODD_NUMBERS: [&str; 10] = ["0", "-1", "1", "3", "7", "99999999999", "1e39", "-1e30", "1e-40", "nan"];

fn mutate(original: &[u8], random: &mut fastrand::Rng) -> Vec<u8> {
    let mut bytes = original.to_vec();
    for _ in 0..random.usize(1..4) {
        // Headers hold the sizes and offsets, so half of the damage goes there.
        let reach = if random.bool() { bytes.len().min(160) } else { bytes.len() };
        let at = random.usize(..reach.max(1)).min(bytes.len());
        let end = (at + random.usize(1..12)).min(bytes.len());
        match (random.u8(..8), (at..bytes.len()).find(|at| bytes[*at].is_ascii_digit())) {
            (0, _) => bytes.truncate(at),
            (1, _) => drop(bytes.drain(at..end)),
            (2, _) => bytes[at..end].fill(*random.choice(&[0, 255]).unwrap()),
            (3..6, Some(digit)) if original.is_ascii() => {
                drop(bytes.splice(digit..=digit, random.choice(ODD_NUMBERS).unwrap().bytes()))
            }
            _ => bytes[at..end].iter_mut().take(1).for_each(|byte| *byte = random.u8(..)),
        }
    }
    bytes
}

/// The panics outside these tests' own code since the last call. The product catches a decoder's, and calls the file
/// damaged, but the user has seen it by then and a browser could not go on.
fn take_panics() -> Vec<String> {
    static PANICS: Mutex<Vec<String>> = Mutex::new(Vec::new());
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if panic.location().is_none_or(|place| !place.file().starts_with("tests/")) {
                PANICS.lock().unwrap().push(panic.to_string());
            }
            usual(panic);
        }));
    });
    std::mem::take(&mut PANICS.lock().unwrap())
}

/// `TEXELSCOPE_ROUNDS` makes it longer.
fn survives(name: &str, original: &[u8], opened: &str, companions: &[(&str, &[u8])]) {
    let mut random = fastrand::Rng::with_seed(original.len() as u64);
    let rounds = std::env::var("TEXELSCOPE_ROUNDS").map_or(60, |rounds| rounds.parse().unwrap());
    let mut panics = take_panics();
    for round in 0..=rounds {
        let folder = Folder::new();
        companions.iter().for_each(|(name, text)| drop(folder.write(name, text)));
        let file = folder.write(name, if round == 0 { original.to_vec() } else { mutate(original, &mut random) });
        let plain = |scene: Scene| with(&scene, "environment.map=none shadows.method=none");
        let outcome = Scene::open(folder.path(opened)).and_then(|scene| try_render(&plain(scene), 4, 4));
        panics.extend(take_panics().iter().map(|panic| format!("{name}, round {round}: {panic}")));
        assert!(
            round > 0 || outcome.as_ref().is_ok_and(|picture| picture.warnings().is_empty()),
            "{name} is sound to begin with"
        );
        for message in outcome
            .map_or_else(|error| vec![error], |picture| picture.warnings().to_vec())
            .iter()
            .map(ToString::to_string)
        {
            let is_named = message.contains(file.parent().unwrap().to_str().unwrap())
                || std::path::Path::new(&message).has_root()
                || message.contains("objects.")
                || message.contains("builtin:");
            assert!(is_named && !message.contains("could not be processed"), "{name}, round {round}: {message}");
        }
    }
    assert!(panics.is_empty(), "{panics:#?}");
}

#[test]
fn damaged_images() {
    use ImageFormat::{Bmp, Hdr, Jpeg, OpenExr, Png, Tga, Tiff, WebP};
    let floats = DynamicImage::from(quarters()).into_rgb32f();
    let mut files = [Png, Jpeg, Tga, Bmp, Tiff, WebP]
        .map(|format| (format.extensions_str()[0], encoded(quarters(), format)))
        .to_vec();
    files.extend([Hdr, OpenExr].map(|format| (format.extensions_str()[0], encoded(floats.clone(), format))));
    files.extend([("ktx2", ktx2(145, 8, &[0x40; 64])), ("dds", dds(2, &[vec![vec![[9; 4]; 4], vec![[9; 4]]]]))]);
    for (extension, bytes) in files {
        survives(&format!("a.{extension}"), &bytes, &format!("a.{extension}"), &[]);
    }
    survives("a.zip", &zipped(&[("a_Color.png", &encoded(quarters(), Png))]), "a.zip", &[]);
}

#[test]
fn damaged_meshes_and_scenes() {
    let obj = "mtllib a.mtl\nusemtl it\nv 1 0 0\nv 0 0 0\nv 0 1 0\nv -1 1 2\nv -1 -1 0\nvt 0 1\nvt 1 0\nvn 0 0 1\nf 1/1/1 2/2/1 3/1/1 4/2/1 5/1/1\nf -1 -2 -3\n";
    let mtl = "newmtl it\nKd 1 0.5 0\nKs 1 1 1\nNs 20\nd 0.5\nmap_Kd -s 2 2 -o 1 1 -bm 1\n";
    survives("a.obj", obj.as_bytes(), "a.obj", &[("a.mtl", mtl.as_bytes())]);
    survives("a.mtl", mtl.as_bytes(), "a.obj", &[("a.obj", obj.as_bytes())]);
    survives("a.glb", &Gltf::quad().glb(), "a.glb", &[]);
    survives("a.gltf", Gltf::quad().embedded().as_bytes(), "a.gltf", &[]);
    let scene = "version = 1\ncamera = { position = [1, 2, 3], fov = 40 }\n[lights.sun]\ndirection = [1, -1, 0]\n[objects.it]\nscale = [1, 2, 1]\nmapping.scale = [2, 2]\n";
    survives("a.toml", scene.as_bytes(), "a.toml", &[]);
}

#[test]
fn damaged_downloads() {
    let read = |name: &str| std::fs::read(download(name)).unwrap();
    let meshes = ["m.fbx", "m.ply", "m.stl", "meshopt.glb", "draco.gltf"].map(|name| format!("mesh-formats/{name}"));
    let others = "gltf-instancing/five.glb model-in-zip/download.zip basis/etc1s.ktx2 basis/uastc.ktx2 basis/plain.basis \
        dds-uncompressed/r8.dds exr-layers/parts.exr tiff-kinds/jpeg.tif tiff-kinds/palette-big.tif tiff-kinds/planar.tif \
        height-in-metres/no-data_height.tif tiff-kinds/cmyk.tif tiff-kinds/double-tiled.tif color-spaces/display-p3.png \
        color-spaces/acescg.exr gltf-details/variants.glb fbx-exports/lod-group.fbx fbx-exports/soft-opacity.fbx \
        zip-names/cp850.zip mesh-formats/magics-colours.stl";
    let (texture, draco, document) = (png(), read("mesh-formats/draco.bin"), read("mesh-formats/draco.gltf"));
    for file in meshes.iter().map(String::as_str).chain(others.split_whitespace()) {
        let name = file.rsplit('/').next().unwrap();
        survives(name, &read(file), name, &[("t.png", &texture), ("draco.bin", &draco)]);
    }
    survives("draco.bin", &draco, "a.gltf", &[("t.png", &texture), ("a.gltf", &document)]);
    survives("a.ply", PLY.as_bytes(), "a.ply", &[("q.png", &texture)]);
    survives("a.stl", STL.as_bytes(), "a.stl", &[]);
}

#[test]
fn damaged_blocks() {
    let folder = Folder::new();
    folder.image("a.png", [8, 8], |x, y| [30 * x as u8, 30 * y as u8, 9, 255]);
    for (format, name) in [("bc1", "a.dds"), ("bc6h", "a.dds"), ("bc7", "a.ktx2"), ("bc5", "a.ktx2")] {
        folder.succeed(&format!("bake texture a.png --format {format} --output {name}"));
        survives(name, &std::fs::read(folder.path(name)).unwrap(), name, &[]);
    }
}
