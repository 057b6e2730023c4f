//! Built-in assets by name.

use std::path::Path;

use crate::error::{Error, Result};
use crate::files;

pub struct Registry<T: 'static> {
    /// What the entries are, for messages.
    pub kind: &'static str,
    pub entries: &'static [(&'static str, T)],
}

impl<T> Registry<T> {
    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.entries.iter().map(|entry| entry.0)
    }

    /// For a file that could not be read: a better error if it is missing and has the name of an entry.
    pub fn hinted(&self, error: Error, path: &Path) -> Error {
        match self.names().find(|name| path.ends_with(name) && !files::exists(path)) {
            Some(name) => Error::file(path, format!("no such file; the built-in {} is builtin:{name}", self.kind)),
            None => error,
        }
    }

    pub fn get(&self, name: &str) -> Result<&'static T> {
        self.entries.iter().find(|entry| entry.0 == name).map(|entry| &entry.1).ok_or_else(|| {
            let names: Vec<&str> = self.names().collect();
            Error::new(format!("builtin:{name}"), format!("no such {}; there are: {}", self.kind, names.join(", ")))
        })
    }
}
