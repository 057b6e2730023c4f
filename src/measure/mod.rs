//! Frame times: their statistics and their recording; and the error of a picture.

mod frame;
mod image_error;
mod log;
mod recording;
mod summary;

pub use frame::{FrameTime, Pass, PassTimes};
pub use image_error::{Score, image_error};
pub use log::{FrameLog, RECENT_FRAMES};
pub use recording::Recording;
pub use summary::Summary;
