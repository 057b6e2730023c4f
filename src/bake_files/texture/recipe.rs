//! What a texture is asked to become, and the file that gives.

use std::path::{Path, PathBuf};

use glam::UVec2;

use super::destination::{file_for, usual_format};
use super::encoding::{Flips, exact_picture, face_of, picture_of, side_for_blocks, size_up_to, stored_map};
use super::losses::{error_of, losses};
use super::reading::{Reading, Stated, TextureKind};
use super::settings::Import;
use crate::asset::{ImageSet, Packed, PackedFormat, TexelFormat};
use crate::background::Progress;
use crate::bake_files::baked::{Baked, Contents};
use crate::error::{Error, Result};
use crate::export::{Container, Engine, FileFormat, encode_texture, encode_with_all_channels};
use crate::files;
use crate::library::{DecodedAssets, Packing, size_within};
use crate::measure::memory;
use crate::scene::{Choice, NormalConvention, Source, Wrap};

#[derive(Clone, Debug, PartialEq)]
pub struct TextureRecipe {
    pub image: Source,
    /// If None, it goes by the engine and the image.
    pub format: Option<PackedFormat>,
    pub engine: Option<Engine>,
    pub stated: Stated,
    /// The longest side allowed, or 0 for no limit.
    pub max_size: u32,
    pub flips_rows: bool,
}

pub struct TextureFile {
    /// It may have another extension than was asked for.
    pub path: PathBuf,
    pub bytes: Vec<u8>,
    pub summary: String,
    pub notes: Vec<String>,
    /// What to choose in the engine.
    pub settings: Option<String>,
}

/// All that has been decided about the file.
struct Plan<'a> {
    set: &'a ImageSet,
    reading: Reading,
    format: PackedFormat,
    path: PathBuf,
    max_size: u32,
    size: UVec2,
    flips: Flips,
}

impl TextureRecipe {
    pub(in crate::bake_files) fn bake(
        &self,
        decoded: &DecodedAssets,
        asked: &Path,
        progress: &Progress,
    ) -> Result<Baked> {
        let TextureFile { path, bytes, summary, notes, settings } = self.file(decoded, asked, progress)?;
        let lines = [summary].into_iter().chain(notes.iter().map(|note| format!("note: {note}"))).chain(settings);
        Ok(Baked::new(&path, Contents::File(bytes), lines.collect::<Vec<_>>().join("\n")))
    }

    pub fn file(&self, decoded: &DecodedAssets, asked: &Path, progress: &Progress) -> Result<TextureFile> {
        if self.engine.is_none() {
            Container::of(asked)?;
        }
        let set = decoded.image(&self.image.origin)?;
        let plan = self.plan(decoded, &set, asked)?;
        let mut notes = self.changes(&plan, asked);
        let (bytes, stored) = match FileFormat::of(&plan.path) {
            Ok(picture) => self.as_picture(&plan, picture, &mut notes, progress)?,
            Err(_) => self.as_texture(&plan, &mut notes, progress)?,
        };
        let Plan { reading, format, path, size, flips, .. } = plan;
        let guessed = if self.stated.kind.is_none() { " (--kind chooses another)" } else { "" };
        let faces = if set.faces.len() > 1 { "6 faces of " } else { "" };
        let summary = format!("{faces}{}×{} {stored}, taken for {}{guessed}", size.x, size.y, reading.kind.name());
        let import = Import {
            reading: &reading,
            format,
            container: &files::extension(&path),
            side: size.max_element(),
            is_flipped: flips.rows,
        };
        Ok(TextureFile { settings: self.engine.map(|engine| import.settings(engine)), path, bytes, summary, notes })
    }

    fn plan<'a>(&self, decoded: &DecodedAssets, set: &'a ImageSet, asked: &Path) -> Result<Plan<'a>> {
        let (image, is_cube) = (set.first(), set.faces.len() > 1);
        let mut reading = self.stated.completed(&self.image, image, self.format);
        if is_cube {
            reading.wrap = [Wrap::Clamp; 2];
        }
        let usual =
            self.engine.map(|engine| usual_format(engine, &reading, set, self.image.channel.is_some(), self.max_size));
        let format = self.format.or(usual).ok_or_else(|| Error::new("--format", "it is needed without --for"))?;
        if reading.kind == TextureKind::Color && format.channels() < 3 {
            let cause = format!("{} has neither three channels nor sRGB; use --kind data", format.label());
            return Err(Error::new("--kind color", cause));
        }
        if is_cube && self.flips_rows {
            return Err(Error::new("--flip-rows", "a cube map's faces have one order of rows everywhere"));
        }
        let Some(engine) = self.engine else {
            let size = size_up_to(image.size, self.max_size);
            let flips = Flips { rows: self.flips_rows, green: false };
            return Ok(Plan { set, reading, format, path: asked.into(), max_size: self.max_size, size, flips });
        };
        let path = file_for(engine, asked, format, &reading, set)?;
        let is_clipped = self.format.is_none() && format == PackedFormat::Bc6h && files::extension(&path) == "png";
        let format = if is_clipped { PackedFormat::Bc7 } else { format };
        let max_size = side_for_blocks(image.size, self.max_size, format);
        let size = size_up_to(image.size, max_size);
        let is_turned = Container::of(&path).is_ok() && !is_cube && engine.wants_bottom_row_first(format);
        let green =
            reading.has_tangent_normals() && self.stated.convention_of(&self.image, decoded) != engine.convention();
        Ok(Plan {
            set,
            reading,
            format,
            path,
            max_size,
            size,
            flips: Flips { rows: self.flips_rows != is_turned, green },
        })
    }

    /// What the plan does that was not asked for in so many words.
    fn changes(&self, plan: &Plan, asked: &Path) -> Vec<String> {
        let (own, title) = (plan.set.first().size, self.engine.map_or("", Engine::title));
        let wrap = plan.reading.wrap.map(Choice::name).join(" and ");
        let green = if self.engine.is_some_and(|engine| engine.convention() == NormalConvention::Directx) {
            "down"
        } else {
            "up"
        };
        let guess = if self.stated.convention == NormalConvention::Auto {
            " (--convention says which way the image has it)"
        } else {
            ""
        };
        let remedy = if self.engine.is_some() { "RGBA8 has none" } else { "--for or --max-size resizes it" };
        let is_renamed = plan.path != asked && plan.path.with_extension("") != asked;
        let changes = [
            (
                is_renamed,
                format!(
                    "{title} does not load it as .{}, so it is written as .{}",
                    files::extension(asked),
                    files::extension(&plan.path)
                ),
            ),
            (
                plan.size != own && (self.max_size == 0 || self.max_size >= own.max_element()),
                format!("it is scaled from {}×{}, since blocks need sides that are multiples of 4", own.x, own.y),
            ),
            (
                plan.size % plan.format.block_side() != UVec2::ZERO,
                format!(
                    "its sides are not multiples of 4, so Direct3D 11, WebGPU and Bevy refuse its blocks; {remedy}"
                ),
            ),
            (
                self.stated.wrap.is_none() && size_within(own, plan.size.max_element()).1.is_none(),
                format!("its edges are resized as {wrap} (--wrap chooses another)"),
            ),
            (plan.flips.green, format!("its green is flipped, since {title} has it pointing {green}{guess}")),
            (
                plan.flips.rows && !self.flips_rows,
                format!("its bottom row comes first, since {title} cannot turn these blocks over"),
            ),
        ];
        changes.into_iter().filter_map(|(is_made, change)| is_made.then_some(change)).collect()
    }

    /// The file's bytes, and what they hold.
    fn as_texture(&self, plan: &Plan, notes: &mut Vec<String>, progress: &Progress) -> Result<(Vec<u8>, String)> {
        let Plan { set, reading, format, .. } = plan;
        let packing = Packing { format: Some(*format), max_size: plan.max_size };
        let map = stored_map(&self.image, set.first(), reading, format.channels(), packing);
        let (mut faces, mut lost) = (Vec::new(), losses(&self.image, set.first(), reading, *format));
        for face in 0..set.faces.len() {
            let (made, packed) = map.packed_from(&face_of(set, face, plan.flips), progress)?;
            faces.push(packed.ok_or_else(|| Error::new(&self.image, "it was not encoded"))?);
            // For normals in object space, the losses say it better.
            let is_new = |note: &String| {
                !lost.contains(note) && (!reading.is_object_space || !note.contains("too few channels"))
            };
            lost.extend(made.notes.into_iter().filter(is_new).collect::<Vec<_>>());
        }
        progress.begin("Encoding", 1)?;
        let (label, bytes) = (format.label(), memory(faces.iter().map(Packed::bytes).sum()));
        let is_whole = !lost.iter().any(|note| note.starts_with(&label));
        let stored =
            format!("{label} with {} levels, {bytes}, {}", faces[0].levels.len(), error_of(&faces, reading, is_whole));
        notes.extend(lost);
        Ok((encode_texture(&faces.iter().collect::<Vec<_>>(), self.engine == Some(Engine::Bevy), &plan.path)?, stored))
    }

    fn as_picture(
        &self,
        plan: &Plan,
        picture: FileFormat,
        notes: &mut Vec<String>,
        progress: &Progress,
    ) -> Result<(Vec<u8>, String)> {
        let Plan { set, reading, format, .. } = plan;
        let (own, as_floats) = (set.first(), picture == FileFormat::Exr);
        let channels = if self.image.channel.is_some() || own.channels == 1 && !own.is_float() { 1 } else { 4 };
        let map = stored_map(&self.image, own, reading, channels, Packing { format: None, max_size: plan.max_size });
        let face = ImageSet { blocks: None, ..face_of(set, 0, plan.flips) };
        let image = match exact_picture(&face, &self.image, reading, as_floats).filter(|_| plan.size == own.size) {
            Some(image) => image,
            None => {
                let (made, _) = map.packed_from(&face, progress)?;
                notes.extend(made.notes);
                notes.extend(
                    (made.texture.format == TexelFormat::Rgba16Float)
                        .then(|| "its values are converted as 16-bit floats, which keep 11 bits of each".into()),
                );
                picture_of(&made.texture, reading.kind == TextureKind::Color, reading.alpha.is_some(), as_floats)
            }
        };
        notes.extend(
            (own.exceeds_one() && !as_floats)
                .then(|| "a PNG cuts off its values above 1, which an EXR would keep".into()),
        );
        if self.engine.is_some_and(Engine::is_editor) {
            notes.extend(losses(&self.image, own, reading, *format));
        }
        progress.begin("Encoding", 1)?;
        let bytes = encode_with_all_channels(&image, &plan.path)?;
        let stored = format!("{}, {}", files::extension(&plan.path).to_uppercase(), memory(bytes.len()));
        Ok((bytes, stored))
    }
}
