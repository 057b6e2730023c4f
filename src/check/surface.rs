//! One part where the scene has it, and points that are spread evenly over it.

use glam::{Affine2, Mat4, Vec2, Vec3};

use crate::asset::Vertex;
use crate::library::{SettledPart, UvSource};
use crate::scene::{Alpha, Channels, ColorBy, Combine, Map, MappingSource, Unwrap, Wrap};

/// A point of a surface's triangle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub surface: usize,
    pub triangle: usize,
    pub weights: Vec3,
}

pub struct Surface {
    pub object: String,
    /// It is empty for the materials that the scene shows.
    pub variant: String,
    pub part: SettledPart,
    pub to_world: Mat4,
    /// How many of its file's units one of the world's is.
    pub unit: f32,
    pub time: f32,
    /// In the world's units.
    pub area: f32,
    pub points: Vec<Point>,
}

impl Surface {
    pub fn corners(&self, triangle: usize) -> [&Vertex; 3] {
        self.part.mesh.corners(self.part.mesh.triangles[triangle])
    }

    pub fn positions(&self, triangle: usize) -> [Vec3; 3] {
        self.corners(triangle).map(|corner| self.to_world.transform_point3(corner.position))
    }

    pub fn area_of(&self, triangle: usize) -> f32 {
        let [a, b, c] = self.positions(triangle);
        Some((b - a).cross(c - a).length() / 2.0).filter(|area| area.is_finite()).unwrap_or(0.0)
    }

    pub fn triangles(&self) -> std::ops::Range<usize> {
        0..self.part.mesh.triangles.len()
    }

    /// Each of the `count` points stands for an equal share of the area. `index` is this surface's.
    pub fn spread_points(&mut self, index: usize, count: usize) {
        let (step, mut passed) = (f64::from(self.area) / count as f64, 0.0);
        for triangle in self.triangles() {
            passed += f64::from(self.area_of(triangle));
            while self.points.len() < count && (self.points.len() as f64 + 0.5) * step < passed {
                // The R2 sequence, folded into the triangle.
                let even =
                    (self.points.len() as f64 * glam::dvec2(0.754_877_666, 0.569_840_291) + 0.5).fract().as_vec2();
                let even = if even.element_sum() > 1.0 { 1.0 - even } else { even };
                self.points.push(Point { surface: index, triangle, weights: even.extend(1.0 - even.element_sum()) });
            }
        }
    }

    pub fn mix(&self, point: Point, value_of: impl Fn(&Vertex) -> Vec3) -> Vec3 {
        let [a, b, c] = self.corners(point.triangle).map(value_of);
        a * point.weights.x + b * point.weights.y + c * point.weights.z
    }

    pub fn position(&self, point: Point) -> Vec3 {
        self.to_world.transform_point3(self.mix(point, |vertex| vertex.position))
    }

    pub fn normal(&self, point: Point) -> Vec3 {
        let normal = self.mix(point, |vertex| vertex.normal);
        self.to_world.inverse().transpose().transform_vector3(normal).normalize_or(Vec3::Z)
    }

    pub fn has_own_uvs(&self) -> bool {
        self.part.in_file.has_coordinates || self.part.object.unwrap != Unwrap::None
    }

    /// How a map lies on the mesh's own UVs, unless it is laid on in another way.
    pub fn uvs(&self, map: Map) -> Option<UvSource> {
        let mapping = &self.part.object.mapping;
        match map {
            _ if !self.has_own_uvs() => None,
            Map::Light => Some(UvSource { is_second: true, transform: Affine2::IDENTITY }),
            Map::DetailColor | Map::DetailNormal => None,
            Map::Color if self.part.material.color_by != ColorBy::Coordinates => None,
            _ if mapping.source != MappingSource::Mesh || mapping.reads_copies() => None,
            _ => Some(self.part.uv_source(map, self.time)),
        }
    }

    pub fn wrap(&self, map: Map) -> [Wrap; 2] {
        if map == Map::Light { [Wrap::Clamp; 2] } else { self.part.sampler_of(map).wrap }
    }

    /// Where in the unit square a point reads a map.
    pub fn st(&self, map: Map, point: Point) -> Option<Vec2> {
        let uvs = self.uvs(map)?;
        let st = self.mix(point, |vertex| uvs.of(vertex).extend(0.0)).truncate();
        st.is_finite().then(|| Wrap::folding(self.wrap(map), st).transform_point2(st).clamp(Vec2::ZERO, Vec2::ONE))
    }

    /// Whether red, green, blue and alpha of a map's image can affect the material.
    pub fn channels(&self, map: Map) -> [bool; 4] {
        let material = &self.part.material;
        match (material.map(map).and_then(|source| source.channel), map) {
            (Some(channel), _) => [0, 1, 2, 3].map(|index| index == channel.index),
            (None, Map::Color) => {
                let is_see_through = material.alpha != Alpha::Opaque || material.combine == Combine::Decal;
                [
                    true,
                    true,
                    true,
                    is_see_through && matches!(material.channels, Channels::Rgba | Channels::LuminanceAlpha),
                ]
            }
            (None, Map::Opacity) => [true, false, false, true],
            (None, map) if map.is_scalar() => [true, false, false, false],
            (None, _) => [true, true, true, false],
        }
    }
}
