//! Copying a picture from the GPU.

use glam::{UVec2, Vec4, uvec2};
use half::f16;

use super::device::Gpu;
use crate::asset::{Image, Samples};
use crate::error::{Error, Result};

impl Gpu {
    pub fn read_buffer(&self, source: &wgpu::Buffer) -> Result<Vec<u8>> {
        self.fetch(source.size(), |encoder, copy| encoder.copy_buffer_to_buffer(source, 0, copy, 0, None))
    }

    /// Waits for whatever `record` copies into a buffer of this size.
    fn fetch(&self, size: u64, record: impl FnOnce(&mut wgpu::CommandEncoder, &wgpu::Buffer)) -> Result<Vec<u8>> {
        let buffer = self.read_back_buffer(size);
        let mut encoder =
            self.device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some("read-back") });
        record(&mut encoder, &buffer);
        encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., drop);
        self.queue.submit([encoder.finish()]);
        self.finish()?;
        buffer
            .get_mapped_range(..)
            .map(|mapped| mapped.to_vec())
            .map_err(|error| Error::new("reading back from the device", error))
    }

    /// Waits for a texture of four bytes or four half floats a pixel, and returns it.
    pub fn read_back(&self, texture: &wgpu::Texture) -> Result<Image> {
        self.read_back_region(texture, UVec2::ZERO, uvec2(texture.width(), texture.height()))
    }

    /// Waits for a texture of four floats a pixel, which are stored as words. The top row comes first.
    pub fn read_back_floats(&self, texture: &wgpu::Texture) -> Result<Vec<Vec4>> {
        let bytes = self.read_rows(texture, UVec2::ZERO, uvec2(texture.width(), texture.height()))?;
        Ok(bytes.chunks_exact(size_of::<Vec4>()).map(bytemuck::pod_read_unaligned).collect())
    }

    /// A rectangle's bytes, without the padding that a copy gives each row.
    fn read_rows(&self, texture: &wgpu::Texture, corner: UVec2, size: UVec2) -> Result<Vec<u8>> {
        let row = size.x * texture.format().block_copy_size(None).unwrap_or(4);
        let stride = row.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(stride), rows_per_image: None };
        let mapped = self.fetch(u64::from(stride) * u64::from(size.y), |encoder, buffer| {
            encoder.copy_texture_to_buffer(
                wgpu::TexelCopyTextureInfo {
                    origin: wgpu::Origin3d { x: corner.x, y: corner.y, z: 0 },
                    ..texture.as_image_copy()
                },
                wgpu::TexelCopyBufferInfo { buffer, layout },
                wgpu::Extent3d { width: size.x, height: size.y, depth_or_array_layers: 1 },
            );
        })?;
        Ok(mapped.chunks_exact(stride as usize).map(|padded| &padded[..row as usize]).collect::<Vec<_>>().concat())
    }

    /// The same as [`Gpu::read_back`] for a rectangle, whose corner is counted from the top left.
    pub fn read_back_region(&self, texture: &wgpu::Texture, corner: UVec2, size: UVec2) -> Result<Image> {
        let mut bytes = self.read_rows(texture, corner, size)?;
        let samples = if texture.format() == wgpu::TextureFormat::Rgba16Float {
            Samples::Float(bytes.as_chunks().0.iter().map(|half| f16::from_ne_bytes(*half).into()).collect())
        } else {
            if texture.format().remove_srgb_suffix() == wgpu::TextureFormat::Bgra8Unorm {
                bytes.chunks_exact_mut(4).for_each(|pixel| pixel.swap(0, 2));
            }
            Samples::Byte(bytes)
        };
        Ok(Image::from_top_down(size, 4, samples))
    }
}
