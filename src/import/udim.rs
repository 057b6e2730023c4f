//! UDIM: one image for each unit square of the coordinates, numbered 1001 + ⌊s⌋ + 10·⌊t⌋.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use crate::files::{self, files_in};

pub const FIRST: u32 = 1001;
const TILES: RangeInclusive<u32> = FIRST..=1999;

/// Stands for a tile's number in the name of a whole set.
const TOKEN: &str = "<UDIM>";
const OTHER_TOKENS: [&str; 3] = ["<udim>", "%(UDIM)d", "%3CUDIM%3E"];

pub fn tile_at(st: glam::Vec2) -> Option<u32> {
    ((0.0..10.0).contains(&st.x) && (0.0..100.0).contains(&st.y)).then(|| FIRST + st.x as u32 + 10 * st.y as u32)
}

pub fn is_pattern(path: &Path) -> bool {
    files::file_name(path).contains(TOKEN)
}

pub fn tile_file(pattern: &Path, tile: u32) -> PathBuf {
    pattern.with_file_name(files::file_name(pattern).replace(TOKEN, &tile.to_string()))
}

/// The set that a file would be a tile of, and its number.
pub fn pattern_of(file: &Path) -> Option<(PathBuf, u32)> {
    let name = files::file_name(file);
    let mut numbers = name.rsplit(|letter: char| !letter.is_ascii_digit()).filter(|digits| digits.len() == 4);
    let (digits, tile) =
        numbers.find_map(|digits| Some((digits, digits.parse().ok().filter(|tile| TILES.contains(tile))?)))?;
    let (before, after) = name.rsplit_once(digits)?;
    Some((file.with_file_name(format!("{before}{TOKEN}{after}")), tile))
}

fn tiles_among(pattern: &Path, files: &[PathBuf]) -> Vec<u32> {
    files.iter().filter_map(|file| pattern_of(file)).filter(|(own, _)| own == pattern).map(|(_, tile)| tile).collect()
}

/// The numbers of a set's tiles that exist.
pub fn tiles_of(pattern: &Path) -> Vec<u32> {
    tiles_among(pattern, &files_in(&files::folder_of(pattern)).unwrap_or_default())
}

/// The files of a UDIM set, or the path itself if it is not a set.
pub fn files_of(path: &Path) -> Vec<PathBuf> {
    if is_pattern(path) {
        tiles_of(path).into_iter().map(|tile| tile_file(path, tile)).collect()
    } else {
        vec![path.into()]
    }
}

/// If a written path names a set, the path of one of its tiles that has one of these names.
pub fn with_first_tile(written: &str, names: impl FnOnce() -> Vec<String>) -> Option<String> {
    let token = [TOKEN].iter().chain(&OTHER_TOKENS).find(|token| written.contains(**token))?;
    let tile_path = |tile: u32| written.replace(token, &tile.to_string());
    let names = names();
    let tile_of = |name: &String| Some(pattern_of(name.as_ref())?.1);
    let is_named = |name: &&String| {
        tile_of(name).is_some_and(|tile| tile_path(tile).to_lowercase().ends_with(&name.to_lowercase()))
    };
    Some(tile_path(names.iter().find(is_named).and_then(tile_of).unwrap_or(FIRST)))
}
