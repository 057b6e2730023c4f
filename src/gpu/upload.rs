//! Making buffers and textures.

use std::sync::Arc;

use glam::{UVec2, UVec3};
use half::f16;
use wgpu::util::DeviceExt;

use super::device::Gpu;
use crate::asset::{Packed, PackedFormat, Shape, TexelFormat, TextureData, Transcoded, level_size};

const BAND_BYTES: u32 = 8 << 20;

#[derive(Clone, Debug)]
pub struct Texture {
    pub view: wgpu::TextureView,
    pub size: UVec2,
    pub format: wgpu::TextureFormat,
    /// The bytes of each mip level.
    pub level_bytes: Vec<usize>,
    /// The map in its shipping format, which the device may hold only decoded.
    pub packed: Option<Arc<Packed>>,
    /// For a map in Basis Universal, which the device holds decoded.
    pub transcoded: Option<Transcoded>,
}

impl Texture {
    pub fn is_float(&self) -> bool {
        use wgpu::TextureFormat::{Rgb9e5Ufloat, Rgba16Float};
        self.packed
            .as_ref()
            .map_or(matches!(self.format, Rgba16Float | Rgb9e5Ufloat), |packed| packed.format.is_float())
    }

    /// Compressed textures keep their file's row order. All others have their bottom row first.
    pub fn is_top_down(&self) -> bool {
        self.format.is_compressed()
    }
}

#[derive(Clone, Hash)]
pub struct Indices {
    pub buffer: wgpu::Buffer,
    pub first: u32,
    pub count: u32,
}

fn extent(size: UVec3) -> wgpu::Extent3d {
    wgpu::Extent3d { width: size.x, height: size.y, depth_or_array_layers: size.z }
}

impl Gpu {
    pub fn buffer<T: bytemuck::Pod>(&self, label: &str, items: &[T], usage: wgpu::BufferUsages) -> wgpu::Buffer {
        self.device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
            label: Some(label),
            contents: bytemuck::cast_slice(items),
            usage,
        })
    }

    pub fn empty_buffer(&self, label: &str, size: u64, usage: wgpu::BufferUsages) -> wgpu::Buffer {
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some(label),
            size,
            usage,
            mapped_at_creation: false,
        })
    }

    pub(super) fn read_back_buffer(&self, size: u64) -> wgpu::Buffer {
        self.empty_buffer("read-back", size, wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST)
    }

    pub fn indices(&self, indices: &[u32]) -> Indices {
        let usage = wgpu::BufferUsages::INDEX | wgpu::BufferUsages::STORAGE;
        Indices { buffer: self.buffer("indices", indices, usage), first: 0, count: indices.len() as u32 }
    }

    /// A texture to draw into; z counts its layers.
    pub fn target(
        &self,
        label: &str,
        size: UVec3,
        format: wgpu::TextureFormat,
        samples: u32,
        levels: u32,
    ) -> wgpu::Texture {
        let mut usage = wgpu::TextureUsages::RENDER_ATTACHMENT;
        usage.set(wgpu::TextureUsages::TEXTURE_BINDING, samples == 1);
        usage.set(wgpu::TextureUsages::COPY_SRC, samples == 1 && format.has_color_aspect());
        self.create_texture(&wgpu::TextureDescriptor {
            label: Some(label),
            size: extent(size),
            mip_level_count: levels,
            sample_count: samples,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage,
            view_formats: &[],
        })
    }

    /// Data for shaders, four words a texel. A texture can be larger than a storage buffer, and is quicker to read in
    /// software.
    pub fn word_texture(&self, label: &str, size: UVec2, texels: &[[u32; 4]]) -> wgpu::TextureView {
        let descriptor = wgpu::TextureDescriptor {
            label: Some(label),
            size: extent(size.extend(1)),
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: wgpu::TextureFormat::Rgba32Uint,
            usage: wgpu::TextureUsages::TEXTURE_BINDING,
            view_formats: &[],
        };
        let bytes = bytemuck::cast_slice(texels);
        let texture = self.device.create_texture_with_data(&self.queue, &descriptor, Default::default(), bytes);
        texture.create_view(&Default::default())
    }

    /// Levels that are larger than the device allows are left out, so there must be smaller ones.
    pub fn texture(&self, label: &str, mut data: TextureData) -> Texture {
        let has_words = self.device.features().contains(wgpu::Features::TEXTURE_FORMAT_16BIT_NORM);
        let format = match data.format {
            TexelFormat::R8 => wgpu::TextureFormat::R8Unorm,
            TexelFormat::Rg8 => wgpu::TextureFormat::Rg8Unorm,
            TexelFormat::Rgba8 => wgpu::TextureFormat::Rgba8Unorm,
            TexelFormat::Rgba8Srgb => wgpu::TextureFormat::Rgba8UnormSrgb,
            TexelFormat::Rgba16Float => wgpu::TextureFormat::Rgba16Float,
            TexelFormat::Rgb9e5 => wgpu::TextureFormat::Rgb9e5Ufloat,
            TexelFormat::R16 if has_words => wgpu::TextureFormat::R16Unorm,
            TexelFormat::Rg16 if has_words => wgpu::TextureFormat::Rg16Unorm,
            TexelFormat::R16 => wgpu::TextureFormat::R16Float,
            TexelFormat::Rg16 => wgpu::TextureFormat::Rg16Float,
        };
        if !has_words && matches!(data.format, TexelFormat::R16 | TexelFormat::Rg16) {
            for word in data.levels.iter_mut().flat_map(|level| level.as_chunks_mut().0) {
                *word = f16::from_f32(f32::from(u16::from_ne_bytes(*word)) / 65535.0).to_ne_bytes();
            }
        }
        self.filled_texture(label, format, data.shape, data.size, data.levels)
    }

    /// Why compressed textures have to be decoded for this device, if they do.
    pub fn why_no_blocks(&self) -> Option<&'static str> {
        if !self.device.features().contains(wgpu::Features::TEXTURE_COMPRESSION_BC) {
            Some("this device cannot read BC blocks")
        } else {
            (!self.options.shaders.folders().is_empty()).then_some("edited shaders might read its blocks upside down")
        }
    }

    /// The texture's sides must be multiples of 4.
    pub fn compressed_texture(&self, label: &str, packed: &Packed) -> Texture {
        let format = match packed.format {
            PackedFormat::Bc1 => wgpu::TextureFormat::Bc1RgbaUnorm,
            PackedFormat::Bc2 => wgpu::TextureFormat::Bc2RgbaUnorm,
            PackedFormat::Bc3 => wgpu::TextureFormat::Bc3RgbaUnorm,
            PackedFormat::Bc4 => wgpu::TextureFormat::Bc4RUnorm,
            PackedFormat::Bc5 => wgpu::TextureFormat::Bc5RgUnorm,
            PackedFormat::Bc6h => wgpu::TextureFormat::Bc6hRgbUfloat,
            _ => wgpu::TextureFormat::Bc7RgbaUnorm,
        };
        let format = if packed.is_srgb { format.add_srgb_suffix() } else { format };
        self.filled_texture(label, format, Shape::Flat, packed.size.extend(1), packed.levels.clone())
    }

    /// Uploads are staged in a copy, so a large 2D level goes in bands, and a software driver finishes each in turn.
    fn write_level(&self, texture: &wgpu::Texture, mip_level: u32, bytes: &[u8]) {
        let format = texture.format();
        let size = texture.size().mip_level_size(mip_level, texture.dimension()).physical_size(format);
        let block = UVec2::from(format.block_dimensions());
        let row_bytes = format.block_copy_size(None).unwrap_or(1) * size.width / block.x;
        let layers = size.depth_or_array_layers;
        let band_rows = if layers == 1 { BAND_BYTES / row_bytes } else { size.height / block.y };
        for (band, number) in bytes.chunks(band_rows as usize * row_bytes as usize * layers as usize).zip(0..) {
            if number > 0 && self.is_software() {
                // A lost device is reported once the whole asset is uploaded.
                self.submit_uploads().ok();
            }
            let rows = (band.len() / row_bytes as usize) as u32 / layers;
            let origin = wgpu::Origin3d { x: 0, y: number * band_rows * block.y, z: 0 };
            self.queue.write_texture(
                wgpu::TexelCopyTextureInfo { mip_level, origin, ..texture.as_image_copy() },
                band,
                wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(row_bytes), rows_per_image: Some(rows) },
                wgpu::Extent3d { height: rows * block.y, ..size },
            );
        }
    }

    fn filled_texture(
        &self,
        label: &str,
        format: wgpu::TextureFormat,
        shape: Shape,
        size: UVec3,
        levels: Vec<Vec<u8>>,
    ) -> Texture {
        let size_at = |level: usize| level_size(size.truncate(), level);
        let first = (0..levels.len()).find(|level| size_at(*level).max_element() <= self.largest_side()).unwrap_or(0);
        let (dimension, view_dimension) = match shape {
            Shape::Flat => (wgpu::TextureDimension::D2, wgpu::TextureViewDimension::D2),
            Shape::Cube => (wgpu::TextureDimension::D2, wgpu::TextureViewDimension::Cube),
            Shape::Volume => (wgpu::TextureDimension::D3, wgpu::TextureViewDimension::D3),
        };
        let descriptor = wgpu::TextureDescriptor {
            label: Some(label),
            size: extent(size_at(first).extend(size.z)),
            mip_level_count: (levels.len() - first) as u32,
            sample_count: 1,
            dimension,
            format,
            usage: wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
            view_formats: &[],
        };
        let texture = self.create_texture(&descriptor);
        let level_bytes = levels[first..].iter().map(Vec::len).collect();
        for (bytes, mip_level) in levels.into_iter().skip(first).zip(0..) {
            self.write_level(&texture, mip_level, &bytes);
        }
        let view =
            texture.create_view(&wgpu::TextureViewDescriptor { dimension: Some(view_dimension), ..Default::default() });
        Texture { view, size: size_at(first), format, level_bytes, packed: None, transcoded: None }
    }
}
