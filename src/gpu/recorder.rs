//! Turns what the passes ask for into draws, and submits them a frame at a time.

use std::hash::BuildHasher;
use std::sync::Arc;
use std::time::Duration;

use foldhash::quality::FixedState;
use web_time::Instant;

use super::bindings::{Bindings, Recent, Resource};
use super::compiler::{Pipeline, PipelineKey};
use super::device::Gpu;
use super::pipelines::Pipelines;
use super::plan::{Batch, Draw, Plan};
use super::shader::Modes;
use super::slice_queue::SliceQueue;
use super::slices::SliceSize;
use super::timer::Timer;
use super::upload::Indices;
use crate::error::{Error, Result};
use crate::measure::{FinishedFrame, Pass};

/// Stretches of a list of triangles: the mesh that each belongs to, and how many it has.
type Runs = Arc<[(usize, u32)]>;

pub struct Recorder<M: Modes> {
    pub gpu: Gpu,
    pipelines: Pipelines<M>,
    bindings: Bindings,
    /// By the vertices that they index and the places that they were ordered for.
    indices: Recent<(Vec<wgpu::Buffer>, Vec<u32>), (Indices, Runs)>,
    timer: Timer,
    queued: Vec<(Pass, Plan)>,
    unsubmitted: SliceQueue,
    compiles_in_background: bool,
    /// Whether a draw of the frame that is being planned has no pipeline yet.
    lacks_pipeline: bool,
    #[cfg(test)]
    pub slices_submitted: u64,
}

impl<M: Modes> Recorder<M> {
    pub fn new(gpu: Gpu) -> Self {
        Self {
            pipelines: Pipelines::new(),
            bindings: Bindings::default(),
            indices: Recent::default(),
            timer: Timer::new(&gpu),
            queued: Vec::new(),
            unsubmitted: SliceQueue::default(),
            compiles_in_background: false,
            lacks_pipeline: false,
            #[cfg(test)]
            slices_submitted: 0,
            gpu,
        }
    }

    /// Not on OpenGL: its one context is locked while it compiles, and wgpu panics if it has to wait long for that.
    pub fn compile_in_background(&mut self) {
        self.compiles_in_background = self.gpu.adapter.get_info().backend != wgpu::Backend::Gl;
    }

    pub fn is_compiling(&self) -> bool {
        self.pipelines.background.is_busy()
    }

    /// Starts planning a frame, which asks anew for the pipelines that it needs.
    pub fn begin_frame(&mut self) {
        self.pipelines.background.drop_waiting();
        self.lacks_pipeline = false;
    }

    pub fn lacks_pipeline(&self) -> bool {
        self.lacks_pipeline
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
        if !self.compiles_in_background {
            return self.draw_at_once(key, batch, resource);
        }
        match self.pipelines.get_if_ready(&self.gpu, key).transpose()? {
            Some(pipeline) => self.bind(&pipeline, key, batch, resource),
            None => {
                self.lacks_pipeline = true;
                Ok(Draw {
                    pipeline: None,
                    group: None,
                    batch,
                    draws_triangles: false,
                    inputs: 0,
                    code: Default::default(),
                })
            }
        }
    }

    /// For a shader so small that it is never worth leaving to another thread.
    pub fn draw_at_once(
        &mut self,
        key: &PipelineKey<M>,
        batch: Batch,
        resource: impl Fn(M::Binding) -> Option<Resource>,
    ) -> Result<Draw> {
        let pipeline = self.pipelines.get(&self.gpu, key)?;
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

    /// Triangles of these meshes that depend on where they and an eye or a light are, made anew only when one moves.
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

    /// Submits the frame; with a `grain`, leaves it to [`Recorder::carry_on`] in pieces. Its times will come from
    /// [`Recorder::finished_times`] under `frame`, if that is given.
    pub fn submit(&mut self, frame: Option<u64>, slice_size: Option<SliceSize>) -> Result<()> {
        // What is left of the last frame reads the uniforms that are about to be replaced.
        while self.unsubmitted.share_left() > 0.0 {
            self.unsubmitted.submit(1, &self.gpu, &mut self.timer);
        }
        self.bindings.end_frame(&self.gpu);
        self.indices.end_frame();
        self.pipelines.end_frame(&self.gpu);
        self.unsubmitted = SliceQueue::of(std::mem::take(&mut self.queued), frame, slice_size);
        if slice_size.is_none() {
            self.unsubmitted.submit(usize::MAX, &self.gpu, &mut self.timer);
        }
        self.gpu.check()
    }

    /// Submits piece after piece and waits for each, until the time is up.
    pub fn carry_on(&mut self, time: Duration) -> Result<()> {
        let begun = Instant::now();
        loop {
            self.unsubmitted.submit(1, &self.gpu, &mut self.timer);
            #[cfg(test)]
            {
                self.slices_submitted += 1;
            }
            self.gpu.finish()?;
            if self.unsubmitted.share_left() == 0.0 || begun.elapsed() >= time {
                return Ok(());
            }
        }
    }

    pub fn share_left(&self) -> f32 {
        self.unsubmitted.share_left()
    }

    /// Drops what is left of the frame, and says so, unless that has a pass whose result later frames reuse.
    pub fn abandon(&mut self) -> bool {
        let may_drop = self.unsubmitted.has_only(Pass::Scene);
        if may_drop {
            self.unsubmitted = SliceQueue::default();
            self.timer.forget_frame();
        }
        may_drop
    }

    pub fn forget_pipelines(&mut self) {
        self.pipelines.clear();
    }

    pub fn has_timer(&self) -> bool {
        self.timer.has_timestamps()
    }

    /// The times of the frames that the GPU has finished, oldest first. It never waits.
    pub fn finished_times(&mut self) -> Vec<FinishedFrame> {
        self.gpu.device.poll(wgpu::PollType::Poll).ok();
        self.timer.resolve_finished(&self.gpu);
        self.timer.collect(&self.gpu)
    }

    /// Waits until [`Recorder::finished_times`] has every frame that was submitted.
    pub fn wait_for_times(&mut self) -> Result<()> {
        self.gpu.finish()?;
        self.timer.resolve_finished(&self.gpu);
        self.gpu.finish()
    }

    /// How many pipelines and bind groups have been made so far.
    pub fn objects_created(&self) -> (u64, u64) {
        (self.pipelines.compiled, self.bindings.created)
    }
}
