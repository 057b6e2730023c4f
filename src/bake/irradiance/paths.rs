//! The ambient, sky and bounced light at a point of a surface, by path tracing.

use std::sync::Arc;

use glam::{IVec3, Vec2, Vec3, Vec4, ivec3};

use super::finish::Finish;
use super::occluders::Occluders;
use super::sky::CoarseSky;
use crate::bake::noise::random;
use crate::bake::transfer::lamps::sample_lamp;
use crate::bake::transfer::rays::{Hit, lattice_point, scatter};
use crate::scene::Light;

pub const PATHS_A_POINT: u32 = 8;

#[derive(Clone, PartialEq)]
pub struct Lighting {
    /// One for each part of the occluders.
    pub finishes: Vec<Finish>,
    pub lamps: Vec<Light>,
    pub has_shadows: bool,
    pub ambient: Vec3,
    /// With its strength.
    pub sky: Option<(Arc<CoarseSky>, f32)>,
    pub bounces: u32,
}

/// A point on one side of a triangle.
#[derive(Clone, Copy)]
pub struct Spot {
    /// Lifted off the surface.
    pub position: Vec3,
    pub normal: Vec3,
    face_normal: Vec3,
    part: usize,
}

pub struct Gathered {
    /// The irradiance is w times what it would be in the open, plus the colour.
    pub light: Vec4,
    /// The sum of the irradiance's channels.
    pub brightness: f32,
    /// How much it counts. A point in a crack or inside a solid is hardly seen, and must not darken its neighbours.
    pub weight: f32,
}

pub struct World<'a> {
    pub occluders: &'a Occluders,
    pub lighting: &'a Lighting,
    /// A ray that ends nearer than this is in a crack.
    pub crack: f32,
}

impl World<'_> {
    pub fn finish_of(&self, triangle: usize) -> &Finish {
        &self.lighting.finishes[self.occluders.part_of(triangle)]
    }

    pub fn spot(&self, triangle: usize, weights: Vec3, is_front: bool) -> Spot {
        let side = if is_front { 1.0 } else { -1.0 };
        let face_normal = side * self.occluders.area_vector(triangle).normalize_or(Vec3::Y);
        // Moved slightly towards the centroid, since the triangle's edge may lie inside an adjoining wall.
        let weights = weights.lerp(Vec3::splat(1.0 / 3.0), 1e-3);
        Spot {
            position: self.occluders.position(triangle, weights) + face_normal * self.occluders.lift,
            normal: (side * self.occluders.normal(triangle, weights)).normalize_or(face_normal),
            face_normal,
            part: self.occluders.part_of(triangle),
        }
    }

    /// `shift` turns this point's pattern of directions against its neighbours'.
    pub fn gather(&self, spot: Spot, shift: Vec2, seed: i32) -> Gathered {
        let rays: [_; PATHS_A_POINT as usize] = std::array::from_fn(|path| {
            let (seed, direction) =
                (ivec3(seed, path as i32, 0), leaving(spot, lattice_point(path as u32, PATHS_A_POINT, shift)));
            (seed, self.escaped(spot, direction), self.cast(spot.position, direction, f32::MAX, seed, false))
        });
        let hits = || rays.iter().filter_map(|(.., hit)| *hit);
        let is_buried =
            hits().filter(|hit| !hit.is_front && self.finish_of(hit.triangle).is_solid()).count() + 1 >= rays.len();
        let far = rays.len() - hits().filter(|hit| hit.distance <= self.crack).count();

        let (mut in_the_open, mut seen, mut bounced) = (Vec3::ZERO, Vec3::ZERO, Vec3::ZERO);
        let count = PATHS_A_POINT as f32;
        for (seed, sky, hit) in rays {
            in_the_open += sky;
            match hit {
                None => seen += sky,
                // With no bounces, ambient light stands in for them, and so nothing shadows it.
                Some(_) if self.lighting.bounces == 0 => seen += self.lighting.ambient,
                Some(hit) if !is_buried => bounced += self.light_from(hit, seed),
                // Half of all points may be inside solids, so there one path stands for all.
                Some(hit) if seed.y == seed.x % PATHS_A_POINT as i32 => bounced += count * self.light_from(hit, seed),
                Some(_) => {}
            }
        }
        let open = if in_the_open.max_element() > 0.0 { seen.element_sum() / in_the_open.element_sum() } else { 0.0 };
        // The part of the sky that is seen need not have the colour of the whole.
        let light = ((bounced + seen - open * in_the_open) / count).extend(open);
        let weight = if is_buried { 0.002 } else { (0.02 + 3.0 * far as f32 / count).min(1.0) };
        let brightness = (bounced + seen).element_sum() / count;
        if light.is_finite() {
            Gathered { light, brightness, weight }
        } else {
            Gathered { light: Vec4::ZERO, brightness: 0.0, weight }
        }
    }

    fn escaped(&self, from: Spot, direction: Vec3) -> Vec3 {
        let sky = self.lighting.sky.as_ref().filter(|_| self.lighting.finishes[from.part].takes_sky);
        self.lighting.ambient + sky.map_or(Vec3::ZERO, |(sky, strength)| sky.light(direction) * strength)
    }

    /// The next surface that stops a ray. One that is see-through does so by chance, as often as it is opaque.
    fn cast(&self, start: Vec3, direction: Vec3, reach: f32, seed: IVec3, is_for_lamp: bool) -> Option<Hit> {
        self.occluders.tracer.cast(start, direction, reach, |hit| {
            let finish = self.finish_of(hit.triangle);
            let stops = || {
                let u = random(seed.with_z(!(hit.triangle as i32)));
                finish.opacity(self.occluders.vertices(hit.triangle), hit.weights, u.truncate()) > u.z
            };
            (finish.casts_shadow || !is_for_lamp) && (finish.is_solid() || stops())
        })
    }

    /// What comes back from a hit, after as many bounces as are asked for.
    fn light_from(&self, mut hit: Hit, seed: IVec3) -> Vec3 {
        let (mut sum, mut carried) = (Vec3::ZERO, Vec3::ONE);
        for bounce in 1..=self.lighting.bounces as i32 {
            let (finish, seed) = (self.finish_of(hit.triangle), seed.with_y(seed.y + 16 * bounce));
            if !hit.is_front && !finish.shows_back {
                break;
            }
            let (u, other) = (random(seed), random(seed.with_z(1)).truncate());
            let (albedo, glow) = finish.colors(self.occluders.vertices(hit.triangle), hit.weights, other);
            let spot = self.spot(hit.triangle, hit.weights, hit.is_front);
            sum += carried * (glow + albedo * self.lamps_at(spot, other, seed));
            // Russian roulette: end dim paths at random, and weight the survivors to compensate.
            let survival = (4.0 * (carried * albedo).max_element()).min(1.0);
            if u.z >= survival {
                break;
            }
            carried *= albedo / survival;
            let direction = leaving(spot, u.truncate());
            match self.cast(spot.position, direction, f32::MAX, seed, false) {
                Some(next) => hit = next,
                None => return sum + carried * self.escaped(spot, direction),
            }
        }
        sum
    }

    fn lamps_at(&self, spot: Spot, even: Vec2, seed: IVec3) -> Vec3 {
        let from_lamp = |lamp: &Light| {
            let sample = sample_lamp(lamp, spot.position, even);
            let light = sample.light * spot.normal.dot(sample.direction).max(0.0);
            let is_hidden = || self.cast(spot.position, sample.direction, sample.reach, seed, true).is_some();
            if light != Vec3::ZERO && self.lighting.has_shadows && is_hidden() { Vec3::ZERO } else { light }
        };
        self.lighting.lamps.iter().map(from_lamp).sum()
    }
}

/// A cosine-weighted direction. A smooth normal can send one into its own triangle, which then mirrors it.
fn leaving(spot: Spot, even: Vec2) -> Vec3 {
    let direction = scatter(spot.normal, even);
    if direction.dot(spot.face_normal) < 0.0 { direction.reflect(spot.face_normal) } else { direction }
}
