//! STL, as text or binary. It has only triangles.

use std::path::Path;

use glam::{Vec2, Vec3};

use super::finder::Finder;
use super::folder::read_file;
use super::limits::check_triangles;
use super::model::{Model, Part, Stance};
use super::wavefront::{Parsed, number};
use crate::asset::{Mesh, Vertex};
use crate::error::{InFile, Result};
use crate::text::Text;

const HEADER_BYTES: usize = 84;
const TRIANGLE_BYTES: usize = 50;

pub fn load_stl(path: &Path, _finder: &Finder) -> Result<Model> {
    let mut model = Model { stance: Stance::ProbablyZUp, ..Model::default() };
    let corners = corners(&read_file(path)?, &mut model.unused).in_file(path)?;
    // The stored normals are often 0, and would make a curved surface faceted.
    let mut mesh = Mesh::default();
    let mut known = foldhash::HashMap::<[u32; 3], u32>::default();
    let mut index_of = |position: Vec3| {
        *known.entry(position.to_array().map(f32::to_bits)).or_insert_with(|| {
            mesh.vertices.push(Vertex::new(position, Vec3::ZERO, Vec2::ZERO));
            mesh.vertices.len() as u32 - 1
        })
    };
    mesh.triangles = corners.as_chunks().0.iter().map(|triangle| triangle.map(&mut index_of)).collect();
    model.parts.push(Part { mesh, ..Part::default() });
    Ok(model)
}

fn corners(bytes: &[u8], unused: &mut Vec<String>) -> Parsed<Vec<Vec3>> {
    let count = bytes.get(80..).and_then(<[u8]>::first_chunk).map_or(0, |count| u32::from_le_bytes(*count) as usize);
    // A program that streams its triangles leaves the count 0.
    let whole = bytes.len().checked_sub(HEADER_BYTES).filter(|rest| count == 0 && rest.is_multiple_of(TRIANGLE_BYTES));
    let count = whole.map_or(count, |rest| rest / TRIANGLE_BYTES);
    let records = bytes.get(HEADER_BYTES..).and_then(|rest| rest.get(..count * TRIANGLE_BYTES)).filter(|_| count > 0);
    // A binary file's header may start with "solid" too, so its length decides.
    let is_text =
        Text::decode(bytes.iter().take(80).copied().collect(), Vec::new).text.to_lowercase().contains("solid");
    let corners = match records {
        Some(records) => {
            check_triangles(count)?;
            let records = records.as_chunks::<TRIANGLE_BYTES>().0;
            unused.extend(records.iter().any(|record| record[48..] != records[0][48..]).then(|| "face colours".into()));
            let position =
                |bytes: &[u8; 12]| Vec3::from([0, 1, 2].map(|axis| f32::from_le_bytes(bytes.as_chunks().0[axis])));
            records.iter().flat_map(|record| record[12..48].as_chunks().0.iter().map(position)).collect()
        }
        None if is_text => from_text(&Text::decode(bytes.into(), Vec::new).text)?,
        None => return Err("the file is cut short, or is not STL".into()),
    };
    if corners.is_empty() || !corners.len().is_multiple_of(3) {
        return Err("it has no triangles, or is cut short".into());
    }
    Ok(corners)
}

fn from_text(text: &str) -> Parsed<Vec<Vec3>> {
    let mut corners = Vec::new();
    for line in text.lines() {
        let mut words = line.split_whitespace();
        if words.next().is_some_and(|word| word.eq_ignore_ascii_case("vertex")) {
            let mut next = || number(words.next().unwrap_or_default());
            corners.push(Vec3::new(next()?, next()?, next()?));
            check_triangles(corners.len() / 3)?;
        }
    }
    Ok(corners)
}
