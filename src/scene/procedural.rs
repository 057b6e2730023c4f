//! Textures that are formulas instead of images.

use glam::{Vec3, vec3};

use super::setting::choice;
use super::table::table;

table! {
    /// `[objects.NAME.procedural]`
    Procedural {
        /// A formula of position that multiplies the colour map.
        pattern: Pattern = Pattern::None => "Pattern";
        /// 1 varies along s, 2 over s and t, and 3 through the object's own space, like a solid.
        dimensions: u32 = 3 => "Dimensions", slider(1.0, 3.0);
        /// Cells of the pattern a unit.
        frequency: f32 = 4.0 => "Frequency", log_slider(0.25, 64.0), limits(0.0, 1e4);
        /// How many layers of noise are summed.
        octaves: u32 = 4 => "Octaves", slider(1.0, 10.0);
        /// Each octave's strength over the last one's.
        gain: f32 = 0.5 => "Gain", slider(0.0, 1.0);
        /// Each octave's frequency over the last one's.
        lacunarity: f32 = 2.0 => "Lacunarity", slider(1.0, 4.0);
        /// How far noise bends the rings of wood and the veins of marble.
        distortion: f32 = 1.0 => "Distortion", slider(0.0, 4.0);
        /// The colour where the pattern is 0.
        dark: Vec3 = Vec3::ZERO => "Dark", color();
        /// The colour where the pattern is 1.
        light: Vec3 = vec3(1.0, 1.0, 1.0) => "Light", color();
        /// Whether the formula runs at each pixel or once, into a 3D texture.
        evaluation: Evaluation = Evaluation::Shader => "Evaluated in";
        /// Texels along a side of the 3D texture.
        volume_size: u32 = 64 => "Volume size", log_slider(4.0, 256.0);
    }
}

choice! {
    Pattern = None {
        /// No pattern.
        None,
        /// Cells that alternate along every axis.
        Checker,
        /// Bands along the first axis.
        Stripes,
        /// One octave of Perlin's gradient noise.
        Noise,
        /// A sum of octaves of noise.
        Fractal,
        /// A sum of the octaves' absolute values: creased, like smoke.
        Turbulence,
        /// Rings round the Z axis, bent by noise.
        Wood,
        /// Sheets bent by turbulence.
        Marble,
    }
}

choice! {
    Evaluation = Shader {
        /// At each pixel: sharp at any zoom, but paid for every frame.
        Shader,
        /// Stored in a 3D texture: one read a pixel, but blurred and large.
        Volume,
    }
}

impl Procedural {
    pub fn is_stored(&self) -> bool {
        self.pattern != Pattern::None && self.evaluation == Evaluation::Volume && self.dimensions == 3
    }
}
