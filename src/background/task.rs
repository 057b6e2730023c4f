//! Work that gives one result later.

use std::future::poll_fn;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::{Pin, pin};
use std::task::{Context, Poll};

use super::alarm::Alarm;
use super::local::LocalJob;
use super::progress::Progress;
use super::promise::{Promise, promise};
use crate::error::{Error, Result};
use crate::platform::start_thread;

/// A task is polled with [`Task::take`], or awaited. If nothing awaits it, its end wakes the window. Dropping it
/// cancels it, and a panic in it becomes an error about its `name`.
#[must_use = "dropping a task cancels it"]
pub struct Task<T> {
    result: Promise<Result<T>>,
    progress: Progress,
    job: Option<LocalJob>,
}

/// None if the work panics, as a decoder may on a damaged file, or wgpu when the device is lost.
pub fn unless_it_panics<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}

fn panicked(name: &str) -> Error {
    Error::internal(name, "it could not be processed")
}

impl<T: Send + 'static> Task<T> {
    /// Runs on a thread of its own. Cancelling takes effect when the work next checks its progress.
    pub fn spawn(name: impl Into<String>, work: impl FnOnce(&Progress) -> Result<T> + Send + 'static) -> Self {
        Self::on_thread(name.into(), false, work)
    }

    /// Like `spawn`, for work that calls the graphics driver. The process waits for such threads before it exits.
    pub fn spawn_with_driver(name: String, work: impl FnOnce(&Progress) -> Result<T> + Send + 'static) -> Self {
        Self::on_thread(name, true, work)
    }

    fn on_thread(name: String, calls_driver: bool, work: impl FnOnce(&Progress) -> Result<T> + Send + 'static) -> Self {
        let (task, finish) = Self::unfinished();
        let (progress, failure) = (task.progress.clone(), panicked(&name));
        match start_thread(calls_driver, move || finish(unless_it_panics(|| work(&progress)).unwrap_or(Err(failure)))) {
            Ok(()) => task,
            Err(error) => {
                Alarm::of_this_thread().announce_news();
                Self::finished(Err(Error::new(name, format!("no thread could be started for it: {error}"))))
            }
        }
    }
}

impl<T: 'static> Task<T> {
    /// Runs on this thread, whenever [`super::run_local_tasks`] is called. Cancelling takes effect at once.
    pub fn local(name: &'static str, work: impl AsyncFnOnce(&Progress) -> Result<T> + 'static) -> Self {
        let (mut task, finish) = Self::unfinished();
        let progress = task.progress.clone();
        task.job = Some(LocalJob::start(async move {
            let mut work = pin!(work(&progress));
            let failed = || Poll::Ready(Err(panicked(name)));
            finish(poll_fn(|context| unless_it_panics(|| work.as_mut().poll(context)).unwrap_or_else(failed)).await);
        }));
        task
    }
}

impl<T> Task<T> {
    pub fn finished(result: Result<T>) -> Self {
        let (promise, resolver) = promise();
        resolver.resolve(result);
        Self { result: promise, progress: Progress::default(), job: None }
    }

    /// A task, and the function that ends it.
    fn unfinished() -> (Self, impl FnOnce(Result<T>)) {
        let ((result, resolver), alarm) = (promise(), Alarm::of_this_thread());
        let finish = move |result| {
            if !resolver.resolve(result) {
                alarm.announce_news();
            }
        };
        (Self { result, progress: Progress::default(), job: None }, finish)
    }

    pub fn progress(&self) -> &Progress {
        &self.progress
    }

    pub fn is_finished(&self) -> bool {
        self.result.is_ready()
    }

    /// Takes the result, if the task has finished.
    pub fn take(&self) -> Option<Result<T>> {
        self.result.take()
    }

    /// Takes the result of a finished task, and leaves `running` empty.
    pub fn take_from(running: &mut Option<Self>) -> Result<Option<T>> {
        running.take_if(|task| task.is_finished()).and_then(|task| task.take()).transpose()
    }

    /// A copy of the result, for a task that several share.
    pub fn cloned(&self) -> Option<Result<T>>
    where
        T: Clone,
    {
        self.result.cloned()
    }

    /// Polls for completion without taking the result.
    pub fn poll_finished(&self, context: &Context) -> Poll<()> {
        self.result.poll_ready(context)
    }
}

impl<T> Future for Task<T> {
    type Output = Result<T>;

    fn poll(self: Pin<&mut Self>, context: &mut Context) -> Poll<Result<T>> {
        pin!(self.result.value()).poll(context)
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}
