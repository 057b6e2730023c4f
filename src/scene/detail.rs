//! Surface detail: the techniques that show a height field on a mesh.

use super::setting::choice;
use super::table::table;

table! {
    /// `[objects.NAME.detail]`
    Detail {
        /// How the normal and height maps are turned into relief.
        technique: Technique = Technique::Normal => "Technique";
        /// The depth of the relief: how far below the mesh black in the height map lies, in object-space units.
        depth: f32 = 0.05 => "Depth", log_slider(0.001, 0.5), limits(0.0, 1e7);
        /// How many equal steps the linear search takes through the full depth of the relief.
        steps: u32 = 32 => "Steps", log_slider(1.0, 256.0), limits(1.0, 1024.0);
        /// How many binary search steps relief mapping takes after the linear search.
        refinements: u32 = 6 => "Bisections", slider(0.0, 12.0), limits(0.0, 24.0);
        /// The most steps that cone stepping takes.
        cone_steps: u32 = 160 => "Cone steps", log_slider(1.0, 512.0), limits(1.0, 1024.0);
        /// How many pixels a step may go past its cone under minification: faster, but it can cut through ridges.
        cone_overshoot: f32 = 0.0 => "Cone overshoot", slider(0.0, 4.0), limits(0.0, 64.0);
        /// Limits the parallax offset to the depth, which stops the texture from tearing at grazing angles.
        offset_limiting: bool = true => "Limit offset";
        /// How many segments each edge of the mesh is split into for displacement.
        subdivisions: u32 = 128 => "Subdivisions", log_slider(1.0, 1024.0), limits(1.0, 4096.0);
        /// Stretches the height map so that its lowest point is 0 and its highest is 1.
        stretch_height: bool = false => "Stretch heights";
        /// Traces a shadow ray towards each light, so that the relief casts shadows on itself.
        self_shadow: bool = false => "Self-shadow";
        /// Writes the ray's hit point to the depth buffer, so that other objects intersect the relief correctly.
        true_depth: bool = false => "True depth";
        /// Traces rays from triangle to triangle and discards those that miss, so the outline shows the relief.
        silhouettes: bool = false => "Silhouettes";
    }
}

choice! {
    Technique = Normal {
        /// The bare mesh with its colour map.
        None,
        /// Bump mapping: tilts the shading normal by the slope of the height map, with no parallax.
        Bump,
        /// Normal mapping: reads the shading normal from the normal map, with no parallax.
        Normal,
        /// Parallax mapping: offsets the texture coordinates once, by the height under the pixel.
        Parallax,
        /// Steep parallax mapping: steps along the view ray until it is under the surface; layers show.
        Steep,
        /// Parallax occlusion mapping: a linear search, then interpolation between the last two samples.
        Occlusion,
        /// Relief mapping: a linear search, then a binary search within the last step.
        Relief,
        /// Cone step mapping: each step goes as far as a baked cone of empty space allows.
        Cone,
        /// Skips empty space with a maximum mipmap and solves for the intersection, so it misses nothing.
        Exact,
        /// Displacement mapping: subdivides the mesh and moves its vertices by the height map.
        Displacement,
    }
}

impl Technique {
    /// Whether the shader looks for the point that the view ray meets, with a function `trace_<name>`.
    pub fn traces(self) -> bool {
        match self {
            Self::None | Self::Bump | Self::Normal | Self::Displacement => false,
            Self::Parallax | Self::Steep | Self::Occlusion | Self::Relief | Self::Cone | Self::Exact => true,
        }
    }

    /// Whether it follows the ray far enough to find what hides what.
    pub fn marches(self) -> bool {
        self.traces() && self != Self::Parallax
    }

    pub fn needs_height(self) -> bool {
        self.traces() || self == Self::Displacement
    }
}
