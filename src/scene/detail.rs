//! Surface detail: the techniques that show a height field on a mesh.

use super::setting::choice;
use super::table::table;

table! {
    /// `[objects.NAME.detail]`
    Detail {
        /// How the normal and height maps are turned into relief.
        technique: Technique = Technique::Normal => "Technique";
        /// How far black in the height map lies under the mesh, in object units.
        depth: f32 = 0.05 => "Depth", log_slider(0.001, 0.5), limits(0.0, 1e7);
        /// How many equal steps a linear march takes through the depth.
        steps: u32 = 32 => "Steps", log_slider(1.0, 256.0), limits(1.0, 1024.0);
        /// How often relief mapping halves its last step.
        refinements: u32 = 6 => "Bisections", slider(0.0, 12.0), limits(0.0, 24.0);
        /// The most steps that cone stepping takes.
        cone_steps: u32 = 160 => "Cone steps", log_slider(1.0, 512.0), limits(1.0, 1024.0);
        /// Keeps parallax from shifting by more than the depth, which calms it at grazing angles.
        offset_limiting: bool = true => "Limit offset";
        /// Segments along each edge of the mesh, for displacement.
        subdivisions: u32 = 128 => "Subdivisions", log_slider(1.0, 1024.0), limits(1.0, 4096.0);
        /// Stretches the height map so that its lowest point is 0 and its highest is 1.
        stretch_height: bool = false => "Stretch heights";
        /// Traces a second ray towards each light, so that the relief shades itself.
        self_shadow: bool = false => "Self-shadow";
        /// Writes the depth of the hit instead of the mesh's, so that other objects sink into the relief.
        true_depth: bool = false => "True depth";
        /// Follows rays from triangle to triangle and drops those that miss, for a true outline.
        silhouettes: bool = false => "Silhouettes";
    }
}

choice! {
    Technique = Normal {
        /// The bare mesh with its colour map.
        None,
        /// Tilts the normal by the slope of the height map; nothing moves.
        Bump,
        /// Reads the normal from the normal map; nothing moves.
        Normal,
        /// Shifts the coordinates once, by the height under the pixel.
        Parallax,
        /// Steps along the view ray until it is under the surface: layers show.
        Steep,
        /// Parallax occlusion: the same steps, then a straight line through the last two.
        Occlusion,
        /// The same steps, then bisection of the last one.
        Relief,
        /// Steps as far as a baked cone of empty space allows.
        Cone,
        /// Skips empty space with a pyramid of maxima and solves for the hit: no misses.
        Exact,
        /// Splits the mesh and really moves its vertices.
        Displacement,
    }
}

impl Technique {
    /// Whether the shader looks for the point that the view ray meets, with a function `trace_<name>`.
    pub fn traces(self) -> bool {
        !matches!(self, Self::None | Self::Bump | Self::Normal | Self::Displacement)
    }

    /// Whether it follows the ray far enough to find what hides what.
    pub fn marches(self) -> bool {
        self.traces() && self != Self::Parallax
    }

    pub fn needs_height(self) -> bool {
        self.traces() || self == Self::Displacement
    }
}
