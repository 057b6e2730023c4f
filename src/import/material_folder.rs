//! A folder of maps, told apart by the words in their names.

use std::path::Path;

use super::folder::{files_in, tokens};
use super::image::is_image;
use crate::error::{Error, Result};
use crate::scene::{Alpha, Channel, Layer, Map, Material, NormalConvention, Shading, Source, Table};

/// The maps that one file gives, each with its channel if it has the file only in part.
type Maps = &'static [(Map, Option<Channel>)];

const fn channel(index: usize) -> Option<Channel> {
    Some(Channel { index, inverted: false })
}

/// Where two files offer the same map, the earlier row wins.
const WORDS: &[(&[&str], Maps)] = &[
    (&["basecolor", "albedo", "color", "colour", "diffuse", "diff", "col", "bc", "d"], &[(Map::Color, None)]),
    (&["normalgl", "norgl"], &[(Map::Normal, None)]),
    (&["normaldx", "nordx", "normal", "nor", "nrm", "n"], &[(Map::Normal, None)]),
    (&["displacement", "disp", "height", "h"], &[(Map::Height, None)]),
    (&["bump"], &[(Map::Height, None)]),
    (&["roughness", "rough"], &[(Map::Roughness, None)]),
    (&["gloss", "glossiness"], &[(Map::Roughness, Some(Channel { index: 0, inverted: true }))]),
    (&["metalness", "metallic", "metal"], &[(Map::Metalness, None)]),
    (&["ambientocclusion", "occlusion", "ao"], &[(Map::Occlusion, None)]),
    (&["opacity", "alpha"], &[(Map::Opacity, None)]),
    (&["emission", "emissive"], &[(Map::Emission, None)]),
    (&["specular", "spec"], &[(Map::Specular, None)]),
    (
        &["arm", "orm", "occlusionroughnessmetallic"],
        &[(Map::Occlusion, channel(0)), (Map::Roughness, channel(1)), (Map::Metalness, channel(2))],
    ),
    (&["ordp"], &[(Map::Occlusion, channel(0)), (Map::Roughness, channel(1)), (Map::Height, channel(2))]),
];

/// The name's words from the last to the first, each also joined to the one before it, as in `nor_gl`.
fn words_from_the_end(file: &Path) -> Vec<String> {
    let tokens = tokens(file);
    (0..tokens.len()).rev().flat_map(|at| [tokens[at.saturating_sub(1)..=at].concat(), tokens[at].clone()]).collect()
}

fn row_of(file: &Path) -> Option<usize> {
    let words = words_from_the_end(file);
    if words.iter().any(|word| matches!(&**word, "preview" | "thumb" | "thumbnail")) {
        return None;
    }
    words.iter().find_map(|word| WORDS.iter().position(|(known, _)| known.contains(&&**word)))
}

/// The maps that a file's name announces.
pub fn maps_in_name(file: &Path) -> Vec<(Map, Source)> {
    let maps = row_of(file).map(|row| WORDS[row].1).unwrap_or_default();
    maps.iter().map(|&(map, channel)| (map, Source { channel, ..Source::file(file) })).collect()
}

pub fn convention_in_name(file: &Path) -> Option<NormalConvention> {
    words_from_the_end(file).iter().find_map(|word| match &**word {
        "normalgl" | "norgl" | "normalopengl" => Some(NormalConvention::Opengl),
        "normaldx" | "nordx" | "normaldirectx" => Some(NormalConvention::Directx),
        _ => None,
    })
}

pub fn load_material_folder(folder: &Path) -> Result<Layer<Material>> {
    let images = files_in(folder)?.into_iter().filter(|file| is_image(file));
    let mut ranked: Vec<_> = images.filter_map(|file| Some((row_of(&file)?, file))).collect();
    // A preview named after the material alone, such as `Metal.png`, is shorter than any real map's name.
    ranked.sort_by_key(|(row, file)| (*row, std::cmp::Reverse(tokens(file).len())));
    if ranked.is_empty() {
        return Err(Error::file(
            folder,
            "it has no image whose name says which map it is, such as *_Color or *_Normal",
        ));
    }
    let mut material = Layer::<Material>::default();
    material.set("shading", &Shading::Pbr);
    for (map, source) in ranked.iter().flat_map(|(_, file)| maps_in_name(file)) {
        if !material.states(map.key()) {
            material.set(map.key(), &Some(source));
        }
    }
    if material.states(Map::Opacity.key()) {
        material.set("alpha", &Alpha::Mask);
    }
    Ok(material)
}
