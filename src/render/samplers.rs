//! Hardware samplers for a scene's filter settings.

use wgpu::{AddressMode, FilterMode, MipmapFilterMode};

use crate::gpu::HardwareSampler;
use crate::scene::{EnvironmentLayout, HardwareFilter, LevelFilter, MagFilter, MinFilter, Sampler, ShadowFilter, Wrap};

fn address_mode(wrap: Wrap) -> AddressMode {
    match wrap {
        Wrap::Repeat => AddressMode::Repeat,
        Wrap::Mirror => AddressMode::MirrorRepeat,
        Wrap::Clamp | Wrap::Border => AddressMode::ClampToEdge,
    }
}

fn filter_mode(filter: MagFilter) -> FilterMode {
    match filter.in_hardware() {
        Some(HardwareFilter::Nearest) => FilterMode::Nearest,
        // Maps with any other filter are read by the shader, and a reflection gets a note.
        Some(HardwareFilter::Linear) | None => FilterMode::Linear,
    }
}

pub fn for_maps(sampler: &Sampler) -> HardwareSampler {
    let levels = sampler.min.between_levels();
    // With no mipmaps λ is held under ½, which rounds to level 0 but can still tell magnified from minified.
    // If the two filters are the same it is held at 0, which spares a driver from working it out.
    let highest = if sampler.mag == sampler.min.within_level() { 0.0 } else { 0.25 };
    let range = if levels == LevelFilter::None {
        sampler.lod_limits().min(glam::Vec2::splat(highest))
    } else {
        sampler.lod_limits()
    };
    HardwareSampler {
        wrap: sampler.wrap.map(address_mode),
        mag: filter_mode(sampler.mag),
        min: filter_mode(sampler.min.within_level()),
        mipmap: match levels {
            LevelFilter::None | LevelFilter::Nearest => MipmapFilterMode::Nearest,
            LevelFilter::Linear => MipmapFilterMode::Linear,
        },
        lod_range: range.to_array().map(f32::to_bits),
        anisotropy: if sampler.uses_mipmaps() && sampler.beyond_hardware().is_none() {
            sampler.anisotropy as u16
        } else {
            1
        },
        compare: None,
    }
}

/// Heights are always filtered linearly, so that every technique meets the same surface.
pub fn for_heights(sampler: &Sampler) -> HardwareSampler {
    // Without mipmaps the texture has one level, and Mesa skips choosing a level only if λ is then left free.
    for_maps(&Sampler { min: MinFilter::LinearMipmapLinear, wrap: sampler.wrap, ..Sampler::default() })
}

/// Takes the object's filters, but wraps as the layout needs.
pub fn for_surroundings(sampler: &Sampler, layout: EnvironmentLayout) -> HardwareSampler {
    let wrap = match layout {
        EnvironmentLayout::Latlong => [Wrap::Repeat, Wrap::Clamp],
        EnvironmentLayout::Cube | EnvironmentLayout::Sphere | EnvironmentLayout::Healpix => [Wrap::Clamp; 2],
    };
    for_maps(&Sampler { mag: sampler.mag, min: sampler.min, wrap, ..Sampler::default() })
}

pub fn for_depth_maps(filter: ShadowFilter) -> HardwareSampler {
    let blend = match filter {
        ShadowFilter::Hard => FilterMode::Nearest,
        ShadowFilter::Pcf | ShadowFilter::ContactHardening | ShadowFilter::Variance => FilterMode::Linear,
    };
    let compare = Some(wgpu::CompareFunction::GreaterEqual);
    HardwareSampler { mag: blend, min: blend, mipmap: MipmapFilterMode::Nearest, compare, ..HardwareSampler::SMOOTH }
}
