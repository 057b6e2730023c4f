//! Wavefront MTL.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use glam::{Vec2, Vec3};

use super::content::looks_like_normals;
use super::folder::find_named;
use super::image::load_image;
use super::model::Part;
use super::wavefront::{Parsed, number, statements};
use crate::disk;
use crate::error::{Error, Result};
use crate::scene::keys::{MaterialKey, SamplerKey};
use crate::scene::{Alpha, Channel, Layer, Map, Material, Sampler, Shading, Source, Wrap};

#[derive(Clone, Debug, Default)]
pub struct MtlMaterial {
    material: Layer<Material>,
    sampler: Layer<Sampler>,
    /// The scale and offset of the coordinates.
    transform: Option<(Vec2, Vec2)>,
}

/// A line that cannot be parsed is skipped with a warning.
pub fn load(path: &Path, warnings: &mut Vec<Error>) -> Result<HashMap<String, MtlMaterial>> {
    let mut images = Images { folder: disk::folder_of(path), are_normals: HashMap::new() };
    let mut materials: Vec<(String, MtlMaterial)> = Vec::new();
    let handle = |keyword: &str, rest: &str| match (&*keyword.to_lowercase(), materials.last_mut()) {
        ("newmtl", _) => {
            materials.push((rest.into(), MtlMaterial::default()));
            Ok(())
        }
        (keyword, Some((_, material))) => material.statement(keyword, rest, &mut images),
        (_, None) => Ok(()),
    };
    let warn = |error: Error| {
        warnings.push(error);
        Ok(())
    };
    statements(&disk::read_text(path)?, path, handle, warn)?;
    if materials.is_empty() {
        Err(Error::file(path, "it has no `newmtl` line"))
    } else {
        Ok(materials.into_iter().collect())
    }
}

/// The folder of an MTL file's images, and a cache of which ones look like normal maps.
struct Images {
    folder: PathBuf,
    are_normals: HashMap<PathBuf, bool>,
}

fn color(text: &str) -> Parsed<Vec3> {
    let words = text.split('#').next().unwrap_or_default().split_whitespace();
    match words.map(number).collect::<Parsed<Vec<f32>>>()?[..] {
        [grey] => Ok(Vec3::splat(grey.max(0.0))),
        [red, green, blue, ..] => Ok(Vec3::new(red, green, blue).max(Vec3::ZERO)),
        _ => Err("it needs 1 or 3 numbers".into()),
    }
}

impl MtlMaterial {
    pub fn apply(&self, part: &mut Part) {
        (part.material, part.sampler) = (self.material.clone(), self.sampler.clone());
        let values = self.material.values();
        // Exporters write a black Kd, Ks or Ke beside a map without meaning it to hide the map.
        if values.color_map.is_some() && values.color.truncate() == Vec3::ZERO {
            part.material.set(MaterialKey::Color, &Vec3::ONE.extend(values.color.w));
        }
        if values.specular_map.is_some() && values.specular == Vec3::ZERO {
            part.material.set(MaterialKey::Specular, &Vec3::ONE);
        }
        if values.emission_map.is_some() && values.emission == Vec3::ZERO {
            part.material.set(MaterialKey::Emission, &Vec3::ONE);
        }
        if values.color.w < 1.0 {
            part.material.set(MaterialKey::Alpha, &Alpha::Blend);
        } else if values.opacity_map.is_some() {
            part.material.set(MaterialKey::Alpha, &Alpha::Mask);
        }
        if let Some((scale, offset)) = self.transform {
            part.mesh.vertices.iter_mut().for_each(|vertex| vertex.st = vertex.st * scale + offset);
        }
    }

    fn statement(&mut self, keyword: &str, rest: &str, images: &mut Images) -> Parsed<()> {
        let material = &mut self.material;
        let scalar = || color(rest.trim_start_matches("-halo")).map(|color| color.x);
        let own = material.values().color;
        if matches!(keyword, "pr" | "pm" | "map_pr" | "map_pm") {
            material.set(MaterialKey::Shading, &Shading::Pbr);
        } else if keyword == "ks" && !material.has(MaterialKey::Shading) {
            material.set(MaterialKey::Shading, &Shading::BlinnPhong);
        }
        match keyword {
            "kd" => material.set(MaterialKey::Color, &color(rest)?.extend(own.w)),
            "ks" => material.set(MaterialKey::Specular, &color(rest)?),
            "ke" => material.set(MaterialKey::Emission, &color(rest)?),
            "ns" => material.set(MaterialKey::Shininess, &scalar()?.max(1.0)),
            "pr" => material.set(MaterialKey::Roughness, &scalar()?.min(1.0)),
            "pm" => material.set(MaterialKey::Metalness, &scalar()?.min(1.0)),
            "d" => material.set(MaterialKey::Color, &own.with_w(scalar()?.min(1.0))),
            // Exporters disagree on whether `Tr 1` is transparent or opaque. An invisible material is unlikely.
            "tr" if scalar()? < 1.0 => material.set(MaterialKey::Color, &own.with_w(1.0 - scalar()?)),
            "map_kd" => self.texture(Map::Color, rest, images)?,
            "map_ks" => self.texture(Map::Specular, rest, images)?,
            "map_ns" => self.texture(Map::Shininess, rest, images)?,
            "map_ke" => self.texture(Map::Emission, rest, images)?,
            "map_d" => self.texture(Map::Opacity, rest, images)?,
            "map_pr" => self.texture(Map::Roughness, rest, images)?,
            "map_pm" => self.texture(Map::Metalness, rest, images)?,
            "norm" | "map_kn" => self.texture(Map::Normal, rest, images)?,
            "bump" | "map_bump" | "disp" | "map_disp" => self.texture(Map::Height, rest, images)?,
            _ => {}
        }
        Ok(())
    }

    /// Options may stand before or after the file's name.
    fn texture(&mut self, map: Map, rest: &str, images: &mut Images) -> Parsed<()> {
        let mut words = rest.split_whitespace().peekable();
        let mut name = Vec::new();
        let mut scale = Vec2::ONE;
        let mut offset = Vec2::ZERO;
        let mut channel = None;
        while let Some(word) = words.next() {
            let mut pair = |default: Vec2| {
                let mut next = || words.next_if(|word| number(word).is_ok()).and_then(|word| number(word).ok());
                let [s, t, _] = [next(), next(), next()];
                Vec2::new(s.unwrap_or(default.x), t.unwrap_or(default.y))
            };
            match word {
                "-s" => scale = pair(Vec2::ONE),
                "-o" => offset = pair(Vec2::ZERO),
                "-t" | "-mm" => _ = pair(Vec2::ZERO),
                "-clamp" if words.next() == Some("on") => self.sampler.set(SamplerKey::Wrap, &[Wrap::Clamp; 2]),
                "-clamp" => {}
                "-imfchan" => channel = words.next().and_then(|name| "rgbm".find(name)),
                "-bm" => {
                    let strength = number(words.next().unwrap_or_default())?;
                    if matches!(map, Map::Normal | Map::Height) {
                        self.material.set(MaterialKey::NormalStrength, &strength);
                    }
                }
                "-blendu" | "-blendv" | "-boost" | "-cc" | "-texres" | "-type" | "-colorspace" => _ = words.next(),
                _ if word.starts_with('#') && !name.is_empty() => break,
                _ => name.push(word),
            }
        }
        let (Some(first), Some(last)) = (name.first(), name.last()) else { return Ok(()) };
        if map == Map::Color || self.transform.is_none() {
            self.transform = Some((scale, offset));
        }
        // Cut from the line itself, so that runs of spaces in the name are kept.
        let offset_of = |word: &str| word.as_ptr().addr() - rest.as_ptr().addr();
        let file = find_named(&images.folder, &rest[offset_of(first)..offset_of(last) + last.len()]);
        // Blender writes normal maps as `map_Bump`.
        let look = |file: &PathBuf| load_image(file).is_ok_and(|set| looks_like_normals(set.first()));
        let is_normal = map == Map::Height && *images.are_normals.entry(file.clone()).or_insert_with_key(look);
        let source = Source { channel: channel.map(|index| Channel { index, inverted: false }), ..Source::file(&file) };
        self.material.set(if is_normal { Map::Normal } else { map }.key(), &Some(source));
        Ok(())
    }
}
