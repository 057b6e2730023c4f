//! What a format cannot hold of an image, beyond what encoding any map reports.

use super::reading::{AlphaUse, Reading};
use crate::asset::{Image, Packed, PackedFormat, Samples};
use crate::import::looks_grey;
use crate::scene::Source;

pub fn losses(source: &Source, image: &Image, reading: &Reading, format: PackedFormat) -> Vec<String> {
    use PackedFormat::{Bc1, Bc2, Rgba4, Rgba16f};
    let has_negatives = matches!(&image.samples, Samples::Float(values) if values.iter().any(|value| *value < -0.01));
    let losses = [
        (
            reading.alpha == Some(AlphaUse::Data) && (format == Bc1 || format.channels() < 4),
            "cannot hold its alpha, which is dropped; BC3 and BC7 keep it",
        ),
        (
            reading.alpha == Some(AlphaUse::Cutout) && format == Bc1,
            "cuts its alpha at 0.5 and makes the clear texels black; --alpha data keeps their colours instead",
        ),
        (
            reading.alpha == Some(AlphaUse::Blend) && format == Bc1,
            "has no soft alpha, so texels become opaque, or clear and black",
        ),
        (reading.alpha.is_some() && matches!(format, Bc2 | Rgba4), "has only 16 steps of alpha"),
        (
            reading.is_object_space && format.channels() == 2,
            "drops z, which cannot be worked out again: it is negative in places, as in object space. BC7 keeps it",
        ),
        (
            format.channels() == 1 && source.channel.is_none() && !looks_grey(image),
            "keeps only its red; a name such as image.png#g chooses another channel",
        ),
        (
            has_negatives && format != Rgba16f && format.channels() > 1,
            "cuts off its values below 0, which RGBA16F would keep",
        ),
    ];
    losses.iter().filter(|loss| loss.0).map(|(_, loss)| format!("{} {loss}", format.label())).collect()
}

/// The error of the worst face. It is of the colours alone, and says nothing of what the notes name.
pub fn error_of(faces: &[Packed], reading: &Reading, is_whole: bool) -> String {
    let has_exact_alpha =
        reading.alpha.is_none() || matches!(faces[0].format, PackedFormat::Rgba8 | PackedFormat::Rgba16f);
    match faces.iter().filter_map(|face| face.psnr).reduce(f64::min) {
        None => "the file's own blocks".into(),
        Some(f64::INFINITY) if is_whole && has_exact_alpha => "no loss".into(),
        Some(f64::INFINITY) => "exact in the colours that it keeps".into(),
        Some(psnr) => format!("PSNR {psnr:.1} dB"),
    }
}
