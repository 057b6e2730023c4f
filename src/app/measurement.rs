//! Long measurements, made on a device of their own so that the window stays live: the chart, and shimmer.

use std::sync::mpsc::{Receiver, channel};

use glam::UVec2;

use crate::asset::Image;
use crate::background;
use crate::error::{Error, Result};
use crate::gpu::GpuOptions;
use crate::render::{Offscreen, PIXELS_A_FRAME, Precision, TimedScene, error_between, time_by_turns};
use crate::scene::Scene;
use crate::ui::{ChartPoint, Contender, Study};

pub enum News {
    /// The share of the work that is done.
    Progress(f32),
    /// The chart so far.
    Chart(Vec<ChartPoint>),
    Shimmer(f64, Image),
    Finished(Result<()>),
}

/// Fails once nobody is waiting for the news.
type Report<'a> = &'a dyn Fn(News) -> Result<()>;

/// Dropping the receiver ends the work.
pub fn start(options: GpuOptions, study: Study, size: UVec2) -> Receiver<News> {
    let (sender, receiver) = channel();
    background::spawn_with_driver("measurement", move || {
        let report = |news| sender.send(news).map_err(|_| Error::new("the measurement", "nobody is waiting for it"));
        let measured = background::unless_it_panics(|| {
            let mut offscreen = Offscreen::new(&options)?;
            match study {
                Study::Chart { reference, contenders } => chart(&mut offscreen, &reference, contenders, size, &report),
                Study::Shimmer { scene, reference } => {
                    let go_on = |done| report(News::Progress(done));
                    let measured = offscreen.shimmer(&[*scene], &reference, size, PIXELS_A_FRAME, go_on)?;
                    measured.into_iter().try_for_each(|(shimmer, map)| report(News::Shimmer(shimmer, map)))
                }
            }
        });
        report(News::Finished(measured.unwrap_or_else(|| Err(Error::new("the measurement", "it failed"))))).ok();
    });
    receiver
}

/// Scores each contender against the reference, and then times them all by turns.
fn chart(
    offscreen: &mut Offscreen,
    reference: &Scene,
    contenders: Vec<Contender>,
    size: UVec2,
    report: Report,
) -> Result<()> {
    let assets = offscreen.prepare(reference)?;
    let reference =
        offscreen.render_while(reference, &assets, size, Precision::Bytes, || report(News::Progress(0.0)))?;
    let mut scenes = Vec::new();
    let mut scores = Vec::new();
    for Contender { scene, .. } in &contenders {
        report(News::Progress((1 + scores.len()) as f32 / (2 + contenders.len()) as f32))?;
        let assets = offscreen.prepare(scene)?;
        let timed = scenes.push_mut(TimedScene::new(offscreen.renderer.gpu(), scene.clone(), assets, size)?);
        scores.push(error_between(&timed.warm_up()?, &reference).0);
    }
    let timed = time_by_turns(&mut scenes, |costs| {
        let points = contenders.iter().zip(&scores).zip(costs).map(|((contender, &score), &cost)| ChartPoint {
            name: contender.name.clone(),
            settings: contender.settings.clone(),
            cost,
            score,
        });
        report(News::Chart(points.collect()))
    });
    timed.map(drop)
}
