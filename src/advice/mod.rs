//! Choosing each map's size and format for the least memory or within a budget, by the error of rendered views.

mod choices;
mod judge;
mod limit;
mod plans;
mod reading;
mod report;
mod search;
mod trials;
mod writing;

pub use choices::suitable_formats;
pub use limit::Limit;
pub use report::{Advice, MapAdvice};
pub use search::advise;
pub use writing::check_folder;
