//! `texelscope info`

use std::path::PathBuf;

use serde::Serialize;

use super::options::{Drawing, print};
use crate::error::Result;
use crate::gpu::Texture;
use crate::library::{Found, PreparedAssets, Problem};
use crate::scene::{Choice, Map, Scene, Source};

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
    textures: Vec<TextureInfo>,
    texture_bytes: usize,
    unused: Vec<String>,
    notes: Vec<String>,
}

#[derive(Serialize)]
struct TextureInfo {
    name: String,
    map: &'static str,
    size: [u32; 2],
    format: String,
    bytes: usize,
}

pub fn run(Arguments { input, json, drawing }: &Arguments) -> Result<()> {
    drawing.offscreen(|offscreen| {
        let opened = drawing.open(input, &offscreen.library.decoded(), &[])?;
        let info = Info::of(&opened, &offscreen.prepare(&opened.thing)?);
        print(&if *json { format!("{:#}", serde_json::json!(info)) } else { info.as_text() })
    })
}

impl Info {
    fn of(opened: &Found<Scene>, assets: &PreparedAssets) -> Self {
        let parts = || assets.objects.iter().flat_map(|object| &object.parts);
        let mut seen = Vec::new();
        let mut textures = Vec::new();
        let mut add = |source: &Source, map: &'static str, texture: &Texture| {
            if !seen.contains(&texture.view) {
                seen.push(texture.view.clone());
                let format = format!("{:?}", texture.format).to_lowercase();
                let bytes = texture.level_bytes.iter().sum();
                textures.push(TextureInfo { name: source.short_name(), map, size: texture.size.into(), format, bytes });
            }
        };
        for (part, map) in parts().flat_map(|part| Map::ALL.iter().map(move |map| (part, *map))) {
            part.material
                .map(map)
                .zip(part.map(map))
                .into_iter()
                .for_each(|(source, texture)| add(source, map.name(), texture));
        }
        for (source, volume) in parts().filter_map(|part| part.material.volume_map.as_ref().zip(part.volume.as_ref())) {
            add(source, "volume", volume);
        }
        // A built-in sky is the stage, and no part of what was opened.
        if let Some((source, sky)) =
            opened.thing.environment.map.as_ref().filter(|sky| sky.path().is_some()).zip(assets.sky.as_ref())
        {
            add(source, "sky", &sky.texture);
        }
        Self {
            triangles: parts().map(|part| part.geometry.mesh.triangles.len()).sum(),
            parts: assets.objects.iter().flat_map(|object| object.named_parts.keys()).cloned().collect(),
            texture_bytes: textures.iter().map(|texture| texture.bytes).sum(),
            textures,
            unused: opened.unused.iter().chain(&assets.unused).cloned().collect(),
            notes: opened.guesses.iter().chain(&assets.problems).map(Problem::to_string).collect(),
        }
    }

    fn as_text(&self) -> String {
        let kibibytes = |bytes: usize| format!("{} KiB", bytes.div_ceil(1024));
        let texture = |TextureInfo { name, map, size: [width, height], format, bytes }: &TextureInfo| {
            format!("{name}: {map}, {width}×{height}, {format}, {}", kibibytes(*bytes))
        };
        let sections = [
            ("Parts".into(), self.parts.clone()),
            (
                format!("Textures, {} with their mip levels", kibibytes(self.texture_bytes)),
                self.textures.iter().map(texture).collect(),
            ),
            ("Not used".into(), self.unused.clone()),
            ("Notes".into(), self.notes.iter().flat_map(|note| note.lines()).map(String::from).collect()),
        ];
        let section = |(title, lines): (String, Vec<String>)| {
            (!lines.is_empty()).then(|| format!("\n{title}:\n  {}", lines.join("\n  ")))
        };
        format!("{} triangles{}", self.triangles, sections.into_iter().filter_map(section).collect::<String>())
    }
}
