//! Deferring Ctrl+C until half-written files have been removed.

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

static WRITERS: Mutex<usize> = Mutex::new(0);
static IS_IDLE: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| Arc::new(true.into()));
/// The signal that has arrived, or 0.
static CAUGHT: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// Only the command calls this: a program that embeds the renderer keeps its own handlers.
#[cfg(not(target_family = "wasm"))]
pub fn clean_up_on_signals() {
    use signal_hook::consts::{SIGINT, SIGTERM};
    use signal_hook::flag;
    for signal in [SIGINT, SIGTERM] {
        // A signal that cannot be caught ends the program at once, as it does by default.
        flag::register_conditional_default(signal, IS_IDLE.clone())
            .and_then(|_| flag::register_usize(signal, CAUGHT.clone(), signal as usize))
            .ok();
    }
    // Once this is caught, a limit on file sizes makes a write fail instead of ending the program.
    #[cfg(unix)]
    flag::register(signal_hook::consts::SIGXFSZ, Arc::default()).ok();
}

#[cfg(target_family = "wasm")]
pub fn clean_up_on_signals() {}

/// While one of these exists, interrupts are deferred. A deferred one ends the program when the last is dropped.
pub struct HeldInterrupts(());

impl HeldInterrupts {
    pub fn new() -> Self {
        let mut writers = WRITERS.lock().unwrap_or_else(PoisonError::into_inner);
        *writers += 1;
        IS_IDLE.store(false, SeqCst);
        Self(())
    }

    pub fn has_one(&self) -> bool {
        CAUGHT.load(SeqCst) != 0
    }
}

impl Drop for HeldInterrupts {
    fn drop(&mut self) {
        let mut writers = WRITERS.lock().unwrap_or_else(PoisonError::into_inner);
        *writers -= 1;
        IS_IDLE.store(*writers == 0, SeqCst);
        #[cfg(not(target_family = "wasm"))]
        if *writers == 0 && self.has_one() {
            signal_hook::low_level::emulate_default_handler(CAUGHT.load(SeqCst) as i32).ok();
        }
    }
}
