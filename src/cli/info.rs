//! `texelscope info`

#![expect(clippy::disallowed_methods, reason = "the command line blocks")]

use std::path::PathBuf;

use serde::Serialize;

use super::options::Drawing;
use super::terminal::{on_one_line, print};
use crate::background::Wait;
use crate::error::Result;
use crate::library::{HeldTexture, PreparedAssets, Problem, held_textures, texture_bytes};
use crate::opening::Found;
use crate::scene::SceneFile;

#[derive(clap::Args)]
pub struct Arguments {
    /// A lesson's name, a scene file, a mesh, an image, a folder, a zip or an environment
    input: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    drawing: Drawing,
}

#[derive(Serialize)]
struct Info {
    triangles: usize,
    parts: Vec<String>,
    textures: Vec<HeldTexture>,
    texture_bytes: usize,
    stored_texture_bytes: usize,
    unused: Vec<String>,
    notes: Vec<String>,
}

pub fn run(Arguments { input, json, drawing }: &Arguments) -> Result<()> {
    drawing.offscreen(|offscreen| {
        let opened = drawing.open(input, &offscreen.library.decoded(), &[])?;
        let info = Info::of(&opened, &offscreen.prepare(&opened.thing.drawn().without_baked_light()).wait()?);
        print(&if *json { format!("{:#}", serde_json::json!(info)) } else { info.as_text() })
    })
}

impl Info {
    fn of(opened: &Found<SceneFile>, assets: &PreparedAssets) -> Self {
        let parts = || assets.objects.iter().flat_map(|object| &object.parts);
        let textures = held_textures(&opened.thing.scene, assets);
        let (texture_bytes, stored_texture_bytes) = texture_bytes(&textures);
        Self {
            triangles: parts().map(|part| part.geometry.mesh.triangles.len()).sum(),
            parts: assets.objects.iter().flat_map(|object| object.named_parts.keys()).cloned().collect(),
            texture_bytes,
            stored_texture_bytes,
            textures,
            unused: opened.unused.iter().chain(&assets.unused).cloned().collect(),
            notes: opened.guesses.iter().chain(&assets.problems).map(Problem::to_string).collect(),
        }
    }

    fn as_text(&self) -> String {
        let kibibytes = |bytes: usize| format!("{} KiB", (bytes as f64 / 1024.0).round().max(1.0));
        let texture = |HeldTexture { name, map, size, format, bytes, stored_format, stored_bytes }: &HeldTexture| {
            let held = format!("{name}: {map}, {}×{}, {format}, {}", size[0], size[1], kibibytes(*bytes));
            if stored_bytes == bytes {
                held
            } else if *stored_bytes == 0 {
                format!("{held}, decoded from an image that is counted above")
            } else {
                format!("{held}, decoded from {} of {stored_format}", kibibytes(*stored_bytes))
            }
        };
        let decoded = match self.texture_bytes == self.stored_texture_bytes {
            true => String::new(),
            false => format!(", and {} decoded here", kibibytes(self.texture_bytes)),
        };
        let sections = [
            ("Parts".into(), self.parts.clone()),
            (
                format!("Textures, {} with their mip levels{decoded}", kibibytes(self.stored_texture_bytes)),
                self.textures.iter().map(texture).collect(),
            ),
            ("Not used".into(), self.unused.clone()),
            ("Notes".into(), self.notes.iter().flat_map(|note| note.lines()).map(String::from).collect()),
        ];
        let section = |(title, lines): (String, Vec<String>)| {
            (!lines.is_empty()).then(|| {
                format!("\n{title}:\n  {}", lines.iter().map(|line| on_one_line(line)).collect::<Vec<_>>().join("\n  "))
            })
        };
        format!("{} triangles{}", self.triangles, sections.into_iter().filter_map(section).collect::<String>())
    }
}
