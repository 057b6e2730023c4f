//! Frame times: their statistics and their recording; memory; and the error of a picture.

mod cost;
mod csv_file;
mod figures;
mod flip;
mod frame;
mod grain;
mod histogram;
mod image_error;
mod log;
mod memory;
mod patch;
mod report;
mod shimmer;
mod summary;
mod texel_statistics;

pub use cost::{Clock, Cost, Timing, Timings};
pub use csv_file::{CsvFile, CsvFormat, as_text};
pub use figures::{download, memory, three_digits};
pub use flip::magma;
pub use frame::{FinishedFrame, FrameTime, Pass, PassTimes};
pub use grain::lost_grain;
pub use histogram::{Bin, round_step};
pub use image_error::{Score, VisibleError, image_error, visible_error};
pub use log::{FrameLog, RECENT_FRAMES};
#[cfg(test)]
pub use memory::memory_mb;
pub use memory::peak_memory_mb;
pub use patch::Patch;
pub use report::{Report, Setup, WARM_UP_FRAMES};
pub use shimmer::{BRIGHTEST_SHIMMER, Shimmer};
pub use summary::{OnePercentLow, Summary};
pub use texel_statistics::TexelStatistics;
