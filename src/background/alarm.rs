//! Waking the window's event loop when a task has something to show or to do.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Mutex};

use super::lock;

type Bell = Box<dyn Fn() + Send>;

/// Each thread has an alarm, by which the tasks that it starts wake its event loop.
#[derive(Default)]
pub(super) struct Alarm {
    has_news: AtomicBool,
    bell: Mutex<Option<Bell>>,
}

thread_local! {
    static ALARM: Arc<Alarm> = Arc::default();
}

impl Alarm {
    pub fn of_this_thread() -> Arc<Self> {
        ALARM.with(Arc::clone)
    }

    /// Wakes the event loop without asking for a repaint.
    pub fn ring(&self) {
        lock(&self.bell).iter().for_each(|bell| bell());
    }

    pub fn announce_news(&self) {
        self.has_news.store(true, SeqCst);
        self.ring();
    }
}

/// Sets how this thread's event loop is woken. `bell` is called from any thread.
pub fn on_wake(bell: impl Fn() + Send + 'static) {
    *lock(&Alarm::of_this_thread().bell) = Some(Box::new(bell));
}

/// Whether a task of this thread has finished or posted an interim result since the last call.
pub fn take_news() -> bool {
    Alarm::of_this_thread().has_news.swap(false, SeqCst)
}

/// A task's newest partial result, such as a chart whose times are still settling. Clones share it.
pub struct Interim<T>(Arc<Mutex<Option<T>>>, Arc<Alarm>);

impl<T> Default for Interim<T> {
    fn default() -> Self {
        Self(Arc::default(), Alarm::of_this_thread())
    }
}

impl<T> Clone for Interim<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), self.1.clone())
    }
}

impl<T> Interim<T> {
    pub fn post(&self, value: T) {
        *lock(&self.0) = Some(value);
        self.1.announce_news();
    }

    pub fn take(&self) -> Option<T> {
        lock(&self.0).take()
    }
}
