//! What the picture shows and how it is encoded.

use glam::Vec2;

use super::setting::choice;
use super::table::table;

pub const MOST_BOUNCES: u32 = 32;

table! {
    /// `[output]`
    Output {
        /// What the picture shows: the shaded scene, or one of the quantities behind it.
        view: View = View::Shaded => "View";
        /// The object whose texture the layout and pyramid views show; the first one if empty.
        subject: String = String::new() => "Subject";
        /// The texel densities at the two ends of that view's colour scale.
        density_range: Vec2 = Vec2::new(4.0, 16384.0) => "Density range", limits(1e-6, 1e9);
        /// Whether colours are decoded to linear light before any arithmetic.
        gamma: Gamma = Gamma::Srgb => "Gamma";
        /// Brightens or darkens the picture, in stops.
        exposure: f32 = 0.0 => "Exposure", slider(-5.0, 5.0), limits(-30.0, 30.0);
        /// How light brighter than white is fitted to the screen.
        tone_mapping: ToneMapping = ToneMapping::None => "Tone mapping";
        /// Antialiases triangle edges with four samples per pixel; textures are still sampled once.
        msaa: bool = false => "4× MSAA";
        /// In the window, a still picture goes on to 16 samples per pixel, unless something is being measured.
        refine: bool = false => "Refine when still";
        /// Lets those samples read finer mip levels and a finer live cube map, since each covers less than a pixel.
        sharpen: bool = true => "Sharpen then";
        /// Draws the ground truth by path tracing: real shadows and reflections, exact relief, and no mipmaps.
        reference: bool = false => "Reference";
        /// How many samples per pixel the reference takes.
        samples: u32 = 64 => "Samples", log_slider(1.0, 1024.0);
        /// How many times light bounces from one diffuse surface to another, in the reference and the irradiance volume.
        bounces: u32 = 0 => "Bounces", slider(0.0, 8.0), limits(0.0, MOST_BOUNCES as f32);
    }
}

impl Output {
    /// `density_range` in rising order, and not empty.
    pub fn density_ends(&self) -> Vec2 {
        let lowest = self.density_range.min_element();
        Vec2::new(lowest, self.density_range.max_element().max(1.01 * lowest))
    }
}

choice! {
    Gamma = Srgb {
        /// Colour images are decoded from sRGB, shading is in linear light, and the result is encoded as sRGB.
        Srgb,
        /// Stored values are used throughout, as in classic OpenGL.
        None,
    }
}

choice! {
    ToneMapping = None {
        /// Anything brighter than white is clipped.
        None,
        /// c / (1 + c): never clips, but greys the mid-tones.
        Reinhard,
        /// An S-curve, with more contrast and a soft shoulder.
        Filmic,
        /// Khronos PBR Neutral: keeps base colours true, and compresses only the highlights.
        Neutral,
    }
}

choice! {
    View = Shaded {
        /// The finished picture.
        Shaded,
        /// Texture coordinates: s is red and t is green, repeating every unit.
        Coordinates,
        /// The mip level λ: grey is magnified, and each level has its own colour, starting with red, orange and yellow.
        Lod,
        /// Blue where a texel covers several pixels, orange where a pixel covers several texels, white at one to one.
        Magnification,
        /// How stretched a pixel's footprint is: dark is round, then purple, red, orange and pale yellow at 16 to 1.
        Anisotropy,
        /// The borders between the texels of mip level 0.
        TexelGrid,
        /// Texels per unit of length, from violet through blue, cyan, green, yellow and red to white over `density_range`.
        TexelDensity,
        /// Each texel of the colour map is sent to the one pixel that its centre lands in, and the rest stay black.
        ForwardMapping,
        /// The colour alone, unlit.
        Color,
        /// The normal map as it is stored.
        NormalMap,
        /// The height map: white lies on the mesh.
        Height,
        /// Roughness, or for the Phong models the specular exponent over 256.
        Roughness,
        /// Metalness alone.
        Metalness,
        /// Ambient occlusion alone.
        Occlusion,
        /// Emitted light alone.
        Emission,
        /// The specular colour alone.
        Specular,
        /// Opacity: white is solid.
        Opacity,
        /// The light map alone.
        LightMap,
        /// The shading normal in world space: x, y and z are red, green and blue.
        Normals,
        /// The tangent (the direction in which s grows) in world space; darker where the UVs are mirrored.
        Tangents,
        /// The triangles' edges over the shaded picture.
        Wireframe,
        /// Height map reads per pixel: dark is none, then purple, red, orange and pale yellow at 64.
        HeightReads,
        /// Magenta where a ray used up its steps before it met the surface.
        OutOfSteps,
        /// The environment map's texels per solid angle: blue is a quarter of the mean, orange four times it, and dark is stretched.
        ReflectionDensity,
        /// UV distortion: white is none, orange is high texel density, blue is low, and dark is stretched or sheared.
        Distortion,
        /// The UV layout: the mesh's own texture coordinates drawn over its colour map.
        Layout,
        /// Every mip level of the colour map; together the small ones add a third to its memory.
        Pyramid,
        /// The first light's shadow map: bright is near the light.
        ShadowMap,
    }
}

#[derive(PartialEq)]
enum Shown {
    Light,
    Data,
    Texture,
}

impl View {
    fn shows(self) -> Shown {
        match self {
            Self::Shaded | Self::Wireframe => Shown::Light,
            Self::Layout | Self::Pyramid | Self::ShadowMap => Shown::Texture,
            Self::Coordinates
            | Self::Lod
            | Self::Magnification
            | Self::Anisotropy
            | Self::TexelGrid
            | Self::TexelDensity
            | Self::ForwardMapping
            | Self::Color
            | Self::NormalMap
            | Self::Height
            | Self::Roughness
            | Self::Metalness
            | Self::Occlusion
            | Self::Emission
            | Self::Specular
            | Self::Opacity
            | Self::LightMap
            | Self::Normals
            | Self::Tangents
            | Self::HeightReads
            | Self::OutOfSteps
            | Self::ReflectionDensity
            | Self::Distortion => Shown::Data,
        }
    }

    /// Whether the view shows a texture instead of the scene.
    pub fn is_flat(self) -> bool {
        self.shows() == Shown::Texture
    }

    /// Whether the view shows light, which is exposed and tone mapped, rather than data.
    pub fn is_lit(self) -> bool {
        self.shows() == Shown::Light
    }
}
