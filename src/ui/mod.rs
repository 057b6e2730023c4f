//! The egui panels. They edit a scene and show results, and leave files and the GPU to the application.

mod gallery;
mod inspect;
mod layout;
mod lesson;
mod pane;
mod prompt;
mod settings;
mod side_panel;
mod state;
#[cfg(test)]
mod tests;
mod timing;
mod toolbar;
mod viewport;
mod widgets;

pub use layout::{picture_aspect, show};
pub use state::action::{Action, Contender, FileTask, LastDrop, Prompt, Study};
pub use state::findings::{ChartPoint, Findings, Loupe, Probing, SidesError};
pub use state::pane::{Marks, PaneFindings, PaneWishes, Patch, Pointed, SeenTriangle, UvDrawing, UvView};
pub use state::status::{Recorded, Status};
pub use state::timing_options::ORBIT_FRAMES;
pub use state::workspace::{Closing, Workspace};
pub use viewport::picking::triangles_under;
pub use widgets::controls::color_image;
pub use widgets::theme::{ACCENT, FLIPPED, OVERLAP, PANEL, SEAM, apply_theme};
