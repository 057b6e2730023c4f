//! One row for one key: its label, its control, its tooltip, and why it may not apply.

use egui::{Align, CollapsingHeader, Label, Layout, Response, RichText, Ui, vec2};

use super::context::KeyContext;
use super::thumbnail;
use crate::scene::{Key, Kind, Map, Setting, Source, api_names};
use crate::ui::tabs::Tab;
use crate::ui::widgets::controls::{COMBO_MARGINS, Edit, Editor, names_in_apis, text_width};
use crate::ui::widgets::theme::{palette, subheading};
use crate::workspace::{Action, FileTask, Status, Workspace};

pub const LABEL_WIDTH: f32 = 116.0;

pub struct Form<'a> {
    pub workspace: &'a mut Workspace,
    pub status: &'a Status<'a>,
}

impl Form<'_> {
    /// A tab's keys, in groups that fold.
    pub fn sections(&mut self, ui: &mut Ui, tab: Tab) {
        for section in tab.sections() {
            let paths = section.paths(self.workspace);
            if !paths.is_empty() {
                let header = CollapsingHeader::new(subheading(section.title)).default_open(section.is_open);
                header.show_unindented(ui, |ui| {
                    paths.iter().for_each(|path| self.row(ui, path));
                    ui.add_space(4.0);
                });
            }
        }
    }

    pub fn row(&mut self, ui: &mut Ui, path: &str) {
        let Some(context) = KeyContext::of(&self.workspace.document, self.status.assets, path) else { return };
        let Some((key, value)) = context.value() else { return };
        let why_not = context.why_not();
        let explain = |response: Response| explained(response, path, (key, &value), why_not);

        let mut changes = Vec::new();
        let texture = thumbnail::texture_of(&context, self.status);
        let mut is_opened = false;
        let file = value.as_str().filter(|_| key.kind == Kind::Source).and_then(Source::parse);
        let file_name = file.filter(|file| file.path().is_some()).map(|file| file.short_name());
        let contents = |ui: &mut Ui| {
            if why_not.is_some() {
                ui.disable();
            }
            let cell = vec2(LABEL_WIDTH, ui.spacing().interact_size.y);
            let label = ui.allocate_ui_with_layout(cell, Layout::left_to_right(Align::Center), |ui| {
                ui.set_min_size(cell);
                explain(ui.add(Label::new(key.label).wrap()))
            });
            if let Some((map, (off_path, mut off))) = context.map().zip(context.maps_off()) {
                let mut is_on = !off.contains(&map) && value.as_str() != Some("none");
                let switch = ui.add_enabled(value.as_str() != Some("none"), egui::Checkbox::without_text(&mut is_on));
                switch.widget_info(|| {
                    egui::WidgetInfo::selected(
                        egui::Role::CheckBox,
                        true,
                        is_on,
                        format!("Use {}", key.label.to_lowercase()),
                    )
                });
                if switch
                    .on_hover_text("Switches this map on or off.")
                    .on_disabled_hover_text(why_not.unwrap_or("No image is assigned."))
                    .changed()
                {
                    off.retain(|other| *other != map);
                    off.extend((!is_on).then_some(map));
                    changes.push((off_path, Edit::Value(Vec::<Map>::to_value(&off))));
                }
            }
            is_opened = texture.is_some_and(|texture| thumbnail::show(ui, self.status.pane, texture));
            let decorate = |response: Response| explain(response.labelled_by(label.inner.id));
            let editor = Editor {
                key,
                path,
                map: context.map(),
                names: context.names(),
                decorate: &decorate,
                why_not_choice: &|choice| context.why_not_choice(choice),
            };
            // A file name that does not fit beside its label gets a line of its own.
            if file_name.is_some_and(|name| text_width(ui, &name) + COMBO_MARGINS > ui.available_size_before_wrap().x) {
                ui.end_row();
            }
            let room = vec2(ui.available_size_before_wrap().x - 0.1, cell.y);
            let edit =
                ui.allocate_ui_with_layout(room, Layout::left_to_right(Align::Min), |ui| editor.show(ui, &value));
            changes.extend(edit.inner.map(|edit| (path.to_owned(), edit)));
        };
        ui.push_id(path, |ui| {
            let layout = Layout::left_to_right(Align::Min).with_main_wrap(true);
            ui.allocate_ui_with_layout(vec2(ui.available_width(), 20.0), layout, contents)
        });

        if let Some(convention) = context.detected_convention() {
            ui.horizontal(|ui| {
                ui.add_space(LABEL_WIDTH + ui.spacing().item_spacing.x);
                ui.label(RichText::new(format!("Read as {convention}")).small().weak());
            });
        }

        if let Some(texture) = texture {
            self.workspace.wishes.thumbnails.push(texture.id.clone());
            if is_opened {
                self.workspace.reveal_texture(&texture.names[0]);
            }
        }
        changes.into_iter().for_each(|(path, edit)| self.apply(path, edit));
    }

    pub fn apply(&mut self, path: String, edit: Edit) {
        let context = KeyContext::of(&self.workspace.document, self.status.assets, &path);
        if let Some((_, old)) = context.and_then(|context| context.value()) {
            self.workspace.keep_for_other_side(&path, &old);
        }
        match edit {
            Edit::Value(value) => self.workspace.set(&path, &value),
            Edit::Browse { folder } => {
                self.workspace.actions.push(Action::Choose(FileTask::Assign { key: path, folder }))
            }
        }
    }
}

/// Gives a key's control its tooltip.
pub fn explained(
    response: Response,
    path: &str,
    (key, value): (&Key, &toml::Value),
    why_not: Option<&str>,
) -> Response {
    let tooltip = |ui: &mut Ui| {
        if let Some(reason) = why_not {
            ui.label(RichText::new(reason).color(palette(ui).accent));
        }
        ui.label(key.help().replace('`', ""));
        let of_value = value.as_str().and_then(|value| api_names(path, Some(value)));
        names_in_apis(ui, api_names(path, None), of_value);
        ui.label(RichText::new(format!("{path} = {value}")).monospace().weak());
    };
    response.on_hover_ui(tooltip).on_disabled_hover_ui(tooltip)
}
