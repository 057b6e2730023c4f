//! A bake that runs beside the window, with the rough light maps that are shown until it is done.

use std::path::Path;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use web_time::Instant;

use crate::background::in_own_pool;
use crate::bake::Progress;
use crate::bake_files::{BakeRecipe, BakeRequest, Baked};
use crate::error::Result;
use crate::files::MemoryFolder;
use crate::library::DecodedAssets;
use crate::opening::open_input;
use crate::scene::{Scene, SceneFile};

/// The side and the paths a texel of each rough bake.
const ROUGH_BAKES: [(u32, u32); 2] = [(32, 24), (80, 48)];

/// After this long no further one is begun, since each lays the atlases out anew.
const LONGEST_ROUGH: Duration = Duration::from_secs(3);

pub struct Baking {
    pub progress: Progress,
    request: BakeRequest,
    is_past_rough: AtomicBool,
    /// The last one is shown, but the one before may still be loading.
    rough: Mutex<Vec<(SceneFile, MemoryFolder)>>,
}

impl Baking {
    pub fn new(request: BakeRequest) -> Arc<Self> {
        Arc::new(Self { progress: Progress::default(), request, is_past_rough: false.into(), rough: Mutex::default() })
    }

    pub fn run(&self, opened: &Path, decoded: &DecodedAssets) -> Result<(Baked, Vec<String>)> {
        in_own_pool(|| {
            let inputs = self.request.inputs(opened, decoded);
            self.bake_roughly(decoded);
            self.is_past_rough.store(true, Relaxed);
            let baked = self.request.bake(decoded, &self.progress)?;
            baked.write(inputs).map(|notes| (baked, notes))
        })
    }

    /// The step that it is at, and the share of that which is done.
    pub fn state(&self) -> (String, f32) {
        if self.is_past_rough.load(Relaxed) { self.progress.state() } else { ("A rough result first".into(), 0.0) }
    }

    /// One that fails is left out. If the cause is more than its size, the real bake reports it.
    fn bake_roughly(&self, decoded: &DecodedAssets) {
        let BakeRecipe::LightMap { scene, side: asked, samples: most, bounces } = &self.request.recipe else { return };
        let begun = Instant::now();
        let is_worthwhile = |(side, _): &(u32, u32)| 2 * side <= *asked && begun.elapsed() < LONGEST_ROUGH;
        for (side, samples) in ROUGH_BAKES.into_iter().filter(is_worthwhile) {
            let (scene, samples) = (scene.clone(), samples.min(*most));
            let recipe = BakeRecipe::LightMap { scene, side, samples, bounces: *bounces };
            let folder = MemoryFolder::new();
            let baked = BakeRequest { recipe, output: folder.path().into() }.bake(decoded, &self.progress);
            let rough = baked
                .map(|baked| baked.keep_in(&folder))
                .and_then(|()| Ok((open_input(folder.path(), decoded)?, folder)));
            self.rough.lock().unwrap_or_else(PoisonError::into_inner).extend(rough);
        }
    }

    /// The roughly baked scene, to be drawn in place of this one unless more than its view has changed since.
    pub fn rough_for(&self, current: &Scene) -> Option<Scene> {
        let BakeRecipe::LightMap { scene, .. } = &self.request.recipe else { return None };
        let scene = &scene.scene;
        let is_unchanged = scene.objects == current.objects
            && scene.environment == current.environment
            && scene.lights == current.lights;
        let rough = self.rough.lock().unwrap_or_else(PoisonError::into_inner);
        let (baked, _) = rough.last().filter(|_| is_unchanged && current.output.view.is_lit())?;
        let mut shown = Scene { objects: baked.scene.objects.clone(), ..current.clone() };
        shown.output.subject.clear();
        Some(shown)
    }
}
