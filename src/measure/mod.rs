//! Frame times: their statistics and their recording.

mod frame;
mod recording;
mod summary;

pub use frame::{FrameTime, Pass, PassTimes};
pub use recording::Recording;
pub use summary::Summary;
