//! Turns what the passes ask for into draws, and submits them a frame at a time.

use std::future::poll_fn;
use std::hash::BuildHasher;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use foldhash::HashSet;
use foldhash::quality::FixedState;

use super::bindings::{Bindings, Recent, Resource};
use super::compiler::{Pipeline, PipelineKey};
use super::device::Gpu;
use super::pipelines::{Pipelines, Slot};
use super::plan::{Batch, Draw, Plan};
use super::polling::Submitted;
use super::shader::Modes;
use super::slice_queue::SliceQueue;
use super::slices::SliceSize;
use super::timer::Timer;
use super::upload::Indices;
use crate::error::{Error, Result};
use crate::measure::{FinishedFrame, Pass};

/// Runs in a list of triangles: each run's mesh and its number of triangles.
type Runs = Arc<[(usize, u32)]>;

pub struct Recorder<M: Modes> {
    pub gpu: Gpu,
    /// The device's pipelines that the last few frames used.
    pipelines: Recent<PipelineKey<M>, Slot<M>>,
    /// The pipelines that the frame being planned needs, and that are still compiling.
    missing: Vec<Slot<M>>,
    /// The ids of all the pipelines that this recorder has drawn with.
    met: HashSet<u64>,
    compiled: u64,
    bindings: Bindings,
    /// Index buffers, keyed by their vertex buffers and the positions that they were made for.
    indices: Recent<(Vec<wgpu::Buffer>, Vec<u32>), (Indices, Runs)>,
    timer: Timer,
    queued: Vec<(Pass, Plan)>,
    unsubmitted: SliceQueue,
    /// The slice that the device is working on.
    in_flight: Option<Submitted>,
    compiles_in_background: bool,
    #[cfg(test)]
    pub slices_submitted: u64,
}

impl<M: Modes> Recorder<M> {
    pub fn new(gpu: Gpu) -> Self {
        Self {
            pipelines: Recent::default(),
            missing: Vec::new(),
            met: HashSet::default(),
            compiled: 0,
            bindings: Bindings::default(),
            indices: Recent::default(),
            timer: Timer::new(&gpu),
            queued: Vec::new(),
            unsubmitted: SliceQueue::default(),
            in_flight: None,
            // OpenGL's one context is locked while it compiles, and wgpu panics if it has to wait long for that.
            compiles_in_background: gpu.has_window() && gpu.adapter.get_info().backend != wgpu::Backend::Gl,
            #[cfg(test)]
            slices_submitted: 0,
            gpu,
        }
    }

    pub fn is_compiling(&self) -> bool {
        self.missing.iter().any(|slot| !slot.is_finished())
    }

    /// Starts planning a frame, which asks anew for the pipelines that it needs.
    pub fn begin_frame(&mut self) {
        self.missing.clear();
    }

    pub fn lacks_pipeline(&self) -> bool {
        !self.missing.is_empty()
    }

    /// Awaits the pipelines that the frame lacked, after which it can be planned again.
    pub async fn await_pipelines(&self) {
        for slot in &self.missing {
            poll_fn(|context| slot.poll_finished(context)).await;
        }
    }

    /// Drops the passes that have been queued, and returns what they were.
    pub fn drop_queued(&mut self) -> Vec<Pass> {
        self.queued.drain(..).map(|(pass, _)| pass).collect()
    }

    /// `resource` is asked for each binding that the shader uses.
    pub fn draw(
        &mut self,
        key: &PipelineKey<M>,
        batch: Batch,
        resource: impl Fn(M::Binding) -> Option<Resource>,
    ) -> Result<Draw> {
        let source = if self.compiles_in_background { Pipelines::requested } else { Pipelines::compiled };
        self.draw_with(source, key, batch, resource)
    }

    /// Like `draw`, but compiles on this thread, for a shader too small to be worth another.
    pub fn draw_at_once(
        &mut self,
        key: &PipelineKey<M>,
        batch: Batch,
        resource: impl Fn(M::Binding) -> Option<Resource>,
    ) -> Result<Draw> {
        self.draw_with(Pipelines::compiled, key, batch, resource)
    }

    fn draw_with(
        &mut self,
        source: fn(&mut Pipelines<M>, &Gpu, &PipelineKey<M>) -> Slot<M>,
        key: &PipelineKey<M>,
        batch: Batch,
        resource: impl Fn(M::Binding) -> Option<Resource>,
    ) -> Result<Draw> {
        let held = self.pipelines.find(key);
        let slot = held.clone().unwrap_or_else(|| self.gpu.with_pipelines(|cache| source(cache, &self.gpu, key)));
        let Some(pipeline) = slot.cloned().transpose()? else {
            self.missing.push(slot);
            return Ok(Draw {
                pipeline: None,
                group: None,
                batch,
                draws_triangles: false,
                inputs: 0,
                code: Arc::default(),
            });
        };
        if held.is_none() {
            self.pipelines.get(key.clone(), |_| slot);
            self.met.insert(pipeline.id);
            self.compiled += u64::from(!pipeline.is_counted.swap(true, Relaxed));
        }
        self.bind(&pipeline, key, batch, resource)
    }

    fn bind(
        &mut self,
        pipeline: &Pipeline<M>,
        key: &PipelineKey<M>,
        batch: Batch,
        resource: impl Fn(M::Binding) -> Option<Resource>,
    ) -> Result<Draw> {
        let unbound = |binding: M::Binding| {
            Error::new(format!("shaders/{}.wgsl", key.program.file), format!("this draw has nothing for {binding:?}"))
        };
        let merged_uniforms = || {
            let mut merged = Vec::new();
            for &(uniform, end) in &pipeline.uniforms {
                let Some(Resource::Uniform(bytes)) = resource(uniform) else { return Err(unbound(uniform)) };
                merged.extend(bytes);
                merged.resize(end, 0);
            }
            Ok(Resource::Uniform(merged))
        };
        let resources = pipeline.bindings.iter().map(|&(_, binding)| match binding {
            Some(binding) => resource(binding).ok_or_else(|| unbound(binding)),
            None => merged_uniforms(),
        });
        let resources = resources.collect::<Result<Vec<Resource>>>()?;
        let inputs = FixedState::default().hash_one((&pipeline.handle, &batch, &resources));
        let group = (!resources.is_empty()).then(|| self.bindings.group(&self.gpu, pipeline, resources));
        let draws_triangles = key.primitive.topology == wgpu::PrimitiveTopology::TriangleList;
        Ok(Draw {
            pipeline: Some(pipeline.handle.clone()),
            group,
            batch,
            draws_triangles,
            inputs,
            code: pipeline.code.clone(),
        })
    }

    /// An index buffer that depends on the positions of meshes and of an eye or a light. It is made anew when one moves.
    /// `make` also returns their runs, which are handed back.
    pub fn triangles_for(
        &mut self,
        vertices: &[wgpu::Buffer],
        places: impl IntoIterator<Item = f32>,
        make: impl FnOnce() -> (Vec<[u32; 3]>, Runs),
    ) -> (Indices, Runs) {
        self.indices.get((vertices.into(), places.into_iter().map(f32::to_bits).collect()), |_| {
            let (triangles, runs) = make();
            (self.gpu.indices(triangles.as_flattened()), runs)
        })
    }

    /// Adds passes to the frame, to be timed as `pass`.
    pub fn queue(&mut self, pass: Pass, plans: impl IntoIterator<Item = Plan>) {
        self.queued.extend(plans.into_iter().map(|plan| (pass, plan)));
    }

    /// Submits the frame; with a `slice_size`, leaves it to [`Recorder::carry_on`] in slices. Its times will come from
    /// [`Recorder::finished_times`] under `frame`, if that is given.
    pub fn submit(&mut self, frame: Option<u64>, slice_size: Option<SliceSize>) -> Result<()> {
        // The last frame's remaining slices read the uniforms that are about to be replaced.
        while self.unsubmitted.share_left() > 0.0 {
            self.unsubmitted.submit(1, &self.gpu, &mut self.timer);
        }
        self.bindings.end_frame(&self.gpu);
        self.indices.end_frame();
        self.pipelines.end_frame();
        self.gpu.with_pipelines(|cache: &mut Pipelines<M>| cache.trim(&self.gpu));
        self.unsubmitted = SliceQueue::of(std::mem::take(&mut self.queued), frame, slice_size);
        if slice_size.is_none() {
            self.unsubmitted.submit(usize::MAX, &self.gpu, &mut self.timer);
        }
        self.gpu.check()
    }

    /// Submits the next slice if the device has finished the last, and says whether the whole frame is finished.
    pub fn carry_on(&mut self) -> Result<bool> {
        self.in_flight.take_if(|slice| slice.is_done());
        if self.in_flight.is_none() && self.share_left() > 0.0 {
            self.in_flight = Some(self.submit_slice());
        }
        self.gpu.check().inspect_err(|_| self.in_flight = None)?;
        Ok(self.in_flight.is_none())
    }

    /// Submits the rest of the frame, each slice when the last is finished.
    pub async fn finish_slices(&mut self) -> Result<()> {
        while self.share_left() > 0.0 {
            self.submit_slice().done().await?;
        }
        Ok(())
    }

    fn submit_slice(&mut self) -> Submitted {
        self.unsubmitted.submit(1, &self.gpu, &mut self.timer);
        #[cfg(test)]
        {
            self.slices_submitted += 1;
        }
        self.gpu.submitted()
    }

    pub fn share_left(&self) -> f32 {
        self.unsubmitted.share_left()
    }

    /// Drops the rest of the frame, unless it has a pass whose result later frames reuse. Returns whether it did.
    pub fn abandon(&mut self) -> bool {
        let may_drop = self.unsubmitted.has_only(Pass::Scene);
        if may_drop {
            (self.unsubmitted, self.in_flight) = Default::default();
            self.timer.forget_frame();
        }
        may_drop
    }

    pub fn forget_pipelines(&mut self) {
        (self.pipelines, self.missing) = Default::default();
        self.gpu.with_pipelines(Pipelines::<M>::clear);
    }

    pub fn has_timer(&self) -> bool {
        self.timer.has_timestamps()
    }

    /// The times of the frames that the GPU has finished, oldest first. It never waits.
    pub fn finished_times(&mut self) -> Vec<FinishedFrame> {
        self.gpu.poll(Some(Duration::ZERO)).ok();
        self.timer.resolve_finished(&self.gpu);
        self.timer.collect(&self.gpu)
    }

    /// After this, [`Recorder::finished_times`] has every frame that was submitted.
    pub async fn await_times(&mut self) -> Result<()> {
        self.gpu.submitted().done().await?;
        self.timer.resolve_finished(&self.gpu);
        self.gpu.submitted().done().await
    }

    /// How many pipelines were compiled for this recorder's draws, and not for another's.
    pub fn pipelines_compiled(&self) -> u64 {
        self.compiled
    }

    /// How many different pipelines this recorder has drawn with. A frame with a new one has an unknown cost.
    pub fn pipelines_met(&self) -> usize {
        self.met.len()
    }

    #[cfg(test)]
    pub fn bind_groups_made(&self) -> u64 {
        self.bindings.created
    }
}
