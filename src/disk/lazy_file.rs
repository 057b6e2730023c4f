//! A file whose clones are opened only when they are read, so that one can be kept without locking the file.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use crate::error::{InFile, Result};

pub struct LazyFile {
    path: PathBuf,
    opened: Option<BufReader<File>>,
}

impl LazyFile {
    pub fn open(path: &Path) -> Result<Self> {
        let mut file = Self { path: path.into(), opened: None };
        file.opened().in_file(path)?;
        Ok(file)
    }

    fn opened(&mut self) -> io::Result<&mut BufReader<File>> {
        let opened = self.opened.take().map_or_else(|| File::open(&self.path).map(BufReader::new), Ok)?;
        Ok(self.opened.insert(opened))
    }
}

/// The clone starts at the beginning.
impl Clone for LazyFile {
    fn clone(&self) -> Self {
        Self { path: self.path.clone(), opened: None }
    }
}

impl Read for LazyFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.opened()?.read(buffer)
    }
}

impl Seek for LazyFile {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.opened()?.seek(to)
    }

    fn stream_position(&mut self) -> io::Result<u64> {
        self.opened()?.stream_position()
    }
}
