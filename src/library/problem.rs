//! What the user is told about a scene, and what they can do about it.

use std::fmt;
use std::path::PathBuf;

use crate::error::Error;
use crate::scene::{Choice, choice};

choice! {
    /// What to take a file for, where that is a guess.
    Reading = Picture {
        /// An image, as a picture on a quad.
        Picture,
        /// An image or a folder, as the sky.
        Sky,
        /// A folder or zip, as a material's maps, even if it has a model too.
        Material,
        /// A folder or zip of numbered images, as the slices of a 3D texture.
        Volume,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// Something was decided for the user, or may well be meant.
    Note,
    /// The picture has a stand-in for something, or it is probably a fault.
    Warning,
    Error,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    pub severity: Severity,
    pub message: Error,
    /// The other readings of a guess.
    pub offers: Vec<Offer>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Offer {
    pub label: String,
    pub step: Step,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    /// A key and a value, as `--set` takes them.
    Set(String, String),
    Open(PathBuf, Option<Reading>),
}

impl Problem {
    pub fn guess(message: Error, offers: impl IntoIterator<Item = Offer>) -> Self {
        Self { severity: Severity::Note, message, offers: offers.into_iter().collect() }
    }
}

impl Offer {
    pub fn set(label: impl Into<String>, key: String, value: impl Into<String>) -> Self {
        Self { label: label.into(), step: Step::Set(key, value.into()) }
    }
}

/// With each offer as the command line takes it.
impl fmt::Display for Problem {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}", self.message)?;
        for Offer { label, step } in &self.offers {
            match step {
                // A name from a file must not end the quotes, since the line is there to be pasted into a shell.
                Step::Set(key, value) => {
                    write!(out, "\n  {label}: --set '{}'", format!("{key}={value}").replace('\'', r"'\''"))
                }
                Step::Open(_, Some(reading)) => write!(out, "\n  {label}: --as {}", reading.name()),
                Step::Open(path, None) => write!(out, "\n  {label}: open {}", path.display()),
            }?;
        }
        Ok(())
    }
}

/// A list for a message, which may not run to pages.
pub fn shortened(names: &[String]) -> String {
    const MOST: usize = 8;
    let rest = if names.len() > MOST { format!(" and {} more", names.len() - MOST) } else { String::new() };
    format!("{}{rest}", names[..names.len().min(MOST)].join(", "))
}
