//! Finding what is wrong with a model's maps and UVs, showing it, and mending what is mechanical.

mod albedo;
mod color_space;
mod density;
mod detail;
mod examine;
mod finding;
mod green;
mod inputs;
mod layout;
mod mend;
mod missing;
mod padding;
mod page;
mod pictures;
mod place;
mod profile;
mod report;
mod storage;
mod subject;
mod surface;
mod texture;
mod uvs;

pub use examine::examine;
pub use finding::Finding;
pub use inputs::{CheckInput, inputs_in};
pub use mend::{Mend, Mended, export_mended};
pub use page::write_report;
pub use pictures::{PICTURE_SIZE, draw_findings};
pub use place::Place;
pub use profile::Profile;
pub use report::{Checked, tally};
