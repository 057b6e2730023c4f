//! The lights as they stand in one frame, and what each one's depth maps cover.

use glam::camera::rh::proj::directx;
use glam::{Mat4, UVec2, Vec3, Vec4, vec4};

use super::eye::Eye;
use super::uniforms::{LightData, ShadowsData, WorldData};
use super::variant::LightModes;
use crate::asset::{Bounds, CUBE_FACES};
use crate::scene::{Light, LightKind, Scene, ShadowFilter, ShadowMethod, look_along};

/// A spot light wider than this gets a point light's six shadow maps, since one would be too stretched.
const WIDEST_SINGLE_MAP: f32 = 70.0;

/// The entry of `Light.cascades` for the whole map: no zoom, no offset, and no limit on where it is read.
const WHOLE_MAP: Vec4 = vec4(1.0, 0.0, 0.0, f32::MAX);

/// How far ahead of the camera a cascade's middle lies, as a share of its radius.
const CASCADE_LEAD: f32 = 0.8;

pub struct FrameLights {
    pub lights: Vec<Light>,
    /// For each light, the view of each of its depth maps.
    pub eyes: Vec<Vec<Eye>>,
    pub world: WorldData,
    pub shadows: ShadowsData,
}

impl FrameLights {
    pub fn new(scene: &Scene, everything: Bounds, casters: Bounds) -> Self {
        let or_unit =
            |bounds: Bounds| if bounds.is_empty() { Bounds { min: -Vec3::ONE, max: Vec3::ONE } } else { bounds };
        let everything = or_unit(everything);
        let casters = or_unit(casters);
        let settings = &scene.shadows;
        let mut lighting = Self {
            lights: scene.lights.values().map(|light| light.at(scene.animation.time)).collect(),
            eyes: Vec::new(),
            world: WorldData {
                ambient: scene.environment.ambient,
                sky_lighting: scene.environment.lighting,
                fog_color: scene.fog.color,
                fog_density: scene.fog.density,
                ..WorldData::default()
            },
            shadows: ShadowsData {
                plane: settings.plane / settings.plane.truncate().length(),
                plane_tolerance: 2e-4 * everything.radius(),
                bias: settings.bias,
                slope_bias: settings.slope_bias,
                normal_offset: settings.normal_offset,
                softness: settings.softness,
                resolution: settings.resolution as f32,
                leak_cutoff: settings.leak_cutoff,
                ..ShadowsData::default()
            },
        };
        // A map is a little wider than what it covers, so that a filter at its edge stays inside.
        let filter_reach = match settings.filter {
            ShadowFilter::Hard | ShadowFilter::Pcf | ShadowFilter::Variance => 0.0,
            ShadowFilter::ContactHardening => 0.09,
        };
        let widening = 1.0 + filter_reach + 2.0 * (settings.softness + 3.0) / settings.resolution as f32;
        for (light, data) in lighting.lights.iter().zip(&mut lighting.world.lights) {
            *data = LightData {
                place: light.place(),
                color: light.color * light.intensity,
                spot_exponent: light.spot_exponent,
                direction: light.direction,
                spot_cosine: light.spot_cutoff.to_radians().cos(),
                attenuation: light.attenuation,
                radius: light.radius,
                shadow_layer: lighting.eyes.iter().map(Vec::len).sum::<usize>() as i32,
                reach: everything.corners().iter().map(|corner| corner.distance(light.position)).fold(1e-6, f32::max),
                cascades: Mat4::from_cols(WHOLE_MAP, Vec4::X, Vec4::X, Vec4::X),
                ..LightData::default()
            };
            let eyes = lighting.eyes.push_mut(fit_maps(light, data, casters, widening, settings.resolution));
            if light.kind == LightKind::Directional {
                eyes.extend(finer_cascades(scene, eyes[0], data, widening));
            }
        }
        lighting
    }

    pub fn modes(&self, scene: &Scene) -> LightModes {
        let mask = |is_in: fn(&Light) -> bool| {
            self.lights.iter().rev().fold(0, |bits, light| bits << 1 | u32::from(is_in(light)))
        };
        let shadows = if self.lights.is_empty() { ShadowMethod::None } else { scene.shadows.method };
        LightModes {
            light_count: self.lights.len() as u32,
            positional_lights: mask(|light| light.kind != LightKind::Directional),
            spot_lights: mask(|light| light.kind == LightKind::Spot),
            cube_shadows: mask(needs_cube),
            shadows,
            shadow_filter: scene.shadows.filter,
            has_cascades: scene.shadows.cascades > 1,
            tints_cascades: scene.shadows.cascades > 1 && scene.shadows.tint_cascades && shadows == ShadowMethod::Map,
            spreads_taps: scene.shadows.softness > 0.0,
        }
    }
}

fn needs_cube(light: &Light) -> bool {
    light.kind == LightKind::Point || (light.kind == LightKind::Spot && light.spot_cutoff > WIDEST_SINGLE_MAP)
}

/// Returns the views of a light's maps, and tells `data` how to read them.
fn fit_maps(light: &Light, data: &mut LightData, casters: Bounds, widening: f32, side: u32) -> Vec<Eye> {
    let eye = |to_eye: Mat4, projection: Mat4| Eye {
        to_eye,
        projection,
        place: light.place(),
        size: UVec2::splat(side),
        sample: 0,
    };
    if light.kind == LightKind::Directional {
        // Only the casters need to be in the map: what lies outside it is lit, and what lies beyond is clamped.
        let to_eye = look_along(casters.center(), light.direction);
        let seen = casters.transformed(to_eye).grown(0.01 * casters.radius() + 1e-9);
        let half = seen.max.truncate().max_element() * widening;
        let depth = seen.max.z;
        let eye = eye(to_eye, directx::orthographic(-half, half, -half, half, depth, -depth));
        data.to_shadow = eye.to_clip();
        data.shadow_texel = 2.0 * half / side as f32;
        data.shadow_depth = 2.0 * depth;
        return vec![eye];
    }
    let half_view = widening * if needs_cube(light) { 1.0 } else { light.spot_cutoff.max(0.1).to_radians().tan() };
    data.shadow_texel = 2.0 * half_view / side as f32;
    data.shadow_depth = 2e-5 * data.reach;
    let projection = directx::perspective_infinite_reverse(2.0 * half_view.atan(), 1.0, data.shadow_depth);
    if needs_cube(light) {
        data.to_shadow = projection;
        return CUBE_FACES.iter().map(|face| Eye::of_face(face, light.position, projection, side)).collect();
    }
    let eye = eye(look_along(light.position, light.direction), projection);
    data.to_shadow = eye.to_clip();
    vec![eye]
}

/// Each cascade is a square of the whole map, just ahead of the camera. It has a fixed size and moves by whole texels,
/// so that shadow edges do not shimmer when the camera moves.
fn finer_cascades(scene: &Scene, whole: Eye, data: &mut LightData, widening: f32) -> Vec<Eye> {
    let (camera, side) = (&scene.camera, scene.shadows.resolution as f32);
    let ahead = (camera.target - camera.position).normalize_or_zero();
    let cascade = |number: u32| {
        let zoom = scene.shadows.cascade_ratio.powi(number as i32);
        let radius = data.shadow_texel * side / 2.0 / zoom;
        let middle = whole.to_clip().project_point3(camera.position + ahead * CASCADE_LEAD * radius).truncate();
        let shift = -(middle * zoom * side / 2.0).round() * 2.0 / side;
        *data.cascades.col_mut(number as usize) = vec4(zoom, shift.x, shift.y, 1.0 / widening);
        let cut = Mat4::from_translation(shift.extend(0.0)) * Mat4::from_scale(Vec3::new(zoom, zoom, 1.0));
        Eye { projection: cut * whole.projection, ..whole }
    };
    (1..scene.shadows.cascades).map(cascade).collect()
}
