//! The mesh that is baked onto: a simplified one with a new atlas, or the user's own.

use glam::{Affine2, Vec2};

use crate::asset::Mesh;
use crate::background::Progress;
use crate::bake::atlas::unwrap;
use crate::bake::mesh::{set_coordinates, simplify};
use crate::bake::transfer::{Texels, tile_of};
use crate::bake_files::joined::{Joined, uv_area, with_tangents};
use crate::error::{Error, Result};
use crate::import::Part;
use crate::library::{DecodedAssets, SettledPart};
use crate::scene::{Preserve, Source};

/// Wide enough that the first three mip levels keep charts apart.
const GUTTER_TEXELS: f32 = 12.0;
/// Overlap is measured at this side, and counts from this share on.
const OVERLAP_SIDE: u32 = 256;
pub const SLIGHT_OVERLAP: f32 = 0.01;

pub struct LowPoly {
    /// None for a simplified mesh.
    pub source: Option<Source>,
    pub parts: Vec<SettledPart>,
    /// With the UVs and the tangents that the maps are for.
    pub joined: Joined,
}

/// Some parts that share their maps.
pub struct TextureSet {
    pub parts: Vec<usize>,
    /// For every corner of the whole mesh. Other parts' triangles have no area.
    pub corners: Vec<Vec2>,
}

/// From a part's UVs to those that are baked into. They are the file's own, whatever transform its maps have, unless
/// that transform only stretches quantized UVs back over the unit square.
pub fn to_baked_uvs(part: &SettledPart) -> Affine2 {
    let transform = part.in_file.baked_transform;
    let fits = part.mesh.vertices.iter().all(|vertex| is_in_unit_square(vertex.st));
    if fits && transform.matrix2.determinant() > 1.01 { Affine2::IDENTITY } else { transform.inverse() }
}

pub fn in_baked_uvs(part: &SettledPart) -> Mesh {
    let (mut mesh, transform) = (part.mesh.clone(), to_baked_uvs(part));
    mesh.vertices.iter_mut().for_each(|vertex| vertex.st = transform.transform_point2(vertex.st));
    mesh
}

fn is_in_unit_square(st: Vec2) -> bool {
    st.abs_diff_eq(Vec2::splat(0.5), 0.501)
}

impl LowPoly {
    pub fn simplified(dense: &Mesh, source: &Source, triangles: u32, side: u32, progress: &Progress) -> Result<Self> {
        progress.begin("Simplifying", 1)?;
        let mut mesh = simplify(dense, triangles as usize)?;
        if mesh.triangles.is_empty() {
            return Err(Error::new(source, format!("nothing is left of it at {triangles} triangles")));
        }
        let (coordinates, _) = unwrap(&mesh, Preserve::Stretch, (GUTTER_TEXELS / side as f32).min(0.02), progress)?;
        set_coordinates(&mut mesh, &coordinates);
        mesh.vertices.iter_mut().for_each(|vertex| vertex.color = [255; 4]);
        let mut part = SettledPart::without_mesh(Part { has_coordinates: true, ..Part::default() });
        (part.mesh, part.has_own_tangents) = (with_tangents(mesh, false), true);
        Ok(Self { source: None, joined: [part.mesh.clone()].into_iter().collect(), parts: vec![part] })
    }

    pub fn open(decoded: &DecodedAssets, source: &Source) -> Result<Self> {
        let parts = SettledPart::of_mesh(decoded, source)?;
        let as_in_file = |part: &SettledPart| with_tangents(in_baked_uvs(part), part.has_own_tangents);
        let joined: Joined = parts.iter().map(as_in_file).collect();
        let bare = parts.iter().find(|part| !part.in_file.has_coordinates);
        if bare.is_some() || uv_area(&joined.coordinates()) == 0.0 {
            let what = bare.filter(|_| parts.len() > 1).map_or("it".into(), |part| format!("its part {}", part.name));
            return Err(Error::new(source, format!("{what} has no UVs to bake into; `bake atlas` gives it some")));
        }
        Ok(Self { source: Some(source.clone()), parts, joined })
    }

    /// One set for all the parts, unless different materials use the same UVs, and so have maps of their own.
    pub fn texture_sets(&self) -> Vec<TextureSet> {
        let all = self.joined.coordinates();
        let set_of = |parts: Vec<usize>| {
            let mut corners = vec![Vec2::ZERO; all.len()];
            for range in parts.iter().map(|part| self.joined.corners_of(*part)) {
                corners[range.clone()].copy_from_slice(&all[range]);
            }
            TextureSet { parts, corners }
        };
        let overlap = |corners: &[Vec2]| Texels::new(corners, OVERLAP_SIDE).overlap;
        let indices = || 0..self.parts.len();
        let like = |part: usize| indices().filter(move |other| self.parts[*other].name == self.parts[part].name);
        let separate: Vec<TextureSet> = indices()
            .filter(|part| like(*part).next() == Some(*part))
            .map(|part| set_of(like(part).collect()))
            .collect();
        let shares_uvs = separate.len() > 1
            && overlap(&all) > SLIGHT_OVERLAP + separate.iter().map(|set| overlap(&set.corners)).fold(0.0, f32::max);
        if shares_uvs { separate } else { vec![set_of(indices().collect())] }
    }
}

impl TextureSet {
    pub fn is_in_unit_square(&self) -> bool {
        self.corners.iter().copied().all(is_in_unit_square)
    }

    /// Whether a triangle lies across the edge of a tile, so that part of it gets no texels.
    pub fn crosses_tiles(&self) -> bool {
        let crosses = |triangle: &[Vec2; 3]| {
            triangle.iter().any(|st| !(st - tile_of(triangle)).abs_diff_eq(Vec2::splat(0.5), 0.51))
        };
        self.corners.as_chunks().0.iter().any(crosses)
    }
}
