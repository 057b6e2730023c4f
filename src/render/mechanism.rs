//! The probe's notes on how a technique got its result. `mechanisms.wgsl` is the other end.

use glam::{Mat4, Vec2, Vec3, Vec3Swizzles, Vec4, Vec4Swizzles, vec3};

use super::topic::Topic;

/// Vectors are of unit length and in the world, unless they say otherwise.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mechanism {
    /// On the mesh, in object space.
    pub position: Vec3,
    pub in_world: Vec3,
    /// In front of the camera.
    pub depth: f32,
    pub tangent: Vec3,
    pub bitangent: Vec3,
    pub normal: Vec3,
    pub shading_normal: Vec3,
    pub to_eye: Vec3,
    pub to_light: Vec3,
    /// The colour map in `OVERVIEW` × `OVERVIEW` samples, from its bottom left.
    pub overview: Vec<Vec4>,
    /// The coordinates of an anisotropic filter's probes.
    pub taps: Vec<Vec2>,
    pub normal_texel: Option<Vec3>,
    /// In units of s.
    pub relief_depth: Option<f32>,
    pub mapped: Option<Mapped>,
    pub noise: Option<Noise>,
    pub slopes: Option<Slopes>,
    pub march: Option<March>,
    pub mirror: Option<Mirror>,
    pub shadow: Option<ShadowPatch>,
}

/// A point whose coordinates are generated.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mapped {
    /// In the mapping's own space.
    pub point: Vec4,
    /// Before the texture transform.
    pub st: Vec2,
    pub planes: [Vec4; 2],
    pub reach: Option<Vec3>,
    columns: Vec<Vec4>,
}

impl Mapped {
    pub fn world_to_space(&self) -> Mat4 {
        if let [x, y, z, w] = self.columns[..] { Mat4::from_cols(x, y, z, w) } else { Mat4::IDENTITY }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Noise {
    pub point: Vec3,
    pub dimensions: u32,
    /// Of the first octave, and the weighted mean of all.
    pub value: f32,
    pub fractal: f32,
    /// 4×4, of which the point's own cell has the middle four.
    pub gradients: Vec<Vec2>,
    pub octaves: Vec<Octave>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Octave {
    pub weight: f32,
    pub frequency: f32,
    /// Along x, from one cell before the point to one after.
    pub values: Vec<f32>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Slopes {
    pub slopes: Vec2,
    pub spacing: Vec2,
    /// The heights along s as x and along t as y, with the point in the middle.
    pub sections: Vec<Vec2>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct March {
    pub entry: Vec2,
    pub drift: Vec2,
    /// The drift's length, in texels of the level that is read.
    pub speed: f32,
    /// Of each step: how far along it is, the height there, and its cone's slope.
    pub steps: Vec<Vec3>,
    /// The same at equal distances along the whole ray.
    pub profile: Vec<Vec3>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mirror {
    pub direction: Vec3,
    /// The same in the map's space.
    pub read: Vec3,
    pub place: Vec2,
    pub face: usize,
}

/// The first shadow map, round the point. Places are in its texels, and depths are distances from the light.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ShadowPatch {
    /// With the bias, and without.
    pub tested: Vec2,
    pub place: Vec2,
    /// Without the bias.
    pub depth: f32,
    pub texel_width: f32,
    pub resolution: f32,
    /// Between two of `texels`.
    pub stride: f32,
    /// `SIDE` × `SIDE`.
    pub texels: Vec<ShadowTexel>,
    /// Each one's offset, and its result.
    pub tests: Vec<(Vec2, f32)>,
    /// The blockers' mean distance from the point, and the radius of the tests.
    pub penumbra: Option<Vec2>,
}

impl ShadowPatch {
    pub const SIDE: usize = 17;
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ShadowTexel {
    pub place: Vec2,
    /// None where nothing was drawn.
    pub stored: Option<f32>,
    /// The depth of the point's tangent plane, at the texel's centre.
    pub surface: f32,
}

impl Mechanism {
    pub const OVERVIEW: usize = 16;

    pub(super) fn take(&mut self, topic: Topic, first: Vec4, second: Vec4) {
        let vectors = (first.xyz(), second.xyz());
        match topic {
            Topic::Place => ((self.position, self.in_world), self.depth) = (vectors, first.w),
            Topic::Axes => (self.tangent, self.bitangent) = vectors,
            Topic::Normals => (self.normal, self.shading_normal) = vectors,
            Topic::Sight => (self.to_eye, self.to_light) = vectors,
            Topic::Overview => self.overview.push(second),
            Topic::Tap => self.taps.push(first.xy()),
            Topic::NormalTexel => self.normal_texel = Some(first.xyz()),
            Topic::ReliefDepth => self.relief_depth = Some(first.x),
            Topic::Slopes => {
                self.slopes = Some(Slopes { slopes: first.xy(), spacing: first.zw(), sections: Vec::new() })
            }
            Topic::Section => self.slopes.get_or_insert_default().sections.push(first.xy()),
            Topic::Mirror => self.mirror = Some(Mirror { direction: vectors.0, read: vectors.1, ..Mirror::default() }),
            Topic::MapPlace => {
                self.mirror.iter_mut().for_each(|mirror| (mirror.place, mirror.face) = (first.xy(), first.z as usize))
            }
            Topic::Reach | Topic::Mapped | Topic::Planes | Topic::MappingColumns => {
                self.mapped.get_or_insert_default().take(topic, first, second)
            }
            Topic::Noise | Topic::Gradient | Topic::Octave => {
                self.noise.get_or_insert_default().take(topic, first, second)
            }
            Topic::Step | Topic::Profile | Topic::Entry => {
                self.march.get_or_insert_default().take(topic, first, second)
            }
            Topic::ShadowTest | Topic::Penumbra | Topic::ShadowPoint | Topic::ShadowTexel => {
                self.shadow.get_or_insert_default().take(topic, first, second)
            }
            _ => {}
        }
    }
}

impl Mapped {
    fn take(&mut self, topic: Topic, first: Vec4, second: Vec4) {
        match topic {
            Topic::Reach => self.reach = Some(first.xyz()),
            Topic::Mapped => (self.point, self.st) = (first, second.xy()),
            Topic::Planes => self.planes = [first, second],
            _ => self.columns.extend([first, second]),
        }
    }
}

impl Noise {
    fn take(&mut self, topic: Topic, first: Vec4, second: Vec4) {
        match topic {
            Topic::Noise => {
                (self.point, self.value, self.fractal, self.dimensions) =
                    (first.xyz(), first.w, second.x, second.y as u32)
            }
            Topic::Gradient => self.gradients.push(first.xyz().xy()),
            _ => match self.octaves.get_mut(first.x as usize) {
                Some(octave) => octave.values.push(first.w),
                None => self.octaves.push(Octave { weight: first.y, frequency: first.z, values: vec![first.w] }),
            },
        }
    }
}

impl March {
    fn take(&mut self, topic: Topic, first: Vec4, second: Vec4) {
        match topic {
            Topic::Step => self.steps.push(vec3(first.x, second.x, second.y)),
            // The shader walks the profile from its far end.
            Topic::Profile => self.profile.insert(0, first.xyz()),
            _ => (self.entry, self.drift, self.speed) = (first.xy(), first.zw(), second.x),
        }
    }
}

impl ShadowPatch {
    fn take(&mut self, topic: Topic, first: Vec4, second: Vec4) {
        match topic {
            Topic::ShadowTest => self.tests.push((first.xy(), first.z)),
            Topic::Penumbra => self.penumbra = Some(first.xy()),
            Topic::ShadowPoint => {
                (self.tested, self.place) = (first.xy(), first.zw());
                [self.depth, self.texel_width, self.resolution, self.stride] = second.to_array();
            }
            _ => self.texels.push(ShadowTexel {
                place: first.xy(),
                stored: (second.x > 0.0).then_some(first.z),
                surface: first.w,
            }),
        }
    }
}
