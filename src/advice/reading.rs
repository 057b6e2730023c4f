//! Which views read a map, and which of its mip levels.

use std::task::Poll;

use glam::{UVec2, Vec2, uvec2};

use super::choices::User;
use super::judge::Judge;
use crate::error::Result;
use crate::render::{Spot, TextureReader};
use crate::scene::{Map, Sampler, Technique};

/// To count how much of a view a map covers, this fraction of its width and height is enough.
const COARSER: u32 = 4;

pub struct Reading {
    /// The view in which it covers the most pixels.
    pub best_view: usize,
    /// How many of its largest levels no view reads.
    pub unread_levels: u32,
}

pub fn reading_of(judge: &mut Judge, reader: &mut TextureReader, users: &[User]) -> Result<Reading> {
    let assets = judge.offscreen.prepare(&judge.original)?;
    let own = || users.iter().flat_map(|user| user.textures(&judge.original, &assets));
    let mut textures = judge.offscreen.renderer.textures(&judge.original, &assets);
    textures.retain(|listed| own().any(|(_, texture)| listed.is(texture)));
    // These read level 0 however far away they are.
    let is_traced_exactly = own().any(|(part, _)| matches!(part.technique, Technique::Exact | Technique::Displacement));
    let mut finest = if users[0].map == Map::Height && is_traced_exactly { 0.0 } else { f32::INFINITY };

    let mut coverage = vec![0; judge.view_count()];
    for (view, texture) in (0..judge.view_count()).flat_map(|view| textures.iter().map(move |texture| (view, texture)))
    {
        judge.progress.check()?;
        let scene = judge.seen_in(&judge.original, view);
        let step = if finest < 1.0 { COARSER } else { 1 };
        let size = (judge.size / step).max(UVec2::ONE);
        let Poll::Ready(places) = reader.places((&scene, &assets), texture, size, (UVec2::ZERO, size))? else {
            continue;
        };
        for (spot, read_by) in
            (0..size.y).flat_map(|y| (0..size.x).map(move |x| uvec2(x, y))).filter_map(|at| places.at(at))
        {
            coverage[view] += step * step;
            finest = finest.min(least_lod(&spot, texture.sides_at(0).as_vec2(), &read_by.sampler, users[0].map));
        }
    }
    let best_view = (0..coverage.len()).rev().max_by_key(|view| coverage[*view]).unwrap_or(0);
    let last = textures.iter().map(|texture| texture.levels() - 1).min().unwrap_or(0);
    Ok(Reading { best_view, unread_levels: if finest.is_finite() { (finest as u32).min(last) } else { 0 } })
}

/// The least level of detail that any hardware may choose, which may measure a derivative by its larger component.
fn least_lod(spot: &Spot, size: Vec2, sampler: &Sampler, map: Map) -> f32 {
    if !sampler.uses_mipmaps() {
        return 0.0;
    }
    let (dx, dy) = (spot.dx * size, spot.dy * size);
    let length = dx.abs().max(dy.abs()).max_element();
    let width = dx.perp_dot(dy).abs() / (dx.length_squared() + dy.length_squared()).sqrt().max(1e-20);
    // A tracer goes by the footprint's area, whatever the anisotropy.
    let ratio = if map == Map::Height { f32::INFINITY } else { sampler.anisotropy as f32 };
    let lod = (length / ratio).max(width.min(length)).log2() + sampler.lod_bias;
    lod.max(sampler.lod_range.x).min(sampler.lod_range.y).max(0.0)
}
