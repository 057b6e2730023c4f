//! A lecturer's own lessons.

use crate::support::{FACING, Folder, Picture};

fn lesson(title: &str, more: &str) -> String {
    format!("version = 1\n{FACING}objects.it.material.shading = 'unlit'\n[lesson]\ntitle = '{title}'\n{more}")
}

#[test]
fn a_lesson_opens_with_its_first_steps_settings_unless_it_was_saved_with_others() {
    let folder = Folder::new();
    folder.write("red.toml", lesson("Red", "steps.first.set = ['objects.it.material.color=[1,0,0,1]']"));
    let color = |input: &str| {
        folder.succeed(&format!("render {input} --size 8x8 --output out.png"));
        Picture::open(&folder.path("out.png")).middle().to_array()
    };
    assert_eq!(color("red.toml"), [1.0, 0.0, 0.0]);
    folder.succeed("pack red.toml --set objects.it.material.color=[0,0,1,1] --output blue");
    assert_eq!([color("blue"), color("blue --step 1")], [[0.0, 0.0, 1.0], [1.0, 0.0, 0.0]]);
}

#[test]
fn packed_lessons_join_a_course_in_the_order_of_their_names() {
    let folder = Folder::new();
    folder.write("optics/1-loose.toml", lesson("One", ""));
    for (title, pack) in [("Ten", "10-folder"), ("Two", "2-zip.zip")] {
        folder.write("source.toml", lesson(title, ""));
        folder.succeed(&format!("pack source.toml --output optics/{pack}"));
    }
    let listed = folder.succeed("list --lessons optics");
    let titles: Vec<&str> = listed.lines().take(3).map(|line| line.rsplit("  ").next().unwrap()).collect();
    assert_eq!(titles, ["optics: One", "optics: Two", "optics: Ten"]);
}

#[test]
fn the_manuals_lesson_is_sound_and_a_faulty_text_or_question_is_named() {
    let manual = include_str!("../../docs/writing-lessons.md");
    let example = manual.split("```toml\n").nth(1).unwrap().split("```").next().unwrap();
    let folder = Folder::new();
    folder.write("course/shimmer.toml", example);
    folder.succeed("list --lessons course");
    for (from, to, words) in [
        (r"\val{lambda}", r"\val{lamda}", "lesson.steps.cure.text"),
        (r"\log_2 \rho", r"\log_2 \rh", r"\rh"),
        ("**many**", "[many](lesson:nowhere)", "lesson:nowhere"),
        ("**many**", "[many](file:///bin/sh)", "file:///bin/sh"),
        ("**many**", "![many](../outside.png)", "lesson's folder"),
        ("answer = 2", "answer = 3", "`answer`"),
    ] {
        folder.write("course/shimmer.toml", example.replace(from, to));
        let output = folder.run("list --lessons course");
        let told = String::from_utf8_lossy(&output.stderr);
        assert!(!output.status.success() && told.contains("shimmer.toml") && told.contains(words), "{told}");
    }
    // Without `format`, the same signs are only text.
    folder.write(
        "course/shimmer.toml",
        example.replace(r"\val{lambda}", r"\val{lamda}").replace("format = \"markdown\"", ""),
    );
    folder.succeed("list --lessons course");
}

#[test]
fn a_drawing_is_saved_as_svg_or_png_or_says_what_it_needs() {
    let folder = Folder::new();
    folder.succeed("figure magnification --step 2 --drawing --output weights.svg");
    let svg = std::fs::read_to_string(folder.path("weights.svg")).unwrap();
    assert!(svg.starts_with("<svg") && svg.contains(">The four nearest texels</text>"));
    folder.succeed("figure magnification --drawing axes --size 1000x1080 --output axes.png");
    assert_eq!(image::image_dimensions(folder.path("axes.png")).unwrap(), (880, 1080));
    let refused = folder.run("figure magnification --drawing shadow --output none.png");
    assert!(String::from_utf8_lossy(&refused.stderr).contains("a shadow map") && !folder.path("none.png").exists());
}
