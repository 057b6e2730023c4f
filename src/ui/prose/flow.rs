//! Breaking words, links and formulas into lines that share a baseline.

use std::sync::Arc;

use egui::text::LayoutJob;
use egui::{Color32, CursorIcon, FontId, Galley, Rect, Role, Sense, Stroke, TextFormat, Ui, WidgetInfo, pos2, vec2};

use super::Prose;
use super::formula::Typeset;
use crate::typeset::{Span, SpanKind};
use crate::ui::widgets::theme::{palette, semibold};

enum Content {
    Word(Arc<Galley>),
    Formula(Typeset),
}

/// A word or a formula.
struct Piece<'a> {
    content: Content,
    span: &'a Span,
    /// Whether a space comes before it, at which the line may break.
    is_spaced: bool,
}

fn baseline_of(galley: &Galley) -> f32 {
    galley.rows.first().and_then(|row| row.glyphs.first()).map_or(0.0, |glyph| glyph.pos.y)
}

impl Content {
    /// Its width, and how far it reaches over and under the baseline.
    fn extent(&self) -> [f32; 3] {
        match self {
            Self::Word(galley) => [galley.size().x, baseline_of(galley), galley.size().y - baseline_of(galley)],
            Self::Formula(set) => [set.width, set.height, set.depth + 1.0],
        }
    }

    fn paint(&self, ui: &Ui, baseline: egui::Pos2) {
        match self {
            Self::Word(galley) => {
                ui.painter().galley(baseline - vec2(0.0, baseline_of(galley)), galley.clone(), Color32::PLACEHOLDER)
            }
            Self::Formula(set) => set.paint(ui, baseline),
        }
    }
}

impl Prose<'_> {
    fn word(&self, ui: &Ui, word: &str, span: &Span, color: Option<Color32>, room: f32) -> Content {
        let colors = palette(ui);
        let font_id = match span.kind {
            SpanKind::Code => FontId::monospace(0.92 * self.size),
            _ if span.is_bold => semibold(self.size),
            _ => FontId::proportional(self.size),
        };
        let usual = if span.is_bold || span.kind == SpanKind::Code { colors.strong } else { colors.text };
        let color = color.or(span.link.as_ref().map(|_| colors.accent)).unwrap_or(usual);
        let mut job = LayoutJob::single_section(
            word.into(),
            TextFormat { font_id, color, italics: span.is_italic, ..TextFormat::default() },
        );
        job.wrap.max_width = room;
        Content::Word(ui.painter().layout_job(job))
    }

    fn pieces<'a>(&mut self, ui: &Ui, spans: &'a [Span], room: f32) -> Vec<Piece<'a>> {
        let (mut pieces, mut is_spaced) = (Vec::new(), false);
        for span in spans {
            let (text, color) =
                match (span.kind == SpanKind::Formula).then(|| self.typeset(ui, &span.text, false, room)) {
                    Some(Ok(set)) => {
                        pieces.push(Piece {
                            content: Content::Formula(set),
                            span,
                            is_spaced: std::mem::take(&mut is_spaced),
                        });
                        continue;
                    }
                    Some(Err(cause)) => (format!("${}$: {cause}", span.text), Some(palette(ui).alarm)),
                    None => (span.text.clone(), None),
                };
            for (index, word) in text.split([' ', '\n', '\t']).enumerate() {
                is_spaced |= index > 0;
                if !word.is_empty() {
                    pieces.push(Piece {
                        content: self.word(ui, word, span, color, room),
                        span,
                        is_spaced: std::mem::take(&mut is_spaced),
                    });
                }
            }
        }
        pieces
    }

    /// One paragraph. A list item's marker goes in the indent.
    pub(super) fn flow(&mut self, ui: &mut Ui, spans: &[Span], indent: f32, marker: Option<&str>) {
        let (room, space) = (ui.available_width() - indent, 0.28 * self.size);
        let pieces = self.pieces(ui, spans, room);
        let lines = lines_of(&pieces, room, space);
        let reach = |line: &[(f32, &Piece)], side: usize, least: f32| {
            line.iter().map(|(_, piece)| piece.content.extent()[side]).fold(least * self.size, f32::max).ceil()
        };
        let reaches: Vec<[f32; 2]> = lines.iter().map(|line| [reach(line, 1, 1.03), reach(line, 2, 0.4)]).collect();
        let (rect, response) =
            ui.allocate_exact_size(vec2(room + indent, reaches.iter().flatten().sum()), Sense::hover());
        response.widget_info(|| {
            WidgetInfo::labeled(Role::Label, true, spans.iter().map(|span| &*span.text).collect::<String>())
        });
        let mut top = rect.top();
        if let Some((marker, [over, _])) = marker.zip(reaches.first()) {
            self.word(ui, marker, &Span::default(), None, room)
                .paint(ui, pos2(rect.left() + indent - 1.25 * self.size, top + over));
        }
        for (row, (line, [over, under])) in lines.iter().zip(reaches).enumerate() {
            let at = |x: f32| pos2(rect.left() + indent + x, top + over);
            line.iter().for_each(|(x, piece)| piece.content.paint(ui, at(*x)));
            for (index, run) in line.chunk_by(|a, b| a.1.span.link == b.1.span.link).enumerate() {
                let ((left, first), (right, last)) = (run[0], run[run.len() - 1]);
                let area = Rect::from_min_max(
                    at(left) - vec2(0.0, over),
                    at(right + last.content.extent()[0]) + vec2(0.0, 3.0),
                );
                self.link(ui, area, first.span, (row, index));
            }
            top += over + under;
        }
    }

    fn link(&mut self, ui: &Ui, area: Rect, span: &Span, place: (usize, usize)) {
        let Some(address) = &span.link else { return };
        ui.painter().hline(area.x_range(), area.bottom(), Stroke::new(1.0, palette(ui).accent));
        let response = ui.interact(area, ui.scope_id().with(place), Sense::click());
        response.widget_info(|| WidgetInfo::labeled(Role::Link, true, &span.text));
        if response.on_hover_cursor(CursorIcon::PointingHand).on_hover_text(address).clicked() {
            self.clicked = Some(address.clone());
        }
    }
}

/// Each line's pieces, with their distances from its left end.
fn lines_of<'a, 'b>(pieces: &'a [Piece<'b>], room: f32, space: f32) -> Vec<Vec<(f32, &'a Piece<'b>)>> {
    let (mut lines, mut line, mut x) = (Vec::new(), Vec::new(), 0.0);
    for unbroken in pieces.chunk_by(|_, next| !next.is_spaced) {
        let width: f32 = unbroken.iter().map(|piece| piece.content.extent()[0]).sum();
        for (index, piece) in unbroken.iter().enumerate() {
            let own = piece.content.extent()[0];
            if !line.is_empty() && x + if index == 0 { width } else { own } > room + 0.01 {
                lines.push(std::mem::take(&mut line));
                x = 0.0;
            }
            line.push((x, piece));
            x += own;
        }
        x += space;
    }
    lines.push(line);
    lines
}
