//! Draws a mesh's UV layout, with its seams, overlaps and flipped triangles.

use std::sync::{Arc, OnceLock};

use egui::{Color32, ColorImage};
use glam::{UVec2, Vec2, uvec2, vec2};
use rayon::prelude::*;

use crate::asset::{Mesh, fill_convex, trace_line};
use crate::bake::mesh::{EdgeKind, edge_kinds};
use crate::library::UvSource;
use crate::ui::{FLIPPED, OVERLAP, SEAM};
use crate::workspace::UvView;

/// A triangle's edges fade in as its height on screen, in points, grows from the first value to the second.
const LEGIBLE_HEIGHTS: [f32; 2] = [2.0, 12.0];

/// Seams are dimmed if they would cover more than this fraction of the view, as in a scan with many charts.
const MOST_SEAM_INK: f32 = 0.12;

#[derive(Clone)]
pub struct UvMesh {
    pub mesh: Arc<Mesh>,
    pub source: UvSource,
    pub edges: Arc<OnceLock<Vec<[EdgeKind; 3]>>>,
}

impl PartialEq for UvMesh {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.mesh, &other.mesh) && self.source == other.source
    }
}

pub struct DrawnUvs {
    pub image: ColorImage,
    pub seams: usize,
    pub flipped: usize,
    pub overlap: f32,
}

/// The coverage of one pixel.
#[derive(Clone, Copy, Default)]
struct Ink {
    triangles: u8,
    is_flipped: bool,
    /// How far the triangle's edges have faded, from 0 to 1. A faint fill replaces them.
    veil: f32,
    edge: f32,
    seam: f32,
}

pub fn draw_uvs(meshes: &[UvMesh], view: UvView, scale: f32) -> DrawnUvs {
    let size = view.pixels;
    let index = |at: UVec2| (at.y * size.x + at.x) as usize;
    let mut inks = vec![Ink::default(); size.element_product() as usize];
    let to_pixels =
        |st: Vec2| (st - vec2(view.min.x, view.max.y)) / (view.max - view.min) * size.as_vec2() * vec2(1.0, -1.0);
    let (mut seam_sides, mut flipped) = (0, 0);
    for UvMesh { mesh, source, edges } in meshes {
        let kinds = edges.get_or_init(|| edge_kinds(mesh, |vertex| source.own(vertex)));
        for (triangle, kinds) in mesh.triangles.iter().zip(kinds) {
            let [a, b, c] = mesh.corners(*triangle).map(|vertex| source.of(vertex));
            let is_flipped = (b - a).perp_dot(c - a) < 0.0;
            flipped += usize::from(is_flipped);
            seam_sides += kinds.iter().filter(|kind| **kind == EdgeKind::Seam).count();
            let [a, b, c] = [a, b, c].map(to_pixels);
            let height = (b - a).perp_dot(c - a).abs() / a.distance(b).max(b.distance(c)).max(c.distance(a)) / scale;
            let [least, full] = LEGIBLE_HEIGHTS;
            let strength = ((height - least) / (full - least)).clamp(0.0, 1.0).max(0.0);
            fill_convex(&[a, b, c], size, |at| {
                let ink = &mut inks[index(at)];
                ink.triangles = ink.triangles.saturating_add(1);
                ink.is_flipped |= is_flipped;
                ink.veil = 1.0 - strength;
            });
            for (ends, kind) in [[a, b], [b, c], [c, a]].into_iter().zip(kinds) {
                let mut line = |width: f32, strength: f32, of: fn(&mut Ink) -> &mut f32| {
                    trace_line(ends, width * scale, size, |at, covered| {
                        let ink = of(&mut inks[index(at)]);
                        *ink = ink.max(covered * strength);
                    });
                };
                match kind {
                    EdgeKind::Seam => line(1.6, 1.0, |ink| &mut ink.seam),
                    EdgeKind::Open => line(1.6, 1.0, |ink| &mut ink.edge),
                    EdgeKind::Inner if strength > 0.0 => line(1.0, 0.8 * strength.sqrt(), |ink| &mut ink.edge),
                    EdgeKind::Inner => {}
                }
            }
        }
    }
    let covered_by = |least: u8| inks.iter().filter(|ink| ink.triangles >= least).count() as f32;
    let overlap = covered_by(2) / covered_by(1).max(1.0);
    DrawnUvs { image: colored(&inks, size, scale), seams: seam_sides / 2, flipped, overlap }
}

fn colored(inks: &[Ink], size: UVec2, scale: f32) -> ColorImage {
    let seam_strength = (MOST_SEAM_INK * inks.len() as f32 / inks.iter().map(|ink| ink.seam).sum::<f32>()).min(1.0);
    let at = |pixel: UVec2| inks[(pixel.y * size.x + pixel.x) as usize];
    let color = |pixel: UVec2| {
        let ink = at(pixel);
        // Overlaps and flips are hatched in different directions, so that both show, and the texture through them.
        let hatch = |across: u32| if (across as f32 / scale) % 9.0 < 2.0 { 0.8 } else { 0.1 };
        let beside = at(pixel.saturating_sub(UVec2::ONE));
        let layers = [
            (Color32::WHITE, 0.1 * ink.veil),
            (OVERLAP, f32::from(ink.triangles > 1) * hatch(pixel.x + pixel.y)),
            (FLIPPED, f32::from(ink.is_flipped) * hatch(pixel.x + size.y - pixel.y)),
            // A drop shadow keeps the lines visible on white.
            (Color32::BLACK, 0.6 * beside.edge.max(beside.seam * seam_strength)),
            (Color32::WHITE, ink.edge),
            (SEAM, ink.seam * seam_strength),
        ];
        let present = layers.into_iter().filter(|(_, share)| *share > 0.0);
        present.fold(Color32::TRANSPARENT, |under, (color, share)| under.blend(color.gamma_multiply(share.min(1.0))))
    };
    let pixels = (0..size.element_product()).into_par_iter().map(|index| color(uvec2(index % size.x, index / size.x)));
    ColorImage::new([size.x as usize, size.y as usize], pixels.collect())
}
