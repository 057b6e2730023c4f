//! A render pass as a value, so that it can be compared with the last one and skipped.

use std::hash::{DefaultHasher, Hash, Hasher};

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
    pub(super) pipeline: wgpu::RenderPipeline,
    pub(super) group: Option<wgpu::BindGroup>,
    pub(super) batch: Batch,
    /// A hash of everything that the draw reads, uniforms' contents included.
    pub(super) inputs: u64,
}

#[derive(Clone)]
pub struct ColorTarget {
    pub view: wgpu::TextureView,
    pub resolve: Option<wgpu::TextureView>,
    pub clear: wgpu::Color,
}

/// Every target is cleared first; depth to 0, which is farthest.
#[derive(Clone, Default)]
pub struct Plan {
    pub label: &'static str,
    pub color: Option<ColorTarget>,
    pub depth: Option<wgpu::TextureView>,
    pub draws: Vec<Draw>,
    /// If set, only this pixel is drawn.
    pub only: Option<glam::UVec2>,
}

impl Plan {
    pub(super) fn encode(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        timestamp_writes: Option<wgpu::RenderPassTimestampWrites>,
    ) {
        let store_if = |keep: bool| if keep { wgpu::StoreOp::Store } else { wgpu::StoreOp::Discard };
        let color = [self.color.as_ref().map(|color| wgpu::RenderPassColorAttachment {
            view: &color.view,
            depth_slice: None,
            resolve_target: color.resolve.as_ref(),
            ops: wgpu::Operations { load: wgpu::LoadOp::Clear(color.clear), store: store_if(color.resolve.is_none()) },
        })];
        let depth = self.depth.as_ref().map(|view| wgpu::RenderPassDepthStencilAttachment {
            view,
            depth_ops: Some(wgpu::Operations { load: wgpu::LoadOp::Clear(0.0), store: store_if(self.color.is_none()) }),
            stencil_ops: (view.texture().format().has_stencil_aspect())
                .then_some(wgpu::Operations { load: wgpu::LoadOp::Clear(0), store: wgpu::StoreOp::Discard }),
        });
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some(self.label),
            color_attachments: &color[..usize::from(self.color.is_some())],
            depth_stencil_attachment: depth,
            timestamp_writes,
            ..Default::default()
        });
        if let Some(pixel) = self.only {
            pass.set_scissor_rect(pixel.x, pixel.y, 1, 1);
        }
        self.draws.iter().for_each(|draw| draw.encode(&mut pass));
    }
}

impl Draw {
    pub fn encode(&self, pass: &mut wgpu::RenderPass) {
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, self.group.as_ref(), &[]);
        match &self.batch {
            Batch::Screen => pass.draw(0..3, 0..1),
            Batch::Indexed(_, indices) if indices.count == 0 => {}
            Batch::Indexed(vertices, indices) => {
                pass.set_vertex_buffer(0, vertices.slice(..));
                pass.set_index_buffer(indices.buffer.slice(..), wgpu::IndexFormat::Uint32);
                pass.draw_indexed(0..indices.count, 0, 0..1);
            }
        }
    }
}

/// Remembers the passes that last drew something, to tell whether they need to run again.
#[derive(Default)]
pub struct Memo {
    hash: u64,
    /// Handles hash by address, so the old ones are held lest new ones take their addresses.
    plans: Vec<Plan>,
}

impl Memo {
    /// `also` is whatever else the result depends on.
    pub fn is_news(&mut self, plans: &[Plan], also: impl Hash) -> bool {
        let mut hasher = DefaultHasher::new();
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
