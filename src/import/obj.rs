//! Wavefront OBJ. Parsed here so that an error has its line and a concave polygon keeps its shape.

use std::collections::HashMap;
use std::path::Path;

use glam::{Vec2, Vec3, vec2};
use indexmap::IndexMap;

use super::folder::find_named;
use super::limits::MAX_TRIANGLES;
use super::model::{Model, Part};
use super::mtl;
use super::wavefront::{Parsed, number, statements};
use crate::asset::{Mesh, Vertex, to_byte};
use crate::disk;
use crate::error::{Error, Result};

/// A face corner's position, UV and normal indices.
type Corner = (usize, Option<usize>, Option<usize>);

#[derive(Default)]
struct Group {
    mesh: Mesh,
    vertex_of: foldhash::HashMap<Corner, u32>,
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
    triangles: usize,
    /// Faces with fewer than three corners, which are left out.
    short_faces: usize,
    /// Some scanners write colours from 0 to 255.
    has_byte_colors: bool,
}

pub fn load_obj(path: &Path) -> Result<Model> {
    let mut parser = Parser::default();
    parser.groups.insert(String::new(), Group::default());
    statements(&disk::read_text(path)?, path, |keyword, rest| parser.statement(keyword, rest), Err)?;
    if parser.triangles == 0 {
        return Err(Error::file(path, "it has no faces"));
    }

    let mut model = Model::default();
    let mut materials = HashMap::new();
    for file in parser.libraries.iter().flat_map(|names| library_files(path, names)) {
        match mtl::load(&file, &mut model.warnings) {
            Ok(loaded) => materials.extend(loaded),
            Err(error) => model.warnings.push(error),
        }
        model.companions.push(file);
    }
    let libraries_were_read = model.warnings.is_empty() && !parser.libraries.is_empty();
    if parser.short_faces > 0 {
        model.warnings.push(Error::file(
            path,
            format!("{} of its faces have fewer than 3 corners, and are left out", parser.short_faces),
        ));
    }
    for (name, group) in parser.groups.into_iter().filter(|(_, group)| !group.mesh.triangles.is_empty()) {
        let has_coordinates = group.vertex_of.keys().any(|(_, st, _)| st.is_some());
        let mut part = Part { mesh: group.mesh, has_coordinates, ..Part::default() };
        let same_but_for_case =
            || materials.iter().find(|(known, _)| known.eq_ignore_ascii_case(&name)).map(|entry| entry.1);
        match materials.get(&name).or_else(same_but_for_case) {
            Some(material) => material.apply(&mut part),
            None if libraries_were_read && !name.is_empty() => {
                model.warnings.push(Error::file(path, format!("the material \"{name}\" is not in its MTL file")));
            }
            None => {}
        }
        model.parts.push(part);
    }
    Ok(model)
}

/// `mtllib` takes one name that may contain spaces, or several names. If none exists, `NAME.mtl` is tried for
/// `NAME.obj`, in case both were renamed.
fn library_files(mesh: &Path, names: &str) -> Vec<std::path::PathBuf> {
    let folder = disk::folder_of(mesh);
    let whole = find_named(&folder, names);
    let several: Vec<_> = names.split_whitespace().map(|name| find_named(&folder, name)).collect();
    let twin = mesh.with_extension("mtl");
    match (whole.is_file(), several.iter().any(|file| file.is_file()), twin.is_file()) {
        (false, true, _) => several,
        (false, false, true) => vec![twin],
        _ => vec![whole],
    }
}

/// Reads as many numbers as there are, up to `N`, and says how many that was.
fn numbers<const N: usize>(text: &str, least: usize) -> Parsed<([f32; N], usize)> {
    let mut values = [0.0; N];
    let mut count = 0;
    for (value, word) in values.iter_mut().zip(text.split_whitespace()) {
        *value = number(word)?;
        count += 1;
    }
    if count < least { Err(format!("it needs {least} numbers and has {count}")) } else { Ok((values, count)) }
}

/// Indices count from 1, or back from the last entry so far.
fn index(word: &str, count: usize, what: &str) -> Parsed<usize> {
    let written: i64 = word.parse().map_err(|_| format!("\"{word}\" is not the index of a {what}"))?;
    let index = if written < 0 { count as i64 + written } else { written - 1 };
    let within = usize::try_from(index).ok().filter(|index| *index < count);
    within.ok_or_else(|| format!("{what} {written} is out of range: there are {count} so far"))
}

impl Parser {
    fn statement(&mut self, keyword: &str, rest: &str) -> Parsed<()> {
        let data = rest.split('#').next().unwrap_or_default();
        let is_nan = || {
            rest.contains(['n', 'N']) && ["nan", "#ind", "#qnan"].iter().any(|word| rest.to_lowercase().contains(word))
        };
        match keyword {
            "v" => {
                let ([x, y, z, red, green, blue], count) = numbers(data, 3)?;
                let color = (count == 6).then_some(Vec3::new(red, green, blue));
                self.has_byte_colors |= color.is_some_and(|color| color.max_element() > 1.5);
                self.positions.push((Vec3::new(x, y, z), color));
            }
            // Exporters write NaN, in many spellings, where a face has no area. Such normals are made anew.
            "vt" if is_nan() => self.coordinates.push(Vec2::ZERO),
            "vn" if is_nan() => self.normals.push(Vec3::ZERO),
            "vt" => self.coordinates.push(numbers(data, 1)?.0.into()),
            "vn" => self.normals.push(Vec3::from(numbers(data, 3)?.0).normalize_or_zero()),
            "f" => self.face(data)?,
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
        let polygon = corners.split_whitespace().map(|corner| self.vertex(corner)).collect::<Parsed<Vec<u32>>>()?;
        if polygon.len() < 3 {
            self.short_faces += 1;
            return Ok(());
        }
        self.triangles += polygon.len() - 2;
        if self.triangles > MAX_TRIANGLES {
            return Err(format!("the mesh has more than {MAX_TRIANGLES} triangles, which is the limit"));
        }
        triangulate(&mut self.groups[self.current].mesh, &polygon);
        Ok(())
    }

    fn vertex(&mut self, corner: &str) -> Parsed<u32> {
        let mut words = corner.split('/');
        let position = index(words.next().unwrap_or_default(), self.positions.len(), "vertex")?;
        // Some exporters write indices into a list that they leave out altogether.
        let mut optional = |count: usize, what: &str| {
            words.next().filter(|word| !word.is_empty() && count > 0).map(|word| index(word, count, what)).transpose()
        };
        let st = optional(self.coordinates.len(), "texture coordinate")?;
        let normal = optional(self.normals.len(), "normal")?;

        let Group { mesh, vertex_of } = &mut self.groups[self.current];
        Ok(*vertex_of.entry((position, st, normal)).or_insert_with(|| {
            let (position, color) = self.positions[position];
            let normal = normal.map_or(Vec3::ZERO, |index| self.normals[index]);
            let mut vertex = Vertex::new(position, normal, st.map_or(Vec2::ZERO, |index| self.coordinates[index]));
            if let Some(color) = color {
                let color = if self.has_byte_colors { color / 255.0 } else { color };
                vertex.color = color.extend(1.0).to_array().map(to_byte);
            }
            mesh.vertices.push(vertex);
            mesh.vertices.len() as u32 - 1
        }))
    }
}

fn triangulate(mesh: &mut Mesh, polygon: &[u32]) {
    let fan = (2..polygon.len()).map(|corner| [polygon[0], polygon[corner - 1], polygon[corner]]);
    let normal: Vec3 = fan.clone().map(|triangle| mesh.face_normal(triangle)).sum();
    let Some(normal) =
        normal.try_normalize().filter(|normal| fan.clone().any(|part| mesh.face_normal(part).dot(*normal) < 0.0))
    else {
        return mesh.triangles.extend(fan);
    };
    // A triangle fan would fill in a concave polygon, so use ear clipping in the polygon's plane.
    let (across, up) = normal.any_orthonormal_pair();
    let points = polygon.iter().map(|index| mesh.vertices[*index as usize].position);
    let flat: Vec<f32> = points.flat_map(|point| vec2(point.dot(across), point.dot(up)).to_array()).collect();
    for ear in earcutr::earcut(&flat, &[], 2).unwrap_or_default().as_chunks::<3>().0 {
        let [a, b, c] = ear.map(|corner| polygon[corner]);
        mesh.triangles.push(if mesh.face_normal([a, b, c]).dot(normal) < 0.0 { [a, c, b] } else { [a, b, c] });
    }
}
