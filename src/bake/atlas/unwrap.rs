//! The steps of unwrapping, in order.

use glam::Vec2;
use rayon::prelude::*;

use super::charts::Surface;
use super::flatten::{Flat, flatten};
use super::pack::pack;
use crate::asset::Mesh;
use crate::background::Progress;
use crate::bake::mesh::weld;
use crate::error::{Error, Result};
use crate::scene::Preserve;

/// Four texels in an atlas of 1024².
pub const GUTTER: f32 = 4.0 / 1024.0;

/// UVs for each corner of each triangle, and the number of charts. `gutter` is the least distance between two charts. A
/// degenerate triangle gets degenerate UVs.
pub fn unwrap(mesh: &Mesh, preserve: Preserve, gutter: f32, progress: &Progress) -> Result<(Vec<Vec2>, usize)> {
    progress.begin("Cutting charts", 1)?;
    let surface = Surface::new(mesh);
    let (points, _) = weld(mesh);
    let charts = surface.charts(mesh);

    progress.begin("Flattening charts", mesh.triangles.len())?;
    let corners_of = |triangle: u32| {
        let corners = mesh.triangles[triangle as usize];
        (corners.map(|index| points[index as usize]), mesh.positions(corners))
    };
    let lay_out = |chart: Vec<u32>| {
        let mut open = vec![chart];
        let mut flats = Vec::new();
        while let Some(chart) = open.pop().filter(|_| !progress.is_cancelled()) {
            let normal = chart.iter().map(|triangle| surface.faces[*triangle as usize]).sum();
            match flatten(&chart, corners_of, normal, preserve) {
                Some(flat) => progress.advance(flats.push_mut(flat).members.len()),
                None if chart.len() > 1 => open.extend(surface.halves(mesh, &chart)),
                // A single triangle fails only if it is nearly degenerate.
                None => {}
            }
        }
        flats
    };
    let flats: Vec<Flat> = charts.into_par_iter().flat_map_iter(lay_out).collect();

    progress.begin("Packing charts", 1)?;
    let places = pack(&flats, gutter)
        .ok_or_else(|| Error::new("the atlas", format!("its {} charts are too many to pack", flats.len())))?;
    let mut corners = vec![[Vec2::ZERO; 3]; mesh.triangles.len()];
    for (flat, place) in flats.iter().zip(places) {
        for (member, triangle) in flat.members.iter().zip(&flat.triangles) {
            corners[*member as usize] = triangle.map(|index| place.transform_point2(flat.points[index as usize]));
        }
    }
    Ok((corners.into_flattened(), flats.len()))
}
