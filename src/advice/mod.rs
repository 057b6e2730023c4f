//! Choosing each map's size and format for the least memory or within a budget, by the error of rendered views.

mod choices;
mod close_ups;
mod judge;
mod limit;
mod lookups;
mod map_files;
mod plans;
mod reading;
mod report;
mod search;
mod sizes;
mod trials;
mod verdict;
mod views;
mod visibility;
mod writing;

pub use choices::suitable_formats;
pub use limit::{Limit, Tolerance};
pub use report::{Advice, MapAdvice};
pub use search::advise;
pub use views::{Lighting, commonest_normal, decoded_normals, on_spiral};
pub use writing::{PATCH_FILE, check_folder};
