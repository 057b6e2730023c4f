//! Copying a picture from the GPU.

use glam::uvec2;
use half::f16;

use super::device::Gpu;
use crate::asset::{Image, Samples};
use crate::error::{Error, Result};

impl Gpu {
    /// Waits for a texture of four bytes or four half floats a pixel, and returns it.
    pub fn read_back(&self, texture: &wgpu::Texture) -> Result<Image> {
        let is_float = texture.format() == wgpu::TextureFormat::Rgba16Float;
        let row = texture.width() * if is_float { 8 } else { 4 };
        let stride = row.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let buffer = self.read_back_buffer(u64::from(stride) * u64::from(texture.height()));
        let mut encoder =
            self.device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some("read-back") });
        let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(stride), rows_per_image: None };
        encoder.copy_texture_to_buffer(
            texture.as_image_copy(),
            wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
            texture.size(),
        );
        encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., drop);
        self.queue.submit([encoder.finish()]);
        self.finish()?;

        let mapped = buffer.get_mapped_range(..).map_err(|error| Error::new("reading the picture back", error))?;
        let rows = mapped.chunks_exact(stride as usize).map(|padded| &padded[..row as usize]);
        let samples = if is_float {
            Samples::Float(
                rows.flat_map(|row| row.as_chunks().0).map(|half| f16::from_ne_bytes(*half).into()).collect(),
            )
        } else {
            Samples::Byte(rows.collect::<Vec<_>>().concat())
        };
        Ok(Image::from_top_down(uvec2(texture.width(), texture.height()), 4, samples))
    }
}
