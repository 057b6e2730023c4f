//! Choosing each map's size and format for the least memory, by the error of rendered views.

mod choices;
mod judge;
mod plans;
mod reading;
mod report;
mod search;
mod trials;
mod writing;

pub use choices::suitable_formats;
pub use report::{Advice, MapAdvice};
pub use search::advise;
pub use writing::check_folder;
