//! The frames that a window has drawn lately.

use std::collections::VecDeque;

use super::frame::{FinishedFrame, FrameTime};

/// How many frames the live statistics cover.
pub const RECENT_FRAMES: usize = 120;

/// Times that have not come after this many more frames never will.
const MOST_OPEN: usize = 32;

/// A frame's wall time is known when the next one begins, and its GPU times later still.
struct Open {
    number: u64,
    frame: FrameTime,
    has_ended: bool,
    awaits_gpu: bool,
    is_steady: bool,
    /// Whether the settings are still those that it was drawn with.
    is_current: bool,
}

#[derive(Default)]
pub struct FrameLog {
    open: VecDeque<Open>,
    recent: VecDeque<FrameTime>,
    /// How many of the newest of those were drawn with the present settings.
    current: usize,
}

impl FrameLog {
    /// Notes a frame that was just submitted. A frame that is not steady, because it compiled a pipeline, stays out
    /// of the live statistics.
    pub fn begin(&mut self, number: u64, frame: FrameTime, is_steady: bool) {
        self.open.push_back(Open { number, frame, has_ended: false, awaits_gpu: true, is_steady, is_current: true });
    }

    /// Ends the last frame at `now_s`, takes in GPU times, and returns the frames that are now complete.
    pub fn advance(&mut self, now_s: f64, gpu_times: &[FinishedFrame]) -> Vec<FrameTime> {
        for open in &mut self.open {
            if !std::mem::replace(&mut open.has_ended, true) {
                open.frame.frame_ms = (now_s - open.frame.start_s) * 1e3;
            }
            if let Some(finished) = gpu_times.iter().find(|finished| finished.number == open.number) {
                open.frame.passes = finished.passes;
                open.awaits_gpu = false;
            }
        }
        let awaited = self.open.iter().position(|open| open.awaits_gpu).unwrap_or(self.open.len());
        let complete: Vec<Open> = self.open.drain(..awaited.max(self.open.len().saturating_sub(MOST_OPEN))).collect();
        self.recent.extend(complete.iter().filter(|open| open.is_steady).map(|open| open.frame));
        self.recent.drain(..self.recent.len().saturating_sub(RECENT_FRAMES));
        self.current += complete.iter().filter(|open| open.is_steady && open.is_current).count();
        complete.into_iter().map(|open| open.frame).collect()
    }

    /// For a frame that was given up, or whose end would include the time that the window was hidden.
    pub fn forget_unended(&mut self) {
        self.open.pop_back_if(|last| !last.has_ended);
    }

    pub fn has_open_frames(&self) -> bool {
        !self.open.is_empty()
    }

    pub fn recent(&self) -> &VecDeque<FrameTime> {
        &self.recent
    }

    /// The recent frames that were drawn with the present settings, or else the last one before them.
    pub fn current(&self) -> impl Iterator<Item = &FrameTime> + Clone {
        self.recent.iter().rev().take(self.current.max(1))
    }

    /// How many frames with the present settings have a time, or will have one.
    pub fn count_current(&self) -> usize {
        self.current + self.open.iter().filter(|open| open.is_steady && open.is_current).count()
    }

    pub fn note_new_settings(&mut self) {
        self.current = 0;
        self.open.iter_mut().for_each(|open| open.is_current = false);
    }

    pub fn forget_recent(&mut self) {
        self.recent.clear();
        self.current = 0;
        self.distrust_open();
    }

    /// For when other work has been done within the last frame's time.
    pub fn distrust_unended(&mut self) {
        self.open.iter_mut().filter(|open| !open.has_ended).for_each(|open| open.is_steady = false);
    }

    /// Keeps the frames whose times are not in yet out of the live statistics.
    fn distrust_open(&mut self) {
        self.open.iter_mut().for_each(|open| open.is_steady = false);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::measure::{Pass, PassTimes};

    #[test]
    fn a_frame_lasts_until_the_next_and_waits_for_its_gpu_times() {
        let starting = |start_s| FrameTime { start_s, ..Default::default() };
        let mut times = PassTimes::default();
        times.add(Pass::Scene, [1, 2_000_001], 1.0);
        let mut log = FrameLog::default();
        log.begin(1, starting(1.0), false);
        assert_eq!(log.advance(1.5, &[]), []);
        log.begin(2, starting(1.5), true);

        let complete = log.advance(1.75, &[1, 2].map(|number| FinishedFrame { number, passes: times, wall_ms: 3.0 }));
        let seen: Vec<_> = complete.iter().map(|frame| (frame.frame_ms, frame.passes.get(Pass::Scene))).collect();
        assert_eq!(seen, [(500.0, Some(2.0)), (250.0, Some(2.0))]);
        assert_eq!(*log.recent(), [complete[1]], "the frame that compiled is recorded but not shown");
    }
}
