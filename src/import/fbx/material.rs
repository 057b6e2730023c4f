//! FBX materials, as scene keys. ufbx has already translated each program's own into one set of PBR terms.

use std::path::Path;

use glam::{Affine2, Vec3};
use ufbx::{MaterialMap, Texture, WrapMode};

use super::layers::read_layers;
use super::terms::{as_color, number, texture_of};
use crate::asset::{Image, ImageSet};
use crate::error::Error;
use crate::files;
use crate::import::content::{alpha_for, looks_like_heights, looks_like_normals};
use crate::import::finder::Finder;
use crate::import::image::{Orientation, decode_image};
use crate::import::model::{Model, Part, Placement};
use crate::scene::keys::{MaterialKey, SamplerKey};
use crate::scene::{Alpha, Channel, Channels, Layer, Map, Material, Sampler, Shading, Source, Wrap};
use crate::text::Text;

/// 3ds Max stores the normal map's strength in a property of its own.
fn normal_strength(material: &ufbx::Material) -> Option<f32> {
    let of_max = material.element.props.props.iter().find(|property| property.name.ends_with("|bump_map_amt"));
    let strength = of_max.map(|property| property.value_vec4.x as f32).or(number(&material.fbx.bump_factor));
    // Programs that have no such setting write 0.
    strength.filter(|strength| *strength > 0.0 && strength.is_finite())
}

pub struct Reader<'a> {
    pub path: &'a Path,
    pub finder: &'a Finder,
    /// The name of the second set of coordinates.
    pub second_set: Option<&'a str>,
    pub model: &'a mut Model,
}

impl Reader<'_> {
    pub fn apply(&mut self, material: &ufbx::Material, part: &mut Part) {
        let (pbr, classic) = (&material.pbr, &material.fbx);
        // A texture takes the place of its term's value.
        let color = |term: &MaterialMap, default: Vec3| match (texture_of(term), term.has_value) {
            (Some(_), _) => Vec3::ONE,
            (None, true) => as_color(term.value_vec4).truncate(),
            (None, false) => default,
        };
        let share = |term: &MaterialMap, default: f32| color(term, Vec3::splat(default)).x.min(1.0);
        let opacity = Some(&pbr.opacity).filter(|term| texture_of(term).is_none()).and_then(number);
        let stated = material.element.props.props.iter().find(|property| property.name == "Opacity");
        let clear = color(&classic.transparency_color, Vec3::ONE).element_sum() / 3.0;
        // Some programs write 1 as both transparency colour and factor for an opaque material.
        let implied =
            number(&classic.transparency_factor).map(|factor| 1.0 - factor * clear).filter(|opacity| *opacity > 0.0);
        let opacity_terms = [&pbr.opacity, &classic.transparency_color, &classic.transparency_factor];
        let opacity = opacity.or(stated.map(|property| property.value_vec4.x as f32)).or(implied);
        let opacity = opacity.filter(|_| opacity_terms.into_iter().all(|term| texture_of(term).is_none()));
        let opacity = opacity.unwrap_or(1.0).clamp(0.0, 1.0);
        let base = color(&pbr.base_color, Vec3::splat(0.8)) * number(&pbr.base_factor).unwrap_or(1.0);
        let glow = color(&pbr.emission_color, Vec3::ZERO) * number(&pbr.emission_factor).unwrap_or(1.0);
        let keys = &mut part.material;
        keys.set(MaterialKey::Shading, &Shading::Pbr);
        keys.set(MaterialKey::Color, &base.extend(opacity));
        keys.set(
            MaterialKey::Roughness,
            &if texture_of(&pbr.glossiness).is_some() { 1.0 } else { share(&pbr.roughness, 0.8) },
        );
        keys.set(MaterialKey::Metalness, &share(&pbr.metalness, 0.0));
        keys.set(MaterialKey::Emission, &glow);

        let of_layers = read_layers(material, keys);
        // The classic transparency stands in for transmission, in programs that lack that.
        let is_glass = keys.values().transmission > 0.0;
        let opacity = if is_glass { number(&pbr.opacity).unwrap_or(1.0).min(1.0) } else { opacity };
        keys.set(MaterialKey::Color, &keys.values().color.with_w(opacity));
        if is_glass {
            self.model
                .notes
                .push(Error::file(self.path, "FBX gives glass no thickness, so it is drawn as a thin wall"));
        }

        let inverted = Some(Channel { index: 0, inverted: true });
        let terms = [
            (Map::Normal, &pbr.normal_map, None),
            (Map::Color, &pbr.base_color, None),
            (Map::Roughness, &pbr.roughness, None),
            (Map::Roughness, &pbr.glossiness, inverted),
            (Map::Metalness, &pbr.metalness, None),
            (Map::Emission, &pbr.emission_color, None),
            (Map::Occlusion, &pbr.ambient_occlusion, None),
            (Map::Opacity, &pbr.opacity, None),
            (Map::Opacity, &classic.transparency_color, None),
            (Map::Opacity, &classic.transparency_factor, None),
            (Map::Height, &pbr.displacement_map, None),
            (Map::Height, &classic.bump, None),
        ];
        let (mut placements, mut used) = (Vec::new(), Vec::new());
        for (map, term, channel) in terms.into_iter().chain(of_layers) {
            let Some(texture) = texture_of(term) else { continue };
            let source = Source { channel, ..self.source(texture) };
            // Normal maps are often put where a bump map belongs, and some materials have one place for both.
            let map = match map {
                Map::Height if self.looks(&source, looks_like_normals) => Map::Normal,
                Map::Normal if self.looks(&source, looks_like_heights) => Map::Height,
                Map::ClearcoatNormal if self.looks(&source, looks_like_heights) => continue,
                map => map,
            };
            if !part.material.has(map.key()) {
                part.material.set(map.key(), &Some(source));
                placements.push(self.placement(map, texture));
                used.push(texture.file_index);
            }
        }
        for texture in material.textures.iter().flat_map(|bound| bound.texture.file_textures.iter()) {
            self.model.leave_out(&name_of(texture), !used.contains(&texture.file_index));
        }
        if let Some(strength) = normal_strength(material).filter(|_| part.material.has(Map::Normal.key())) {
            part.material.set(MaterialKey::NormalStrength, &strength);
        }
        let of_map = self.settle_opacity_map(&mut part.material);
        let alpha = if opacity < 1.0 { Some(Alpha::Blend) } else { of_map };
        placements.retain(|placed| part.material.values().map(placed.map).is_some());
        let keys = part.material.values();
        // With a colour map, vertex colours are nearly always masks for a game's shader.
        if keys.color_map.is_some() && part.mesh.vertices.iter().any(|vertex| vertex.color != [255; 4]) {
            part.mesh.vertices.iter_mut().for_each(|vertex| vertex.color = [255; 4]);
            self.model.leave_out("vertex colours under a colour map", true);
        }
        alpha.into_iter().for_each(|alpha| part.material.set(MaterialKey::Alpha, &alpha));
        part.place_maps(placements);
    }

    fn source(&mut self, texture: &Texture) -> Source {
        if texture.content.is_empty() {
            let names = [&texture.raw_relative_filename, &texture.raw_absolute_filename, &texture.raw_filename];
            let name = names.iter().find(|name| !name.is_empty()).map_or(Vec::new(), |name| name.to_vec());
            return Source::file(&self.finder.find_image(&Text::decode(name, || self.finder.nearby_names()).text));
        }
        let label = name_of(texture).replace(|letter: char| !letter.is_alphanumeric() && !"-_.".contains(letter), "_");
        let inner = files::absolute(&self.path.join(format!("image-{} {label}", texture.file_index)));
        self.model.embedded.entry(inner.clone()).or_insert_with(|| texture.content[..].into());
        Source::file(&inner)
    }

    fn image(&self, source: &Source) -> Option<ImageSet> {
        let file = source.path()?;
        let bytes = self.model.embedded.get(file).map(|bytes| bytes.to_vec()).or_else(|| files::read(file).ok())?;
        decode_image(&bytes, file, Orientation::Stored).ok()
    }

    fn looks(&self, source: &Source, like: fn(&Image) -> bool) -> bool {
        self.image(source).is_some_and(|set| like(set.first()))
    }

    /// Says how the opacity map is best drawn, if there is one. Alpha counts once, and only through that map.
    fn settle_opacity_map(&self, keys: &mut Layer<Material>) -> Option<Alpha> {
        let source = keys.values().opacity_map.clone()?;
        let Some(set) = self.image(&source) else { return Some(Alpha::Mask) };
        let has_alpha = set.first().alphas().any(|alpha| alpha < 1.0);
        // Exporters give one file a second texture, and embed it again.
        let color = keys.values().color_map.as_ref();
        let is_color_map =
            |color: &Source| *color == source || self.image(color).is_some_and(|own| own.first() == set.first());
        if color.is_some_and(is_color_map) {
            keys.set(MaterialKey::OpacityMap, &None::<Source>);
            return has_alpha.then(|| alpha_for(set.first().alphas()).unwrap_or(Alpha::Mask));
        }
        if color.is_some() {
            keys.set(MaterialKey::Channels, &Channels::Rgb);
        }
        Some(alpha_for(set.first().opacities(has_alpha)).unwrap_or(Alpha::Mask))
    }

    fn placement(&self, map: Map, texture: &Texture) -> Placement {
        let matrix = texture.texture_to_uv;
        let transform =
            [matrix.m00, matrix.m10, matrix.m01, matrix.m11, matrix.m03, matrix.m13].map(|value| value as f32);
        let wrap = |mode: WrapMode| if mode == WrapMode::Clamp { Wrap::Clamp } else { Wrap::Repeat };
        let mut sampler = Layer::<Sampler>::default();
        sampler.set(SamplerKey::Wrap, &[texture.wrap_u, texture.wrap_v].map(wrap));
        Placement {
            map,
            is_second: self.second_set.is_some_and(|name| !name.is_empty() && texture.uv_set == name),
            transform: Some(Affine2::from_cols_array(&transform))
                .filter(|transform| texture.has_uv_transform && transform.is_finite())
                .unwrap_or(Affine2::IDENTITY),
            sampler,
        }
    }
}

fn name_of(texture: &Texture) -> String {
    texture.filename.rsplit(['/', '\\']).next().unwrap_or_default().into()
}
