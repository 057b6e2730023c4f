//! PLY, as text or binary.

use std::path::Path;

use glam::{DVec3, Vec2, Vec3, Vec4};
use ply_rs_bw::parser::{Parser, Reader};
use ply_rs_bw::ply::{ElementDef, Header, Property, PropertyAccess, PropertyAccessResult};

use super::finder::Finder;
use super::limits::{MAX_TRIANGLES, check_triangles};
use super::model::{Model, Part, Stance, origin_near};
use super::polygon::triangulate;
use super::wavefront::Parsed;
use crate::asset::{Vertex, to_byte};
use crate::error::{InFile, Result};
use crate::files;
use crate::scene::Source;
use crate::scene::keys::MaterialKey;
use crate::text::Text;

/// Programs that name themselves in a comment, and have Z up.
const Z_UP_WRITERS: [&str; 4] = ["blender", "cloudcompare", "agisoft", "realitycapture"];

const ELEMENTS: [&str; 3] = ["vertex", "face", "tristrips"];

/// A vertex, a face or a list of triangle strips.
#[derive(Default)]
struct Element {
    position: DVec3,
    normal: Vec3,
    st: Option<Vec2>,
    color: Option<Vec4>,
    corners: Vec<u32>,
    /// A face's coordinates, two numbers for each corner.
    corner_st: Vec<f32>,
    texture: usize,
}

fn numbers(property: Property) -> Vec<f64> {
    fn all<T: Into<f64>>(list: Vec<T>) -> Vec<f64> {
        list.into_iter().map(T::into).collect()
    }
    match property {
        Property::ListChar(list) => all(list),
        Property::ListUChar(list) => all(list),
        Property::ListShort(list) => all(list),
        Property::ListUShort(list) => all(list),
        Property::ListInt(list) => all(list),
        Property::ListUInt(list) => all(list),
        Property::ListFloat(list) => all(list),
        Property::ListDouble(list) => list,
        _ => Vec::new(),
    }
}

impl PropertyAccess for Element {
    fn new() -> Self {
        Self::default()
    }

    fn set_property(&mut self, name: &str, property: Property) -> PropertyAccessResult {
        let value = property.to_f32_lossy().unwrap_or_default();
        let (precise, share) = match property {
            Property::Double(precise) => (precise, value),
            Property::Float(_) => (value.into(), if value > 1.0 { value / 255.0 } else { value }),
            Property::UShort(_) => (value.into(), value / 65535.0),
            _ => (value.into(), value / 255.0),
        };
        match name.trim_start_matches("diffuse_") {
            "x" => self.position.x = precise,
            "y" => self.position.y = precise,
            "z" => self.position.z = precise,
            "nx" => self.normal.x = value,
            "ny" => self.normal.y = value,
            "nz" => self.normal.z = value,
            "s" | "u" | "texture_s" | "texture_u" => self.st.get_or_insert_default().x = value,
            "t" | "v" | "texture_t" | "texture_v" => self.st.get_or_insert_default().y = value,
            "red" | "r" => self.color.get_or_insert(Vec4::ONE).x = share,
            "green" | "g" => self.color.get_or_insert(Vec4::ONE).y = share,
            "blue" | "b" => self.color.get_or_insert(Vec4::ONE).z = share,
            "alpha" | "a" => self.color.get_or_insert(Vec4::ONE).w = share,
            "vertex_indices" | "vertex_index" => {
                self.corners = numbers(property).into_iter().map(|index| index as i64 as u32).collect();
            }
            "texcoord" => self.corner_st = numbers(property).into_iter().map(|value| value as f32).collect(),
            "texnumber" => self.texture = value as usize,
            _ => return PropertyAccessResult::Ignored,
        }
        PropertyAccessResult::Set
    }
}

pub fn load_ply(path: &Path, finder: &Finder) -> Result<Model> {
    read(&tidied(files::read(path)?, finder), finder).in_file(path)
}

/// Tidies the file, since the parser is stricter than the programs that write the format.
fn tidied(bytes: Vec<u8>, finder: &Finder) -> Vec<u8> {
    const END: &[u8] = b"end_header";
    let Some(end) = bytes.windows(END.len()).position(|word| word == END) else { return bytes };
    let header = Text::decode(bytes[..end].to_vec(), || finder.nearby_names()).text;
    let is_known =
        |line: &&str| ["ply", "format ", "comment ", "element ", "property "].iter().any(|word| line.starts_with(word));
    let mut tidy: String = header.lines().map(str::trim).filter(is_known).flat_map(|line| [line, "\n"]).collect();
    if !tidy.contains("format ascii") {
        return [tidy.as_bytes(), &bytes[end..]].concat();
    }
    for line in String::from_utf8_lossy(&bytes[end..]).split(['\n', '\r']).filter(|line| !line.trim().is_empty()) {
        // Only a normal is ever NaN, and one that is 0 is made anew.
        let words =
            line.split_whitespace().map(|word| if word.contains("nan") || word.contains("NaN") { "0" } else { word });
        tidy.extend(words.flat_map(|word| [word, " "]));
        tidy.pop();
        tidy.push('\n');
    }
    tidy.into_bytes()
}

fn read(bytes: &[u8], finder: &Finder) -> Parsed<Model> {
    let parser = Parser::<Element>::new();
    let mut reader = Reader::new(bytes);
    let header = parser.read_header(&mut reader).map_err(|error| format!("it is not PLY: {error}"))?;
    check_counts(&header, bytes.len())?;
    let mut payload =
        parser.read_payload(&mut reader, &header).map_err(|error| format!("the file is damaged: {error}"))?;
    let [vertices, faces, strips] = ELEMENTS.map(|name| payload.swap_remove(name).unwrap_or_default());

    let texture_in = |comment: &String| {
        let (keyword, name) = comment.trim().split_once(' ')?;
        keyword.eq_ignore_ascii_case("TextureFile").then(|| Source::file(&finder.find_image(name)))
    };
    let textures: Vec<Source> = header.comments.iter().filter_map(texture_in).collect();
    let comments = header.comments.concat().to_lowercase();
    let is_z_up = Z_UP_WRITERS.iter().any(|writer| comments.contains(writer));
    let mut model = Model {
        origin: vertices.first().map_or(DVec3::ZERO, |first| origin_near(first.position)),
        stance: if is_z_up { Stance::ProbablyZUp } else { Stance::ProbablyYUp },
        unused: unused_in(&header),
        parts: vec![Part::default(); textures.len().clamp(1, 1024)],
        ..Model::default()
    };
    for (part, texture) in model.parts.iter_mut().zip(textures) {
        part.name = texture.short_name();
        part.material.set(MaterialKey::ColorMap, &Some(texture));
    }
    add_faces(&mut model, &vertices, faces.into_iter().chain(strips.iter().flat_map(triangles_of_strips)))?;
    model.parts.retain(|part| !part.mesh.triangles.is_empty());
    if model.parts.is_empty() { Err("it has no faces".into()) } else { Ok(model) }
}

fn check_counts(header: &Header, length: usize) -> Parsed<()> {
    let count = |name: &str| header.elements.get(name).map_or(0, |element| element.count);
    if count("face") == 0 && count("tristrips") == 0 {
        return Err("it has no faces; a point cloud can be meshed in MeshLab".into());
    }
    check_triangles(count("face"))?;
    match header.elements.values().find(|element| element.count > length.min(3 * MAX_TRIANGLES)) {
        Some(element) => Err(format!("it claims {} of {}, which is too many", element.count, element.name)),
        None => Ok(()),
    }
}

fn unused_in(header: &Header) -> Vec<String> {
    let is_read =
        |name: &str| matches!(Element::default().set_property(name, Property::Float(0.0)), PropertyAccessResult::Set);
    let unread = |element: &ElementDef| match &*element.name {
        name if ELEMENTS.contains(&name) => {
            let names = element.properties.keys().filter(|name| !is_read(name));
            names.map(|name| format!("the {} property {name}", element.name)).collect()
        }
        other => vec![format!("the element {other}")],
    };
    header.elements.values().filter(|element| element.count > 0).flat_map(unread).collect()
}

/// An index of −1 starts a new strip. Every second triangle is turned, and one with a repeated corner only joins two.
fn triangles_of_strips(strips: &Element) -> impl Iterator<Item = Element> {
    let runs = strips.corners.split(|index| *index == u32::MAX).flat_map(|strip| strip.windows(3).enumerate());
    runs.filter(|(_, run)| run[0] != run[1] && run[1] != run[2] && run[0] != run[2]).map(|(number, run)| Element {
        corners: vec![run[0], run[1 + number % 2], run[2 - number % 2]],
        color: strips.color,
        texture: strips.texture,
        ..Element::default()
    })
}

fn add_faces(model: &mut Model, vertices: &[Element], faces: impl Iterator<Item = Element>) -> Parsed<()> {
    let mut known = foldhash::HashMap::default();
    let mut triangles = 0;
    for face in faces.filter(|face| face.corners.len() >= 3) {
        triangles += face.corners.len() - 2;
        check_triangles(triangles)?;
        let number = face.texture.min(model.parts.len() - 1);
        let part = &mut model.parts[number];
        let mut polygon = Vec::new();
        for (corner, index) in face.corners.iter().enumerate() {
            let given = vertices.get(*index as usize);
            let given = given.ok_or_else(|| format!("vertex {index} is out of range: there are {}", vertices.len()))?;
            let st = face.corner_st.get(2 * corner..2 * corner + 2).map(Vec2::from_slice).or(given.st);
            part.has_coordinates |= st.is_some();
            let st = st.filter(|st| st.is_finite()).unwrap_or_default();
            let color = given.color.or(face.color).unwrap_or(Vec4::ONE).to_array().map(to_byte);
            polygon.push(*known.entry((number, *index, st.to_array().map(f32::to_bits), color)).or_insert_with(|| {
                let position = (given.position - model.origin).as_vec3();
                part.mesh
                    .vertices
                    .push(Vertex { color, ..Vertex::new(position, given.normal.normalize_or_zero(), st) });
                part.mesh.vertices.len() as u32 - 1
            }));
        }
        triangulate(&mut part.mesh, &polygon);
    }
    Ok(())
}
