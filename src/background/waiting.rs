//! Blocking until a future is done, which only the command line and the library's interface may do.

#![expect(clippy::disallowed_methods, reason = "this is the one way to block")]

use std::cell::Cell;

thread_local! {
    static MAY_BLOCK: Cell<bool> = const { Cell::new(false) };
}

/// Whether this thread is inside [`Wait::wait`], where no event loop polls the device for it.
pub fn may_block() -> bool {
    MAY_BLOCK.get()
}

struct Restore(bool);

impl Drop for Restore {
    fn drop(&mut self) {
        MAY_BLOCK.set(self.0);
    }
}

pub trait Wait: Future + Sized {
    fn wait(self) -> Self::Output {
        let _restore = Restore(MAY_BLOCK.replace(true));
        pollster::block_on(self)
    }
}

impl<F: Future> Wait for F {}
