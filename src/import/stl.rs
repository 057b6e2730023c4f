//! STL, as text or binary. It has only triangles, which the binary form may colour.

use std::path::Path;

use glam::{Vec2, Vec3};

use super::finder::Finder;
use super::limits::check_triangles;
use super::model::{Model, Part, Stance};
use super::wavefront::{Parsed, number};
use crate::asset::{Mesh, Vertex, to_byte};
use crate::error::{InFile, Result};
use crate::files;
use crate::text::Text;

const HEADER_BYTES: usize = 84;
const TRIANGLE_BYTES: usize = 50;

type Color = [u8; 4];
const WHITE: Color = [255; 4];

pub fn load_stl(path: &Path, _finder: &Finder) -> Result<Model> {
    let mut model = Model { stance: Stance::ProbablyZUp, ..Model::default() };
    let (corners, colors) = corners(&files::read(path)?, &mut model.unused).in_file(path)?;
    // The stored normals are often 0, and would make a curved surface faceted.
    let mut mesh = Mesh::default();
    let mut known = foldhash::HashMap::<([u32; 3], Color), u32>::default();
    let mut index_of = |position: Vec3, color: Color| {
        *known.entry((position.to_array().map(f32::to_bits), color)).or_insert_with(|| {
            mesh.vertices.push(Vertex { color, ..Vertex::new(position, Vec3::ZERO, Vec2::ZERO) });
            mesh.vertices.len() as u32 - 1
        })
    };
    let colored = corners.as_chunks().0.iter().zip(colors.into_iter().chain(std::iter::repeat(WHITE)));
    mesh.triangles = colored.map(|(triangle, color)| triangle.map(|corner| index_of(corner, color))).collect();
    model.parts.push(Part { mesh, ..Part::default() });
    Ok(model)
}

/// A triangle's two spare bytes hold five bits a channel and a flag. Magics names the whole object's colour in the
/// header, has red in the lowest bits, and clears the flag for a colour. VisCAM and SolidView do the opposite.
fn color_of(spare: u16, object_color: Option<Color>) -> Color {
    let channel = |shift: u16| to_byte(f32::from(spare >> shift & 31) / 31.0);
    match (object_color, spare >> 15 == 1) {
        (Some(whole), true) => whole,
        (Some(_), false) => [channel(0), channel(5), channel(10), 255],
        (None, true) => [channel(10), channel(5), channel(0), 255],
        (None, false) => WHITE,
    }
}

fn colors(header: &[u8], records: &[[u8; TRIANGLE_BYTES]], unused: &mut Vec<String>) -> Vec<Color> {
    let stated = header.windows(9).find_map(|text| text.strip_prefix(b"COLOR="));
    let object_color = stated.map(|color| [color[0], color[1], color[2], 255]);
    let spares = records.iter().map(|record| u16::from_le_bytes([record[48], record[49]]));
    // A program that has no colours leaves 0, which is not meant as black.
    if spares.clone().all(|spare| spare == 0) {
        return object_color.map_or(Vec::new(), |color| vec![color; records.len()]);
    }
    let is_unknown = object_color.is_none() && spares.clone().all(|spare| spare >> 15 == 0);
    unused.extend(
        (is_unknown && records.iter().any(|record| record[48..] != records[0][48..])).then(|| "face attributes".into()),
    );
    spares.map(|spare| color_of(spare, object_color)).collect()
}

/// Three corners for each triangle, and its colour if the file has any.
fn corners(bytes: &[u8], unused: &mut Vec<String>) -> Parsed<(Vec<Vec3>, Vec<Color>)> {
    let count = bytes.get(80..).and_then(<[u8]>::first_chunk).map_or(0, |count| u32::from_le_bytes(*count) as usize);
    // A program that streams its triangles leaves the count 0.
    let whole = bytes.len().checked_sub(HEADER_BYTES).filter(|rest| count == 0 && rest.is_multiple_of(TRIANGLE_BYTES));
    let count = whole.map_or(count, |rest| rest / TRIANGLE_BYTES);
    let records = bytes.get(HEADER_BYTES..).and_then(|rest| rest.get(..count * TRIANGLE_BYTES)).filter(|_| count > 0);
    // A binary file's header may start with "solid" too, so its length decides.
    let is_text =
        Text::decode(bytes.iter().take(80).copied().collect(), Vec::new).text.to_lowercase().contains("solid");
    let mut face_colors = Vec::new();
    let corners = match records {
        Some(records) => {
            check_triangles(count)?;
            let records = records.as_chunks::<TRIANGLE_BYTES>().0;
            face_colors = colors(&bytes[..80], records, unused);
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
    Ok((corners, face_colors))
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
