//! A cache whose entries are made on other threads and then uploaded.

use std::any::{Any, TypeId};
use std::collections::{HashMap, VecDeque};
use std::future::poll_fn;
use std::hash::{BuildHasher, Hash};
use std::path::PathBuf;
use std::sync::Arc;
use std::task::Poll;
use std::time::Duration;

use web_time::Instant;

use super::decoded::DecodedAssets;
use super::recipe::{AssetKey, Draft, Ready, Recipe, Upload};
use crate::background::{Task, unless_it_panics};
use crate::error::{Error, Result};
use crate::files::Stamp;
use crate::gpu::Gpu;

/// More jobs than cores, since most wait for the same few files, and the rest share one pool for their loops.
const MOST_RUNNING: usize = 16;

/// Unused assets are kept up to this size, so that switching back is instant.
const SPARE_BYTES: usize = 192 << 20;
const SPARE_ENTRIES: usize = 256;

/// A comparison prepares its two sides by turns.
const SCENES_AT_ONCE: u64 = 2;

/// For an image's path, the file to read in its place.
pub type Substitutes = HashMap<PathBuf, PathBuf>;

/// An asset that is ready, and its bytes.
type Uploaded = (Arc<dyn Any + Send + Sync>, usize);

/// The second half of a job, which runs on the thread that owns the device.
type Finish = Box<dyn FnOnce(&Gpu) -> Result<Uploaded> + Send>;

type Job = Box<dyn FnOnce() -> Task<Done> + Send>;

struct Done {
    stamps: Vec<Stamp>,
    took: (String, Duration),
    finish: Finish,
}

#[derive(Clone)]
struct Entry {
    /// None while its job runs.
    value: Option<Result<Arc<dyn Any + Send + Sync>>>,
    stamps: Vec<Stamp>,
    bytes: usize,
    last_round: u64,
    /// Whether it stays however long it goes unused.
    is_kept: bool,
}

/// The job that last finished for a slot, and the one that is running for it.
#[derive(Default)]
struct Slot {
    finished: Option<AssetKey>,
    running: Option<AssetKey>,
}

/// Whether drafts, which are painted at a low resolution, stand in for built-in materials.
#[derive(Clone, Copy, PartialEq)]
pub enum Drafts {
    /// Only drafts are made, so that the full-size materials do not delay the first picture.
    Alone,
    Meanwhile,
    Never,
}

pub struct AssetCache {
    pub gpu: Gpu,
    pub decoded: DecodedAssets,
    /// Whether BC6H and BC7 are decoded for the device even if it can read them.
    pub decodes_exact_blocks: bool,
    /// The files that are read in place of some maps' images.
    pub substitutes: Substitutes,
    pub drafts: Drafts,
    pub spare_bytes: usize,
    /// Whether a draft was asked for in this round.
    pub has_drafts: bool,
    entries: HashMap<AssetKey, Entry>,
    /// Keyed by the recipe's type and the hash of the slot's name.
    slots: HashMap<(TypeId, u64), Slot>,
    pub round: u64,
    running: Vec<(AssetKey, Task<Done>)>,
    /// In an awaited round, the jobs that there was no room to start.
    queued: Option<VecDeque<(AssetKey, Job)>>,
    /// Whether a job has finished for this round.
    has_news: bool,

    /// The labels of what was asked for in this round and is not ready.
    pub awaited: Vec<String>,
    /// The labels of the jobs that finished for this round, and how long each ran.
    pub finished: Vec<(String, Duration)>,
}

impl AssetCache {
    pub fn new(gpu: Gpu, decoded: DecodedAssets) -> Self {
        let (entries, slots) = Default::default();
        Self {
            decodes_exact_blocks: false,
            substitutes: Substitutes::default(),
            drafts: Drafts::Alone,
            spare_bytes: SPARE_BYTES,
            has_drafts: false,
            gpu,
            decoded,
            entries,
            slots,
            round: 0,
            running: Vec::new(),
            queued: None,
            has_news: false,
            awaited: Vec::new(),
            finished: Vec::new(),
        }
    }

    /// A cache that shares this one's finished assets, without copying them.
    pub fn fork(&self) -> Self {
        let finished = self.entries.iter().filter(|(_, entry)| entry.value.is_some());
        let entries = finished.map(|(key, entry)| (key.clone(), entry.clone())).collect();
        Self { entries, round: self.round, ..Self::new(self.gpu.clone(), self.decoded.for_job()) }
    }

    /// The asset if it is ready; otherwise starts making it.
    pub fn request<R: Recipe>(&mut self, recipe: R) -> Option<Result<Ready<R>>> {
        let key = AssetKey::of(&recipe);
        self.take_from_disk(&key, &recipe);
        let ready = self.ready::<R>(&key);
        if ready.is_none() {
            self.awaited.push(recipe.label());
            self.start(key, recipe, made_and_kept_on_disk);
        }
        ready
    }

    /// Like `request`, but the asset's draft stands in until it is ready, if drafts are wanted.
    pub fn request_or_draft<R: Recipe>(&mut self, recipe: R) -> Option<Result<Ready<R>>> {
        let ready = match self.drafts {
            Drafts::Never => return self.request(recipe),
            Drafts::Meanwhile => self.request(recipe.clone()),
            Drafts::Alone => {
                self.take_from_disk(&AssetKey::of(&recipe), &recipe);
                self.if_ready(&recipe)
            }
        };
        ready.or_else(|| {
            let draft = Draft(recipe);
            self.has_drafts = true;
            self.awaited.push(draft.label());
            self.start(AssetKey::of(&draft), draft.clone(), Draft::make);
            self.if_ready(&draft)
        })
    }

    /// The asset if it is ready, without starting to make it.
    pub fn if_ready<R: Recipe>(&mut self, recipe: &R) -> Option<Result<Ready<R>>> {
        self.ready::<R>(&AssetKey::of(recipe))
    }

    /// For a recipe that a slider changes: one job at a time runs for a `slot`, and until it is done the
    /// slot's last result stands in.
    pub fn request_latest<R: Recipe>(&mut self, slot: impl Hash, recipe: R) -> Option<Result<Ready<R>>> {
        let name = (TypeId::of::<R>(), self.slots.hasher().hash_one(slot));
        let mut slot = self.slots.remove(&name).unwrap_or_default();
        let key = AssetKey::of(&recipe);
        if self.ready::<R>(&key).is_some() {
            slot.finished = Some(key);
        } else {
            self.awaited.push(recipe.label());
            slot.finished = slot.running.take_if(|running| self.ready::<R>(running).is_some()).or(slot.finished);
            if !slot.running.as_ref().is_some_and(|running| self.entries.contains_key(running)) {
                slot.running = Some(key.clone());
                self.start(key, recipe, R::make);
            }
        }
        let ready = slot.finished.as_ref().and_then(|finished| self.ready::<R>(finished));
        self.slots.insert(name, slot);
        ready
    }

    fn ready<R: Recipe>(&mut self, key: &AssetKey) -> Option<Result<Ready<R>>> {
        let entry = self.entries.get_mut(key)?;
        entry.last_round = self.round;
        match entry.value.as_ref()? {
            Ok(value) => value.downcast_ref().cloned().map(Ok),
            Err(error) => Some(Err(error.clone())),
        }
    }

    fn start<R: Recipe>(&mut self, key: AssetKey, recipe: R, make: fn(&R, &DecodedAssets) -> Result<R::Made>) {
        if self.entries.contains_key(&key) || (self.is_full() && self.queued.is_none()) {
            return;
        }
        let (decoded, name) = (self.decoded.for_asset(), recipe.label());
        let work = move || {
            let begun = Instant::now();
            let made = unless_it_panics(|| make(&recipe, &decoded));
            decoded.release();
            let label = recipe.label();
            let took = (label.clone(), begun.elapsed());
            let finish: Finish = Box::new(move |gpu| {
                uploaded(made.unwrap_or_else(|| Err(Error::new(&label, "it could not be processed")))?, gpu, &label)
            });
            Done { stamps: decoded.stamps(), took, finish }
        };
        let job = Box::new(move || Task::spawn(name, move |_| Ok(work())));
        let is_full = self.is_full();
        match &mut self.queued {
            Some(queued) if is_full => queued.push_back((key, job)),
            _ => self.run(key, job),
        }
    }

    fn is_full(&self) -> bool {
        self.running.len() >= MOST_RUNNING
    }

    fn run(&mut self, key: AssetKey, job: Job) {
        if !self.entries.contains_key(&key) {
            self.entries.insert(
                key.clone(),
                Entry { value: None, stamps: Vec::new(), bytes: 0, last_round: self.round, is_kept: false },
            );
            self.running.push((key, job()));
        }
    }

    /// Awaits all that the last round queued, or else at least one job if any is running. A round goes through the whole
    /// scene, so one for each job would take quadratic time.
    pub async fn await_jobs(&mut self) {
        let mut queued = self.queued.take().unwrap_or_default();
        while !self.running.is_empty() {
            poll_fn(|context| match self.running.iter().any(|(_, task)| task.poll_finished(context).is_ready()) {
                true => Poll::Ready(()),
                false => Poll::Pending,
            })
            .await;
            self.take_finished();
            while let Some((key, job)) = queued.pop_front_if(|_| !self.is_full()) {
                self.run(key, job);
            }
            if queued.is_empty() {
                break;
            }
        }
    }

    /// Collects the finished jobs. A round that `is_awaited` queues the jobs that there is no room to start.
    pub fn begin_round(&mut self, is_awaited: bool) {
        self.take_finished();
        self.queued = is_awaited.then(VecDeque::new);
        self.round += 1;
    }

    fn take_finished(&mut self) {
        for (key, task) in self.running.extract_if(.., |(_, task)| task.is_finished()).collect::<Vec<_>>() {
            match task.take() {
                Some(Ok(Done { stamps, took, finish })) => self.take_in(key, stamps, took, finish(&self.gpu)),
                Some(Err(error)) => self.take_in(key, Vec::new(), Default::default(), Err(error)),
                None => {}
            }
        }
    }

    fn take_in(&mut self, key: AssetKey, stamps: Vec<Stamp>, took: (String, Duration), result: Result<Uploaded>) {
        self.finished.push(took);
        self.has_news = true;
        let bytes = result.as_ref().map_or(0, |made| made.1);
        self.entries.insert(
            key,
            Entry { value: Some(result.map(|made| made.0)), stamps, bytes, last_round: self.round, is_kept: false },
        );
    }

    /// Reads the disk cache on this thread: an asset takes milliseconds, and then reuses the memory of the last.
    fn take_from_disk<R: Recipe>(&mut self, key: &AssetKey, recipe: &R) {
        let Some(disk_cache) = self.decoded.disk_cache.as_ref().filter(|_| !self.entries.contains_key(key)) else {
            return;
        };
        let begun = Instant::now();
        if let Some(kept) = disk_cache.load(key).and_then(|(data, note)| R::Made::from_disk_cache(data, note)) {
            let took = (recipe.label(), begun.elapsed());
            let result = uploaded(kept, &self.gpu, &took.0);
            self.take_in(key.clone(), Vec::new(), took, result);
        }
    }

    /// Returns what is still awaited, and frees what has not been used lately.
    pub fn end_round(&mut self) -> Vec<String> {
        if self.has_news && self.awaited.is_empty() {
            self.decoded.clear();
        }
        if std::mem::take(&mut self.has_news) {
            let unused = self.entries.iter().filter(|(_, entry)| {
                entry.last_round + SCENES_AT_ONCE <= self.round && entry.value.is_some() && !entry.is_kept
            });
            let mut spare: Vec<(u64, usize, AssetKey)> =
                unused.map(|(key, entry)| (entry.last_round, entry.bytes, key.clone())).collect();
            spare.sort_unstable_by_key(|(last_round, bytes, _)| std::cmp::Reverse((*last_round, *bytes)));
            let mut total = 0;
            for (rank, (_, bytes, key)) in spare.into_iter().enumerate() {
                total += bytes;
                if total > self.spare_bytes || rank >= SPARE_ENTRIES {
                    self.entries.remove(&key);
                }
            }
            let is_held = |key: &AssetKey| self.entries.contains_key(key);
            self.slots.retain(|_, slot| slot.finished.iter().chain(&slot.running).any(is_held));
        }
        std::mem::take(&mut self.awaited)
    }

    pub fn keep_last_round(&mut self) {
        self.entries.values_mut().for_each(|entry| entry.is_kept |= entry.last_round == self.round);
    }

    /// Forgets what was made from files that have changed since, and says whether there was any.
    pub fn forget_changed(&mut self) -> bool {
        let before = self.entries.len();
        self.entries.retain(|_, entry| entry.stamps.iter().all(Stamp::is_current));
        self.entries.len() < before
    }
}

/// Only assets that read no file go into the disk cache, since a file could change.
fn made_and_kept_on_disk<R: Recipe>(recipe: &R, decoded: &DecodedAssets) -> Result<R::Made> {
    let made = recipe.make(decoded)?;
    if let Some((disk_cache, (texture, note))) = decoded.disk_cache.as_ref().zip(made.for_disk_cache())
        && decoded.stamps().is_empty()
    {
        disk_cache.keep(AssetKey::of(recipe), texture, note).ok();
    }
    Ok(made)
}

fn uploaded<T: Upload>(made: T, gpu: &Gpu, label: &str) -> Result<Uploaded> {
    let bytes = made.bytes();
    let ready = made.upload(gpu, label)?;
    gpu.flush_uploads().map_err(|error| Error::new(label, error))?;
    Ok((Arc::new(ready), bytes))
}
