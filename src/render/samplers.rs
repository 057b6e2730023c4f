//! Hardware samplers for a scene's filter settings.

use wgpu::{AddressMode, FilterMode, MipmapFilterMode};

use crate::gpu::SamplerKey;
use crate::scene::{Layout, LevelFilter, MagFilter, MinFilter, Sampler, ShadowFilter, Wrap};

fn address_mode(wrap: Wrap) -> AddressMode {
    match wrap {
        Wrap::Repeat => AddressMode::Repeat,
        Wrap::Mirror => AddressMode::MirrorRepeat,
        Wrap::Clamp | Wrap::Border => AddressMode::ClampToEdge,
    }
}

fn filter_mode(filter: MagFilter) -> FilterMode {
    if filter == MagFilter::Nearest { FilterMode::Nearest } else { FilterMode::Linear }
}

pub fn for_maps(sampler: &Sampler) -> SamplerKey {
    let levels = sampler.min.between_levels();
    // With no mipmaps λ is held under ½, which rounds to level 0 but can still tell magnified from minified.
    // If the two filters are the same it is held at 0, which spares a driver from working it out.
    let highest = if sampler.mag == sampler.min.within_level() { 0.0 } else { 0.25 };
    let range = if levels == LevelFilter::None {
        sampler.lod_limits().min(glam::Vec2::splat(highest))
    } else {
        sampler.lod_limits()
    };
    SamplerKey {
        wrap: sampler.wrap.map(address_mode),
        mag: filter_mode(sampler.mag),
        min: filter_mode(sampler.min.within_level()),
        mipmap: if levels == LevelFilter::Linear { MipmapFilterMode::Linear } else { MipmapFilterMode::Nearest },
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
pub fn for_heights(sampler: &Sampler) -> SamplerKey {
    // Without mipmaps the texture has one level, and Mesa skips choosing a level only if λ is then left free.
    for_maps(&Sampler { min: MinFilter::LinearMipmapLinear, wrap: sampler.wrap, ..Sampler::default() })
}

/// Takes the object's filters, but wraps as the layout needs.
pub fn for_surroundings(sampler: &Sampler, layout: Layout) -> SamplerKey {
    let wrap = [if layout == Layout::Latlong { Wrap::Repeat } else { Wrap::Clamp }, Wrap::Clamp];
    for_maps(&Sampler { mag: sampler.mag, min: sampler.min, wrap, ..Sampler::default() })
}

pub fn for_depth_maps(filter: ShadowFilter) -> SamplerKey {
    let blend = if filter == ShadowFilter::Hard { FilterMode::Nearest } else { FilterMode::Linear };
    let compare = Some(wgpu::CompareFunction::GreaterEqual);
    SamplerKey { mag: blend, min: blend, mipmap: MipmapFilterMode::Nearest, compare, ..SamplerKey::SMOOTH }
}
