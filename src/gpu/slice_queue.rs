//! The slices of a frame that have yet to be submitted.

use std::collections::VecDeque;

use super::device::Gpu;
use super::plan::Plan;
use super::slices::{Slice, SliceSize};
use super::timer::Timer;
use crate::measure::Pass;

#[derive(Default)]
pub struct SliceQueue {
    plans: Vec<(Pass, Plan)>,
    /// Each slice with the index of its plan.
    slices: VecDeque<(usize, Slice)>,
    /// The number that the frame is timed under, if it is.
    frame: Option<u64>,
    /// How many of the slices were of the scene's own passes to begin with.
    scene_slices: usize,
}

impl SliceQueue {
    pub fn of(plans: Vec<(Pass, Plan)>, frame: Option<u64>, slice_size: Option<SliceSize>) -> Self {
        let slices_of = |index: usize| plans[index].1.slices(slice_size).into_iter().map(move |slice| (index, slice));
        let slices: VecDeque<_> = (0..plans.len()).flat_map(slices_of).collect();
        let scene_slices = slices.iter().filter(|(index, _)| plans[*index].0 == Pass::Scene).count();
        Self { slices, plans, frame, scene_slices }
    }

    /// Submits at most `count` slices.
    pub fn submit(&mut self, count: usize, gpu: &Gpu, timer: &mut Timer) {
        if self.slices.is_empty() {
            return;
        }
        let mut encoder = gpu.device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some("frame") });
        let taken: Vec<_> = self.slices.drain(..count.min(self.slices.len())).collect();
        for run in taken.chunk_by(|a, b| self.plans[a.0].0 == self.plans[b.0].0) {
            for (place, (index, slice)) in run.iter().enumerate() {
                let (pass, plan) = &self.plans[*index];
                let writes = self.frame.and_then(|_| timer.writes(*pass, place == 0, place + 1 == run.len()));
                plan.encode(slice, &mut encoder, writes);
            }
        }
        match self.frame {
            Some(_) => timer.submit(gpu, encoder.finish()),
            None => drop(gpu.queue.submit([encoder.finish()])),
        }
        if self.slices.is_empty() {
            self.plans.clear();
            self.frame.into_iter().for_each(|number| timer.end_frame(number));
        }
    }

    /// The share of the scene's own slices that is left. Shadow and capture passes come first and cost too differently to
    /// be counted. It is 0 only when all has been submitted.
    pub fn share_left(&self) -> f32 {
        (self.slices.len() as f32 / self.scene_slices.max(1) as f32).min(1.0)
    }

    pub fn has_only(&self, pass: Pass) -> bool {
        self.slices.iter().all(|(index, _)| self.plans[*index].0 == pass)
    }
}
