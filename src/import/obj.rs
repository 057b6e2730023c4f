//! Wavefront OBJ. Parsed here so that an error has its line and a concave polygon keeps its shape.

use std::collections::HashMap;
use std::path::Path;

use encoding_rs::Encoding;
use glam::{DVec2, DVec3, Vec2, Vec3, dvec3};
use indexmap::IndexMap;

use super::finder::Finder;
use super::limits::check_triangles;
use super::model::{Model, Part, Stance, origin_near};
use super::mtl::{self, MtlMaterial};
use super::polygon::triangulate;
use super::wavefront::{Parsed, precise_number, statements, words};
use crate::asset::{Mesh, Vertex, to_byte};
use crate::error::{Error, Result};
use crate::files;
use crate::text::Text;

/// What a face's corner has beside its position: its group, and the indices of its UV and its normal.
type Corner = (u32, Option<u32>, Option<u32>);

#[derive(Default)]
struct Group {
    mesh: Mesh,
    has_coordinates: bool,
}

/// The vertex that was made for each corner. Most positions have one, which a list finds much faster than a map.
#[derive(Default)]
struct KnownCorners {
    first: Vec<Option<(Corner, u32)>>,
    further: foldhash::HashMap<(u32, Corner), u32>,
}

impl KnownCorners {
    /// The corner's vertex, or `fresh` if it has none yet.
    fn vertex(&mut self, position: u32, corner: Corner, fresh: u32) -> u32 {
        self.first.resize(self.first.len().max(position as usize + 1), None);
        match *self.first[position as usize].get_or_insert((corner, fresh)) {
            (first, vertex) if first == corner => vertex,
            _ => *self.further.entry((position, corner)).or_insert(fresh),
        }
    }
}

#[derive(Default)]
struct Parser {
    positions: Vec<(Vec3, Option<Vec3>)>,
    coordinates: Vec<Vec2>,
    normals: Vec<Vec3>,
    libraries: Vec<String>,
    /// By material name.
    groups: IndexMap<String, Group>,
    current: usize,
    known: KnownCorners,
    /// The last face's vertices, kept to reuse the allocation.
    polygon: Vec<u32>,
    triangles: usize,
    /// Faces with fewer than three corners, which are left out.
    short_faces: usize,
    /// Some scanners write colours from 0 to 255.
    has_byte_colors: bool,
    origin: DVec3,
    first_object: Option<String>,
    has_lines: bool,
    has_curves: bool,
}

pub fn load_obj(path: &Path, finder: &Finder) -> Result<Model> {
    let mut parser = Parser::default();
    parser.groups.insert(String::new(), Group::default());
    let text = Text::decode(files::read(path)?, || finder.nearby_names());
    statements(&text.text, path, |keyword, rest| parser.statement(keyword, rest), Err)?;
    if parser.triangles == 0 {
        return Err(Error::file(path, "it has no faces"));
    }

    let mut model = Model { origin: parser.origin, stance: Stance::ProbablyYUp, ..Model::default() };
    model.notes.extend(text.guess().map(|guess| Error::file(path, guess)));
    model.leave_out("points and lines", parser.has_lines);
    model.leave_out("free-form curves and surfaces", parser.has_curves);
    let encoding = text.encoding;
    drop(text);
    let mut materials = HashMap::new();
    let twin = files::file_name(&path.with_extension("mtl"));
    if parser.libraries.is_empty() && parser.groups.len() > 1 && finder.exists(&files::folder_of(path).join(&twin)) {
        model.notes.push(Error::file(path, format!("it names no MTL file, so {twin} is used")));
        parser.libraries.push(twin);
    }
    for file in parser.libraries.iter().flat_map(|names| library_files(path, names, finder)) {
        match mtl::load(&file, &mut model) {
            Ok(loaded) => {
                materials.extend(loaded);
                model.companions.push(file);
            }
            Err(error) => {
                model.warnings.push(error);
                model.unreadable.push(file);
            }
        }
    }
    let libraries_were_read = model.warnings.is_empty() && !parser.libraries.is_empty();
    if parser.short_faces > 0 {
        model.warnings.push(Error::file(
            path,
            format!("{} of its faces have fewer than 3 corners, and are left out", parser.short_faces),
        ));
    }
    let only = materials.iter().next().filter(|_| materials.len() == 1 && parser.groups.len() == 1);
    model.notes.extend(only.map(|(name, _)| Error::file(path, format!("it names no material, so {name} is used"))));
    model.leave_out("its MTL file's materials", parser.groups.len() == 1 && materials.len() > 1);
    for (name, group) in parser.groups.into_iter().filter(|(_, group)| !group.mesh.triangles.is_empty()) {
        let Group { mesh, has_coordinates } = group;
        let mut part = Part { name: name.clone(), mesh, has_coordinates, ..Part::default() };
        match material_named(&materials, &name, encoding).or(only) {
            Some((known, material)) => {
                part.name = known.clone();
                material.apply(&mut part);
            }
            None if libraries_were_read && !name.is_empty() => {
                model.warnings.push(Error::file(path, format!("the material \"{name}\" is not in its MTL file")));
            }
            None if name.is_empty() => part.name = parser.first_object.clone().unwrap_or_default(),
            None => {}
        }
        model.parts.push(part);
    }
    Ok(model)
}

/// The two files' encodings were guessed separately, so names with the same bytes count as equal.
fn material_named<'a>(
    materials: &'a HashMap<String, MtlMaterial>,
    name: &str,
    encoding: &'static Encoding,
) -> Option<(&'a String, &'a MtlMaterial)> {
    let is_alike = |(known, material): &(&String, &MtlMaterial)| {
        known.eq_ignore_ascii_case(name) || material.encoding.encode(known).0 == encoding.encode(name).0
    };
    materials.get_key_value(name).or_else(|| materials.iter().find(is_alike))
}

/// `mtllib` takes one name that may contain spaces, or several names. If none exists, `NAME.mtl` is tried for
/// `NAME.obj`, in case both were renamed.
fn library_files(mesh: &Path, names: &str, finder: &Finder) -> Vec<std::path::PathBuf> {
    let whole = finder.find(names);
    if finder.exists(&whole) {
        return vec![whole];
    }
    let several: Vec<_> = names.split_whitespace().map(|name| finder.find(name)).collect();
    let twin = files::absolute(&mesh.with_extension("mtl"));
    match (several.iter().any(|file| finder.exists(file)), finder.exists(&twin)) {
        (true, _) => several,
        (false, true) => vec![twin],
        (false, false) => vec![whole],
    }
}

/// Reads as many numbers as there are, up to `N`, and says how many that was.
fn numbers<const N: usize>(text: &str, least: usize) -> Parsed<([f64; N], usize)> {
    let mut values = [0.0; N];
    let mut count = 0;
    for (value, word) in values.iter_mut().zip(words(text)) {
        *value = precise_number(word)?;
        count += 1;
    }
    if count < least { Err(format!("it needs {least} numbers and has {count}")) } else { Ok((values, count)) }
}

/// Indices count from 1, or back from the last entry so far.
fn index(word: &str, count: usize, what: &str) -> Parsed<u32> {
    let written: i64 = word.parse().map_err(|_| format!("\"{word}\" is not the index of a {what}"))?;
    let index = if written < 0 { count as i64 + written } else { written - 1 };
    let within = u32::try_from(index).ok().filter(|index| (*index as usize) < count);
    within.ok_or_else(|| format!("{what} {written} is out of range: there are {count} so far"))
}

/// What comes before an ASCII character and what comes after it. Over a few bytes, this is quicker than `split_once`.
fn cut_at(text: &str, mark: u8) -> (&str, &str) {
    text.bytes().position(|byte| byte == mark).map_or((text, ""), |at| (&text[..at], &text[at + 1..]))
}

impl Parser {
    fn statement(&mut self, keyword: &str, rest: &str) -> Parsed<()> {
        // With no early exit, the search can be vectorised.
        let has =
            |marks: [u8; 2]| rest.bytes().fold(false, |found, byte| found | (byte == marks[0]) | (byte == marks[1]));
        let data = if has(*b"##") { cut_at(rest, b'#').0 } else { rest };
        let is_nan = || has(*b"nN") && ["nan", "#ind", "#qnan"].iter().any(|word| rest.to_lowercase().contains(word));
        match keyword {
            "v" => {
                let ([x, y, z, red, green, blue], count) = numbers(data, 3)?;
                let color = (count == 6).then_some(dvec3(red, green, blue).as_vec3());
                self.has_byte_colors |= color.is_some_and(|color| color.max_element() > 1.5);
                if self.positions.is_empty() {
                    self.origin = origin_near(dvec3(x, y, z));
                }
                self.positions.push(((dvec3(x, y, z) - self.origin).as_vec3(), color));
            }
            // Exporters write NaN, in many spellings, where a face has no area. Such normals are made anew.
            "vt" if is_nan() => self.coordinates.push(Vec2::ZERO),
            "vn" if is_nan() => self.normals.push(Vec3::ZERO),
            "vt" => self.coordinates.push(DVec2::from(numbers(data, 1)?.0).as_vec2()),
            "vn" => self.normals.push(DVec3::from(numbers(data, 3)?.0).as_vec3().normalize_or_zero()),
            "f" => self.face(data)?,
            "l" | "p" => self.has_lines = true,
            "curv" | "surf" => self.has_curves = true,
            "o" | "g" => _ = self.first_object.get_or_insert_with(|| rest.into()),
            "mtllib" => self.libraries.push(rest.into()),
            "usemtl" => {
                let entry = self.groups.entry(rest.into());
                self.current = entry.index();
                entry.or_default();
            }
            _ => {}
        }
        Ok(())
    }

    fn face(&mut self, corners: &str) -> Parsed<()> {
        self.polygon.clear();
        for corner in words(corners) {
            let vertex = self.vertex(corner)?;
            self.polygon.push(vertex);
        }
        if self.polygon.len() < 3 {
            self.short_faces += 1;
            return Ok(());
        }
        self.triangles += self.polygon.len() - 2;
        check_triangles(self.triangles)?;
        triangulate(&mut self.groups[self.current].mesh, &self.polygon);
        Ok(())
    }

    fn vertex(&mut self, corner: &str) -> Parsed<u32> {
        let (position, rest) = cut_at(corner, b'/');
        let (st, rest) = cut_at(rest, b'/');
        let position = index(position, self.positions.len(), "vertex")?;
        // Some exporters write indices into a list that they leave out altogether.
        let optional = |word: &str, count: usize, what: &str| {
            (!word.is_empty() && count > 0).then(|| index(word, count, what)).transpose()
        };
        let st = optional(st, self.coordinates.len(), "texture coordinate")?;
        let normal = optional(cut_at(rest, b'/').0, self.normals.len(), "normal")?;

        let Group { mesh, has_coordinates } = &mut self.groups[self.current];
        let fresh = mesh.vertices.len() as u32;
        let number = self.known.vertex(position, (self.current as u32, st, normal), fresh);
        if number == fresh {
            *has_coordinates |= st.is_some();
            let (position, color) = self.positions[position as usize];
            let normal = normal.map_or(Vec3::ZERO, |index| self.normals[index as usize]);
            let mut vertex =
                Vertex::new(position, normal, st.map_or(Vec2::ZERO, |index| self.coordinates[index as usize]));
            if let Some(color) = color {
                let color = if self.has_byte_colors { color / 255.0 } else { color };
                vertex.color = color.extend(1.0).to_array().map(to_byte);
            }
            mesh.vertices.push(vertex);
        }
        Ok(number)
    }
}
