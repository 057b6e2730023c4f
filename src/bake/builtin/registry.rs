//! Built-in assets by name.

use crate::error::{Error, Result};

pub struct Registry<T: 'static> {
    /// What the entries are, for messages.
    pub kind: &'static str,
    pub entries: &'static [(&'static str, T)],
}

impl<T> Registry<T> {
    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.entries.iter().map(|entry| entry.0)
    }

    pub fn get(&self, name: &str) -> Result<&'static T> {
        self.entries.iter().find(|entry| entry.0 == name).map(|entry| &entry.1).ok_or_else(|| {
            let names: Vec<&str> = self.names().collect();
            Error::new(format!("builtin:{name}"), format!("no such {}; there are: {}", self.kind, names.join(", ")))
        })
    }
}
