//! A difference as one HTML page that needs no other file and runs no script.

use std::path::Path;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::changes::ImageChange;
use super::difference::Difference;
use super::inventory::StoredImage;
use super::judgement::WorstPatch;
use crate::asset::Image;
use crate::error::{Error, InFile};
use crate::export::{Codec, Encoding};
use crate::files;
use crate::measure::memory;

const STYLE: &str = include_str!("page.css");
/// No name from a file can make the page load or run anything, even if it were not escaped.
const POLICY: &str = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";
const METHOD: &str = "Both versions were drawn from all round under a soft sky and one lamp, and compared with FLIP \
    (Andersson and others, 2020), which runs from 0 for no visible difference to 1. The worst patch is the 16×16 pixels \
    with the largest mean. Up to about 0.15 it is hard to see, 0.2 shows side by side, and 0.4 is plain. GPU memory is \
    what an engine holds for the images, with their mip levels.";

pub struct Page<'a> {
    pub difference: &'a Difference,
    /// The two versions, of which the page gives only the names.
    pub files: [&'a Path; 2],
}

fn escaped(text: &str) -> String {
    let written = |letter: char| match letter {
        '&' | '<' | '>' | '"' | '\'' => format!("&#{};", u32::from(letter)),
        _ if letter.is_control() || matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}') => {
            '\u{fffd}'.into()
        }
        _ => letter.into(),
    };
    text.chars().map(written).collect()
}

/// An element that holds only text.
fn element(tag: &str, text: &str) -> String {
    format!("<{tag}>{}</{}>", escaped(text), tag.split(' ').next().unwrap_or(tag))
}

fn table<const N: usize>(titles: [&str; N], rows: impl IntoIterator<Item = [String; N]>) -> String {
    let row = |cells: [String; N]| format!("<tr>{}</tr>\n", cells.map(|cell| element("td", &cell)).concat());
    let rows: String = rows.into_iter().map(row).collect();
    format!(
        "<div class=table><table><tr>{}</tr>\n{rows}</table></div>",
        titles.map(|title| element("th", title)).concat()
    )
}

/// Lossless, since the page is evidence.
fn picture(image: &Image, description: &str) -> Result<String, String> {
    let png = Encoding { codec: Codec::Png, quality: 100 }.encode(&image.clone().without_alpha(), true, false)?;
    Ok(format!("<img alt=\"{}\" src=\"data:image/png;base64,{}\">", escaped(description), STANDARD.encode(png)))
}

impl Page<'_> {
    pub fn check_name(path: &Path) -> crate::error::Result<()> {
        let is_html = matches!(&*files::extension(path), "html" | "htm");
        is_html.then_some(()).ok_or_else(|| Error::file(path, "a report's name must end in .html"))
    }

    pub fn write(&self, path: &Path) -> crate::error::Result<()> {
        Self::check_name(path)?;
        files::write(path, self.html().in_file(path)?.as_bytes())
    }

    fn html(&self) -> Result<String, String> {
        let Difference { judgement, before, after, images, notes, over_limits, .. } = self.difference;
        let title = format!("{} and {}", files::file_name(self.files[0]), files::file_name(self.files[1]));
        let summary = judgement.summary();
        let paragraphs = |tag: &str, lines: &[String]| lines.iter().map(|line| element(tag, line)).collect::<String>();
        let patches = judgement.worst_views.iter().filter(|worst| worst.flip_patch > 0.0).map(Self::patch);
        let patches = patches.collect::<Result<String, String>>()?;
        let sections = [
            element("h1", &title),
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
            element("footer", &format!("{METHOD} Made by texelscope {}.", env!("CARGO_PKG_VERSION"))),
        ];
        Ok(format!(
            "<!doctype html>\n<html lang=en>\n<meta charset=utf-8>\n\
             <meta http-equiv=Content-Security-Policy content=\"{POLICY}\">\n\
             <meta name=viewport content=\"width=device-width\">\n{}\n<style>\n{STYLE}</style>\n{}\n</html>\n",
            element("title", &title),
            sections.join("\n")
        ))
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
