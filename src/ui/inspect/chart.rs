//! The chart of error against cost.

use egui::{Align2, Button, RichText, Ui, vec2};
use egui_plot::{AxisHints, Line, Plot, PlotPoint, Points, Text};

use crate::measure::three_digits;
use crate::scene::{Choice, Map, MinFilter, Scene, Technique};
use crate::ui::state::action::Action;
use crate::ui::state::status::Status;
use crate::ui::state::workspace::Workspace;
use crate::ui::widgets::axis::with_round_y_axis;
use crate::ui::widgets::controls::spoken;
use crate::ui::widgets::theme::{ACCENT, TEXT};

const READING: &str = "Lower is nearer the reference, and under about 0.02 is hard to see. Detail that is in the \
    wrong place counts as error, so a normal map can score worse than none and still look better. Each time is a \
    median; its bar and its ± cover the middle half of the timings.";

pub fn show(ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
    ui.label(RichText::new("Error against frame time").color(ACCENT));
    buttons(ui, workspace, status);
    if !status.findings.chart.is_empty() {
        if workspace.charted.as_ref().is_some_and(|charted| *charted != measured_part(workspace)) {
            ui.label(RichText::new("The scene has changed since this was measured.").color(ACCENT));
        }
        plot(ui, status);
        ui.label(RichText::new(READING).small().weak());
    }
}

fn measured_part(workspace: &Workspace) -> Scene {
    Scene { compare: Default::default(), probe: Default::default(), ..workspace.timeless() }
}

fn buttons(ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
    let Some((name, _)) = workspace.selected() else { return };
    let variant = |label: String, pairs: &[(&str, String)]| {
        let mut scene = Scene { compare: Default::default(), probe: Default::default(), ..workspace.scene.clone() };
        scene.output.reference = false;
        scene.output.view = Default::default();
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
        .assets
        .objects
        .get(workspace.object)
        .is_some_and(|object| object.parts.iter().any(|part| part.map(Map::Height).is_some()));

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
        workspace.charted = Some(measured_part(workspace));
        workspace.actions.push(Action::Chart { reference: Box::new(reference), variants });
    }
}

fn plot(ui: &mut Ui, status: &Status) {
    let points = &status.findings.chart;
    let plot = Plot::new("error and cost")
        .height(190.0)
        .custom_x_axes(vec![
            AxisHints::new_x()
                .label(format!("ms a frame, {}", points[0].cost.clock.label()))
                .label_spacing(22.0..=26.0),
        ])
        .y_axis_label("mean FLIP")
        .include_x(0.0)
        .show_grid([false, true]);
    with_round_y_axis(plot, points.iter().map(|point| point.score.flip_mean).fold(1e-3, f64::max))
        .allow_scroll(false)
        .set_margin_fraction(vec2(0.1, 0.12))
        .show(ui, |plot| {
            for (point, number) in points.iter().zip(1..) {
                let place = [point.cost.median_ms, point.score.flip_mean];
                if let Some(quartiles) = point.cost.quartiles_ms {
                    let ends = quartiles.map(|time| [time, point.score.flip_mean]).to_vec();
                    plot.line(Line::new(&point.name, ends).color(ACCENT));
                }
                plot.points(Points::new(&point.name, vec![place]).radius(3.5).color(ACCENT));
                plot.text(
                    Text::new(&point.name, PlotPoint::from(place), format!(" {number} "))
                        // Neighbours in the list are often neighbours here, so their numbers take turns round the dot.
                        .anchor(
                            [Align2::LEFT_BOTTOM, Align2::RIGHT_BOTTOM, Align2::LEFT_TOP, Align2::RIGHT_TOP]
                                [number % 4],
                        )
                        .color(TEXT),
                );
            }
        });
    egui::Grid::new("chart's numbers").spacing(vec2(10.0, 0.0)).show(ui, |ui| {
        for (point, number) in points.iter().zip(1..) {
            let cells = [
                format!("{number}  {}", point.name),
                format!("{} ms", three_digits(point.cost.median_ms)),
                point.cost.quartiles_ms.map_or(String::new(), |[low, high]| {
                    format!("±{}%", (50.0 * (high - low) / point.cost.median_ms).ceil())
                }),
                format!("{:.4}", point.score.flip_mean),
            ];
            cells.into_iter().for_each(|cell| _ = ui.label(cell));
            ui.end_row();
        }
    });
}
