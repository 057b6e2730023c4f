//! The Compare panel, and a comparison's overlay on the picture.

use std::path::Path;

use egui::{Align2, Color32, CursorIcon, Key, Rect, RichText, Sense, Stroke, StrokeKind, Ui, pos2, vec2};

use super::shimmer::ShimmerMap;
use crate::document::Document;
use crate::files;
use crate::measure::{Patch, Score, three_digits};
use crate::scene::keys::{OutputKey, SceneKey};
use crate::scene::{CompareMode, Control, SceneFile, as_typed};
use crate::ui::settings::context::KeyContext;
use crate::ui::viewport::sides::sides_of;
use crate::ui::widgets::controls::{spoken, tag};
use crate::ui::widgets::keyboard::letters_are_free;
use crate::ui::widgets::patch;
use crate::ui::widgets::theme::{ACCENT, subheading};
use crate::workspace::{Action, FileTask, Panel, SidesError, Status, Workspace};

const REFERENCE: &str = "output.reference=true";
/// The labels over a picture that is narrower than this are shortened.
const NARROW: f32 = 520.0;
const SIDES: [&str; 2] = ["This side", "The other side"];

pub fn show(ui: &mut Ui, workspace: &mut Workspace, status: &Status, shimmer: &mut ShimmerMap) {
    differences(ui, &mut workspace.document);
    ui.horizontal_wrapped(|ui| {
        reference_button(ui, &mut workspace.document);
        let help = "Shows another model, material, image, sky or scene file from the same camera.";
        if ui.button("Compare with a file…").on_hover_text(help).clicked() {
            workspace.actions.push(Action::Choose(FileTask::Compare));
        }
    });
    ui.add_space(6.0);
    shimmer.controls(ui, workspace, status);
    ui.add_space(6.0);
    ui.label(subheading("Error against frame time"));
    if ui.button("Open the chart").on_hover_text(Panel::Chart.help()).clicked() {
        workspace.reveal(Panel::Chart);
    }
    if let Some((_, done)) = status.findings.study.as_ref().filter(|_| !status.findings.is_charting) {
        ui.horizontal(|ui| {
            ui.weak(format!("Measuring… {:.0}%", 100.0 * done));
            workspace.actions.extend(ui.button("Stop measuring").clicked().then_some(Action::StopStudy));
        });
    }
    if let Some(error) = differing(status) {
        ui.add_space(6.0);
        ui.label(subheading("Worst patch"));
        patch::show(ui, &error.patch, SIDES);
    }
}

/// Lists what the other side has of its own.
fn differences(ui: &mut Ui, document: &mut Document) {
    let is_removed = |ui: &mut Ui, entry: &str| {
        let row = ui.horizontal(|ui| {
            let button = ui.small_button("×").accessible_name(format!("Remove {entry}"));
            ui.add(egui::Label::new(RichText::new(entry).monospace()).wrap());
            button.on_hover_text("Makes both sides alike in this.").clicked()
        });
        row.inner
    };
    if document.compared.is_some() {
        document.compared.take_if(|(path, _)| is_removed(ui, &files::file_name(path)));
        ui.weak("This comparison is not saved, and the other side does not follow your changes.");
        return;
    }
    let compare = &mut document.compare;
    if compare.mode != CompareMode::Off && compare.against.is_empty() {
        ui.label("Now change any setting. The other side keeps the value that it had.");
    }
    compare.against.retain(|entry| !is_removed(ui, &with_file_name(entry)));
}

/// A `KEY=VALUE` setting, without the folder if its value is a file.
fn with_file_name(entry: &str) -> String {
    let file = entry.split_once('=').filter(|(_, value)| Path::new(value).is_absolute());
    file.map_or(entry.into(), |(key, path)| format!("{key}={}", files::file_name(path.as_ref())))
}

/// The error between the sides, unless they are equal or a reference is still converging.
fn differing<'a>(status: &'a Status) -> Option<&'a SidesError> {
    status.findings.error.as_ref().filter(|error| error.score.psnr.is_finite() && status.findings.converging.is_none())
}

fn outline_patch(ui: &Ui, error: &SidesError, rect: Rect) {
    let (scale, corner) = (rect.size() / error.map.texture.size_vec2(), error.score.patch.corner.as_vec2());
    let square = Rect::from_min_size(rect.min + vec2(corner.x, corner.y) * scale, Patch::SIDE as f32 * scale);
    ui.painter_at(rect).rect_stroke(square, 0.0, Stroke::new(1.0, ACCENT), StrokeKind::Outside);
}

pub fn reference_button(ui: &mut Ui, document: &mut Document) {
    let help = "Path traces the ground truth on the other side, and measures how far the picture is from it.";
    if ui.button("Compare with the reference").on_hover_text(help).clicked() {
        document.compared = None;
        let compare = &mut document.compare;
        compare.against = vec![REFERENCE.into()];
        compare.mode = if compare.mode == CompareMode::Off { CompareMode::Split } else { compare.mode };
    }
}

pub fn is_with_reference(scene: &SceneFile) -> bool {
    scene.compare.mode != CompareMode::Off && scene.compare.against.iter().any(|entry| entry == REFERENCE)
}

/// A file's name, with its folder's if the other file has the same name.
fn telling_name(path: &Path, other: &Path) -> String {
    let (name, folder) = (files::file_name(path), files::file_name(&files::folder_of(&files::absolute(path))));
    if name == files::file_name(other) { format!("{folder}/{name}") } else { name }
}

/// A side's label: its values of the keys that differ, and its cost.
fn caption(scene: &Document, status: &Status, is_other: bool, is_narrow: bool) -> String {
    let describe = |(path, other): (String, String)| {
        let context = KeyContext::of(scene, status.assets, &path)?;
        let (key, own) = context.value()?;
        let own = as_typed(&own);
        let (text, opposite) = if is_other { (other, own) } else { (own, other) };
        Some(match (context.key, text.trim_matches('"')) {
            (SceneKey::Output(OutputKey::Reference), "true") => "Reference".into(),
            (SceneKey::Output(OutputKey::Reference), _) => "As set".into(),
            (_, "0") if key.control == Control::Halvings => format!("{}: No limit", key.label),
            (_, value) if Path::new(value).is_absolute() => {
                format!("{}: {}", key.label, telling_name(value.as_ref(), opposite.as_ref()))
            }
            (_, value) => {
                let name = value.rsplit(['/', ':']).next().unwrap_or_default();
                format!("{}: {}", key.label, if name.contains('.') { name.into() } else { spoken(name) })
            }
        })
    };
    let is_reference = is_with_reference(scene) && is_other;
    let time = status.findings.costs[usize::from(is_other)].map_or("Timing…".into(), |cost| {
        let figures = if is_narrow { format!("{} ms", three_digits(cost.median_ms)) } else { cost.to_string() };
        format!("{} {figures}{}", spoken(cost.clock.label()), if is_reference { " a sample" } else { "" })
    });
    if let Some((path, _)) = &scene.compared {
        let (own, opposite) = if is_other { (path, &scene.name) } else { (&scene.name, path) };
        return format!("{}\n{time}", telling_name(own, opposite));
    }
    scene.compare.pairs().into_iter().filter_map(describe).take(4).chain([time]).collect::<Vec<_>>().join("\n")
}

pub fn overlay(ui: &mut Ui, workspace: &mut Workspace, status: &Status, rect: Rect) {
    let mode = workspace.document.compare.mode;
    let findings = status.findings;
    let (top, is_narrow) = (rect.top() + 8.0, rect.width() < NARROW);
    let summary = match (findings.converging, &findings.error) {
        (Some(samples), _) => {
            Some(format!("Converging: {samples} of {} samples", workspace.document.scene.output.samples))
        }
        (None, Some(error)) if error.score.psnr.is_infinite() => Some("Mean FLIP 0: the two sides are equal".into()),
        (None, Some(SidesError { score, .. })) if is_narrow => {
            Some(format!("FLIP {:.4}   Patch {:.3}   {:.1} dB", score.flip_mean, score.patch.flip, score.psnr))
        }
        (None, Some(SidesError { score: Score { flip_mean, psnr, patch }, .. })) => {
            Some(format!("Mean FLIP {flip_mean:.4}   Worst patch {:.3}   PSNR {psnr:.1} dB", patch.flip))
        }
        (None, None) => (mode == CompareMode::Error).then(|| "The error is measured once the scene is still.".into()),
    };
    let card = summary.map(|text| tag(ui, rect, rect.right_bottom() - vec2(8.0, 8.0), Align2::RIGHT_BOTTOM, text));
    if let Some((card, error)) = card.zip(differing(status)) {
        sides_of(rect, mode).into_iter().for_each(|side| outline_patch(ui, error, side));
        let response = ui.interact(card, ui.scope_id().with("error"), Sense::hover());
        response.on_hover_ui(|ui| patch::show(ui, &error.patch, SIDES));
    }
    if mode == CompareMode::Off {
        return;
    }
    if mode == CompareMode::Split {
        let split = &mut workspace.document.compare.split;
        let x = rect.left() + *split * rect.width();
        let response = ui.interact(
            Rect::from_x_y_ranges(x - 7.0..=x + 7.0, rect.y_range()),
            ui.scope_id().with("split"),
            Sense::DRAG,
        );
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Splitter, true, "Dividing line"));
        *split = (*split + response.on_hover_cursor(CursorIcon::ResizeHorizontal).drag_delta().x / rect.width())
            .clamp(0.0, 1.0);
        ui.painter_at(rect).vline(x, rect.y_range(), Stroke::new(1.5, Color32::WHITE));
        ui.painter_at(rect).circle(pos2(x, rect.center().y), 7.0, ACCENT, Stroke::new(1.5, Color32::WHITE));
    }
    let hint = if mode == CompareMode::Flip { "\nHold B or this label to see it" } else { "" };
    let (left, right) = rect.split_left_right_at_fraction(0.5);
    tag(
        ui,
        left,
        pos2(rect.left() + 8.0, top),
        Align2::LEFT_TOP,
        caption(&workspace.document, status, false, is_narrow),
    );
    let card = tag(
        ui,
        right,
        pos2(rect.right() - 8.0, top),
        Align2::RIGHT_TOP,
        caption(&workspace.document, status, true, is_narrow) + hint,
    );
    let is_held = ui.interact(card, ui.scope_id().with("flip"), Sense::DRAG).is_pointer_button_down_on();
    workspace.is_flipped = is_held || (letters_are_free(ui.ctx()) && ui.input(|input| input.key_down(Key::B)));
}
