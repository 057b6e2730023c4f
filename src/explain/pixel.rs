//! What the shader reported for a pixel, with the triangle and the settings that go with it.

use glam::{Mat3, UVec2, Vec2, Vec3, Vec3Swizzles, vec2, vec3};

use crate::asset::{encode_srgb, to_byte};
use crate::error::{Error, Result};
use crate::library::{PreparedAssets, PreparedPart};
use crate::render::{March, Noise, Offscreen, Precision, Probed, Texel};
use crate::scene::{
    Camera, Gamma, Intermediate, Map, MappingSource, Object, ReflectionMethod, Scene, SceneFile, Technique,
};
use crate::typeset::Ink;

#[derive(Clone, Debug, PartialEq)]
pub struct Pixel {
    pub(super) probed: Probed,
    pub(super) triangle: Option<Triangle>,
    pub(super) camera: Camera,
    pub(super) source: MappingSource,
    pub(super) technique: Technique,
    pub(super) layout: ReflectionMethod,
    intermediate: Intermediate,
    is_srgb: bool,
    pub(super) has_light: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Triangle {
    /// In object space.
    pub positions: [Vec3; 3],
    pub in_world: [Vec3; 3],
    pub st: [Vec2; 3],
    /// Of the pixel's point, on the surface.
    pub weights: Vec3,
    pub depths: Vec3,
}

impl Triangle {
    /// The part's triangle that a point of its mesh lies in.
    fn at(point: Vec3, scene: &Scene, object: &Object, part: &PreparedPart) -> Option<Self> {
        let (mesh, time) = (&part.geometry.mesh, scene.animation.time);
        let located = mesh.triangles.iter().filter_map(|triangle| {
            let [a, b, c] = mesh.positions(*triangle);
            let normal = mesh.face_normal(*triangle).try_normalize()?;
            let [u, v, above] = (Mat3::from_cols(b - a, c - a, normal).try_inverse()? * (point - a)).to_array();
            let weights = vec3(1.0 - u - v, u, v);
            Some((above.abs() - weights.min_element().min(0.0) * a.distance(b).max(a.distance(c)), *triangle, weights))
        });
        let (_, triangle, weights) = located.min_by(|a, b| a.0.total_cmp(&b.0))?;
        let (source, positions) = (part.uv_source(object, Map::Color, time)?, mesh.positions(triangle));
        let in_world = positions.map(|corner| object.transform(time).transform_point3(corner));
        let depths = in_world.map(|corner| -scene.camera.view().transform_point3(corner).z).into();
        Some(Self { positions, in_world, st: mesh.corners(triangle).map(|corner| source.of(corner)), weights, depths })
    }

    pub fn screen_weights(&self) -> Vec3 {
        self.weights * self.depths / self.weights.dot(self.depths)
    }

    pub fn blended(&self, weights: Vec3) -> Vec2 {
        self.st[0] * weights.x + self.st[1] * weights.y + self.st[2] * weights.z
    }

    pub fn edges(&self) -> [Vec3; 2] {
        [1, 2].map(|corner| self.positions[corner] - self.positions[0])
    }

    pub fn st_edges(&self) -> [Vec2; 2] {
        [1, 2].map(|corner| self.st[corner] - self.st[0])
    }

    /// ∂P/∂s and ∂P/∂t.
    pub fn along(&self) -> [Vec3; 2] {
        let ([first, second], [a, b]) = (self.edges(), self.st_edges());
        [b.y * first - a.y * second, a.x * second - b.x * first].map(|along| along / a.perp_dot(b))
    }
}

impl Pixel {
    /// The scene and the assets are those that were probed.
    pub fn new(probed: Probed, scene: &Scene, assets: &PreparedAssets) -> Option<Self> {
        let (object, part) =
            (scene.objects.get_index(probed.object)?.1, assets.objects.get(probed.object)?.parts.get(probed.part)?);
        let mapping = &part.settings(object).mapping;
        Some(Self {
            triangle: Triangle::at(probed.mechanism.position, scene, object, part),
            camera: scene.camera.clone(),
            source: mapping.source,
            technique: part.technique,
            layout: object.reflection.method,
            intermediate: mapping.intermediate,
            is_srgb: scene.output.gamma == Gamma::Srgb,
            has_light: !scene.lights.is_empty(),
            probed,
        })
    }

    /// The pixel at `probe.at` of a square picture.
    pub async fn at_probe(file: &SceneFile, offscreen: &mut Offscreen) -> Result<Self> {
        const SIZE: UVec2 = UVec2::splat(640);

        let mut scene = file.drawn();
        (scene.instruments.probe, scene.output.reference) = (true, false);
        let assets = offscreen.prepare(&scene).await?;
        offscreen.render(&scene, &assets, SIZE, Precision::Bytes).await?;
        let std::task::Poll::Ready(notes) = offscreen.renderer.probe(&scene, &assets, SIZE, file.probe.pixel(SIZE))?
        else {
            return Err(Error::internal("the probe", "its shader is not ready"));
        };
        let pixel = notes.await?.and_then(|probed| Self::new(probed, &scene, &assets));
        pixel.ok_or_else(|| Error::new("probe.at", "no object is drawn at this pixel"))
    }

    pub(super) fn ink_of(&self, color: glam::Vec4) -> Ink {
        let color = color.truncate();
        Ink::Exactly(if self.is_srgb { color.map(encode_srgb) } else { color }.to_array().map(to_byte))
    }

    /// The first texels that were read, if they are a square of four. Their weights add up to 1.
    pub(super) fn four_texels(&self) -> Option<[Texel; 4]> {
        let four = *self.probed.texels.first_chunk::<4>()?;
        let sum: f32 = four.iter().map(|texel| texel.weight).sum();
        let is_square = four.iter().zip(CORNERS).all(|(texel, corner)| texel.place == four[0].place + corner);
        is_square.then(|| four.map(|texel| Texel { weight: texel.weight / sum, ..texel }))
    }

    /// A vector of the world, along the tangent, the bitangent and the normal.
    pub(super) fn in_frame(&self, vector: Vec3) -> Vec3 {
        let own = &self.probed.mechanism;
        Mat3::from_cols(own.tangent, own.bitangent, own.normal).inverse() * vector
    }

    /// The intermediate surface of a generated mapping, the point's ray, and where they meet, in the mapping's space.
    pub(super) fn meeting(&self) -> Option<(Intermediate, Vec3, Vec3)> {
        let mapped = self.probed.mechanism.mapped.as_ref()?;
        let point = mapped.point.truncate();
        let (surface, way) = match self.source {
            MappingSource::Planar => (Intermediate::Plane, Vec3::Y),
            MappingSource::Cylindrical => (Intermediate::Cylinder, point.with_y(0.0).try_normalize()?),
            MappingSource::Spherical => (Intermediate::Sphere, point.try_normalize()?),
            MappingSource::TwoPart => (self.intermediate, mapped.reach?),
            _ => return None,
        };
        let leaving_ball = |start: Vec3, way: Vec3| {
            let (a, b) = (way.length_squared(), start.dot(way));
            ((b * b - a * (start.length_squared() - 1.0)).max(0.0).sqrt() - b) / a
        };
        let to_faces = (1.0 - way.signum() * point) / way.abs();
        let distance = match surface {
            Intermediate::Plane => to_faces.y,
            Intermediate::Cylinder => leaving_ball(point.with_y(0.0), way.with_y(0.0)),
            Intermediate::Sphere => leaving_ball(point, way),
            Intermediate::Box => to_faces.min_element(),
        };
        Some((surface, way, point + distance * way))
    }

    /// A projector's (s, t, q).
    pub(super) fn projected(&self) -> Option<Vec3> {
        let clip = self.probed.mechanism.mapped.as_ref().filter(|_| self.source == MappingSource::Projector)?.point;
        Some(((clip.truncate().xy() + clip.w) / 2.0).extend(clip.w))
    }

    pub(super) fn flat_noise(&self) -> Option<&Noise> {
        self.probed.mechanism.noise.as_ref().filter(|noise| noise.dimensions == 2 && noise.gradients.len() == 16)
    }

    /// The march's last step over the surface and its first under it: how far along each is, and how far above.
    pub(super) fn bracket(&self) -> Option<[Vec2; 2]> {
        let (March { steps, .. }, ray) = (self.probed.mechanism.march.as_ref()?, self.probed.ray.as_ref()?);
        let cleared = |step: Vec3| vec2(step.x, ray.start_height + ray.rise * step.x - step.y);
        let under = steps.iter().position(|step| cleared(*step).y <= 0.0)?;
        Some([cleared(steps[under.saturating_sub(1)]), cleared(steps[under])])
    }
}

/// Of a cell, in the order that the shaders read them.
pub(super) const CORNERS: [Vec2; 4] = [Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::ONE];

pub(super) fn fade(share: Vec2) -> Vec2 {
    share * share * share * (share * (share * 6.0 - 15.0) + 10.0)
}

/// The gradient of a lattice point, which is counted from the corner of the pixel's own cell.
pub(super) fn gradient_at(noise: &Noise, corner: Vec2) -> Vec2 {
    noise.gradients[(corner.x + 1.0 + 4.0 * (corner.y + 1.0)) as usize]
}

/// The four ramps at a place, which is measured from the same corner.
pub(super) fn ramps_at(noise: &Noise, place: Vec2) -> [f32; 4] {
    CORNERS.map(|corner| place.floor() + corner).map(|corner| gradient_at(noise, corner).dot(place - corner))
}

pub(super) fn noise_at(noise: &Noise, place: Vec2) -> f32 {
    let ([a, b, c, d], share) = (ramps_at(noise, place), fade(place - place.floor()));
    let rows = vec2(a, c).lerp(vec2(b, d), share.x);
    rows.x + (rows.y - rows.x) * share.y
}
