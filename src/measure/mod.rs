//! Frame times: their statistics and their recording.

mod frame;
mod log;
mod recording;
mod summary;

pub use frame::{FrameTime, Pass, PassTimes};
pub use log::{FrameLog, RECENT_FRAMES};
pub use recording::Recording;
pub use summary::Summary;
