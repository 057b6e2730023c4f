//! What the window remembers between runs.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::docks::Layout;
use crate::workspace::Arrangement;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    pub arrangement: Arrangement,
    /// An arrangement that has no layout here has its usual one.
    pub(super) layouts: BTreeMap<Arrangement, Layout>,
    pub is_light: bool,
}

impl Preferences {
    pub(super) fn layout_of(&self, arrangement: Arrangement) -> Layout {
        self.layouts.get(&arrangement).cloned().unwrap_or_else(|| Layout::of(arrangement))
    }

    pub(super) fn layout(&mut self) -> &mut Layout {
        self.layouts.entry(self.arrangement).or_insert_with(|| Layout::of(self.arrangement))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct CourseProgress {
    /// The names of the lessons whose last step has been shown.
    pub finished: BTreeSet<String>,
    /// The names of the exercises that have had a right answer.
    pub passed: BTreeSet<String>,
    /// By the exercise's name. Each is stored as a file of its own.
    #[serde(skip)]
    pub answers: BTreeMap<String, String>,
}
