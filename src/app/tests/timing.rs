//! Recording, and what keeps the window quick.

use super::*;
use crate::ui::ORBIT_FRAMES;

type Row = std::collections::HashMap<String, String>;

impl App {
    fn timed_steps(&mut self, count: usize) {
        for _ in 0..count {
            self.harness.state().canvas.main.renderer.gpu().finish().unwrap();
            self.harness.step();
        }
    }

    fn rows(&self, name: &str) -> Vec<Row> {
        csv::Reader::from_path(self.folder.path().join(name)).unwrap().deserialize().map(Result::unwrap).collect()
    }

    fn set(&mut self, key: &str, value: impl Into<toml::Value>) {
        self.harness.state_mut().workspace.set(key, &value.into());
    }
}

#[test]
fn record_writes_a_row_a_frame_after_warming_up_and_marks_compiles_and_changes() {
    for is_minimal in [false, true] {
        let mut app = App::with(open_input("wrap".as_ref(), &Sources::default()).unwrap(), "wrap", is_minimal);
        let has_timer = app.harness.state().canvas.main.renderer.has_timer();
        assert!(app.harness.query_by_label("unavailable").is_some() != has_timer && !(is_minimal && has_timer));
        app.tick("Vsync");
        let before = app.harness.state().canvas.main.renderer.frames_drawn();
        app.harness.get_by_label("Record").click();
        app.timed_steps(8);
        app.set("fog.density", 0.5);
        app.timed_steps(4);

        // Two frames warm up, and the last has not ended yet.
        let (rows, drawn) = (app.rows("frames-001.csv"), app.harness.state().canvas.main.renderer.frames_drawn());
        assert_eq!(rows.len() as u64, drawn - before - 3);
        for (number, row) in rows.iter().enumerate() {
            assert_eq!((&row["frame"], &*row["vsync"]), (&number.to_string(), "0"));
            assert_eq!(row["width"], app.picture().size.x.to_string());
            assert!(row["frame_ms"].parse::<f64>().unwrap() > 0.0 && row["gpu_scene_ms"].is_empty() != has_timer);
            assert_eq!(row["settings"], if number + 3 >= rows.len() { "fog.density=0.5" } else { "" });
            assert_eq!(row["compiles"], if number + 3 == rows.len() { "1" } else { "0" });
        }
        app.harness.get_by_label_contains("Stop").click();
        app.settle();
        app.harness.get_by_label_contains("the mean of the slowest 1%");
        app.harness.get_by_label_contains("Settings changed meanwhile");
        app.harness.get_by_label_contains("1 of the frames compiled a pipeline");
    }
}

#[test]
fn a_recorded_orbit_goes_round_once_with_time_held_and_keeps_its_scene_and_summary() {
    let mut app = App::open("transform");
    std::fs::write(app.folder.path().join("frames-001.toml"), "mine").unwrap();
    app.tick("Orbit");
    app.harness.get_by_label("Record").click();
    app.timed_steps(2);
    app.set("animation.playing", true);
    let (home, mut cameras) = (app.harness.state().workspace.opened.camera.clone(), Vec::new());
    while app.harness.state().take.is_some() {
        assert_eq!(app.scene().animation.time, 0.0);
        cameras.push(app.scene().camera.clone());
        app.timed_steps(1);
    }
    let (back, nearest) = (home.position - home.target, |place: glam::Vec3| {
        cameras.iter().map(|camera| (camera.position - home.target).distance(place)).fold(f32::MAX, f32::min)
    });
    for quarter in [[back.z, back.y, -back.x], [-back.x, back.y, -back.z], [-back.z, back.y, back.x]] {
        assert!(nearest(quarter.into()) < 1e-4);
    }
    assert_eq!(app.scene().camera, home);

    let read = |name: &str| std::fs::read_to_string(app.folder.path().join(name)).unwrap();
    let summary: serde_json::Value = serde_json::from_str(&read("frames-002.json")).unwrap();
    let mut times: Vec<f64> = app.rows("frames-002.csv").iter().map(|row| row["frame_ms"].parse().unwrap()).collect();
    times.sort_by(f64::total_cmp);
    assert_eq!((times.len(), &summary["orbit"]), (ORBIT_FRAMES, &true.into()));
    assert!((summary["one_percent_low"]["ms"].as_f64().unwrap() - times[198].midpoint(times[199])).abs() < 1e-3);
    assert_eq!(Scene::load(&app.folder.path().join("frames-002.toml")).unwrap().camera, home);
    assert_eq!(read("frames-001.toml"), "mine");
}

#[test]
fn a_steady_frame_makes_no_pipeline_bind_group_or_texture() {
    let mut app = App::open("courtyard");
    app.set("animation.playing", true);
    app.harness.run_steps(6);
    let made = |app: &App| {
        let renderer = &app.harness.state().canvas.main.renderer;
        (renderer.pipelines_compiled(), renderer.work_done()[0], renderer.gpu().textures_made())
    };
    let (before, picture) = (made(&app), app.picture());
    app.harness.run_steps(6);
    assert!(app.picture() != picture);
    assert_eq!(made(&app), before);
}

#[test]
fn a_slow_frame_leaves_the_last_picture_up_and_gives_way_to_a_newer_one() {
    let mut app = App::open("parallax");
    let (first, canvas) = (app.picture(), &mut app.harness.state_mut().canvas);
    let mut scene = canvas.main.scene.clone();
    scene.camera.fov /= 2.0;
    canvas.main.ms_a_pixel = 1.0;
    let demand = Demand { size: first.size, always: false, is_timed: false, patience_ms: 40.0 };
    canvas.main.update(&mut canvas.library, &scene, demand).unwrap();
    assert!(canvas.is_drawing() && canvas.read_picture().unwrap() == first);
    canvas.main.abandon_if_long();
    assert!(!canvas.is_drawing() && !canvas.main.is_settled());
    app.settle();
    assert!(app.picture() == first);
}

#[test]
fn a_slow_scene_is_drawn_smaller_during_a_drag_but_never_while_recording_or_comparing() {
    for during in ["nothing", "a recording", "a comparison"] {
        let mut app = App::open("wrap");
        let (full, corner) = (app.picture().size, app.harness.state().viewport.min + vec2(30.0, 30.0));
        match during {
            "a recording" => app.harness.get_by_label("Record").click(),
            "a comparison" => app.set("compare.mode", "split"),
            _ => {}
        }
        app.timed_steps(3);
        app.harness.hover_at(corner);
        app.harness.drag_at(corner);
        app.timed_steps(2);
        app.harness.state_mut().canvas.main.ms_a_pixel = 1.0;
        for across in [20.0, 40.0, 60.0] {
            app.harness.hover_at(corner + vec2(across, 0.0));
            app.harness.step();
        }
        assert!(app.harness.state().workspace.is_dragging);
        let (is_smaller, says_so) = (app.picture().size != full, app.harness.query_by_label_contains("(reduced)"));
        assert_eq!((is_smaller, says_so.is_some()), (during == "nothing", during == "nothing"), "{during}");
        app.harness.drop_at(corner);
        app.settle();
        assert_eq!(app.picture().size, full);
    }
}

#[test]
fn a_recording_gives_up_no_frame_however_slow() {
    let mut app = App::open("wrap");
    let Session { canvas, workspace, .. } = app.harness.state_mut();
    let (size, context) = (canvas.picture().unwrap().size(), egui::Context::default());
    let demand = Demand { size, always: true, is_timed: true, patience_ms: 40.0 };
    canvas.main.ms_a_pixel = 1.0;
    let begun = canvas.main.update(&mut canvas.library, &workspace.scene, demand).unwrap().unwrap().number;
    workspace.scene.camera.fov /= 2.0;
    assert!(canvas.update(&context, workspace, demand).unwrap().is_none() && canvas.is_drawing());
    assert_eq!(canvas.main.renderer.frames_drawn(), begun);
}
