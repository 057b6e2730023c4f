//! The chart of error against cost: what to chart, and its window.

use egui::{Button, Grid, Rect, RichText, ScrollArea, Ui, vec2};

use super::chart_plot;
use super::contenders;
use crate::measure::{memory, three_digits};
use crate::scene::keys::{DetailKey, ObjectKey, SceneKey};
use crate::scene::{Choice, Map, Named, Scene, as_number};
use crate::ui::settings::context::KeyContext;
use crate::ui::tabs::Tab;
use crate::ui::widgets::controls::spoken;
use crate::ui::widgets::overlay::window_over;
use crate::ui::widgets::patch;
use crate::ui::widgets::theme::{palette, subheading};
use crate::workspace::{Action, ChartPoint, Status, Study, Workspace};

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

/// The tabs whose keys can be charted.
const TABS: [Tab; 6] = [Tab::Material, Tab::Sampling, Tab::Mapping, Tab::Detail, Tab::Reflection, Tab::Light];

#[derive(Default)]
pub struct ChartWindow {
    pub(super) is_open: bool,
    /// The scene that the chart was measured on.
    charted: Option<Scene>,
}

impl ChartWindow {
    pub fn controls(&mut self, ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
        ui.label(subheading("Error against frame time"));
        let chosen = ui.add_enabled_ui(status.findings.study.is_none(), |ui| {
            ui.horizontal_wrapped(|ui| choose(ui, workspace, status)).inner
        });
        chosen.inner.into_iter().for_each(|study| self.start(workspace, study));
        if !status.findings.chart.is_empty() && !self.is_open {
            self.is_open = ui.button("Show the chart").clicked();
        }
    }

    fn start(&mut self, workspace: &mut Workspace, study: Study) {
        // Pause, so that the points and the scene that a click changes all have the same animation time.
        workspace.document.scene.animation.playing = false;
        self.charted = Some(workspace.as_measured());
        self.is_open = true;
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

    pub fn show(&mut self, ui: &Ui, workspace: &mut Workspace, status: &Status, picture: Rect) {
        let points = &status.findings.chart;
        let mut is_open = self.is_open && !points.is_empty();
        if !is_open {
            return;
        }
        let title = if points[0].bytes.is_some() { "Error against memory" } else { "Error against frame time" };
        let window = window_over(picture, title, vec2(900.0, 470.0));
        window.open(&mut is_open).show(ui.ctx(), |ui| {
            let is_current = self.charted.as_ref().is_some_and(|charted| *charted == workspace.as_measured());
            heading(ui, workspace, status, is_current);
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
            let clicked = ui.horizontal_top(|ui| {
                let in_table =
                    ScrollArea::vertical().show(ui, |ui| ui.vertical(|ui| table(ui, points, in_use)).inner).inner;
                chart_plot::show(ui, points, in_use).or(in_table)
            });
            if let Some(point) = clicked.inner.map(|index| &points[index]) {
                point.settings.iter().for_each(|(path, value)| workspace.set(path, value));
                self.charted = is_current.then(|| workspace.as_measured());
            }
        });
        self.is_open = is_open;
    }
}

fn choose(ui: &mut Ui, workspace: &Workspace, status: &Status) -> Option<Study> {
    let sampler = workspace.path_of("sampler")?;
    let help = "Times each on the selected object or part, and measures its FLIP error against the reference.";
    let filters = ui.button("Chart filters").on_hover_text(help);
    let has_heights = status.selected_parts(workspace).any(|part| part.map(Map::Height).is_some());
    let mut techniques = ui.add_enabled(has_heights, Button::new("Chart techniques")).on_hover_text(help);
    if !has_heights {
        techniques = techniques.on_disabled_hover_text("The material has no height map.");
    }
    let mut path =
        techniques.clicked().then(|| workspace.path_of(&ObjectKey::Detail(DetailKey::Technique).to_string())).flatten();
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

fn heading(ui: &mut Ui, workspace: &Workspace, status: &Status, is_current: bool) {
    let Some((path, _)) = status.findings.chart[0].settings.first() else { return };
    let label = KeyContext::of(&workspace.document, status.assets, path).and_then(|context| context.value());
    ui.horizontal_wrapped(|ui| {
        ui.strong(label.map_or("", |(key, _)| key.label));
        ui.weak(path);
        if !is_current {
            ui.label(RichText::new("The scene has changed since this was measured.").color(palette(ui).accent));
        } else if status.findings.study.is_some() {
            ui.label(RichText::new("The times are still settling.").color(palette(ui).accent));
        }
    });
    let remark = match SceneKey::parse(path) {
        Some(SceneKey::Objects(Named(_, ObjectKey::Detail(DetailKey::Technique)))) => TECHNIQUES,
        Some(key) if key.has_ground_truth() => "",
        Some(_) | None => AS_SET,
    };
    let reading = if status.findings.chart[0].bytes.is_some() { STORAGE.into() } else { format!("{READING} {remark}") };
    ui.label(RichText::new(reading).small().weak());
}

fn table(ui: &mut Ui, points: &[ChartPoint], in_use: Option<usize>) -> Option<usize> {
    let mut clicked = None;
    Grid::new("chart's numbers").spacing(vec2(8.0, 1.0)).min_col_width(0.0).show(ui, |ui| {
        ["", "ms", "", "FLIP", "patch"]
            .into_iter()
            .chain(points[0].bytes.map(|_| "memory"))
            .for_each(|heading| _ = ui.label(RichText::new(heading).small().color(palette(ui).accent)));
        ui.end_row();
        for (index, ChartPoint { name, cost, score, patch: picture, bytes, .. }) in points.iter().enumerate() {
            clicked = ui.selectable_label(in_use == Some(index), name).clicked().then_some(index).or(clicked);
            ui.label(three_digits(cost.median_ms));
            let spread =
                cost.quartiles_ms.map(|[low, high]| format!("±{}%", (50.0 * (high - low) / cost.median_ms).ceil()));
            ui.weak(spread.unwrap_or_default());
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
