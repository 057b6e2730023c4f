//! Choosing the part of a mesh that the settings belong to.

use egui::{Align, Button, ComboBox, Layout, RichText, Ui};

use super::form::LABEL_WIDTH;
use crate::workspace::{Status, Workspace};

const ALL: &str = "All parts";

pub fn show(ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
    let Some(prepared) =
        status.assets.objects.get(workspace.selection.object).filter(|object| object.named_parts.len() > 1)
    else {
        return;
    };
    let mut chosen = workspace.selection.part.clone();
    ui.horizontal(|ui| {
        let label = ui.weak("Selected part");
        ui.add_space((LABEL_WIDTH - label.rect.width()).max(0.0));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            isolate_button(ui, workspace);
            let combo = ComboBox::from_id_salt("part").selected_text(chosen.as_deref().unwrap_or(ALL));
            let entries = |ui: &mut Ui| {
                ui.selectable_value(&mut chosen, None, ALL);
                prepared.named_parts.keys().for_each(|name| _ = ui.selectable_value(&mut chosen, Some(name.clone()), name));
            };
            let help = "The part that material, sampling, mapping and detail belong to; a click in the picture selects one too.";
            combo.width(ui.available_width()).truncate().show_ui(ui, entries).response.labelled_by(label.id).on_hover_text(help);
        });
    });
    if chosen != workspace.selection.part {
        workspace.select_part(chosen);
    }
    let index = workspace.selection.object;
    let Some((_, object)) = workspace.document.scene.objects.get_index_mut(index) else { return };
    match &workspace.selection.part {
        None if !object.parts.is_empty() => {
            _ = ui.label(RichText::new("A change goes to the parts that have no value of their own.").small().weak())
        }
        None => {
            _ = ui.label(RichText::new("The first part's values are shown, and a change goes to all.").small().weak())
        }
        Some(part) if object.parts.contains_key(part) => {
            if ui.small_button("Reset this part").on_hover_text("Drops the settings that it has of its own.").clicked()
            {
                object.parts.shift_remove(part);
            }
        }
        Some(_) => _ = ui.label(RichText::new("A change goes to this part alone.").small().weak()),
    }
}

/// Toggles isolation of the selected part. With no part selected, the button can only turn it off.
fn isolate_button(ui: &mut Ui, workspace: &mut Workspace) {
    let is_on = !workspace.document.scene.shows(None);
    let button = ui.add_enabled(
        is_on || workspace.selection.part.is_some(),
        Button::selectable(is_on, "Isolate").frame_when_inactive(true),
    );
    if button.on_hover_text("Hides all but the selected part.").on_disabled_hover_text("Select a part first.").clicked()
    {
        workspace.isolate(!is_on);
    }
}
