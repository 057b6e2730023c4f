//! Copying buffers and textures from the GPU.

use std::pin::Pin;
use std::task::{Context, Poll};

use glam::{UVec2, Vec4, uvec2};
use half::f16;

use super::device::Gpu;
use super::polling::Submitted;
use crate::asset::{Image, Samples};
use crate::background::{Task, promise};
use crate::error::{Error, Result};

/// A copy that has been submitted, so later drawing does not change it. It is awaited, or polled through a task.
#[must_use]
pub struct ReadBack<T>(Pin<Box<dyn Future<Output = Result<T>>>>);

impl<T: 'static> ReadBack<T> {
    /// A read-back whose value is already known.
    pub fn known(value: T) -> Self {
        Self(Box::pin(async { Ok(value) }))
    }

    pub fn map<U>(self, convert: impl FnOnce(T) -> U + 'static) -> ReadBack<U> {
        ReadBack(Box::pin(async { self.await.map(convert) }))
    }

    pub fn zip<U: 'static>(self, other: ReadBack<U>) -> ReadBack<(T, U)> {
        ReadBack(Box::pin(async { Ok((self.await?, other.await?)) }))
    }

    pub fn all(each: Vec<Self>) -> ReadBack<Vec<T>> {
        ReadBack(Box::pin(async {
            let mut values = Vec::new();
            for one in each {
                values.push(one.await?);
            }
            Ok(values)
        }))
    }

    pub fn into_task(self) -> Task<T> {
        Task::local(SUBJECT, async |_| self.await)
    }

    /// A task that passes the result to `work` on another thread.
    pub fn then_on_thread<U: Send + 'static>(
        self,
        name: &'static str,
        work: impl FnOnce(T) -> U + Send + 'static,
    ) -> Task<U>
    where
        T: Send,
    {
        Task::local(name, async move |_| {
            let value = self.await?;
            Task::spawn(name, move |_| Ok(work(value))).await
        })
    }
}

impl<T> Future for ReadBack<T> {
    type Output = Result<T>;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context) -> Poll<Result<T>> {
        self.0.as_mut().poll(context)
    }
}

const SUBJECT: &str = "reading back from the device";

impl Gpu {
    pub fn read_buffer(&self, source: &wgpu::Buffer) -> ReadBack<Vec<u8>> {
        self.fetch(source.size(), |encoder, copy| encoder.copy_buffer_to_buffer(source, 0, copy, 0, None))
    }

    /// Reads back whatever `record` copies into a buffer of this size.
    fn fetch(&self, size: u64, record: impl FnOnce(&mut wgpu::CommandEncoder, &wgpu::Buffer)) -> ReadBack<Vec<u8>> {
        let buffer = self.read_back_buffer(size);
        let mut encoder =
            self.device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some("read-back") });
        record(&mut encoder, &buffer);
        let (mapped, resolver) = promise();
        encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., move |result| _ = resolver.resolve(result));
        self.queue.submit([encoder.finish()]);
        // After an error nothing may have been submitted, and the buffer would never be mapped.
        let submitted = self.check().map(|()| Submitted::new(self, mapped));
        ReadBack(Box::pin(async move {
            submitted?.done().await?.map_err(|error| Error::new(SUBJECT, error))?;
            buffer.get_mapped_range(..).map(|mapped| mapped.to_vec()).map_err(|error| Error::new(SUBJECT, error))
        }))
    }

    /// Reads a texture of four bytes or four half floats a pixel.
    pub fn read_back(&self, texture: &wgpu::Texture) -> ReadBack<Image> {
        self.read_back_region(texture, UVec2::ZERO, uvec2(texture.width(), texture.height()))
    }

    /// Reads a texture of four floats a pixel, stored as `u32` bits. The top row comes first.
    pub fn read_back_floats(&self, texture: &wgpu::Texture) -> ReadBack<Vec<Vec4>> {
        let rows = self.read_rows(texture, UVec2::ZERO, uvec2(texture.width(), texture.height()));
        rows.map(|bytes| bytes.chunks_exact(size_of::<Vec4>()).map(bytemuck::pod_read_unaligned).collect())
    }

    /// A rectangle's bytes, without the padding that a copy gives each row.
    fn read_rows(&self, texture: &wgpu::Texture, corner: UVec2, size: UVec2) -> ReadBack<Vec<u8>> {
        let row = size.x * texture.format().block_copy_size(None).unwrap_or(4);
        let stride = row.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(stride), rows_per_image: None };
        let padded = self.fetch(u64::from(stride) * u64::from(size.y), |encoder, buffer| {
            encoder.copy_texture_to_buffer(
                wgpu::TexelCopyTextureInfo {
                    origin: wgpu::Origin3d { x: corner.x, y: corner.y, z: 0 },
                    ..texture.as_image_copy()
                },
                wgpu::TexelCopyBufferInfo { buffer, layout },
                wgpu::Extent3d { width: size.x, height: size.y, depth_or_array_layers: 1 },
            );
        });
        padded.map(move |bytes| {
            bytes.chunks_exact(stride as usize).map(|padded| &padded[..row as usize]).collect::<Vec<_>>().concat()
        })
    }

    /// The same as [`Gpu::read_back`] for a rectangle, whose corner is counted from the top left.
    pub fn read_back_region(&self, texture: &wgpu::Texture, corner: UVec2, size: UVec2) -> ReadBack<Image> {
        let format = texture.format();
        self.read_rows(texture, corner, size).map(move |mut bytes| {
            let samples = if format == wgpu::TextureFormat::Rgba16Float {
                Samples::Float(bytes.as_chunks().0.iter().map(|half| f16::from_ne_bytes(*half).into()).collect())
            } else {
                if format.remove_srgb_suffix() == wgpu::TextureFormat::Bgra8Unorm {
                    bytes.chunks_exact_mut(4).for_each(|pixel| pixel.swap(0, 2));
                }
                Samples::Byte(bytes)
            };
            Image::from_top_down(size, 4, samples)
        })
    }
}
