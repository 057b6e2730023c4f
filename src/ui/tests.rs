use std::collections::BTreeSet;
use std::path::Path;

use egui::FontId;
use toml::Value;

use super::settings::context::KeyContext;
use super::tabs::Tab;
use super::widgets::controls::spoken;
use crate::background::Wait;
use crate::files;
use crate::gpu::GpuOptions;
use crate::opening::lessons;
use crate::render::{Offscreen, Precision};
use crate::scene::keys::SceneKey;
use crate::scene::{Choice, Control, Key, Kind, MagFilter, SceneFile, Technique, as_number, every_key};

#[test]
fn every_key_has_a_control_and_a_tooltip_of_one_sentence() {
    let scene =
        SceneFile::parse("version = 1\n[lights.\"*\"]\n[objects.\"*\".parts.\"*\"]", "test.toml".as_ref()).unwrap();
    let sections = Tab::ALL.iter().flat_map(|tab| tab.sections());
    let mut shown: BTreeSet<String> =
        sections.flat_map(|section| section.keys.split(' ').map(|key| format!("{}.{key}", section.table))).collect();
    // These are in the toolbar, follow the selection, or are the switches beside the maps.
    shown.extend(
        [
            "output.view",
            "animation.playing",
            "output.subject",
            "compare.against",
            "probe.at",
            "objects.*.material.maps_off",
            "objects.*.mapping.moved_uvs",
        ]
        .map(String::from),
    );
    // A part's tables have the controls of its object's.
    let keys: Vec<_> = every_key(&scene).into_iter().filter(|(path, _)| path.split('.').count() < 6).collect();
    assert_eq!(
        keys.iter()
            .map(|(path, _)| path.clone())
            .filter(|path| !path.starts_with("lesson.") && !path.starts_with("pane."))
            .collect::<BTreeSet<_>>(),
        shown
    );
    for (path, key) in keys {
        assert_eq!(SceneKey::parse(&path).map(|typed| typed.to_string()), Some(path.clone()));
        assert!(key.help().ends_with('.') && !key.help().contains(". "), "{path}: {}", key.help());
    }
}

/// Values that a user could give a control, other than its present one.
fn alternatives(key: &Key, kind: Kind, value: &Value) -> Vec<Value> {
    let all: Vec<Value> = match (kind, key.control) {
        (Kind::Flag, _) => vec![true.into(), false.into()],
        (Kind::Choice(choices), _) => choices.names.iter().map(|name| (*name).into()).collect(),
        (Kind::Source, _) => vec!["none".into()],
        (Kind::Tuple(_, item), _) => {
            let items = value.as_array().unwrap();
            alternatives(key, *item, &items[0])
                .into_iter()
                .map(|first| [&[first], &items[1..]].concat().into())
                .collect()
        }
        (_, Control::Slider { from, to, .. }) => vec![f64::from(from).into(), f64::from(to).into()],
        _ if key.control == Control::Halvings => vec![8.into()],
        _ => vec![(as_number(value).unwrap() * 0.5 + 0.13).into()],
    };
    all.into_iter().filter(|other| other != value).collect()
}

#[test]
fn every_lesson_draws_cleanly_and_each_control_that_it_features_changes_the_picture() {
    let mut offscreen = Offscreen::new(&GpuOptions::software()).unwrap();
    let mut faults = Vec::new();
    for lesson in lessons().unwrap() {
        // Each way of counting gives the same picture until the eye is in shadow, which the text asks for.
        // A comparison is the window's doing.
        let mut idle = lesson.contents.lesson.controls.clone();
        idle.retain(|path| path != "shadows.count" && !path.starts_with("compare."));
        for step in 1..=lesson.contents.lesson.steps.len().max(1) as u32 {
            let mut scene = lesson.contents.at_step(step).unwrap();
            scene.scene.animation.time = 1.0;
            let assets = offscreen.prepare(&scene.drawn()).wait().unwrap();
            assert_eq!(assets.problems, [], "{}", lesson.name);
            let mut draw = |file: &SceneFile| {
                let scene = &file.drawn();
                let assets = offscreen.prepare(scene).wait().unwrap();
                offscreen.render(scene, &assets, glam::uvec2(160, 100), Precision::Bytes).wait().unwrap()
            };
            let picture = draw(&scene);
            if step == 1 && scene.lesson.steps.len() > 1 {
                let last = scene.at_step(scene.lesson.steps.len() as u32).unwrap();
                let leads_back = draw(&last.at_step(1).unwrap()) == picture;
                faults.extend((!leads_back).then(|| format!("{} does not lead back to step 1", lesson.name)));
            }
            idle.retain(|path| {
                let context = KeyContext::of(&scene, &assets, path).unwrap();
                if let Some(reason) = context.why_not() {
                    // A lesson of the core path opens on a problem, before the technique that its controls belong to.
                    let is_early = step == 1 && scene.lesson.further;
                    faults.extend(is_early.then(|| format!("{} opens with {path} greyed out: {reason}", lesson.name)));
                    return true;
                }
                let (key, value) = context.value().unwrap();
                let changes = |other: Value| {
                    let mut changed = scene.clone();
                    changed.set(path, &other).unwrap();
                    draw(&changed) != picture
                };
                !alternatives(key, key.kind, &value).into_iter().any(changes)
            });
            let names =
                offscreen.renderer.textures(&scene.drawn(), &assets).into_iter().flat_map(|texture| texture.names);
            assert!(names.chain([String::new()]).any(|name| name == scene.pane.texture), "{}", lesson.name);
        }
        faults.extend(idle.iter().map(|path| format!("{}: {path} changes nothing", lesson.name)));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// A lesson that has the key among its controls must name the value as the panel does, in whole words.
fn assert_lessons_name_every<T: Choice>(key: &str) {
    let featuring = lessons().unwrap().iter().map(|lesson| &lesson.contents.lesson);
    let featuring = featuring.filter(|lesson| lesson.controls.iter().any(|control| control.ends_with(key)));
    let texts = featuring.flat_map(|lesson| lesson.steps.values().map(|step| &step.text).chain([&lesson.text]));
    let texts = texts.flat_map(|text| text.split(|letter: char| !letter.is_alphanumeric()));
    let words = format!(" {} ", texts.collect::<Vec<_>>().join(" "));
    for name in T::ALL.iter().map(|value| spoken(value.name())) {
        let is_named = words.contains(&format!(" {} ", name.replace('-', " ")));
        assert!(
            is_named,
            "no lesson in assets/lessons that has the control {key} names \"{name}\", as `spoken` spells it"
        );
    }
}

#[test]
fn every_technique_and_magnification_filter_is_explained_in_a_lesson_that_offers_it() {
    assert_lessons_name_every::<Technique>("detail.technique");
    assert_lessons_name_every::<MagFilter>("sampler.mag");
}

#[test]
fn the_fonts_have_every_character_of_the_lessons_the_tooltips_and_the_shaders() {
    let scene = SceneFile::parse("version = 1\n[lights.a]\n[objects.a]", "test.toml".as_ref()).unwrap();
    let tooltips = every_key(&scene).into_iter().flat_map(|(_, key)| match key.kind {
        Kind::Choice(choices) => [choices.help, &[key.help()]].concat(),
        _ => vec![key.help()],
    });
    let all = lessons().unwrap().iter().map(|lesson| &lesson.contents.lesson);
    let texts =
        all.flat_map(|lesson| lesson.steps.values().map(|step| &*step.text).chain([&*lesson.title, &lesson.text]));
    let prose: String = texts.chain(tooltips).chain([super::help::GLOSSARY, "×…–·±−ρλ“”✓↑↓←→●‹›"]).collect();
    let shaders = Path::new(env!("CARGO_MANIFEST_DIR")).join("shaders");
    let code: String = files::files_under(&shaders)
        .unwrap()
        .iter()
        .map(|file| files::read_text(&shaders.join(file)).unwrap())
        .collect();
    let context = egui::Context::default();
    super::apply_theme(&context);
    let mut output = context.run_ui(Default::default(), |ui| {
        let missing = [(&prose, FontId::default()), (&code, FontId::monospace(12.0))].map(|(text, font)| {
            let letters: BTreeSet<char> = text.chars().filter(|letter| *letter != '\n').collect();
            letters
                .into_iter()
                .filter(|letter| !ui.fonts_mut(|fonts| fonts.has_glyph(&font, *letter)))
                .collect::<String>()
        });
        assert_eq!(missing, ["", ""]);
    });
    output.textures_delta.clear();
}
