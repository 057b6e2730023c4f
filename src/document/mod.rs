//! What the user has open in the window: scenes with their paths and histories.

mod single;
mod stack;

pub use single::{Document, DocumentId};
pub use stack::OtherDocuments;
