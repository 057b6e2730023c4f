//! Starting threads.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Mutex, PoisonError};
use std::thread::{Builder, JoinHandle};

/// As much as a main thread has on Linux. Shader compilers recurse deeply.
const STACK_BYTES: usize = 8 << 20;

static DRIVER_THREADS: Mutex<Vec<JoinHandle<()>>> = Mutex::new(Vec::new());

fn start(name: &str, work: impl FnOnce() + Send + 'static) -> JoinHandle<()> {
    Builder::new().name(name.into()).stack_size(STACK_BYTES).spawn(work).expect("the system has no thread to spare")
}

/// For work that may be cut short at any point when the process ends.
pub fn spawn(name: &str, work: impl FnOnce() + Send + 'static) {
    start(name, work);
}

/// For work that calls the graphics driver, which can crash if the process ends under it.
pub fn spawn_with_driver(name: &str, work: impl FnOnce() + Send + 'static) {
    let mut threads = DRIVER_THREADS.lock().unwrap_or_else(PoisonError::into_inner);
    threads.retain(|thread| !thread.is_finished());
    threads.push(start(name, work));
}

/// Waits for all that [`spawn_with_driver`] has started.
pub fn wait_for_driver_threads() {
    let threads = std::mem::take(&mut *DRIVER_THREADS.lock().unwrap_or_else(PoisonError::into_inner));
    threads.into_iter().for_each(|thread| _ = thread.join());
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
