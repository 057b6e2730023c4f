//! A task's progress and cancellation.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, Mutex};

use super::lock;
use crate::error::{Error, ErrorKind, Result};

/// Clones share the same state.
#[derive(Clone, Default)]
pub struct Progress {
    step: Arc<Step>,
    is_cancelled: Arc<AtomicBool>,
}

#[derive(Default)]
struct Step {
    name: Mutex<String>,
    done: AtomicUsize,
    total: AtomicUsize,
}

impl Progress {
    /// Starts a step of `total` units, unless the task has been cancelled.
    pub fn begin(&self, step: impl Into<String>, total: usize) -> Result<()> {
        *lock(&self.step.name) = step.into();
        self.step.done.store(0, Relaxed);
        self.step.total.store(total, Relaxed);
        self.check()
    }

    /// Fails once the task has been cancelled, which unwinds its work.
    pub fn check(&self) -> Result<()> {
        match self.is_cancelled() {
            true => Err(Error::of_kind(ErrorKind::Cancelled, "the task", "it was cancelled")),
            false => Ok(()),
        }
    }

    pub fn advance(&self, units: usize) {
        self.step.done.fetch_add(units, Relaxed);
    }

    pub fn has_begun(&self) -> bool {
        !lock(&self.step.name).is_empty()
    }

    /// The step's name, and the fraction of it that is done.
    pub fn state(&self) -> (String, f32) {
        let share = self.step.done.load(Relaxed) as f32 / self.step.total.load(Relaxed).max(1) as f32;
        (lock(&self.step.name).clone(), share.min(1.0))
    }

    /// A progress for a subtask whose steps are hidden. It shares this one's cancellation.
    pub fn unshown(&self) -> Self {
        Self { step: Arc::default(), is_cancelled: self.is_cancelled.clone() }
    }

    pub fn cancel(&self) {
        self.is_cancelled.store(true, Relaxed);
    }

    /// Loops skip their work once this is set; the next [`Progress::begin`] then fails.
    pub fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Relaxed)
    }
}
