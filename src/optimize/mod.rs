//! The smallest GLB that looks the same: each image's size, codec and quality, chosen by the error of rendered views.

mod checking;
mod findings;
mod judge;
mod ladder;
mod master;
mod outcome;
mod planner;
mod pricing;
mod request;
mod run;
mod search;
mod sighting;
mod steps;
mod tidying;
mod trials;

pub use outcome::{CurvePoint, Optimized};
pub use request::{Budget, Format, Pin, Request};
pub use run::optimize;
