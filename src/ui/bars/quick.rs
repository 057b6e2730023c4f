//! The second row: the selection's technique, filters, wrap mode and mipmaps, the view and the camera.

use egui::{Checkbox, ComboBox, RichText, Ui};
use toml::Value;

use crate::scene::{Key, Kind};
use crate::ui::settings::context::KeyContext;
use crate::ui::settings::form::{Form, explained};
use crate::ui::viewport::camera_menu::{self, CameraMenu};
use crate::ui::widgets::controls::{COMBO_MARGINS, Edit, elided, list_choices, spoken, text_width};

pub const HEIGHT: f32 = 30.0;
/// An object's keys, each with a shorter label for a narrow window.
const KEYS: [(&str, &str); 5] = [
    ("detail.technique", "Technique"),
    ("sampler.mag", "Mag"),
    ("sampler.min", "Min"),
    ("sampler.wrap", "Wrap"),
    ("mipmaps.enabled", "Mipmaps"),
];
const NAME_WIDTH: f32 = 130.0;

/// How much a control says. The first that fits the window is used.
#[derive(Clone, Copy, PartialEq)]
enum Wording {
    Full,
    ShortLabels,
    NoValues,
}

struct Entry {
    path: String,
    short_label: &'static str,
    key: &'static Key,
    value: Value,
}

impl Entry {
    /// The label, and the value as it is shown.
    fn words(&self, wording: Wording) -> (&'static str, String) {
        let names = self.value.as_array().map_or(std::slice::from_ref(&self.value), |pair| pair);
        let mut names: Vec<String> = names.iter().filter_map(Value::as_str).map(spoken).collect();
        names.dedup();
        match wording {
            Wording::Full => (self.key.label, names.join(", ")),
            Wording::ShortLabels => (self.short_label, names.join(", ")),
            Wording::NoValues => (self.short_label, String::new()),
        }
    }

    fn width(&self, ui: &Ui, wording: Wording) -> f32 {
        let (label, value) = self.words(wording);
        text_width(ui, &format!("{label} {value}")) + COMBO_MARGINS + ui.spacing().item_spacing.x
    }
}

pub fn show(ui: &mut Ui, form: &mut Form, camera: &mut CameraMenu) {
    let entry = |path: Option<String>, short_label| {
        let path = path?;
        let (key, value) = KeyContext::of(&form.workspace.document, form.status.assets, &path)?.value()?;
        Some(Entry { path, short_label, key, value })
    };
    let of_object: Vec<Entry> =
        KEYS.iter().filter_map(|(key, label)| entry(form.workspace.path_of(key), *label)).collect();
    let view = entry(Some("output.view".into()), "View");
    let spare = |wording| {
        ui.available_width()
            - camera_menu::WIDTH
            - of_object.iter().chain(&view).map(|entry| entry.width(ui, wording)).sum::<f32>()
    };
    let fitting = [(Wording::Full, NAME_WIDTH), (Wording::ShortLabels, 0.0)]
        .into_iter()
        .find(|(wording, name)| spare(*wording) >= *name);
    let wording = fitting.map_or(Wording::NoValues, |(wording, _)| wording);
    let name_width = (spare(wording) - 10.0).min(NAME_WIDTH);

    if let Some((object, _)) = form.workspace.selected().filter(|_| name_width > 50.0) {
        let name = form.workspace.selection.part.as_ref().unwrap_or(object);
        let help = format!("These settings belong to {name}. Click something in the picture to select it.");
        ui.strong(elided(ui, name, name_width)).on_hover_text(help);
    }
    of_object.iter().for_each(|entry| control(ui, form, entry, wording));
    if let Some(view) = view {
        ui.add_space((ui.available_width() - view.width(ui, wording) - camera_menu::WIDTH).max(0.0));
        control(ui, form, &view, wording);
    }
    camera.show(ui, form.workspace, form.status);
}

fn control(ui: &mut Ui, form: &mut Form, entry: &Entry, wording: Wording) {
    let Entry { path, key, value, .. } = entry;
    let Some(context) = KeyContext::of(&form.workspace.document, form.status.assets, path) else { return };
    let (why_not, (label, shown)) = (context.why_not(), entry.words(wording));
    let mut edit = None;
    let response = ui.add_enabled_ui(why_not.is_none(), |ui| match key.kind {
        Kind::Choice(choices) | Kind::Tuple(_, &Kind::Choice(choices)) => {
            let current = choices.names.iter().find(|name| spoken(name) == entry.words(Wording::Full).1).unwrap_or(&"");
            let label = if shown.is_empty() { RichText::new(label) } else { RichText::new(label).weak() };
            let height = ui.ctx().content_rect().bottom() - ui.max_rect().bottom() - 20.0;
            let combo = ComboBox::from_id_salt(key.name).selected_text((label, shown)).width(0.0).height(height);
            let list =
                combo.show_ui(ui, |ui| list_choices(ui, path, choices, current, &|name| context.why_not_choice(name)));
            // Wrap has a value for each axis, and this sets both.
            edit = list
                .inner
                .flatten()
                .map(|name| value.as_array().map_or(name.into(), |axes| vec![name; axes.len()].into()));
            list.response
        }
        _ => {
            let mut is_on = value.as_bool() == Some(true);
            let response = ui.add(Checkbox::new(&mut is_on, label));
            edit = response.changed().then_some(Value::from(is_on));
            response
        }
    });
    explained(response.inner.accessible_name(key.label), path, (key, value), why_not);
    edit.into_iter().for_each(|value| form.apply(path.clone(), Edit::Value(value)));
}
