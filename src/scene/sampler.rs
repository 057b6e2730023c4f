//! How an object's maps are filtered.

use glam::{Affine2, UVec2, Vec2, Vec4, uvec2, vec2};

use super::setting::choice;
use super::table::table;

table! {
    /// `[objects.NAME.sampler]`
    Sampler {
        /// The filter for where a texel is larger than a pixel.
        mag: MagFilter = MagFilter::Linear => "Magnification";
        /// The filter for where a pixel covers more than one texel.
        min: MinFilter = MinFilter::LinearMipmapLinear => "Minification";
        /// The most samples taken along a stretched footprint in anisotropic filtering; 1 turns it off.
        anisotropy: u32 = 1 => "Anisotropy", slider(1.0, 16.0);
        /// How anisotropic filtering averages the texels in a pixel's footprint.
        footprint: FootprintFilter = FootprintFilter::Line => "Footprint";
        /// Added to the level of detail: above 0 blurs, below 0 sharpens and aliases.
        lod_bias: f32 = 0.0 => "LOD bias", slider(-4.0, 4.0), limits(-16.0, 15.0);
        /// The minimum and maximum that the level of detail is clamped to.
        lod_range: Vec2 = vec2(0.0, 32.0) => "LOD range", limits(-1000.0, 1000.0);
        /// How texture coordinates outside 0 to 1 are treated, along s and along t.
        wrap: [Wrap; 2] = [Wrap::Repeat; 2] => "Wrap";
        /// The colour outside the texture under the `border` wrap.
        border: Vec4 = Vec4::ZERO => "Border", color();
        /// Whether the hardware sampler or the shader filters; modes that hardware lacks always use the shader.
        implementation: Implementation = Implementation::Hardware => "Filtered by";
    }
}

choice! {
    MagFilter = Linear {
        /// The nearest texel, which looks blocky.
        Nearest,
        /// Bilinear: four texels, weighted by distance.
        Linear,
        /// Four texels with smoothstep weights, 3u² − 2u³: no creases at texel centres.
        Hermite,
        /// Sixteen texels with the weights of a cubic B-spline: the smoothest, and a little blurred.
        Bicubic,
        /// Sixteen texels with a cubic that passes through each: sharp, with a faint halo at edges.
        CatmullRom,
        /// Sharp texels whose borders are blended over one pixel, so that they do not crawl in motion.
        PixelArt,
    }
}

/// The filters within a level that a GPU's sampler has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum HardwareFilter {
    Nearest,
    Linear,
}

impl MagFilter {
    /// None for a filter that only the shader has.
    pub fn in_hardware(self) -> Option<HardwareFilter> {
        match self {
            Self::Nearest => Some(HardwareFilter::Nearest),
            // Bicubic is four of its reads.
            Self::Linear | Self::Bicubic => Some(HardwareFilter::Linear),
            Self::Hermite | Self::CatmullRom | Self::PixelArt => None,
        }
    }
}

choice! {
    MinFilter = LinearMipmapLinear {
        /// One texel of mip level 0: aliases and shimmers.
        Nearest,
        /// Bilinear in mip level 0: still aliases beyond two texels per pixel.
        Linear,
        /// One texel of the nearest mip level.
        NearestMipmapNearest,
        /// Bilinear in the nearest mip level: bands show where the level changes.
        LinearMipmapNearest,
        /// One texel from each of two mip levels, blended.
        NearestMipmapLinear,
        /// Trilinear: four texels from each of two mip levels, blended.
        LinearMipmapLinear,
    }
}

choice! {
    /// How a minification filter chooses among mip levels.
    LevelFilter = None {
        /// Level 0 only.
        None,
        /// The nearest level.
        Nearest,
        /// A blend of two levels.
        Linear,
    }
}

impl MinFilter {
    /// The filter within one level.
    pub fn within_level(self) -> MagFilter {
        match self {
            Self::Nearest | Self::NearestMipmapNearest | Self::NearestMipmapLinear => MagFilter::Nearest,
            Self::Linear | Self::LinearMipmapNearest | Self::LinearMipmapLinear => MagFilter::Linear,
        }
    }

    pub fn between_levels(self) -> LevelFilter {
        match self {
            Self::Nearest | Self::Linear => LevelFilter::None,
            Self::NearestMipmapNearest | Self::LinearMipmapNearest => LevelFilter::Nearest,
            Self::NearestMipmapLinear | Self::LinearMipmapLinear => LevelFilter::Linear,
        }
    }

    pub fn without_mipmaps(self) -> Self {
        match self {
            Self::Nearest | Self::NearestMipmapNearest | Self::NearestMipmapLinear => Self::Nearest,
            Self::Linear | Self::LinearMipmapNearest | Self::LinearMipmapLinear => Self::Linear,
        }
    }
}

choice! {
    FootprintFilter = Line {
        /// Equally weighted samples along the footprint's long axis, as in hardware.
        Line,
        /// Elliptical weighted average: every texel under the footprint, with Gaussian weights.
        Ewa,
    }
}

choice! {
    Wrap = Repeat {
        /// The texture tiles.
        Repeat,
        /// Every other tile is flipped.
        Mirror,
        /// Clamp to edge: the edge texels extend outwards.
        Clamp,
        /// A constant colour.
        Border,
    }
}

impl Wrap {
    /// The texel that an index stands for, of `count` in a row. None is the border.
    pub fn texel(self, index: i32, count: u32) -> Option<u32> {
        let count = count as i32;
        let wrapped = match self {
            _ if (0..count).contains(&index) => index,
            Self::Repeat => index.rem_euclid(count),
            Self::Mirror => index.rem_euclid(2 * count).min(2 * count - 1 - index.rem_euclid(2 * count)),
            Self::Clamp => index.clamp(0, count - 1),
            Self::Border => return None,
        };
        Some(wrapped as u32)
    }

    /// The texel that lies at a place in the plane, which is measured in texels.
    pub fn texel_at([along_s, along_t]: [Self; 2], place: Vec2, size: UVec2) -> Option<UVec2> {
        let index = place.floor().as_ivec2();
        Some(uvec2(along_s.texel(index.x, size.x)?, along_t.texel(index.y, size.y)?))
    }

    /// Lays the copy of the texture that these coordinates lie in onto the unit square.
    pub fn folding(wrap: [Self; 2], st: Vec2) -> Affine2 {
        let [(s_sign, s_shift), (t_sign, t_shift)] = [0, 1].map(|axis| match (wrap[axis], st[axis].floor()) {
            (Self::Mirror, copy) if copy % 2.0 != 0.0 => (-1.0, copy + 1.0),
            (Self::Repeat | Self::Mirror, copy) => (1.0, -copy),
            (Self::Clamp | Self::Border, _) => (1.0, 0.0),
        });
        Affine2::from_scale_angle_translation(vec2(s_sign, t_sign), 0.0, vec2(s_shift, t_shift))
    }
}

choice! {
    Implementation = Hardware {
        /// The graphics card's sampler.
        Hardware,
        /// The same filters written in WGSL, which fetch individual texels.
        Shader,
        /// One texel, picked at random by its weight, so that a refined picture filters after shading.
        Stochastic,
    }
}

impl Sampler {
    pub fn uses_mipmaps(&self) -> bool {
        self.min.between_levels() != LevelFilter::None
    }

    /// The range as a sampler takes it: from 0 up, and never empty.
    pub fn lod_limits(&self) -> Vec2 {
        let least = self.lod_range.x.max(0.0);
        vec2(least, self.lod_range.y.max(least))
    }

    /// Why the hardware cannot filter this way, if it cannot.
    pub fn beyond_hardware(&self) -> Option<&'static str> {
        let trilinear = self.mag == MagFilter::Linear && self.min == MinFilter::LinearMipmapLinear;
        let has_wrap = |wrap: &Wrap| match wrap {
            Wrap::Repeat | Wrap::Mirror | Wrap::Clamp => true,
            Wrap::Border => false,
        };
        let has_footprint = match self.footprint {
            FootprintFilter::Line => true,
            FootprintFilter::Ewa => false,
        };
        if self.mag.in_hardware().is_none() {
            Some("Hardware has no such magnification filter, so the shader filters.")
        } else if !self.wrap.iter().all(has_wrap) {
            Some("Hardware has no border of any colour, so the shader filters.")
        } else if !has_footprint && self.uses_mipmaps() {
            Some("Hardware has no elliptical filter, so the shader filters.")
        } else if self.anisotropy > 1 && self.uses_mipmaps() && !trilinear {
            Some("Hardware is anisotropic only with linear filters throughout, so the shader filters.")
        } else {
            None
        }
    }

    pub fn runs_in_shader(&self) -> bool {
        self.implementation != Implementation::Hardware || self.beyond_hardware().is_some()
    }
}

table! {
    /// `[objects.NAME.mipmaps]`
    Mipmaps {
        /// With mipmaps off, every minification filter reads level 0 only.
        enabled: bool = true => "Mipmaps";
        /// Uses the mip levels stored in a KTX2 or DDS file instead of generating them.
        from_file: bool = true => "File's own levels";
        /// The filter that downsamples each mip level to make the next.
        filter: MipFilter = MipFilter::Box => "Level filter";
        /// Averages in linear light, not sRGB; without it a black and white checker fades to 128 instead of 188.
        linear_light: bool = true => "In linear light";
        /// Weights colours by alpha, so that transparent texels do not bleed into a cut-out's edge.
        weight_by_alpha: bool = true => "Weight by alpha";
        /// Scales each mip level's alpha so that an alpha-tested cut-out does not thin out with distance.
        keep_coverage: bool = true => "Keep coverage";
        /// Brings a normal map's averaged vectors back to unit length.
        renormalize: bool = true => "Renormalise";
        /// Tints each mip level of the colour map, to show which one is read.
        tint: bool = false => "Tint levels";
    }
}

choice! {
    MipFilter = Box {
        /// The mean of the texels covered.
        Box,
        /// A three-lobed windowed sinc: sharper, with slight ringing.
        Lanczos,
    }
}
