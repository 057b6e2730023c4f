//! The settings at the right: a tab for each topic.

use egui::{Align, Button, CollapsingHeader, ComboBox, Layout, ScrollArea, Ui, Vec2, vec2};
use indexmap::IndexMap;

use super::inspect::{Tools, compare, probe};
use super::lesson;
use super::settings::advice::AdviceForm;
use super::settings::bake_tab::BakeTab;
use super::settings::form::Form;
use super::settings::{memory_tab, part_chooser, search};
use super::tabs::Tab;
use super::widgets::controls::spoken;
use super::widgets::theme::subheading;
use crate::scene::keys::MaterialKey;
use crate::scene::{Choice, Light, LightKind, MAX_LIGHTS, Object, SceneFile, Source};
use crate::workspace::{Status, Workspace};

const LABEL_WIDTH: f32 = 108.0;

#[derive(Default)]
pub struct SidePanel {
    tab: Tab,
    /// Whether all tabs are shown during a lesson, not only `Tab::FOR_LESSONS`.
    shows_all_tabs: bool,
    search: String,
    bake: BakeTab,
    advice: AdviceForm,
}

impl SidePanel {
    pub fn start_document(&mut self, document: &SceneFile) {
        self.tab = Tab::first_for(document);
        self.search.clear();
    }

    pub fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace, status: &Status, tools: &mut Tools) {
        search::field(ui, &mut self.search);
        self.tabs(ui, workspace.document.lesson.has_text());
        ui.separator();
        if !self.search.trim().is_empty() {
            ScrollArea::vertical().id_salt("found").auto_shrink(false).show(ui, |ui| {
                ui.set_width(ui.available_width() - 6.0);
                search::results(ui, &mut Form { workspace, status, label_width: LABEL_WIDTH }, &self.search);
            });
            return;
        }
        match self.tab {
            Tab::Lesson | Tab::Scene | Tab::Probe => {}
            Tab::Light => light_chooser(ui, workspace),
            _ => {
                object_chooser(ui, workspace, self.tab == Tab::Object);
                part_chooser::show(ui, workspace, status, LABEL_WIDTH);
            }
        }
        ScrollArea::vertical().id_salt(self.tab).auto_shrink(false).show(ui, |ui| {
            // Room for the scroll bar, which floats over the edge.
            ui.set_width(ui.available_width() - 6.0);
            let mut form = Form { workspace, status, label_width: LABEL_WIDTH };
            match self.tab {
                Tab::Lesson => lesson::show(ui, &mut form, &mut tools.code),
                Tab::Memory => memory_tab::show(ui, &mut form, &mut self.advice, &mut tools.chart),
                _ => sections(ui, &mut form, self.tab),
            }
            match self.tab {
                Tab::Bake => self.bake.show(ui, workspace, status),
                Tab::Compare => compare::tab(ui, workspace, status, (&mut tools.shimmer, &mut tools.chart)),
                Tab::Probe => {
                    tools.code.button(ui);
                    probe::tab(ui, workspace, status);
                }
                _ => {}
            }
        });
    }

    fn tabs(&mut self, ui: &mut Ui, has_lesson: bool) {
        if !has_lesson && self.tab == Tab::Lesson {
            self.tab = Tab::Material;
        }
        row_of_buttons(ui, Tab::FOR_LESSONS.len() + usize::from(has_lesson), |ui, size| {
            Tab::FOR_LESSONS.into_iter().for_each(|tab| self.tab_button(ui, has_lesson, tab, size));
            let label = if self.shows_all_tabs { "Fewer tabs" } else { "All settings" };
            let help = "Shows or hides the tabs that have every setting of the scene.";
            if has_lesson && ui.add_sized(size, Button::new(label)).on_hover_text(help).clicked() {
                self.shows_all_tabs ^= true;
                if !Tab::FOR_LESSONS.contains(&self.tab) {
                    self.tab = Tab::Lesson;
                }
            }
        });
        if self.shows_all_tabs || !has_lesson {
            let others: Vec<Tab> = Tab::ALL.iter().copied().filter(|tab| !Tab::FOR_LESSONS.contains(tab)).collect();
            for row in others.chunks(others.len().div_ceil(2)) {
                row_of_buttons(ui, row.len(), |ui, size| {
                    row.iter().for_each(|tab| self.tab_button(ui, has_lesson, *tab, size))
                });
            }
        }
    }

    fn tab_button(&mut self, ui: &mut Ui, has_lesson: bool, tab: Tab, size: Vec2) {
        let button = Button::selectable(self.tab == tab, spoken(tab.name())).frame_when_inactive(true);
        let applies = tab != Tab::Lesson || has_lesson;
        let response = ui.add_enabled_ui(applies, |ui| ui.add_sized(size, button)).inner;
        if response.on_hover_text(tab.help()).on_disabled_hover_text("This scene is not a lesson.").clicked() {
            self.tab = tab;
            self.search.clear();
        }
    }
}

/// `add` gets the size that makes `count` buttons fill the row.
fn row_of_buttons(ui: &mut Ui, count: usize, add: impl FnOnce(&mut Ui, Vec2)) {
    let width = (ui.available_width() + 3.0) / count as f32 - 3.0;
    ui.horizontal(|ui| {
        (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (3.0, 0.0);
        add(ui, vec2(width, 23.0));
    });
}

fn sections(ui: &mut Ui, form: &mut Form, tab: Tab) {
    for section in tab.sections() {
        let paths = section.paths(form.workspace);
        if paths.is_empty() {
            continue;
        }
        let header = CollapsingHeader::new(subheading(section.title)).default_open(section.is_open);
        header.show_unindented(ui, |ui| {
            paths.iter().for_each(|path| form.row(ui, path));
            ui.add_space(4.0);
        });
    }
}

fn object_chooser(ui: &mut Ui, workspace: &mut Workspace, can_add: bool) {
    let scene = &mut workspace.document.scene;
    let mut index = workspace.selection.object;
    let camera = scene.camera.clone();

    let new = || {
        let position = camera.target.lerp(camera.position, 0.35);
        let scale = glam::Vec3::splat(camera.distance() / 16.0);
        let mut object = Object { mesh: Some(Source::builtin("sphere")), position, scale, ..Object::default() };
        object.material.set(MaterialKey::Base, &Some(Source::builtin("panel")));
        object
    };
    let help = "The object that the settings below belong to; clicking one in the picture selects it too.";
    if chooser(ui, "object", help, &mut scene.objects, &mut index, None, can_add.then_some(new)) {
        scene.output.subject.clear();
        workspace.select(index);
    }
}

fn light_chooser(ui: &mut Ui, workspace: &mut Workspace) {
    let scene = &mut workspace.document.scene;
    let position = scene.camera.target.lerp(scene.camera.position, 0.4) + glam::Vec3::Y * scene.camera.distance() / 6.0;
    let why_full = (scene.lights.len() >= MAX_LIGHTS).then_some("A scene has at most 8 lights.");
    let new = || Light { kind: LightKind::Point, position, ..Light::default() };
    chooser(
        ui,
        "light",
        "The light that the settings below belong to.",
        &mut scene.lights,
        &mut workspace.selection.light,
        why_full,
        Some(new),
    );
}

/// Picks an entry of a list, and with `new` also adds and removes them. Returns whether another one is now selected.
fn chooser<T>(
    ui: &mut Ui,
    noun: &str,
    help: &str,
    list: &mut IndexMap<String, T>,
    index: &mut usize,
    why_full: Option<&str>,
    new: Option<impl Fn() -> T>,
) -> bool {
    let before = (*index, list.len());
    ui.horizontal(|ui| {
        let label = ui.weak(format!("Selected {noun}"));
        ui.add_space((LABEL_WIDTH - label.rect.width()).max(0.0));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if let Some(new) = &new {
                let remove = ui
                    .add_enabled(!list.is_empty(), Button::new("Remove"))
                    .on_hover_text(format!("Removes the selected {noun}."));
                if remove.on_disabled_hover_text(format!("The scene has no {noun}.")).clicked() {
                    list.shift_remove_index(*index);
                    *index = index.saturating_sub(1);
                }
                let add =
                    ui.add_enabled(why_full.is_none(), Button::new("Add")).on_hover_text(format!("Adds a new {noun}."));
                if add.on_disabled_hover_text(why_full.unwrap_or_default()).clicked() {
                    let name = (1..).map(|number| format!("{noun}-{number}")).find(|name| !list.contains_key(name));
                    *index = list.insert_full(name.unwrap_or_default(), new()).0;
                }
            }
            let selected = list.get_index(*index).map_or("none", |(name, _)| name);
            let combo = ComboBox::from_id_salt(noun).selected_text(selected).width(ui.available_width()).truncate();
            let entries =
                |ui: &mut Ui| list.keys().enumerate().for_each(|(at, name)| _ = ui.selectable_value(index, at, name));
            combo.show_ui(ui, entries).response.labelled_by(label.id).on_hover_text(help);
        });
    });
    ui.add_space(2.0);
    before != (*index, list.len())
}
