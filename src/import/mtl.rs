//! Wavefront MTL.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;
use glam::{Affine2, Vec2, Vec3};

use super::content::{alpha_of, looks_like_normals};
use super::finder::Finder;
use super::image::load_image;
use super::model::{Model, Part};
use super::wavefront::{Parsed, number, statements};
use crate::error::{Error, Result};
use crate::files;
use crate::scene::keys::{MaterialKey, SamplerKey};
use crate::scene::{Alpha, Channel, Layer, Map, Material, Sampler, Shading, Source, Wrap};
use crate::text::Text;

#[derive(Clone, Debug)]
pub struct MtlMaterial {
    material: Layer<Material>,
    sampler: Layer<Sampler>,
    /// The scale and offset of the coordinates.
    transform: Option<(Vec2, Vec2)>,
    /// The number of the illumination model.
    illum: Option<u32>,
    ambient: f32,
    /// The encoding of the MTL file.
    pub encoding: &'static Encoding,
}

/// A line that cannot be parsed is skipped with a warning.
pub fn load(path: &Path, model: &mut Model) -> Result<HashMap<String, MtlMaterial>> {
    let finder = Finder::beside(path);
    let text = Text::decode(files::read(path)?, || finder.nearby_names());
    let is_blenders = text.text.lines().next().is_some_and(|line| line.contains("# Blender"));
    let mut file = MtlFile {
        finder,
        is_blenders,
        are_normals: HashMap::new(),
        alphas: HashMap::new(),
        unused: Vec::new(),
        named: Vec::new(),
    };
    let mut materials: Vec<(String, MtlMaterial)> = Vec::new();
    let handle = |keyword: &str, rest: &str| match (&*keyword.to_lowercase(), materials.last_mut()) {
        ("newmtl", _) => {
            materials.push((rest.into(), MtlMaterial::new(text.encoding)));
            Ok(())
        }
        (keyword, Some((_, material))) => material.statement(keyword, rest, &mut file),
        (_, None) => Ok(()),
    };
    let warn = |error: Error| {
        model.warnings.push(error);
        Ok(())
    };
    statements(&text.text, path, handle, warn)?;
    if materials.is_empty() {
        return Err(Error::file(path, "it has no `newmtl` line"));
    }
    materials.iter_mut().for_each(|(_, material)| material.finish(&mut file));
    let mut cut_out: Vec<&PathBuf> =
        file.alphas.iter().filter(|(_, alpha)| alpha.is_some()).map(|(image, _)| image).collect();
    cut_out.sort();
    model
        .notes
        .extend(cut_out.into_iter().map(|image| Error::new(files::file_name(image), "its alpha is taken for opacity")));
    let invisible = materials.iter().filter(|(_, material)| material.material.values().color.w == 0.0);
    model.notes.extend(invisible.map(|(name, _)| Error::file(path, format!("{name} has `d 0`, and so is invisible"))));
    model.notes.extend(text.guess().map(|guess| Error::file(path, guess)));
    file.unused.iter().for_each(|statement| model.leave_out(statement, true));
    model.named_files.extend(file.named);
    file.finder.report_to(model);
    Ok(materials.into_iter().collect())
}

/// What the materials of one file share.
struct MtlFile {
    finder: Finder,
    /// Whether Blender wrote the file, and so put PBR values in the classic statements.
    is_blenders: bool,
    are_normals: HashMap<PathBuf, bool>,
    alphas: HashMap<PathBuf, Option<Alpha>>,
    unused: Vec<String>,
    named: Vec<PathBuf>,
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
    fn new(encoding: &'static Encoding) -> Self {
        Self {
            material: Layer::default(),
            sampler: Layer::default(),
            transform: None,
            illum: None,
            ambient: 0.0,
            encoding,
        }
    }

    pub fn apply(&self, part: &mut Part) {
        (part.material, part.sampler) = (self.material.clone(), self.sampler.clone());
        if let Some((scale, offset)) = self.transform {
            part.mesh.vertices.iter_mut().for_each(|vertex| vertex.st = vertex.st * scale + offset);
            part.baked_transform = Affine2::from_scale_angle_translation(scale, 0.0, offset);
        }
    }

    /// Settles what depends on several statements.
    fn finish(&mut self, file: &mut MtlFile) {
        if file.is_blenders {
            self.as_blender_meant();
        }
        let values = self.material.values().clone();
        // Exporters write a black Kd, Ks or Ke beside a map without meaning it to hide the map.
        if values.color_map.is_some() && values.color.truncate() == Vec3::ZERO {
            self.material.set(MaterialKey::Color, &Vec3::ONE.extend(values.color.w));
        }
        if values.specular_map.is_some() && values.specular == Vec3::ZERO {
            self.material.set(MaterialKey::Specular, &Vec3::ONE);
        }
        if values.emission_map.is_some() && values.emission == Vec3::ZERO {
            self.material.set(MaterialKey::Emission, &Vec3::ONE);
        }
        let read_alpha = |image: &PathBuf| alpha_of(&files::read(image).ok()?, image);
        let own_alpha = match values.color_map.as_ref().and_then(Source::path) {
            _ if values.color.w < 1.0 => Some(Alpha::Blend),
            _ if values.opacity_map.is_some() => Some(Alpha::Mask),
            image => image.and_then(|image| *file.alphas.entry(image.into()).or_insert_with_key(read_alpha)),
        };
        own_alpha.into_iter().for_each(|alpha| self.material.set(MaterialKey::Alpha, &alpha));
        match self.illum.filter(|_| !values.shading.is_physical()) {
            Some(0) => self.material.set(MaterialKey::Shading, &Shading::Unlit),
            Some(1) => self.material.set(MaterialKey::Specular, &Vec3::ZERO),
            Some(illum @ 3..) => file.unused.push(format!("the reflection or refraction of illum {illum}")),
            _ => {}
        }
    }

    /// `Ns` is 1000 (1 − roughness)², and its map is roughness itself. A metal has `illum` 3 or 6, with its metalness
    /// in `Ka`. A map takes the place of its number.
    fn as_blender_meant(&mut self) {
        let material = &mut self.material;
        let values = material.values().clone();
        if !material.has(MaterialKey::Roughness)
            && values.roughness_map.is_none()
            && material.has(MaterialKey::Shininess)
        {
            material.set(MaterialKey::Roughness, &(1.0 - (values.shininess / 1000.0).min(1.0).sqrt()));
        }
        if !material.has(MaterialKey::Metalness) && values.metalness_map.is_none() && matches!(self.illum, Some(3 | 6))
        {
            material.set(MaterialKey::Metalness, &self.ambient.min(1.0));
        }
        if values.color_map.is_some() {
            material.set(MaterialKey::Color, &Vec3::ONE.extend(values.color.w));
        }
        material.set(MaterialKey::Shading, &Shading::Pbr);
    }

    fn statement(&mut self, keyword: &str, rest: &str, file: &mut MtlFile) -> Parsed<()> {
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
            "map_kd" => self.texture(Map::Color, rest, file)?,
            "map_ks" => self.texture(Map::Specular, rest, file)?,
            "map_ns" if file.is_blenders => self.texture(Map::Roughness, rest, file)?,
            "map_refl" | "refl" if file.is_blenders => self.texture(Map::Metalness, rest, file)?,
            "map_ao" => self.texture(Map::Occlusion, rest, file)?,
            "map_ns" => self.texture(Map::Shininess, rest, file)?,
            "map_ke" => self.texture(Map::Emission, rest, file)?,
            "map_d" => self.texture(Map::Opacity, rest, file)?,
            "map_pr" => self.texture(Map::Roughness, rest, file)?,
            "map_pm" => self.texture(Map::Metalness, rest, file)?,
            "norm" | "map_kn" => self.texture(Map::Normal, rest, file)?,
            "bump" | "map_bump" | "disp" | "map_disp" => self.texture(Map::Height, rest, file)?,
            "illum" => self.illum = Some(scalar()? as u32),
            "ka" => self.ambient = scalar().unwrap_or_default(),
            "ps" | "pc" | "aniso" if scalar().is_ok_and(|amount| amount > 0.0) => {
                file.unused.push(format!("the MTL statement {keyword}"))
            }
            _ if keyword.starts_with("map_") || matches!(keyword, "refl" | "decal") => {
                file.unused.push(format!("the MTL statement {keyword}"));
                let names = [rest, rest.split_whitespace().last().unwrap_or_default()];
                file.named.extend(names.map(|name| file.finder.look_for(name)));
            }
            _ => {}
        }
        Ok(())
    }

    /// Options may stand before or after the file's name.
    fn texture(&mut self, map: Map, rest: &str, shared: &mut MtlFile) -> Parsed<()> {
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
        let file = shared.finder.find_image(&rest[offset_of(first)..offset_of(last) + last.len()]);
        shared.named.push(file.clone());
        // Blender writes normal maps as `map_Bump`.
        let look = |file: &PathBuf| load_image(file).is_ok_and(|set| looks_like_normals(set.first()));
        let is_normal = map == Map::Height && *shared.are_normals.entry(file.clone()).or_insert_with_key(look);
        let source = Source { channel: channel.map(|index| Channel { index, inverted: false }), ..Source::file(&file) };
        self.material.set(if is_normal { Map::Normal } else { map }.key(), &Some(source));
        Ok(())
    }
}
