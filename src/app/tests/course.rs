//! Taking the course and writing one: questions, drawings, exercises, new steps and a course's zip.

use std::io::Write;

use super::super::remembered::Remembered;
use super::*;
use crate::exercise::Outcome;
use crate::explain::with_numbers;
use crate::scene::{Drawing, MagFilter};

const WINDOW: [f32; 2] = [1366.0, 768.0];

impl App {
    fn workspace(&mut self) -> &mut crate::workspace::Workspace {
        &mut self.harness.state_mut().workspace
    }

    fn type_into(&mut self, field: &str, text: &str) {
        let is_field = |node: &egui_kittest::Node| {
            matches!(node.accesskit_node().role(), Role::TextInput | Role::MultilineTextInput)
        };
        self.harness.get_all_by_label(field).find(is_field).unwrap().set_text_value_accesskit(text);
        self.harness.run_steps(4);
        self.settle();
    }

    fn explained_s(&self) -> f32 {
        let pixel = self.harness.state().canvas.inspector.findings.explained.clone().unwrap();
        let tex = with_numbers(r"\val[4]{st.x}", Some(&pixel), [0; 3]).unwrap();
        tex.rsplit('{').next().unwrap().trim_end_matches('}').parse().unwrap()
    }
}

#[test]
fn a_question_comes_before_its_step_and_the_guess_is_judged_there() {
    let mut app = fit::in_window("magnification", WINDOW);
    let (before, step) =
        app.document().lesson.steps.values().cloned().enumerate().find(|(_, step)| !step.question.is_empty()).unwrap();
    for (index, choice) in step.choices.iter().enumerate() {
        app.press(&format!("Step {before}"));
        assert!(app.harness.query_by_label_contains("You were right").is_none());
        app.press(&format!("Answer: {choice}"));
        assert_eq!(app.document().lesson.step as usize, before + 1);
        assert_eq!(app.harness.query_by_label_contains("You were right").is_some(), index + 1 == step.answer as usize);
    }
}

#[test]
fn the_numbers_follow_the_pointer_and_return_to_the_ring_which_a_click_moves() {
    let mut app = fit::in_window("magnification", WINDOW);
    let (at_ring, middle) = (app.explained_s(), app.harness.state().viewport.center());
    let point_at = |app: &mut App, place: egui::Pos2| {
        app.harness.hover_at(place);
        app.settle();
        app.explained_s()
    };
    assert!((point_at(&mut app, middle) - 0.5).abs() < 0.01 && (at_ring - 0.5).abs() > 0.03);
    assert_eq!(point_at(&mut app, egui::pos2(20.0, 300.0)), at_ring);
    app.click(middle);
    assert!((point_at(&mut app, egui::pos2(20.0, 300.0)) - 0.5).abs() < 0.01);
}

#[test]
fn every_step_of_the_core_path_fits_the_window() {
    let mut app = fit::in_window("texels", WINDOW);
    let mut faults = Vec::new();
    for lesson in crate::opening::lessons().unwrap().iter().filter(|lesson| !lesson.contents.lesson.further) {
        app.workspace().open_lesson(lesson);
        for step in 1..=lesson.contents.lesson.steps.len() as u32 {
            app.workspace().go_to_step(step);
            app.workspace().document.scene.animation.playing = false;
            app.workspace().document.scene.output.samples = 1;
            app.settle();
            faults
                .extend(fit::faults(&app, false).iter().map(|fault| format!("{}, step {step}: {fault}", lesson.name)));
        }
    }
    assert_eq!(faults, Vec::<String>::new());
}

#[test]
fn an_answer_is_marked_as_it_is_typed_and_is_kept_for_the_next_run() {
    let store = tempfile::tempdir().unwrap();
    let open = || {
        let mut app = fit::in_window("derivatives", WINDOW);
        app.harness.state_mut().start_remembering(Remembered::stored_in(Some(store.path().into())));
        app.settle();
        app.press("Learn");
        app.go_to_last_step();
        let exercise =
            crate::exercise::exercises().unwrap().iter().find(|exercise| exercise.name == "mip-level").unwrap();
        app.press(&format!("Exercise: {}", exercise.title));
        app
    };
    let verdict =
        |app: &App| app.harness.state().canvas.inspector.findings.marked.as_ref().unwrap().verdict.clone().unwrap();
    let mut app = open();
    assert_eq!(verdict(&app).outcome, Outcome::Wrong);
    let with = |body: &str| format!("fn mip_level(dx: vec2f, dy: vec2f) -> f32 {{\n{body}\n}}");
    app.type_into("Your answer", &with("return nothing;"));
    app.harness.get_by_label("Error in line 2");
    app.type_into("Your answer", &with("while dx.x < 1e30 {} return 0.0;"));
    assert_eq!(verdict(&app).outcome, Outcome::Endless);
    let right = with("return log2(max(length(dx * size()), length(dy * size())));");
    app.type_into("Your answer", &right);
    app.harness.get_by_label("WGSL in brief").click();
    app.settle();
    app.harness.get_by_label_contains("always need their braces");
    // The exercise takes the picture's place.
    let faults = fit::faults(&app, false);
    assert!(faults.iter().all(|fault| fault.ends_with("covers the picture")), "{faults:?}");
    app.press("Save as…");
    app.enter(&app.folder.path().join("mine"));
    assert_eq!(std::fs::read_to_string(app.folder.path().join("mine.wgsl")).unwrap(), right);
    app.harness.state_mut().store_state();

    let again = open();
    assert_eq!(verdict(&again).outcome, Outcome::Right);
    assert!(again.harness.state().panels.progress.passed.contains("mip-level"));
}

#[test]
fn steps_that_are_added_in_the_window_are_saved_and_each_gives_its_own_scene() {
    let mut app = fit::in_window("magnification", WINDOW);
    app.menu("File", "Write a lesson…");
    app.press("Start a new lesson");
    let states = [("nearest", "40"), ("hermite", "40"), ("hermite", "20"), ("linear", "30")];
    for (filter, fov) in states {
        app.patch("objects.picture.sampler.mag", filter);
        app.patch("camera.fov", fov);
        app.workspace().drawing = Drawing::Axes;
        app.type_into("Text of the step", filter);
        app.press("Add this as a step");
    }
    app.workspace().undo();
    assert!(app.workspace().document.has_unsaved_changes());
    app.press("Step 1");
    assert_eq!(app.scene().objects[0].sampler.values().mag, MagFilter::Nearest);
    app.press("Step 3");
    let path = app.folder.path().join("own.toml");
    app.press("Save the lesson…");
    app.enter(&path);
    let saved = open_input(&path, &DecodedAssets::default()).unwrap();
    assert_eq!((saved.lesson.step, saved.scene.camera.fov), (1, 40.0));
    let steps = saved
        .at_every_step()
        .map(Result::unwrap)
        .map(|step| (step.scene.objects[0].sampler.values().mag, step.scene.camera.fov));
    assert_eq!(
        steps.collect::<Vec<_>>(),
        [(MagFilter::Nearest, 40.0), (MagFilter::Hermite, 40.0), (MagFilter::Hermite, 20.0)]
    );
    assert_eq!(
        (&*saved.lesson.steps[2].set, saved.lesson.steps[2].drawing),
        (&["camera.fov=20.0".to_owned()][..], Drawing::Axes)
    );
}

#[test]
fn a_courses_zip_opens_at_its_first_lesson_and_lists_the_rest() {
    let mut app = fit::in_window("courtyard", WINDOW);
    let path = app.folder.path().join("optics.zip");
    let mut zip = zip::ZipWriter::new(std::fs::File::create(&path).unwrap());
    for (name, title, text) in
        [("2-more/scene.toml", "More", "The end."), ("1-start.toml", "Start", "See [the next](lesson:2-more).")]
    {
        zip.start_file(format!("optics/{name}"), zip::write::SimpleFileOptions::default()).unwrap();
        write!(zip, "version = 1\n[lesson]\nformat = 'markdown'\ntitle = '{title}'\ntext = '{text}'\n[objects.it]")
            .unwrap();
    }
    zip.finish().unwrap();
    app.drop_files(&[&path]);
    app.settle();
    assert_eq!(app.document().lesson.title, "Start");
    app.harness.get_by_role_and_label(Role::Link, "the next").click();
    app.settle();
    assert_eq!(app.document().lesson.title, "More");
}
