//! The live frame times, and the summary of a recording.

pub mod frame_times;
pub mod summary;
