//! Text over the picture: what a view means, what is loading, and what went wrong.

use egui::{Align, Layout, Rect, RichText, Ui, UiBuilder};

use super::scales::Scale;
use crate::library::Severity;
use crate::scene::{Choice, CompareMode, Map, View};
use crate::ui::notes::color_of;
use crate::ui::widgets::overlay::card;
use crate::ui::widgets::theme::{ACCENT, DARK};
use crate::workspace::{Status, Workspace};

/// How long a note or warning is shown. Errors stay until they are dismissed.
const MESSAGE_SECONDS: f64 = 7.0;

/// A shorter compile gets no notice, which would only flicker.
const NOTICEABLE_SECONDS: f64 = 0.15;

const DROP_HELP: &str =
    "A scene or mesh opens. Images and material folders go onto the selected object or part. A sky replaces the sky.";

pub fn show(ui: &mut Ui, workspace: &mut Workspace, status: &Status, picture: Rect) {
    let corner = |ui: &mut Ui, layout: Layout| {
        let mut corner = ui.new_child(UiBuilder::new().max_rect(picture.shrink(8.0)).layout(layout));
        corner.shrink_clip_rect(picture);
        corner
    };
    let mut top = corner(ui, Layout::top_down(Align::Min));
    let view = workspace.document.scene.output.view;
    // Room for the left side's label, which has a line for each difference and one for the cost.
    if workspace.document.compare.mode != CompareMode::Off {
        top.add_space(20.0 + 17.0 * (1 + workspace.document.compare.against.len().min(4)) as f32);
    }
    if view != View::Shaded && Scale::of(&workspace.document.scene.output, 0).is_none() {
        card(&mut top, |ui| ui.label(pyramid_cost(workspace, status).unwrap_or(view.help().into())));
    }
    let measured = status.assets.objects.get(workspace.selection.object).and_then(|object| object.distortion);
    if let Some((distortion, (name, _))) =
        measured.filter(|distortion| distortion.covered > 0.0).zip(workspace.selected())
    {
        card(&mut top, |ui| ui.label(format!("Distortion of {name}, where 1 is none: {distortion}.")));
    }
    if let Some((step, share)) = &status.baking {
        let state = if status.shows_rough_bake { "Baking, with rough light maps shown meanwhile" } else { "Baking" };
        card(&mut top, |ui| ui.label(format!("{state}. {step}: {:.0}%", 100.0 * share)));
    }
    if let Some(seconds) = status.compiling_s.filter(|seconds| *seconds > NOTICEABLE_SECONDS) {
        let so_far = if seconds < 1.0 { String::new() } else { format!(" {} s", seconds as u32) };
        card(&mut top, |ui| ui.label(format!("Compiling shaders…{so_far}")));
    }
    if let Some(share) = status.drawing {
        card(&mut top, |ui| ui.label(format!("Drawing… {:.0}%", 100.0 * share)));
    }
    if ui.input(|input| !input.raw.hovered_files.is_empty()) {
        card(&mut top, |ui| ui.label(RichText::new(DROP_HELP).color(ACCENT)));
    }
    if let Some(awaited) = status.assets.awaited.first().map(String::as_str).or(status.is_opening.then_some("the file"))
    {
        card(&mut top, |ui| ui.label(format!("Preparing {awaited}…")));
    }

    let mut bottom = corner(ui, Layout::bottom_up(Align::Min));

    let now = ui.input(|input| input.time);
    workspace.messages.retain_mut(|message| {
        let left = *message.since.get_or_insert(now) + MESSAGE_SECONDS - now;
        let label = egui::Label::new(
            RichText::new(if message.severity == Severity::Error {
                format!("{}   ×", message.text)
            } else {
                message.text.clone()
            })
            .color(color_of(&DARK, message.severity)),
        )
        .sense(egui::Sense::click())
        .wrap();
        let is_dismissed = card(&mut bottom, |ui| ui.add(label)).on_hover_text("Click to dismiss.").clicked();
        if message.severity != Severity::Error {
            ui.ctx().request_repaint_after_secs(left.max(0.0) as f32);
        }
        !is_dismissed && (left > 0.0 || message.severity == Severity::Error)
    });
}

fn pyramid_cost(workspace: &Workspace, status: &Status) -> Option<String> {
    let scene = Some(&workspace.document.scene).filter(|scene| scene.output.view == View::Pyramid)?;
    let parts = &status.assets.objects.get(scene.subject_index())?.parts;
    let Some(map) = parts.iter().find_map(|part| part.map(Map::Color)) else {
        return Some("The selected object has no colour map.".into());
    };
    let base = map.level_bytes[0] as f64 / 1024.0;
    let rest = map.level_bytes[1..].iter().sum::<usize>() as f64 / 1024.0;
    let size = map.size;
    let count = map.level_bytes.len() - 1;
    let share = 100.0 * rest / base;
    Some(format!(
        "Level 0 is {}×{} and takes {base:.0} KiB. The other {count} levels take {rest:.0} KiB, {share:.1}% more.",
        size.x, size.y
    ))
}
