//! A cache whose entries are made on other threads and then uploaded.

use std::any::Any;
use std::collections::HashMap;
use std::fmt::{Debug, Display};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, Instant};

use super::sources::Sources;
use super::upload::Upload;
use crate::background::{self, unless_it_panics};
use crate::disk::Stamp;
use crate::error::{Error, Result};
use crate::gpu::Gpu;

/// Most of them wait for the same few files, and the rest share one pool for their loops.
const MOST_RUNNING: usize = 16;

/// What is no longer used is kept up to this size, so that switching back is instant.
const SPARE_BYTES: usize = 192 << 20;
const SPARE_ENTRIES: usize = 256;

/// A comparison stages its two sides by turns.
const SCENES_AT_ONCE: u64 = 2;

/// An asset that is ready, and its bytes.
type Uploaded = (Box<dyn Any + Send>, usize);

/// The second half of a job, which runs on the thread that owns the device.
type Finish = Box<dyn FnOnce(&Gpu) -> Result<Uploaded> + Send>;

struct Done {
    key: String,
    stamps: Vec<Stamp>,
    took: (String, Duration),
    finish: Finish,
}

struct Entry {
    /// None while its job runs.
    value: Option<Result<Box<dyn Any + Send>>>,
    stamps: Vec<Stamp>,
    bytes: usize,
    last_round: u64,
}

/// The job that last finished for a slot, and the one that is running for it.
#[derive(Default)]
struct Slot {
    finished: String,
    running: String,
}

pub struct Jobs {
    pub gpu: Gpu,
    pub sources: Sources,
    entries: HashMap<String, Entry>,
    slots: HashMap<String, Slot>,
    round: u64,
    /// Whether a job came in for this round.
    has_news: bool,
    sender: Sender<Done>,
    receiver: Receiver<Done>,
    /// The labels of what was asked for in this round and is not ready.
    pub awaited: Vec<String>,
    /// The labels of the jobs that came in for this round, and how long each ran.
    pub finished: Vec<(String, Duration)>,
}

impl Jobs {
    pub fn new(gpu: Gpu, sources: Sources) -> Self {
        let (sender, receiver) = channel();
        let (entries, slots) = Default::default();
        Self {
            gpu,
            sources,
            entries,
            slots,
            round: 0,
            has_news: false,
            sender,
            receiver,
            awaited: Vec::new(),
            finished: Vec::new(),
        }
    }

    /// The asset if it is ready; otherwise starts making it. `key` must hold all that `make` depends on.
    pub fn request<T: Upload>(
        &mut self,
        label: impl Display,
        key: impl Debug,
        make: impl FnOnce(&Sources) -> Result<T> + Send + 'static,
    ) -> Option<Result<T::Ready>> {
        let key = format!("{label} {key:?}");
        self.take_stored::<T>(&key, &label.to_string());
        let ready = self.ready::<T>(&key);
        if ready.is_none() {
            self.awaited.push(label.to_string());
            self.start(key.clone(), label.to_string(), move |sources| made_and_stored(sources, &key, make));
        }
        ready
    }

    /// For what a slider changes continuously: one job at a time runs for a `slot`, and until it is done the
    /// slot's last result stands in.
    pub fn request_latest<T: Upload>(
        &mut self,
        label: impl Display,
        slot: impl Debug,
        key: impl Debug,
        make: impl FnOnce(&Sources) -> Result<T> + Send + 'static,
    ) -> Option<Result<T::Ready>> {
        let (name, key) = (format!("{label} {slot:?}"), format!("{label} {key:?}"));
        let mut slot = self.slots.remove(&name).unwrap_or_default();
        if self.ready::<T>(&key).is_some() {
            slot.finished = key;
        } else {
            self.awaited.push(label.to_string());
            if self.ready::<T>(&slot.running).is_some() {
                slot.finished = std::mem::take(&mut slot.running);
            }
            if !self.entries.contains_key(&slot.running) {
                slot.running = key.clone();
                self.start(key, label.to_string(), make);
            }
        }
        let ready = self.ready::<T>(&slot.finished);
        self.slots.insert(name, slot);
        ready
    }

    fn ready<T: Upload>(&mut self, key: &str) -> Option<Result<T::Ready>> {
        let entry = self.entries.get_mut(key)?;
        entry.last_round = self.round;
        match entry.value.as_ref()? {
            Ok(value) => value.downcast_ref().cloned().map(Ok),
            Err(error) => Some(Err(error.clone())),
        }
    }

    fn running(&self) -> usize {
        self.entries.values().filter(|entry| entry.value.is_none()).count()
    }

    fn start<T: Upload>(
        &mut self,
        key: String,
        label: String,
        make: impl FnOnce(&Sources) -> Result<T> + Send + 'static,
    ) {
        if self.entries.contains_key(&key) || self.running() >= MOST_RUNNING {
            return;
        }
        self.entries.insert(key.clone(), Entry { value: None, stamps: Vec::new(), bytes: 0, last_round: self.round });
        let (sources, sender) = (self.sources.for_job(), self.sender.clone());
        background::spawn("asset", move || {
            let begun = Instant::now();
            let made = unless_it_panics(|| make(&sources));
            let took = (label.clone(), begun.elapsed());
            let finish: Finish = Box::new(move |gpu| {
                uploaded(made.unwrap_or_else(|| Err(Error::new(&label, "it could not be processed")))?, gpu, &label)
            });
            sender.send(Done { key, stamps: sources.stamps(), took, finish }).ok();
        });
    }

    /// Takes in what has been made; with `wait`, at least one job if any is running.
    pub fn begin_round(&mut self, wait: bool) {
        let first = (wait && self.running() > 0).then(|| self.receiver.recv().ok()).flatten();
        for done in first.into_iter().chain(self.receiver.try_iter()).collect::<Vec<Done>>() {
            let result = (done.finish)(&self.gpu);
            self.take_in(done.key, done.stamps, done.took, result);
        }
        self.round += 1;
    }

    fn take_in(&mut self, key: String, stamps: Vec<Stamp>, took: (String, Duration), result: Result<Uploaded>) {
        self.finished.push(took);
        self.has_news = true;
        let bytes = result.as_ref().map_or(0, |made| made.1);
        self.entries
            .insert(key, Entry { value: Some(result.map(|made| made.0)), stamps, bytes, last_round: self.round });
    }

    /// On this thread and one at a time: it takes milliseconds, and each then reuses the memory of the last.
    fn take_stored<T: Upload>(&mut self, key: &str, label: &str) {
        let (begun, store) = (Instant::now(), self.sources.store.as_ref().filter(|_| !self.entries.contains_key(key)));
        if let Some(stored) =
            store.and_then(|store| store.load(key)).and_then(|(data, note)| T::from_stored(data, note))
        {
            self.take_in(key.into(), Vec::new(), (label.into(), begun.elapsed()), uploaded(stored, &self.gpu, label));
        }
    }

    /// Returns what is still awaited, and frees what has not been used lately.
    pub fn end_round(&mut self) -> Vec<String> {
        if self.has_news && self.awaited.is_empty() {
            self.sources.clear();
        }
        if std::mem::take(&mut self.has_news) {
            let unused = self
                .entries
                .iter()
                .filter(|(_, entry)| entry.last_round + SCENES_AT_ONCE <= self.round && entry.value.is_some());
            let mut spare: Vec<(u64, usize, String)> =
                unused.map(|(key, entry)| (entry.last_round, entry.bytes, key.clone())).collect();
            spare.sort_unstable_by(|a, b| b.cmp(a));
            let mut total = 0;
            for (rank, (_, bytes, key)) in spare.into_iter().enumerate() {
                total += bytes;
                if total > SPARE_BYTES || rank >= SPARE_ENTRIES {
                    self.entries.remove(&key);
                }
            }
        }
        std::mem::take(&mut self.awaited)
    }

    /// Forgets what was made from files that have changed since, and says whether there was any.
    pub fn forget_changed(&mut self) -> bool {
        let before = self.entries.len();
        self.entries.retain(|_, entry| entry.stamps.iter().all(Stamp::is_current));
        self.entries.len() < before
    }
}

/// Only what was made with no file is kept, since a file could change.
fn made_and_stored<T: Upload>(sources: &Sources, key: &str, make: impl FnOnce(&Sources) -> Result<T>) -> Result<T> {
    let made = make(sources)?;
    if let Some((store, (texture, note))) = sources.store.as_ref().zip(made.to_stored())
        && sources.stamps().is_empty()
    {
        store.keep(key, texture, note).ok();
    }
    Ok(made)
}

fn uploaded<T: Upload>(made: T, gpu: &Gpu, label: &str) -> Result<Uploaded> {
    let bytes = made.bytes();
    let ready = made.upload(gpu, label)?;
    gpu.flush_uploads().map_err(|error| Error::new(label, error))?;
    Ok((Box::new(ready), bytes))
}
