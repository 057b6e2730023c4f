//! A value that arrives later, and can be polled or awaited.

use std::future::poll_fn;
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll, Waker};

use super::lock;

struct Slot<T> {
    value: Option<T>,
    /// Several renderers may await one pipeline.
    wakers: Vec<Waker>,
}

pub struct Promise<T>(Arc<Mutex<Slot<T>>>);

pub struct Resolver<T>(Arc<Mutex<Slot<T>>>);

pub fn promise<T>() -> (Promise<T>, Resolver<T>) {
    let slot = Arc::new(Mutex::new(Slot { value: None, wakers: Vec::new() }));
    (Promise(slot.clone()), Resolver(slot))
}

impl<T> Resolver<T> {
    /// Returns whether a future was awaiting the value.
    pub fn resolve(self, value: T) -> bool {
        let mut slot = lock(&self.0);
        slot.value = Some(value);
        let wakers = std::mem::take(&mut slot.wakers);
        drop(slot);
        wakers.iter().for_each(Waker::wake_by_ref);
        !wakers.is_empty()
    }
}

impl<T> Promise<T> {
    pub fn is_ready(&self) -> bool {
        lock(&self.0).value.is_some()
    }

    pub fn take(&self) -> Option<T> {
        lock(&self.0).value.take()
    }

    pub fn cloned(&self) -> Option<T>
    where
        T: Clone,
    {
        lock(&self.0).value.clone()
    }

    pub fn poll_ready(&self, context: &Context) -> Poll<()> {
        let mut slot = lock(&self.0);
        if slot.value.is_some() {
            return Poll::Ready(());
        }
        if !slot.wakers.iter().any(|known| known.will_wake(context.waker())) {
            slot.wakers.push(context.waker().clone());
        }
        Poll::Pending
    }

    pub async fn value(&self) -> T {
        poll_fn(|context| match self.poll_ready(context) {
            Poll::Ready(()) => self.take().map_or(Poll::Pending, Poll::Ready),
            Poll::Pending => Poll::Pending,
        })
        .await
    }
}
