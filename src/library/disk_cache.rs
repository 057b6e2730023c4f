//! Textures made from built-in assets, kept on disk so that they are painted once and not at every start.
//!
//! Nothing depends on it: an entry that cannot be written or read, or is damaged, is simply made again.

use std::hash::{BuildHasher, Hash};
use std::io::Read;
use std::path::PathBuf;

use foldhash::quality::FixedState;
use glam::uvec3;

use crate::asset::{Shape, TexelFormat, TextureData};
use crate::error::Result;
use crate::files;
use crate::platform::cache_folder;

const EXTENSION: &str = "texels";

/// Beyond this size, the oldest entries are removed.
const MOST_BYTES: u64 = 400 << 20;

/// The checksum, the note, the shape, the format, the size, and the bytes of up to 17 levels.
type Header = [u64; 24];

#[derive(Clone)]
pub struct DiskCache {
    folder: PathBuf,
    /// Tells this build of the program from another, whose formulas may differ.
    build: String,
}

fn checksum(header: &Header, levels: &[Vec<u8>]) -> u64 {
    FixedState::default().hash_one((&header[1..], levels))
}

impl DiskCache {
    pub fn of_user() -> Option<Self> {
        let program = files::metadata(&std::env::current_exe().ok()?).ok()?;
        let build = format!("{} {} {:?}", env!("CARGO_PKG_VERSION"), program.bytes, program.modified?);
        Some(Self { folder: cache_folder()?, build })
    }

    fn path(&self, key: impl Hash) -> PathBuf {
        self.folder.join(format!("{:016x}.{EXTENSION}", FixedState::default().hash_one((&self.build, key))))
    }

    /// The texture, and the number that was noted with it.
    pub fn load(&self, key: impl Hash) -> Option<(TextureData, u64)> {
        let mut file = files::open(&self.path(key)).ok()?;
        let mut header = Header::default();
        file.read_exact(bytemuck::cast_slice_mut(&mut header)).ok()?;
        let [sum, note, shape, format, x, y, z, lengths @ ..] = header;
        let mut levels = Vec::new();
        for length in lengths.into_iter().take_while(|length| (1..MOST_BYTES).contains(length)) {
            levels.push(vec![0; length as usize]);
            file.read_exact(levels.last_mut()?).ok()?;
        }
        let shape = Shape::from_repr(shape as usize)?;
        let format = TexelFormat::from_repr(format as usize)?;
        let size = uvec3(x as u32, y as u32, z as u32);
        (sum == checksum(&header, &levels)).then_some((TextureData { shape, size, format, levels }, note))
    }

    pub fn keep(&self, key: impl Hash, data: &TextureData, note: u64) -> Result<()> {
        let facts =
            [note, data.shape as u64, data.format as u64].into_iter().chain(data.size.to_array().map(u64::from));
        let facts = facts.chain(data.levels.iter().map(|level| level.len() as u64));
        let mut header = Header::default();
        header[1..].iter_mut().zip(facts).for_each(|(slot, fact)| *slot = fact);
        header[0] = checksum(&header, &data.levels);

        files::create_folder(&self.folder)?;
        self.make_room()?;
        let levels = data.levels.iter().map(Vec::as_slice);
        files::write_disposable(&self.path(key), [bytemuck::cast_slice(&header)].into_iter().chain(levels))
    }

    /// The folder may be one that the user keeps other files in, so only entries are removed.
    fn make_room(&self) -> Result<()> {
        let paths = files::entries(&self.folder)?.into_iter();
        let mut entries: Vec<_> = paths
            .filter(|path| path.extension().is_some_and(|extension| extension == EXTENSION))
            .filter_map(|path| Some((files::metadata(&path).ok()?, path)))
            .collect();
        entries.sort_by_key(|(metadata, _)| std::cmp::Reverse(metadata.modified));
        let mut total = 0;
        for (metadata, path) in entries {
            total += metadata.bytes;
            if total > MOST_BYTES {
                files::remove(&path).ok();
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texture() -> TextureData {
        let levels = vec![(0..48).collect(), vec![7; 12]];
        TextureData { shape: Shape::Cube, size: uvec3(2, 2, 6), format: TexelFormat::R16, levels }
    }

    #[test]
    fn an_entry_comes_back_only_to_its_own_build_and_key_and_never_damaged() {
        let folder = tempfile::tempdir().unwrap();
        let disk_cache = DiskCache { folder: folder.path().join("new"), build: "one".into() };
        disk_cache.keep("sky", &texture(), 3).unwrap();
        assert_eq!(disk_cache.load("sky"), Some((texture(), 3)));
        assert_eq!(
            (disk_cache.load("sea"), DiskCache { build: "two".into(), ..disk_cache.clone() }.load("sky")),
            (None, None)
        );

        let bytes = std::fs::read(disk_cache.path("sky")).unwrap();
        for place in 0..bytes.len() {
            let mut damaged = bytes.clone();
            damaged[place] ^= 0x10;
            for damaged in [&damaged[..], &bytes[..place]] {
                std::fs::write(disk_cache.path("sky"), damaged).unwrap();
                assert_eq!(disk_cache.load("sky"), None, "at {place}");
            }
        }
    }

    #[test]
    fn old_entries_make_room_and_other_files_stay() {
        let folder = tempfile::tempdir().unwrap();
        let disk_cache = DiskCache { folder: folder.path().into(), build: String::new() };
        for name in ["old.texels", "notes.txt"] {
            std::fs::File::create(folder.path().join(name)).unwrap().set_len(MOST_BYTES + 1).unwrap();
        }
        disk_cache.keep("sky", &texture(), 0).unwrap();
        assert_eq!(["old.texels", "notes.txt"].map(|name| folder.path().join(name).exists()), [false, true]);
    }
}
