//! A 3D texture as a folder of numbered images.

use std::path::{Path, PathBuf};

use super::image::{is_image, load_image};
use super::limits::check_volume;
use crate::asset::ImageSet;
use crate::error::{Error, InFile, Result};
use crate::files::{self, files_in, is_folder, stem};

/// The images with their numbers, in order, if all of them have one name and differ only in the number at its end.
pub fn numbered_slices(files: &[PathBuf]) -> Option<Vec<(u32, PathBuf)>> {
    let split = |file: &PathBuf| {
        let stem = stem(file);
        let name = stem.trim_end_matches(|letter: char| letter.is_ascii_digit());
        Some(((files::folder_of(file), name.to_owned()), (stem[name.len()..].parse().ok()?, file.clone())))
    };
    let (names, mut slices): (Vec<_>, Vec<(u32, PathBuf)>) =
        files.iter().filter(|file| is_image(file)).map(split).collect::<Option<_>>()?;
    slices.sort();
    let are_distinct = slices.windows(2).all(|pair| pair[0].0 != pair[1].0);
    (slices.len() > 1 && are_distinct && names.iter().all(|name| *name == names[0])).then_some(slices)
}

/// Loads a 3D texture from a KTX2 or DDS file, or from a folder or zip of slices.
pub fn load_volume(path: &Path) -> Result<ImageSet> {
    if !is_folder(path) {
        let cause = "it is no 3D texture; that is a KTX2 or DDS file with a depth, or a folder of numbered images";
        return Some(load_image(path)?).filter(|set| !set.slices.is_empty()).ok_or_else(|| Error::file(path, cause));
    }
    let cause = "a 3D texture's slices need one name with different numbers, such as scan-1.png and scan-2.png";
    let files = numbered_slices(&files_in(path)?).ok_or_else(|| Error::file(path, cause))?;
    let (mut slices, mut notes) = (Vec::<crate::asset::Image>::new(), Vec::new());
    for (_, file) in &files {
        let set = load_image(file)?.into_srgb();
        let (size, first) = (set.first().size, slices.first().unwrap_or(set.first()).size);
        check_volume(size.extend(files.len() as u32)).in_file(path)?;
        if size != first {
            let cause = format!("it is {}×{}, and the first slice is {}×{}", size.x, size.y, first.x, first.y);
            return Err(Error::file(file, cause));
        }
        slices.push(set.first().clone());
        notes.extend(set.notes.iter().filter(|_| notes.is_empty()).cloned().collect::<Vec<_>>());
    }
    if let Some(gap) = files.windows(2).find(|pair| pair[1].0 - pair[0].0 != files[1].0 - files[0].0) {
        notes.push(format!("its slice {} is followed by {}, and all are spaced evenly", gap[0].0, gap[1].0));
    }
    Ok(ImageSet::of_slices(vec![slices], notes))
}
