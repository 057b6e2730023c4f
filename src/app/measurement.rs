//! Long measurements, made on a device of their own so that the window stays live: the chart, shimmer and advice.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use glam::UVec2;

use crate::advice::{Advice, Limit, advise};
use crate::asset::Image;
use crate::background;
use crate::bake::Progress;
use crate::error::{Error, Result};
use crate::gpu::GpuOptions;
use crate::library::held_textures;
use crate::render::{Offscreen, PIXELS_A_FRAME, Precision, TimedScene, error_between, patch_picture, time_by_turns};
use crate::scene::{Choice, Map, Scene, SceneFile};
use crate::ui::{ChartPoint, Contender, Study};

pub enum News {
    /// The share of the work that is done.
    Progress(f32),
    /// The same, with what is being done.
    Step(String, f32),
    Advice(Arc<Advice>),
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
                Study::Chart { reference, contenders, map } => {
                    chart(&mut offscreen, &reference, contenders, map, size, &report)
                }
                Study::Advice { scene, limit } => advice(&mut offscreen, &scene, limit, size, &report),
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

fn advice(offscreen: &mut Offscreen, scene: &SceneFile, limit: Limit, size: UVec2, report: Report) -> Result<()> {
    let progress = Progress::default();
    let pass_on = || {
        let (step, done) = progress.state();
        report(News::Step(step, done)).unwrap_or_else(|_| progress.cancel());
        std::thread::sleep(Duration::from_millis(100));
    };
    let found = background::watching(|| advise(offscreen, scene, size, limit, &progress), pass_on);
    report(News::Advice(Arc::new(found.unwrap_or_else(|| Err(Error::new("the advice", "the search failed")))?)))
}

/// Scores each contender against the reference, and then times them all by turns.
fn chart(
    offscreen: &mut Offscreen,
    reference: &Scene,
    contenders: Vec<Contender>,
    map: Option<Map>,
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
        let held = held_textures(scene, &assets).into_iter();
        let bytes = map.map(|map| held.filter(|held| held.map == map.name()).map(|held| held.stored_bytes).sum());
        let timed = scenes.push_mut(TimedScene::new(offscreen.renderer.gpu(), scene.clone(), assets, size)?);
        let picture = timed.warm_up()?;
        let score = error_between(&picture, &reference).0;
        scores.push((score, Arc::new(patch_picture([&reference, &picture], score.patch)), bytes));
    }
    let timed = time_by_turns(&mut scenes, |costs| {
        let points = contenders.iter().zip(&scores).zip(costs).map(|((contender, scored), &cost)| {
            let (score, patch, bytes) = scored.clone();
            ChartPoint { name: contender.name.clone(), settings: contender.settings.clone(), cost, score, patch, bytes }
        });
        report(News::Chart(points.collect()))
    });
    timed.map(drop)
}
