//! How triangles lie in one map: their charts, and which texels they cover once or several times.

use foldhash::{HashMap, HashMapExt, HashSet};
use glam::{IVec2, UVec2, Vec2, Vec3};

use super::subject::{MapUse, Subject};
use super::surface::Point;
use crate::asset::{Grid, fill_convex};
use crate::library::UvSource;
use crate::scene::{Map, Wrap};

/// A map is taken for a tiling one if charts with this share of the surface reach beyond one copy of it.
const TILED_SHARE: f32 = 0.05;
/// Exporters let a chart reach this far over the map's edge.
const SLACK: f32 = 0.01;
/// A palette's faces read less than this share of it.
const PALETTE_SHARE: f32 = 0.05;
const FINEST_SIDE: f32 = 1024.0;
/// Limits the work for triangles that lie in many layers.
const MOST_CELLS_FILLED: f32 = 3e7;
const NO_TRIANGLE: u32 = u32::MAX;

pub struct Triangle {
    /// In the unit square.
    pub st: [Vec2; 3],
    pub map: Map,
    surface: u32,
    index: u32,
    /// Charts that overlap count as one.
    pub chart: u32,
    /// The least and the largest corner of its chart, before any were joined.
    bounds: [Vec2; 2],
    /// On the model.
    pub area: f32,
    pub is_mirrored: bool,
    /// Whether an earlier triangle has the same three UVs.
    pub is_copy: bool,
    /// Whether it belongs to the first variant that uses the map. Those of others are never drawn with it.
    is_shown: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cover {
    None,
    Once,
    /// By triangles with the same UVs, as those of a repeated or mirrored piece have.
    Stacked,
    /// By different triangles.
    Crossed,
}

pub struct Layout {
    pub triangles: Vec<Triangle>,
    pub cover: Grid<Cover>,
    /// The first triangle in each cell.
    owners: Grid<u32>,
    /// Whether any of a cell's triangles is mirrored.
    mirrored: Grid<bool>,
}

/// An edge of a chart, which has the chart on its left.
#[derive(Clone, Copy)]
pub struct Border {
    pub triangle: usize,
    pub corners: [usize; 2],
}

/// All that a layout follows from. None if the map does not lie on a mesh's own UVs.
pub type Placements = Option<Vec<(usize, UvSource, [Wrap; 2])>>;

pub fn placements(subject: &Subject, uses: &[MapUse]) -> Placements {
    let of_use = |used: &MapUse| {
        let surface = &subject.surfaces[used.surface];
        Some((used.surface, surface.uvs(used.map)?, surface.wrap(used.map)))
    };
    let mut all = uses.iter().map(of_use).collect::<Option<Vec<_>>>()?;
    all.dedup();
    Some(all)
}

/// Twice the signed area.
pub fn winding([a, b, c]: [Vec2; 3]) -> f32 {
    (b - a).perp_dot(c - a)
}

fn rounded(st: Vec2) -> [i32; 2] {
    IVec2::to_array(&(st * 65536.0).round().as_ivec2())
}

/// Disjoint sets of numbers.
#[derive(Default)]
struct Sets(Vec<u32>);

impl Sets {
    fn add(&mut self) -> u32 {
        self.0.push(self.0.len() as u32);
        self.0.len() as u32 - 1
    }

    fn root(&mut self, mut member: u32) -> u32 {
        while self.0[member as usize] != member {
            self.0[member as usize] = self.0[self.0[member as usize] as usize];
            member = self.0[member as usize];
        }
        member
    }

    fn join(&mut self, a: u32, b: u32) {
        let (a, b) = (self.root(a), self.root(b));
        self.0[a as usize] = b;
    }
}

impl Triangle {
    pub fn point(&self, weights: Vec3) -> Point {
        Point { surface: self.surface as usize, triangle: self.index as usize, weights }
    }

    /// The point that reads this place.
    pub fn point_at(&self, st: Vec2) -> Point {
        let [a, b, c] = self.st;
        let weights = Vec3::from([[st, b, c], [a, st, c], [a, b, st]].map(winding)) / winding(self.st);
        self.point(if weights.is_finite() { weights } else { Vec3::splat(1.0 / 3.0) })
    }

    /// Whether its chart runs from one edge of the map to the other, as a trim sheet's do.
    pub fn is_of_strip(&self) -> bool {
        (self.bounds[1] - self.bounds[0]).max_element() > 1.0 - SLACK
    }

    /// Whether its chart is so small that it takes one colour.
    pub fn is_of_dot(&self) -> bool {
        (self.bounds[1] - self.bounds[0]).max_element() < SLACK
    }

    /// Whether it has no area in the map, as when a face takes one colour of a palette.
    pub fn is_collapsed(&self) -> bool {
        winding(self.st).abs() < 1e-11
    }
}

impl Layout {
    /// None if the map tiles, or does not lie on a mesh's own UVs.
    pub fn of(subject: &Subject, uses: &[MapUse]) -> Option<Self> {
        let (mut triangles, mut charts) = (Vec::new(), Sets::default());
        let mut corners = HashMap::new();
        for (surface, uvs, _) in placements(subject, uses)? {
            let own = &subject.surfaces[surface];
            let map = uses.iter().find(|used| used.surface == surface && own.uvs(used.map) == Some(uvs))?.map;
            let is_shown = own.variant == subject.surfaces[uses[0].surface].variant;
            for index in own.triangles() {
                let (st, area) = (own.corners(index).map(|corner| uvs.of(corner)), own.area_of(index));
                if area > 0.0 && winding(st).is_finite() {
                    let positions = own.positions(index).map(|position| (position + 0.0).to_array().map(f32::to_bits));
                    let [chart, b, c] = [0, 1, 2]
                        .map(|at| *corners.entry((positions[at], rounded(st[at]))).or_insert_with(|| charts.add()));
                    [b, c].into_iter().for_each(|other| charts.join(other, chart));
                    let is_mirrored = winding(st) * own.to_world.determinant() < 0.0;
                    let (surface, index) = (surface as u32, index as u32);
                    triangles.push(Triangle {
                        st,
                        map,
                        surface,
                        index,
                        chart,
                        bounds: [Vec2::ZERO; 2],
                        area,
                        is_mirrored,
                        is_copy: false,
                        is_shown,
                    });
                }
            }
        }
        drop(corners);
        triangles.iter_mut().for_each(|triangle| triangle.chart = charts.root(triangle.chart));
        fold_charts(subject, &mut triangles).then(|| Self::filled(triangles, charts))
    }

    fn filled(mut triangles: Vec<Triangle>, mut charts: Sets) -> Self {
        let (mut firsts, mut has_copy) = (HashMap::new(), vec![false; triangles.len()]);
        let mut has_mirror = has_copy.clone();
        for (number, triangle) in triangles.iter_mut().enumerate().filter(|(_, triangle)| !triangle.is_collapsed()) {
            let mut key = triangle.st.map(rounded);
            key.sort_unstable();
            let (first, chart) = *firsts.entry(key).or_insert((number, triangle.chart));
            triangle.is_copy = first != number;
            has_copy[first] |= triangle.is_copy && triangle.is_shown;
            has_mirror[first] |= triangle.is_mirrored;
            charts.join(triangle.chart, chart);
        }
        let originals = || triangles.iter().zip(0_u32..).filter(|(triangle, _)| !triangle.is_copy);
        let layers: f32 = originals().map(|(triangle, _)| winding(triangle.st).abs() / 2.0).sum();
        let size = UVec2::splat((MOST_CELLS_FILLED / layers).sqrt().clamp(32.0, FINEST_SIDE) as u32);
        let (mut cover, mut owners) = (Grid::from_fn(size, |_| Cover::None), Grid::from_fn(size, |_| NO_TRIANGLE));
        let mut mirrored = Grid::from_fn(size, |_| false);
        for (triangle, number) in originals() {
            fill_convex(&triangle.st.map(|st| st * size.as_vec2()), size, |cell| {
                let cell = (cell.y * size.x + cell.x) as usize;
                mirrored.values[cell] |= has_mirror[number as usize];
                match triangles.get(owners.values[cell] as usize) {
                    None => {
                        owners.values[cell] = number;
                        cover.values[cell] = if has_copy[number as usize] { Cover::Stacked } else { Cover::Once };
                    }
                    Some(owner) => {
                        charts.join(triangle.chart, owner.chart);
                        // Two charts with one outline are copies, however they are cut into triangles.
                        let is_copy =
                            triangle.chart != owner.chart && triangle.bounds.map(rounded) == owner.bounds.map(rounded);
                        let own = if is_copy { Cover::Stacked } else { Cover::Crossed };
                        if triangle.is_shown {
                            cover.values[cell] = own.max(cover.values[cell]);
                        }
                    }
                }
            });
        }
        // A triangle with no area still reads its texels.
        for (triangle, number) in originals().filter(|(triangle, _)| triangle.is_collapsed()) {
            for cell in triangle.st.map(|st| cell_of(st, size)) {
                if owners.values[cell] == NO_TRIANGLE {
                    (owners.values[cell], cover.values[cell]) = (number, Cover::Once);
                }
            }
        }
        triangles.iter_mut().for_each(|triangle| triangle.chart = charts.root(triangle.chart));
        Self { triangles, cover, owners, mirrored }
    }

    pub fn cover_at(&self, st: Vec2) -> Cover {
        self.cover.values[cell_of(st, self.cover.size)]
    }

    pub fn is_mirrored_at(&self, st: Vec2) -> bool {
        self.mirrored.values[cell_of(st, self.mirrored.size)]
    }

    pub fn triangle_at(&self, st: Vec2) -> Option<&Triangle> {
        self.triangles.get(self.owners.values[cell_of(st, self.owners.size)] as usize)
    }

    /// The share of the map that is covered at least so.
    pub fn share(&self, least: Cover) -> f32 {
        self.cover.values.iter().filter(|cover| **cover >= least).count() as f32 / self.cover.values.len() as f32
    }

    /// Whether the faces only pick flat colours from the map.
    pub fn is_palette(&self) -> bool {
        self.surface_share(|triangle| triangle.is_of_dot() || triangle.is_collapsed()) > 0.5
            && self.share(Cover::Once) < PALETTE_SHARE
    }

    /// The share of the model's surface whose triangles are of this kind.
    pub fn surface_share(&self, holds: impl Fn(&Triangle) -> bool) -> f32 {
        let shown = || self.triangles.iter().filter(|triangle| triangle.is_shown);
        let area = |triangle: &Triangle| f64::from(triangle.area);
        let whole = shown().map(area).sum::<f64>().max(f64::MIN_POSITIVE);
        (shown().filter(|triangle| holds(triangle)).map(area).fold(0.0, |sum, area| sum + area) / whole) as f32
    }

    pub fn borders(&self) -> Vec<Border> {
        let solid = self.triangles.iter().enumerate().filter(|(_, own)| !own.is_copy && !own.is_collapsed());
        let edges = solid.flat_map(|(triangle, own)| {
            let order = if winding(own.st) > 0.0 { [[0, 1], [1, 2], [2, 0]] } else { [[1, 0], [2, 1], [0, 2]] };
            order.map(|corners| Border { triangle, corners })
        });
        let key = |triangle: usize, corners: [usize; 2]| {
            (self.triangles[triangle].chart, corners.map(|corner| rounded(self.triangles[triangle].st[corner])))
        };
        let known: HashSet<_> = edges.clone().map(|edge| key(edge.triangle, edge.corners)).collect();
        edges.filter(|&Border { triangle, corners: [from, to] }| !known.contains(&key(triangle, [to, from]))).collect()
    }
}

fn cell_of(st: Vec2, size: UVec2) -> usize {
    let cell = (st * size.as_vec2()).as_uvec2().min(size - 1);
    (cell.y * size.x + cell.x) as usize
}

/// Moves each chart from its copy of the map into the unit square. Returns false if the map tiles.
fn fold_charts(subject: &Subject, triangles: &mut Vec<Triangle>) -> bool {
    let mut bounds: HashMap<u32, [Vec2; 2]> = HashMap::new();
    for Triangle { st: [a, b, c], chart, .. } in triangles.iter() {
        let [low, high] = bounds.entry(*chart).or_insert([*a; 2]);
        (*low, *high) = (low.min(*a).min(*b).min(*c), high.max(*a).max(*b).max(*c));
    }
    let (mut whole, mut beyond) = (0.0, 0.0);
    for triangle in triangles.iter_mut() {
        let [low, high] = bounds[&triangle.chart];
        let folding = Wrap::folding(subject.surfaces[triangle.surface as usize].wrap(triangle.map), low.midpoint(high));
        triangle.st = triangle.st.map(|st| folding.transform_point2(st));
        let [a, b] = [low, high].map(|st| folding.transform_point2(st));
        triangle.bounds = [a.min(b), a.max(b)];
        let fits = (a - 0.5).abs().max((b - 0.5).abs()).max_element() <= 0.5 + SLACK;
        whole += f64::from(triangle.area);
        beyond += if fits { 0.0 } else { f64::from(triangle.area) };
        // A small piece that tiles would overlap everything.
        triangle.area *= f32::from(fits);
    }
    triangles.retain(|triangle| triangle.area > 0.0);
    whole > 0.0 && beyond <= f64::from(TILED_SHARE) * whole
}
