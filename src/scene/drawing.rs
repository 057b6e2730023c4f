//! The mechanisms that a lesson can draw.

use super::setting::choice;

choice! {
    Drawing = None {
        /// No drawing.
        None,
        /// The colour map, with its s and t axes and the point.
        Axes,
        /// The triangle's three weights, as areas.
        Weights,
        /// A row of texels over number lines, which show where the −0.5 of bilinear filtering comes from.
        HalfTexel,
        /// The four nearest texel centres, and their weights as areas.
        Bilinear,
        /// The two derivatives, the footprint, the texels that are read, and an anisotropic filter's probes.
        Footprint,
        /// The mip levels, with those that are read.
        Pyramid,
        /// Graphs of the texel that each wrap mode reads.
        Wrap,
        /// Equal steps on the screen, and where they land on the surface.
        Perspective,
        /// A linear mapping's planes, and the point's distances from them.
        Planes,
        /// A generated mapping's plane, cylinder, sphere or box, and the ray to it.
        Intermediate,
        /// A projector's beam from above, with s and q.
        Projector,
        /// The gradients of 2D noise round the point.
        Lattice,
        /// The noise's octaves, as graphs that add up.
        Octaves,
        /// A section of the heights, and the normal that their slope gives.
        Slopes,
        /// The tangent, the bitangent and the normal, with the mapped normal among them.
        Frame,
        /// The triangle's edges in the texture and on the surface, which give its tangent.
        Tangent,
        /// The view ray in the relief, step by step, with the cones of cone stepping.
        Ray,
        /// The view ray, the normal and the reflected ray.
        Reflection,
        /// The face of a cube map that a direction picks, and its place there.
        Cube,
        /// A direction's place in a sphere map or a latitude–longitude map.
        SphereMap,
        /// A shadow map's texels from the side, with the point's depth and its bias.
        Shadow,
        /// A shadow map's texels round the point, with each of the filter's tests.
        ShadowTests,
    }
}
