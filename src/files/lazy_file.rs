//! A file whose clones are opened only when they are read, so that one can be kept without locking the file.

use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use super::plain::plain_store;
use super::store::Reader;
use crate::error::Result;

pub struct LazyFile {
    path: PathBuf,
    opened: Option<Box<dyn Reader>>,
}

impl LazyFile {
    pub fn open(path: &Path) -> Result<Self> {
        Ok(Self { path: path.into(), opened: Some(plain_store(path).open(path)?) })
    }

    fn opened(&mut self) -> io::Result<&mut Box<dyn Reader>> {
        let opened = self
            .opened
            .take()
            .map_or_else(|| plain_store(&self.path).open(&self.path).map_err(io::Error::other), Ok)?;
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
