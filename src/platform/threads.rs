//! Starting threads.

#![expect(clippy::disallowed_methods, reason = "this is where threads start")]

use std::sync::{Mutex, PoisonError};
use std::thread::{Builder, JoinHandle};

/// As much as a main thread has on Linux. Shader compilers recurse deeply.
pub const STACK_BYTES: usize = 8 << 20;

static DRIVER_THREADS: Mutex<Vec<JoinHandle<()>>> = Mutex::new(Vec::new());

/// The process may exit while the thread runs, unless it `calls_driver`, which could then crash. A browser has no
/// threads, so there the work is done at once.
pub fn start_thread(calls_driver: bool, work: impl FnOnce() + Send + 'static) -> std::io::Result<()> {
    if cfg!(target_family = "wasm") {
        work();
        return Ok(());
    }
    let thread = Builder::new().name("task".into()).stack_size(STACK_BYTES).spawn(work)?;
    let mut threads = DRIVER_THREADS.lock().unwrap_or_else(PoisonError::into_inner);
    threads.retain(|thread| !thread.is_finished());
    threads.extend(calls_driver.then_some(thread));
    Ok(())
}

pub fn wait_for_driver_threads() {
    let threads = std::mem::take(&mut *DRIVER_THREADS.lock().unwrap_or_else(PoisonError::into_inner));
    threads.into_iter().for_each(|thread| _ = thread.join());
}
