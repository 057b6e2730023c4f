//! How far a long bake has got, and a way to stop it.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Mutex, PoisonError};

use crate::error::{Error, ErrorKind, Result};

#[derive(Default)]
pub struct Progress {
    step: Mutex<String>,
    done: AtomicUsize,
    total: AtomicUsize,
    is_cancelled: AtomicBool,
}

impl Progress {
    /// Starts a step of `total` units, unless the bake has been cancelled.
    pub fn begin(&self, step: impl Into<String>, total: usize) -> Result<()> {
        *self.step.lock().unwrap_or_else(PoisonError::into_inner) = step.into();
        self.done.store(0, Relaxed);
        self.total.store(total, Relaxed);
        self.check()
    }

    /// Fails once it has been cancelled.
    pub fn check(&self) -> Result<()> {
        if self.is_cancelled() {
            Err(Error::of_kind(ErrorKind::Cancelled, "the bake", "it was cancelled, and nothing was written"))
        } else {
            Ok(())
        }
    }

    pub fn advance(&self, units: usize) {
        self.done.fetch_add(units, Relaxed);
    }

    /// The step's name, and the share of it that is done.
    pub fn state(&self) -> (String, f32) {
        let share = self.done.load(Relaxed) as f32 / self.total.load(Relaxed).max(1) as f32;
        (self.step.lock().unwrap_or_else(PoisonError::into_inner).clone(), share.min(1.0))
    }

    pub fn cancel(&self) {
        self.is_cancelled.store(true, Relaxed);
    }

    /// Loops skip their work once this is set; the next [`Progress::begin`] then fails.
    pub fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Relaxed)
    }
}
