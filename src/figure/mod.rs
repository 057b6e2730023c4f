//! Figures for slides and handouts: labelled panels of one view, still or as a looping animation.

mod drawing;
mod labels;
mod lettering;
mod sheet;

pub use drawing::Figure;
pub use labels::labels_of;
pub use sheet::{Inset, MOST_PANELS, panel_size};
