//! A difference as one HTML page.

use std::path::Path;

use super::changes::ImageChange;
use super::difference::Difference;
use super::inventory::StoredImage;
use super::judgement::WorstPatch;
use crate::asset::Image;
use crate::error::InFile;
use crate::export::html::{self, element, table};
use crate::export::{Codec, Encoding};
use crate::files;
use crate::measure::memory;

const METHOD: &str = "Both versions were drawn from all round under a soft sky and one lamp, and compared with FLIP \
    (Andersson and others, 2020), which runs from 0 for no visible difference to 1. The worst patch is the 16×16 pixels \
    with the largest mean. Up to about 0.15 it is hard to see, 0.2 shows side by side, and 0.4 is plain. GPU memory is \
    what an engine holds for the images, with their mip levels.";

pub struct Page<'a> {
    pub difference: &'a Difference,
    /// The two versions, of which the page gives only the names.
    pub files: [&'a Path; 2],
}

/// Lossless, since the page is evidence.
fn picture(image: &Image, description: &str) -> Result<String, String> {
    let png = Encoding { codec: Codec::Png, quality: 100 }.encode(&image.clone().without_alpha(), true, false)?;
    Ok(html::image(&png, "image/png", description))
}

impl Page<'_> {
    pub fn write(&self, path: &Path) -> crate::error::Result<()> {
        let title = format!("{} and {}", files::file_name(self.files[0]), files::file_name(self.files[1]));
        html::write(path, &title, &self.sections(&title).in_file(path)?, METHOD)
    }

    fn sections(&self, title: &str) -> Result<Vec<String>, String> {
        let Difference { judgement, before, after, images, notes, over_limits, .. } = self.difference;
        let summary = judgement.summary();
        let paragraphs = |tag: &str, lines: &[String]| lines.iter().map(|line| element(tag, line)).collect::<String>();
        let patches = judgement.worst_views.iter().filter(|worst| worst.flip_patch > 0.0).map(Self::patch);
        let patches = patches.collect::<Result<String, String>>()?;
        Ok(vec![
            element("h1", title),
            element("p class=lead", &summary[0]),
            paragraphs("p class=over", over_limits),
            element("p", &[&summary[1..], &self.limits()[..]].concat().join(" ")),
            paragraphs("p", notes),
            table(["", "Before", "After", "Change"], before.rows(after)),
            element("h2", "The worst view"),
            self.worst_view()?,
            if patches.is_empty() {
                patches
            } else {
                format!("<h2>The worst patches</h2><div class=patches>{patches}</div>")
            },
            element("h2", "Images"),
            table(["Image", "Used as", "Before", "After", "GPU memory", ""], images.iter().map(Self::image_row)),
        ])
    }

    fn limits(&self) -> Vec<String> {
        let Difference { max_error, max_patch, within_limits, .. } = self.difference;
        let limits = max_error.zip(*max_patch).filter(|_| *within_limits);
        limits
            .iter()
            .map(|(mean, patch)| format!("That is within the limits of {mean} for the mean and {patch} for a patch."))
            .collect()
    }

    /// Both pictures, each with a frame round the worst patch.
    fn worst_view(&self) -> Result<String, String> {
        let judgement = &self.difference.judgement;
        let WorstPatch { corner, flip_patch, .. } = judgement.worst_views[0];
        let [left, top] = [0, 1].map(|axis| 100.0 * f64::from(corner[axis] + 8) / f64::from(judgement.size[axis]));
        let mark =
            if flip_patch > 0.0 { format!("<i style=\"left:{left:.2}%;top:{top:.2}%\"></i>") } else { String::new() };
        let figure = |side: usize| {
            let caption = format!("{}: {}", ["Before", "After"][side], files::file_name(self.files[side]));
            let image = picture(&judgement.pictures[side], &caption)?;
            Ok::<_, String>(format!("<figure><div>{image}{mark}</div>{}</figure>", element("figcaption", &caption)))
        };
        Ok(format!("<div class=views>{}{}</div>", figure(0)?, figure(1)?))
    }

    fn patch(worst: &WorstPatch) -> Result<String, String> {
        let caption = format!("{:.3}, {}. Before and after, magnified four times.", worst.flip_patch, worst.place());
        Ok(format!("<figure>{}{}</figure>", picture(&worst.picture, &caption)?, element("figcaption", &caption)))
    }

    fn image_row(ImageChange { name, uses, before, after, remark }: &ImageChange) -> [String; 6] {
        let stored = |image: &Option<StoredImage>| image.as_ref().map_or("none".into(), ToString::to_string);
        let held = [before, after].map(|image| memory(image.as_ref().map_or(0, |image| image.memory_bytes)));
        let now = if before == after { "unchanged".into() } else { stored(after) };
        let held = if held[0] == held[1] { held[0].clone() } else { held.join(" → ") };
        [name.clone(), uses.join(", "), stored(before), now, held, remark.clone().unwrap_or_default()]
    }
}
