//! Setting what lessons show, with no window: Markdown, formulas and diagrams.

mod formula;
mod glyphs;
mod markup;
mod raster;
mod saving;
mod sketch;

pub use formula::Formula;
pub use markup::{Block, Span, SpanKind, blocks_of};
pub use sketch::{Ink, Paper, Sketch};
