//! The Memory panel: the textures' memory, and how each map is stored.

use egui::{Align, Button, Layout, RichText, Ui};

use super::advice::AdviceForm;
use super::form::Form;
use super::thumbnail;
use crate::library::{held_textures, texture_bytes};
use crate::measure::memory;
use crate::render::FrameTexture;
use crate::scene::keys::MapStorageKey;
use crate::scene::{Choice, Map};
use crate::ui::inspect::chart::Chart;
use crate::ui::tabs::{Section, Tab};
use crate::ui::widgets::block;
use crate::ui::widgets::theme::{palette, subheading};
use crate::workspace::{Panel, Status, Workspace};

const MOST_LISTED: usize = 3;
const OVERRIDDEN: &str = "Some parts have a format and size of their own. Select one to change or chart it.";

pub fn show(ui: &mut Ui, form: &mut Form, advice: &mut AdviceForm, chart: &mut Chart) {
    totals(ui, form.workspace, form.status);
    ui.separator();
    advice.show(ui, form.workspace, form.status);
    for section in Tab::Memory.sections() {
        let map = section.table.rsplit('.').next().and_then(Map::named);
        let textures = map.map(|map| textures_of(map, form.workspace, form.status)).unwrap_or_default();
        if let Some((map, first)) = map.zip(textures.first()) {
            ui.separator();
            let is_overridden = is_overridden(form.workspace, map);
            if heading(ui, form, section, first, is_overridden) {
                chart.of_storage(form.workspace, form.status, map);
            }
            list(ui, form.workspace, &textures);
            if is_overridden {
                ui.label(RichText::new(OVERRIDDEN).small().color(palette(ui).accent));
            }
            let can_be_packed = form.status.selected_parts(form.workspace).any(|part| part.material.can_be_packed(map));
            let paths = section.paths(form.workspace);
            paths
                .iter()
                .filter(|path| can_be_packed || !path.ends_with(&MapStorageKey::Packed.to_string()))
                .for_each(|path| form.row(ui, path));
        }
    }
}

/// Names a few textures. More than that are left to the table.
fn list(ui: &mut Ui, workspace: &mut Workspace, textures: &[&FrameTexture]) {
    if textures.len() > MOST_LISTED {
        let bytes = memory(textures.iter().map(|texture| texture.bytes()).sum());
        if ui.link(format!("{} textures, {bytes}: see the table", textures.len())).clicked() {
            workspace.reveal(Panel::Textures);
        }
        return;
    }
    for texture in textures {
        ui.label(RichText::new(&texture.source).small().weak());
        ui.label(RichText::new(description(texture)).small());
    }
}

/// Whether the whole object is selected, but some of its parts override this map's storage.
fn is_overridden(workspace: &Workspace, map: Map) -> bool {
    let mut parts = workspace.selected().into_iter().flat_map(|(_, object)| object.parts.values());
    workspace.selection.part.is_none() && parts.any(|part| *part.storage.of(map) != Default::default())
}

fn totals(ui: &mut Ui, workspace: &Workspace, status: &Status) {
    let (held, stored) = texture_bytes(&held_textures(&workspace.document.scene, status.assets));
    let decoded = if held == stored { String::new() } else { format!(", and {} decoded here", memory(held)) };
    ui.strong(format!("The scene's maps: {}{decoded}", memory(stored))).on_hover_text("With all of their mip levels.");
    let mut distinct: Vec<&FrameTexture> = Vec::new();
    for texture in &status.pane.textures {
        distinct.extend(distinct.iter().all(|known| known.id != texture.id).then_some(texture));
    }
    let all = memory(distinct.iter().map(|texture| texture.bytes()).sum());
    ui.label(RichText::new(format!("With the sky, shadow maps and other tables: {all}")).small().weak());
}

fn textures_of<'a>(map: Map, workspace: &Workspace, status: &Status<'a>) -> Vec<&'a FrameTexture> {
    let is_selected = |texture: &&'a FrameTexture| {
        texture.object == Some(workspace.selection.object)
            && (workspace.selection.part.is_none() || status.is_of_selected_part(workspace, texture))
    };
    status.pane.textures.iter().filter(|texture| texture.map == Some(map)).filter(is_selected).collect()
}

/// Returns whether Chart was clicked.
fn heading(ui: &mut Ui, form: &mut Form, section: &Section, texture: &FrameTexture, is_overridden: bool) -> bool {
    let row = ui.horizontal(|ui| {
        form.workspace.wishes.thumbnails.push(texture.id.clone());
        if thumbnail::show(ui, form.status.pane, texture) {
            form.workspace.reveal_texture(&texture.names[0]);
        }
        ui.label(subheading(section.title));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let button = ui.add_enabled(form.status.findings.study.is_none() && !is_overridden, Button::new("Chart"));
            let label = format!("Chart the {}", section.title.to_lowercase());
            button.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, &label));
            button
                .on_hover_text("Plots the picture's error against memory, for this map's formats and sizes.")
                .clicked()
        })
    });
    row.inner.inner
}

fn description(texture: &FrameTexture) -> String {
    let plain = || format!("{}  ·  {}", texture.format_name(), memory(texture.bytes()));
    format!(
        "{}×{}  ·  {}",
        texture.size.x,
        texture.size.y,
        texture.packed.as_deref().map_or_else(plain, block::encoding)
    )
}
