//! Finding out that the device has finished something. wgpu tells only when the device is polled: by the window's event
//! loop, or on the command line by the thread that waits.

use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use super::device::Gpu;
use crate::background::{Promise, may_block, promise};
use crate::error::{Error, Result};

/// How long a window's thread gives a software driver to copy an upload.
const LONGEST_COPY: Duration = Duration::from_millis(20);

/// Work that has been submitted, whose end is polled or awaited.
pub struct Submitted<T = ()> {
    gpu: Gpu,
    outcome: Promise<T>,
}

impl<T> Submitted<T> {
    pub(super) fn new(gpu: &Gpu, outcome: Promise<T>) -> Self {
        gpu.waiters.fetch_add(1, Relaxed);
        Self { gpu: gpu.clone(), outcome }
    }

    pub fn is_done(&self) -> bool {
        self.outcome.is_ready()
    }

    /// Fails if the device has raised an error meanwhile.
    pub async fn done(self) -> Result<T> {
        if may_block() {
            self.gpu.poll(None)?;
        }
        self.gpu.check_alive()?;
        let outcome = self.outcome.value().await;
        self.gpu.check().map(|()| outcome)
    }
}

impl<T> Drop for Submitted<T> {
    fn drop(&mut self) {
        self.gpu.waiters.fetch_sub(1, Relaxed);
    }
}

impl Gpu {
    /// The work that has been submitted so far.
    pub fn submitted(&self) -> Submitted {
        let (outcome, resolver) = promise();
        self.queue.on_submitted_work_done(move || _ = resolver.resolve(()));
        Submitted::new(self, outcome)
    }

    /// Whether anything is waiting for the device, so that the event loop has to go on polling it.
    pub fn is_awaited(&self) -> bool {
        self.waiters.load(Relaxed) > 0
    }

    /// Lets wgpu report what is finished. Returns when the device is idle, or after `timeout`.
    #[expect(clippy::disallowed_methods, reason = "this is the one place that polls")]
    pub fn poll(&self, timeout: Option<Duration>) -> Result<()> {
        let kind = match timeout {
            Some(Duration::ZERO) => wgpu::PollType::Poll,
            _ => wgpu::PollType::Wait { submission_index: None, timeout },
        };
        match self.device.poll(kind) {
            Ok(_) | Err(wgpu::PollError::Timeout) => Ok(()),
            Err(error) => Err(Error::device(error)),
        }
    }

    /// Submits the uploads so far, or their staging copies would be held until the first frame. A software driver is given
    /// time to copy them, since its staging memory is the machine's own.
    pub(super) fn submit_uploads(&self) -> Result<()> {
        self.queue.submit([]);
        if self.is_software() { self.poll(self.has_window().then_some(LONGEST_COPY)) } else { Ok(()) }
    }

    /// Submits the uploads so far, and reports any that failed.
    pub fn flush_uploads(&self) -> Result<()> {
        self.submit_uploads().and_then(|()| self.check())
    }
}
