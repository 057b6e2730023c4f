//! Work that goes on while the window stays live. All of it is a [`Task`].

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

/// For work that may be cut short at any point when the process ends.
pub fn spawn(name: &str, work: impl FnOnce() + Send + 'static) {
    crate::platform::start_thread(false, work).expect(name);
}

/// For work that calls the graphics driver, which can crash if the process ends under it.
pub fn spawn_with_driver(name: &str, work: impl FnOnce() + Send + 'static) {
    crate::platform::start_thread(true, work).expect(name);
}

/// Does `meanwhile` again and again until the work is done. None if the work panics.
pub fn watching<T: Send>(work: impl FnOnce() -> T + Send, mut meanwhile: impl FnMut()) -> Option<T> {
    std::thread::scope(|scope| {
        let worker = scope.spawn(work);
        while !worker.is_finished() {
            meanwhile();
        }
        worker.join().ok()
    })
}

