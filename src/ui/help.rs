//! The Help panel: the mouse, the keys and a glossary.

use egui::{Label, RichText, Ui, vec2};
use strum::IntoEnumIterator;

use super::commands::Command;
use super::widgets::keyboard::scrolled;
use super::widgets::list::SearchField;
use super::widgets::theme::palette;

/// A line for each term: `Term: its meaning.`
pub const GLOSSARY: &str = include_str!("../../assets/glossary.txt");
const TERM_WIDTH: f32 = 104.0;

/// What the picture answers to. The commands list their own shortcuts.
const IN_THE_PICTURE: &[(&str, &str)] = &[
    ("Drag, arrows", "Orbits, or looks round if the Camera menu says Walk or Fly."),
    ("Right-drag", "Pans, as does a drag with Shift."),
    ("Scroll", "Zooms."),
    ("Click", "Selects an object or a part, and moves the probe."),
    ("Double click", "Sets the point that the camera orbits."),
    ("W A S D", "Moves the camera. Q and E go down and up, and Shift hurries."),
    ("Ctrl-drag", "Moves the selected light."),
    ("F", "Frames the selection."),
    ("B", "Shows the other side of a flip comparison while it is held."),
];
const ELSEWHERE: &[(&str, &str)] = &[
    ("Arrows, Page Up, Page Down", "While presenting, go through the steps and the lessons."),
    ("Tab", "Goes to the next control. Space or Enter uses it, and Escape leaves it."),
    ("Ctrl and + or −", "Makes all text larger or smaller."),
];

#[derive(Default)]
pub struct Help {
    search: SearchField,
}

impl Help {
    pub fn show(&mut self, ui: &mut Ui) {
        self.search.show(ui, "Find a key or a term", None);
        let owned = |(term, meaning): (&str, &'static str)| (term.to_owned(), meaning);
        let commands = Command::iter().filter_map(|command| Some((command.keys(ui.ctx())?, command.help())));
        let parts: [(&str, Vec<(String, &str)>); 3] = [
            ("In the picture", IN_THE_PICTURE.iter().copied().map(owned).collect()),
            ("Keys", commands.chain(ELSEWHERE.iter().copied().map(owned)).collect()),
            ("Glossary", GLOSSARY.lines().filter_map(|line| line.split_once(": ")).map(owned).collect()),
        ];
        scrolled(ui, "help", |ui| {
            for (title, mut entries) in parts {
                entries.retain(|(term, meaning)| self.search.matches(&format!("{title} {term} {meaning}")));
                if !entries.is_empty() {
                    ui.add_space(6.0);
                    ui.label(RichText::new(title).heading().strong());
                }
                entries.into_iter().for_each(|(term, meaning)| entry(ui, term, meaning));
            }
        });
    }
}

fn entry(ui: &mut Ui, term: String, meaning: &str) {
    ui.horizontal_top(|ui| {
        ui.allocate_ui(vec2(TERM_WIDTH, 0.0), |ui| {
            ui.set_width(TERM_WIDTH);
            ui.add(Label::new(RichText::new(term).color(palette(ui).accent)).wrap());
        });
        ui.add(Label::new(meaning).wrap());
    });
}
