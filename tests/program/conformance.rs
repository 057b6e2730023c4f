//! The conformance cases, whose references were drawn by OpenGL, by a ray caster and by Mitsuba.

use std::path::Path;

use texelscope::Scene;

use crate::support::{Picture, render_sized};

const GROUPS: [&str; 7] = ["sampling", "mapping", "material", "environment", "detail", "shadow", "truth"];

/// Each row of `limits.csv`: group, name, oracle, levels and percent.
fn rows() -> Vec<Vec<&'static str>> {
    let tables = [include_str!("../conformance/cases/limits.csv"), include_str!("../truth/cases/limits.csv")];
    tables.iter().flat_map(|table| table.lines().skip(1)).map(|line| line.split(',').collect()).collect()
}

/// The percentage of pixels that are wrong. Over the limit, it leaves the picture and an error map.
fn percent_wrong(group: &str, name: &str, levels: u8, limit: f32) -> Result<f32, String> {
    let folder = if group == "truth" { "tests/truth/cases" } else { "tests/conformance/cases" };
    let case = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).join(name);
    let reference = Picture::open(&case.with_extension("png"));
    let actual =
        render_sized(&Scene::open(case.with_extension("toml")).unwrap(), reference.0.width(), reference.0.height());
    let percent = actual.percent_off(&reference, levels);
    if percent <= limit {
        return Ok(percent);
    }
    let kept = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let errors = actual.differences(&reference).map(|difference| if difference > levels { 255 } else { 0 }).collect();
    image::GrayImage::from_raw(actual.0.width(), actual.0.height(), errors)
        .unwrap()
        .save(kept.with_extension("errors.png"))
        .unwrap();
    actual.0.save(kept.with_extension("png")).unwrap();
    Err(format!("{name}: {percent:.2}% of pixels are wrong and {limit}% may be; see {}.png", kept.display()))
}

fn check_group(group: &str) {
    let cases: Vec<_> = rows().into_iter().filter(|row| row[0] == group).collect();
    assert!(!cases.is_empty());
    let check = |row: &Vec<&str>| percent_wrong(group, row[1], row[3].parse().unwrap(), row[4].parse().unwrap()).err();
    assert_eq!(cases.iter().filter_map(check).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn every_case_is_in_a_group_that_is_checked() {
    assert!(rows().iter().all(|row| GROUPS.contains(&row[0])));
}

#[test]
fn sampling() {
    check_group("sampling");
}

#[test]
fn mapping() {
    check_group("mapping");
}

#[test]
fn material() {
    check_group("material");
}

#[test]
fn environment() {
    check_group("environment");
}

#[test]
fn detail() {
    check_group("detail");
}

#[test]
fn shadow() {
    check_group("shadow");
}

#[test]
fn truth() {
    check_group("truth");
}

#[test]
fn cone_and_exact_are_well_within_their_limits_at_a_grazing_angle() {
    percent_wrong("detail", "cone-grazing", 8, 0.4).unwrap();
    percent_wrong("detail", "exact-grazing", 8, 0.05).unwrap();
}
