//! Triangle meshes.

use bytemuck::{Pod, Zeroable};
use glam::{BVec3, Mat4, Vec2, Vec3};

#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
pub struct Vertex {
    pub position: Vec3,
    /// Zero until it is known.
    pub normal: Vec3,
    /// MikkTSpace's unit tangent.
    pub tangent: Vec3,
    /// 1, or −1 where the texture is mirrored.
    pub handedness: f32,
    /// ∂P/∂s: the change in position per unit of s.
    pub along_s: Vec3,
    /// ∂P/∂t
    pub along_t: Vec3,
    pub st: Vec2,
    /// The second UV set, for light maps and glTF maps that ask for it; equal to `st` if the file has only one.
    pub second_st: Vec2,
    /// As a file stores it, sRGB.
    pub color: [u8; 4],
}

impl Vertex {
    pub fn new(position: Vec3, normal: Vec3, st: Vec2) -> Self {
        Self { position, normal, st, second_st: st, color: [255; 4], ..Self::zeroed() }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mesh {
    pub vertices: Vec<Vertex>,
    pub triangles: Vec<[u32; 3]>,
}

impl Mesh {
    pub fn corners(&self, triangle: [u32; 3]) -> [&Vertex; 3] {
        triangle.map(|index| &self.vertices[index as usize])
    }

    pub fn positions(&self, triangle: [u32; 3]) -> [Vec3; 3] {
        self.corners(triangle).map(|vertex| vertex.position)
    }

    /// Perpendicular to the triangle, and twice its area long.
    pub fn face_normal(&self, triangle: [u32; 3]) -> Vec3 {
        let [a, b, c] = self.positions(triangle);
        (b - a).cross(c - a)
    }

    /// The same triangles, with no vertices shared between them.
    pub fn unshared(&self) -> Self {
        Self {
            vertices: self.triangles.iter().flat_map(|triangle| self.corners(*triangle)).copied().collect(),
            triangles: (0..self.triangles.len() as u32)
                .map(|number| [0, 1, 2].map(|corner| number * 3 + corner))
                .collect(),
        }
    }

    /// Restores the winding order if the transform mirrors the mesh.
    pub fn turn_if_mirrored(&mut self, transform: Mat4) {
        if transform.determinant() < 0.0 {
            self.triangles.iter_mut().for_each(|triangle| triangle.swap(1, 2));
        }
    }

    pub fn drop_unused_vertices(&mut self) {
        let mut is_used = vec![false; self.vertices.len()];
        self.triangles.as_flattened().iter().for_each(|index| is_used[*index as usize] = true);
        let used_before =
            |count: &mut u32, is_used: &bool| Some(std::mem::replace(count, *count + u32::from(*is_used)));
        let new_indices: Vec<u32> = is_used.iter().scan(0, used_before).collect();
        self.triangles.as_flattened_mut().iter_mut().for_each(|index| *index = new_indices[*index as usize]);
        let mut is_used = is_used.into_iter();
        self.vertices.retain(|_| is_used.next() == Some(true));
    }

    pub fn append(&mut self, other: &Self) {
        let first = self.vertices.len() as u32;
        self.vertices.extend(&other.vertices);
        self.triangles.extend(other.triangles.iter().map(|triangle| triangle.map(|index| index + first)));
    }
}

/// A triangle extruded inwards to the depth of the relief, in the layout that `shell.wgsl` reads.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub struct Prism {
    pub corners: [PrismCorner; 3],
}

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub struct PrismCorner {
    pub position: Vec3,
    pub s: f32,
    /// The corner's displacement per unit of depth.
    pub inward: Vec3,
    pub t: f32,
    pub normal: Vec3,
    /// The triangle across the edge from this corner to the next, or −1.
    pub neighbour: i32,
    pub tangent: Vec3,
    pub handedness: f32,
}

/// An axis-aligned bounding box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub min: Vec3,
    pub max: Vec3,
}

impl Bounds {
    pub fn is_empty(&self) -> bool {
        self.min.x > self.max.x
    }

    pub fn center(&self) -> Vec3 {
        self.min.midpoint(self.max)
    }

    pub fn radius(&self) -> f32 {
        self.min.distance(self.max) / 2.0
    }

    pub fn corners(&self) -> [Vec3; 8] {
        std::array::from_fn(|bits| {
            Vec3::select(BVec3::new(bits & 1 > 0, bits & 2 > 0, bits & 4 > 0), self.max, self.min)
        })
    }

    pub fn grown(&self, margin: f32) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    pub fn transformed(&self, matrix: Mat4) -> Self {
        self.corners().into_iter().map(|corner| matrix.transform_point3(corner)).collect()
    }

    /// Frustum culling: false only if the box lies wholly outside one of the four side planes.
    pub fn may_show(&self, to_clip: Mat4) -> bool {
        let corners = self.corners().map(|corner| to_clip * corner.extend(1.0));
        let beyond = |axis: usize, sign: f32| corners.iter().all(|corner| sign * corner[axis] > corner.w);
        !(beyond(0, 1.0) || beyond(0, -1.0) || beyond(1, 1.0) || beyond(1, -1.0))
    }
}

impl FromIterator<Vec3> for Bounds {
    fn from_iter<I: IntoIterator<Item = Vec3>>(points: I) -> Self {
        let empty = Self { min: Vec3::INFINITY, max: Vec3::NEG_INFINITY };
        points.into_iter().fold(empty, |bounds, point| Self { min: bounds.min.min(point), max: bounds.max.max(point) })
    }
}
