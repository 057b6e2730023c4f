//! Straightening the borders between charts, which growing leaves as staircases.

use std::collections::BTreeMap;

use glam::Vec3;
use indexmap::IndexMap;

use super::min_cut::{Role, min_cut};

/// How many triangles deep into each chart a border may move at a time, and how often.
const REACH: u32 = 10;
const ROUNDS: u32 = 3;

/// Lengths are rounded to this share of their mean, so that staircases of equal length tie, and the outermost wins.
const STEPS_A_MEAN_LENGTH: f32 = 24.0;

pub struct Borders<'a, C, F> {
    /// A triangle's corners in space.
    pub corners: C,
    pub neighbours: &'a [[Option<u32>; 3]],
    /// Whether a triangle faces near enough a chart's way to join it.
    pub fits: F,
}

impl<C: Fn(u32) -> [Vec3; 3], F: Fn(u32, u32) -> bool> Borders<'_, C, F> {
    /// Moves each border between two charts to the shortest line of edges near it.
    pub fn straighten(&self, owners: &mut [u32]) {
        for _ in 0..ROUNDS {
            let mut borders: BTreeMap<[u32; 2], Vec<u32>> = BTreeMap::new();
            for (triangle, across) in self.neighbours.iter().enumerate() {
                for other in across.iter().flatten().filter(|other| owners[**other as usize] > owners[triangle]) {
                    borders
                        .entry([owners[triangle], owners[*other as usize]])
                        .or_default()
                        .extend([triangle as u32, *other]);
                }
            }
            borders.into_iter().for_each(|(charts, beside)| self.shorten(charts, &beside, owners));
        }
    }

    fn shorten(&self, charts: [u32; 2], beside: &[u32], owners: &mut [u32]) {
        let band = self.band(charts, beside, owners);
        // A chart keeps at least the far half of what it has, or the shortest border would be none at all.
        let deepest = charts.map(|chart| {
            let depths =
                band.iter().filter(|(triangle, _)| owners[**triangle as usize] == chart).map(|(_, depth)| *depth);
            depths.max().map_or(0, |most| if most == REACH { REACH } else { most.div_ceil(2) })
        });
        let role = |(&triangle, &depth): (&u32, &u32)| {
            let side = usize::from(owners[triangle as usize] == charts[1]);
            let is_free = depth < deepest[side] && (self.fits)(triangle, charts[1 - side]);
            if is_free { Role::Free } else { [Role::Source, Role::Sink][side] }
        };
        let roles: Vec<Role> = band.iter().map(role).collect();
        let mut lengths = Vec::new();
        for (node, &triangle) in band.keys().enumerate() {
            let corners = (self.corners)(triangle);
            for (side, other) in self.neighbours[triangle as usize].iter().enumerate() {
                let other = other.and_then(|other| band.get_index_of(&other)).filter(|other| *other > node);
                lengths.extend(other.map(|other| (node, other, corners[side].distance(corners[(side + 1) % 3]))));
            }
        }
        let step = lengths.iter().map(|edge| edge.2).sum::<f32>() / lengths.len() as f32 / STEPS_A_MEAN_LENGTH;
        let edges: Vec<_> =
            lengths.into_iter().map(|(from, to, length)| (from, to, ((length / step).round() as u32).max(1))).collect();
        for (triangle, is_first) in band.keys().zip(min_cut(&roles, &edges)) {
            owners[*triangle as usize] = charts[usize::from(!is_first)];
        }
    }

    /// The two charts' triangles near their border, each with its number of steps from it.
    fn band(&self, charts: [u32; 2], beside: &[u32], owners: &[u32]) -> IndexMap<u32, u32, foldhash::fast::FixedState> {
        let is_theirs = |triangle: &u32| charts.contains(&owners[*triangle as usize]);
        let mut band: IndexMap<u32, u32, _> =
            beside.iter().copied().filter(is_theirs).map(|triangle| (triangle, 0)).collect();
        let mut next = 0;
        while let Some((&triangle, &depth)) = band.get_index(next).filter(|(_, depth)| **depth < REACH) {
            for other in self.neighbours[triangle as usize].into_iter().flatten().filter(is_theirs) {
                band.entry(other).or_insert(depth + 1);
            }
            next += 1;
        }
        band
    }
}
