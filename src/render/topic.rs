//! What one of the probe's notes is about. Each topic is a constant `TOPIC_…` in the shaders.

use crate::scene::choice;

choice! {
    Topic = Blank {
        /// An unused note.
        Blank,
        /// The coordinates and their derivatives.
        Lookup,
        /// The footprint in the colour map.
        Footprint,
        /// The colour map's wrap modes.
        Wrap,
        /// A texel that was read.
        Texel,
        /// How two mip levels are mixed.
        Blend,
        /// A texel of the colour map near the footprint.
        Backdrop,
        /// A height read by a tracer.
        Step,
        /// A point of the surface under the ray.
        Profile,
        /// One of the samples of the whole colour map.
        Overview,
        /// The centre of one of an anisotropic filter's probes.
        Tap,
        /// Heights beside the point.
        Section,
        /// A gradient of the noise's lattice.
        Gradient,
        /// One sample of an octave of noise.
        Octave,
        /// A texel of the shadow map near the point.
        ShadowTexel,
        /// One of a shadow filter's tests.
        ShadowTest,
        /// The end of a ray's notes. It and all later topics have room reserved for them.
        Ray,
        /// The numbers behind a false colour.
        Value,
        /// A depth test.
        Shadow,
        /// What a light adds.
        Light,
        /// What the surface gives off.
        Emission,
        /// Ambient, sky and stored light.
        Indirect,
        /// What the irradiance volume holds.
        Irradiance,
        /// What shows through glass.
        Transmitted,
        /// The value of one of the material's layers.
        Layer,
        /// The colour after the texture environment.
        Combined,
        /// The colour after the reflection.
        Reflected,
        /// The colour after the fog.
        Fogged,
        /// The point on the mesh, and its depth.
        Place,
        /// The tangent and the bitangent.
        Axes,
        /// The mesh's normal, and the one that is lit.
        Normals,
        /// The directions to the eye and to the first light.
        Sight,
        /// The normal map's colour.
        NormalTexel,
        /// The slopes of the heights.
        Slopes,
        /// The relief's depth, in units of s.
        ReliefDepth,
        /// Where a ray enters the relief, and its drift.
        Entry,
        /// The ray of a two-part mapping.
        Reach,
        /// The point in its mapping's space, and its coordinates.
        Mapped,
        /// The planes of a linear mapping.
        Planes,
        /// Half of the matrix from the world to the mapping's space.
        MappingColumns,
        /// The point in the noise's lattice, and the noise there.
        Noise,
        /// The direction that an environment map is read in.
        Mirror,
        /// That direction's place in the map.
        MapPlace,
        /// The point in the first shadow map, with its bias and without.
        ShadowPoint,
        /// What the search for blockers found.
        Penumbra,
        /// The last note: the object and part, the depth and the finished colour.
        Finished,
    }
}
