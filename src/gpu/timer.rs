//! GPU time for each pass, from timestamp queries that are read back without waiting.

use std::collections::VecDeque;
use std::sync::{Arc, OnceLock};

use super::device::Gpu;
use crate::measure::{Pass, PassTimes};

const MOST_RUNS: usize = 512;
const BYTES: u64 = (MOST_RUNS * 2 * size_of::<u64>()) as u64;

/// If nobody collects the times, the oldest are dropped.
const MOST_IN_FLIGHT: usize = 16;

struct InFlight {
    frame: u64,
    passes: Vec<Pass>,
    buffer: wgpu::Buffer,
    is_mapped: Arc<OnceLock<bool>>,
}

pub struct Timer {
    queries: wgpu::QuerySet,
    resolved: wgpu::Buffer,
    passes: Vec<Pass>,
    in_flight: VecDeque<InFlight>,
    spare: Vec<wgpu::Buffer>,
}

impl Timer {
    /// None if the device has no timestamps.
    pub fn new(gpu: &Gpu) -> Option<Self> {
        gpu.device.features().contains(wgpu::Features::TIMESTAMP_QUERY).then(|| Self {
            queries: gpu.device.create_query_set(&wgpu::QuerySetDescriptor {
                label: Some("timestamps"),
                ty: wgpu::QueryType::Timestamp,
                count: MOST_RUNS as u32 * 2,
            }),
            resolved: gpu.empty_buffer(
                "timestamps",
                BYTES,
                wgpu::BufferUsages::QUERY_RESOLVE | wgpu::BufferUsages::COPY_SRC,
            ),
            passes: Vec::new(),
            in_flight: VecDeque::new(),
            spare: Vec::new(),
        })
    }

    /// For one of a run of render passes that are timed together: the first writes the start, and the last the end.
    pub fn writes(&mut self, pass: Pass, is_first: bool, is_last: bool) -> Option<wgpu::RenderPassTimestampWrites<'_>> {
        self.passes.extend(is_first.then_some(pass));
        let start = self.passes.len().checked_sub(1).filter(|run| *run < MOST_RUNS)? as u32 * 2;
        (is_first || is_last).then_some(wgpu::RenderPassTimestampWrites {
            query_set: &self.queries,
            beginning_of_pass_write_index: is_first.then_some(start),
            end_of_pass_write_index: is_last.then_some(start + 1),
        })
    }

    pub fn forget_frame(&mut self) {
        self.passes.clear();
    }

    pub fn end_frame(&mut self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, frame: u64) {
        // A sum with a part missing would pass for the whole, so such a frame gets no times.
        if self.passes.len() > MOST_RUNS {
            self.passes.clear();
        }
        let buffer = self.spare.pop().unwrap_or_else(|| gpu.read_back_buffer(BYTES));
        encoder.resolve_query_set(&self.queries, 0..self.passes.len().max(1) as u32 * 2, &self.resolved, 0);
        encoder.copy_buffer_to_buffer(&self.resolved, 0, &buffer, 0, BYTES);
        let is_mapped = Arc::new(OnceLock::new());
        let report = is_mapped.clone();
        encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., move |result| _ = report.set(result.is_ok()));
        if self.in_flight.len() == MOST_IN_FLIGHT {
            self.in_flight.pop_front();
        }
        self.in_flight.push_back(InFlight { frame, passes: std::mem::take(&mut self.passes), buffer, is_mapped });
    }

    pub fn collect(&mut self, gpu: &Gpu) -> Vec<(u64, PassTimes)> {
        let mut finished = Vec::new();
        while let Some(InFlight { frame, passes, buffer, .. }) =
            self.in_flight.pop_front_if(|first| first.is_mapped.get().is_some())
        {
            let mut times = PassTimes::default();
            if let Ok(bytes) = buffer.get_mapped_range(..) {
                for (pass, pair) in passes.into_iter().zip(bytes.chunks_exact(16)) {
                    times.add(pass, bytemuck::pod_read_unaligned(pair), gpu.queue.get_timestamp_period());
                }
                drop(bytes);
                buffer.unmap();
                self.spare.push(buffer);
            }
            finished.push((frame, times));
        }
        finished
    }
}
