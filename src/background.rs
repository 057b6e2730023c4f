//! Starting threads, and sharing the machine between them.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Condvar, Mutex, PoisonError};

use crate::platform::{STACK_BYTES, start_thread};

/// For work that may be cut short at any point when the process ends.
pub fn spawn(name: &str, work: impl FnOnce() + Send + 'static) {
    start_thread(false, work).expect(name);
}

/// For work that calls the graphics driver, which can crash if the process ends under it.
pub fn spawn_with_driver(name: &str, work: impl FnOnce() + Send + 'static) {
    start_thread(true, work).expect(name);
}

/// For long work, whose parallel loops would keep everyone else's waiting in the shared pool.
pub fn in_own_pool<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    match rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES).build() {
        Ok(pool) => pool.install(work),
        Err(_) => work(),
    }
}

/// Limits how much of something the threads take together.
pub struct Budget {
    most: u64,
    taken: Mutex<u64>,
    given_back: Condvar,
}

/// It is given back when this is dropped.
pub struct Share<'a>(&'a Budget, u64);

impl Budget {
    pub const fn new(most: u64) -> Self {
        Self { most, taken: Mutex::new(0), given_back: Condvar::new() }
    }

    /// Waits until there is room. More than the whole budget is given when nothing else is taken.
    pub fn take(&self, amount: u64) -> Share<'_> {
        let taken = self.taken.lock().unwrap_or_else(PoisonError::into_inner);
        let is_full = |taken: &mut u64| amount > 0 && *taken > 0 && *taken + amount > self.most;
        *self.given_back.wait_while(taken, is_full).unwrap_or_else(PoisonError::into_inner) += amount;
        Share(self, amount)
    }
}

impl Drop for Share<'_> {
    fn drop(&mut self) {
        *self.0.taken.lock().unwrap_or_else(PoisonError::into_inner) -= self.1;
        self.0.given_back.notify_all();
    }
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

/// None if the work panics, as a decoder may on a damaged file, or wgpu when the device goes.
pub fn unless_it_panics<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicU64, Ordering::SeqCst};

    use super::*;

    #[test]
    fn threads_never_take_more_than_the_budget_unless_one_is_alone() {
        let (budget, in_use) = (Budget::new(10), AtomicU64::new(0));
        let work = |amount: u64| {
            let _share = budget.take(amount);
            let total = in_use.fetch_add(amount, SeqCst) + amount;
            std::thread::sleep(std::time::Duration::from_millis(5));
            in_use.fetch_sub(amount, SeqCst);
            assert!(total <= amount.max(10), "{total} with {amount}");
        };
        std::thread::scope(|scope| [4, 4, 4, 25, 7, 3, 9].map(|amount| drop(scope.spawn(move || work(amount)))));
    }
}
