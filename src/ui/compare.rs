//! Comparing: the tab, the chart of error against cost, and what is laid over the picture.

use egui::{Align2, Button, Color32, CursorIcon, Key, Rect, RichText, Sense, Stroke, Ui, pos2, vec2};
use egui_plot::{AxisHints, Plot, PlotPoint, Points, Text};

use super::theme::{ACCENT, TEXT};
use super::widgets::{spoken, tag};
use super::workspace::{Action, Status, Workspace};
use crate::measure::PassTimes;
use crate::scene::{Choice, CompareMode, MinFilter, Scene, Technique, look_up};

const REFERENCE: &str = "output.reference=true";

pub fn tab(ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
    let compare = &mut workspace.scene.compare;
    if compare.mode != CompareMode::Off && compare.against.is_empty() {
        ui.label("Now change any setting. The other side keeps the value that it had.");
    }
    compare.against.retain(|entry| {
        let row = |ui: &mut Ui| {
            (
                ui.small_button("×").on_hover_text("Makes both sides alike in this.").clicked(),
                ui.add(egui::Label::new(RichText::new(entry).monospace()).truncate()),
            )
        };
        !ui.horizontal(row).inner.0
    });
    let help = "Converges to the ground truth on the other side: many samples a pixel, level 0 and the exact tracer.";
    if ui.button("Compare with the reference").on_hover_text(help).clicked() {
        compare.against = vec![REFERENCE.into()];
        compare.mode = if compare.mode == CompareMode::Off { CompareMode::Split } else { compare.mode };
    }
    ui.add_space(6.0);
    ui.label(RichText::new("Error against frame time").color(ACCENT));
    chart_buttons(ui, workspace, status);
    chart(ui, status);
}

fn chart_buttons(ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
    let Some((name, _)) = workspace.selected() else { return };
    let variant = |label: String, pairs: &[(&str, String)]| {
        let mut scene = Scene { compare: Default::default(), probe: Default::default(), ..workspace.scene.clone() };
        (scene.output.reference, scene.output.view) = (false, Default::default());
        let pairs: Vec<_> = pairs.iter().map(|(key, value)| (format!("objects.{name}.{key}"), value.clone())).collect();
        scene.patch(&pairs, None).ok().map(|()| (label, scene))
    };
    let filters = || {
        let plain = MinFilter::ALL.iter().map(|min| {
            variant(spoken(min.name()), &[("sampler.min", min.name().into()), ("sampler.anisotropy", "1".into())])
        });
        let stretched = [("4×", 4, "line"), ("16×", 16, "line"), ("EWA", 16, "ewa")].map(|(label, anisotropy, footprint)| {
            let sampler = format!("{{ min = 'linear-mipmap-linear', implementation = 'shader', anisotropy = {anisotropy}, footprint = '{footprint}' }}");
            variant(label.into(), &[("sampler", sampler)])
        });
        plain.chain(stretched).flatten().collect::<Vec<_>>()
    };
    let techniques = || {
        Technique::ALL
            .iter()
            .filter_map(|technique| variant(spoken(technique.name()), &[("detail.technique", technique.name().into())]))
            .collect()
    };
    let has_heights = status
        .stage
        .objects
        .get(workspace.object)
        .is_some_and(|object| object.parts.iter().any(|part| part.map(crate::scene::Map::Height).is_some()));

    let mut chosen = None;
    ui.horizontal(|ui| {
        let mut button = |label: &str, applies: bool| {
            let response = ui.add_enabled(applies && !status.findings.is_charting, Button::new(label));
            let response = response
                .on_hover_text("Times each on the selected object, and measures its FLIP error against the reference.");
            response
                .on_disabled_hover_text(if applies {
                    "A chart is being measured."
                } else {
                    "The material has no height map."
                })
                .clicked()
        };
        if button("Chart filters", true) {
            chosen = variant(String::new(), &[]).zip(Some(filters()));
        }
        if button("Chart techniques", has_heights) {
            chosen = variant(String::new(), &[("detail.technique", "exact".into())]).zip(Some(techniques()));
        }
        if status.findings.is_charting {
            ui.weak("Measuring…");
        }
    });
    if let Some(((_, mut reference), variants)) = chosen {
        reference.output.reference = true;
        workspace.actions.push(Action::Chart { reference: Box::new(reference), variants });
    }
}

fn chart(ui: &mut Ui, status: &Status) {
    let points = &status.findings.chart;
    if points.is_empty() {
        return;
    }
    let plot = Plot::new("error and cost")
        .height(190.0)
        .custom_x_axes(vec![AxisHints::new_x().label("ms a frame").label_spacing(22.0..=26.0)])
        .y_axis_label("mean FLIP")
        .include_x(0.0)
        .include_y(0.0);
    plot.allow_scroll(false)
        .grid_color(Color32::from_gray(60))
        .grid_spacing(20.0..=120.0)
        .set_margin_fraction(vec2(0.1, 0.12))
        .show(ui, |plot| {
            for (point, number) in points.iter().zip(1..) {
                let place = [point.frame_ms, point.score.flip_mean];
                plot.points(Points::new(&point.name, vec![place]).radius(3.5).color(ACCENT));
                plot.text(
                    Text::new(&point.name, PlotPoint::from(place), format!(" {number}"))
                        .anchor(Align2::LEFT_BOTTOM)
                        .color(TEXT),
                );
            }
        });
    egui::Grid::new("chart's numbers").spacing(vec2(10.0, 0.0)).show(ui, |ui| {
        for (point, number) in points.iter().zip(1..) {
            let cells = [
                format!("{number}  {}", point.name),
                format!("{:.1} ms", point.frame_ms),
                format!("{:.4}", point.score.flip_mean),
            ];
            cells.into_iter().for_each(|cell| _ = ui.label(cell));
            ui.end_row();
        }
    });
}

/// What a side has in the keys that differ.
fn caption(scene: &Scene, status: &Status, is_other: bool) -> String {
    let describe = |(path, other): (String, String)| {
        let (key, own) =
            super::applicability::Context::of(scene, status.stage, &path).value().or(look_up(scene, &path))?;
        let text = if is_other { other } else { own.to_string() };
        Some(match (&*path, text.trim_matches('"')) {
            ("output.reference", "true") => "Reference".into(),
            ("output.reference", _) => "As set".into(),
            (_, value) => format!("{}: {}", key.label, spoken(value.rsplit(['/', ':']).next().unwrap_or_default())),
        })
    };
    let milliseconds = if is_other {
        status.findings.other_ms
    } else {
        PassTimes::mean(status.frames.recent().iter().rev().take(1)).total()
    };
    let is_reference = scene.compare.against.iter().any(|entry| entry == REFERENCE) && is_other;
    let time = milliseconds.map_or("GPU time unavailable".into(), |time| {
        format!("GPU {time:.1} ms{}", if is_reference { " a sample" } else { "" })
    });
    scene.compare.pairs().into_iter().filter_map(describe).take(4).chain([time]).collect::<Vec<_>>().join("\n")
}

pub fn overlay(ui: &mut Ui, workspace: &mut Workspace, status: &Status, rect: Rect) {
    let (mode, findings, top) = (
        workspace.scene.compare.mode,
        status.findings,
        rect.top() + 44.0 * f32::from(!workspace.scene.output.view.is_lit()) + 8.0,
    );
    if let Some((_, map)) = findings.error.as_ref().filter(|_| mode == CompareMode::Error) {
        ui.painter().image(map.id(), rect, Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)), Color32::WHITE);
    }
    let summary = match (findings.converging, &findings.error) {
        (Some(samples), _) => Some(format!("Converging: {samples} of {} samples", workspace.scene.output.samples)),
        (None, Some((score, _))) => Some(format!("Mean FLIP {:.4}   PSNR {:.1} dB", score.flip_mean, score.psnr)),
        (None, None) => (mode == CompareMode::Error).then(|| "The error is measured once the scene is still.".into()),
    };
    summary.map(|text| tag(ui, rect, rect.right_bottom() - vec2(8.0, 8.0), Align2::RIGHT_BOTTOM, text));
    if mode == CompareMode::Off {
        return;
    }
    if mode == CompareMode::Split {
        let split = &mut workspace.scene.compare.split;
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
    tag(ui, rect, pos2(rect.left() + 8.0, top), Align2::LEFT_TOP, caption(&workspace.scene, status, false));
    let card =
        tag(ui, rect, pos2(rect.right() - 8.0, top), Align2::RIGHT_TOP, caption(&workspace.scene, status, true) + hint);
    let is_held = ui.interact(card, ui.scope_id().with("flip"), Sense::DRAG).is_pointer_button_down_on();
    workspace.is_flipped =
        is_held || (!ui.ctx().egui_wants_keyboard_input() && ui.input(|input| input.key_down(Key::B)));
}
