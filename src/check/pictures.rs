//! Drawing the findings: how much a mend changes the picture, and the pictures of the report.

use glam::{UVec2, Vec2, Vec3, Vec4, uvec2};

use super::finding::Finding;
use super::place::Place;
use super::report::Checked;
use crate::advice::Lighting;
use crate::asset::{Image, encode_srgb};
use crate::background::{Progress, Task};
use crate::error::{Error, ErrorKind, Result};
use crate::export::{Codec, Encoding, quick_png};
use crate::files::MemoryFolder;
use crate::library::Substitutes;
use crate::render::{Offscreen, Precision, error_between};
use crate::scene::keys::MaterialKey;
use crate::scene::{Map, Scene};

pub const PICTURE_SIZE: UVec2 = uvec2(480, 360);
const THUMBNAIL_SIDE: u32 = 360;
/// Only this many of a model's findings get pictures, the most severe first.
const MOST_PICTURED: usize = 40;
const MARK: Vec3 = Vec3::new(1.0, 0.2, 0.75);

/// A small copy with no alpha, whose longer side is fixed.
pub fn thumbnail(image: &Image) -> Image {
    let size = (image.size.as_vec2() * THUMBNAIL_SIDE as f32 / image.size.max_element() as f32)
        .as_uvec2()
        .max(UVec2::splat(16));
    let texel = |at: UVec2| {
        let read = |index: u32| {
            let st = (at.as_vec2() + (uvec2(index % 3, index / 3).as_vec2() + 0.5) / 3.0) / size.as_vec2();
            image.texel((st * image.size.as_vec2()).as_uvec2().min(image.size - 1), false)
        };
        let mean = (0..9).map(read).sum::<Vec4>() / 9.0;
        if image.is_float() { mean.map(encode_srgb) } else { mean }
    };
    Image::from_data(size, texel).without_alpha()
}

/// The picture with a place's marks and a ring on it, as a JPEG file.
fn marked(image: &Image, is_marked: impl Fn(Vec2) -> bool + Sync, ring: Option<Vec2>) -> Result<Vec<u8>> {
    let size = image.size.as_vec2();
    let painted = Image::from_data(image.size, |at| {
        let (pixel, mut color) = (at.as_vec2() + 0.5, image.texel(at, false).truncate());
        color = color.lerp(MARK, 0.55 * f32::from(is_marked(pixel / size)));
        if let Some(off) = ring.map(|middle| (pixel.distance(middle * size) - 16.0).abs()) {
            color = color.lerp(Vec3::ZERO, (2.7 - off).clamp(0.0, 1.0)).lerp(Vec3::ONE, (1.5 - off).clamp(0.0, 1.0));
        }
        color.extend(1.0)
    });
    let encoded = Encoding { codec: Codec::Jpeg, quality: 85 }.encode(&painted.without_alpha(), true, false);
    encoded.map_err(|cause| Error::internal("a finding's picture", cause))
}

impl Place {
    /// Turns the lamps so that they show the fault: low over a normal map, and otherwise from near the camera.
    pub fn light(&self, scene: &mut Scene) {
        let camera = std::mem::replace(&mut scene.camera, self.camera.clone());
        if let Some(spot) = self.spot {
            let up = self.camera.view().row(1).truncate();
            let tilt = if self.map == Map::Normal { 1.5 } else { 0.7 };
            // The lamp is mirrored in the normal that lies halfway between it and the eye.
            let to_lamp = (spot.normal + tilt * up).normalize_or(Vec3::Y);
            let to_eye = (self.camera.position - spot.position).normalize_or(Vec3::Z);
            Lighting::Highlight.turn_lights(scene, (to_lamp + to_eye).normalize_or(spot.normal));
        }
        scene.camera = camera;
    }

    /// The renderer reads a normal map of no stated convention by its content, which hides what an engine would show.
    pub fn state_convention(&self, scene: &mut Scene) {
        if let Some((convention, object)) = self.convention.zip(scene.objects.get_mut(&self.object)) {
            object.parts.entry(self.part.clone()).or_default().material.set(MaterialKey::NormalConvention, &convention);
        }
    }

    fn staged(&self, scene: &Scene) -> Scene {
        // A shadow could hide the place.
        let mut scene =
            Scene { camera: self.camera.clone(), shadows: Default::default(), ..scene.clone() }.without_baked_light();
        self.light(&mut scene);
        self.state_convention(&mut scene);
        if !self.variant.is_empty() {
            scene.objects.entry(self.object.clone()).and_modify(|object| object.variant.clone_from(&self.variant));
        }
        scene
    }
}

impl Checked {
    /// Whether any finding has a cost that takes a renderer to measure.
    pub fn has_visible_mends(&self) -> bool {
        self.findings.iter().any(is_measured)
    }
}

/// A mend that may not be needed has no cost to speak of.
fn is_measured(finding: &Finding) -> bool {
    finding.mend.as_ref().is_some_and(|mend| mend.is_visible()) && !finding.is_doubtful
}

async fn draw(offscreen: &mut Offscreen, scene: &Scene, substitutes: Substitutes, size: UVec2) -> Result<Image> {
    offscreen.library.substitute(substitutes);
    let assets = offscreen.prepare(scene).await?;
    offscreen.render(scene, &assets, size, Precision::Bytes).await
}

async fn draw_finding(
    offscreen: &mut Offscreen,
    scene: &Scene,
    finding: &mut Finding,
    size: UVec2,
    keeps_pictures: bool,
) -> Result<()> {
    let Some(place) = finding.place.clone() else { return Ok(()) };
    let scene = place.staged(scene);
    let mut pictures = vec![("As it is", draw(offscreen, &scene, Substitutes::new(), size).await?)];
    if let Some(mend) = finding.mend.clone().filter(|_| is_measured(finding)) {
        let (decoded, folder, image) = (offscreen.library.decoded(), MemoryFolder::new(), mend.image.clone());
        let mending = Task::spawn("the mend", move |_| {
            quick_png(&mend.edited(&decoded)?).map_err(|cause| Error::new(mend.stem(), cause))
        });
        let substitutes = [(image, folder.add("mended.png", mending.await?))].into();
        pictures.push(("Mended", draw(offscreen, &scene, substitutes, size).await?));
        let pair = (pictures[0].1.clone(), pictures[1].1.clone());
        finding.flip_patch =
            Some(Task::spawn("the error", move |_| Ok(error_between(&pair.0, &pair.1).0.patch.flip)).await?);
    }
    for (caption, picture) in pictures.iter().filter(|_| keeps_pictures) {
        let ring = place.spot.filter(|_| pictures.len() == 1).map(|_| Vec2::splat(0.5));
        finding.pictures.push((caption, marked(picture, |_| false, ring)?));
    }
    Ok(())
}

/// Measures the visible error of each finding that has a mend, and with `keeps_pictures` gives each its pictures.
pub async fn draw_findings(
    offscreen: &mut Offscreen,
    scene: &Scene,
    checked: &mut Checked,
    size: UVec2,
    keeps_pictures: bool,
    progress: &Progress,
) -> Result<()> {
    progress.begin("Drawing the findings", checked.findings.len())?;
    let mut failure = None;
    for (number, finding) in checked.findings.iter_mut().enumerate() {
        let keeps_pictures = keeps_pictures && number < MOST_PICTURED;
        finding.pictures.clear();
        if failure.is_none() && (keeps_pictures || is_measured(finding)) {
            match draw_finding(offscreen, scene, finding, size, keeps_pictures).await {
                Err(error) if matches!(error.kind(), ErrorKind::Input | ErrorKind::TooManyTextures) => {
                    failure = Some(error)
                }
                drawn => drawn?,
            }
        }
        let place = finding.place.as_ref().filter(|_| keeps_pictures);
        if let Some((place, map)) =
            place.and_then(|place| Some((place, checked.thumbnails.get(place.image.as_ref()?)?)))
        {
            let is_marked =
                |st: Vec2| place.marks.as_ref().is_some_and(|marks| marks.at((st * marks.size.as_vec2()).as_uvec2()));
            let caption = if place.marks.is_some() { "The map, with the fault in pink" } else { "The map" };
            finding.pictures.push((caption, marked(map, is_marked, place.spot.and_then(|spot| spot.st))?));
        }
        progress.advance(1);
        progress.check()?;
    }
    failure.iter().for_each(|error| checked.note_undrawn(error));
    Ok(())
}
