//! A background bake, and the rough light maps that preview it.

use std::path::Path;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use web_time::Instant;

use crate::background::{Progress, in_own_pool, lock};
use crate::bake_files::{BakeRecipe, BakeRequest, Baked, LightRecipe};
use crate::error::Result;
use crate::files::MemoryFolder;
use crate::library::DecodedAssets;
use crate::opening::open_input;
use crate::scene::{Scene, SceneFile};

/// The map size and the paths per texel of each rough bake.
const ROUGH_BAKES: [(u32, u32); 2] = [(32, 24), (80, 48)];
/// No rough bake starts after this long, since each one lays out the atlases again.
const LONGEST_ROUGH: Duration = Duration::from_secs(3);

pub struct Baking {
    request: BakeRequest,
    /// All rough bakes are kept: the last is shown, but the one before may still be loading.
    rough: Mutex<Vec<(SceneFile, MemoryFolder)>>,
}

impl Baking {
    pub fn new(request: BakeRequest) -> Arc<Self> {
        Arc::new(Self { request, rough: Mutex::default() })
    }

    /// Bakes and writes the files. Returns the bake and any notes for the user.
    pub fn run(&self, opened: &Path, decoded: &DecodedAssets, progress: &Progress) -> Result<(Baked, Vec<String>)> {
        in_own_pool(|| {
            progress.begin("A rough result first", 1)?;
            let inputs = self.request.inputs(opened, decoded);
            self.bake_roughly(decoded, &progress.unshown());
            let baked = self.request.bake(decoded, progress)?;
            baked.write(inputs).map(|notes| (baked, notes))
        })
    }

    /// A rough bake that fails is skipped. Unless its small size was the cause, the full bake reports the error.
    fn bake_roughly(&self, decoded: &DecodedAssets, progress: &Progress) {
        let BakeRecipe::LightMap(asked) = &self.request.recipe else { return };
        let begun = Instant::now();
        let is_worthwhile = |(side, _): &(u32, u32)| 2 * side <= asked.side && begun.elapsed() < LONGEST_ROUGH;
        for (side, samples) in ROUGH_BAKES.into_iter().filter(is_worthwhile) {
            let samples = samples.min(asked.samples);
            let recipe = BakeRecipe::LightMap(LightRecipe { side, samples, is_preview: true, ..asked.clone() });
            let folder = MemoryFolder::new();
            let baked = BakeRequest { recipe, output: folder.path().into() }.bake(decoded, progress);
            let rough = baked
                .map(|baked| baked.keep_in(&folder))
                .and_then(|()| Ok((open_input(folder.path(), decoded)?, folder)));
            lock(&self.rough).extend(rough);
        }
    }

    /// The latest rough bake, to draw in place of `current`. None if the objects, environment or lights have changed.
    pub fn rough_for(&self, current: &Scene) -> Option<Scene> {
        let BakeRecipe::LightMap(LightRecipe { scene, .. }) = &self.request.recipe else { return None };
        let scene = &scene.scene;
        let is_unchanged = scene.objects == current.objects
            && scene.environment == current.environment
            && scene.lights == current.lights;
        let rough = lock(&self.rough);
        let (baked, _) = rough.last().filter(|_| is_unchanged && current.output.view.is_lit())?;
        let mut shown = Scene { objects: baked.scene.objects.clone(), ..current.clone() };
        shown.output.subject.clear();
        Some(shown)
    }
}
