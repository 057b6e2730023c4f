//! Preserving alpha test coverage: the same fraction of texels passes at every mip level.

use glam::IVec3;

use crate::bake::noise::hash;

/// Scales alphas so that `share` of them reach the cutoff.
pub fn keep_coverage(alphas: &mut [f32], cutoff: f32, share: f32) {
    let passing = (share * alphas.len() as f32).round() as usize;
    if passing == 0 || passing >= alphas.len() {
        return;
    }
    // Mip levels of a binary mask have few distinct alphas, so ties are common. A hash breaks them evenly.
    let mut order: Vec<u32> = (0..alphas.len() as u32).collect();
    let scatter = |index: u32| hash(IVec3::X * index as i32);
    order.select_nth_unstable_by(passing, |a, b| {
        alphas[*b as usize].total_cmp(&alphas[*a as usize]).then_with(|| scatter(*a).cmp(&scatter(*b)))
    });
    let weakest = order[..passing].iter().map(|index| alphas[*index as usize]).fold(1.0, f32::min);
    let scale = cutoff / weakest.midpoint(alphas[order[passing] as usize]).max(1e-4);
    let margin = 1.0 / 255.0;
    for (rank, index) in order.into_iter().enumerate() {
        let scaled = alphas[index as usize] * scale;
        let kept = if rank < passing { scaled.max(cutoff + margin) } else { scaled.min(cutoff - margin) };
        alphas[index as usize] = kept.clamp(0.0, 1.0);
    }
}
