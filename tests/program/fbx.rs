//! FBX as games and artists export it.

use crate::downloads::{assert_across, assert_lists, download, front_view, info};
use crate::support::Folder;

const RED: Option<[u8; 3]> = Some([255, 0, 0]);

fn export(name: &str) -> std::path::PathBuf {
    download(&format!("fbx-exports/{name}.fbx"))
}

/// One of the text files, with each of these replaced.
fn changed(folder: &Folder, name: &str, changes: &[(&str, &str)]) -> std::path::PathBuf {
    let change = |text: String, (old, new): &(&str, &str)| {
        assert!(text.contains(old), "{old}");
        text.replace(old, new)
    };
    folder.write("changed.fbx", changes.iter().fold(std::fs::read_to_string(export(name)).unwrap(), change))
}

#[test]
fn hidden_meshes_coarser_levels_and_collision_hulls_are_left_out_and_listed() {
    for (name, expected, listed) in [
        ("hidden-group", [RED, None, RED], "hidden meshes"),
        ("lod-group", [None, RED, None], "coarser levels of detail"),
        ("collision", [None, RED, None], "collision meshes"),
    ] {
        assert_across(&front_view(export(name), "output.view=color"), expected, name);
        assert_lists(&info(export(name), ""), "unused", listed);
    }
    let folder = Folder::new();
    let ungrouped = ("\"LodGroup\"", "\"Null\"");
    for (changes, part) in [
        (&[("_LOD0", "_near"), ("_LOD1", "_far")][..], "level0"),
        (&[ungrouped], "level0"),
        (&[ungrouped, ("Rock_LOD0", "Rock_LOD2")], "level1"),
        (&[ungrouped, ("Rock_LOD1", "kit:UBX_Rock")], "level0"),
    ] {
        assert_eq!(info(changed(&folder, "lod-group", changes), "")["parts"], serde_json::json!([part]), "{changes:?}");
    }
    let only_hulls = changed(&folder, "lod-group", &[ungrouped, ("Rock_LOD", "UCX_Rock_")]);
    assert_eq!(info(only_hulls, "")["parts"].as_array().unwrap().len(), 2);
}

#[test]
fn a_subdivision_cage_gets_a_note() {
    let folder = Folder::new();
    let with_smoothness = |mode: u32| {
        let fields = format!("Smoothness: {mode}\nPreviewDivisionLevels: 2\nGeometryVersion: 124");
        info(changed(&folder, "transparency-factor", &[("GeometryVersion: 124", &fields)]), "")
    };
    assert_lists(&with_smoothness(2), "notes", "cage is shown unsmoothed");
    assert!(!with_smoothness(0)["notes"].to_string().contains("cage"));
}

#[test]
fn opacity_is_that_of_the_same_material_in_gltf() {
    let opacity = |file| front_view(file, "output.view=opacity");
    assert_across(&opacity(export("transparency-factor")), [None, Some([102; 3]), None], "1 − 0.6");
    for name in ["alpha-twice", "soft-opacity"] {
        assert_across(&opacity(export(name)), [Some([65; 3]), None, None], name);
    }
    let as_maya = "\"A\",1\nP: \"TransparentColor\", \"Color\", \"\", \"A\",0,0,0";
    let folder = Folder::new();
    let opaque = changed(&folder, "transparency-factor", &[("\"A\",0.6", as_maya)]);
    assert_across(&opacity(opaque), [None, Some([255; 3]), None], "a black transparent colour");
}

#[test]
fn a_grey_bump_map_holds_heights_and_a_normal_map_has_its_strength() {
    assert_eq!(info(export("max-bump"), "")["textures"][0]["map"], "height");
    assert_across(&front_view(export("max-bump"), "output.view=normals"), [None, Some([128, 128, 255]), None], "bump");
    // (0.6, 0, 0.8) with its x scaled by 0.3 is (0.22, 0, 0.98).
    let normals = front_view(export("normal-strength"), "output.view=normals");
    assert_across(&normals, [None, Some([155, 128, 252]), None], "a strength of 0.3");
}

#[test]
fn a_physical_materials_layers_become_gltfs() {
    let folder = Folder::new();
    let terms = [
        ("coating", "0.75"),
        ("coat_roughness", "0.25"),
        ("transparency", "0.5"),
        ("trans_ior", "1.25"),
        ("anisotropy", "0.5"),
        ("anisoangle", "0.25"),
    ];
    let terms =
        terms.map(|(name, value)| format!("P: \"3dsMax|Parameters|{name}\", \"Number\", \"\", \"A\",{value}\n"));
    let first = "P: \"3dsMax|Parameters|base_weight";
    let file = changed(&folder, "max-bump", &[(first, &(terms.concat() + first))]);
    assert_lists(&info(&file, ""), "notes", "thin wall");

    folder.succeed("pack changed.fbx --output out.glb");
    let glb = std::fs::read(folder.path("out.glb")).unwrap();
    let json =
        serde_json::Deserializer::from_slice(&glb[20..]).into_iter::<serde_json::Value>().next().unwrap().unwrap();
    let expected = serde_json::json!({
        "KHR_materials_ior": { "ior": 1.25 },
        "KHR_materials_transmission": { "transmissionFactor": 0.5 },
        "KHR_materials_clearcoat": { "clearcoatFactor": 0.75, "clearcoatRoughnessFactor": 0.25 },
        "KHR_materials_anisotropy": { "anisotropyStrength": 0.5, "anisotropyRotation": 1.5707964 },
    });
    assert_eq!(json["materials"][0]["extensions"], expected);
}
