//! Where the panels are docked round the picture, and their tabs.

mod header;
mod layout;
mod placement;
mod splitter;

pub use header::show as show_header;
pub use layout::Layout;
pub use placement::Placement;
pub use splitter::show as show_splitter;
