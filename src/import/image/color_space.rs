//! What an image says about its colour space, and converting its colours to sRGB.
//!
//! That is left until the image's use is known: editors tag normal and roughness maps too, whose numbers must stay.

use glam::{Mat3, Vec2, Vec3, vec2, vec3};
use moxcms::{ColorProfile, DataColorSpace, Layout, ProfileText, RenderingIntent, TransformOptions};

use crate::asset::{ColorSpace, Image, ImageSet, Samples, to_word};

const SRGB_PRIMARIES: [Vec2; 4] = [vec2(0.64, 0.33), vec2(0.30, 0.60), vec2(0.15, 0.06), vec2(0.3127, 0.3290)];

/// The cone responses of XYZ, in which one white is scaled to another (Bradford).
const BRADFORD: Mat3 =
    Mat3::from_cols(vec3(0.8951, -0.7502, 0.0389), vec3(0.2664, 1.7135, -0.0685), vec3(-0.1614, 0.0367, 1.0296));

/// Most images that have a profile have one of the many for sRGB, so a profile is judged by what it does.
pub fn of_profile(bytes: Option<Vec<u8>>) -> ColorSpace {
    let Some(bytes) = bytes else { return ColorSpace::Unstated };
    let levels = [0, 30, 90, 160, 230, 255];
    let lattice = (0..216).flat_map(|index| [index / 36, index / 6 % 6, index % 6].map(|step| levels[step]));
    let probes = Image { size: [216, 1].into(), channels: 3, samples: Samples::Byte(lattice.collect()) };
    let is_grey = ColorProfile::new_from_slice(&bytes).is_ok_and(|profile| profile.color_space == DataColorSpace::Gray);
    let probes = if is_grey { probes.with_channels(&[0]) } else { probes };
    let is_same =
        |converted: Image| converted.rgb_bytes().iter().zip(probes.rgb_bytes()).all(|(a, b)| a.abs_diff(b) <= 4);
    if from_profile(&probes, &bytes).is_some_and(is_same) {
        ColorSpace::Unstated
    } else {
        ColorSpace::Profile(bytes.into())
    }
}

pub fn of_primaries(primaries: [Vec2; 4]) -> ColorSpace {
    let is_srgb = primaries.iter().zip(SRGB_PRIMARIES).all(|(own, usual)| own.abs_diff_eq(usual, 0.002));
    if is_srgb { ColorSpace::Unstated } else { ColorSpace::Primaries(primaries) }
}

/// PNG's other ways of saying it. The chunks are in the order of their precedence.
pub fn of_png(bytes: &[u8]) -> ColorSpace {
    let chunk_at = |start: usize| {
        let length = u32::from_be_bytes(*bytes.get(start..)?.first_chunk()?) as usize;
        Some((start, bytes.get(start + 4..start + 8)?, bytes.get(start + 8..)?.get(..length)?))
    };
    let chunks = std::iter::successors(chunk_at(8), |(start, _, data)| chunk_at(start + 12 + data.len()));
    let chunks: Vec<_> = chunks.take_while(|(_, name, _)| name != b"IDAT").collect();
    let chunk = |wanted: &[u8]| chunks.iter().find(|(_, name, _)| *name == wanted).map(|(.., data)| *data);
    let numbers = |name: &[u8]| {
        let words = chunk(name).unwrap_or_default().as_chunks().0.iter();
        words.map(|word| u32::from_be_bytes(*word) as f32 / 1e5).collect::<Vec<f32>>()
    };
    match (chunk(b"cICP"), &numbers(b"cHRM")[..], &numbers(b"gAMA")[..]) {
        (Some(&[primaries, curve, ..]), ..) if (primaries, curve) != (1, 13) => {
            ColorSpace::Other(format!("ITU-T H.273's primaries {primaries} and transfer function {curve}"))
        }
        _ if [b"cICP", b"iCCP", b"sRGB"].iter().any(|name| chunk(*name).is_some()) => ColorSpace::Unstated,
        (_, _, &[gamma]) if gamma > 0.0 && (1.0 / gamma - 2.2).abs() > 0.1 => {
            ColorSpace::Other(format!("a gamma of {:.1}", 1.0 / gamma))
        }
        (_, &[wx, wy, rx, ry, gx, gy, bx, by], _)
            if of_primaries([vec2(rx, ry), vec2(gx, gy), vec2(bx, by), vec2(wx, wy)]) != ColorSpace::Unstated =>
        {
            ColorSpace::Other("primaries of its own".into())
        }
        _ => ColorSpace::Unstated,
    }
}

/// For an image that is used as colours: its first level in sRGB if that differs, and what to tell the user.
pub fn in_srgb(set: &ImageSet) -> (Option<Image>, Option<String>) {
    let converted = match &set.color_space {
        ColorSpace::Linear if !set.first().is_float() => {
            return (None, Some("its format says that it is linear, but as a colour map it is read as sRGB".into()));
        }
        ColorSpace::Unstated | ColorSpace::Srgb | ColorSpace::Linear => return (None, None),
        ColorSpace::Profile(bytes) => from_profile(set.first(), bytes),
        ColorSpace::Primaries(primaries) => from_primaries(set.first(), *primaries),
        ColorSpace::Other(_) => None,
    };
    let outcome =
        if converted.is_some() { "and is converted to sRGB, which few engines do" } else { "but is read as sRGB" };
    (converted, name_of_space(&set.color_space).map(|name| format!("it has {name}, {outcome}")))
}

/// What an image has in place of sRGB, such as "a gamma of 1.8".
pub fn name_of_space(space: &ColorSpace) -> Option<String> {
    match space {
        ColorSpace::Unstated | ColorSpace::Srgb | ColorSpace::Linear => None,
        ColorSpace::Profile(bytes) => Some(name_of(bytes)),
        ColorSpace::Primaries(_) => Some("primaries of its own".into()),
        ColorSpace::Other(name) => Some(name.clone()),
    }
}

/// What to tell the user about an image whose colour channels are used as numbers.
pub fn note_as_data(set: &ImageSet) -> Option<String> {
    let note = "its format says that it is sRGB, which an engine would decode, but this map is read as it is stored";
    (set.color_space == ColorSpace::Srgb).then(|| note.into())
}

impl ImageSet {
    /// For a use that is always as colours.
    pub fn into_srgb(self) -> Self {
        match in_srgb(&self) {
            (Some(converted), note) => {
                Self::of_faces(vec![vec![converted]], self.notes.into_iter().chain(note).collect())
            }
            (None, _) => self,
        }
    }
}

fn name_of(profile: &[u8]) -> String {
    let name = match ColorProfile::new_from_slice(profile).ok().and_then(|profile| profile.description) {
        Some(ProfileText::PlainString(name)) => Some(name),
        Some(ProfileText::Localizable(names)) => names.into_iter().next().map(|name| name.value),
        Some(ProfileText::Description(name)) => Some(name.ascii_string),
        None => None,
    };
    let named = |name: String| {
        format!("the colour profile \"{}\"", name.trim_matches('\0').chars().take(60).collect::<String>())
    };
    name.map_or("a colour profile".into(), named)
}

/// Colours that sRGB does not have are clipped. None if the profile is damaged or is not one for this image.
fn from_profile(image: &Image, profile: &[u8]) -> Option<Image> {
    let profile = ColorProfile::new_from_slice(profile).ok().filter(|_| !image.is_float())?;
    let (layout, channels) = match profile.color_space {
        DataColorSpace::Rgb => (Layout::Rgb, 3),
        DataColorSpace::Gray if image.channels <= 2 => (Layout::Gray, 1),
        _ => return None,
    };
    let options = TransformOptions { rendering_intent: RenderingIntent::RelativeColorimetric, ..Default::default() };
    let transform = profile.create_transform_16bit(layout, &ColorProfile::new_srgb(), Layout::Rgb, options).ok()?;
    let mut converted = vec![0; 3 * image.size.element_product() as usize];
    for (y, row) in (0..).zip(converted.chunks_mut(3 * image.size.x as usize)) {
        let texels = (0..image.size.x).map(|x| image.stored([x, y].into()).to_array().map(to_word));
        transform
            .transform(&texels.flat_map(|texel| texel.into_iter().take(channels)).collect::<Vec<u16>>(), row)
            .ok()?;
    }
    let colors = Image { size: image.size, channels: 3, samples: Samples::Word(converted) };
    Some(image.remade(3 + usize::from(image.has_alpha()), |at| colors.stored(at).with_w(image.stored(at).w)))
}

/// From linear values to XYZ, and the white's XYZ.
fn to_xyz([red, green, blue, white]: [Vec2; 4]) -> (Mat3, Vec3) {
    let whole = |chromaticity: Vec2| chromaticity.extend(1.0 - chromaticity.element_sum());
    let (unscaled, white) = (Mat3::from_cols(whole(red), whole(green), whole(blue)), whole(white) / white.y);
    (unscaled * Mat3::from_diagonal(unscaled.inverse() * white), white)
}

fn from_primaries(image: &Image, primaries: [Vec2; 4]) -> Option<Image> {
    let [(own, own_white), (srgb, srgb_white)] = [primaries, SRGB_PRIMARIES].map(to_xyz);
    let adaptation =
        BRADFORD.inverse() * Mat3::from_diagonal((BRADFORD * srgb_white) / (BRADFORD * own_white)) * BRADFORD;
    let matrix = Some(srgb.inverse() * adaptation * own).filter(|matrix| matrix.is_finite())?;
    Some(image.remade(image.channels, |at| {
        let texel = image.texel(at, false);
        (matrix * texel.truncate()).max(Vec3::ZERO).extend(texel.w)
    }))
}
