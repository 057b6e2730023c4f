//! The savings that need no search: constant maps become factors, and equal images become one.

use std::hash::BuildHasher;

use foldhash::quality::FixedState;
use serde_json::Value;

use super::master::{Master, decoded, texels};
use super::request::{Format, Pin, Request};
use crate::asset::DECODED_BYTES;
use crate::background::Progress;
use crate::diff::{ImageUse, ListedImage, Slot, image_uses};
use crate::error::{Error, Result};
use crate::export::{Gltf, set_member};
use crate::import::{Form, LAYER_FACTORS, numbers_of};
use crate::scene::keys::MaterialKey;
use crate::scene::{Map, Material};

/// A factor is rounded otherwise than a texel, so with a stricter limit than this on the mean, maps stay maps.
const LEAST_MEAN_FOR_FACTORS: f64 = 0.02;

pub enum Fate {
    /// The search decides.
    Open(Master),
    /// Each of these has the reason.
    Kept(String),
    Removed(String),
}

pub struct Tidied {
    /// Its images still have their indices.
    pub gltf: Gltf,
    pub fates: Vec<Fate>,
    pub notes: Vec<String>,
}

struct Facts {
    /// For each channel, its least and its largest value.
    ranges: [[u8; 2]; 4],
    /// Equal images have equal hashes.
    hash: u64,
}

impl Facts {
    fn of(bytes: &[u8]) -> std::result::Result<Self, String> {
        let image = decoded(bytes)?;
        let widened = |ranges: [[u8; 2]; 4], texel: &[u8; 4]| {
            std::array::from_fn(|channel| {
                [ranges[channel][0].min(texel[channel]), ranges[channel][1].max(texel[channel])]
            })
        };
        let hash = FixedState::default().hash_one((image.size.to_array(), texels(&image).as_flattened()));
        Ok(Self { ranges: texels(&image).iter().fold([[255, 0]; 4], widened), hash })
    }

    /// The channel's value, if it varies by no more than dither does.
    fn constant(&self, channel: usize) -> Option<u8> {
        let [least, most] = self.ranges[channel];
        (most - least <= 1).then_some(if least == 0 { 0 } else { most })
    }
}

/// This blocks.
pub fn tidy(
    mut gltf: Gltf,
    images: &[ListedImage],
    pins: &[Option<Pin>],
    request: &Request,
    progress: &Progress,
) -> Result<Tidied> {
    let uses = image_uses(&gltf);
    let mut facts = Vec::new();
    for (index, uses) in uses.iter().enumerate() {
        progress.check()?;
        let found = match &pins[index] {
            Some(pin) if pin.keeps => Err("it is pinned".into()),
            _ if uses.is_empty() => Err("no material uses it".into()),
            _ if uses.iter().any(|used| used.slot.is_none()) => Err("it is not drawn here".into()),
            _ => Facts::of(gltf.bytes_of(&gltf.list("images")[index]).unwrap_or_default()),
        };
        if let (Some(pin @ Pin { keeps: false, .. }), Err(cause)) = (&pins[index], &found) {
            return Err(Error::new(
                format!("the pin of {}", pin.image),
                format!("the image is left as it is, since {cause}"),
            ));
        }
        facts.push(found);
    }

    let (unknown, mut notes) = (gltf.unknown_extensions(), Vec::new());
    let mut removed: Vec<Option<String>> = vec![None; images.len()];
    if unknown.is_empty() {
        let free = facts.iter().enumerate().filter(|(index, _)| pins[*index].is_none());
        let mut free: Vec<(usize, &Facts)> =
            free.filter_map(|(index, facts)| Some((index, facts.as_ref().ok()?))).collect();
        if request.tolerance_or_default().mean >= LEAST_MEAN_FOR_FACTORS {
            free.retain(|&(index, facts)| {
                let left = uses[index].iter().filter(|used| !fold(&mut gltf, used, facts)).count();
                removed[index] = (left == 0).then(|| "it is constant, and the material's factors do the same".into());
                left > 0
            });
        }
        // A KTX2 file states its colour space, so a colour map cannot share one with a data map.
        let is_color = |index: usize| request.format == Format::Ktx2 && uses[index][0].slot.is_some_and(Slot::is_color);
        free.sort_by_key(|(index, _)| images[*index].stored.bytes);
        for &(index, facts) in &free {
            let first = free.iter().find(|(other, own)| own.hash == facts.hash && is_color(*other) == is_color(index));
            if let Some(&(first, _)) = first.filter(|(first, _)| *first != index) {
                gltf.redirect_textures(index, first);
                removed[index] = Some(format!("it is the same as {}", images[first].name));
            }
        }
    } else if !images.is_empty() {
        let text = "Constant and duplicate maps are not removed, since texelscope does not know what these refer to";
        notes.push(format!("{text}: {}.", unknown.join(", ")));
    }

    let mut fates = Vec::new();
    for (index, ((uses, facts), removed)) in image_uses(&gltf).iter().zip(facts).zip(removed).enumerate() {
        progress.check()?;
        fates.push(match removed {
            Some(reason) => Fate::Removed(reason),
            None => facts.and_then(|_| Master::new(&gltf, index, uses)).map_or_else(Fate::Kept, Fate::Open),
        });
    }
    Ok(Tidied { gltf, fates, notes })
}

/// The path and the default of the factor that a layer's map multiplies, if that is all that the map does.
fn factor_of(map: Map) -> Option<(&'static str, f32)> {
    let is_own = |(key, _, form): &(MaterialKey, &str, Form)| {
        format!("{key}_map") == map.key().to_string() && matches!(form, Form::Same)
    };
    let (key, path, _) = LAYER_FACTORS.into_iter().find(is_own).filter(|_| map != Map::Anisotropy)?;
    Some((path, *numbers_of(&Material::default(), &key).first()?))
}

/// Moves what is constant of a texture into its material's factors. Returns whether that leaves no need for it.
fn fold(gltf: &mut Gltf, used: &ImageUse, facts: &Facts) -> bool {
    let is_read = used.channels(gltf);
    let values = [0, 1, 2, 3].map(|channel| if is_read[channel] { facts.constant(channel) } else { Some(255) });
    let (light, linear) = (|byte: u8| DECODED_BYTES[usize::from(byte)], |byte: u8| f32::from(byte) / 255.0);
    let mut material = gltf.entry("materials", Some(used.material));
    // Anisotropy and a clear coat take their tangents from the normal map.
    let needs_tangents = ["anisotropy", "clearcoat"]
        .iter()
        .any(|name| material["extensions"].get(format!("KHR_materials_{name}")).is_some());
    let mut multiply = |path: &str, default: f32, by: &[f32]| {
        let own = material.pointer(&format!("/{path}")).cloned().unwrap_or_default();
        let product = |own: &Value, by: f32| Value::from(own.as_f64().map_or(default, |own| own as f32) * by);
        let new = match by {
            [by] => product(&own, *by),
            _ => by.iter().enumerate().map(|(index, by)| product(&own[index], *by)).collect(),
        };
        set_member(&mut material, path, new);
    };
    let is_folded = match (used.slot, values) {
        (Some(Slot::BaseColor), [Some(red), Some(green), Some(blue), Some(alpha)]) => {
            multiply(
                "pbrMetallicRoughness/baseColorFactor",
                1.0,
                &[light(red), light(green), light(blue), linear(alpha)],
            );
            true
        }
        (Some(Slot::Emissive), [Some(red), Some(green), Some(blue), _]) => {
            multiply("emissiveFactor", 0.0, &[red, green, blue].map(light));
            true
        }
        (Some(Slot::MetallicRoughness), [_, roughness, metalness, _]) => {
            // If only one is constant the map stays, but a factor of 0 frees that channel.
            let is_whole = roughness.is_some() && metalness.is_some();
            for (name, value) in [("roughnessFactor", roughness), ("metallicFactor", metalness)] {
                if let Some(value) = value.filter(|value| is_whole || *value == 0) {
                    multiply(&format!("pbrMetallicRoughness/{name}"), 1.0, &[linear(value)]);
                }
            }
            is_whole
        }
        (Some(Slot::Normal), [Some(127 | 128), Some(127 | 128), Some(200..), _]) => !needs_tangents,
        (Some(Slot::Occlusion), [Some(255), ..]) => true,
        (Some(Slot::Layer(Map::ClearcoatNormal, _)), [Some(127 | 128), Some(127 | 128), Some(200..), _]) => true,
        (Some(Slot::Layer(map, channel)), [Some(red), Some(green), Some(blue), Some(alpha)]) => {
            let by = channel
                .map_or([red, green, blue].map(light).to_vec(), |only| vec![linear([red, green, blue, alpha][only])]);
            factor_of(map).inspect(|(path, default)| multiply(path, *default, &by)).is_some()
        }
        _ => false,
    };
    if is_folded {
        set_member(&mut material, &used.path, Value::Null);
    }
    gltf.edit("materials", used.material, |entry| *entry = material);
    is_folded
}
