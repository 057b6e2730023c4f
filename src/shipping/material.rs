//! A part's material as glTF's. It is described member by member, so that a file's own can be changed where it differs.

use glam::{Affine2, Vec2, Vec3, Vec4, vec2};
use serde_json::{Value, json};

use super::images::{ImageRecipe, Meaning};
use super::layers;
use super::object::LightAtlas;
use crate::error::Error;
use crate::export::{Gltf, set_member};
use crate::import::LAYER_TEXTURES;
use crate::library::{DecodedAssets, SettledPart};
use crate::scene::{
    Alpha, Channels, HardwareFilter, Map, Material, MinFilter, NormalSpace, Sampler, Shading, Technique, Workflow, Wrap,
};

const SPECULAR_GLOSS: &str = "extensions/KHR_materials_pbrSpecularGlossiness";

/// How a part's two UV sets follow from those of its primitives.
#[derive(Clone, Copy)]
pub struct Coordinates {
    pub sets: [usize; 2],
    pub transform: Affine2,
    /// The number of the light maps' set.
    pub atlas: usize,
}

#[derive(Clone, PartialEq)]
struct Slot {
    image: ImageRecipe,
    sampler: Sampler,
    set: usize,
    transform: Affine2,
}

/// Members by their paths. Null and None stand for glTF's default.
#[derive(Default, PartialEq)]
pub struct Description {
    slots: Vec<(&'static str, Option<Slot>)>,
    numbers: Vec<(&'static str, Value)>,
}

pub struct MaterialWriter<'a> {
    pub decoded: &'a DecodedAssets,
    pub time: f32,
    pub notes: Vec<Error>,
    pub warnings: Vec<Error>,
    /// Encoding is slow, and many parts may share an image. None if it cannot be read.
    encoded: Vec<(ImageRecipe, Option<super::images::EncodedImage>)>,
}

/// The GGX roughness whose highlight is about as wide as a Phong model's: α² = 2 / (n + 2), with α = roughness².
fn roughness_of_phong(material: &Material) -> f32 {
    // The half vector moves half as far as the reflection vector, which takes four times the exponent.
    let exponent = if material.shading == Shading::Phong { 4.0 * material.shininess } else { material.shininess };
    if material.specular == Vec3::ZERO { 1.0 } else { (2.0 / (exponent + 2.0)).powf(0.25) }
}

fn unless_default<const N: usize>(numbers: [f32; N], default: [f32; N]) -> Value {
    layers::unless_default(&numbers, &default)
}

/// The extension that a member's path leads into.
fn extension_of(path: &str) -> Option<&str> {
    path.strip_prefix("extensions/")?.split('/').next()
}

/// `KHR_texture_transform`, unless it changes nothing. It cannot shear.
fn transform_extension(transform: Affine2) -> Value {
    let flip = Affine2::from_scale_angle_translation(vec2(1.0, -1.0), 0.0, Vec2::Y);
    let (scale, angle, offset) = (flip * transform * flip).to_scale_angle_translation();
    let mut members = json!({});
    set_member(&mut members, "offset", unless_default(offset.into(), [0.0; 2]));
    set_member(&mut members, "rotation", unless_default([-angle], [0.0]));
    set_member(&mut members, "scale", unless_default(scale.into(), [1.0; 2]));
    if transform.abs_diff_eq(Affine2::IDENTITY, 1e-6) { Value::Null } else { members }
}

/// glTF uses OpenGL's enum values.
fn sampler_entry(sampler: &Sampler) -> Value {
    let [wrap_s, wrap_t] = sampler.wrap.map(|wrap| match wrap {
        Wrap::Repeat => 10497,
        Wrap::Mirror => 33648,
        Wrap::Clamp | Wrap::Border => 33071,
    });
    let min = match sampler.min {
        MinFilter::Nearest => 9728,
        MinFilter::Linear => 9729,
        MinFilter::NearestMipmapNearest => 9984,
        MinFilter::LinearMipmapNearest => 9985,
        MinFilter::NearestMipmapLinear => 9986,
        MinFilter::LinearMipmapLinear => 9987,
    };
    let mag = if sampler.mag.in_hardware() == Some(HardwareFilter::Nearest) { 9728 } else { 9729 };
    json!({ "magFilter": mag, "minFilter": min, "wrapS": wrap_s, "wrapT": wrap_t })
}

/// Whether glTF can hold the part's normal map, and the part shows it.
pub fn has_normal_map(part: &SettledPart) -> bool {
    let material = &part.material;
    let is_shown = material.shading.is_lit() && part.object.detail.technique != Technique::None;
    is_shown && material.normal_space == NormalSpace::Tangent && material.map(Map::Normal).is_some()
}

impl<'a> MaterialWriter<'a> {
    pub fn new(decoded: &'a DecodedAssets, time: f32) -> Self {
        Self { decoded, time, notes: Vec::new(), warnings: Vec::new(), encoded: Vec::new() }
    }

    pub fn describe(&self, part: &SettledPart, coordinates: Coordinates, atlas: Option<&LightAtlas>) -> Description {
        let mut description = Description { slots: self.slots(part, coordinates), numbers: numbers(part) };
        if let Some(atlas) = atlas {
            let image = ImageRecipe { whole: Some(atlas.occlusion.clone()), ..ImageRecipe::default() };
            let sampler = Sampler { wrap: [Wrap::Clamp; 2], min: MinFilter::Linear, ..Sampler::default() };
            let slot = Slot { image, sampler, set: coordinates.atlas, transform: Affine2::IDENTITY };
            let own = description.slots.iter_mut().filter(|(path, _)| *path == "occlusionTexture");
            own.for_each(|(_, own)| *own = Some(slot.clone()));
            let strength = description.numbers.iter_mut().filter(|(path, _)| *path == "occlusionTexture/strength");
            strength.for_each(|(_, strength)| *strength = Value::Null);
        }
        let light_map = atlas.map(|atlas| json!({ "file": atlas.light_file, "texCoord": coordinates.atlas }));
        description.numbers.extend(layers::factors(&part.material));
        description.numbers.push(("extras/lightMap", light_map.into()));
        description
    }

    fn slots(&self, part: &SettledPart, coordinates: Coordinates) -> Vec<(&'static str, Option<Slot>)> {
        let material = &part.material;
        let source = |map: Map| material.map(map).cloned();
        let slot = |maps: &[Map], image: ImageRecipe, is_read: bool| {
            let map =
                *maps.iter().find(|map| material.map(**map).is_some()).filter(|_| is_read && !image.is_empty())?;
            let (uv, sampler) = (part.uv_source(map, self.time), part.sampler_of(map).clone());
            // Maps that share an image get the largest of their sizes.
            let sides = maps
                .iter()
                .filter(|map| material.map(**map).is_some())
                .map(|map| part.object.storage.of(*map).max_size);
            let side = sides.map(|side| if side == 0 { u32::MAX } else { side }).max().filter(|side| *side < u32::MAX);
            Some(Slot {
                image: ImageRecipe {
                    limit: side.map(|side| (side, sampler.wrap)),
                    // A colour is resized with its alpha as a weight, and a layer's alpha is another map.
                    ignores_alpha: image.ignores_alpha || (side.is_some() && map.is_of_layer() && map.is_color()),
                    ..image
                },
                set: coordinates.sets[usize::from(uv.is_second)],
                transform: if uv.is_second { uv.transform } else { uv.transform * coordinates.transform },
                sampler,
            })
        };
        let whole = |map: Map, meaning: Meaning| ImageRecipe { meaning, whole: source(map), ..ImageRecipe::default() };

        let is_see_through = material.alpha != Alpha::Opaque;
        let color = ImageRecipe {
            ignores_alpha: is_see_through && matches!(material.channels, Channels::Rgb | Channels::Luminance),
            opacity: source(Map::Opacity).filter(|_| is_see_through).map(|source| (source, material.opacity_strength)),
            ..whole(Map::Color, Meaning::Color)
        };
        let has_metal = material.workflow == Workflow::Metalness;
        let metalness = source(Map::Metalness).filter(|_| has_metal);
        let needs_both =
            source(Map::Roughness).is_none() || (has_metal && metalness.is_none() && material.metalness > 0.0);
        let surface = [(1, source(Map::Roughness)), (2, metalness)]
            .into_iter()
            .filter_map(|(index, source)| Some((index, source?)));
        let surface = ImageRecipe::of_channels(surface.collect(), needs_both);
        let occlusion =
            ImageRecipe::of_channels(source(Map::Occlusion).map(|source| (0, source)).into_iter().collect(), false);
        let is_directx = has_normal_map(part) && part.has_directx_normals(self.decoded);
        let is_lit = material.shading.is_lit();
        let is_coat_directx = material.map(Map::ClearcoatNormal).is_some() && part.has_directx_normals(self.decoded);
        let of_layers = LAYER_TEXTURES.map(|(map, path, channel)| {
            (path, slot(&[map], layers::image(material, map, channel, is_coat_directx), material.takes_layers()))
        });
        let normals = slot(&[Map::Normal], whole(Map::Normal, Meaning::Normals { is_directx }), has_normal_map(part));
        let flat = || Slot {
            image: ImageRecipe { meaning: Meaning::Normals { is_directx: false }, ..ImageRecipe::default() },
            sampler: Sampler::default(),
            set: coordinates.sets[0],
            transform: Affine2::IDENTITY,
        };
        let normals = normals.or_else(|| layers::need_tangents(material).then(flat));
        let of_core = [
            ("pbrMetallicRoughness/baseColorTexture", slot(&[Map::Color, Map::Opacity], color, true)),
            (
                "pbrMetallicRoughness/metallicRoughnessTexture",
                slot(&[Map::Roughness, Map::Metalness], surface, material.shading.is_physical()),
            ),
            ("normalTexture", normals),
            ("occlusionTexture", slot(&[Map::Occlusion], occlusion, is_lit)),
            ("emissiveTexture", slot(&[Map::Emission], whole(Map::Emission, Meaning::Color), is_lit)),
        ];
        of_core.into_iter().chain(of_layers).collect()
    }

    /// Changes the members of `material`, which `old` describes, where `new` differs.
    pub fn change(&mut self, gltf: &mut Gltf, material: &mut Value, old: &Description, new: &Description) {
        // That extension would hide any change but to the maps that it has no part in.
        let is_hidden =
            |path: &str| path.starts_with("pbr") && material.pointer(&format!("/{SPECULAR_GLOSS}")).is_some();
        let is_converted = new.slots.iter().any(|slot| is_hidden(slot.0) && !old.slots.contains(slot))
            || new.numbers.iter().any(|number| is_hidden(number.0) && !old.numbers.contains(number));
        let nothing = Description::default();
        let old = if is_converted { &nothing } else { old };
        if is_converted {
            set_member(material, SPECULAR_GLOSS, Value::Null);
            self.notes.push(Error::new("specular-glossiness", "a changed material is approximated by roughness alone"));
        }

        for (path, slot) in new.slots.iter().filter(|slot| !old.slots.contains(slot)) {
            let own = material.pointer(&format!("/{path}")).cloned().unwrap_or_default();
            let was = old.slots.iter().find(|(known, _)| known == path).and_then(|(_, slot)| slot.as_ref());
            let info = slot.as_ref().and_then(|slot| self.texture_info(gltf, own, was, slot));
            extension_of(path).filter(|_| info.is_some()).into_iter().for_each(|name| gltf.use_extension(name));
            set_member(material, path, info.into());
        }
        for (path, number) in new.numbers.iter().filter(|number| !old.numbers.contains(number)) {
            let owner = path.rsplit_once('/').map_or("", |(owner, _)| owner);
            // A number of a texture goes only with that texture, which may not have been found.
            if !owner.ends_with("Texture") || material.pointer(&format!("/{owner}")).is_some() {
                set_member(material, path, number.clone());
                extension_of(path).filter(|_| !number.is_null()).into_iter().for_each(|name| gltf.use_extension(name));
            }
        }
    }

    /// `info` is what the material has in this slot, and `was` its description. None if the image cannot be read.
    fn texture_info(&mut self, gltf: &mut Gltf, mut info: Value, was: Option<&Slot>, slot: &Slot) -> Option<Value> {
        let own = info["index"]
            .as_u64()
            .map(|index| index as usize)
            .filter(|_| was.is_some_and(|was| was.image == slot.image));
        let mut texture = match own {
            Some(_) => gltf.entry("textures", own),
            None => json!({ "source": self.image(gltf, slot)? }),
        };
        if own.is_none() || was.is_some_and(|was| was.sampler != slot.sampler) {
            set_member(&mut texture, "sampler", gltf.push_once("samplers", sampler_entry(&slot.sampler)).into());
        }
        set_member(&mut info, "index", gltf.push_once("textures", texture).into());
        set_member(&mut info, "texCoord", (slot.set > 0).then_some(slot.set).into());

        let transform = transform_extension(slot.transform);
        if !transform.is_null() {
            gltf.use_extension("KHR_texture_transform");
        }
        set_member(&mut info, "extensions/KHR_texture_transform", transform);
        let axes = slot.transform.matrix2;
        if axes.x_axis.normalize_or_zero().dot(axes.y_axis.normalize_or_zero()).abs() > 1e-3 {
            self.notes.push(Error::new("mapping", "glTF cannot shear a texture, so one lies differently"));
        }
        Some(info)
    }

    fn image(&mut self, gltf: &mut Gltf, slot: &Slot) -> Option<usize> {
        let index = self.encoded.iter().position(|(recipe, _)| *recipe == slot.image).unwrap_or_else(|| {
            let encoded = slot.image.encode(self.decoded, slot.sampler.wrap);
            let encoded = encoded.map_err(|error| self.warnings.push(Error::new("a map is left out", error))).ok();
            let clipped = encoded.iter().filter(|image| image.is_clipped);
            self.notes.extend(clipped.map(|image| Error::new(&image.name, "its values above 1 are cut off")));
            self.encoded.push((slot.image.clone(), encoded));
            self.encoded.len() - 1
        });
        self.encoded[index].1.as_ref().map(|image| gltf.add_image(&image.name, &image.bytes, image.media_type))
    }
}

fn numbers(part: &SettledPart) -> Vec<(&'static str, Value)> {
    let material = &part.material;
    let (roughness, metalness) = match (material.shading.is_physical(), material.workflow) {
        (true, Workflow::Metalness) => (material.roughness, material.metalness),
        (true, Workflow::Specular) => (material.with_gloss(material.roughness), 0.0),
        (false, _) => (roughness_of_phong(material), 0.0),
    };
    let alpha_mode = match material.alpha {
        Alpha::Opaque => None,
        Alpha::Mask => Some("MASK"),
        Alpha::Blend | Alpha::Hashed | Alpha::Coverage => Some("BLEND"),
    };
    let cutoff = if material.alpha == Alpha::Mask { material.alpha_cutoff } else { 0.5 };
    let emission = material.emission.max(Vec3::ZERO);
    let glow = emission.max_element().max(1.0);
    let color = material.color.clamp(Vec4::ZERO, Vec4::ONE);
    vec![
        ("pbrMetallicRoughness/baseColorFactor", unless_default(color.into(), [1.0; 4])),
        ("pbrMetallicRoughness/metallicFactor", unless_default([metalness], [1.0])),
        ("pbrMetallicRoughness/roughnessFactor", unless_default([roughness], [1.0])),
        ("normalTexture/scale", unless_default([material.normal_strength], [1.0])),
        ("occlusionTexture/strength", unless_default([material.occlusion_strength], [1.0])),
        ("emissiveFactor", unless_default((emission / glow).into(), [0.0; 3])),
        (
            "extensions/KHR_materials_emissive_strength",
            (glow > 1.0).then(|| json!({ "emissiveStrength": glow })).into(),
        ),
        ("extensions/KHR_materials_unlit", (!material.shading.is_lit()).then(|| json!({})).into()),
        ("alphaMode", alpha_mode.into()),
        ("alphaCutoff", unless_default([cutoff], [0.5])),
        ("doubleSided", material.double_sided.then_some(true).into()),
    ]
}
