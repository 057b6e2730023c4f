//! The advice as files: a DDS for each map that changes, a scene that uses them, and the worst patch.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::choices::User;
use super::report::{Advice, MapFile};
use crate::error::{Error, Result};
use crate::export::{encode_image, encode_texture};
use crate::files::{self, FolderOutput};
use crate::opening::SCENE_FILE;
use crate::scene::keys::{DetailKey, MaterialKey};
use crate::scene::{Choice, Map, MapStorage, NormalConvention, Scene, Source, StorageFormat};

/// Named as a preview, so that it is not taken for a map when the folder is read as a material.
pub const PATCH_FILE: &str = "worst-patch-preview.png";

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
    pub fn write(&self, folder: &Path, opened: &Path) -> Result<(PathBuf, Vec<String>)> {
        check_folder(folder, opened, &self.inputs)?;
        let mut output = FolderOutput::new(folder, self.protected.with(opened))?;
        let (mut advised, mut notes, mut taken) = (self.asked.clone(), Vec::new(), BTreeSet::new());
        self.apply_to_parts(&mut advised.scene);
        for map in &self.textures {
            for file in &map.files {
                let name = free_name(&file.source, map.map, &mut taken);
                let path = folder.join(&name);
                output.add(name, &encode_texture(&file.packed, &path)?)?;
                if let Some(loss) = file.would_lose {
                    let (new, old) = (files::file_name(&path), file.source.short_name());
                    notes.push(format!("the scene encodes {old} itself instead of naming {new}, to keep {loss}"));
                } else {
                    map.finding.users.iter().for_each(|user| assign(&mut advised.scene, user, file, &path));
                }
            }
        }
        output.add(PATCH_FILE, &encode_image(&self.verdict.patch_picture, PATCH_FILE.as_ref())?)?;
        notes.extend(output.finish_with_scene(&advised.text_for(folder, None)?)?);
        Ok((folder.join(SCENE_FILE), notes))
    }
}

/// An unused file name that includes the kind of map, since material folders are read by file name.
fn free_name(source: &Source, map: &str, taken: &mut BTreeSet<String>) -> String {
    let own = source.path().map_or(source.short_name(), crate::files::stem);
    let plain = |letter: char| if letter.is_alphanumeric() || letter == '_' { letter } else { '-' };
    let stem: String = own.chars().take(60).map(plain).collect();
    let end = if stem.to_lowercase().contains(map) { String::new() } else { format!("-{map}") };
    let number = |count: u32| if count > 1 { format!("-{count}") } else { String::new() };
    let mut names = (1..).map(|count| format!("{stem}{}{end}.dds", number(count)));
    names.find(|name| taken.insert(name.to_lowercase())).unwrap_or_default()
}

/// Points the scene at the written file, without repeating the processing that is baked into it.
fn assign(scene: &mut Scene, user: &User, file: &MapFile, path: &Path) {
    let is_own = file.packed.format.has_blocks();
    let format = StorageFormat::named(&file.packed.format.to_string()).filter(|_| !is_own).unwrap_or_default();
    user.store(scene, &MapStorage { format, max_size: 0 });
    let Some(object) = scene.objects.get_mut(&user.object) else { return };
    object.mipmaps.from_file = true;
    if user.map == Map::Height && user.has_table {
        object.parts.entry(user.part.clone()).or_default().detail.set(DetailKey::StretchHeight, &false);
    } else if user.map == Map::Height {
        object.detail.stretch_height = false;
    }
    let material = user.material(object);
    material.set(user.map.key(), &Some(Source::file(path)));
    if user.map == Map::Normal {
        let convention = if file.green_sign < 0.0 { NormalConvention::Directx } else { NormalConvention::Opengl };
        material.set(MaterialKey::NormalConvention, &convention);
    }
}
