//! A renderer and its library, for use with no window.

use glam::UVec2;

use super::picture::{Picture, Precision};
use super::refinement::REFINED_SAMPLES;
use super::renderer::{Redraw, Renderer};
use crate::asset::{Image, Samples};
use crate::error::Result;
use crate::gpu::{Gpu, GpuOptions};
use crate::library::{DecodedAssets, Library, PreparedAssets};
use crate::measure::{Score, image_error};
use crate::scene::{Detail, Layer, Object, Sampler, Scene, Source};

pub struct Offscreen {
    pub library: Library,
    pub renderer: Renderer,
    last_shapes: Vec<(Option<Source>, Detail, Layer<Sampler>)>,
}

impl Offscreen {
    pub fn new(options: &GpuOptions) -> Result<Self> {
        Ok(Self::on(Gpu::headless(options)?, DecodedAssets::default()))
    }

    pub fn on(gpu: Gpu, decoded: DecodedAssets) -> Self {
        Self { library: Library::new(gpu.clone(), decoded), renderer: Renderer::new(gpu), last_shapes: Vec::new() }
    }

    /// Shares a window's device, its pipelines and the assets that its library has ready.
    pub fn beside(library: &Library, gpu: &Gpu) -> Self {
        let mut renderer = Renderer::new(gpu.clone());
        renderer.give_way();
        Self { library: library.fork(), renderer, last_shapes: Vec::new() }
    }

    /// Awaits all of a scene's assets, and fails if one that it names cannot be read.
    pub async fn prepare(&mut self, scene: &Scene) -> Result<PreparedAssets> {
        self.library.forget_changed_files();
        let assets = self.library.prepare_fully(scene).await;
        // The number of steps or a heavier mesh can change the cost without a new pipeline.
        let shapes = |object: &Object| (object.mesh.clone(), object.detail.clone(), object.sampler.clone());
        let shapes: Vec<_> = scene.objects.values().map(shapes).collect();
        if std::mem::replace(&mut self.last_shapes, shapes.clone()) != shapes {
            self.renderer.forget_cost();
        }
        assets.first_error().map(|()| assets)
    }

    /// A reference is drawn until it has all of its samples.
    pub async fn render(
        &mut self,
        scene: &Scene,
        assets: &PreparedAssets,
        size: UVec2,
        precision: Precision,
    ) -> Result<Image> {
        let picture = Picture::fitting(self.renderer.gpu(), scene, size, precision, None)?;
        // A reference starts anew, since its files may have changed.
        let redraw = if scene.is_reference() { Redraw::Everything } else { Redraw::Changes };
        self.renderer.draw_in_slices(scene, assets, &picture, redraw).await?;
        while self.renderer.samples_so_far().is_some() {
            self.renderer.draw(scene, assets, &picture, Redraw::Changes).await?;
            self.renderer.gpu().submitted().done().await?;
        }
        picture.read(self.renderer.gpu()).await
    }

    /// The picture that the window settles on when it refines.
    pub async fn render_refined(
        &mut self,
        scene: &Scene,
        assets: &PreparedAssets,
        size: UVec2,
        precision: Precision,
    ) -> Result<Image> {
        let picture = Picture::fitting(self.renderer.gpu(), scene, size, precision, None)?;
        for redraw in [Redraw::Changes].into_iter().chain([Redraw::Refinement; REFINED_SAMPLES as usize]) {
            self.renderer.draw(scene, assets, &picture, redraw).await?;
            self.renderer.gpu().submitted().done().await?;
        }
        picture.read(self.renderer.gpu()).await
    }
}

/// The score, and FLIP's error map.
pub fn error_between(picture: &Image, reference: &Image) -> (Score, Image) {
    let (score, map) = image_error(picture.size, &picture.rgb_bytes(), &reference.rgb_bytes());
    (score, Image { size: picture.size, channels: 3, samples: Samples::Byte(map) })
}
