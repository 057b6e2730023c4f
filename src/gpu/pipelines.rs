//! A device's pipelines, which are compiled when first asked for and shared by all of its recorders.

use std::any::TypeId;
use std::sync::Arc;

use foldhash::HashMap;

use super::compiler::{Pipeline, PipelineKey, compile};
use super::device::Gpu;
use super::shader::Modes;
use crate::background::{Budget, Task, lock};

/// Beyond this many pipelines, the least recently used are dropped. On a software driver each takes some 8 MB.
const MOST_KEPT: usize = 48;
/// The opening scene needs about this many, live and refined, and must not compile again whenever the camera moves.
const MOST_KEPT_IN_SOFTWARE: usize = 34;
const MOST_COMPILING: usize = 4;

/// A pipeline, or its compile. An error is kept too, or it would be compiled again for every frame. The cache never
/// drops one that a recorder holds.
pub type Slot<M> = Arc<Task<Arc<Pipeline<M>>>>;

pub struct Pipelines<M: Modes> {
    /// Each slot with the tick at which it was last in use.
    slots: HashMap<PipelineKey<M>, (Slot<M>, u64)>,
    tick: u64,
    cores: Arc<Budget>,
}

impl Gpu {
    pub(super) fn with_pipelines<M: Modes, T>(&self, work: impl FnOnce(&mut Pipelines<M>) -> T) -> T {
        let mut caches = lock(&self.pipelines);
        let cache = caches.entry(TypeId::of::<M>()).or_insert_with(|| Box::new(Pipelines::<M>::new()));
        work(cache.downcast_mut().expect("a cache is stored under its own type"))
    }
}

impl<M: Modes> Pipelines<M> {
    fn new() -> Self {
        let cores = Arc::new(Budget::new(rayon::current_num_threads().min(MOST_COMPILING) as u64));
        Self { slots: HashMap::default(), tick: 0, cores }
    }

    /// A finished slot, compiled on this thread if need be.
    pub fn compiled(&mut self, gpu: &Gpu, key: &PipelineKey<M>) -> Slot<M> {
        let finished = self.find(key).filter(|slot| slot.is_finished());
        finished.unwrap_or_else(|| self.insert(key, Task::finished(compile(gpu, key).map(Arc::new))))
    }

    /// A slot that may still be compiling on another thread. Direct3D's compiler can take seconds over one shader.
    pub fn requested(&mut self, gpu: &Gpu, key: &PipelineKey<M>) -> Slot<M> {
        self.find(key).unwrap_or_else(|| {
            let (gpu, own_key, cores) = (gpu.clone(), key.clone(), self.cores.clone());
            let task = Task::spawn_with_driver(format!("shaders/{}.wgsl", key.program.file), move |progress| {
                let _core = cores.take(1);
                progress.begin("Compiling", 1)?;
                compile(&gpu, &own_key).map(Arc::new)
            });
            self.insert(key, task)
        })
    }

    fn find(&mut self, key: &PipelineKey<M>) -> Option<Slot<M>> {
        let (slot, last_used) = self.slots.get_mut(key)?;
        *last_used = self.tick;
        Some(slot.clone())
    }

    fn insert(&mut self, key: &PipelineKey<M>, task: Task<Arc<Pipeline<M>>>) -> Slot<M> {
        let slot = Arc::new(task);
        self.slots.insert(key.clone(), (slot.clone(), self.tick));
        slot
    }

    /// Cancels the compiles that nobody wants any more and that have not begun, and drops the surplus.
    pub fn trim(&mut self, gpu: &Gpu) {
        self.tick += 1;
        self.slots.retain(|_, (slot, last_used)| {
            let is_in_use = Arc::strong_count(slot) > 1 || (!slot.is_finished() && slot.progress().has_begun());
            if is_in_use {
                *last_used = self.tick;
            }
            is_in_use || slot.is_finished()
        });
        let most = if gpu.is_software() { MOST_KEPT_IN_SOFTWARE } else { MOST_KEPT };
        if self.slots.len() > most {
            let mut uses: Vec<u64> = self.slots.values().map(|(_, last_used)| *last_used).collect();
            let newest_surplus = *uses.select_nth_unstable(self.slots.len() - most - 1).1;
            self.slots.retain(|_, (_, last_used)| *last_used > newest_surplus || *last_used == self.tick);
        }
    }

    pub fn clear(&mut self) {
        self.slots.clear();
    }
}
