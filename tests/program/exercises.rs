//! `texelscope exercise`

use std::path::Path;

use serde_json::Value;

use crate::support::Folder;

fn marks(folder: &Folder, arguments: &str) -> (Option<i32>, Vec<Value>) {
    let output = folder.run(&format!("exercise mark {arguments} --json --software"));
    let rows = serde_json::from_slice(&output.stdout)
        .unwrap_or_else(|_| panic!("{}", String::from_utf8_lossy(&output.stderr)));
    (output.status.code(), rows)
}

fn repository(path: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

#[test]
fn each_exercise_passes_two_different_answers_and_fails_its_start_and_three_mistakes_with_their_hints() {
    let (folder, mut count) = (Folder::new(), 0);
    let listed = folder.succeed("exercise list");
    for file in std::fs::read_dir(repository("assets/exercises")).unwrap().map(|entry| entry.unwrap().path()) {
        let name = file.file_name().unwrap().to_str().unwrap()[3..].strip_suffix(".exercise.toml").unwrap();
        assert!(listed.lines().any(|line| line.split(' ').next() == Some(name)), "{name}");
        let exercise: toml::Table = std::fs::read_to_string(&file).unwrap().parse().unwrap();
        let mistakes = exercise["mistakes"].as_array().unwrap();
        folder.write(&format!("{name}/a.wgsl"), exercise["solution"].as_str().unwrap());
        folder.write(
            &format!("{name}/b.wgsl"),
            std::fs::read(repository(&format!("tests/answers/{name}.wgsl"))).unwrap(),
        );
        folder.succeed(&format!("exercise start {name} --output {name}/c.wgsl"));
        for (index, mistake) in mistakes.iter().enumerate() {
            folder.write(&format!("{name}/d{index}.wgsl"), mistake["code"].as_str().unwrap());
        }
        let (code, rows) = marks(&folder, &format!("{name} {name}"));
        assert!(code == Some(3) && mistakes.len() >= 3 && rows.len() == 3 + mistakes.len(), "{name}");
        assert_eq!(
            [0, 1, 2].map(|row| rows[row]["verdict"].as_str().unwrap()),
            ["right", "right", "wrong"],
            "{rows:#?}"
        );
        for (row, mistake) in rows[3..].iter().zip(mistakes) {
            assert!(row["verdict"] != "right" && row["hint"].as_str() == mistake["hint"].as_str(), "{name}: {row}");
        }
        count += 1;
    }
    assert!(count >= 12);
}

const RIGHT: &str =
    "fn mip_level(dx: vec2f, dy: vec2f) -> f32 { return log2(max(length(dx * size()), length(dy * size()))); }";

#[test]
fn a_wrong_answer_is_shown_an_input_with_what_it_gave_and_what_the_formula_gives() {
    let folder = Folder::new();
    folder.write("right.wgsl", RIGHT);
    assert_eq!(marks(&folder, "mip-level right.wgsl").0, Some(0));
    folder.write("wrong.wgsl", "fn mip_level(dx: vec2f, dy: vec2f) -> f32 { return 99.0; }");
    let message = marks(&folder, "mip-level wrong.wgsl").1[0]["message"].as_str().unwrap().to_owned();
    let numbers = message.split(|letter: char| !letter.is_ascii_digit() && !"-.".contains(letter));
    let numbers: Vec<f32> = numbers.filter_map(|word| word.trim_end_matches('.').parse().ok()).collect();
    let [a, b, c, d, width, height, 99.0, right] = numbers[..] else { panic!("{message}") };
    assert!(
        ((a * width).hypot(b * height).max((c * width).hypot(d * height)).log2() - right).abs() < 0.01,
        "{message}"
    );
}

#[test]
fn no_bad_file_stops_the_marking_and_each_is_told_why() {
    let with = |body: &str| format!("fn mip_level(dx: vec2f, dy: vec2f) -> f32 {{\n{body}\n}}");
    let doubling: String = (0..60)
        .map(|level| format!("fn g{}(x: f32) -> f32 {{ return g{level}(g{level}(x)); }}\n", level + 1))
        .collect();
    let answers = [
        (with("var x = 1.0; while x > 0.0 { x += 1.0; } return x;"), "endless", "stopped"),
        (with("var x = 0.0; loop { loop { x += 1.0; if x < 0.0 { return x; } } } return x;"), "endless", "stopped"),
        (
            with(
                "var x = 0.0; loop { continuing { loop { x += dx.x; if x > 1e30 { break; } } break if false; } } return x;",
            ),
            "endless",
            "stopped",
        ),
        (with("return sqrt(-1.0 - abs(dx.x));"), "wrong", "NaN"),
        (
            with("\nreturn f(dx);\n}\nfn f(x: vec2i) -> f32 { return 0.0;"),
            "does-not-compile",
            "`f` must have the type vec2<i32>",
        ),
        (with("return inputs.size.x;"), "does-not-compile", "`inputs`"),
        (with("return texelscope_inputs.size.x;"), "does-not-compile", "no definition"),
        (with(&format!("return dx.x{};", " + dx.x".repeat(3000))), "does-not-compile", "one statement"),
        (with("var large: array<f32, 1000000>; return large[i32(dx.x)];"), "does-not-compile", "larger than"),
        (
            format!("fn g0(x: f32) -> f32 {{ return x * x; }}\n{doubling}{}", with("return g60(dx.x);")),
            "does-not-compile",
            "operations",
        ),
        (
            "fn mip_level(dx: vec2f) -> f32 { return 0.0; }".into(),
            "does-not-compile",
            "fn mip_level(dx: vec2f, dy: vec2f) -> f32",
        ),
        (with("return dpdx(dx.x);"), "does-not-compile", "`dpdx`"),
        (with("float x = dx.x; return x;"), "does-not-compile", "write `let x"),
        (with("return dx.x > 0.0 ? 1.0 : 0.0;"), "does-not-compile", "`select("),
        (with("if (dx.x > 0.0) return 1.0; return 0.0;"), "does-not-compile", "needs braces"),
        (format!("@group(0) @binding(0) var<uniform> more: f32;\n{RIGHT}"), "does-not-compile", "buffers"),
        (
            format!(
                "\u{feff}struct Inputs {{ floor: f32 }}\r\nfn floor() {{}}\r\nfn between() {{}}\r\n{RIGHT} // no newline"
            ),
            "right",
            "",
        ),
    ];
    let folder = Folder::new();
    answers
        .iter()
        .enumerate()
        .for_each(|(index, (code, ..))| _ = folder.write(&format!("class/{index:02}.wgsl"), code));
    folder.write("=sum.wgsl", [0xff, 0, 0x80, 1]);
    let (code, rows) = marks(&folder, "mip-level class =sum.wgsl absent.wgsl --csv marks.csv");
    for (row, (_, verdict, words)) in rows.iter().zip(&answers) {
        assert!(row["verdict"] == *verdict && row["message"].as_str().unwrap().contains(words), "{row}");
    }
    assert_eq!((code, &rows[4]["line"], &rows[18]["verdict"]), (Some(3), &3.into(), &"unreadable".into()));
    let table: Vec<_> =
        csv::Reader::from_path(folder.path("marks.csv")).unwrap().into_records().map(Result::unwrap).collect();
    assert_eq!((table.len(), &table[16][1], &table[16][2], &table[17][0]), (19, "right", "1024", "'=sum.wgsl"));
}

#[test]
fn the_remainder_of_a_negative_integer_keeps_its_sign_on_every_backend() {
    let folder = Folder::new();
    let answer = "fn wrap(i: i32, n: i32, mode: i32) -> i32 {
        if mode == REPEAT { return i % n + select(0, n, i < 0 && i % n != 0); }
        var m = vec2i(i);
        for (var k = 0; k < 2; k++) { m = m % (2 * n) + 2 * n * (1 - k); }
        return select(min(m.x, 2 * n - 1 - m.y), clamp(i, 0, n - 1), mode == CLAMP);
    }";
    folder.write("mine.wgsl", answer);
    for backend in ["vulkan", "gl"] {
        let mut command = folder.command("exercise mark wrap-modes mine.wgsl --software");
        let output = command.envs(cfg!(target_os = "linux").then_some(("WGPU_BACKEND", backend))).output().unwrap();
        assert!(output.status.success(), "{backend}: {output:?}");
    }
}

#[test]
fn neither_starting_nor_marking_replaces_an_answer() {
    let folder = Folder::new();
    folder.write("mine.wgsl", RIGHT);
    for arguments in ["start mip-level --output mine.wgsl", "mark mip-level mine.wgsl --csv mine.wgsl"] {
        assert_eq!(folder.run(&format!("exercise {arguments}")).status.code(), Some(1));
        assert_eq!(std::fs::read_to_string(folder.path("mine.wgsl")).unwrap(), RIGHT);
    }
}

#[test]
fn the_manuals_exercise_works_and_its_flaws_are_found() {
    let manual = std::fs::read_to_string(repository("docs/exercises.md")).unwrap();
    let example = manual.split("```toml\n").nth(1).unwrap().split("```").next().unwrap();
    let folder = Folder::new();
    folder.write("course/stripes.exercise.toml", example);
    folder.succeed("exercise check course/stripes.exercise.toml --software");
    assert!(folder.succeed("exercise list --lessons course").lines().next().unwrap().contains("Stripes"));
    for (from, to, code, words) in [
        ("between(-20.0, 20.0)", "between(0.0, 20.0)", 3, "mistake 1 is marked as right"),
        ("return 2.0 * fract", "return 2.0 * frac", 1, "`solution`, line 2"),
        ("Inputs { s: f32", "Inputs { t: f32", 1, "parameter `s`"),
        ("given =", "gives =", 1, "gives"),
    ] {
        folder.write("bad.exercise.toml", example.replace(from, to));
        let output = folder.run("exercise check bad.exercise.toml --software");
        let told = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        assert!(output.status.code() == Some(code) && told.contains(words), "{told}");
    }
}
