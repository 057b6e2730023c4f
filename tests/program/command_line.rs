//! The commands, run as a script would run them.

use crate::support::{FACING, Folder, Picture, assert_near};

#[test]
fn list_names_the_lessons_and_a_name_renders_from_any_folder() {
    let folder = Folder::new();
    let listing = folder.succeed("list");
    let names: Vec<&str> = listing.lines().map(|line| line.split(' ').next().unwrap()).collect();
    assert_eq!(names[..2], ["texels", "courtyard"]);
    let help = folder.succeed("--help");
    assert!(!names.iter().any(|name| help.contains(&format!("\n  {name} "))), "a command would hide a lesson");
    assert_eq!(names.len(), std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/lessons")).unwrap().count());
    assert_eq!(folder.succeed(&format!("render {} --output out.png --size 40x30", names[1])), "");
    assert_eq!(Picture::open(&folder.path("out.png")).0.dimensions(), (40, 30));
}

#[test]
fn set_patches_the_scene_and_an_exr_keeps_what_is_brighter_than_white() {
    let folder = Folder::new();
    folder.scene(&format!("{FACING} objects.it.material.shading = 'unlit'"));
    folder.succeed("render scene.toml -o out.png --size 8x8 --set objects.it.material.color=[0.2,0.4,0.6,1] --set output.exposure=-1");
    assert_near(Picture::open(&folder.path("out.png")).middle(), [0.1, 0.2, 0.3], "PNG");
    folder.succeed(
        "render scene.toml -o out.exr --size 8x8 --set objects.it.material.color=[4,0.5,0,1] --set output.gamma=srgb",
    );
    assert_eq!(image::open(folder.path("out.exr")).unwrap().into_rgb32f().get_pixel(4, 4).0, [4.0, 0.5, 0.0]);
}

#[test]
fn failures_exit_with_1_and_name_the_cause_and_wrong_usage_exits_with_2() {
    let folder = Folder::new();
    folder.write("broken.png", "not an image");
    folder.write("notes.txt", "hello");
    folder.flat_image("faces/px.png", [0; 3]);
    for name in ["nx", "py", "ny", "pz"] {
        std::fs::copy(folder.path("faces/px.png"), folder.path(&format!("faces/{name}.png"))).unwrap();
    }
    for (arguments, code, expected) in [
        ("render absent.obj -o out.png", 1, "absent.obj: No such file"),
        ("render courtyrad -o out.png", 1, "courtyrad: no such file, folder or lesson"),
        ("render broken.png -o out.png", 1, "broken.png: its content is not that of a PNG"),
        ("render notes.txt -o out.png", 1, "notes.txt: it is not a scene"),
        ("render faces -o out.png", 1, "faces: it has no face named nz"),
        ("render wrap -o out.gif", 1, "out.gif: a picture's name must end in .png or .exr"),
        ("render wrap -o out.png --set objects.picture.material.color_map=broken.png", 1, "broken.png"),
        ("render wrap -o out.png --set objects.picture.mesh=builtin:teapot", 1, "no such mesh; there are: quad, cube"),
        ("render wrap -o out.png --set camera.fov=0", 1, "camera.fov: 0 is outside the range"),
        ("render wrap -o out.png --size 99999x1", 1, "99999x1"),
        ("wrap", 1, "no display was found"),
        ("bench wrap --vsync on", 1, "no display was found"),
        ("bench wrap --sweep camera.fov", 1, "camera.fov: it has no list of values"),
        ("bench wrap --sweep camera.fvo", 1, "camera.fvo: unknown key"),
        ("bench builtin:cube --baseline", 1, "no object has one"),
        ("render wrap -o out.png --set compare.against=['camera.fov=0']", 1, "compare.against: camera.fov"),
        ("bench wrap --csv-format mangohud", 2, "--csv"),
        ("render wrap -o out.png --set objects.picture.mesh=sphere", 1, "the built-in mesh is builtin:sphere"),
        ("render wrap", 2, "--output"),
        ("render wrap -o out.png --size big", 2, "1280x720"),
        ("render wrap -o out.png --view nonsense", 2, "texel-grid"),
        ("bench wrap --set camera.fov", 2, "KEY=VALUE"),
    ] {
        let output = folder.run(arguments);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(code) && message.contains(expected),
            "{arguments}: {}, {message}",
            output.status
        );
        assert!(output.stdout.is_empty() && !folder.path("out.png").exists(), "{arguments}");
    }
}

#[test]
fn a_missing_texture_is_a_warning_and_a_visible_placeholder() {
    let folder = Folder::new();
    folder.scene(&format!("{FACING} objects.it.material = {{ shading = 'unlit', color_map = 'gone.png' }}"));
    let output = folder.run("render scene.toml -o out.png --size 64x64");
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && message.contains("warning: ") && message.contains("gone.png"), "{message}");
    assert_eq!(Picture::open(&folder.path("out.png")).count(|color| color.x > 0.9 && color.y < 0.1), 64 * 64 / 2);
}

#[test]
fn shaders_are_written_to_an_empty_folder_and_then_read_from_it() {
    let folder = Folder::new();
    folder.scene(&format!("{FACING} objects.it.material.shading = 'unlit'"));
    let command = "render scene.toml -o out.png --size 8x8 --shaders mine";
    folder.succeed(command);
    std::fs::remove_file(folder.path("mine/library/drivers.wgsl")).unwrap();
    let original = std::fs::read_to_string(folder.path("mine/library/output.wgsl")).unwrap();
    folder.write("mine/library/output.wgsl", original.replacen("return light;", "return light * 0.5;", 1));
    folder.succeed(command);
    assert_near(Picture::open(&folder.path("out.png")).middle(), [0.5; 3], "the edited shader");

    folder.write("mine/library/output.wgsl", original.replacen("return light;", "return lihgt;", 1));
    let line = original.lines().position(|line| line.contains("return light;")).unwrap() + 1;
    let message = String::from_utf8(folder.run(command).stderr).unwrap();
    assert!(message.contains(&format!("output.wgsl, line {line}: ")) && message.contains("lihgt"), "{message}");
}

#[test]
fn a_folder_from_the_first_release_keeps_its_edits_and_gets_the_new_code_for_the_rest() {
    let folder = Folder::new();
    folder.unpack("25eb47d", "shaders.zip", "mine");
    let edit = |file: &str, from: &str, to: &str| {
        let text = std::fs::read_to_string(folder.path(file)).unwrap();
        assert!(text.contains(from), "{from}");
        folder.write(file, text.replacen(from, to, 1));
    };
    let draw = |more: &str| {
        folder.succeed(&format!("render scene.toml -o out.png --size 16x16 --software {more}"));
        Picture::open(&folder.path("out.png"))
    };
    folder.flat_image("white.png", [255; 3]);
    folder.scene(&format!(
        "{FACING} objects.it = {{ material = {{ shading = 'unlit', color_map = 'white.png' }}, \
         sampler = {{ implementation = 'shader', lod_bias = 3 }} }}"
    ));
    assert!(draw("--shaders mine") == draw(""));

    // The first function has since been renamed. The second is no longer built in, and is called by nothing that is.
    edit("mine/library/wrap.wgsl", "return weight * value;", "return weight * value * vec4f(0.5, 1.0, 1.0, 1.0);");
    edit("mine/library/probe.wgsl", "return value * weight;", "return value * weight * vec4f(1.0, 0.25, 1.0, 1.0);");
    folder.write("mine/library/wrap copy.wgsl", "not WGSL, and never read");
    let files = || {
        std::fs::read_dir(folder.path("mine/library"))
            .unwrap()
            .map(|entry| std::fs::read(entry.unwrap().path()).unwrap())
    };
    let before: Vec<_> = files().collect();
    assert_near(draw("--shaders mine").middle(), [0.5, 0.25, 1.0], "both edits");
    assert!(files().eq(before));
}

#[test]
fn what_a_folder_was_filled_with_gives_way_to_the_built_in_code_unless_it_was_edited() {
    let folder = Folder::new();
    folder.scene(&format!("{FACING} objects.it.material.shading = 'unlit'"));
    let command = "render scene.toml -o out.png --size 8x8 --shaders mine";
    folder.succeed(command);
    // As if another release, whose shader was darker, had filled it.
    let text = std::fs::read_to_string(folder.path("mine/library/output.wgsl")).unwrap();
    let darker = text.replacen("return light;", "return light * 0.5;", 1);
    folder.write("mine/.original/library/output.wgsl", &darker);
    folder.write("mine/library/output.wgsl", darker + "\nfn of_my_own() {}\n");
    folder.succeed(command);
    assert_near(Picture::open(&folder.path("out.png")).middle(), [1.0; 3], "the built-in function");
}

#[test]
fn help_has_examples_that_name_real_lessons_and_version_is_the_crates() {
    let folder = Folder::new();
    assert_eq!(folder.succeed("--version").trim(), concat!("texelscope ", env!("CARGO_PKG_VERSION")));
    for command in ["", "render", "bench", "compare"] {
        let help = folder.succeed(&format!("{command} --help"));
        let examples: Vec<&str> = help.split_once("Examples:\n").unwrap().1.lines().map(str::trim).collect();
        assert!(examples.len() > 1, "{help}");
        for example in examples.iter().filter(|_| !command.is_empty()) {
            let few = if command == "bench" { "--frames 1" } else { "--set output.samples=1" };
            folder.succeed(&format!("{} --size 8x8 {few}", example.strip_prefix("texelscope").unwrap()));
        }
    }
}

#[test]
fn built_in_textures_come_from_the_cache_unchanged_and_a_cache_that_cannot_be_used_does_no_harm() {
    let folder = Folder::new();
    let draw = |cache: &str| {
        let arguments =
            "render builtin:sphere -o out.png --size 48x48 --set objects.subject.material.base=builtin:leaf";
        assert!(folder.command(arguments).env("TEXELSCOPE_CACHE", cache).status().unwrap().success());
        Picture::open(&folder.path("out.png"))
    };
    let entries = || -> Vec<_> {
        let entries = std::fs::read_dir(folder.path("cache")).unwrap().map(Result::unwrap);
        entries.map(|entry| (entry.path(), entry.metadata().unwrap().modified().unwrap())).collect()
    };
    let (painted, first, written) = (draw(""), draw("cache"), entries());
    assert!(first == painted && draw("cache") == painted && draw("out.png/cache") == painted);
    assert!(written.len() >= 5 && entries() == written, "the second run wrote nothing");
}

#[cfg(target_os = "linux")]
#[test]
fn an_adapter_is_chosen_by_its_number_or_its_words_and_a_wrong_name_lists_them() {
    let folder = Folder::new();
    let listed = folder.succeed("list --adapters");
    let (number, opengl) = listed.lines().find(|line| line.contains("(Gl, ")).unwrap().split_once("  ").unwrap();
    for name in [number, "GL"] {
        let printed = folder.succeed(&format!("bench wrap --size 8x8 --frames 1 --adapter {name}"));
        assert!(printed.starts_with(opengl), "{printed}");
    }
    let output = folder.run("render wrap -o out.png --adapter voodoo");
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.code() == Some(1) && message.contains("--adapter voodoo") && message.contains(&listed),
        "{message}"
    );
}

#[test]
fn render_goes_to_a_lessons_step_and_refines_on_request() {
    let folder = Folder::new();
    // The quad's left edge runs through the middle of the fifth column.
    let steps = "[lesson.steps.a]\nset = ['objects.it.material.color=[1, 0, 0, 1]']\n[lesson.steps.b]\nset = ['objects.it.position=[1, 0, 0]']";
    folder.scene(&format!("{FACING}objects.it.material.shading = 'unlit'\n{steps}"));
    folder.succeed("render scene.toml --step 2 --refine --size 9x9 -o out.png");
    let picture = Picture::open(&folder.path("out.png"));
    for (x, red) in [(-0.3, 0.0), (0.0, 0.5), (0.3, 1.0)] {
        assert_near(picture.at(x, 0.0), [red, 0.0, 0.0], x);
    }
    let refused = folder.run("render scene.toml --step 3 -o out.png");
    assert!(String::from_utf8_lossy(&refused.stderr).contains("step 3: the lesson's steps go from 1 to 2"));
}

#[test]
fn escape_codes_in_users_files_do_not_reach_the_terminal() {
    let folder = Folder::new();
    let code = "\x1b]0;owned\x07\u{9b}2J\u{202e}";
    folder.write(&format!("there{code}.png"), crate::layouts::png());
    folder.write("m.mtl", format!("newmtl it\nmap_Kd there{code}.png\nmap_Ks gone{code}.png\nmap_{code} x"));
    folder.write("m.obj", format!("mtllib m.mtl\n{}", crate::layouts::QUAD));
    folder.write("m.gltf", serde_json::json!({ "extensionsRequired": [code] }).to_string());
    folder.write("course/a.toml", "version = 1\nlesson.title = \"a\\u001b[2J\\nb\\rc\"");
    for arguments in ["info m.obj", "info m.obj --json", "pack m.obj -o m.zip", "info m.gltf", "list --lessons course"]
    {
        let output = folder.run(arguments);
        let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        let is_harmful = |letter: char| (letter.is_control() && letter != '\n') || letter == '\u{202e}';
        assert!(printed.contains("\\u001b") && !printed.contains(is_harmful), "{arguments}: {printed:?}");
    }
    let info: serde_json::Value = serde_json::from_str(&folder.succeed("info m.obj --json")).unwrap();
    assert_eq!(info["textures"][0]["name"], format!("there{code}.png"));
    assert!(folder.succeed("list --lessons course").lines().next().unwrap().ends_with("\\nb\\u000dc"));
}

#[test]
fn the_reference_judges_an_edit_without_running_it_and_an_edit_that_never_runs_gets_a_note() {
    let folder = Folder::new();
    let command =
        "minification --size 64x48 --shaders mine --set output.samples=4 --set objects.floor.sampler.min=linear";
    let in_shader = "--set objects.floor.sampler.implementation=shader";
    let error = || {
        let printed = folder.succeed(&format!("compare {command} {in_shader} --json"));
        serde_json::from_str::<serde_json::Value>(&printed).unwrap()["flip_mean"].as_f64().unwrap()
    };
    let reference = || {
        folder.succeed(&format!("render {command} --set output.reference=true -o truth.png"));
        Picture::open(&folder.path("truth.png"))
    };
    let (right, truth) = (error(), reference());
    let files = std::fs::read_dir(folder.path("mine/library/sampling")).unwrap().map(|entry| entry.unwrap().path());
    for (file, mut text) in files.map(|file| (file.clone(), std::fs::read_to_string(file).unwrap())) {
        if let Some(start) = text.find("fn filter_linear(") {
            let body = start + text[start..].find('\n').unwrap();
            text.insert_str(body, " if true { return vec4f(1.0, 0.0, 1.0, 1.0); }");
            std::fs::write(file, text).unwrap();
        }
    }
    assert!(error() > 2.0 * right && reference() == truth);

    let notes = |settings: &str| {
        String::from_utf8(folder.run(&format!("render {command} {settings} -o a.png")).stderr).unwrap()
    };
    assert!(notes("").contains("`filter_linear` is edited, but") && !notes(in_shader).contains("is edited"));
}

#[test]
fn a_sample_of_the_reference_that_is_not_a_number_adds_no_light() {
    let folder = Folder::new();
    folder.scene("output = { reference = true, samples = 2 }\nenvironment.background = [1, 0, 0]");
    let command = "render scene.toml --size 8x8 --shaders mine -o out.png";
    folder.succeed(command);
    assert_near(Picture::open(&folder.path("out.png")).middle(), [1.0, 0.0, 0.0], "the background");
    let text = std::fs::read_to_string(folder.path("mine/reference.wgsl")).unwrap();
    folder.write(
        "mine/reference.wgsl",
        text.replace("store_path(", "store_path(bitcast<f32>(0x7fc00000u | tracing.sample) + "),
    );
    folder.succeed(command);
    assert_near(Picture::open(&folder.path("out.png")).middle(), [0.0; 3], "only NaN");
}
