//! Judging two versions of a model from many views, and saying what changed between them.

mod changes;
mod difference;
mod inventory;
mod judgement;
mod page;
mod poses;
mod studio;
mod uses;
mod version;

pub use changes::{ImageChange, Totals};
pub use difference::{Difference, diff};
pub use inventory::{ListedImage, StoredImage};
pub use judgement::Judgement;
pub use page::Page;
pub use poses::{Viewing, aimed_at};
pub use studio::{Look, Seen, Studio};
pub use uses::{ImageUse, Slot, image_uses};
pub use version::Version;
