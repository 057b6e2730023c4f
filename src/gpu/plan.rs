//! A render pass as a value, so that it can be compared with the last one and skipped.

use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Range;
use std::sync::Arc;

use super::shader::Excerpt;
use super::slices::{Slice, SliceSize, TILE_ROWS, cut};
use super::upload::Indices;

/// What one draw call draws.
#[derive(Clone, Hash)]
pub enum Batch {
    /// One triangle over the whole target.
    Screen,
    Indexed(wgpu::Buffer, Indices),
}

#[derive(Clone)]
pub struct Draw {
    /// None while the pipeline is compiling. A frame with such a draw is never submitted.
    pub(super) pipeline: Option<wgpu::RenderPipeline>,
    pub(super) group: Option<wgpu::BindGroup>,
    pub(super) batch: Batch,
    pub(super) draws_triangles: bool,
    /// A hash of everything that the draw reads, uniforms' contents included.
    pub(super) inputs: u64,
    /// The WGSL that the draw runs.
    pub code: Arc<[Excerpt]>,
}

#[derive(Clone)]
pub struct ColorTarget {
    pub view: wgpu::TextureView,
    pub resolve: Option<wgpu::TextureView>,
    pub clear: wgpu::Color,
}

/// Which targets a pass loads instead of clearing.
#[derive(Clone, Copy, Default)]
pub struct Kept {
    pub color: bool,
    pub depth: bool,
}

/// Every target that is not kept is cleared first; depth to 0, which is farthest.
#[derive(Clone, Default)]
pub struct Plan {
    pub label: &'static str,
    pub color: Option<ColorTarget>,
    /// Further colour targets, which are cleared to 0.
    pub further_colors: Vec<wgpu::TextureView>,
    pub depth: Option<wgpu::TextureView>,
    /// Set for a run of passes that share targets. The depth is then stored for the next pass.
    pub kept: Option<Kept>,
    pub draws: Vec<Draw>,
    /// If set, only this pixel is drawn.
    pub only: Option<glam::UVec2>,
}

impl Plan {
    fn size(&self) -> glam::UVec2 {
        let view = self.color.as_ref().map(|color| &color.view).or(self.depth.as_ref());
        view.map_or(glam::UVec2::ONE, |view| glam::uvec2(view.texture().width(), view.texture().height()))
    }

    /// A pass that only copies is not sliced: it is quick, and may draw into a mip level of unknown size.
    pub(super) fn slices(&self, slice_size: Option<SliceSize>) -> Vec<Slice> {
        let triangles = |draw: &Draw| match &draw.batch {
            Batch::Indexed(_, indices) if draw.draws_triangles => indices.count / 3,
            _ => 1,
        };
        let only_copies = self.depth.is_none() && self.draws.iter().all(|draw| matches!(draw.batch, Batch::Screen));
        let coarser = |slice_size: SliceSize| {
            let pixels = match &self.color {
                // Depth alone is far cheaper than the shading that the slice size was chosen for.
                None => slice_size.pixels.saturating_mul(16),
                // With MSAA, Mesa's software driver gets a band's last row wrong unless a tile ends there.
                Some(color) if color.resolve.is_some() => slice_size.pixels.max(TILE_ROWS * self.size().x),
                Some(_) => slice_size.pixels,
            };
            SliceSize { pixels, ..slice_size }
        };
        match slice_size.filter(|_| !only_copies).map(coarser) {
            Some(slice_size) => cut(self.size(), &self.draws.iter().map(triangles).collect::<Vec<u32>>(), slice_size),
            None => vec![Slice::whole(self.draws.len())],
        }
    }

    pub(super) fn encode(
        &self,
        slice: &Slice,
        encoder: &mut wgpu::CommandEncoder,
        timestamp_writes: Option<wgpu::RenderPassTimestampWrites>,
    ) {
        fn operations<T>(slice: &Slice, clear: Option<T>, is_stored: bool) -> wgpu::Operations<T> {
            wgpu::Operations {
                load: clear.filter(|_| slice.share_before == 0.0).map_or(wgpu::LoadOp::Load, wgpu::LoadOp::Clear),
                store: if is_stored || !slice.is_last { wgpu::StoreOp::Store } else { wgpu::StoreOp::Discard },
            }
        }
        let kept = self.kept.unwrap_or_default();
        let color = self.color.as_ref().map(|color| wgpu::RenderPassColorAttachment {
            view: &color.view,
            depth_slice: None,
            resolve_target: color.resolve.as_ref().filter(|_| slice.is_last),
            ops: operations(slice, (!kept.color).then_some(color.clear), color.resolve.is_none()),
        });
        let further = self.further_colors.iter().map(|view| wgpu::RenderPassColorAttachment {
            view,
            depth_slice: None,
            resolve_target: None,
            ops: operations(slice, Some(wgpu::Color::TRANSPARENT), true),
        });
        let colors: Vec<_> = color.into_iter().chain(further).map(Some).collect();
        let stores_depth = self.color.is_none() || self.kept.is_some();
        let depth = self.depth.as_ref().map(|view| wgpu::RenderPassDepthStencilAttachment {
            view,
            depth_ops: Some(operations(slice, (!kept.depth).then_some(0.0), stores_depth)),
            stencil_ops: view.texture().format().has_stencil_aspect().then(|| operations(slice, Some(0), false)),
        });
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some(self.label),
            color_attachments: &colors,
            depth_stencil_attachment: depth,
            timestamp_writes,
            ..Default::default()
        });
        if let Some(pixel) = self.only {
            pass.set_scissor_rect(pixel.x, pixel.y, 1, 1);
        } else if slice.rows.end <= self.size().y {
            pass.set_scissor_rect(0, slice.rows.start, self.size().x, slice.rows.len() as u32);
        }
        self.draws[slice.draws.clone()].iter().for_each(|draw| draw.encode_triangles(&mut pass, &slice.triangles));
        // On OpenGL, the scissor applies to the MSAA resolve too.
        if self.color.as_ref().is_some_and(|color| color.resolve.is_some()) {
            pass.set_scissor_rect(0, 0, self.size().x, self.size().y);
        }
    }
}

impl Draw {
    /// A copy of this draw with another batch.
    pub fn with_batch(&self, batch: Batch) -> Self {
        let inputs = foldhash::quality::FixedState::default().hash_one((self.inputs, &batch));
        Self { batch, inputs, ..self.clone() }
    }

    pub fn encode(&self, pass: &mut wgpu::RenderPass) {
        self.encode_triangles(pass, &(0..u32::MAX));
    }

    fn encode_triangles(&self, pass: &mut wgpu::RenderPass, triangles: &Range<u32>) {
        let Some(pipeline) = &self.pipeline else { return };
        pass.set_pipeline(pipeline);
        pass.set_bind_group(0, self.group.as_ref(), &[]);
        match &self.batch {
            Batch::Screen => pass.draw(0..3, 0..1),
            Batch::Indexed(_, indices) if indices.count == 0 => {}
            Batch::Indexed(vertices, indices) => {
                pass.set_vertex_buffer(0, vertices.slice(..));
                pass.set_index_buffer(indices.buffer.slice(..), wgpu::IndexFormat::Uint32);
                let end = triangles.end.saturating_mul(3).min(indices.count);
                pass.draw_indexed(indices.first + 3 * triangles.start..indices.first + end, 0, 0..1);
            }
        }
    }
}

/// Remembers the passes that last drew something, to tell whether they need to run again.
#[derive(Default)]
pub struct Memo {
    hash: u64,
    /// Handles hash by address, so the old ones are kept to stop their addresses being reused.
    plans: Vec<Plan>,
}

impl Memo {
    /// Whether the plans differ from the last ones. `also` is whatever else the result depends on.
    pub fn is_news(&mut self, plans: &[Plan], also: impl Hash) -> bool {
        let mut hasher = foldhash::quality::FixedState::default().build_hasher();
        also.hash(&mut hasher);
        for plan in plans {
            let clear =
                plan.color.as_ref().map(|color| [color.clear.r, color.clear.g, color.clear.b].map(f64::to_bits));
            (plan.color.as_ref().map(|color| &color.view), clear, &plan.depth).hash(&mut hasher);
            plan.draws.iter().for_each(|draw| draw.inputs.hash(&mut hasher));
        }
        self.plans = plans.to_vec();
        std::mem::replace(&mut self.hash, hasher.finish()) != self.hash
    }
}
