//! Long measurements, which share the window's device and assets: the chart, shimmer, advice, checking and optimising.

use std::path::PathBuf;
use std::sync::Arc;

use glam::UVec2;

use crate::advice::{Advice, advise};
use crate::asset::Image;
use crate::background::{Interim, Progress, Task};
use crate::check::{Checked, Mended, PICTURE_SIZE, Profile, draw_findings, examine};
use crate::diff::Version;
use crate::error::Result;
use crate::library::held_textures;
use crate::opening::{inputs_of, sources_of};
use crate::optimize::{Optimized, optimize};
use crate::render::{Offscreen, PIXELS_A_FRAME, Precision, TimedScene, error_between, patch_picture, time_by_turns};

use crate::scene::{Choice, Map, Scene, SceneFile};
use crate::workspace::{ChartPoint, Contender, Study};

pub enum Measured {
    /// The chart's points arrive through `Measurement::chart` instead, after each round of timings.
    Chart,
    Advice(Arc<Advice>),
    Optimized(Arc<Optimized>),
    Checked(Arc<Checked>),
    Mended(Arc<Mended>),
    /// What to tell the user, now that it is written.
    Figure(Vec<String>),
    Shimmer(f64, Image),
}

pub struct Measurement {
    pub task: Task<Measured>,
    pub chart: Interim<Vec<ChartPoint>>,
}

impl Measurement {
    pub fn start(mut offscreen: Offscreen, study: Study, size: UVec2) -> Self {
        let chart = Interim::default();
        let points = chart.clone();
        let task = Task::local("the measurement", async move |progress| match study {
            Study::Chart { reference, contenders, map } => {
                let asked = Chart { reference: &reference, contenders: &contenders, map, size };
                asked.measure(&mut offscreen, progress, &points).await.map(|()| Measured::Chart)
            }
            Study::Advice { scene, limit } => {
                Ok(Measured::Advice(Arc::new(advise(&mut offscreen, &scene, size, limit, progress).await?)))
            }
            Study::Optimize { scene, opened, request } => {
                progress.begin("Loading", 1)?;
                let decoded = offscreen.library.decoded();
                let original =
                    Task::spawn("the export", move |progress| Version::of_scene(&scene, &opened, &decoded, progress))
                        .await?;
                Ok(Measured::Optimized(Arc::new(optimize(&mut offscreen, original, &request, progress).await?)))
            }
            Study::Check { scene, opened, profile } => {
                progress.begin("Checking the maps", 1)?;
                let (decoded, examined) = (offscreen.library.decoded(), scene.clone());
                let examining = Task::spawn("the check", move |progress| {
                    let profile = profile.as_deref().map(Profile::load).transpose()?.unwrap_or_default();
                    examine(&examined, &opened, &profile, &decoded, progress)
                });
                let mut checked = examining.await?;
                draw_findings(&mut offscreen, &scene, &mut checked, PICTURE_SIZE, true, progress).await?;
                Ok(Measured::Checked(Arc::new(checked.without_thumbnails())))
            }
            Study::Figure { figure, output } => {
                let (decoded, path) = (offscreen.library.decoded(), output.clone());
                let sources: Vec<PathBuf> = figure
                    .panels
                    .iter()
                    .flat_map(|(_, scene)| sources_of(&SceneFile { scene: scene.clone(), ..Default::default() }))
                    .collect();
                progress.begin("Drawing the figure", 1)?;
                Task::spawn("the figure", move |_| inputs_of(sources, &decoded).refuse(&path)).await?;
                let notes = figure.write(&mut offscreen, &output, progress).await?;
                Ok(Measured::Figure([vec![format!("Saved {}", output.display())], notes].concat()))
            }
            Study::Mend { scene, mends } => {
                progress.begin("Mending", 1)?;
                let decoded = offscreen.library.decoded();
                let mending = Task::spawn("the mend", move |progress| Mended::of(&scene, &mends, &decoded, progress));
                Ok(Measured::Mended(Arc::new(mending.await?)))
            }
            Study::Shimmer { scene, reference } => {
                let (shimmer, map) =
                    offscreen.shimmer(&[*scene], &reference, size, PIXELS_A_FRAME, progress).await?.remove(0);
                Ok(Measured::Shimmer(shimmer, map))
            }
        });
        Self { task, chart }
    }
}

struct Chart<'a> {
    reference: &'a Scene,
    contenders: &'a [Contender],
    map: Option<Map>,
    size: UVec2,
}

impl Chart<'_> {
    /// Scores each contender against the reference, then times them all with interleaved frames.
    async fn measure(
        self,
        offscreen: &mut Offscreen,
        progress: &Progress,
        posted: &Interim<Vec<ChartPoint>>,
    ) -> Result<()> {
        let Self { reference, contenders, map, size } = self;
        progress.begin("Tracing the reference", 1)?;
        let assets = offscreen.prepare(reference).await?;
        let reference = Arc::new(offscreen.render(reference, &assets, size, Precision::Bytes).await?);
        progress.begin("Scoring and timing", contenders.len() + 1)?;
        let (mut scenes, mut scores) = (Vec::new(), Vec::new());
        for Contender { scene, .. } in contenders {
            progress.advance(1);
            let assets = offscreen.prepare(scene).await?;
            let held = held_textures(scene, &assets).into_iter();
            let bytes = map.map(|map| held.filter(|held| held.map == map.name()).map(|held| held.stored_bytes).sum());
            let timed = scenes.push_mut(TimedScene::new(offscreen.renderer.gpu(), scene.clone(), assets, size)?);
            let (picture, reference) = (timed.warm_up().await?, reference.clone());
            let scoring = Task::spawn("the chart", move |_| {
                let score = error_between(&picture, &reference).0;
                Ok((score, Arc::new(patch_picture([&reference, &picture], score.patch)), bytes))
            });
            scores.push(scoring.await?);
        }
        let timed = time_by_turns(&mut scenes, |costs| {
            let points = contenders.iter().zip(&scores).zip(costs).map(|((contender, scored), &cost)| {
                let (score, patch, bytes) = scored.clone();
                ChartPoint {
                    name: contender.name.clone(),
                    settings: contender.settings.clone(),
                    cost,
                    score,
                    patch,
                    bytes,
                }
            });
            posted.post(points.collect());
        });
        timed.await.map(drop)
    }
}
