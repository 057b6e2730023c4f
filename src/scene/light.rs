//! Lights and their shadows.

use glam::{Quat, Vec3, Vec4, vec3};

use super::setting::choice;
use super::table::table;

/// As many as OpenGL guarantees.
pub const MAX_LIGHTS: usize = 8;

/// A directional light has no distance, so by convention its radius is that of a disc this far away.
pub const DIRECTIONAL_LIGHT_DISTANCE: f32 = 10.0;
const MAX_CASCADES: u32 = 4;

table! {
    /// `[lights.NAME]`
    Light {
        /// Whether the light is far away, shines all round, or shines in a cone.
        kind: LightKind = LightKind::Directional => "Kind";
        /// The light's colour; at intensity 1, white light makes a white surface that faces it come out white.
        color: Vec3 = Vec3::ONE => "Light colour", color();
        /// Multiplies the light's colour.
        intensity: f32 = 1.0 => "Intensity", log_slider(0.05, 100.0), limits(0.0, 1e7);
        /// Where a point or spot light is.
        position: Vec3 = vec3(0.0, 3.0, 0.0) => "Position";
        /// The direction in which the light travels.
        direction: Vec3 = Vec3::NEG_Y => "Direction";
        /// Light is divided by constant + linear·d + quadratic·d² at distance d.
        attenuation: Vec3 = Vec3::X => "Attenuation", limits(0.0, 1e7);
        /// A spotlight's falloff: the cosine of the angle from its axis is raised to this power.
        spot_exponent: f32 = 0.0 => "Spot exponent", slider(0.0, 128.0), limits(0.0, 1e4);
        /// Half the angle of a spot's cone, in degrees.
        spot_cutoff: f32 = 45.0 => "Spot cutoff", slider(1.0, 80.0), limits(0.0, 180.0);
        /// The light's size, for contact hardening, light maps and the reference; a directional light counts as 10 units away.
        radius: f32 = 0.3 => "Radius", slider(0.0, 2.0), limits(0.0, 1e7);
        /// Rotates the light about the Y axis, in degrees per second.
        orbit: f32 = 0.0 => "Orbit", slider(-90.0, 90.0), limits(-1e4, 1e4);
    }
}

choice! {
    LightKind = Directional {
        /// Parallel rays, as from the sun.
        Directional,
        /// Rays in all directions from one point.
        Point,
        /// A cone of rays from one point.
        Spot,
    }
}

impl Light {
    /// How far the orbit has carried the light at this time.
    pub fn turn(&self, time: f32) -> Quat {
        Quat::from_rotation_y((self.orbit * time).to_radians())
    }

    /// The light as it stands at this time, with a unit direction.
    pub fn at(&self, time: f32) -> Self {
        let turn = self.turn(time);
        Self { position: turn * self.position, direction: turn * self.direction.normalize_or(Vec3::NEG_Y), ..*self }
    }

    /// The position as a homogeneous point: a directional light is at infinity.
    pub fn place(&self) -> Vec4 {
        match self.kind {
            LightKind::Directional => (-self.direction).extend(0.0),
            LightKind::Point | LightKind::Spot => self.position.extend(1.0),
        }
    }
}

table! {
    /// `[shadows]`
    Shadows {
        /// The shadow algorithm.
        method: ShadowMethod = ShadowMethod::None => "Shadows";
        /// How the shadow map is filtered, which decides how soft shadow edges are.
        filter: ShadowFilter = ShadowFilter::Pcf => "Edge";
        /// The shadow map's width and height, in texels.
        resolution: u32 = 1024 => "Resolution", log_slider(32.0, 4096.0), limits(8.0, 4096.0);
        /// Depth bias, in shadow map texels: too little gives shadow acne, and too much detaches the shadow.
        bias: f32 = 0.5 => "Constant bias", log_slider(0.0, 100.0), limits(0.0, 1e4);
        /// Slope-scaled bias: this many texels times the tangent of the angle between the normal and the light.
        slope_bias: f32 = 0.5 => "Slope bias", slider(0.0, 10.0), limits(0.0, 1e4);
        /// Moves the shadow lookup along the surface normal to prevent acne, in shadow map texels.
        normal_offset: f32 = 1.0 => "Normal offset", slider(0.0, 10.0), limits(0.0, 1e4);
        /// The distance between the samples of the `pcf` filter in shadow map texels, and the width of `variance`'s blur.
        softness: f32 = 1.0 => "Softness", slider(0.0, 4.0);
        /// Counts light below this share as shadow under the `variance` filter, which hides leaks but thickens shadows.
        leak_cutoff: f32 = 0.0 => "Leak cutoff", slider(0.0, 0.9);
        /// How many maps a directional light has, each further one covering less, and nearer the camera.
        cascades: u32 = 1 => "Cascades", slider(1.0, MAX_CASCADES as f32);
        /// How many times as wide each cascade is as the next finer one.
        cascade_ratio: f32 = 3.0 => "Cascade ratio", slider(1.5, 8.0);
        /// Tints the light by the cascade that is read.
        tint_cascades: bool = false => "Tint cascades";
        /// Draws the frustum that each light's shadow map covers.
        show_frustum: bool = false => "Show frustum";
        /// The plane ax + by + cz + d = 0 that planar shadows fall on.
        plane: Vec4 = Vec4::Y => "Plane";
        /// Which faces of a shadow volume are counted.
        count: VolumeCount = VolumeCount::DepthFail => "Count";
        /// Draws the sides of the shadow volumes.
        show_volumes: bool = false => "Show volumes";
    }
}

choice! {
    ShadowMethod = None {
        /// No shadows.
        None,
        /// Shadow mapping: each point's depth is compared with a depth map drawn from the light.
        Map,
        /// Objects are projected onto one plane; nothing else receives shadows.
        Planar,
        /// Shadow volumes: silhouettes are extruded away from the light, and the stencil buffer marks what is inside.
        Volume,
    }
}

choice! {
    ShadowFilter = Pcf {
        /// One depth comparison, so the shadow map's texels show.
        Hard,
        /// Percentage-closer filtering: the results of nearby depth comparisons are averaged.
        Pcf,
        /// Percentage-closer soft shadows (PCSS): sharp near the caster, and softer farther from it.
        ContactHardening,
        /// Variance shadow maps: the depths and their squares are blurred once, and light leaks where casters overlap.
        Variance,
    }
}

choice! {
    VolumeCount = DepthFail {
        /// Counts the faces behind the surface (z-fail): correct wherever the camera is.
        DepthFail,
        /// Counts the faces in front of the surface (z-pass): wrong when the camera is inside a volume.
        DepthPass,
    }
}
