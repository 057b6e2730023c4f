//! A lesson's or an exercise's text: Markdown with formulas, pictures, drawings and code.

mod flow;
mod formula;
mod listing;
mod picture;

use std::path::{Path, PathBuf};

use egui::{RichText, Ui};

use super::course::drawing;
use super::widgets::theme::palette;
use crate::explain::{Link, Pixel};
use crate::library::Severity;
use crate::scene::TextFormat;
use crate::typeset::{Block, Span, blocks_of};
use crate::workspace::{Action, Status, Workspace};

pub struct Prose<'a> {
    pub format: TextFormat,
    /// Of its letters.
    pub size: f32,
    /// The file that it is from, beside which its pictures lie.
    pub owner: PathBuf,
    pixel: Option<&'a Pixel>,
    needs_pixel: bool,
    clicked: Option<String>,
}

pub fn paragraphs_of(text: &str) -> impl Iterator<Item = &str> {
    text.split("\n\n").map(str::trim).filter(|paragraph| !paragraph.is_empty())
}

impl<'a> Prose<'a> {
    pub fn new(format: TextFormat, size: f32, owner: &Path, status: &Status<'a>) -> Self {
        let pixel = status.findings.explained.as_deref();
        Self { format, size, owner: owner.into(), pixel, needs_pixel: false, clicked: None }
    }

    /// The size of letters that suits a panel.
    pub fn size_in(ui: &Ui) -> f32 {
        if ui.available_width() < 340.0 { 13.5 } else { 14.5 }
    }

    pub fn show(&mut self, ui: &mut Ui, text: &str) {
        if self.format == TextFormat::Plain {
            for paragraph in paragraphs_of(text) {
                ui.label(RichText::new(paragraph).size(self.size).line_height(Some((1.5 * self.size).round())));
                ui.add_space(5.0);
            }
            return;
        }
        for (index, block) in blocks_of(text).iter().enumerate() {
            ui.push_id((text, index), |ui| self.block(ui, block));
            ui.add_space(0.25 * self.size);
        }
    }

    fn block(&mut self, ui: &mut Ui, block: &Block) {
        match block {
            Block::Paragraph { spans, depth, marker } => {
                self.flow(ui, spans, (*depth).min(4) as f32 * 1.4 * self.size, marker.as_deref())
            }
            Block::Heading(spans) => {
                let bold: Vec<Span> = spans.iter().map(|span| Span { is_bold: true, ..span.clone() }).collect();
                self.flow(ui, &bold, 0.0, None);
            }
            Block::Formula(tex) => self.display_formula(ui, tex),
            Block::Code(tabs) => listing::show(ui, tabs, self.size),
            Block::Picture { source, caption } => {
                if let Link::Drawing(named) = Link::of(source) {
                    self.needs_pixel = true;
                    drawing::inline(ui, named, self.pixel);
                } else {
                    picture::show(ui, source, caption, &self.owner);
                }
                if !caption.is_empty() {
                    ui.label(RichText::new(caption).size(0.85 * self.size).color(palette(ui).faint));
                }
            }
        }
    }

    /// Asks for the pixel if the text needs it, and follows a link that was clicked.
    pub fn finish(self, workspace: &mut Workspace, status: &Status) {
        workspace.wishes.needs_explaining |= self.needs_pixel;
        let Some(address) = self.clicked else { return };
        let followed = match Link::of(&address) {
            Link::Web(url) => {
                workspace.actions.push(Action::Browse(url.into()));
                Some(())
            }
            Link::Lesson(name) => {
                status.lessons().find(|lesson| lesson.is_named(name)).map(|lesson| workspace.open_lesson(lesson))
            }
            Link::Exercise(name) => status
                .exercises()
                .find(|exercise| exercise.name == name)
                .map(|exercise| workspace.exercise = Some(exercise.clone())),
            Link::Drawing(_) | Link::Other => None,
        };
        if followed.is_none() {
            workspace
                .say(Severity::Warning, format!("The link to {address} leads to no web page, lesson or exercise."));
        }
    }
}
