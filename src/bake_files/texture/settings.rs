//! What to choose in an engine so that it reads a texture as it was meant.

use super::reading::{Reading, TextureKind};
use crate::asset::PackedFormat;
use crate::export::Engine;
use crate::scene::Wrap;

pub struct Import<'a> {
    pub reading: &'a Reading,
    /// The file's format, or the one that an editor is to compress a picture to.
    pub format: PackedFormat,
    /// The file's extension.
    pub container: &'a str,
    pub side: u32,
    pub is_flipped: bool,
}

impl Import<'_> {
    pub fn settings(&self, engine: Engine) -> String {
        let settings = match engine {
            Engine::Unity => self.in_unity(),
            Engine::Unreal => self.in_unreal(),
            Engine::Godot => self.in_godot(),
            Engine::Three => self.in_three(),
            Engine::Bevy => self.in_bevy(),
        };
        format!(
            "in {}: {}",
            engine.title(),
            settings.into_iter().filter(|setting| !setting.is_empty()).collect::<Vec<_>>().join("; ")
        )
    }

    fn is_picture(&self) -> bool {
        matches!(self.container, "png" | "exr")
    }

    fn is_srgb(&self) -> bool {
        self.reading.kind == TextureKind::Color
            && self.container != "exr"
            && (self.is_picture() || self.format.has_srgb())
    }

    /// Names are those of repeat, mirror and clamp.
    fn wrap(&self, names: [&str; 3]) -> String {
        let [s, t] = self.reading.wrap.map(|wrap| match wrap {
            Wrap::Repeat => names[0],
            Wrap::Mirror => names[1],
            Wrap::Clamp | Wrap::Border => names[2],
        });
        if s == t { s.into() } else { format!("{s} across and {t} down") }
    }

    fn in_unity(&self) -> Vec<String> {
        let srgb = format!("sRGB (Color Texture) {}", on_or_off(self.is_srgb()));
        let wrap = format!("Wrap Mode {}", self.wrap(["Repeat", "Mirror", "Clamp"]));
        if !self.is_picture() {
            return vec![srgb, wrap];
        }
        let format = match self.format {
            PackedFormat::Bc1 => "DXT1|BC1".into(),
            PackedFormat::Bc3 => "DXT5|BC3".into(),
            other => other.label(),
        };
        vec![
            if self.reading.has_tangent_normals() { "Texture Type Normal map".into() } else { srgb },
            when(self.reading.is_see_through(), "Alpha Is Transparency on"),
            when(self.reading.is_cut_out(), format!("Preserve Coverage on, with Alpha Cutoff {}", self.reading.cutoff)),
            wrap,
            "Non-Power of 2 None".into(),
            format!("Max Size {}", self.side.next_power_of_two().max(32)),
            format!("Format {format}, as the desktop's override"),
            when(
                self.reading.is_packed,
                "its channels are kept, but the Lit shaders read metalness from red and smoothness from alpha",
            ),
        ]
    }

    fn in_unreal(&self) -> Vec<String> {
        let compression = match self.format {
            _ if self.reading.has_tangent_normals() => "Normalmap, with Flip Green Channel off",
            PackedFormat::Bc4 => "Alpha (BC4)",
            PackedFormat::R8 | PackedFormat::R16 => "Grayscale",
            PackedFormat::Bc6h => "HDR Compressed",
            PackedFormat::Rgb9e5 | PackedFormat::Rgba16f => "HDR",
            PackedFormat::Bc1 | PackedFormat::Bc2 | PackedFormat::Bc3 if self.is_srgb() => "Default",
            PackedFormat::Bc1 | PackedFormat::Bc2 | PackedFormat::Bc3 => "Masks",
            PackedFormat::Bc5 | PackedFormat::Bc7 => "BC7",
            _ => "Uncompressed (RGBA8)",
        };
        vec![
            format!("Compression Settings {compression}"),
            format!("sRGB {}", on_or_off(self.is_srgb())),
            when(
                self.reading.is_cut_out(),
                format!("Do Scale Mips for Alpha Coverage on, with an alpha threshold of {}", self.reading.cutoff),
            ),
            format!("Tiling Method {}", self.wrap(["Wrap", "Mirror", "Clamp"])),
        ]
    }

    fn in_godot(&self) -> Vec<String> {
        let hint = format!("in a shader, {} source_color", if self.is_srgb() { "with" } else { "without" });
        let repeat = format!("Texture Repeat {}", self.wrap(["on", "on", "off"]));
        if !self.is_picture() {
            return vec![hint, repeat];
        }
        let is_fine = matches!(self.format, PackedFormat::Bc6h | PackedFormat::Bc7);
        vec![
            format!("Compress Mode {}", if self.format.has_blocks() { "VRAM Compressed" } else { "VRAM Uncompressed" }),
            when(self.format.has_blocks(), format!("High Quality {}", on_or_off(is_fine))),
            when(self.reading.has_tangent_normals(), "Normal Map Enable"),
            "Mipmaps Generate on".into(),
            format!("Fix Alpha Border {}", on_or_off(self.reading.is_see_through())),
            repeat,
            hint,
        ]
    }

    fn in_three(&self) -> Vec<String> {
        let loader = match self.container {
            "ktx2" => "KTX2Loader",
            "dds" => "DDSLoader",
            "exr" => "EXRLoader",
            _ => "TextureLoader",
        };
        vec![
            format!("load it with {loader}"),
            when(self.container != "ktx2" && self.is_srgb(), "colorSpace = SRGBColorSpace"),
            format!(
                "wrapS and wrapT {}",
                self.wrap(["RepeatWrapping", "MirroredRepeatWrapping", "ClampToEdgeWrapping"])
            ),
            when(self.reading.is_cut_out(), format!("alphaTest = {}", self.reading.cutoff)),
            match (self.is_picture(), self.is_flipped) {
                // That loader alone puts the bottom row first.
                (true, _) => format!("flipY = {} on a glTF model", self.container == "exr"),
                (false, false) => {
                    "its rows suit a glTF model, and `bake texture --flip-rows` suits three.js's own geometries".into()
                }
                (false, true) => "its rows suit three.js's own geometries, and not a glTF model".into(),
            },
            when(
                !self.is_picture() && self.format.channels() == 1,
                "its values are in red, but roughnessMap and alphaMap read green and metalnessMap blue",
            ),
        ]
    }

    fn in_bevy(&self) -> Vec<String> {
        vec![
            format!("the feature `{}`", self.container),
            format!("is_srgb: {} in ImageLoaderSettings", self.is_srgb()),
            format!("address mode {}", self.wrap(["Repeat", "MirrorRepeat", "ClampToEdge"])),
            when(self.reading.is_cut_out(), format!("AlphaMode::Mask({:?})", self.reading.cutoff)),
        ]
    }
}

fn on_or_off(is_on: bool) -> &'static str {
    if is_on { "on" } else { "off" }
}

fn when(applies: bool, setting: impl Into<String>) -> String {
    if applies { setting.into() } else { String::new() }
}
