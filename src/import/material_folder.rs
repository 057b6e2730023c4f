//! A folder of maps, told apart by the words in their names.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use super::content::{looks_grey, looks_like_normals};
use super::folder::{files_in, tokens};
use super::image::is_image;
use crate::asset::Image;
use crate::error::{Error, Result};
use crate::scene::keys::MaterialKey;
use crate::scene::{Alpha, Channel, Layer, Map, Material, NormalConvention, Shading, Source};

/// The maps that one file supplies, each with its channel if it uses only one.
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
    (&["emission", "emissive", "emissivecolor", "emissioncolor"], &[(Map::Emission, None)]),
    (&["specular", "spec", "specularcolor"], &[(Map::Specular, None)]),
    (
        &["arm", "orm", "occlusionroughnessmetallic"],
        &[(Map::Occlusion, channel(0)), (Map::Roughness, channel(1)), (Map::Metalness, channel(2))],
    ),
    (&["ordp"], &[(Map::Occlusion, channel(0)), (Map::Roughness, channel(1)), (Map::Height, channel(2))]),
];

/// The words from the last to the first, each also joined to the one before it, as in `nor_gl`.
fn from_the_end(words: &[String]) -> Vec<String> {
    (0..words.len()).rev().flat_map(|at| [words[at.saturating_sub(1)..=at].concat(), words[at].clone()]).collect()
}

fn row_of(words: &[String]) -> Option<usize> {
    words.iter().find_map(|word| WORDS.iter().position(|(known, _)| known.contains(&&**word)))
}

fn maps_in_row(row: usize, file: &Path) -> impl Iterator<Item = (Map, Source)> {
    WORDS[row].1.iter().map(|&(map, channel)| (map, Source { channel, ..Source::file(file) }))
}

/// The maps that a single image is assigned to: those that the end of its name suggests, if its content agrees, and
/// otherwise the colour map.
pub fn maps_of_image(file: &Path, image: &Image) -> Vec<(Map, Source)> {
    let mut words = tokens(file);
    while words.pop_if(|word| word.trim_end_matches('k').chars().all(|letter| letter.is_ascii_digit())).is_some() {}
    let last: Vec<String> = from_the_end(&words).into_iter().take(2).collect();
    let looks_the_part = |row: &usize| match WORDS[*row].1 {
        [(Map::Normal, _)] => looks_like_normals(image),
        [(Map::Color | Map::Emission | Map::Specular, _)] | [_, _, ..] => true,
        _ => looks_grey(image) && words != ["metal"],
    };
    maps_in_row(row_of(&last).filter(looks_the_part).unwrap_or(0), file).collect()
}

pub fn convention_in_name(file: &Path) -> Option<NormalConvention> {
    from_the_end(&tokens(file)).iter().find_map(|word| match &**word {
        "normalgl" | "norgl" | "normalopengl" => Some(NormalConvention::Opengl),
        "normaldx" | "nordx" | "normaldirectx" => Some(NormalConvention::Directx),
        _ => None,
    })
}

pub fn load_material_folder(folder: &Path) -> Result<Layer<Material>> {
    let is_preview = |words: &[String]| words.iter().any(|word| matches!(&**word, "preview" | "thumb" | "thumbnail"));
    let images = files_in(folder)?.into_iter().filter(|file| is_image(file)).map(|file| (tokens(&file), file));
    let images: Vec<(Vec<String>, PathBuf)> = images.filter(|(words, _)| !is_preview(words)).collect();
    // A prefix that all names share is the material's name, so it is ignored even if it has a word such as `metal`.
    let is_shared =
        |at: &usize| images.iter().all(|(words, _)| words.get(*at).is_some_and(|word| *word == images[0].0[*at]));
    let shared = (0..images.first().map_or(0, |(words, _)| words.len())).take_while(is_shared).count();
    let rank = |skipped: usize| -> Vec<_> {
        images
            .iter()
            .filter_map(|(words, file)| Some((row_of(&from_the_end(&words[skipped..]))?, Reverse(words.len()), file)))
            .collect()
    };
    let mut ranked = Some(rank(shared)).filter(|ranked| !ranked.is_empty()).unwrap_or_else(|| rank(0));
    // Longer names win ties, since a preview that is named after the material is shorter than any real map's name.
    ranked.sort();
    if ranked.is_empty() {
        return Err(Error::file(
            folder,
            "it has no image whose name says which map it is, such as *_Color or *_Normal",
        ));
    }
    let mut material = Layer::<Material>::default();
    material.set(MaterialKey::Shading, &Shading::Pbr);
    for (map, source) in ranked.iter().flat_map(|(row, _, file)| maps_in_row(*row, file)) {
        if !material.has(map.key()) {
            material.set(map.key(), &Some(source));
        }
    }
    if material.has(Map::Opacity.key()) {
        material.set(MaterialKey::Alpha, &Alpha::Mask);
    }
    Ok(material)
}
