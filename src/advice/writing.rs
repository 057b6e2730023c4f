//! The advice as files: a texture for each map that changes, a scene that uses them, and the worst patch.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use indexmap::IndexSet;

use super::choices::User;
use super::map_files::MapFile;
use super::report::{Advice, MapAdvice};
use crate::asset::PackedFormat;
use crate::background::Progress;
use crate::bake::texture::opacity_channel;
use crate::bake_files::{Stated, TextureFile, TextureRecipe, plain_name};
use crate::error::{Error, Result};
use crate::export::{Engine, encode_image, encode_texture};
use crate::files::{self, FolderOutput};
use crate::library::DecodedAssets;
use crate::opening::SCENE_FILE;
use crate::scene::keys::{DetailKey, MaterialKey};
use crate::scene::{Channel, Choice, Map, MapStorage, Scene, Source, StorageFormat};

/// Named as a preview, so that it is not taken for a map when the folder is read as a material.
pub const PATCH_FILE: &str = "worst-patch-preview.png";

const SETTINGS_FILE: &str = "import-settings.txt";

/// New files among the originals could replace them, or change how their folder is read.
pub fn check_folder(folder: &Path, opened: &Path, inputs: &BTreeSet<PathBuf>) -> Result<()> {
    let real = |path: &Path| files::followed(&files::absolute(path));
    let is_there = |input: &&Path| real(input) == real(folder) || real(&files::folder_of(&real(input))) == real(folder);
    match inputs.iter().map(PathBuf::as_path).chain([opened]).filter(|input| files::exists(input)).find(is_there) {
        Some(input) => Err(Error::file(
            folder,
            format!("it has the original {}; choose another folder", files::file_name(&real(input))),
        )),
        None => Ok(()),
    }
}

impl Advice {
    /// Returns the scene file, and what is worth knowing about it. `opened` is the file that the scene came from.
    pub fn write(
        &self,
        folder: &Path,
        opened: &Path,
        engine: Option<Engine>,
        decoded: &DecodedAssets,
        progress: &Progress,
    ) -> Result<(PathBuf, Vec<String>)> {
        check_folder(folder, opened, &self.inputs)?;
        let output = FolderOutput::new(folder, self.protected.with(opened))?;
        let mut writer =
            Writer { folder, output, decoded, progress, taken: BTreeSet::new(), shared: Vec::new(), notes: Vec::new() };
        let mut advised = self.asked.clone();
        self.apply_to_parts(&mut advised.scene);
        match engine {
            Some(engine) => writer.for_engine(&self.textures, engine)?,
            None => self.textures.iter().try_for_each(|map| writer.as_judged(map, &mut advised.scene))?,
        }
        let Writer { mut output, mut notes, .. } = writer;
        output.add(PATCH_FILE, &encode_image(&self.verdict.patch_picture, PATCH_FILE.as_ref())?)?;
        notes.extend(output.finish_with_scene(&advised.text_for(folder, None)?)?);
        Ok((folder.join(SCENE_FILE), notes))
    }
}

struct Writer<'a> {
    folder: &'a Path,
    output: FolderOutput,
    decoded: &'a DecodedAssets,
    progress: &'a Progress,
    taken: BTreeSet<String>,
    /// The packed images that have been written, and their names.
    shared: Vec<(TextureRecipe, String)>,
    notes: Vec<String>,
}

impl Writer<'_> {
    /// The name of a map's file without its extension, and whether that has yet to be written.
    fn stem(&mut self, map: &MapAdvice, file: &MapFile) -> (String, bool) {
        if !map.finding.storage.packed {
            return (free_name(&file.source, map.map, &mut self.taken), true);
        }
        if let Some((_, stem)) = self.shared.iter().find(|(known, _)| *known == file.recipe) {
            return (stem.clone(), false);
        }
        let stem = free_name(&file.recipe.image, "packed", &mut self.taken);
        self.shared.push((file.recipe.clone(), stem.clone()));
        (stem, true)
    }

    /// DDS files of the very texels that were judged, which the scene then names.
    fn as_judged(&mut self, map: &MapAdvice, scene: &mut Scene) -> Result<()> {
        for file in &map.files {
            let (stem, is_new) = self.stem(map, file);
            let name = format!("{stem}.dds");
            let path = self.folder.join(&name);
            if is_new {
                self.output.add(&name, &encode_texture(&[&file.packed], false, &path)?)?;
            }
            if map.finding.storage.packed {
                self.notes.extend(is_new.then(|| format!("{name} holds several maps, as glTF needs; each also has a file of its own, which the scene does not use")));
                let alone = TextureRecipe {
                    image: file.source.clone(),
                    format: Some(PackedFormat::Bc4),
                    ..file.recipe.clone()
                };
                let name = format!("{}.dds", free_name(&file.source, map.map, &mut self.taken));
                self.output.add(&name, &alone.file(self.decoded, name.as_ref(), self.progress)?.bytes)?;
            }
            if let Some(loss) = file.would_lose {
                let old = file.source.short_name();
                self.notes.push(format!("the scene encodes {old} itself instead of naming {name}, to keep {loss}"));
            } else {
                map.finding.users.iter().for_each(|user| assign(scene, user, file, &path, map.finding.storage.packed));
            }
        }
        Ok(())
    }

    /// The scene goes on naming the originals, since an engine's files may be flipped or not yet compressed.
    fn for_engine(&mut self, maps: &[MapAdvice], engine: Engine) -> Result<()> {
        let mut paragraphs = Vec::new();
        for map in maps {
            for file in &map.files {
                let (stem, true) = self.stem(map, file) else { continue };
                let of_image = maps
                    .iter()
                    .flat_map(|map| map.files.iter().map(|file| (map.map, file)))
                    .filter(|(_, other)| other.recipe == file.recipe);
                let uses: IndexSet<String> = of_image
                    .map(|(map, file)| {
                        used_as(map, file.source.channel.filter(|_| file.recipe.image.channel.is_none()))
                    })
                    .collect();
                let (kind, mut recipe) = (map.finding.users[0].map, file.recipe.clone());
                recipe.format = recipe.format.map(|format| engine.format_for(format, kind));
                if kind == Map::Opacity && recipe.image.channel.is_none() && !map.finding.storage.packed {
                    recipe.image.channel = Some(opacity_channel(self.decoded.image(&recipe.image.origin)?.first()));
                }
                let widened = (recipe.format != file.recipe.format).then(|| {
                    format!(
                        "its format is not the advised one, since {} cannot read this map from {}",
                        engine.title(),
                        file.packed.format.label()
                    )
                });
                paragraphs.push(self.add_for(engine, recipe, &stem, uses, widened)?);
            }
        }
        let unchanged =
            || maps.iter().flat_map(|map| map.unchanged.iter().map(|(recipe, channel)| (recipe, (map.map, *channel))));
        for (index, (recipe, (map, _))) in unchanged().enumerate() {
            if unchanged().take(index).any(|(earlier, _)| earlier == recipe) {
                continue;
            }
            let uses: IndexSet<String> = unchanged()
                .filter(|(other, _)| *other == recipe)
                .map(|(_, (map, channel))| used_as(map, channel))
                .collect();
            let stem = free_name(&recipe.image, if uses.len() > 1 { "packed" } else { map }, &mut self.taken);
            let (format, name) = match recipe.format {
                Some(own) => (own, stem),
                None if self.decoded.image(&recipe.image.origin)?.first().is_float() => {
                    (PackedFormat::Rgba16f, stem + ".exr")
                }
                None => (PackedFormat::Rgba8, stem + ".png"),
            };
            let recipe = TextureRecipe { format: Some(format), ..recipe.clone() };
            paragraphs.push(self.add_for(engine, recipe, &name, uses, None)?);
        }
        self.notes.push(format!("{SETTINGS_FILE} says how to import each file in {}", engine.title()));
        self.output.add(SETTINGS_FILE, paragraphs.join("\n").as_bytes())
    }

    /// Returns the file's paragraph of the settings.
    fn add_for(
        &mut self,
        engine: Engine,
        recipe: TextureRecipe,
        name: &str,
        uses: IndexSet<String>,
        note: Option<String>,
    ) -> Result<String> {
        let stated = Stated { is_packed: uses.len() > 1, ..recipe.stated };
        let recipe = TextureRecipe { engine: Some(engine), stated, ..recipe };
        let TextureFile { path, bytes, summary, notes, settings } =
            recipe.file(self.decoded, name.as_ref(), self.progress)?;
        self.output.add(&path, &bytes)?;
        let (name, uses) = (path.display(), Vec::from_iter(uses).join(", "));
        self.notes.extend(note.iter().map(|note| format!("{name}: {note}")));
        let lines = [summary].into_iter().chain(note).chain(notes).chain(settings);
        let heading = format!("{name} ({uses}), in place of {}\n", recipe.image.short_name());
        Ok(lines.fold(heading, |text, line| format!("{text}  {line}\n")))
    }
}

fn used_as(map: &str, channel: Option<Channel>) -> String {
    channel.map_or(map.into(), |Channel { index, inverted }| {
        format!("{map} {} {}", if inverted { "as 1 minus" } else { "in" }, ["red", "green", "blue", "alpha"][index])
    })
}

/// An unused file name that includes the kind of map, since material folders are read by file name.
fn free_name(source: &Source, map: &str, taken: &mut BTreeSet<String>) -> String {
    let own = source.path().map_or(source.short_name(), crate::files::stem);
    let stem = plain_name(&own);
    let end = if stem.to_lowercase().contains(map) { String::new() } else { format!("-{map}") };
    let number = |count: u32| if count > 1 { format!("-{count}") } else { String::new() };
    let mut names = (1..).map(|count| format!("{stem}{}{end}", number(count)));
    names.find(|name| taken.insert(name.to_lowercase())).unwrap_or_default()
}

/// Points the scene at the written file, without repeating the processing that is baked into it.
fn assign(scene: &mut Scene, user: &User, file: &MapFile, path: &Path, packed: bool) {
    let is_own = file.packed.format.has_blocks() && !packed;
    let format = StorageFormat::named(&file.packed.format.to_string()).filter(|_| !is_own).unwrap_or_default();
    user.store(scene, &MapStorage { format, max_size: 0, packed });
    let Some(object) = scene.objects.get_mut(&user.object) else { return };
    object.mipmaps.from_file = true;
    if user.map == Map::Height && user.has_table {
        object.parts.entry(user.part.clone()).or_default().detail.set(DetailKey::StretchHeight, &false);
    } else if user.map == Map::Height {
        object.detail.stretch_height = false;
    }
    let material = user.material(object);
    material
        .set(user.map.key(), &Some(Source { channel: file.source.channel.filter(|_| packed), ..Source::file(path) }));
    if user.map == Map::Normal {
        material.set(MaterialKey::NormalConvention, &file.recipe.stated.convention);
    }
}
