//! Zip files, read in memory. An entry's path treats the zip as a folder, as in `Bricks.zip/color.png`.

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::{Component, Path, PathBuf};

use zip::ZipArchive;

use crate::disk;
use crate::error::{Error, InFile, Result};

const MAX_ENTRY_BYTES: u64 = 512 << 20;

fn open(zip: &Path) -> Result<ZipArchive<BufReader<File>>> {
    ZipArchive::new(BufReader::new(disk::open(zip)?)).in_file(zip)
}

/// Each entry's index and path. Components such as `..` are dropped, so that no path leads out of the zip.
fn entries(archive: &ZipArchive<BufReader<File>>, zip: &Path) -> Vec<(usize, PathBuf)> {
    let path_of = |name: &str| {
        let name = name.replace('\\', "/");
        Path::new(&name)
            .components()
            .filter(|part| matches!(part, Component::Normal(_)))
            .fold(zip.to_owned(), |path, part| path.join(part))
    };
    (0..archive.len()).filter_map(|index| Some((index, path_of(&archive.name_for_index(index)?.ok()?)))).collect()
}

pub fn files_in_zip(zip: &Path) -> Result<Vec<PathBuf>> {
    Ok(entries(&open(zip)?, zip).into_iter().map(|(_, path)| path).collect())
}

pub fn read_from_zip(zip: &Path, path: &Path) -> Result<Vec<u8>> {
    let mut archive = open(zip)?;
    let found = entries(&archive, zip).into_iter().find(|(_, known)| known == path);
    let entry =
        archive.by_index(found.ok_or_else(|| Error::file(path, "the zip has no such file"))?.0).in_file(path)?;
    let size = entry.size();
    let mut bytes = Vec::new();
    if size > MAX_ENTRY_BYTES {
        return Err(Error::file(
            path,
            format!("it expands to {} MiB, and the limit is {}", size >> 20, MAX_ENTRY_BYTES >> 20),
        ));
    }
    // The stated size may be a lie, so no more than that is ever taken.
    entry.take(size + 1).read_to_end(&mut bytes).in_file(path)?;
    if bytes.len() as u64 == size {
        Ok(bytes)
    } else {
        Err(Error::file(path, "it does not have the size that the zip states"))
    }
}
