//! Background work that keeps the window responsive. All of it is a [`Task`].

mod alarm;
mod latest;
mod local;
mod progress;
mod promise;
mod sharing;
mod task;
#[cfg(test)]
mod tests;
mod waiting;

pub use alarm::{Interim, on_wake, take_news};
pub use latest::Latest;
pub use local::run_local_tasks;
pub use progress::Progress;
pub use promise::{Promise, promise};
pub use sharing::{Budget, Share, in_own_pool};
pub use task::{Task, unless_it_panics};
pub use waiting::{Wait, may_block};

/// A mutex here guards plain data, which a panic leaves usable.
pub fn lock<T>(mutex: &std::sync::Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}
