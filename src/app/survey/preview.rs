//! A small picture of an object or a part, drawn on the CPU so that it needs no pipeline.

use std::sync::Arc;

use egui::{Color32, ColorImage};
use glam::{Mat4, UVec2, Vec2, Vec3, Vec4, vec3};

use crate::asset::{ClipTriangle, Mesh, encode_srgb, to_byte};
use crate::library::UvSource;
use crate::scene::Camera;

const SIDE: u32 = 64;
const BACKGROUND: Color32 = Color32::from_rgb(84, 88, 98);
const TO_LIGHT: Vec3 = vec3(0.2, 0.7, 0.686);

#[derive(Clone)]
pub struct Piece {
    pub mesh: Arc<Mesh>,
    pub to_world: Mat4,
    /// Linear.
    pub color: Vec3,
    /// The colour map's thumbnail, and how it lies on the mesh.
    pub map: Option<(Arc<ColorImage>, UvSource)>,
}

impl PartialEq for Piece {
    fn eq(&self, other: &Self) -> bool {
        let map = |piece: &Self| piece.map.as_ref().map(|(texels, source)| (Arc::as_ptr(texels), *source));
        Arc::ptr_eq(&self.mesh, &other.mesh)
            && (self.to_world, self.color, map(self)) == (other.to_world, other.color, map(other))
    }
}

impl Piece {
    /// The colour at a point of a triangle, in sRGB.
    fn color_at(&self, triangle: [u32; 3], weights: Vec3) -> Vec3 {
        let corners = self.mesh.corners(triangle);
        let texel = self.map.as_ref().map_or(Vec3::ONE, |(texels, source)| {
            let st: Vec2 = (0..3).map(|corner| source.of(corners[corner]) * weights[corner]).sum();
            let [x, y] = [0, 1].map(|axis| {
                ((st[axis].rem_euclid(1.0) * texels.size[axis] as f32) as usize).min(texels.size[axis] - 1)
            });
            Vec4::from(texels[(x, texels.height() - 1 - y)].to_normalized_gamma_f32()).truncate()
        });
        let normal: Vec3 = (0..3).map(|corner| corners[corner].normal * weights[corner]).sum();
        let light = 0.5 + 0.5 * self.to_world.transform_vector3(normal).normalize_or_zero().dot(TO_LIGHT).abs();
        let tint = Vec4::from(corners[0].color.map(f32::from)).truncate() / 255.0;
        texel * (self.color * tint).map(encode_srgb) * light
    }
}

pub fn preview(pieces: &[Piece]) -> ColorImage {
    let mut camera = Camera { position: vec3(0.55, 0.5, 1.0), target: Vec3::ZERO, fov: 20.0 };
    let points = pieces
        .iter()
        .flat_map(|piece| piece.mesh.vertices.iter().map(|vertex| piece.to_world.transform_point3(vertex.position)));
    camera.fit(points, 1.0);
    let mut image = ColorImage::filled([SIDE as usize; 2], BACKGROUND);
    let mut nearest = vec![0.0; image.pixels.len()];
    for piece in pieces {
        let to_clip = camera.projection(1.0) * camera.view() * piece.to_world;
        for &triangle in &piece.mesh.triangles {
            let corners = piece.mesh.positions(triangle).map(|corner| to_clip * corner.extend(1.0));
            let shape = ClipTriangle::new(corners, UVec2::splat(SIDE));
            shape.fill(|at| {
                let ((weights, nearness), index) = (shape.at(at.as_vec2() + 0.5), (at.y * SIDE + at.x) as usize);
                if nearness > nearest[index] {
                    let [red, green, blue] = piece.color_at(triangle, weights).to_array().map(to_byte);
                    (nearest[index], image.pixels[index]) = (nearness, Color32::from_rgb(red, green, blue));
                }
            });
        }
    }
    image
}
