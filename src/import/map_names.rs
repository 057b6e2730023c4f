//! Which map a file is, going by the words in its name.

use std::ops::Range;
use std::path::Path;

use super::content::{looks_grey, looks_like_normals, normals_lack_z};
use super::spelling::{tokens, words_of};
use crate::asset::Image;
use crate::files::stem;
use crate::scene::{Channel, Map, NormalConvention, Source};

/// The maps that one file supplies, each with its channel if it uses only one.
type Maps = &'static [(Map, Option<Channel>)];

const fn channel(index: usize) -> Option<Channel> {
    Some(Channel { index, inverted: false })
}

const fn inverse_of(index: usize) -> Option<Channel> {
    Some(Channel { index, inverted: true })
}

/// Where two files offer the same map, the earlier row wins.
const WORDS: &[(&[&str], Maps)] = &[
    (
        &[
            "basecolor",
            "basecolour",
            "basemap",
            "albedo",
            "albedotransparency",
            "color",
            "colour",
            "diffuse",
            "diff",
            "col",
            "bc",
            "d",
        ],
        &[(Map::Color, None)],
    ),
    (&["normalgl", "norgl", "normalopengl"], &[(Map::Normal, None)]),
    (
        &["normaldx", "nordx", "normaldirectx", "normal", "normals", "normalmap", "norm", "nor", "nrm", "n"],
        &[(Map::Normal, None)],
    ),
    (&["displacement", "disp", "height", "heightmap", "h"], &[(Map::Height, None)]),
    (&["bump"], &[(Map::Height, None)]),
    (&["roughness", "rough", "r"], &[(Map::Roughness, None)]),
    (&["gloss", "glossiness", "smoothness"], &[(Map::Roughness, inverse_of(0))]),
    (&["metalness", "metallic", "metal", "m"], &[(Map::Metalness, None)]),
    (&["ambientocclusion", "mixedao", "occlusion", "ao"], &[(Map::Occlusion, None)]),
    (&["opacity", "alpha"], &[(Map::Opacity, None)]),
    (&["emission", "emissive", "emissivecolor", "emissioncolor"], &[(Map::Emission, None)]),
    (&["specular", "spec", "specularcolor"], &[(Map::Specular, None)]),
    (
        &["arm", "orm", "occlusionroughnessmetallic", "occlusionroughnessmetalness"],
        &[(Map::Occlusion, channel(0)), (Map::Roughness, channel(1)), (Map::Metalness, channel(2))],
    ),
    (&["ordp"], &[(Map::Occlusion, channel(0)), (Map::Roughness, channel(1)), (Map::Height, channel(2))]),
    (&["metallicroughness", "roughnessmetallic"], &[(Map::Roughness, channel(1)), (Map::Metalness, channel(2))]),
    (&["rma"], &[(Map::Roughness, channel(0)), (Map::Metalness, channel(1)), (Map::Occlusion, channel(2))]),
    (&["mra", "mrao"], &[(Map::Metalness, channel(0)), (Map::Roughness, channel(1)), (Map::Occlusion, channel(2))]),
    (&["metallicsmoothness", "metallicglossmap"], &[(Map::Metalness, channel(0)), (Map::Roughness, inverse_of(3))]),
    (&["maskmap"], &[(Map::Metalness, channel(0)), (Map::Occlusion, channel(1)), (Map::Roughness, inverse_of(3))]),
];

pub const COLOR_ROW: usize = 0;

/// The runs of up to three words, from the end of the name. The longer come first, as `nor_gl` does before `gl`.
fn runs(words: &[String]) -> impl Iterator<Item = (Range<usize>, String)> {
    let ranges = (1..=words.len()).rev().flat_map(|end| (end.saturating_sub(3)..end).map(move |start| start..end));
    ranges.map(|range| (range.clone(), words[range].concat()))
}

/// The row of the table that the words name, and where they do so.
pub fn row_of(words: &[String]) -> Option<(usize, Range<usize>)> {
    let named = runs(words).filter_map(|(range, run)| {
        // A number of bits may be joined to a word, as in `DISP16`.
        let word = ["16", "32"].iter().find_map(|bits| run.strip_suffix(bits)).filter(|word| word.len() > 2);
        let word = word.filter(|_| range.len() == 1).unwrap_or(&run);
        Some((WORDS.iter().position(|(known, _)| known.contains(&word))?, range))
    });
    // R and M also stand for right and medium, and Unreal starts a material's name with M.
    let is_weak = |range: &Range<usize>| matches!(&words[range.clone()], [letter] if letter == "r" || letter == "m");
    let is_last = |range: &Range<usize>| words[range.end..].iter().all(|word| is_number(word) || word == "udim");
    let named = named.filter(|(_, range)| !is_weak(range) || is_last(range));
    named.min_by_key(|(_, range)| is_weak(range))
}

/// A name's words. It is split at capitals and digits too if that shows a map nearer its end, as in `Metal_NormalMap`.
pub fn words_in(file: &Path) -> Vec<String> {
    let name = stem(file);
    let spaced = name.chars().zip(" ".chars().chain(name.chars())).flat_map(|(letter, before)| {
        let starts_word =
            (letter.is_uppercase() && before.is_lowercase()) || (letter.is_numeric() && before.is_alphabetic());
        starts_word.then_some(' ').into_iter().chain([letter])
    });
    let [plain, fine] = [tokens(file), words_of(&spaced.collect::<String>())];
    let letters_after = |words: &[String], shortest: usize| {
        let named = row_of(words).filter(|(_, range)| words[range.clone()].concat().len() >= shortest);
        named.map_or(usize::MAX, |(_, range)| words[range.end..].concat().len())
    };
    if letters_after(&fine, 2) < letters_after(&plain, 1) { fine } else { plain }
}

/// Whether a word is a number or a size, such as `2k`.
pub fn is_number(word: &str) -> bool {
    word.trim_end_matches('k').chars().all(|letter| letter.is_ascii_digit())
}

/// Whether the name says that it has 16 or 32 bits, as `DISP16` does beside `DISP`.
pub fn has_more_bits(file: &Path) -> bool {
    tokens(file)
        .iter()
        .any(|word| !is_number(word) && ["16", "32", "16bit", "32bit"].iter().any(|end| word.ends_with(end)))
}

pub fn is_preview(file: &Path) -> bool {
    tokens(file).iter().any(|word| matches!(&**word, "preview" | "thumb" | "thumbnail" | "screenshot"))
}

/// Bent normals, and normals in another space, are no material's normal map.
pub fn is_other_normal_map(words: &[String]) -> bool {
    let is_next_to_normal = |pair: &[String]| pair.iter().any(|word| word.starts_with("normal"));
    words
        .windows(2)
        .filter(|pair| is_next_to_normal(pair))
        .any(|pair| pair[0] == "bent" || matches!(&*pair[1], "world" | "object"))
}

pub fn maps_in_row(row: usize, file: &Path) -> impl Iterator<Item = (Map, Source)> {
    WORDS[row].1.iter().map(|&(map, channel)| (map, Source { channel, ..Source::file(file) }))
}

/// The maps that a single image is assigned to: those that the end of its name suggests, if its content agrees, and
/// otherwise the colour map.
pub fn maps_of_image(file: &Path, image: &Image) -> Vec<(Map, Source)> {
    let mut words = words_in(file);
    while words.pop_if(|word| word == "map" || is_number(word)).is_some() {}
    let looks_the_part = |row: &usize| match WORDS[*row].1 {
        [(Map::Normal, _)] => looks_like_normals(image) || normals_lack_z(image),
        [(Map::Color | Map::Emission | Map::Specular, _)] | [_, _, ..] => true,
        _ => looks_grey(image) && words != ["metal"],
    };
    let named = row_of(&words_in(file)).filter(|(_, range)| range.end >= words.len()).map(|(row, _)| row);
    maps_in_row(named.filter(looks_the_part).unwrap_or(COLOR_ROW), file).collect()
}

/// Whether the name says that it is a colour map, with more than one letter.
pub fn is_named_as_color(file: &Path) -> bool {
    let words = words_in(file);
    row_of(&words).is_some_and(|(row, range)| row == COLOR_ROW && words[range].concat().len() > 1)
}

pub fn convention_in_name(file: &Path) -> Option<NormalConvention> {
    runs(&words_in(file)).find_map(|(_, run)| match &*run {
        "normalgl" | "norgl" | "normalopengl" => Some(NormalConvention::Opengl),
        "normaldx" | "nordx" | "normaldirectx" => Some(NormalConvention::Directx),
        _ => None,
    })
}
