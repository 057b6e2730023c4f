//! Each panel's state, and which code shows it.

use egui::{Rect, Ui};

use super::checker::Checker;
use super::course::authoring::Authoring;
use super::course::outline::Outline;
use super::course::{drawing, lesson, path, welcome};
use super::figure::FigureForm;
use super::help::Help;
use super::inspect::chart::Chart;
use super::inspect::code::Code;
use super::inspect::shimmer::ShimmerMap;
use super::inspect::{compare, probe};
use super::notes;
use super::optimizer::Optimizer;
use super::outliner::Outliner;
use super::pane::TexturePane;
use super::preferences::CourseProgress;
use super::settings::advice::AdviceForm;
use super::settings::bake_tab::BakeTab;
use super::settings::form::Form;
use super::settings::properties::Properties;
use super::settings::{choosers, memory_tab};
use super::tabs::Tab;
use super::texture_table::TextureTable;
use super::timing::{frame_times, summary};
use super::widgets::keyboard::scrolled;
use crate::workspace::Panel;

#[derive(Default)]
pub struct Contents {
    pub outline: Outline,
    pub properties: Properties,
    pub pane: TexturePane,
    pub chart: Chart,
    pub shimmer: ShimmerMap,
    outliner: Outliner,
    textures: TextureTable,
    code: Code,
    advice: AdviceForm,
    checker: Checker,
    figure: FigureForm,
    authoring: Authoring,
    optimizer: Optimizer,
    bake: BakeTab,
    help: Help,
}

impl Contents {
    pub fn start_document(&mut self) {
        (self.pane, self.chart, self.code, self.outliner) = Default::default();
        self.properties.search.text.clear();
    }

    pub fn show(&mut self, ui: &mut Ui, panel: Panel, form: &mut Form, progress: &mut CourseProgress, picture: Rect) {
        let status = form.status;
        match panel {
            Panel::Welcome => scrolled(ui, panel, |ui| welcome::show(ui, form.workspace, status, progress)),
            Panel::Lesson => {
                path::note_progress(progress, form.workspace, status);
                lesson::show(ui, form);
            }
            Panel::Course => self.outline.show(ui, form.workspace, status, progress),
            Panel::Outliner => self.outliner.show(ui, form.workspace, status),
            Panel::Properties => self.properties.show(ui, form.workspace, status),
            Panel::Memory => scrolled(ui, panel, |ui| {
                choosers::object_and_part(ui, form.workspace, status, false);
                memory_tab::show(ui, form, &mut self.advice, &mut self.chart);
            }),
            Panel::Check => scrolled(ui, panel, |ui| self.checker.show(ui, form.workspace, status)),
            Panel::Optimize => scrolled(ui, panel, |ui| self.optimizer.show(ui, form.workspace, status)),
            Panel::Compare => scrolled(ui, panel, |ui| {
                form.sections(ui, Tab::Compare);
                compare::show(ui, form.workspace, status, &mut self.shimmer);
            }),
            Panel::Figure => scrolled(ui, panel, |ui| self.figure.show(ui, form.workspace, status)),
            Panel::Authoring => scrolled(ui, panel, |ui| self.authoring.show(ui, form.workspace)),
            Panel::Drawing => drawing::show(ui, form.workspace, status),
            Panel::Probe => scrolled(ui, panel, |ui| {
                form.row(ui, "probe.enabled");
                probe::show(ui, form.workspace, status);
            }),
            Panel::Bake => scrolled(ui, panel, |ui| {
                choosers::object_and_part(ui, form.workspace, status, false);
                form.sections(ui, Tab::Bake);
                self.bake.show(ui, form.workspace, status);
            }),
            Panel::Pane => self.pane.show(ui, form.workspace, status),
            Panel::Textures => self.textures.show(ui, form.workspace, status),
            Panel::Notes => scrolled(ui, panel, |ui| notes::show(ui, form.workspace, status, picture)),
            Panel::Chart => self.chart.show(ui, form.workspace, status),
            Panel::Code => self.code.show(ui, form.workspace, status),
            Panel::FrameTimes => frame_times::show(ui, form.workspace, status),
            Panel::Recording => scrolled(ui, panel, |ui| summary::show(ui, form.workspace)),
            Panel::Help => self.help.show(ui),
        }
    }
}
