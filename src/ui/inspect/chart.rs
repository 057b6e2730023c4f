//! The chart of error against cost: what to chart, and its panel.

use egui::{Button, Grid, ProgressBar, RichText, Ui, vec2};

use super::chart_plot;
use super::contenders;
use crate::measure::{memory, three_digits};
use crate::scene::keys::{DetailKey, ObjectKey, SceneKey};
use crate::scene::{Choice, Map, Named, Scene, as_number};
use crate::ui::settings::context::KeyContext;
use crate::ui::tabs::Tab;
use crate::ui::widgets::controls::{elided, spoken};

use crate::ui::widgets::keyboard::scrolled;
use crate::ui::widgets::patch;
use crate::ui::widgets::theme::palette;
use crate::workspace::{Action, ChartPoint, FileTask, Panel, Status, Study, Workspace};

const READING: &str = "Lower is nearer the reference. A mean hides small faults, so point at a worst patch to see it. \
    The line joins the settings that nothing beats in both error and time. A bar covers the middle half of the \
    timings. Click a point to use it.";

const STORAGE: &str = "Auto is the file's own format, uncompressed for a PNG or a JPEG. Error is against this view with \
    the map as its file has it. A mean hides small faults, so point at a worst patch to see it. Advice looks from other \
    sides too, and so may need more. The line joins the choices that nothing beats in both error and memory. Click a \
    point to use it.";

const TECHNIQUES: &str =
    "Detail in the wrong place counts as error, so a normal map can score worse than none and still look better.";

const AS_SET: &str = "The reference keeps this setting as it was, so the error is only the distance from that picture.";

const EMPTY: &str = "Each choice is timed, and its picture is scored against the path-traced reference.";
const WAITING: &str =
    "The reference is being path traced, and then each choice is scored and timed. Without a GPU this takes a while.";
/// Below this width the plot goes under the table.
const SIDE_BY_SIDE_WIDTH: f32 = 680.0;
/// Below this width the table leaves out the spread of the times.
const FULL_TABLE_WIDTH: f32 = 400.0;
/// The width of the table's columns of numbers, without that.
const NUMBERS_WIDTH: f32 = 168.0;
const LEAST_PLOT_HEIGHT: f32 = 190.0;
/// The tabs whose keys can be charted.
const TABS: [Tab; 6] = [Tab::Material, Tab::Sampling, Tab::Mapping, Tab::Detail, Tab::Reflection, Tab::Light];

#[derive(Default)]
pub struct Chart {
    /// Whether the techniques are to be charted once the scene has loaded.
    pub awaits_techniques: bool,
    /// The scene that the chart was measured on.
    charted: Option<Scene>,
}

impl Chart {
    fn start(&mut self, workspace: &mut Workspace, study: Study) {
        self.charted = Some(timeless(workspace));
        workspace.reveal(Panel::Chart);
        workspace.actions.push(Action::Study(study));
    }

    /// Charts one map of the selected object or part.
    pub fn of_storage(&mut self, workspace: &mut Workspace, status: &Status, map: Map) {
        let table = workspace.path_of(&format!("storage.{}", map.name()));
        let part = status.selected_parts(workspace).find(|part| part.map(map).is_some());
        let study = table
            .zip(part)
            .and_then(|(table, part)| contenders::of_storage(&workspace.as_measured().into(), &table, part, map));
        study.into_iter().for_each(|study| self.start(workspace, study));
    }

    pub fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
        let bottom = ui.max_rect().bottom();
        let top = ui.cursor().top();
        scrolled(ui, "chart", |ui| {
            ui.horizontal_wrapped(|ui| self.controls(ui, workspace, status));
            if self.charted.is_some() && !status.findings.chart.is_empty() {
                self.results(ui, workspace, status, bottom - top);
            } else {
                ui.weak(if status.findings.is_charting || self.awaits_techniques { WAITING } else { EMPTY });
            }
        });
    }

    fn controls(&mut self, ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
        if let Some((step, done)) = &status.findings.study {
            ui.add(ProgressBar::new(*done).desired_width(60.0).desired_height(8.0)).accessible_name(step);
            workspace.actions.extend(ui.button("Stop measuring").clicked().then_some(Action::StopStudy));
            ui.add(egui::Label::new(RichText::new(step).weak()).extend());
            return;
        }
        // The chart is measured at the picture's size, which is known once the scene has a frame time.
        let is_ready = status.prepared_for(workspace).is_some() && !status.frames.recent().is_empty();
        let is_due = self.awaits_techniques && is_ready;
        self.awaits_techniques &= !is_due;
        choose(ui, workspace, status, is_due).into_iter().for_each(|study| self.start(workspace, study));
        if !status.findings.chart.is_empty()
            && ui.button("Save the chart…").on_hover_text("Writes it on white, as SVG or PNG.").clicked()
        {
            let sketch = super::chart_sketch::of(&status.findings.chart, status.adapter);
            workspace.actions.extend(sketch.map(|sketch| Action::Choose(FileTask::SaveSketch(Box::new(sketch)))));
        }
    }

    /// `height` is that of the whole panel.
    fn results(&mut self, ui: &mut Ui, workspace: &mut Workspace, status: &Status, height: f32) {
        let points = &status.findings.chart;
        let is_current = self.charted.as_ref().is_some_and(|charted| *charted == timeless(workspace));
        let reading = heading(ui, workspace, status, is_current);
        let is_set = |point: &ChartPoint| {
            point.settings.iter().all(|(path, value)| {
                let in_force =
                    KeyContext::of(&workspace.document, status.assets, path).and_then(|context| context.value());
                in_force.is_some_and(|(_, own)| {
                    own == *value || as_number(&own).is_some_and(|own| Some(own) == as_number(value))
                })
            })
        };
        let in_use = points.iter().position(is_set);
        let height = (height - ui.min_rect().height() - 8.0).max(LEAST_PLOT_HEIGHT);
        let clicked = if ui.available_width() < SIDE_BY_SIDE_WIDTH {
            ui.vertical(|ui| table(ui, points, in_use).or(chart_plot::show(ui, points, in_use, height)))
        } else {
            ui.horizontal_top(|ui| {
                let in_table = ui.vertical(|ui| table(ui, points, in_use)).inner;
                ui.add_space(10.0);
                chart_plot::show(ui, points, in_use, height).or(in_table)
            })
        };
        ui.label(RichText::new(reading).small().weak());
        if let Some(point) = clicked.inner.map(|index| &points[index]) {
            point.settings.iter().for_each(|(path, value)| workspace.set(path, value));
            if is_current {
                self.charted = Some(timeless(workspace));
            }
        }
    }
}

/// The scene as it is charted, whatever its animation has done since.
fn timeless(workspace: &Workspace) -> Scene {
    Scene { animation: Default::default(), ..workspace.as_measured() }
}

/// With `wants_techniques`, it acts as if their button were clicked.
fn choose(ui: &mut Ui, workspace: &Workspace, status: &Status, wants_techniques: bool) -> Option<Study> {
    let sampler = workspace.path_of("sampler")?;
    let help = "Times each on the selected object or part, and measures its FLIP error against the reference.";
    let filters = ui.button("Chart filters").on_hover_text(help);
    let has_heights = status.selected_parts(workspace).any(|part| part.map(Map::Height).is_some());
    let mut techniques = ui.add_enabled(has_heights, Button::new("Chart techniques")).on_hover_text(help);
    if !has_heights {
        techniques = techniques.on_disabled_hover_text("The material has no height map.");
    }
    let mut path = (techniques.clicked() || wants_techniques)
        .then(|| workspace.path_of(&ObjectKey::Detail(DetailKey::Technique).to_string()))
        .flatten();
    ui.menu_button("Chart a setting…", |ui| {
        for tab in TABS {
            ui.menu_button(spoken(tab.name()), |ui| path = key_menu(ui, tab, workspace, status).or(path.take()));
        }
    });
    if filters.clicked() {
        return Some(contenders::of_filters(&workspace.as_measured().into(), &sampler));
    }
    contenders::of_key(&workspace.as_measured().into(), status.assets, &path?)
}

/// A menu of the tab's keys that apply and have choices or a range. Returns the path of the clicked key.
fn key_menu(ui: &mut Ui, tab: Tab, workspace: &Workspace, status: &Status) -> Option<String> {
    let mut chosen = None;
    for section in tab.sections() {
        let chartable = |path: String| {
            let context = KeyContext::of(&workspace.document, status.assets, &path)
                .filter(|context| context.why_not().is_none())?;
            context.value().filter(|(key, _)| contenders::has_values(key)).map(|(key, _)| (path, key))
        };
        let keys: Vec<_> = section.paths(workspace).into_iter().filter_map(chartable).collect();
        if !keys.is_empty() {
            ui.label(RichText::new(section.title).small().color(palette(ui).accent));
        }
        for (path, key) in keys {
            chosen =
                ui.button(key.label).on_hover_text(key.help().replace('`', "")).clicked().then_some(path).or(chosen);
        }
    }
    chosen
}

/// Returns the text that says how to read the chart.
fn heading(ui: &mut Ui, workspace: &Workspace, status: &Status, is_current: bool) -> String {
    let Some((path, _)) = status.findings.chart[0].settings.first() else { return String::new() };
    let label = KeyContext::of(&workspace.document, status.assets, path).and_then(|context| context.value());
    ui.horizontal_wrapped(|ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        ui.strong(label.map_or("", |(key, _)| key.label)).on_hover_text(path);
        if !is_current {
            ui.label(RichText::new("The scene has changed since this chart.").color(palette(ui).accent));
        } else if status.findings.study.is_some() {
            ui.label(RichText::new("The times are still settling.").color(palette(ui).accent));
        }
    });
    let remark = match SceneKey::parse(path) {
        Some(SceneKey::Objects(Named(_, ObjectKey::Detail(DetailKey::Technique)))) => TECHNIQUES,
        Some(key) if key.has_ground_truth() => "",
        Some(_) | None => AS_SET,
    };
    if status.findings.chart[0].bytes.is_some() { STORAGE.into() } else { format!("{READING} {remark}") }
}

fn table(ui: &mut Ui, points: &[ChartPoint], in_use: Option<usize>) -> Option<usize> {
    let (has_spread, name_width) = (ui.available_width() >= FULL_TABLE_WIDTH, ui.available_width() - NUMBERS_WIDTH);
    let mut clicked = None;
    (ui.spacing_mut().button_padding.y, ui.spacing_mut().interact_size.y) = (0.0, 17.0);
    Grid::new("chart's numbers").spacing(vec2(8.0, 1.0)).min_col_width(0.0).show(ui, |ui| {
        let headings = [
            ("", ""),
            ("ms", "The median time of a frame."),
            ("", ""),
            ("error", "The mean FLIP against the reference, from 0 (alike) to 1."),
            ("worst", patch::SCALE),
        ];
        for (heading, help) in headings.into_iter().chain(points[0].bytes.map(|_| ("memory", "With all mip levels."))) {
            ui.label(RichText::new(heading).small().color(palette(ui).accent)).on_hover_text(help);
        }
        ui.end_row();
        for (index, ChartPoint { name, cost, score, patch: picture, bytes, .. }) in points.iter().enumerate() {
            let button = ui.selectable_label(in_use == Some(index), elided(ui, name, name_width)).accessible_name(name);
            clicked = button.on_hover_text(name).clicked().then_some(index).or(clicked);
            ui.label(three_digits(cost.median_ms));
            let spread =
                cost.quartiles_ms.map(|[low, high]| format!("±{}%", (50.0 * (high - low) / cost.median_ms).ceil()));
            ui.weak(spread.filter(|_| has_spread).unwrap_or_default());
            ui.label(format!("{:.4}", score.flip_mean));
            ui.label(format!("{:.2}", score.patch.flip)).on_hover_ui(|ui| {
                patch::show_image(ui, "chart", picture, ["Reference", name]);
                ui.label(RichText::new(patch::SCALE).small());
            });
            bytes.map(|bytes| ui.label(memory(bytes)));
            ui.end_row();
        }
    });
    clicked
}
