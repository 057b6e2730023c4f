//! Faults in the UVs, and texel density against its formulas.

use std::f64::consts::PI;

use super::*;

/// A rectangle of the map: its least s and t, and its largest.
type Chart = [f32; 4];

/// Checks separate unit squares with these charts, in a map of 256².
fn with_charts(charts: &[Chart], texel: impl Fn(u32, u32) -> [u8; 4], profile: &str) -> Value {
    let mut text = String::from("mtllib model.mtl\nusemtl paint\n");
    for (index, [s0, t0, s1, t1]) in charts.iter().enumerate() {
        let [left, right] = [2 * index, 2 * index + 1];
        text += &format!("v {left} 0 0\nv {right} 0 0\nv {right} 1 0\nv {left} 1 0\n");
        text += &format!("vt {s0} {t0}\nvt {s1} {t0}\nvt {s1} {t1}\nvt {s0} {t1}\nf -4/-4 -3/-3 -2/-2 -1/-1\n");
    }
    let folder = Folder::new();
    folder.write("model.obj", text);
    folder.write("model.mtl", "newmtl paint\nKd 1 1 1\nmap_Kd paint.png\n");
    folder.write("paint.png", opaque_png(256, texel));
    folder.write("profile.toml", format!("version = 1\n{profile}"));
    result(&folder, "model.obj --profile profile.toml")
}

fn laid_out(charts: &[Chart]) -> Value {
    with_charts(charts, grain(1), "")
}

/// Two charts, with this many texels between them.
fn apart(texels: f32) -> [Chart; 2] {
    [[0.0, 0.0, 0.5 - texels / 512.0, 1.0], [0.5 + texels / 512.0, 0.0, 1.0, 1.0]]
}

#[test]
fn padding_is_measured_in_texels_with_the_level_at_which_it_bleeds() {
    for (texels, level) in [(0.0, 0), (1.0, 1), (2.0, 2), (3.0, 2), (4.0, 3), (16.0, 5)] {
        let result = laid_out(&apart(texels));
        let layout = &result["textures"][0]["layout"];
        assert_close(&layout["padding"], texels.into(), 0.01);
        assert_eq!(layout["bleeds_at_level"], level);
        match texels < 4.0 {
            true if texels == 0.0 => assert_says(&only(&result, "note thin-padding"), "trim sheet"),
            true => assert_close(&only(&result, "warning thin-padding")["figure"], texels.into(), 0.01),
            false => assert_clean(&result),
        }
    }
    only(&with_charts(&apart(8.0), grain(1), "min_padding = 16"), "warning thin-padding");
    let faint = |x, y| grain(1)(x, y).map(|level| 120 + level / 8);
    only(&with_charts(&apart(1.0), faint, ""), "note thin-padding");
}

#[test]
fn a_tiling_map_has_no_layout_to_fault_but_a_shifted_atlas_has() {
    let tiled = laid_out(&[[0.0, 0.0, 3.0, 3.0], [0.1, 0.0, 3.1, 3.0]]);
    assert_clean(&tiled);
    assert_eq!(tiled["textures"][0]["layout"], Value::Null);
    let [first, [s0, t0, s1, t1]] = apart(2.0);
    only(&laid_out(&[first, [s0 + 1.0, t0 - 1.0, s1 + 1.0, t1 - 1.0]]), "warning thin-padding");
}

#[test]
fn overlap_and_mirroring_are_notes_with_their_shares() {
    let crossed = only(&laid_out(&[[0.0, 0.0, 0.625, 1.0], [0.375, 0.0, 1.0, 1.0]]), "note uv-overlap");
    assert_close(&crossed["figure"], 0.25, 0.002);
    assert_says(&crossed, "not exact copies");
    let stacked = only(&laid_out(&[[0.0, 0.0, 1.0, 1.0]; 3]), "note uv-overlap");
    assert_close(&stacked["figure"], 1.0, 0.0);
    assert_says(&stacked, "probably meant");
    assert_says(&laid_out(&[[0.0, 0.0, 1.0, 1.0], [1.0, 0.0, 0.0, 1.0]])["findings"][0], "probably meant");
    let [first, [s0, t0, s1, t1]] = apart(8.0);
    let mirrored = only(&laid_out(&[first, [s1, t0, s0, t1]]), "note uv-overlap");
    assert_close(&mirrored["figure"], 0.5, 1e-6);
    assert_says(&mirrored, "mirrored");
}

#[test]
fn a_palette_has_no_faults_but_faces_that_were_never_unwrapped_are_noted() {
    let palette = with_charts(&[[0.1, 0.1, 0.1, 0.1], [0.5, 0.3, 0.502, 0.302]], grain(1), "density = 512");
    assert_clean(&palette);
    assert_eq!(palette["density"], Value::Null);
    assert_close(&only(&laid_out(&[[0.0, 0.0, 1.0, 1.0], [0.0; 4]]), "note uneven-density")["figure"], 0.5, 1e-6);
}

#[test]
fn overlap_in_a_light_map_is_a_warning() {
    let folder = Folder::new();
    folder.write("light.png", opaque_png(64, grain(1)));
    let quad = |name: &str, x: u32| {
        format!("objects.{name} = {{ position = [{x}, 0, 0], material.light_map = 'light.png' }}\n")
    };
    folder.write("room.toml", format!("version = 1\n{}{}", quad("a", 0), quad("b", 3)));
    only(&result(&folder, "room.toml"), "warning uv-overlap");
}

#[test]
fn unused_space_costs_its_share_of_the_memory() {
    let finding = only(&laid_out(&[[0.25, 0.25, 0.75, 0.5]]), "note wasted-space");
    assert_close(&finding["figure"], 0.125, 0.001);
    assert_close(&finding["memory_bytes"], 0.875 * 4.0 * 256.0 * 256.0 * 4.0 / 3.0, 400.0);
}

#[test]
fn density_has_a_spread_and_a_target() {
    let charts = [[0.0, 0.0, 0.75, 0.75], [0.8, 0.8, 0.925, 0.925]];
    let uneven = laid_out(&charts);
    assert_close(&only(&uneven, "note uneven-density")["figure"], 6.0, 0.001);
    assert_close(&uneven["density"]["low"], 32.0, 0.01);
    assert_close(&uneven["density"]["high"], 192.0, 0.01);
    let against = |profile: &str| with_charts(&charts[..1], grain(1), profile);
    assert_clean(&against("density = 256"));
    assert_close(&only(&against("density = 512"), "warning uneven-density")["figure"], 192.0, 0.01);
    assert_clean(&against("density = 19200\nmetres_per_unit = 0.01"));
}

#[test]
fn density_agrees_with_the_formula_on_a_scaled_tiled_quad() {
    let mut model = clean();
    model.json["nodes"][0]["scale"] = json!([2.0, 0.25, 7.0]);
    model.material()["pbrMetallicRoughness"]["baseColorTexture"]["extensions"] =
        json!({ "KHR_texture_transform": { "scale": [3, 5] } });
    let density = checked(&model)["density"].take();
    // The quad's sides are 2 before it is scaled.
    ["mean", "median", "low", "high"]
        .iter()
        .for_each(|name| assert_close(&density[name], 64.0 * (15.0_f64 / 2.0).sqrt(), 0.01));

    // Opening shrinks a model as large as this.
    model.json["nodes"][0]["scale"] = json!([1e5, 1e5, 1e5]);
    assert_close(&checked(&model)["density"]["mean"], 64.0 * 15.0_f64.sqrt() / 2e5, 1e-7);
}

#[test]
fn density_agrees_with_the_formula_on_a_sphere() {
    let folder = Folder::new();
    folder.write("map.png", opaque_png(64, grain(1)));
    let object = "mesh = 'builtin:sphere', scale = [3, 3, 3], material.color_map = 'map.png', mapping.scale = [4, 2]";
    folder.write("globe.toml", format!("version = 1\nobjects.globe = {{ {object} }}"));
    let density = result(&folder, "globe.toml")["density"].take();
    // The built-in sphere has its map twice round it.
    let (texels, radius) = (2.0 * 256.0 * 128.0, 3.0_f64);
    // A sphere's area is even in the sine of the latitude.
    let at = |sine: f64| (texels / (2.0 * PI * PI * (1.0 - sine * sine).sqrt())).sqrt() / radius;
    // At the poles, half of the first and the last of its 32 rows have no area.
    let mean = (texels * 31.0 / 32.0 / (4.0 * PI)).sqrt() / radius;
    for (name, expected, share) in
        [("mean", mean, 0.005), ("median", at(0.5), 0.02), ("low", at(0.05), 0.01), ("high", at(0.95), 0.06)]
    {
        assert_close(&density[name], expected, share * expected);
    }
}
