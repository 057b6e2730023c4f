//! `texelscope diff`, and the report.

use serde_json::{Value, json};

use crate::gltf::Gltf;
use crate::optimize::{QUICKLY, answer, colored, painted, photograph, png};
use crate::support::Folder;

fn compared(before: &Gltf, after: &Gltf, options: &str) -> (i32, Value, Folder) {
    let folder = Folder::new();
    folder.write("a.glb", before.glb());
    folder.write("b.glb", after.glb());
    let (code, json) = answer(&folder, &format!("diff a.glb b.glb {QUICKLY} {options}"));
    (code, json, folder)
}

#[test]
fn a_model_equals_itself() {
    let model = painted(&photograph(1));
    let (code, json, _) = compared(&model, &model, "--max-error 0");
    assert_eq!(
        (code, &json["flip_patch"], &json["same_shape"], &json["before"]),
        (0, &json!(0.0), &json!(true), &json["after"])
    );
    assert_eq!((&json["before"]["bytes"], &json["before"]["triangles"]), (&json!(model.glb().len()), &json!(2)));
}

#[test]
fn a_lost_logo_on_the_back_is_over_the_patch_limit_though_the_mean_is_small() {
    let with_back = |logo: u8| {
        let mut model = painted(&photograph(1));
        let back = png(64, |x, y| {
            [0, 0, 0, 255].map(|least: u8| least.max(if x / 10 == 3 && y / 10 == 3 { logo } else { 220 }))
        });
        let back = colored(model.texture("back", &back));
        model.add_quad(json!({ "translation": [0, 0, -0.01] }), back);
        model
    };
    let (code, json, _) = compared(&with_back(0), &with_back(220), "");
    assert!(code == 3 && json["flip_mean"].as_f64() < Some(0.05) && json["flip_patch"].as_f64() > Some(0.3), "{json}");
    assert!(json["worst_views"][0]["camera"]["position"][2].as_f64() < Some(0.0) && json["same_shape"] == true);
    assert_eq!(compared(&with_back(0), &with_back(220), "--max-patch 1").0, 0);
}

#[test]
fn another_shape_and_other_maps_are_said() {
    let (before, mut after) = (painted(&photograph(1)), painted(&png(16, |_, _| [9, 9, 9, 255])));
    let added = colored(after.texture("added", &photograph(2)));
    after.add_quad(json!({ "translation": [0, 0, 0.5], "scale": [0.5, 2, 1] }), added);
    let (_, json, _) = compared(&before, &after, "");
    assert!(json["same_shape"] == false && json["notes"][0].as_str().unwrap().contains("not the same shape"));
    assert_eq!([&json["before"]["triangles"], &json["after"]["triangles"]], [2, 4]);
    assert_eq!([&json["images"][0]["after"]["size"], &json["images"][1]["before"]], [&json!([16, 16]), &Value::Null]);
}

#[test]
fn the_report_needs_no_other_file_and_names_stay_text() {
    let mut before = painted(&photograph(1));
    before.json["images"][0]["name"] = "<script>alert(1)</script>\"><img src=x>".into();
    let (_, _, folder) = compared(&before, &painted(&photograph(2)), "--report page.html");
    let page = std::fs::read_to_string(folder.path("page.html")).unwrap();
    assert!(!page.contains("<script") && page.contains("&#60;script&#62;alert(1)") && page.contains("over the limit"));
    assert!(page.matches("<img").count() >= 3);
    assert_eq!(page.matches("<img").count(), page.matches("src=\"data:image/png;base64,").count());
    assert_eq!(folder.run("diff a.glb b.glb --report a.glb").status.code(), Some(1));
}

#[test]
fn a_change_that_no_view_shows_and_an_image_that_cannot_be_read_are_said() {
    let with_hidden = |paint: &[u8], hidden: &[u8]| {
        let mut model = painted(paint);
        let hidden = colored(model.texture("hidden", hidden));
        model.add_quad(json!({ "scale": [0, 0, 0] }), hidden);
        model
    };
    let mut damaged = photograph(1);
    damaged[100..900].fill(0);
    let (code, json, _) =
        compared(&with_hidden(&photograph(1), &photograph(2)), &with_hidden(&damaged, &photograph(3)), "");
    assert_eq!((code, &json["unreadable"]), (3, &json!(["paint"])));
    assert!(json["notes"][0].as_str().unwrap().ends_with("not judged: hidden."), "{json}");
}
