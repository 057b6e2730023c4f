//! Colours for WGSL and GLSL.

use egui::text::LayoutJob;
use egui::{Color32, FontId, TextFormat, Ui};

use super::theme::{ACCENT, BLUE, YELLOW, on_panel, palette};
use crate::gpu::tokens;

const COMMENT: Color32 = Color32::from_rgb(130, 185, 140);
const KEYWORD: Color32 = Color32::from_rgb(214, 150, 245);
const KEYWORDS: &str = "alias break case const continue continuing default discard else false fn for if let loop return struct switch true var while";
const SCALARS: &str = "array bool f32 float i32 int u32 uint void";

fn is_type(word: &str) -> bool {
    let has_size = |stem: &&str| word.strip_prefix(*stem).is_some_and(|rest| rest.starts_with(['2', '3', '4']));
    ["vec", "ivec", "uvec", "bvec", "mat"].iter().any(has_size) || SCALARS.split(' ').any(|scalar| scalar == word)
}

/// The line `marked`, counted from 1, gets the background of an error.
pub fn highlighted(ui: &Ui, code: &str, size: f32, marked: Option<usize>) -> LayoutJob {
    let (mut job, mut line, mut done) = (LayoutJob::default(), 1, 0);
    let mut add = |text: &str, color: Color32| {
        for piece in text.split_inclusive('\n') {
            let background =
                if marked == Some(line) { palette(ui).alarm.gamma_multiply(0.22) } else { Color32::TRANSPARENT };
            let line_height = Some((1.4 * size).round());
            job.append(
                piece,
                0.0,
                TextFormat { background, line_height, ..TextFormat::simple(FontId::monospace(size), color) },
            );
            line += usize::from(piece.ends_with('\n'));
        }
    };
    for token in tokens(code) {
        // Only comments and spaces lie between tokens.
        add(&code[done..token.start], on_panel(ui, COMMENT));
        let word = &code[token.clone()];
        let color = match word {
            _ if KEYWORDS.split(' ').any(|keyword| keyword == word) => Some(KEYWORD),
            _ if is_type(word) => Some(BLUE),
            _ if word.starts_with(|letter: char| letter.is_ascii_digit()) => Some(ACCENT),
            _ if word.starts_with(char::is_alphabetic) && code[token.end..].starts_with('(') => Some(YELLOW),
            _ => None,
        };
        add(word, color.map_or(palette(ui).text, |color| on_panel(ui, color)));
        done = token.end;
    }
    add(&code[done..], on_panel(ui, COMMENT));
    if code.is_empty() {
        job.append("", 0.0, TextFormat::simple(FontId::monospace(size), palette(ui).text));
    }
    job
}
