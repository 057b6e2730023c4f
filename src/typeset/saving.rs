//! A sketch as a file.

use std::path::Path;

use glam::Vec2;

use super::raster::{DASHES, PATCH_OPACITY};
use super::sketch::{EM, Ink, Label, Paper, Shape, Sketch};
use crate::error::{Error, Result};
use crate::export::{encode_image, html};
use crate::files;

fn hex(ink: Ink) -> String {
    let [red, green, blue] = ink.on(Paper::White);
    format!("#{red:02x}{green:02x}{blue:02x}")
}

impl Sketch {
    /// On white paper, in the format that the path names. A PNG is this many pixels high.
    pub fn encode(&self, path: &Path, height: u32) -> Result<Vec<u8>> {
        match &*files::extension(path) {
            "svg" => Ok(self.svg().into_bytes()),
            "png" => {
                let image = self.image(height as f32 / self.size.y, Paper::White);
                encode_image(&image.ok_or_else(|| Error::file(path, "it would have no pixels"))?, path)
            }
            _ => Err(Error::file(path, "a drawing's name must end in .svg or .png")),
        }
    }

    fn svg(&self) -> String {
        let [width, height] = self.size.to_array();
        let head = format!(
            "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' viewBox='0 0 {width} {height}' \
             font-family='Inter, Arial, sans-serif' font-size='{EM}' stroke-linecap='round' stroke-linejoin='round'>"
        );
        let paper = self.element(&Shape::Cell { corners: [Vec2::ZERO, self.size], ink: Ink::Paper });
        let shapes = self.shapes.iter().map(|shape| self.element(shape));
        let labels = self.labels.iter().map(|label| self.text(label));
        [head, paper].into_iter().chain(shapes).chain(labels).chain(["</svg>\n".into()]).collect::<Vec<_>>().join("\n")
    }

    fn element(&self, shape: &Shape) -> String {
        let listed = |points: &[Vec2]| {
            points
                .iter()
                .map(|point| format!("{:.2},{:.2}", point.x, self.size.y - point.y))
                .collect::<Vec<_>>()
                .join(" ")
        };
        match shape {
            Shape::Cell { corners: [a, b], ink } => {
                let points = listed(&Self::rectangle(*a, *b));
                format!("<polygon points='{points}' fill='{}' shape-rendering='crispEdges'/>", hex(*ink))
            }
            Shape::Area { points, ink, opacity } => {
                format!("<polygon points='{}' fill='{}' fill-opacity='{opacity}'/>", listed(points), hex(*ink))
            }
            Shape::Line { points, ink, width, is_dashed } => {
                let dashes =
                    if *is_dashed { format!(" stroke-dasharray='{} {}'", DASHES[0], DASHES[1]) } else { String::new() };
                format!(
                    "<polyline points='{}' fill='none' stroke='{}' stroke-width='{width}'{dashes}/>",
                    listed(points),
                    hex(*ink)
                )
            }
        }
    }

    /// Centred, so that it stays in place in another font.
    fn text(&self, label: &Label) -> String {
        let points = Self::rectangle(label.corner, label.corner + label.size).into();
        format!(
            "{}<text x='{:.2}' y='{:.2}' text-anchor='middle' fill='{}'>{}</text>",
            self.element(&Shape::Area { points, ink: Ink::Paper, opacity: PATCH_OPACITY }),
            label.corner.x + label.size.x / 2.0,
            self.size.y - label.origin().y,
            hex(label.ink),
            html::escaped(&label.text.replace(char::is_control, " "))
        )
    }
}
