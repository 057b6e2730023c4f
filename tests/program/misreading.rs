//! Files that are easy to read wrongly and in silence.

use serde_json::{Value, json};

use crate::downloads::{assert_across, assert_lists, download, front_view, info};
use crate::images::{encoded, zipped};
use crate::layouts::QUAD;
use crate::support::Folder;

const RED: Option<[u8; 3]> = Some([255, 0, 0]);
const BLUE: Option<[u8; 3]> = Some([0, 0, 255]);

#[test]
fn an_stl_has_its_face_colours_in_either_convention() {
    let (folder, magics) = (Folder::new(), download("mesh-formats/magics-colours.stl"));
    assert_across(&front_view(&magics, "output.view=color"), [RED, None, BLUE], "Magics");
    let mut bytes = std::fs::read(magics).unwrap();
    bytes[84..].chunks_mut(50).for_each(|record| record[49] |= 0x80);
    let whole = front_view(folder.write("whole.stl", &bytes), "output.view=color");
    assert_across(&whole, [Some([200; 3]), None, Some([200; 3])], "the object's colour");
    bytes[..80].fill(b' ');
    assert_across(&front_view(folder.write("viscam.stl", bytes), "output.view=color"), [BLUE, None, RED], "VisCAM");
}

#[test]
fn a_ply_of_triangle_strips_is_a_surface_that_faces_one_way() {
    let header = "ply\nformat ascii 1.0\nelement vertex 6\nproperty float x\nproperty float y\nproperty float z\n\
        element tristrips 1\nproperty list int int vertex_indices\nend_header";
    let folder = Folder::new();
    let text = format!("{header}\n-1 1 0\n-1 -1 0\n0 1 0\n0 -1 0\n1 1 0\n1 -1 0\n10 0 1 2 3 3 -1 2 3 4 5\n");
    let file = folder.write("strips.ply", text);
    assert_eq!((&info(&file, "")["triangles"], &info(&file, "")["unused"]), (&json!(4), &json!([])));
    let picture = front_view(file, "output.view=normals *.material.double_sided=false");
    for (x, y) in [(-0.5, 0.7), (-0.2, -0.7), (0.2, 0.7), (0.5, -0.7)] {
        assert!(picture.at(x, y).abs_diff_eq([0.5, 0.5, 1.0].into(), 0.01), "{x}, {y}");
    }
}

/// Each as `map=name`.
fn maps_of(info: &Value) -> Vec<String> {
    let named = |map: &Value| format!("{}={}", map["map"].as_str().unwrap(), map["name"].as_str().unwrap());
    let mut maps: Vec<String> = info["textures"].as_array().unwrap().iter().map(named).collect();
    maps.sort();
    maps
}

#[test]
fn names_with_a_number_of_bits_or_unreals_letters_belong_to_their_set() {
    for (others, expected) in [
        ("B001_DISP_3K.jpg", "color=B001_COL_3K.jpg height=B001_DISP16_3K.tif normal=B001_NRM16_3K.tif"),
        ("", "color=T_Rock_D.png metalness=T_Rock_M.png normal=T_Rock_N.png roughness=T_Rock_R.png"),
        ("", "color=M_Wing_Color_R.png normal=M_Wing_Normal_R.png"),
    ] {
        let folder = Folder::new();
        for name in expected.split(' ').map(|map| map.split_once('=').unwrap().1).chain(others.split_whitespace()) {
            image::RgbImage::from_pixel(4, 4, [128, 128, 250].into()).save(folder.path(&format!("it/{name}"))).unwrap();
        }
        let info = info(folder.path("it"), "");
        assert_eq!(maps_of(&info).join(" "), expected);
        assert!(!info["notes"].to_string().contains("texture_set"), "{info:#}");
    }
}

#[test]
fn a_texture_is_found_however_a_zip_spells_its_name() {
    let cp850 = download("zip-names/cp850.zip");
    assert_across(&front_view(&cp850, "output.view=color"), [None, RED, None], "cp850");
    assert!(!info(cp850, "")["notes"].to_string().contains("not there"));

    let red = encoded(image::RgbImage::from_pixel(2, 2, [255, 0, 0].into()), image::ImageFormat::Png);
    let obj = format!("mtllib m.mtl\n{QUAD}");
    let folder = Folder::new();
    for (written, stored) in [
        ("café", "cafe\u{301}".as_bytes()),
        ("cafe\u{301}", "café".as_bytes()),
        ("Straße", b"Stra\xE1e"),
        ("żółć", b"\xBE\xA2\x88\x86"),
        ("дуб", b"\xA4\xE3\xA1"),
    ] {
        let (mtl, blank) = (format!("newmtl it\nmap_Kd {written}.png"), "#".repeat(stored.len()));
        let mut zip = zipped(&[("m.obj", obj.as_bytes()), ("m.mtl", mtl.as_bytes()), (&format!("{blank}.png"), &red)]);
        while let Some(at) = zip.windows(blank.len()).position(|bytes| bytes == blank.as_bytes()) {
            zip[at..at + blank.len()].copy_from_slice(stored);
        }
        assert_across(&front_view(folder.write("m.zip", zip), "output.view=color"), [None, RED, None], written);
    }
    folder.write("mac/cafe\u{301}.png", red);
    folder.write("mac/m.mtl", "newmtl it\nmap_Kd café.png");
    assert_across(&front_view(folder.write("mac/m.obj", obj), "output.view=color"), [None, RED, None], "unpacked");
}

#[test]
fn a_gltfs_material_variants_are_offered_and_shown() {
    let file = download("gltf-details/variants.glb");
    assert_lists(&info(&file, ""), "notes", "Lime: --set 'objects.subject.variant=Lime'");
    assert_across(&front_view(&file, "output.view=color *.variant=Lime"), [None, Some([0, 255, 0]), None], "Lime");
    assert_lists(&info(&file, "--set objects.subject.variant=Plum"), "notes", "has no material variant");

    // One with an image that the default does not use, which a pack has to hold too.
    let (folder, mut gltf) = (Folder::new(), crate::gltf::Gltf::quad());
    folder.flat_image("in/blue.png", [0, 0, 255]);
    let mut add = |list: &str, entry: Value| gltf.json[list].as_array_mut().unwrap().push(entry);
    add("images", json!({ "uri": "blue.png" }));
    add("textures", json!({ "source": 1 }));
    add("materials", json!({ "pbrMetallicRoughness": { "baseColorTexture": { "index": 1 } } }));
    gltf.json["extensions"] = json!({ "KHR_materials_variants": { "variants": [{ "name": "it's" }, {}] } });
    gltf.json["meshes"][0]["primitives"][0]["extensions"] =
        json!({ "KHR_materials_variants": { "mappings": [{ "material": 1, "variants": [0] }] } });
    folder.write("in/m.glb", gltf.glb());
    assert!(folder.succeed("info in/m.glb").contains(r"--set 'objects.subject.variant=it'\''s'"));
    folder.succeed("pack in/m.glb -o m.zip");
    assert_across(&front_view(folder.path("m.zip"), "output.view=color *.variant=it's"), [None, BLUE, None], "packed");
}

#[test]
fn a_colour_profile_counts_for_colours_but_not_for_data_or_in_gltf() {
    let middle = |file: &std::path::Path, settings: &str| front_view(file, settings).0.get_pixel(160, 120).0;
    let photo = download("color-spaces/display-p3.png");
    for (file, expected) in [(&photo, [216, 69, 50]), (&download("color-spaces/acescg.exr"), [202, 96, 69])] {
        assert_across(&front_view(file, "output.view=color"), [None, Some(expected), None], file.display());
        assert_lists(&info(file, ""), "notes", "is converted to sRGB");
    }
    let stored = image::open(&photo).unwrap().into_rgb8().get_pixel(0, 0).0;
    let as_data = format!("output.view=opacity *.material.alpha=blend *.material.opacity_map={}", photo.display());
    assert_eq!(middle(&photo, &as_data)[0], stored[0]);

    let (folder, mut gltf) = (Folder::new(), crate::gltf::Gltf::quad());
    folder.write("photo.png", std::fs::read(&photo).unwrap());
    gltf.json["images"][0] = json!({ "uri": "photo.png" });
    assert_eq!(middle(&folder.write("m.glb", gltf.glb()), "output.view=color"), stored);

    for (profile, is_noted) in
        [(moxcms::ColorProfile::new_srgb(), false), (moxcms::ColorProfile::new_adobe_rgb(), true)]
    {
        let mut encoder = jpeg_encoder::Encoder::new_file(folder.path("a.jpg"), 100).unwrap();
        encoder.add_icc_profile(&profile.encode().unwrap()).unwrap();
        encoder.encode(&[90; 12], 2, 2, jpeg_encoder::ColorType::Rgb).unwrap();
        assert_eq!(info(folder.path("a.jpg"), "")["notes"].to_string().contains("profile"), is_noted);
    }
}

#[test]
fn a_texture_whose_format_disagrees_with_its_use_gets_a_note() {
    let folder = Folder::new();
    folder.flat_image("flat.png", [128, 128, 255]);
    for (kind, map, note) in [
        ("color", "normal", Some("says that it is sRGB")),
        ("color", "height", Some("says that it is sRGB")),
        ("data", "color", Some("says that it is linear")),
        ("color", "color", None),
        ("data", "normal", None),
    ] {
        for file in ["t.ktx2", "t.dds"] {
            folder.succeed(&format!("bake texture flat.png --format bc7 --kind {kind} -o {file}"));
            let said = folder.succeed(&format!("info builtin:quad --set objects.subject.material.{map}_map={file}"));
            assert!(note.map_or(!said.contains("says that"), |note| said.contains(note)), "{kind} as {map}: {said}");
        }
    }
}

#[test]
fn a_tiny_file_that_claims_a_huge_image_is_refused_before_it_is_decoded() {
    let folder = Folder::new();
    // The first slice's width and height, in texels and in blocks, follow five bytes of its description.
    let mut basis = std::fs::read(download("basis/plain.basis")).unwrap();
    let slice = usize::from(basis[65]) + 5;
    basis[slice..slice + 8].copy_from_slice(bytemuck::cast_slice(&[16384_u16, 16384, 4096, 4096]));
    let mut jpeg = encoded(image::RgbImage::new(8, 8), image::ImageFormat::Jpeg);
    let frame = jpeg.windows(2).position(|marker| marker == [0xFF, 0xC0]).unwrap();
    jpeg[frame + 5..frame + 9].copy_from_slice(&[0x3F, 0, 0x3F, 0]);
    for (name, bytes) in [("a.basis", basis), ("a.jpg", jpeg)] {
        let error = texelscope::Scene::open(folder.write(name, bytes)).unwrap_err().to_string();
        assert!(error.contains(name) && error.contains("bytes cannot hold"), "{error}");
    }
}

#[test]
fn a_missing_map_is_named_and_has_no_size() {
    let folder = Folder::new();
    folder.write("m.mtl", "newmtl it\nmap_Kd gone.png");
    let info = info(folder.write("m.obj", format!("mtllib m.mtl\n{QUAD}")), "");
    assert_eq!((&info["textures"], &info["texture_bytes"]), (&json!([]), &json!(0)));
    assert_lists(&info, "notes", "gone.png");
}

#[test]
fn blended_triangles_are_drawn_from_the_back_whichever_part_they_belong_to() {
    let picture = front_view(download("gltf-details/blend-order.glb"), "output.tone_mapping=none");
    // Half of the nearer colour and a quarter of the farther, as sRGB.
    assert_across(&picture, [Some([188, 0, 137]), None, Some([137, 0, 188])], "red before and behind blue");
}

#[test]
fn a_label_in_its_walls_plane_covers_the_wall() {
    for position in ["[0,0,2.4]", "[1.3,0.7,2.1]", "[-0.4,-0.4,2.3]"] {
        for settings in ["", "output.msaa=true", "output.view=color", "output.reference=true output.samples=1"] {
            let picture =
                front_view(download("gltf-details/decal.glb"), &format!("camera.position={position} {settings}"));
            let middle = (0..900).map(|index| picture.0.get_pixel(145 + index % 30, 105 + index / 30));
            assert_eq!(middle.filter(|pixel| pixel[2] > pixel[0]).count(), 0, "from {position} with {settings}");
        }
    }
}
