//! State shared by the application and the panels: the documents, the selection, actions and status.

mod action;
mod course;
mod editing;
mod findings;
mod pane;
mod panel;
mod selection;
mod state;
mod status;
mod survey;
mod timing;

pub use action::{Action, Contender, FileTask, LastBake, LastDrop, Prompt, Study};
pub use course::{Answer, Explaining, Guess, Marked};
pub use findings::{ChartPoint, Findings, HeatMap, Loupe, Magnified, Probing, SidesError};
pub use pane::{Marks, PaneFindings, Patch, Pointed, Pointer, SeenTriangle, Thumbnail, UvDrawing, UvView, Wishes};
pub use panel::{Arrangement, Panel, Request};
pub use selection::{Cue, Focus};
pub use state::{Closing, Gesture, Workspace};
pub use status::{Recorded, Status};
pub use survey::{Listed, Need, SurveyFindings};
pub use timing::{ORBIT_FRAMES, Timing};
