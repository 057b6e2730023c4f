//! Keeps a task's result up to date with a key that changes.

use super::task::Task;
use crate::error::Result;

/// Runs one task at a time, for the newest key. A running task is left to finish, or a key that changed in every frame
/// would never get a result.
pub struct Latest<K, V> {
    asked: Option<K>,
    running: Option<Task<V>>,
    is_held_up: bool,
}

impl<K, V> Default for Latest<K, V> {
    fn default() -> Self {
        Self { asked: None, running: None, is_held_up: false }
    }
}

impl<K: PartialEq, V> Latest<K, V> {
    /// Calls `start` with the previous key, unless that equals `key` or a task is running. If `start` cannot begin yet,
    /// it returns None, and the next request calls it again.
    pub fn request(&mut self, key: K, start: impl FnOnce(Option<&K>) -> Result<Option<Task<V>>>) -> Result<()> {
        self.is_held_up = false;
        if self.running.is_none() && self.asked.as_ref() != Some(&key) {
            let started = start(self.asked.as_ref());
            self.is_held_up = matches!(started, Ok(None));
            // A key that failed is not tried again.
            self.asked = (!self.is_held_up).then_some(key);
            self.running = started?;
        }
        Ok(())
    }

    /// The result that has arrived since the last call, if one has.
    pub fn take(&mut self) -> Result<Option<V>> {
        Task::take_from(&mut self.running)
    }

    /// The key of the last task that was started.
    pub fn asked(&self) -> Option<&K> {
        self.asked.as_ref()
    }

    /// Puts the answer that has arrived, if one has, in place of the last.
    pub fn deliver(&mut self, answer: &mut Option<V>) -> Result<()> {
        self.take().map(|new| *answer = new.or(answer.take()))
    }

    /// For a caller that has stopped asking, so that its last request no longer counts as held up.
    pub fn let_go(&mut self) {
        self.is_held_up = false;
    }

    /// Whether the last request could not begin.
    pub fn is_held_up(&self) -> bool {
        self.is_held_up
    }

    pub fn is_busy(&self) -> bool {
        self.running.is_some() || self.is_held_up
    }
}
