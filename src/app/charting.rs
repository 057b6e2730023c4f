//! Measuring the chart of error against cost, on a device of its own so that the window stays live.

use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};

use glam::UVec2;

use crate::background;
use crate::error::{Error, Result};
use crate::gpu::GpuOptions;
use crate::render::{Offscreen, Precision, TimedScene, error_between, time_by_turns};
use crate::scene::Scene;
use crate::ui::ChartPoint;

/// The chart so far. Sending it also tells whether anybody is still waiting for it.
type News = Result<Vec<ChartPoint>>;

/// Dropping it ends the measuring.
pub struct Charting(Receiver<News>);

impl Charting {
    /// Times each named variant of a scene, and scores it against the reference.
    pub fn start(options: GpuOptions, reference: Scene, variants: Vec<(String, Scene)>, size: UVec2) -> Self {
        let (sender, receiver) = channel();
        background::spawn_with_driver("chart", move || {
            let measured = background::unless_it_panics(|| measure(&options, &reference, variants, size, &sender));
            if let Err(error) = measured.unwrap_or_else(|| Err(Error::new("the chart", "it could not be measured"))) {
                sender.send(Err(error)).ok();
            }
        });
        Self(receiver)
    }

    /// Brings `points` up to date, and says whether there is more to come.
    pub fn update(&self, points: &mut Vec<ChartPoint>) -> Result<bool> {
        loop {
            match self.0.try_recv() {
                Ok(news) => *points = news?,
                Err(ending) => return Ok(ending == TryRecvError::Empty),
            }
        }
    }
}

fn measure(
    options: &GpuOptions,
    reference: &Scene,
    variants: Vec<(String, Scene)>,
    size: UVec2,
    sender: &Sender<News>,
) -> Result<()> {
    let send = |points| sender.send(Ok(points)).map_err(|_| Error::new("the chart", "nobody is waiting for it"));
    let mut offscreen = Offscreen::new(options)?;
    let assets = offscreen.prepare(reference)?;
    let reference = offscreen.render_while(reference, &assets, size, Precision::Bytes, || send(Vec::new()))?;
    let (mut scenes, mut scores) = (Vec::new(), Vec::new());
    for (name, scene) in variants {
        let assets = offscreen.prepare(&scene)?;
        let picture = scenes.push_mut(TimedScene::new(offscreen.renderer.gpu(), scene, assets, size)?).warm_up()?;
        scores.push((name, error_between(&picture, &reference).0));
        send(Vec::new())?;
    }
    let timed = time_by_turns(&mut scenes, |costs| {
        let points = scores.iter().cloned().zip(costs).map(|((name, score), &cost)| ChartPoint { name, cost, score });
        send(points.collect())
    });
    timed.map(drop)
}
