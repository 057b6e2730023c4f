//! Environments: a folder of six faces, or one image whose proportions tell its layout.

use std::path::{Path, PathBuf};

use glam::{UVec2, uvec2};
use rayon::prelude::*;

use super::image::{is_image, load_image};
use super::spelling::tokens;
use crate::asset::{Environment, Image};
use crate::error::{Error, InFile, Result};
use crate::files::{files_in, is_folder, stem};

const FACE_NAMES: [&[&str]; 6] = [
    &["px", "posx", "xpos", "right", "positivex"],
    &["nx", "negx", "xneg", "left", "negativex"],
    &["py", "posy", "ypos", "top", "up", "positivey"],
    &["ny", "negy", "yneg", "bottom", "down", "negativey"],
    &["pz", "posz", "zpos", "front", "positivez"],
    &["nz", "negz", "zneg", "back", "negativez"],
];

/// Suffixes that need no separator before them. The first row is Quake's and Source's, whose worlds have Z up.
const FACE_ENDINGS: [[&str; 6]; 2] = [["ft", "bk", "up", "dn", "rt", "lf"], ["+x", "-x", "+y", "-y", "+z", "-z"]];

fn face_of(file: &Path) -> Option<usize> {
    let tokens = tokens(file);
    let pairs = tokens.windows(2).map(|pair| pair.concat());
    tokens
        .iter()
        .cloned()
        .chain(pairs)
        .rev()
        .find_map(|token| FACE_NAMES.iter().position(|names| names.contains(&&*token)))
}

/// The files of +X, −X, +Y, −Y, +Z and −Z.
pub fn face_files(files: &[PathBuf]) -> [Option<PathBuf>; 6] {
    let first = |holds: &dyn Fn(&Path) -> bool| files.iter().find(|file| is_image(file) && holds(file)).cloned();
    let by_word = std::array::from_fn(|face| first(&|file| face_of(file) == Some(face)));
    let by_ending =
        FACE_ENDINGS.map(|endings| endings.map(|ending| first(&|file| stem(file).to_lowercase().ends_with(ending))));
    // Many words end in these two letters by chance, so most of the faces must be there.
    let count = |faces: &[Option<PathBuf>; 6]| faces.iter().flatten().count();
    by_ending.into_iter().filter(|faces| count(faces) >= 5).chain([by_word]).max_by_key(count).unwrap_or_default()
}

pub fn load_environment(path: &Path) -> Result<Environment> {
    if !is_folder(path) {
        let mut faces: Vec<Image> =
            load_image(path)?.into_srgb().faces.into_iter().map(|mut levels| levels.swap_remove(0)).collect();
        return if faces.len() == 6 { cube(faces) } else { by_proportions(faces.swap_remove(0)) }.in_file(path);
    }
    let files = face_files(&files_in(path)?);
    let faces = files.par_iter().zip(FACE_NAMES).map(|(file, names)| match file {
        Some(file) => Ok(load_image(file)?.into_srgb().faces.swap_remove(0).swap_remove(0)),
        None => Err(Error::file(path, format!("it has no face named {}", names[..4].join(" or ")))),
    });
    cube(faces.collect::<Result<_>>()?).in_file(path)
}

fn cube(faces: Vec<Image>) -> std::result::Result<Environment, String> {
    let side = faces[0].size.x;
    match faces.iter().position(|face| face.size != UVec2::splat(side)) {
        Some(odd) => {
            let name = FACE_NAMES[odd][0];
            let size = faces[odd].size;
            Err(format!("the face {name} is {}×{}, but all six must be {side}×{side}", size.x, size.y))
        }
        None => Ok(Environment::Cube(faces)),
    }
}

fn by_proportions(image: Image) -> std::result::Result<Environment, String> {
    let size = image.size;
    let is = |across: u32, down: u32| image.has_proportions(across, down);
    // Each face's column and row, counted from the top left.
    let cut = |across: u32, places: [(u32, u32); 6]| {
        let side = size.x / across;
        let faces = places.map(|(column, row)| {
            let corner = uvec2(column * side, size.y - (row + 1) * side);
            // The back face of an upright cross hangs upside down.
            let turned = across == 3 && row == 3;
            image.rearranged(UVec2::splat(side), |texel| corner + if turned { side - 1 - texel } else { texel })
        });
        Ok(Environment::Cube(faces.into()))
    };
    if is(4, 3) {
        cut(4, [(2, 1), (0, 1), (1, 0), (1, 2), (1, 1), (3, 1)])
    } else if is(3, 4) {
        cut(3, [(2, 1), (0, 1), (1, 0), (1, 2), (1, 1), (1, 3)])
    } else if is(6, 1) {
        cut(6, [0, 1, 2, 3, 4, 5].map(|column| (column, 0)))
    } else if is(1, 6) {
        cut(1, [0, 1, 2, 3, 4, 5].map(|row| (0, row)))
    } else if is(3, 1) && size.y.is_multiple_of(2) {
        Ok(Environment::Healpix(image))
    } else if is(1, 1) {
        Ok(Environment::Sphere(image))
    } else if image.has_panorama_proportions() {
        Ok(Environment::Latlong(image))
    } else {
        Err(format!(
            "{}×{} is not the shape of an environment: 2:1 panorama, 1:1 mirror ball, 3:1 HEALPix, 4:3 cross or 6:1 strip",
            size.x, size.y
        ))
    }
}
