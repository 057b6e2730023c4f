//! What the shader noted while it drew one pixel. `probe.wgsl` is the other end.

use glam::{UVec2, Vec2, Vec3, Vec4, Vec4Swizzles};

use super::mechanism::Mechanism;
use super::topic::Topic;
use crate::gpu::{Gpu, gpu_struct};
use crate::scene::{Choice, Map, Wrap};

/// Surfaces that overlap at the pixel each get a page of notes.
pub const PAGES: usize = 12;
pub const NOTES_A_PAGE: usize = 2048;

gpu_struct!(NoteData as Note {
    first: Vec4,
    second: Vec4,
    topic: u32,
    _end: Vec3,
});

/// The pixel and the count of pages taken come before the notes.
const HEADER_BYTES: usize = 16;

pub fn new_notebook(gpu: &Gpu) -> wgpu::Buffer {
    let usage = wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_SRC | wgpu::BufferUsages::COPY_DST;
    gpu.empty_buffer("probe", (HEADER_BYTES + PAGES * NOTES_A_PAGE * size_of::<NoteData>()) as u64, usage)
}

/// Clears the notes, and sets the pixel to probe.
pub fn open_notebook(gpu: &Gpu, notebook: &wgpu::Buffer, pixel: UVec2) {
    gpu.queue.write_buffer(notebook, 0, bytemuck::bytes_of(&[pixel.x, pixel.y, 0, 0]));
    let mut encoder = gpu.device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some("probe") });
    encoder.clear_buffer(notebook, HEADER_BYTES as u64, None);
    gpu.queue.submit([encoder.finish()]);
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Probed {
    pub object: usize,
    /// The index among the object's drawn parts.
    pub part: usize,
    /// Linear, unless the scene's gamma is `none`.
    pub color: Vec3,
    pub st: Vec2,
    pub dx: Vec2,
    pub dy: Vec2,
    pub footprint: Option<Footprint>,
    pub wrap: [Wrap; 2],
    pub texels: Vec<Texel>,
    pub backdrop: Vec<Texel>,
    /// The numbers behind a false colour, in the views that note them.
    pub value: Option<Vec4>,
    pub ray: Option<Ray>,
    pub shadows: Vec<DepthTest>,
    /// The terms that add up to `color`.
    pub terms: Vec<(Term, Vec3)>,
    /// The values of the material's layers, each under the map that varies it. A number fills all three channels.
    pub layers: Vec<(Map, Vec3)>,
    /// From the irradiance volume: the bounced light, and in w the share of the sky's.
    pub irradiance: Option<Vec4>,
    pub mechanism: Mechanism,
}

impl Probed {
    /// The size of the level that a texel is in.
    pub fn level_size(&self, texel: &Texel) -> UVec2 {
        (self.footprint.map_or(UVec2::ONE, |footprint| footprint.map_size.as_uvec2()) >> texel.level).max(UVec2::ONE)
    }

    /// A texel's position in the map, after wrapping. None is the border colour.
    pub fn wrapped(&self, texel: &Texel) -> Option<UVec2> {
        Wrap::texel_at(self.wrap, texel.place, self.level_size(texel))
    }
}

/// A pixel's footprint, in texels of level 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Footprint {
    pub middle: Vec2,
    pub axis: Vec2,
    pub major: f32,
    pub minor: f32,
    pub rho: f32,
    /// The LOD, after bias, clamping and anisotropy.
    pub lambda: f32,
    pub map_size: Vec2,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Texel {
    pub level: u32,
    /// The texel's position before wrapping.
    pub place: Vec2,
    pub weight: f32,
    pub value: Vec4,
}

/// A side view, in which x is the distance along the ray and y is height.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ray {
    pub start_height: f32,
    pub rise: f32,
    pub length: f32,
    pub texels_a_unit: f32,
    pub profile: Vec<Vec2>,
    pub steps: Vec<f32>,
    pub hit: f32,
    pub true_hit: f32,
}

/// Distances from the light, or for a directional one from the front of its map.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DepthTest {
    pub light: usize,
    pub point: f32,
    /// None where nothing was drawn in the map.
    pub stored: Option<f32>,
    pub lit: f32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Term {
    Emission,
    Indirect,
    Transmitted,
    Light(usize),
    Texture,
    Reflection,
    Fog,
    Output,
}

/// The notes of the nearest surface that was not discarded.
pub fn read_notebook(bytes: &[u8]) -> Option<Probed> {
    let notes: Vec<NoteData> =
        bytes[HEADER_BYTES..].chunks_exact(size_of::<NoteData>()).map(bytemuck::pod_read_unaligned).collect();
    let ending = |page: &[NoteData]| {
        page.iter().find(|note| note.topic == Topic::Finished as u32 && note.first.z == 0.0).map(|note| note.first.y)
    };
    let nearest =
        notes.chunks(NOTES_A_PAGE).filter_map(|page| Some((ending(page)?, page))).max_by(|a, b| a.0.total_cmp(&b.0))?.1;

    let mut probed = Probed::default();
    let mut ray = Ray::default();
    let mut blend = None;
    for &NoteData { first, second, topic, .. } in nearest {
        let texel = Texel { level: first.z as u32, place: first.xy(), weight: first.w, value: second };
        let change = second.xyz() - probed.terms.iter().map(|term| term.1).sum::<Vec3>();
        let term = match Topic::ALL.get(topic as usize)? {
            Topic::Light => Some((Term::Light(first.x as usize), second.xyz())),
            Topic::Emission => Some((Term::Emission, second.xyz())),
            Topic::Indirect => Some((Term::Indirect, second.xyz())),
            Topic::Transmitted => Some((Term::Transmitted, second.xyz())),
            Topic::Combined => Some((Term::Texture, change)),
            Topic::Reflected => Some((Term::Reflection, change)),
            Topic::Fogged => Some((Term::Fog, change)),
            Topic::Finished => Some((Term::Output, change)),
            _ => None,
        };
        probed
            .terms
            .extend(term.filter(|(term, light)| matches!(term, Term::Light(_)) || light.abs().max_element() > 1e-5));
        probed.mechanism.take(Topic::ALL[topic as usize], first, second);
        match Topic::ALL[topic as usize] {
            Topic::Lookup => (probed.st, probed.dx, probed.dy) = (first.xy(), second.xy(), second.zw()),
            Topic::Footprint => {
                let map_size = second.zw();
                let axis = Vec2::from_angle(first.x);
                let middle = second.xy();
                let major = first.y;
                let minor = first.z;
                let rho = (probed.dx * map_size).length().max((probed.dy * map_size).length());
                probed.footprint = Some(Footprint { middle, axis, major, minor, rho, lambda: first.w, map_size });
            }
            Topic::Wrap => probed.wrap = [*Wrap::ALL.get(first.x as usize)?, *Wrap::ALL.get(first.y as usize)?],
            Topic::Texel => probed.texels.push(texel),
            Topic::Layer => probed.layers.push((*Map::ALL.get(first.x as usize)?, second.xyz())),
            Topic::Irradiance => probed.irradiance = Some(first),
            Topic::Value => probed.value = Some(first),
            Topic::Blend => blend = Some((first.x as u32, first.y)),
            Topic::Backdrop => probed.backdrop.push(texel),
            Topic::Step => ray.steps.push(first.x),
            Topic::Profile => ray.profile.push(first.xy()),
            Topic::Ray => {
                let [start_height, rise, length, texels_a_unit] = first.to_array();
                probed.ray = Some(Ray {
                    start_height,
                    rise,
                    length,
                    texels_a_unit,
                    hit: second.x,
                    true_hit: second.y,
                    ..std::mem::take(&mut ray)
                });
            }
            Topic::Shadow => {
                probed.shadows.push(DepthTest {
                    light: first.x as usize,
                    point: first.y,
                    stored: (second.x > 0.0).then_some(first.z),
                    lit: first.w,
                });
            }
            Topic::Finished => {
                (probed.object, probed.part, probed.color) = (first.x as usize, first.w as usize, second.xyz());
            }
            _ => {}
        }
    }
    normalise(&mut probed.texels, blend);
    Some(probed)
}

/// The shader notes each texel's weight within its own read. This makes them shares of the finished colour, given
/// the finer of two blended levels and the share of the coarser.
fn normalise(texels: &mut [Texel], blend: Option<(u32, f32)>) {
    let is_coarser = |texel: &Texel| blend.is_some_and(|(finer, _)| texel.level > finer);
    // At the end of the mip chain both are the same level.
    let share = blend.filter(|_| texels.iter().any(is_coarser)).map_or(0.0, |(_, share)| share);
    for (coarser, share) in [(false, 1.0 - share), (true, share)] {
        let sum: f32 = texels.iter().filter(|texel| is_coarser(texel) == coarser).map(|texel| texel.weight).sum();
        texels.iter_mut().filter(|texel| is_coarser(texel) == coarser).for_each(|texel| texel.weight *= share / sum);
    }
}
