//! Pipelines, compiled when first asked for and then kept.

use std::sync::Arc;

use foldhash::HashMap;

use super::compiler::{BackgroundCompiler, Pipeline, PipelineKey, compile};
use super::device::Gpu;
use super::shader::Modes;
use crate::error::Result;

/// Beyond this many, those that have not been used lately go. On a software driver each takes some 8 MB.
const MOST_KEPT: usize = 48;
const MOST_KEPT_IN_SOFTWARE: usize = 24;
const LATELY_FRAMES: u64 = 8;

type Compiled<M> = Result<Arc<Pipeline<M>>>;

pub struct Pipelines<M: Modes> {
    /// Each with the frame of its last use. An error is kept too, or it would be compiled again for every frame.
    kept: HashMap<PipelineKey<M>, (Compiled<M>, u64)>,
    pub background: BackgroundCompiler<M>,
    frame: u64,
    pub compiled: u64,
}

impl<M: Modes> Pipelines<M> {
    pub fn new() -> Self {
        Self { kept: HashMap::default(), background: BackgroundCompiler::new(), frame: 0, compiled: 0 }
    }

    /// Forgets those that are being compiled as well.
    pub fn clear(&mut self) {
        self.kept.clear();
        self.background = BackgroundCompiler::new();
    }

    pub fn end_frame(&mut self, gpu: &Gpu) {
        self.frame += 1;
        let most = if gpu.is_software() { MOST_KEPT_IN_SOFTWARE } else { MOST_KEPT };
        if self.kept.len() > most {
            let mut uses: Vec<u64> = self.kept.values().map(|(_, last_used)| *last_used).collect();
            let newest_surplus = *uses.select_nth_unstable(self.kept.len() - most - 1).1;
            self.kept
                .retain(|_, (_, last_used)| *last_used > newest_surplus || *last_used + LATELY_FRAMES > self.frame);
        }
    }

    /// Compiles it now if need be.
    pub fn get(&mut self, gpu: &Gpu, key: &PipelineKey<M>) -> Compiled<M> {
        self.find(key).unwrap_or_else(|| self.keep(key.clone(), compile(gpu, key)))
    }

    /// None while it is being compiled on another thread, which asking starts.
    pub fn get_if_ready(&mut self, gpu: &Gpu, key: &PipelineKey<M>) -> Option<Compiled<M>> {
        self.find(key).or_else(|| {
            self.background.take_finished().into_iter().for_each(|(key, pipeline)| _ = self.keep(key, pipeline));
            let found = self.find(key);
            if found.is_none() {
                self.background.request(gpu, key);
            }
            found
        })
    }

    fn find(&mut self, key: &PipelineKey<M>) -> Option<Compiled<M>> {
        let (pipeline, last_used) = self.kept.get_mut(key)?;
        *last_used = self.frame;
        Some(pipeline.clone())
    }

    fn keep(&mut self, key: PipelineKey<M>, pipeline: Result<Pipeline<M>>) -> Compiled<M> {
        let pipeline = pipeline.map(Arc::new);
        self.compiled += u64::from(pipeline.is_ok());
        self.kept.insert(key, (pipeline.clone(), self.frame));
        pipeline
    }
}
