//! Which views read a map, and which of its mip levels.

use glam::Vec2;

use super::choices::User;
use super::judge::Judge;
use super::lookups::COARSER;
use crate::error::Result;
use crate::render::Spot;
use crate::scene::{Map, Sampler, Technique};

pub struct Reading {
    /// The searched views that show the map, by falling coverage. If no pixel is known to read the map, as behind
    /// glass, all the views that could show it.
    pub views: Vec<usize>,
    /// How many of the map's largest mip levels no view reads, searched or not.
    pub unread_levels: u32,
}

pub async fn reading_of(judge: &mut Judge<'_>, users: &[User], searched: &[usize]) -> Result<Reading> {
    let assets = judge.offscreen.prepare(&judge.original).await?;
    let own: Vec<_> = users.iter().flat_map(|user| user.textures(&judge.original, &assets)).collect();
    // These techniques read level 0 at any distance.
    let is_traced_exactly =
        own.iter().any(|(part, _)| matches!(part.technique, Technique::Exact | Technique::Displacement));
    let mut finest = if users[0].map == Map::Height && is_traced_exactly { 0.0 } else { f32::INFINITY };

    let mut seen = Vec::new();
    for view in 0..judge.views.len() {
        let judged: Vec<User> = users.iter().filter(|user| judge.views[view].judges(user)).cloned().collect();
        if judged.is_empty() {
            continue;
        }
        let (camera, step, mut coverage) =
            (judge.views[view].camera.clone(), if finest < 1.0 { COARSER } else { 1 }, 0);
        judge
            .for_each_lookup(&camera, &judged, step, |lookup| {
                coverage += step * step;
                finest = finest.min(least_lod(&lookup.spot, lookup.sides, lookup.sampler, judged[lookup.user].map));
            })
            .await?;
        seen.extend(searched.contains(&view).then_some((view, coverage)));
    }
    seen.sort_by_key(|(_, coverage)| std::cmp::Reverse(*coverage));
    if seen.iter().any(|(_, coverage)| *coverage > 0) {
        seen.retain(|(_, coverage)| *coverage > 0);
    }
    let last = own.iter().map(|(_, texture)| texture.level_bytes.len() as u32 - 1).min().unwrap_or(0);
    Ok(Reading {
        views: seen.into_iter().map(|(view, _)| view).collect(),
        unread_levels: if finest.is_finite() { (finest as u32).min(last) } else { 0 },
    })
}

/// The lowest LOD that any GPU may choose, since hardware may take a derivative's larger component as its length.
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
