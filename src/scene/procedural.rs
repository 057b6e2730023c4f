//! Textures that are formulas instead of images.

use glam::{Vec3, vec3};

use super::setting::choice;
use super::table::table;

table! {
    /// `[objects.NAME.procedural]`
    Procedural {
        /// A formula of position that multiplies the colour map.
        pattern: Pattern = Pattern::None => "Pattern";
        /// A 1D pattern varies along s, a 2D one over s and t, and a 3D one through object space (a solid texture).
        dimensions: u32 = 3 => "Dimensions", slider(1.0, 3.0);
        /// How many cells of the pattern fit in one unit.
        frequency: f32 = 4.0 => "Frequency", log_slider(0.25, 64.0), limits(0.0, 1e4);
        /// How many layers of noise are summed.
        octaves: u32 = 4 => "Octaves", slider(1.0, 10.0);
        /// Each octave's amplitude as a multiple of the previous one's.
        gain: f32 = 0.5 => "Gain", slider(0.0, 1.0);
        /// Each octave's frequency as a multiple of the previous one's.
        lacunarity: f32 = 2.0 => "Lacunarity", slider(1.0, 4.0);
        /// How far noise bends the rings of wood and the veins of marble.
        distortion: f32 = 1.0 => "Distortion", slider(0.0, 4.0);
        /// Averages a checker or stripes over each pixel, and fades out the octaves of noise that are finer than one.
        filtered: bool = false => "Filtered";
        /// The colour where the pattern is 0.
        dark: Vec3 = Vec3::ZERO => "Dark", color();
        /// The colour where the pattern is 1.
        light: Vec3 = vec3(1.0, 1.0, 1.0) => "Light", color();
        /// Whether the pattern is evaluated at each pixel or baked into a 3D texture.
        evaluation: Evaluation = Evaluation::Shader => "Evaluated in";
        /// The size of the 3D texture, in texels per side.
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
        /// A sum of octaves of noise: fractional Brownian motion (fBm).
        Fractal,
        /// A sum of the octaves' absolute values: creased, like smoke.
        Turbulence,
        /// Rings round the Z axis, bent by noise.
        Wood,
        /// A sine wave distorted by turbulence, which gives veins.
        Marble,
    }
}

choice! {
    Evaluation = Shader {
        /// Evaluated at each pixel: sharp at any zoom, but computed again every frame.
        Shader,
        /// Baked into a 3D texture: one read per pixel, but blurrier and large in memory.
        Volume,
    }
}

impl Procedural {
    pub fn is_stored(&self) -> bool {
        self.pattern != Pattern::None && self.evaluation == Evaluation::Volume && self.dimensions == 3
    }
}
