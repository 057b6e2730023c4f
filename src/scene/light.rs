//! Lights and their shadows.

use glam::{Quat, Vec3, Vec4, vec3};

use super::setting::choice;
use super::table::table;

/// As many as OpenGL guarantees.
pub const MAX_LIGHTS: usize = 8;

table! {
    /// `[lights.NAME]`
    Light {
        /// Whether the light is far away, shines all round, or shines in a cone.
        kind: LightKind = LightKind::Directional => "Kind";
        /// The light's colour; white makes a white surface that faces it white.
        color: Vec3 = Vec3::ONE => "Light colour", color();
        /// A factor on the colour.
        intensity: f32 = 1.0 => "Intensity", log_slider(0.05, 100.0), limits(0.0, 1e7);
        /// Where a point or spot light is.
        position: Vec3 = vec3(0.0, 3.0, 0.0) => "Position";
        /// The way that the light travels.
        direction: Vec3 = Vec3::NEG_Y => "Direction";
        /// Light is divided by constant + linear·d + quadratic·d² at distance d.
        attenuation: Vec3 = Vec3::X => "Attenuation", limits(0.0, 1e7);
        /// A spot dims with the cosine from its axis to this power.
        spot_exponent: f32 = 0.0 => "Spot exponent", slider(0.0, 128.0), limits(0.0, 1e4);
        /// Half the angle of a spot's cone, in degrees.
        spot_cutoff: f32 = 45.0 => "Spot cutoff", slider(1.0, 80.0), limits(0.0, 180.0);
        /// The light's size, for contact-hardening shadows; a directional light counts as 10 units away.
        radius: f32 = 0.3 => "Radius", slider(0.0, 2.0), limits(0.0, 1e7);
        /// Carries the light round the Y axis, in degrees a second.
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
        /// How shadows are found.
        method: ShadowMethod = ShadowMethod::None => "Shadows";
        /// How the edge of a mapped shadow is softened.
        filter: ShadowFilter = ShadowFilter::Pcf => "Edge";
        /// Texels along a side of the depth map.
        resolution: u32 = 1024 => "Resolution", log_slider(32.0, 4096.0), limits(8.0, 4096.0);
        /// Moves the tested point towards the light, in map texels: too little gives acne, too much detaches the shadow.
        bias: f32 = 0.5 => "Constant bias", log_slider(0.0, 100.0), limits(0.0, 1e4);
        /// More bias where light grazes the surface: this many texels times the tangent of its angle.
        slope_bias: f32 = 0.5 => "Slope bias", slider(0.0, 10.0), limits(0.0, 1e4);
        /// Moves the tested point off the surface, in map texels.
        normal_offset: f32 = 1.0 => "Normal offset", slider(0.0, 10.0), limits(0.0, 1e4);
        /// The distance between the taps of the `pcf` filter, in map texels.
        softness: f32 = 1.0 => "Softness", slider(0.0, 4.0);
        /// Draws the outline of what each light's depth map covers.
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
        /// Depth is drawn from the light, and each point is compared with it.
        Map,
        /// Objects are flattened onto one plane; nothing else is shadowed.
        Planar,
        /// Outlines are extruded away from the light, and a stencil counts which points are inside.
        Volume,
    }
}

choice! {
    ShadowFilter = Pcf {
        /// One comparison: the map's texels show.
        Hard,
        /// Percentage-closer filtering: nearby comparisons are averaged.
        Pcf,
        /// Sharp where the caster touches, and softer with distance from it.
        ContactHardening,
    }
}

choice! {
    VolumeCount = DepthFail {
        /// Faces behind the surface: right wherever the eye is.
        DepthFail,
        /// Faces between the eye and the surface: wrong when the eye is in shadow.
        DepthPass,
    }
}
