//! The pieces of a frame that have yet to be submitted.

use std::collections::VecDeque;

use super::device::Gpu;
use super::piece::{Grain, Piece};
use super::plan::Plan;
use super::timer::Timer;
use crate::measure::Pass;

#[derive(Default)]
pub struct Backlog {
    plans: Vec<(Pass, Plan)>,
    /// Each with the index of its plan.
    pieces: VecDeque<(usize, Piece)>,
    /// The number that the frame is timed under, if it is.
    frame: Option<u64>,
}

impl Backlog {
    pub fn of(plans: Vec<(Pass, Plan)>, frame: Option<u64>, grain: Option<Grain>) -> Self {
        let pieces_of = |index: usize| plans[index].1.pieces(grain).into_iter().map(move |piece| (index, piece));
        Self { pieces: (0..plans.len()).flat_map(pieces_of).collect(), plans, frame }
    }

    /// Submits at most `count` pieces.
    pub fn submit(&mut self, count: usize, gpu: &Gpu, timer: &mut Timer) {
        if self.pieces.is_empty() {
            return;
        }
        let mut encoder = gpu.device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some("frame") });
        let taken: Vec<_> = self.pieces.drain(..count.min(self.pieces.len())).collect();
        for run in taken.chunk_by(|a, b| self.plans[a.0].0 == self.plans[b.0].0) {
            for (place, (index, piece)) in run.iter().enumerate() {
                let (pass, plan) = &self.plans[*index];
                let writes = self.frame.and_then(|_| timer.writes(*pass, place == 0, place + 1 == run.len()));
                plan.encode(piece, &mut encoder, writes);
            }
        }
        match self.frame {
            Some(_) => timer.submit(gpu, encoder.finish()),
            None => drop(gpu.queue.submit([encoder.finish()])),
        }
        if self.pieces.is_empty() {
            self.plans.clear();
            self.frame.into_iter().for_each(|number| timer.end_frame(number));
        }
    }

    /// Of the main pass, since the others are too unlike it to be counted. 0 only when all is done.
    pub fn share_left(&self) -> f32 {
        let Some((index, next)) = self.pieces.front() else { return 0.0 };
        if self.plans[*index].0 == Pass::Scene { 1.0 - next.share_before } else { 1.0 }
    }

    pub fn has_only(&self, pass: Pass) -> bool {
        self.pieces.iter().all(|(index, _)| self.plans[*index].0 == pass)
    }
}
