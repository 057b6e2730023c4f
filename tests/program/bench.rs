//! `texelscope bench`

use serde_json::Value;

use crate::support::Folder;

#[test]
fn bench_reports_each_run_as_json_and_each_frame_as_a_row() {
    let folder = Folder::new();
    let printed = folder.succeed(
        "bench shadow-geometry --software --size 64x48 --frames 5 --orbit --json --csv frames.csv \
         --set camera.fov=30 --sweep shadows.method=none,map --sweep camera.target=[0,0,0],[0,1,0]",
    );
    let runs: Vec<Value> = serde_json::from_str(&printed).unwrap();
    let rows: Vec<csv::StringRecord> =
        csv::Reader::from_path(folder.path("frames.csv")).unwrap().records().map(Result::unwrap).collect();
    assert_eq!((runs.len(), rows.len()), (4, 20));
    for (index, run) in runs.iter().enumerate() {
        let (method, target) = (["none", "map"][index / 2], ["[0,0,0]", "[0,1,0]"][index % 2]);
        assert_eq!(
            run["settings"],
            serde_json::json!({ "camera.fov": "30", "shadows.method": method, "camera.target": target })
        );
        assert_eq!(
            (&run["scene"], &run["size"], &run["frames"]),
            (&"shadow-geometry".into(), &[64, 48].into(), &5.into())
        );
        assert!(
            run["adapter"].as_str().is_some_and(|name| !name.is_empty()) && run["first_frame_ms"].as_f64() > Some(0.0)
        );

        // The runs take turns, and every frame draws its shadow map anew.
        let own: Vec<_> = rows.iter().skip(index).step_by(4).collect();
        let mut times: Vec<f64> = own.iter().map(|row| row[4].parse().unwrap()).collect();
        times.sort_by(f64::total_cmp);
        for (name, expected) in [
            ("mean", times.iter().sum::<f64>() / 5.0),
            ("p50", times[2]),
            ("p95", times[4]),
            ("p99", times[4]),
            ("max", times[4]),
        ] {
            assert!((run["frame_ms"][name].as_f64().unwrap() - expected).abs() < 1e-3, "{name}");
        }
        assert!((run["one_percent_low"]["ms"].as_f64().unwrap() - times[4]).abs() < 1e-3);
        let bins = run["histogram"].as_array().unwrap();
        assert_eq!(bins.iter().map(|bin| bin["frames"].as_u64().unwrap()).sum::<u64>(), 5);
        assert!(own.iter().all(|row| row.iter().skip(10).eq([
            "64",
            "48",
            "0",
            "1",
            "0",
            run["adapter"].as_str().unwrap()
        ])));
        let is_timed = run["passes"]["scene"].as_f64() > Some(0.0);
        assert!(is_timed || run["passes"].is_null());
        assert!(own.iter().all(|row| row[6].is_empty() != (is_timed && method == "map")), "{own:?}");
    }
}

#[test]
fn a_key_alone_sweeps_all_its_values_into_one_table_and_other_formats_get_a_file_a_run() {
    let folder = Folder::new();
    let table = folder.succeed(
        "bench wrap --size 8x8 --frames 3 --baseline --sweep objects.picture.mapping.axis --csv log.csv --csv-format mangohud",
    );
    let lines: Vec<&str> = table.lines().collect();
    assert!(
        lines[1].contains("mean      p50      p95      p99") && lines[6].contains("mean of the slowest 1%"),
        "{table}"
    );
    for (number, name) in (1..).zip(["baseline", "x", "y", "z"]) {
        assert!(lines[1 + number].starts_with(&format!("wrap {name} ")), "{table}");
        let log = std::fs::read_to_string(folder.path(&format!("log-{number}.csv"))).unwrap();
        assert!(log.starts_with("os,cpu,gpu,") && log.lines().count() == 6, "{log}");
    }
}

#[test]
fn a_frame_that_brings_a_new_material_into_view_is_marked_as_compiling() {
    let folder = Folder::new();
    // It is behind the camera until that has gone half-way round.
    folder.scene("camera = { position = [0, 0, 1], fov = 30 }\nobjects.behind.position = [0, 0, 9]");
    let printed = folder.succeed("bench scene.toml --size 8x8 --frames 4 --orbit --csv frames.csv");
    let rows = csv::Reader::from_path(folder.path("frames.csv")).unwrap().into_records();
    assert_eq!(rows.map(|row| row.unwrap()[9].to_owned()).collect::<Vec<_>>(), ["0", "0", "1", "0"]);
    assert!(printed.contains("1 of the frames compiled"), "{printed}");
}
