//! Drawing the model with some of its images replaced, and remembering the errors.

use std::collections::HashMap;
use std::path::PathBuf;

use super::planner::Shares;
use crate::advice::Tolerance;
use crate::diff::{Look, Seen, Studio, Version};
use crate::error::Result;
use crate::files::MemoryFolder;
use crate::measure::VisibleError;

/// For some images, by their indices: the files that take their places.
pub type Swaps = Vec<(usize, PathBuf)>;

pub struct Judge<'a> {
    pub studio: Studio<'a>,
    tolerance: Tolerance,
    /// The tidied model, which reads the original's images so that they are on the device only once.
    tidied: Look,
    image_paths: Vec<PathBuf>,
    files: (MemoryFolder, usize),
    known: HashMap<(Swaps, usize), Seen>,
}

impl<'a> Judge<'a> {
    /// The two versions must number their images alike.
    pub fn new(studio: Studio<'a>, [original, tidied]: [&Version; 2], tolerance: Tolerance) -> Self {
        let substitutes = tidied.image_paths.iter().cloned().zip(original.image_paths.iter().cloned()).collect();
        Self {
            tidied: Look { substitutes, ..studio.look_of(tidied) },
            image_paths: tidied.image_paths.clone(),
            files: (MemoryFolder::new(), 0),
            known: HashMap::new(),
            studio,
            tolerance,
        }
    }

    /// Returns the path at which the bytes can be read for as long as the judge is kept.
    pub fn hold(&mut self, bytes: Vec<u8>) -> PathBuf {
        let (folder, count) = &mut self.files;
        *count += 1;
        folder.add(format!("candidate-{count}"), bytes)
    }

    pub async fn see(&mut self, swaps: Swaps, view: usize) -> Result<Seen> {
        let key = (swaps, view);
        if let Some(seen) = self.known.get(&key) {
            return Ok(*seen);
        }
        let mut look = self.tidied.clone();
        look.substitutes.extend(key.0.iter().map(|(image, file)| (self.image_paths[*image].clone(), file.clone())));
        let seen = self.studio.see(&look, view).await?;
        self.known.insert(key, seen);
        Ok(seen)
    }

    pub fn shares_of(&self, error: VisibleError) -> Shares {
        // A limit of 0 allows no changed pixel, and one such pixel gives more than this.
        let share = |error: f64, limit: f64| error / limit.max(1e-9);
        Shares { mean: share(error.mean, self.tolerance.mean), patch: share(error.patch.flip, self.tolerance.patch) }
    }

    pub async fn shares(&mut self, swaps: Swaps, view: usize) -> Result<Shares> {
        self.see(swaps, view).await.map(|seen| self.shares_of(seen.error))
    }
}
