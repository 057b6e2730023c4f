//! Choosing, adding and removing the object or the light that the settings belong to.

use egui::{Align, Button, ComboBox, Layout, Ui};
use indexmap::IndexMap;

use super::form::LABEL_WIDTH;
use super::part_chooser;
use crate::scene::keys::MaterialKey;
use crate::scene::{Light, LightKind, MAX_LIGHTS, Object, Source};
use crate::workspace::{Status, Workspace};

pub fn object_and_part(ui: &mut Ui, workspace: &mut Workspace, status: &Status, can_add: bool) {
    object_chooser(ui, workspace, can_add);
    part_chooser::show(ui, workspace, status);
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

pub fn light(ui: &mut Ui, workspace: &mut Workspace) {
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
