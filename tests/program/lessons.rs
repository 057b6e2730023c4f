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
