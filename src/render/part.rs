//! One part of an object, as the shaders see it.

use std::collections::HashMap;
use std::sync::Arc;

use glam::Mat4;

use crate::asset::{Bounds, Vertex};
use crate::gpu::{Batch, Draw, Excerpt, Texture};
use crate::library::{PreparedObject, PreparedPart};
use crate::scene::{Alpha, Choice, Map, Object, Scene, Technique};

/// A decal often lies in its wall's plane, where they would z-fight. This bias is more than the rounding of a depth
/// and the snapping of a vertex to the subpixel grid.
const DECAL_BIAS: wgpu::DepthBiasState = wgpu::DepthBiasState { constant: 64, slope_scale: 0.125, clamp: 0.0 };

pub static VERTICES: wgpu::VertexBufferLayout = wgpu::VertexBufferLayout {
    array_stride: size_of::<Vertex>() as u64,
    step_mode: wgpu::VertexStepMode::Vertex,
    attributes: &wgpu::vertex_attr_array![
        0 => Float32x3, 1 => Float32x3, 2 => Float32x4, 3 => Float32x3, 4 => Float32x3, 5 => Float32x4, 6 => Unorm8x4
    ],
};

/// The WGSL that draws each part in view, by its object's index and its name.
pub type DrawnCode = HashMap<(usize, String), Arc<[Excerpt]>>;

pub struct Part<'a> {
    pub scene: &'a Scene,
    /// The object's place in the scene's order.
    pub index: usize,
    pub object: &'a Object,
    pub whole: &'a PreparedObject,
    pub prepared: &'a PreparedPart,
    pub to_world: Mat4,
}

impl Part<'_> {
    pub fn world_bounds(&self) -> Bounds {
        let sunk = if self.prepared.technique.needs_height() { self.object.detail.depth } else { 0.0 };
        self.prepared.bounds.grown(sunk).transformed(self.to_world)
    }

    pub fn batch(&self) -> Batch {
        Batch::Indexed(self.prepared.geometry.vertices.clone(), self.prepared.geometry.indices.clone())
    }

    /// A mirroring transform reverses the winding.
    pub fn front_face(&self) -> wgpu::FrontFace {
        if self.to_world.determinant() < 0.0 { wgpu::FrontFace::Cw } else { wgpu::FrontFace::Ccw }
    }

    pub fn depth_bias(&self) -> wgpu::DepthBiasState {
        if self.prepared.material.alpha == Alpha::Opaque { Default::default() } else { DECAL_BIAS }
    }

    pub fn primitive(&self) -> wgpu::PrimitiveState {
        wgpu::PrimitiveState {
            front_face: self.front_face(),
            cull_mode: self.prepared.culls_backs(self.object).then_some(wgpu::Face::Back),
            ..Default::default()
        }
    }

    /// Whether the part is planar, and so cannot occlude itself.
    pub fn is_flat(&self) -> bool {
        let size = self.prepared.bounds.max - self.prepared.bounds.min;
        let is_reshaped = self.prepared.technique == Technique::Displacement;
        size.min_element() == 0.0 && !is_reshaped && !self.writes_true_depth()
    }

    /// A 3D map takes the place of a pattern, so that the two need only one binding.
    pub fn volume(&self) -> Option<&Texture> {
        self.prepared.volume.as_ref().or(self.whole.pattern_volume.as_ref())
    }

    pub fn casts_shadow(&self) -> bool {
        self.prepared.casts_shadow(self.object)
    }

    /// Whether it shows what lies behind it, which then has to be drawn first.
    pub fn transmits(&self) -> bool {
        self.prepared.shading().is_physical() && self.prepared.material.layers().transmission
    }

    pub fn is_traced(&self) -> bool {
        self.prepared.is_traced(self.object)
    }

    pub fn has_shell(&self) -> bool {
        self.prepared.has_shell(self.object)
    }

    pub fn writes_true_depth(&self) -> bool {
        self.is_traced() && self.prepared.technique.marches() && self.object.detail.true_depth
    }

    pub fn top_down_maps(&self) -> u32 {
        let top_down = Map::ALL.iter().filter(|map| self.prepared.map(**map).is_some_and(Texture::is_top_down));
        top_down.map(|map| 1 << map.index()).sum()
    }

    pub fn note_code(&self, code: &mut DrawnCode, draw: &Draw) {
        code.insert((self.index, self.prepared.name.clone()), draw.code.clone());
    }
}
