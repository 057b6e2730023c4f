//! How long the GPU takes over each frame and each pass, found out without waiting for it.

use std::collections::VecDeque;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use web_time::Instant;

use super::device::Gpu;
use crate::measure::{FinishedFrame, Pass, PassTimes};

/// The query set's size, in pairs of timestamps. The frames in flight share one set, since Metal allows only a few.
const PAIRS: usize = wgpu::QUERY_SET_MAX_QUERIES as usize / 2;
const MOST_PAIRS_A_FRAME: usize = 512;
const PAIR_BYTES: usize = 2 * size_of::<u64>();
const FRAME_BYTES: u64 = (MOST_PAIRS_A_FRAME * PAIR_BYTES) as u64;

/// If nobody collects the times, the oldest are dropped.
pub const MOST_IN_FLIGHT: usize = 32;

#[derive(Default)]
struct Frame {
    number: u64,
    first_pair: usize,
    /// The pass that each pair of timestamps measures.
    passes: Vec<Pass>,
    /// For each submission, how long it was until the GPU was seen to have finished it.
    waits: Vec<Arc<OnceLock<Duration>>>,
    /// The buffer that the timestamps are copied to, and whether mapping it has worked.
    read_back: Option<(wgpu::Buffer, Arc<OnceLock<bool>>)>,
}

impl Frame {
    fn wall_time(&self) -> Option<Duration> {
        self.waits.iter().map(|wait| wait.get()).sum()
    }
}

struct Timestamps {
    queries: wgpu::QuerySet,
    resolved: wgpu::Buffer,
    spare: Vec<wgpu::Buffer>,
}

pub struct Timer {
    timestamps: Option<Timestamps>,
    current: Frame,
    in_flight: VecDeque<Frame>,
}

impl Timer {
    pub fn new(gpu: &Gpu) -> Self {
        Self { timestamps: Timestamps::new(gpu), current: Frame::default(), in_flight: VecDeque::new() }
    }

    pub fn has_timestamps(&self) -> bool {
        self.timestamps.is_some()
    }

    /// Timestamp writes for a run of passes that are timed together: the first writes the start, the last the end.
    pub fn writes(&mut self, pass: Pass, is_first: bool, is_last: bool) -> Option<wgpu::RenderPassTimestampWrites<'_>> {
        let timestamps = self.timestamps.as_ref()?;
        let frame = &mut self.current;
        frame.passes.extend(is_first.then_some(pass));
        let pair = frame.passes.len().checked_sub(1).filter(|pair| *pair < MOST_PAIRS_A_FRAME)?;
        let start = 2 * (frame.first_pair + pair) as u32;
        (is_first || is_last).then_some(wgpu::RenderPassTimestampWrites {
            query_set: &timestamps.queries,
            beginning_of_pass_write_index: is_first.then_some(start),
            end_of_pass_write_index: is_last.then_some(start + 1),
        })
    }

    /// Submits a frame or a slice of one.
    pub fn submit(&mut self, gpu: &Gpu, commands: wgpu::CommandBuffer) {
        let begun = Instant::now();
        let wait = Arc::new(OnceLock::new());
        self.current.waits.push(wait.clone());
        gpu.queue.submit([commands]);
        gpu.queue.on_submitted_work_done(move || _ = wait.set(begun.elapsed()));
    }

    pub fn forget_frame(&mut self) {
        self.current = Frame { first_pair: self.current.first_pair, ..Frame::default() };
    }

    pub fn end_frame(&mut self, number: u64) {
        let end = self.current.first_pair + self.current.passes.len().min(MOST_PAIRS_A_FRAME);
        let first_pair = if end + MOST_PAIRS_A_FRAME <= PAIRS { end } else { 0 };
        let ended = std::mem::replace(&mut self.current, Frame { first_pair, ..Frame::default() });
        self.in_flight.push_back(Frame { number, ..ended });
        let is_in_the_way = |frame: &Frame| {
            frame.first_pair < first_pair + MOST_PAIRS_A_FRAME
                && first_pair < frame.first_pair + frame.passes.len().min(MOST_PAIRS_A_FRAME)
        };
        while self.in_flight.len() > MOST_IN_FLIGHT || self.in_flight.iter().any(is_in_the_way) {
            self.in_flight.pop_front();
        }
    }

    /// Resolves the timestamps of finished frames. On Metal, resolving any sooner gives zeros (wgpu #9414).
    pub fn resolve_finished(&mut self, gpu: &Gpu) {
        let Some(timestamps) = &mut self.timestamps else { return };
        let is_due = |frame: &&mut Frame| frame.read_back.is_none() && frame.wall_time().is_some();
        let commands: Vec<_> =
            self.in_flight.iter_mut().filter(is_due).flat_map(|frame| timestamps.resolve(gpu, frame)).collect();
        if !commands.is_empty() {
            gpu.queue.submit(commands);
        }
    }

    /// The times of finished frames, oldest first.
    pub fn collect(&mut self, gpu: &Gpu) -> Vec<FinishedFrame> {
        let has_timestamps = self.has_timestamps();
        let is_ready = |frame: &mut Frame| match &frame.read_back {
            Some((_, is_mapped)) => is_mapped.get().is_some(),
            None => !has_timestamps && frame.wall_time().is_some(),
        };
        let mut finished = Vec::new();
        while let Some(frame) = self.in_flight.pop_front_if(is_ready) {
            let number = frame.number;
            let wall_ms = frame.wall_time().unwrap_or_default().as_secs_f64() * 1e3;
            let passes = self.timestamps.as_mut().map(|timestamps| timestamps.read(gpu, frame)).unwrap_or_default();
            finished.push(FinishedFrame { number, passes: passes.unless_far_beyond(wall_ms), wall_ms });
        }
        finished
    }
}

impl Timestamps {
    /// None if the device has no timestamps, or no query set left.
    fn new(gpu: &Gpu) -> Option<Self> {
        let descriptor = wgpu::QuerySetDescriptor {
            label: Some("timestamps"),
            ty: wgpu::QueryType::Timestamp,
            count: 2 * PAIRS as u32,
        };
        let has_feature = gpu.device.features().contains(wgpu::Features::TIMESTAMP_QUERY);
        let queries = has_feature.then(|| gpu.checked(|| gpu.device.create_query_set(&descriptor)))?.ok()?;
        let usage = wgpu::BufferUsages::QUERY_RESOLVE | wgpu::BufferUsages::COPY_SRC;
        Some(Self { queries, resolved: gpu.empty_buffer("timestamps", FRAME_BYTES, usage), spare: Vec::new() })
    }

    /// The copy has commands of its own, since some Vulkan drivers otherwise copy too soon (wgpu #6406).
    fn resolve(&mut self, gpu: &Gpu, frame: &mut Frame) -> [wgpu::CommandBuffer; 2] {
        let [mut resolve, mut copy] = ["resolving timestamps", "copying timestamps"]
            .map(|label| gpu.device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some(label) }));
        let buffer = self.spare.pop().unwrap_or_else(|| gpu.read_back_buffer(FRAME_BYTES));
        let first = 2 * frame.first_pair as u32;
        let count = 2 * frame.passes.len().min(MOST_PAIRS_A_FRAME) as u32;
        resolve.resolve_query_set(&self.queries, first..first + count, &self.resolved, 0);
        copy.copy_buffer_to_buffer(&self.resolved, 0, &buffer, 0, FRAME_BYTES);
        let is_mapped = Arc::new(OnceLock::new());
        frame.read_back = Some((buffer.clone(), is_mapped.clone()));
        copy.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., move |result| _ = is_mapped.set(result.is_ok()));
        [resolve.finish(), copy.finish()]
    }

    fn read(&mut self, gpu: &Gpu, frame: Frame) -> PassTimes {
        let mut pairs: Vec<[u64; 2]> = Vec::new();
        if let Some((buffer, _)) = frame.read_back
            && let Ok(bytes) = buffer.get_mapped_range(..)
        {
            pairs.extend(
                bytes.chunks_exact(PAIR_BYTES).take(frame.passes.len()).map(bytemuck::pod_read_unaligned::<[u64; 2]>),
            );
            drop(bytes);
            buffer.unmap();
            self.spare.push(buffer);
        }
        #[cfg(test)]
        gpu.options.distort_timestamps.inspect(|distort| pairs.iter_mut().for_each(|pair| *pair = distort(*pair)));
        // A pair that did not fit in the query set counts as invalid.
        pairs.resize(frame.passes.len(), [0; 2]);
        let mut times = PassTimes::default();
        for (pass, pair) in frame.passes.into_iter().zip(pairs) {
            times.add(pass, pair, gpu.queue.get_timestamp_period());
        }
        times
    }
}
