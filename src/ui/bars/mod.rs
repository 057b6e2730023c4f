//! The rows above and below the docks, which every arrangement has.

pub mod quick;
pub mod status;
pub mod toolbar;
