//! A texture array that is drawn into one layer at a time.

use super::picture::layer_view;
use crate::gpu::Gpu;

/// A texture array, with a view of the whole and of each layer.
pub struct Layers {
    pub whole: wgpu::TextureView,
    pub each: Vec<wgpu::TextureView>,
}

impl Layers {
    /// Keeps the layers in `slot` if they are as asked, and otherwise makes them anew.
    pub fn fit<'a>(slot: &'a mut Option<Self>, gpu: &Gpu, size: glam::UVec3, format: wgpu::TextureFormat) -> &'a Self {
        slot.take_if(|old| {
            (old.whole.texture().width(), old.whole.texture().height(), old.each.len() as u32) != size.into()
        });
        slot.get_or_insert_with(|| {
            // On OpenGL one layer would be taken for a plain texture, and a multiple of six for cube maps.
            let allocated = size.z + u32::from(size.z == 1 || size.z.is_multiple_of(6));
            let texture = gpu.target("shadows", size.with_z(allocated), format, 1, 1);
            let array = wgpu::TextureViewDescriptor {
                dimension: Some(wgpu::TextureViewDimension::D2Array),
                ..Default::default()
            };
            Self {
                whole: texture.create_view(&array),
                each: (0..size.z).map(|layer| layer_view(&texture, layer, 0)).collect(),
            }
        })
    }
}
