//! The textures that a view of the scene is drawn into.

use glam::{UVec2, Vec3};

use crate::asset::Image;
use crate::error::{Error, Result};
use crate::gpu::{ColorTarget, Gpu, ReadBack, Targets};
use crate::scene::{Gamma, Scene};

pub const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;
pub const MSAA_SAMPLES: u32 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precision {
    Bytes,
    /// Bytes that nothing encodes or decodes.
    Stored,
    /// Linear half floats, which keep what is brighter than white.
    Floats,
}

#[derive(Clone, PartialEq)]
pub struct Picture {
    pub(super) color: wgpu::TextureView,
    /// Resolved into `color` at the end of the pass.
    pub(super) multisampled: Option<wgpu::TextureView>,
    pub(super) depth: wgpu::TextureView,
}

/// A render target's view of one mip level of one layer.
pub fn layer_view(texture: &wgpu::Texture, layer: u32, level: u32) -> wgpu::TextureView {
    texture.create_view(&wgpu::TextureViewDescriptor {
        dimension: Some(wgpu::TextureViewDimension::D2),
        base_array_layer: layer,
        array_layer_count: Some(1),
        base_mip_level: level,
        mip_level_count: Some(1),
        ..Default::default()
    })
}

/// Reversed Z: depth is greater nearer the eye.
pub fn depth_test(format: wgpu::TextureFormat, writes: bool) -> wgpu::DepthStencilState {
    wgpu::DepthStencilState {
        format,
        depth_write_enabled: Some(writes),
        depth_compare: Some(wgpu::CompareFunction::GreaterEqual),
        stencil: Default::default(),
        bias: Default::default(),
    }
}

impl Picture {
    /// A picture for the scene's output settings; `previous` itself if it fits.
    pub fn fitting(
        gpu: &Gpu,
        scene: &Scene,
        size: UVec2,
        precision: Precision,
        previous: Option<&Self>,
    ) -> Result<Self> {
        if size.min_element() == 0 || size.max_element() > gpu.largest_side() {
            let cause = format!("each side must be from 1 to {} on this device", gpu.largest_side());
            return Err(Error::new(format!("the size {}x{}", size.x, size.y), cause));
        }
        let format = match (precision, scene.output.gamma) {
            (Precision::Floats, _) => wgpu::TextureFormat::Rgba16Float,
            (Precision::Bytes, Gamma::Srgb) => wgpu::TextureFormat::Rgba8UnormSrgb,
            (Precision::Bytes, Gamma::None) | (Precision::Stored, _) => wgpu::TextureFormat::Rgba8Unorm,
        };
        let samples = if scene.output.msaa { MSAA_SAMPLES } else { 1 };
        if let Some(fits) = previous.filter(|old| (old.size(), old.format(), old.samples()) == (size, format, samples))
        {
            return Ok(fits.clone());
        }
        let view =
            |label: &str, format, samples| layer_view(&gpu.target(label, size.extend(1), format, samples, 1), 0, 0);
        let picture = Self {
            color: view("picture", format, 1),
            multisampled: scene.output.msaa.then(|| view("picture's samples", format, samples)),
            depth: view("picture's depth", DEPTH_FORMAT, samples),
        };
        gpu.check().map(|()| picture)
    }

    /// A second colour texture to draw into while this one is shown. The depth and MSAA textures are shared.
    pub fn twin(&self, gpu: &Gpu) -> Self {
        let color = layer_view(&gpu.target("picture", self.size().extend(1), self.format(), 1, 1), 0, 0);
        Self { color, ..self.clone() }
    }

    pub fn is_twin_of(&self, other: &Self) -> bool {
        self.depth == other.depth
    }

    pub fn size(&self) -> UVec2 {
        UVec2::new(self.color.texture().width(), self.color.texture().height())
    }

    pub(super) fn format(&self) -> wgpu::TextureFormat {
        self.color.texture().format()
    }

    fn samples(&self) -> u32 {
        self.depth.texture().sample_count()
    }

    /// Opaque, or alpha-blended with `blend`.
    pub(super) fn targets(&self, blend: bool) -> Targets {
        let color =
            wgpu::ColorTargetState { blend: blend.then_some(wgpu::BlendState::ALPHA_BLENDING), ..self.format().into() };
        Targets {
            color: Some(color),
            further_colors: &[],
            depth: Some(depth_test(DEPTH_FORMAT, !blend)),
            samples: self.samples(),
        }
    }

    pub(super) fn cleared_to(&self, color: Vec3) -> ColorTarget {
        let [r, g, b] = color.min(Vec3::splat(65000.0)).to_array().map(f64::from);
        let resolve = self.multisampled.as_ref().map(|_| self.color.clone());
        ColorTarget {
            view: self.multisampled.as_ref().unwrap_or(&self.color).clone(),
            resolve,
            clear: wgpu::Color { r, g, b, a: 1.0 },
        }
    }

    pub fn read(&self, gpu: &Gpu) -> ReadBack<Image> {
        gpu.read_back(self.color.texture())
    }

    /// Reads back a rectangle of the picture, whose corner is counted from the top left.
    pub fn read_region(&self, gpu: &Gpu, corner: UVec2, size: UVec2) -> ReadBack<Image> {
        gpu.read_back_region(self.color.texture(), corner, size)
    }
}
