//! Sharing cores and memory between tasks.

use std::sync::{Condvar, Mutex, PoisonError};

use crate::platform::STACK_BYTES;

/// Runs long work in a thread pool of its own, so that its parallel loops do not block those of other tasks.
pub fn in_own_pool<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    match rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES).build() {
        Ok(pool) => pool.install(work),
        Err(_) => work(),
    }
}

/// A counting semaphore, for memory or for cores. Only a task's own thread may wait on it.
pub struct Budget {
    most: u64,
    taken: Mutex<u64>,
    given_back: Condvar,
}

/// A permit for part of a budget, released on drop.
pub struct Share<'a>(&'a Budget, u64);

impl Budget {
    pub const fn new(most: u64) -> Self {
        Self { most, taken: Mutex::new(0), given_back: Condvar::new() }
    }

    /// Blocks until `amount` is free. A request larger than the budget is granted once nothing else is taken.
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
