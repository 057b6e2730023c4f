//! Segmenting a mesh into charts that are flat enough to parameterise.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use glam::Vec3;

use super::borders::Borders;
use crate::asset::Mesh;
use crate::bake::mesh::neighbours;

/// A chart grows over faces within 55° of its mean normal, and absorbs a small neighbouring chart within 75°.
const GROWTH_COSINE: f32 = 0.57;
const SCRAP_COSINE: f32 = 0.26;

/// Keeps each chart's linear system small.
const MOST_TRIANGLES: usize = 6000;

const NO_CHART: u32 = u32::MAX;

pub struct Surface {
    /// Each triangle's normal, times twice its area.
    pub faces: Vec<Vec3>,
    neighbours: Vec<[Option<u32>; 3]>,
}

impl Surface {
    pub fn new(mesh: &Mesh) -> Self {
        let mut neighbours = neighbours(mesh);
        let faces: Vec<Vec3> = mesh.triangles.iter().map(|triangle| mesh.face_normal(*triangle)).collect();
        // At a non-manifold edge, keep only adjacency that is mutual.
        let named = neighbours.clone();
        for (triangle, across) in neighbours.iter_mut().enumerate() {
            across
                .iter_mut()
                .for_each(|other| _ = other.take_if(|other| !named[*other as usize].contains(&Some(triangle as u32))));
        }
        Self { faces, neighbours }
    }

    fn beside(&self, triangle: u32) -> impl Iterator<Item = u32> {
        self.neighbours[triangle as usize].into_iter().flatten()
    }

    fn facing(&self, triangle: u32, sum: Vec3) -> f32 {
        self.faces[triangle as usize].normalize_or_zero().dot(sum.normalize_or_zero())
    }

    /// The charts, as connected sets of triangles. Degenerate triangles are left out.
    pub fn charts(&self, mesh: &Mesh) -> Vec<Vec<u32>> {
        let mut owners = vec![NO_CHART; self.faces.len()];
        let mut normals = Vec::new();
        for seed in 0..self.faces.len() as u32 {
            if owners[seed as usize] == NO_CHART && self.faces[seed as usize] != Vec3::ZERO {
                normals.push(self.grow(mesh, seed, normals.len() as u32, &mut owners));
            }
        }
        self.absorb_scraps(&mut owners, &normals);
        let fits = |triangle: u32, chart: u32| {
            normals.get(chart as usize).is_some_and(|normal| self.facing(triangle, *normal) > SCRAP_COSINE)
        };
        let corners = |triangle: u32| mesh.positions(mesh.triangles[triangle as usize]);
        Borders { corners, neighbours: &self.neighbours, fits }.straighten(&mut owners);
        let all: Vec<u32> =
            (0..self.faces.len() as u32).filter(|triangle| owners[*triangle as usize] != NO_CHART).collect();
        self.components(&all, |a, b| owners[a as usize] == owners[b as usize])
    }

    /// Region growing. Near faces with similar normals go first, which keeps a chart compact. Returns its normals' sum.
    fn grow(&self, mesh: &Mesh, seed: u32, chart: u32, owners: &mut [u32]) -> Vec3 {
        let middle = |triangle: u32| mesh.positions(mesh.triangles[triangle as usize]).iter().sum::<Vec3>();
        let mut sum = self.faces[seed as usize];
        let mut count = 0;
        let mut open = BinaryHeap::from([Reverse((0, seed))]);
        while let Some(Reverse((_, triangle))) = open.pop().filter(|_| count < MOST_TRIANGLES) {
            if owners[triangle as usize] == NO_CHART && (triangle == seed || self.facing(triangle, sum) > GROWTH_COSINE)
            {
                owners[triangle as usize] = chart;
                sum += self.faces[triangle as usize];
                count += 1;
                let cost = |next: u32| middle(next).distance(middle(seed)) * (1.3 - self.facing(next, sum));
                open.extend(self.beside(triangle).map(|next| Reverse((cost(next).to_bits(), next))));
            }
        }
        sum
    }

    /// Merges each chart into a much larger neighbour, if all its faces are close enough to that one's normal.
    fn absorb_scraps(&self, owners: &mut [u32], normals: &[Vec3]) {
        let mut members: Vec<Vec<u32>> = vec![Vec::new(); normals.len()];
        owners
            .iter()
            .zip(0..)
            .filter(|(chart, _)| **chart != NO_CHART)
            .for_each(|(chart, triangle)| members[*chart as usize].push(triangle));
        let mut order: Vec<usize> = (0..normals.len()).collect();
        order.sort_by_key(|chart| members[*chart].len());
        for scrap in order {
            let mut around: Vec<usize> = members[scrap]
                .iter()
                .flat_map(|triangle| self.beside(*triangle))
                .map(|other| owners[other as usize] as usize)
                .collect();
            around.sort_unstable();
            around.dedup();
            let is_larger =
                |chart: &usize| normals.get(*chart).is_some_and(|sum| sum.length() > 4.0 * normals[scrap].length());
            let worst = |chart: usize| {
                members[scrap].iter().map(|triangle| self.facing(*triangle, normals[chart])).fold(1.0, f32::min)
            };
            let has_room = |chart: &usize| members[*chart].len() + members[scrap].len() < 2 * MOST_TRIANGLES;
            let best = around
                .into_iter()
                .filter(is_larger)
                .filter(has_room)
                .map(|chart| (worst(chart), chart))
                .max_by(|a, b| a.0.total_cmp(&b.0));
            if let Some((_, chart)) = best.filter(|(worst, _)| *worst > SCRAP_COSINE) {
                let taken = std::mem::take(&mut members[scrap]);
                taken.iter().for_each(|triangle| owners[*triangle as usize] = chart as u32);
                members[chart].extend(taken);
            }
        }
    }

    /// The connected pieces of a set, each in breadth-first order.
    fn components(&self, triangles: &[u32], are_joined: impl Fn(u32, u32) -> bool) -> Vec<Vec<u32>> {
        let mut left: foldhash::HashSet<u32> = triangles.iter().copied().collect();
        let mut pieces = Vec::new();
        for &first in triangles {
            let mut open = VecDeque::from_iter(left.take(&first));
            let mut piece = Vec::new();
            while let Some(triangle) = open.pop_front() {
                piece.push(triangle);
                open.extend(self.beside(triangle).filter(|next| are_joined(triangle, *next) && left.remove(next)));
            }
            pieces.extend((!piece.is_empty()).then_some(piece));
        }
        pieces
    }

    /// Splits a chart that cannot be flattened. It is in breadth-first order, so its first half is connected.
    pub fn halves(&self, mesh: &Mesh, chart: &[u32]) -> Vec<Vec<u32>> {
        let places: foldhash::HashMap<u32, u32> = chart.iter().copied().zip(0..).collect();
        let within = |across: [Option<u32>; 3]| across.map(|other| places.get(&other?).copied());
        let neighbours: Vec<_> = chart.iter().map(|triangle| within(self.neighbours[*triangle as usize])).collect();
        let corners = |place: u32| mesh.positions(mesh.triangles[chart[place as usize] as usize]);
        let mut owners: Vec<u32> = (0..chart.len()).map(|place| u32::from(place >= chart.len() / 2)).collect();
        let halved = owners.clone();
        Borders { corners, neighbours: &neighbours, fits: |_, _| true }.straighten(&mut owners);
        // In a very small chart, the shortest border is none at all.
        let owners = if owners.contains(&0) && owners.contains(&1) { owners } else { halved };
        self.components(chart, |a, b| {
            places.get(&b).is_some_and(|b| owners[*b as usize] == owners[places[&a] as usize])
        })
    }
}
