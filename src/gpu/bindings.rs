//! Bind groups, made from what each of a shader's names stands for, and kept while they are in use.

use std::hash::Hash;
use std::num::NonZeroU64;

use foldhash::HashMap;

use super::compiler::Pipeline;
use super::device::Gpu;
use super::shader::Modes;

const UNIFORM_PAGE: usize = 1 << 16;

/// WebGPU's default limit. No device needs a larger alignment.
const UNIFORM_ALIGNMENT: usize = 256;

#[derive(Clone, Hash)]
pub enum Resource {
    Uniform(Vec<u8>),
    Storage(wgpu::Buffer),
    Texture(wgpu::TextureView),
    Sampler(HardwareSampler),
}

impl Resource {
    pub fn uniform(value: &impl bytemuck::Pod) -> Self {
        Self::Uniform(bytemuck::bytes_of(value).to_vec())
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct HardwareSampler {
    pub wrap: [wgpu::AddressMode; 2],
    pub mag: wgpu::FilterMode,
    pub min: wgpu::FilterMode,
    pub mipmap: wgpu::MipmapFilterMode,
    /// The bits of two floats.
    pub lod_range: [u32; 2],
    pub anisotropy: u16,
    pub compare: Option<wgpu::CompareFunction>,
}

impl HardwareSampler {
    /// Trilinear and clamped.
    pub const SMOOTH: Self = Self {
        wrap: [wgpu::AddressMode::ClampToEdge; 2],
        mag: wgpu::FilterMode::Linear,
        min: wgpu::FilterMode::Linear,
        mipmap: wgpu::MipmapFilterMode::Linear,
        lod_range: [0, 32_f32.to_bits()],
        anisotropy: 1,
        compare: None,
    };

    pub const NEAREST: Self = Self {
        mag: wgpu::FilterMode::Nearest,
        min: wgpu::FilterMode::Nearest,
        mipmap: wgpu::MipmapFilterMode::Nearest,
        ..Self::SMOOTH
    };

    fn create(&self, gpu: &Gpu) -> wgpu::Sampler {
        gpu.device.create_sampler(&wgpu::SamplerDescriptor {
            label: Some("sampler"),
            address_mode_u: self.wrap[0],
            address_mode_v: self.wrap[1],
            mag_filter: self.mag,
            min_filter: self.min,
            mipmap_filter: self.mipmap,
            lod_min_clamp: f32::from_bits(self.lod_range[0]),
            lod_max_clamp: f32::from_bits(self.lod_range[1]),
            anisotropy_clamp: self.anisotropy,
            compare: self.compare,
            ..Default::default()
        })
    }
}

/// A cache that forgets what has not been asked for in the last few frames.
pub struct Recent<K, V>(HashMap<K, (V, u8)>);

impl<K, V> Default for Recent<K, V> {
    fn default() -> Self {
        Self(HashMap::default())
    }
}

impl<K: Eq + Hash, V: Clone> Recent<K, V> {
    pub fn get(&mut self, key: K, make: impl FnOnce(&K) -> V) -> V {
        let (value, age) = self.0.entry(key).or_insert_with_key(|key| (make(key), 0));
        *age = 0;
        value.clone()
    }

    pub fn find(&mut self, key: &K) -> Option<V> {
        let (value, age) = self.0.get_mut(key)?;
        *age = 0;
        Some(value.clone())
    }

    pub fn end_frame(&mut self) {
        self.0.retain(|_, (_, age)| {
            *age += 1;
            *age < 4
        });
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Bound {
    Buffer { buffer: wgpu::Buffer, offset: u64, size: Option<NonZeroU64> },
    Texture(wgpu::TextureView),
    Sampler(wgpu::Sampler),
}

#[derive(Default)]
pub struct Bindings {
    /// Uniforms are laid out in the order that they are asked for, so a still scene reuses its bind groups.
    pages: Vec<(wgpu::Buffer, Vec<u8>)>,
    samplers: Recent<HardwareSampler, wgpu::Sampler>,
    groups: Recent<(wgpu::RenderPipeline, Vec<Bound>), wgpu::BindGroup>,
    pub created: u64,
}

impl Bindings {
    /// `resources` are in the order of the pipeline's bindings.
    pub fn group(&mut self, gpu: &Gpu, pipeline: &Pipeline<impl Modes>, resources: Vec<Resource>) -> wgpu::BindGroup {
        let bind = |resource: Resource| match resource {
            Resource::Uniform(bytes) => self.place_uniform(gpu, &bytes),
            Resource::Storage(buffer) => Bound::Buffer { buffer, offset: 0, size: None },
            Resource::Texture(view) => Bound::Texture(view),
            Resource::Sampler(key) => Bound::Sampler(self.samplers.get(key, |key| key.create(gpu))),
        };
        let bound = resources.into_iter().map(bind).collect();
        self.groups.get((pipeline.handle.clone(), bound), |(handle, bound)| {
            self.created += 1;
            let entries = bound.iter().zip(&pipeline.bindings).map(|(bound, (binding, _))| {
                let resource = match bound {
                    &Bound::Buffer { ref buffer, offset, size } => {
                        wgpu::BindingResource::Buffer(wgpu::BufferBinding { buffer, offset, size })
                    }
                    Bound::Texture(view) => wgpu::BindingResource::TextureView(view),
                    Bound::Sampler(sampler) => wgpu::BindingResource::Sampler(sampler),
                };
                wgpu::BindGroupEntry { binding: *binding, resource }
            });
            gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
                label: Some("draw"),
                layout: &handle.get_bind_group_layout(0),
                entries: &entries.collect::<Vec<_>>(),
            })
        })
    }

    fn place_uniform(&mut self, gpu: &Gpu, bytes: &[u8]) -> Bound {
        let index =
            self.pages.iter().position(|(_, used)| used.len() + bytes.len() <= UNIFORM_PAGE).unwrap_or_else(|| {
                let usage = wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST;
                self.pages.push((gpu.empty_buffer("uniforms", UNIFORM_PAGE as u64, usage), Vec::new()));
                self.pages.len() - 1
            });
        let (buffer, used) = &mut self.pages[index];
        let offset = used.len() as u64;
        used.extend(bytes);
        used.resize(used.len().next_multiple_of(UNIFORM_ALIGNMENT), 0);
        Bound::Buffer { buffer: buffer.clone(), offset, size: NonZeroU64::new(bytes.len().next_multiple_of(16) as u64) }
    }

    /// Sends the frame's uniforms.
    pub fn end_frame(&mut self, gpu: &Gpu) {
        for (buffer, used) in self.pages.iter_mut().filter(|(_, used)| !used.is_empty()) {
            gpu.queue.write_buffer(buffer, 0, used);
            used.clear();
        }
        self.samplers.end_frame();
        self.groups.end_frame();
    }
}
