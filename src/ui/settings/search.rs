//! Finding a key by its name, its label, its values, its description, or its name in OpenGL, WebGPU or glTF.

use egui::Ui;

use super::form::Form;
use crate::scene::{self, Choice, Kind, Object, Part, SceneFile, Table, api_names, every_key};
use crate::ui::tabs::Tab;
use crate::ui::widgets::controls::spoken;
use crate::ui::widgets::list::SearchField;
use crate::ui::widgets::theme::subheading;
use crate::workspace::Workspace;

pub fn results(ui: &mut Ui, form: &mut Form, search: &SearchField) {
    let found = found(form.workspace, search);
    if found.is_empty() {
        ui.weak("No setting has all of these words.");
    }
    for group in found.chunk_by(|a, b| a.0 == b.0) {
        ui.label(subheading(&group[0].0));
        group.iter().for_each(|(_, path)| form.row(ui, path));
    }

    let lessons = form.status.lessons().filter(|lesson| search.matches(&format!("{} {}", lesson.title(), lesson.name)));
    let clicked = lessons.filter(|lesson| ui.button(format!("Lesson: {}", lesson.title())).clicked()).last().cloned();
    clicked.into_iter().for_each(|lesson| form.workspace.open_lesson(&lesson));
}

/// The section title and path of each matching key. Matches by name come before matches by description.
fn found(workspace: &Workspace, search: &SearchField) -> Vec<(String, String)> {
    let sections = Tab::ALL.iter().flat_map(|tab| tab.sections().iter().map(move |section| (tab, section)));
    let places: Vec<(String, Vec<String>)> = sections
        .map(|(tab, section)| (format!("{}: {}", spoken(tab.name()), section.title), section.paths(workspace)))
        .collect();
    let mut found = Vec::new();
    for (path, key) in keys(workspace) {
        let (values, help) = match key.kind {
            Kind::Choice(choices) | Kind::Tuple(_, &Kind::Choice(choices)) => (choices.names, choices.help),
            _ => (&[][..], &[][..]),
        };
        let in_apis = values.iter().map(|value| Some(*value)).chain([None]).filter_map(|value| api_names(&path, value));
        let in_apis: Vec<&str> = in_apis.flat_map(|names| names.each().map(|(_, name)| name)).collect();
        let names = format!("{path} {} {} {}", key.label, values.join(" "), in_apis.join(" "));
        let place = places.iter().position(|(_, paths)| paths.contains(&path));
        if search.matches(&format!("{names} {} {}", key.help(), help.concat())) {
            found.push((!search.matches(&names), place.unwrap_or(usize::MAX), path));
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
