//! Recording, and what keeps the window quick.

use std::sync::{Arc, RwLock};

use super::*;
use crate::measure::Clock;
use crate::render::{Offscreen, Precision};
use crate::workspace::ORBIT_FRAMES;

type Row = std::collections::HashMap<String, String>;

impl App {
    fn timed_steps(&mut self, count: usize) {
        for _ in 0..count {
            self.harness.state_mut().canvas.main.renderer.await_times().wait().unwrap();
            self.harness.step();
            while self.harness.state().canvas.awaits_pipelines() {
                self.harness.step();
            }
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
        let mut app = App::with(open_input("wrap".as_ref(), &DecodedAssets::default()).unwrap(), "wrap", is_minimal);
        app.show(Panel::FrameTimes);
        let has_timer = app.harness.state().canvas.main.renderer.has_timer();
        assert!(app.harness.query_by_label("unavailable").is_some() != has_timer && !(is_minimal && has_timer));
        app.tick("Vsync");
        let before = app.harness.state().canvas.main.renderer.frames_drawn();
        app.harness.get_by_label("Record").click();
        app.timed_steps(8);
        app.set("fog.density", 0.5);
        app.timed_steps(4);

        // Two frames warm up, and the last has not ended yet.
        let rows = app.rows("frames-001.csv");
        let drawn = app.harness.state().canvas.main.renderer.frames_drawn();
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
    app.show(Panel::FrameTimes);
    app.tick("Orbit");
    app.harness.get_by_label("Record").click();
    app.timed_steps(2);
    app.set("animation.playing", true);
    let home = app.harness.state().workspace.document.saved.scene.camera.clone();
    let mut cameras = Vec::new();
    while app.harness.state().recording.is_some() {
        assert_eq!(app.scene().animation.time, 0.0);
        cameras.push(app.scene().camera.clone());
        app.timed_steps(1);
    }
    let back = home.position - home.target;
    let nearest = |place: glam::Vec3| {
        cameras.iter().map(|camera| (camera.position - home.target).distance(place)).fold(f32::MAX, f32::min)
    };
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
    assert_eq!(SceneFile::load(&app.folder.path().join("frames-002.toml")).unwrap().scene.camera, home);
    assert_eq!(read("frames-001.toml"), "mine");
}

#[test]
fn a_steady_frame_makes_no_pipeline_bind_group_or_texture() {
    let mut app = App::open("courtyard");
    app.set("lights.sun.orbit", 14.0);
    // The irradiance volume is baked again, without that light.
    app.settle();
    app.set("animation.playing", true);
    app.harness.run_steps(6);
    let made = |app: &App| {
        let renderer = &app.harness.state().canvas.main.renderer;
        (renderer.pipelines_compiled(), renderer.work_done()[0], renderer.gpu().textures_made())
    };
    let before = made(&app);
    let picture = app.picture();
    app.harness.run_steps(6);
    assert!(app.picture() != picture);
    assert_eq!(made(&app), before);
}

#[test]
fn a_slow_frame_leaves_the_last_picture_up_and_gives_way_to_a_newer_one() {
    let mut app = App::open("parallax");
    let first = app.picture();
    let canvas = &mut app.harness.state_mut().canvas;
    let mut scene = canvas.main.scene.clone();
    scene.camera.fov /= 2.0;
    canvas.main.ms_a_pixel = 1.0;
    let demand = Demand { size: first.size, always: false, is_timed: false, is_compared: false, patience_ms: 40.0 };
    canvas.main.update(&mut canvas.library, &scene, demand).unwrap();
    assert!(canvas.is_drawing() && canvas.read_picture().unwrap().wait().unwrap() == first);
    canvas.main.abandon_if_long();
    assert!(!canvas.is_drawing() && !canvas.main.is_settled());
    app.settle();
    assert!(app.picture() == first);
}

#[test]
fn a_slow_scene_is_drawn_smaller_during_a_drag_but_never_while_recording_or_comparing() {
    for during in ["nothing", "a recording", "a comparison"] {
        let mut app = App::open("wrap");
        let full = app.picture().size;
        let corner = app.harness.state().viewport.min + vec2(30.0, 30.0);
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
        assert!(app.harness.state().workspace.is_dragging());
        let is_smaller = app.picture().size != full;
        let says_so = app.harness.query_by_label_contains("(reduced)");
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
    let size = canvas.picture().unwrap().size();
    let context = egui::Context::default();
    let demand = Demand { size, always: true, is_timed: true, is_compared: false, patience_ms: 40.0 };
    canvas.main.ms_a_pixel = 1.0;
    let begun = canvas.main.update(&mut canvas.library, &workspace.document.scene, demand).unwrap().unwrap().number;
    workspace.document.scene.camera.fov /= 2.0;
    assert!(canvas.update(&context, workspace, None, demand).unwrap().is_none() && canvas.is_drawing());
    assert_eq!(canvas.main.renderer.frames_drawn(), begun);
}

fn on_timestamps(distort: fn([u64; 2]) -> [u64; 2], lesson: &str) -> App {
    let gpu = Gpu::headless(&GpuOptions { distort_timestamps: Some(distort), ..GpuOptions::software() }).unwrap();
    App::on(gpu, open_input(lesson.as_ref(), &DecodedAssets::default()).unwrap(), lesson)
}

#[test]
fn on_a_fast_gpu_both_sides_and_the_chart_have_a_spread_of_timestamps_with_three_digits() {
    // Every pass takes from 12.3 to 12.4 microseconds.
    let mut app = on_timestamps(|[begin, end]| [begin, begin + 12_300 + end % 40], "wrap");
    app.show(Panel::Compare);
    app.choose("Compare", "Split");
    app.show(Panel::Chart);
    app.press("Chart filters");
    let findings = &app.harness.state().canvas.inspector.findings;
    for cost in findings.costs.map(Option::unwrap).iter().chain(findings.chart.iter().map(|point| &point.cost)) {
        assert_eq!((cost.to_string(), cost.clock), ("0.0123 ms (0.0123 to 0.0123)".into(), Clock::Gpu));
    }
    assert_eq!(app.harness.get_all_by_label("0.0123").count(), 9, "the chart's rows");
    app.show(Panel::FrameTimes);
    app.harness.get_by_label("0.0123");
}

#[test]
fn broken_timestamps_are_shown_as_untimed_and_costs_fall_back_to_wall_time() {
    let faults: [fn([u64; 2]) -> [u64; 2]; 2] = [|_| [0, 0], |[begin, _]| [begin, u64::MAX]];
    for fault in faults {
        let mut app = on_timestamps(fault, "wrap");
        app.show(Panel::FrameTimes);
        // A recording's frames are not waited for, so only this tells that they are slow.
        app.harness.get_by_label("Record").click();
        app.timed_steps(3);
        app.harness.state_mut().canvas.main.ms_a_pixel = 0.0;
        app.timed_steps(3);
        assert!(app.harness.state().canvas.main.ms_a_pixel > 0.0);
        assert!(app.rows("frames-001.csv").last().unwrap()["gpu_scene_ms"].is_empty());
        app.harness.get_by_label("untimed");
        app.harness.state_mut().stop_recording();
        app.set("compare.mode", "split");
        app.settle();
        let costs = app.harness.state().canvas.inspector.findings.costs;
        assert_eq!(costs.map(|cost| cost.unwrap().clock), [Clock::Wall; 2]);
    }
}

#[test]
fn one_frame_is_not_shown_as_a_mean_and_percentiles() {
    let mut app = App::open("wrap");
    app.show(Panel::FrameTimes);
    let log = &mut app.harness.state_mut().canvas.log;
    let frame = log.recent()[0];
    // A frame that still awaits its GPU times would hold this one back.
    *log = crate::measure::FrameLog::default();
    log.begin(0, frame, true);
    log.advance(
        frame.start_s + 1.0,
        &[crate::measure::FinishedFrame { number: 0, passes: frame.passes, wall_ms: 1.0 }],
    );
    app.harness.step();
    assert!(app.harness.query_by_label("mean").is_none() && app.harness.query_by_label("1 frame").is_some());
    // Two of the dashes are for the passes that do not run.
    let dashes = |app: &App| app.harness.get_all_by_label("–").count() - 2;
    assert_eq!(dashes(&app), 3);
    app.tick("Keep drawing");
    app.timed_steps(25);
    assert_eq!(dashes(&app), 1);
}

#[test]
fn while_a_pipeline_compiles_the_last_picture_stays_and_the_panel_works_and_says_so() {
    let gate = Arc::new(RwLock::new(()));
    let passed = gate.clone();
    let panel_thread = std::thread::current().id();
    let hook = move |file: &str| {
        assert!(file == "post" || std::thread::current().id() != panel_thread, "{file}");
        drop(passed.read());
    };
    let gpu = Gpu::headless(&GpuOptions { before_compiling: Some(Arc::new(hook)), ..GpuOptions::software() }).unwrap();
    let text = "version = 1
        shadows.method = 'map'
        lights.sun.direction = [0.3, -1, -0.2]
        objects.floor = { position = [0, -1, 0], rotation = [-90, 0, 0], scale = [3, 3, 3] }
        objects.ball = { mesh = 'builtin:sphere', reflection = { method = 'cube', live = true, resolution = 16 } }";
    let mut app = App::on(gpu, SceneFile::parse(text, "test.toml".as_ref()).unwrap(), "test");
    app.show(Panel::Properties);
    let first = app.picture();
    let closed = gate.write().unwrap();
    // The shadow map needs no new pipeline, but must not count as drawn by a frame that never was.
    app.harness.state_mut().workspace.document.scene.lights[0].direction.x = -1.0;
    app.set("objects.floor.material.shading", "phong");
    while app.harness.query_by_label_contains("Compiling shaders").is_none() {
        app.harness.step();
        assert!(app.picture() == first);
    }
    app.harness.get_by_label("Sampling").click();
    app.harness.run_steps(2);
    app.harness.get_by_role_and_label(Role::Slider, "Anisotropy");

    drop(closed);
    app.settle();
    let mut offscreen = Offscreen::new(&GpuOptions::software()).unwrap();
    let assets = offscreen.prepare(app.scene()).wait().unwrap();
    assert!(app.picture() == offscreen.render(app.scene(), &assets, first.size, Precision::Bytes).wait().unwrap());
    assert!(app.picture() != first && app.harness.query_by_label_contains("Compiling shaders").is_none());
}

#[test]
fn a_study_reuses_the_windows_pipelines_and_assets() {
    let app = App::open("parallax");
    let canvas = &app.harness.state().canvas;
    let (mut offscreen, scene) = (canvas.offscreen(), &canvas.main.scene);
    let assets = offscreen.prepare(scene).wait().unwrap();
    offscreen.render(scene, &assets, app.picture().size, Precision::Bytes).wait().unwrap();
    assert!(assets.load_times.is_empty() && offscreen.renderer.pipelines_compiled() == 0);
    assert!(offscreen.renderer.pipelines_met() > 0);
}
