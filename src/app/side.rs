//! One picture that is kept up to date with a scene.

use glam::UVec2;

use crate::error::Result;
use crate::gpu::Gpu;
use crate::library::{Library, Stage};
use crate::render::{Picture, Precision, Redraw, Renderer};
use crate::scene::Scene;

pub struct Side {
    pub renderer: Renderer,
    pub stage: Stage,
    pub picture: Option<Picture>,
    /// What the picture shows, once there is nothing left to do for it.
    shown: Option<(Scene, UVec2)>,
}

/// A frame that was submitted.
#[derive(Clone, Copy)]
pub struct Drawn {
    pub number: u64,
    /// False if it compiled a pipeline or had a stand-in, and so says nothing about the cost.
    pub is_steady: bool,
}

impl Side {
    pub fn new(gpu: Gpu) -> Self {
        Self { renderer: Renderer::new(gpu), stage: Stage::default(), picture: None, shown: None }
    }

    /// Draws the scene if it has changed, or with `always` in any case. While something that it needs is
    /// loading, the last picture stays.
    pub fn update(&mut self, library: &mut Library, scene: &Scene, size: UVec2, always: bool) -> Result<Option<Drawn>> {
        if !always && self.shown.as_ref().is_some_and(|(shown, shown_size)| shown == scene && *shown_size == size) {
            return Ok(None);
        }
        self.stage = library.stage(scene);
        self.shown = self.stage.awaited.is_empty().then(|| (scene.clone(), size));
        if self.stage.has_gaps {
            return Ok(None);
        }
        let picture = Picture::fitting(self.renderer.gpu(), scene, size, Precision::Bytes, self.picture.as_ref())?;
        let compiled = self.renderer.pipelines_compiled();
        let number = self.renderer.draw(scene, &self.stage, &picture, Redraw::Changes)?;
        self.picture = Some(picture);
        let is_steady = self.renderer.pipelines_compiled() == compiled && self.shown.is_some();
        self.shown.take_if(|_| !is_steady || self.renderer.samples_so_far().is_some());
        Ok(Some(Drawn { number, is_steady }))
    }

    pub fn is_settled(&self) -> bool {
        self.shown.is_some()
    }

    pub fn mark_stale(&mut self) {
        self.shown = None;
    }
}
