//! The other side of a comparison.

use super::file::SceneFile;
use crate::error::Result;

impl SceneFile {
    /// The scene with the settings of `compare.against`.
    pub fn other_side(&self) -> Result<Self> {
        let mut other = Self { compare: Default::default(), ..self.clone() };
        other.patch(&self.compare.pairs(), None).map(|()| other)
    }

    /// Drops what `compare.against` says about an object or a light that has been removed.
    pub fn drop_stale_comparisons(&mut self) {
        if self.compare.against.is_empty() || self.other_side().is_ok() {
            return;
        }
        let mut other = Self { compare: Default::default(), ..self.clone() };
        let mut applies = self.compare.pairs().into_iter().map(|pair| other.patch(&[pair], None).is_ok());
        self.compare.against.retain(|_| applies.next() == Some(true));
    }
}
