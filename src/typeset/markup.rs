//! Markdown, as the blocks and spans that a lesson can show.

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum SpanKind {
    #[default]
    Words,
    Code,
    Formula,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Span {
    pub text: String,
    pub kind: SpanKind,
    pub is_italic: bool,
    pub is_bold: bool,
    pub link: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Block {
    /// `depth` counts the lists and quotations that it is in, and `marker` is an item's bullet or number.
    Paragraph {
        spans: Vec<Span>,
        depth: usize,
        marker: Option<String>,
    },
    Heading(Vec<Span>),
    Formula(String),
    /// The same code in each of these languages.
    Code(Vec<(String, String)>),
    Picture {
        source: String,
        caption: String,
    },
}

impl Block {
    pub fn spans(&self) -> &[Span] {
        match self {
            Self::Paragraph { spans, .. } | Self::Heading(spans) => spans,
            Self::Formula(_) | Self::Code(_) | Self::Picture { .. } => &[],
        }
    }

    /// Its own formula, or those in its lines.
    pub fn formulas(&self) -> Vec<&str> {
        match self {
            Self::Formula(tex) => vec![tex],
            _ => self.spans().iter().filter(|span| span.kind == SpanKind::Formula).map(|span| &*span.text).collect(),
        }
    }
}

#[derive(Default)]
struct Reader {
    blocks: Vec<Block>,
    spans: Vec<Span>,
    /// The style of the next span.
    style: Span,
    /// For each list or quotation that is open, the number of its next item if it has numbers.
    lists: Vec<Option<u64>>,
    marker: Option<String>,
}

pub fn blocks_of(markdown: &str) -> Vec<Block> {
    let mut reader = Reader::default();
    let mut events = Parser::new_ext(markdown, Options::ENABLE_MATH);
    while let Some(event) = events.next() {
        match event {
            Event::Start(Tag::CodeBlock(kind)) => reader.code(kind, text_until(&mut events, TagEnd::CodeBlock)),
            Event::Start(Tag::Image { dest_url, .. }) => reader.add(Block::Picture {
                source: dest_url.into_string(),
                caption: text_until(&mut events, TagEnd::Image),
            }),
            event => reader.take(event),
        }
    }
    reader.blocks
}

fn text_until(events: &mut Parser, end: TagEnd) -> String {
    let text_of = |event| match event {
        Event::Text(text) | Event::Code(text) | Event::InlineMath(text) => Some(text.into_string()),
        _ => None,
    };
    events.take_while(|event| *event != Event::End(end)).filter_map(text_of).collect()
}

impl Reader {
    fn take(&mut self, event: Event) {
        match event {
            // HTML is shown as it was typed.
            Event::Text(text) | Event::Html(text) | Event::InlineHtml(text) => self.span(&text, SpanKind::Words),
            Event::SoftBreak => self.span(" ", SpanKind::Words),
            Event::Code(text) => self.span(&text, SpanKind::Code),
            Event::InlineMath(tex) => self.span(&tex, SpanKind::Formula),
            Event::DisplayMath(tex) => self.add(Block::Formula(tex.into_string())),
            Event::Start(Tag::Emphasis) | Event::End(TagEnd::Emphasis) => self.style.is_italic ^= true,
            Event::Start(Tag::Strong) | Event::End(TagEnd::Strong) => self.style.is_bold ^= true,
            Event::Start(Tag::Link { dest_url, .. }) => self.style.link = Some(dest_url.into_string()),
            Event::End(TagEnd::Link) => self.style.link = None,
            Event::End(TagEnd::Heading(_)) => self.blocks.push(Block::Heading(std::mem::take(&mut self.spans))),
            other => {
                self.end_paragraph();
                self.follow_lists(&other);
            }
        }
    }

    fn follow_lists(&mut self, event: &Event) {
        match event {
            Event::Start(Tag::List(first)) => self.lists.push(*first),
            Event::Start(Tag::BlockQuote(_)) => self.lists.push(None),
            Event::End(TagEnd::List(_) | TagEnd::BlockQuote(_)) => _ = self.lists.pop(),
            Event::Start(Tag::Item) => {
                let number = self.lists.last_mut().and_then(Option::as_mut);
                self.marker =
                    Some(number.map_or("•".into(), |next| format!("{}.", std::mem::replace(next, *next + 1))));
            }
            _ => {}
        }
    }

    fn span(&mut self, text: &str, kind: SpanKind) {
        self.spans.push(Span { text: text.into(), kind, ..self.style.clone() });
    }

    fn end_paragraph(&mut self) {
        let spans = std::mem::take(&mut self.spans);
        if spans.iter().any(|span| !span.text.trim().is_empty()) {
            self.blocks.push(Block::Paragraph { spans, depth: self.lists.len(), marker: self.marker.take() });
        }
    }

    fn add(&mut self, block: Block) {
        self.end_paragraph();
        self.blocks.push(block);
    }

    fn code(&mut self, kind: CodeBlockKind, code: String) {
        self.end_paragraph();
        let language = if let CodeBlockKind::Fenced(language) = kind { language.into_string() } else { String::new() };
        match self.blocks.last_mut() {
            Some(Block::Code(tabs)) if tabs.iter().all(|(other, _)| *other != language) => tabs.push((language, code)),
            _ => self.blocks.push(Block::Code(vec![(language, code)])),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_construct_becomes_its_block_and_html_stays_text() {
        let text =
            "A **b** [c](lesson:d) $e_1$ <i>\n$$f$$\n\n3. g\n4. h\n\n![i](j.png)\n\n```wgsl\nk\n```\n```glsl\nl\n```";
        let blocks = blocks_of(text);
        let spans = blocks[0].spans();
        assert_eq!(spans.iter().map(|span| &*span.text).collect::<String>().trim(), "A b c e_1 <i>");
        assert!(spans[1].is_bold && !spans[2].is_bold);
        assert_eq!((spans[3].link.as_deref(), spans[4].link.as_deref()), (Some("lesson:d"), None));
        assert_eq!(blocks.iter().flat_map(Block::formulas).collect::<Vec<_>>(), ["e_1", "f"]);
        assert!(matches!(&blocks[3], Block::Paragraph { depth: 1, marker: Some(marker), .. } if marker == "4."));
        let tabs = vec![("wgsl".into(), "k\n".into()), ("glsl".into(), "l\n".into())];
        assert_eq!(blocks[4..], [Block::Picture { source: "j.png".into(), caption: "i".into() }, Block::Code(tabs)]);
    }
}
