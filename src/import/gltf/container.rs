//! Where a glTF file's bytes are: in a GLB's chunks, in `data:` URIs, or in files beside it.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};

use super::document::{BufferView, Document, entry};
use crate::error::{Error, InFile};
use crate::import::finder::Finder;
use crate::import::folder::read_file;
use crate::text::Text;

/// The document, and a GLB's binary chunk.
pub fn open(bytes: Vec<u8>, finder: &Finder) -> Result<(Document, Option<Vec<u8>>), String> {
    let (json, binary) = if bytes.starts_with(b"glTF") { chunks(&bytes)? } else { (bytes, None) };
    let text = Text::decode(json, || finder.nearby_names()).text;
    let document =
        serde_json::from_str(text.trim_end_matches('\0')).map_err(|error| format!("it is not glTF 2.0: {error}"))?;
    Ok((document, binary))
}

fn chunks(bytes: &[u8]) -> Result<(Vec<u8>, Option<Vec<u8>>), String> {
    let word = |at: usize| Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?) as usize);
    let chunk = |at: usize| bytes.get(at + 8..)?.get(..word(at)?);
    if word(4).is_some_and(|version| version != 2) {
        return Err("it is not version 2 of GLB".into());
    }
    let json = chunk(12).ok_or("the file is cut short")?;
    let next = 20 + json.len();
    let has_binary = bytes.get(next + 4..next + 8) == Some(b"BIN\0");
    Ok((json.into(), if has_binary { Some(chunk(next).ok_or("the file is cut short")?.into()) } else { None }))
}

pub enum Located {
    Inline(Vec<u8>),
    File(PathBuf),
}

/// Nothing is ever fetched: a URL is treated as the name of a file beside the mesh.
pub fn locate(uri: &str, finder: &Finder) -> Result<Located, String> {
    if let Some(inline) = uri.strip_prefix("data:") {
        let config = GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent);
        let (_, encoded) = inline.split_once("base64,").ok_or("a `data:` URI is not in base64")?;
        let decoded = GeneralPurpose::new(&base64::alphabet::STANDARD, config).decode(encoded);
        return decoded.map(Located::Inline).map_err(|error| format!("a `data:` URI is damaged: {error}"));
    }
    // Some exporters do not percent-encode names, and a name may contain a literal %.
    let decoded = finder.find(&percent_encoding::percent_decode_str(uri).decode_utf8_lossy());
    let literal = (!finder.exists(&decoded)).then(|| finder.find(uri)).filter(|file| finder.exists(file));
    Ok(Located::File(literal.unwrap_or(decoded)))
}

pub struct Contents {
    pub document: Document,
    buffers: Vec<Rc<Vec<u8>>>,
}

impl Contents {
    /// Adds the files that it reads to `companions`.
    pub fn load(
        document: Document,
        mut binary: Option<Vec<u8>>,
        path: &Path,
        finder: &Finder,
        companions: &mut Vec<PathBuf>,
    ) -> Result<Self, Error> {
        let mut buffers = Vec::new();
        let mut files = HashMap::<PathBuf, Rc<Vec<u8>>>::new();
        for buffer in &document.buffers {
            buffers.push(match buffer.uri.as_deref().map(|uri| locate(uri, finder)).transpose().in_file(path)? {
                // It only stands in for compressed data, and need not be there.
                _ if buffer.extensions.meshopt.as_ref().is_some_and(|compressed| compressed.fallback) => Rc::default(),
                None => binary.take().unwrap_or_default().into(),
                Some(Located::Inline(bytes)) => bytes.into(),
                Some(Located::File(file)) if files.contains_key(&file) => files[&file].clone(),
                Some(Located::File(file)) => {
                    let bytes = read_file(companions.push_mut(file.clone())).in_file(path)?;
                    files.entry(file).or_insert(bytes.into()).clone()
                }
            });
        }
        Ok(Self { document, buffers })
    }

    pub fn bytes(&self, buffer: usize, offset: usize, length: usize) -> Option<&[u8]> {
        self.buffers.get(buffer)?.get(offset..)?.get(..length)
    }

    /// Returns the index of a new view of these bytes.
    pub fn add_view(&mut self, bytes: Vec<u8>) -> usize {
        let view = BufferView { buffer: self.buffers.len(), byte_length: bytes.len(), ..BufferView::default() };
        self.buffers.push(bytes.into());
        self.document.buffer_views.push(view);
        self.document.buffer_views.len() - 1
    }

    /// A buffer view's bytes and stride.
    pub fn view(&self, index: usize) -> Result<(&[u8], usize), String> {
        let view = entry(&self.document.buffer_views, index, "buffer view")?;
        entry(&self.buffers, view.buffer, "buffer")?;
        let bytes = self.bytes(view.buffer, view.byte_offset, view.byte_length);
        Ok((bytes.ok_or_else(|| format!("buffer view {index} reaches past the end of its buffer"))?, view.byte_stride))
    }
}
