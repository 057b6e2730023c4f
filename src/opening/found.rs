//! Reading one file as a scene, a mesh, an image, a sky or a material, and saying what that takes for granted.

use std::path::Path;

use super::staging::{Dropped, SUBJECT, Z_UP};
use crate::error::{Error, Result};
use crate::files;
use crate::import::{self, Likeness, MESH_FORMATS, Stance, is_image};
use crate::library::{DecodedAssets, Offer, Problem, Reading, Step};
use crate::scene::{Map, SceneFile, Setting, Source};

/// What was made of a file, with what the user has to be told.
#[derive(Clone)]
pub struct Found<T> {
    pub thing: T,
    pub guesses: Vec<Problem>,
    /// The files of a download that are not used.
    pub unused: Vec<String>,
    /// Whether the scene's camera was fitted to a mesh.
    pub is_framed: bool,
}

impl<T> From<T> for Found<T> {
    fn from(thing: T) -> Self {
        Self { thing, guesses: Vec::new(), unused: Vec::new(), is_framed: false }
    }
}

impl Found<Dropped> {
    pub fn staged(self, decoded: &DecodedAssets, aspect: f32) -> Result<Found<SceneFile>> {
        let is_framed = matches!(self.thing, Dropped::Mesh(_) | Dropped::Dressed(..));
        Ok(Found {
            is_framed,
            thing: self.thing.into_scene(decoded, aspect)?,
            guesses: self.guesses,
            unused: self.unused,
        })
    }

    pub(super) fn guessed(mut self, path: &Path, what: &str, others: impl IntoIterator<Item = Offer>) -> Self {
        self.guesses.push(Problem::guess(Error::new(files::file_name(path), what), others));
        self
    }
}

pub(super) fn reopening(label: &str, path: &Path, reading: Reading) -> Offer {
    Offer { label: label.into(), step: Step::Open(path.into(), Some(reading)) }
}

pub(super) fn as_sky(path: &Path, decoded: &DecodedAssets) -> Result<Found<Dropped>> {
    let source = Source::file(path);
    decoded.environment(&source.origin).map(|_| Dropped::Environment(source).into())
}

pub(super) fn as_material(path: &Path, decoded: &DecodedAssets) -> Result<Found<Dropped>> {
    let source = Source::file(path);
    decoded.material(&source.origin).map(|_| Dropped::Material(source).into())
}

pub(super) fn as_volume(path: &Path, decoded: &DecodedAssets) -> Result<Found<Dropped>> {
    let source = Source::file(path);
    decoded.volume(&source.origin).map(|_| Dropped::Volume(source).into())
}

pub(super) fn scene_in(path: &Path, decoded: &DecodedAssets) -> Result<Found<Dropped>> {
    decoded.watch(path);
    let text = files::decode_text(files::read(path)?, path);
    let found = Found::from(Dropped::Scene(Box::new(SceneFile::parse(&text.text, path)?)));
    Ok(match text.guess() {
        Some(guess) => found.guessed(path, &guess, []),
        None => found,
    })
}

pub(super) fn mesh_in(path: &Path, decoded: &DecodedAssets) -> Result<Found<Dropped>> {
    let source = Source::file(path);
    let stance = decoded.model(&source.origin)?.stance;
    let found = Found::from(Dropped::Mesh(source));
    let turn = |label: &str, angles: glam::Vec3| {
        Offer::set(label, format!("objects.{SUBJECT}.rotation"), angles.to_value().to_string())
    };
    Ok(match stance {
        Stance::Upright | Stance::FacingAway => found,
        Stance::ProbablyYUp => found.guessed(path, "it does not say which way is up, so Y is", [turn("Z is up", Z_UP)]),
        Stance::ProbablyZUp => {
            found.guessed(path, "it does not say which way is up, so Z is", [turn("Y is up", glam::Vec3::ZERO)])
        }
    })
}

pub(super) fn image_in(path: &Path, decoded: &DecodedAssets, is_picture: bool) -> Result<Found<Dropped>> {
    let source = Source::file(path);
    let kinds = format!("it is not a scene (.toml), a mesh ({MESH_FORMATS}), an image or a zip");
    let set = decoded.image(&source.origin).map_err(|error| match is_image(path) {
        true => error,
        false => Error::file(path, import::advice(path).unwrap_or(kinds)),
    })?;
    let maps = import::maps_of_image(path, set.first());
    let is_data = maps[0].0 != Map::Color;
    let picture = Found::from(Dropped::Image(maps));
    let sky = || as_sky(path, decoded);
    Ok(match import::likeness_to_sky(set.first()) {
        _ if is_picture => picture,
        _ if !set.slices.is_empty() => Dropped::Volume(source).into(),
        _ if set.faces.len() == 6 => sky()?,
        _ if is_data => picture,
        Likeness::Likely => {
            sky()?.guessed(path, "it is taken for a sky", [reopening("It is a picture", path, Reading::Picture)])
        }
        Likeness::Unlikely => {
            picture.guessed(path, "it is taken for a picture", [reopening("It is a sky", path, Reading::Sky)])
        }
        Likeness::None => picture,
    })
}
