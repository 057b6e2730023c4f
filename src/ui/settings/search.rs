//! Finding a key by its name, its label, its values, its description, or its name in OpenGL, WebGPU or glTF.

use egui::{Key, KeyboardShortcut, Modifiers, TextEdit, Ui};

use super::form::Form;
use crate::scene::{self, Choice, Kind, Object, Part, SceneFile, Table, api_names, every_key};
use crate::ui::tabs::Tab;
use crate::ui::widgets::controls::spoken;
use crate::ui::widgets::theme::subheading;
use crate::workspace::Workspace;

const SHORTCUT: KeyboardShortcut = KeyboardShortcut::new(Modifiers::COMMAND, Key::F);

pub fn field(ui: &mut Ui, search: &mut String) {
    let hint = format!("Find a setting ({})", ui.ctx().format_shortcut(&SHORTCUT));
    let field = ui.add(TextEdit::singleline(search).hint_text(hint).desired_width(f32::INFINITY));
    field.widget_info(|| egui::WidgetInfo::labeled(egui::Role::SearchInput, true, "Find a setting"));
    if ui.input_mut(|input| input.consume_shortcut(&SHORTCUT)) {
        field.request_focus();
    }
    if field.lost_focus() && ui.input(|input| input.key_pressed(Key::Escape)) {
        search.clear();
    }
}

pub fn results(ui: &mut Ui, form: &mut Form, search: &str) {
    let words = words_of(search);
    let found = found(form.workspace, &words);
    if found.is_empty() {
        ui.weak("No setting has all of these words.");
    }
    for group in found.chunk_by(|a, b| a.0 == b.0) {
        ui.label(subheading(&group[0].0));
        group.iter().for_each(|(_, path)| form.row(ui, path));
    }

    let has_words = |text: String| words.iter().all(|word| plain(&text).contains(word));
    let lessons = form.status.lessons().filter(|lesson| has_words(format!("{} {}", lesson.title(), lesson.name)));
    let clicked = lessons.filter(|lesson| ui.button(format!("Lesson: {}", lesson.title())).clicked()).last().cloned();
    clicked.into_iter().for_each(|lesson| form.workspace.open(lesson.contents, lesson.name.into()));
}

/// Normalises case, separators and the spelling of "colour" for matching.
fn plain(text: &str) -> String {
    text.to_lowercase().replace(['-', '_', '.'], " ").replace("colour", "color")
}

fn words_of(search: &str) -> Vec<String> {
    plain(search).split_whitespace().map(String::from).collect()
}

/// The section title and path of each matching key. Matches by name come before matches by description.
fn found(workspace: &Workspace, words: &[String]) -> Vec<(String, String)> {
    let has_words = |text: &str| words.iter().all(|word| text.contains(word));
    let sections = Tab::ALL.iter().flat_map(|tab| tab.sections().iter().map(move |section| (tab, section)));
    let places: Vec<(String, Vec<String>)> = sections
        .map(|(tab, section)| (format!("{} tab: {}", spoken(tab.name()), section.title), section.paths(workspace)))
        .collect();
    let mut found = Vec::new();
    for (path, key) in keys(workspace) {
        let (values, help) = match key.kind {
            Kind::Choice(choices) | Kind::Tuple(_, &Kind::Choice(choices)) => (choices.names, choices.help),
            _ => (&[][..], &[][..]),
        };
        let in_apis = values.iter().map(|value| Some(*value)).chain([None]).filter_map(|value| api_names(&path, value));
        let in_apis: Vec<&str> = in_apis.flat_map(|names| names.each().map(|(_, name)| name)).collect();
        let names = plain(&format!("{path} {} {} {}", key.label, values.join(" "), in_apis.join(" ")));
        let place = places.iter().position(|(_, paths)| paths.contains(&path));
        if has_words(&names) || has_words(&format!("{names} {}", plain(&format!("{} {}", key.help(), help.concat())))) {
            found.push((!has_words(&names), place.unwrap_or(usize::MAX), path));
        }
    }
    found.sort_by_key(|(is_vague, place, _)| (*is_vague, *place));
    let titled = |(_, place, path): (bool, usize, String)| {
        (places.get(place).map_or("Elsewhere".into(), |place| place.0.clone()), path)
    };
    found.into_iter().map(titled).collect()
}

/// The scene's keys, with those of only the selected object, part and light.
fn keys(workspace: &Workspace) -> Vec<(String, &'static scene::Key)> {
    let of_part = Part::default()
        .keys()
        .iter()
        .filter_map(|key| Some((format!("parts.{}.{}", workspace.selection.part.as_ref()?, key.name), key)));
    let of_object = every_key(&Object::default()).into_iter().chain(of_part);
    let of_object = of_object.filter_map(|(within, key)| Some((workspace.path_of(&within)?, key)));
    let of_light =
        workspace.document.scene.lights.get_index(workspace.selection.light).into_iter().flat_map(|(name, light)| {
            every_key(light).into_iter().map(move |(within, key)| (format!("lights.{name}.{within}"), key))
        });
    every_key(&SceneFile::default()).into_iter().chain(of_object).chain(of_light).collect()
}
