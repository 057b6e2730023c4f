//! Futures that run on the window's own thread, between its frames. Work on the GPU is done in these, since OpenGL and
//! a browser allow only one thread to use a device.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::SeqCst};
use std::task::{Context, Wake, Waker};

use super::alarm::Alarm;

struct Job {
    /// None while it is being polled.
    future: Option<Pin<Box<dyn Future<Output = ()>>>>,
    flag: Arc<WakeFlag>,
}

struct WakeFlag {
    is_woken: AtomicBool,
    alarm: Arc<Alarm>,
}

impl Wake for WakeFlag {
    fn wake(self: Arc<Self>) {
        self.is_woken.store(true, SeqCst);
        self.alarm.ring();
    }
}

thread_local! {
    static JOBS: RefCell<BTreeMap<u64, Job>> = const { RefCell::new(BTreeMap::new()) };
}

/// Dropping the handle drops the future at once, which releases a lost device.
pub(super) struct LocalJob(u64);

impl LocalJob {
    pub fn start(future: impl Future<Output = ()> + 'static) -> Self {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        let id = COUNT.fetch_add(1, SeqCst);
        let flag = Arc::new(WakeFlag { is_woken: false.into(), alarm: Alarm::of_this_thread() });
        flag.wake_by_ref();
        JOBS.with_borrow_mut(|jobs| jobs.insert(id, Job { future: Some(Box::pin(future)), flag }));
        Self(id)
    }
}

impl Drop for LocalJob {
    fn drop(&mut self) {
        // The future may own other jobs, so it is dropped only after the table has been released.
        drop(JOBS.try_with(|jobs| jobs.borrow_mut().remove(&self.0)));
    }
}

/// Polls each of this thread's futures that has been woken, once.
pub fn run_local_tasks() {
    for id in JOBS.with_borrow(|jobs| jobs.keys().copied().collect::<Vec<u64>>()) {
        let woken = JOBS.with_borrow_mut(|jobs| {
            let job = jobs.get_mut(&id).filter(|job| job.flag.is_woken.swap(false, SeqCst))?;
            Some((job.future.take()?, Waker::from(job.flag.clone())))
        });
        let Some((mut future, waker)) = woken else { continue };
        let mut unfinished = future.as_mut().poll(&mut Context::from_waker(&waker)).is_pending().then_some(future);
        JOBS.with_borrow_mut(|jobs| jobs.get_mut(&id).map(|job| job.future = unfinished.take()));
    }
}
