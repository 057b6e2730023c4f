//! What the user has open in the window: scenes with their paths and histories, and their recovery copies.

mod drafting;
mod recovery;
mod single;
mod stack;

pub use recovery::Recovery;
pub use single::{Document, DocumentId};
pub use stack::OtherDocuments;
