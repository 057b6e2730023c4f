//! Where a glTF file's bytes are: in a GLB's chunks, in `data:` URIs, or in files beside it.

use std::cell::{Cell, OnceCell};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use serde::de::DeserializeOwned;

use super::document::{BufferView, Document, entry};
use crate::files;
use crate::import::finder::Finder;
use crate::import::image::has_image_signature;
use crate::import::model::Model;
use crate::text::Text;

/// The document, typed or as plain JSON, and a GLB's binary chunk.
pub fn open<T: DeserializeOwned>(bytes: Vec<u8>, finder: &Finder) -> Result<(T, Option<Vec<u8>>), String> {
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

/// A file is read when its bytes are first wanted, so that one which is only named is never touched.
#[derive(Default)]
struct Buffer {
    file: Option<PathBuf>,
    bytes: OnceCell<Result<Vec<u8>, String>>,
    /// Whether geometry or an image was found in the buffer.
    is_used: Cell<bool>,
}

impl Buffer {
    fn holding(bytes: Vec<u8>) -> Rc<Self> {
        Rc::new(Self { bytes: Ok(bytes).into(), ..Self::default() })
    }

    fn bytes(&self) -> Result<&[u8], String> {
        let read = || self.file.as_deref().map_or(Ok(Vec::new()), files::read).map_err(|error| error.to_string());
        self.bytes.get_or_init(read).as_deref().map_err(String::clone)
    }
}

pub struct Contents {
    pub document: Document,
    buffers: Vec<Rc<Buffer>>,
}

impl Contents {
    pub fn new(document: Document, mut binary: Option<Vec<u8>>, finder: &Finder) -> Result<Self, String> {
        let mut buffers = Vec::new();
        let mut files = HashMap::<PathBuf, Rc<Buffer>>::new();
        for buffer in &document.buffers {
            buffers.push(match buffer.uri.as_deref().map(|uri| locate(uri, finder)).transpose()? {
                // A fallback buffer only stands in for compressed data, and need not exist.
                _ if buffer.extensions.meshopt.as_ref().is_some_and(|compressed| compressed.fallback) => Rc::default(),
                None => Buffer::holding(binary.take().unwrap_or_default()),
                Some(Located::Inline(bytes)) => Buffer::holding(bytes),
                Some(Located::File(file)) => {
                    let unread = |file: &PathBuf| Rc::new(Buffer { file: Some(file.clone()), ..Buffer::default() });
                    files.entry(file).or_insert_with_key(unread).clone()
                }
            });
        }
        Ok(Self { document, buffers })
    }

    /// Adds the buffers' files to the model's lists.
    pub fn list_files(&self, model: &mut Model) {
        for buffer in &self.buffers {
            let list = match (buffer.is_used.get(), buffer.bytes.get()) {
                (true, _) => &mut model.companions,
                (false, Some(_)) => &mut model.unreadable,
                (false, None) => &mut model.named_files,
            };
            list.extend(buffer.file.clone());
        }
    }

    /// A buffer's file, if it is one of its own.
    pub fn file_of(&self, buffer: usize) -> Option<&Path> {
        self.buffers.get(buffer)?.file.as_deref()
    }

    pub fn whole_buffer(&self, buffer: usize) -> Result<&[u8], String> {
        entry(&self.buffers, buffer, "buffer")?.bytes()
    }

    /// A range of a buffer's bytes, or None if it reaches past the end.
    pub fn bytes(&self, buffer: usize, offset: usize, length: usize) -> Result<Option<&[u8]>, String> {
        let buffer = entry(&self.buffers, buffer, "buffer")?;
        buffer.is_used.set(true);
        Ok(buffer.bytes()?.get(offset..).and_then(|rest| rest.get(..length)))
    }

    /// Returns the index of a new view of these bytes.
    pub fn add_view(&mut self, bytes: Vec<u8>) -> usize {
        let view = BufferView { buffer: self.buffers.len(), byte_length: bytes.len(), ..BufferView::default() };
        self.buffers.push(Buffer::holding(bytes));
        self.document.buffer_views.push(view);
        self.document.buffer_views.len() - 1
    }

    /// A buffer view's bytes and stride.
    pub fn view(&self, index: usize) -> Result<(&[u8], usize), String> {
        let view = entry(&self.document.buffer_views, index, "buffer view")?;
        let bytes = self.bytes(view.buffer, view.byte_offset, view.byte_length)?;
        Ok((bytes.ok_or_else(|| format!("buffer view {index} reaches past the end of its buffer"))?, view.byte_stride))
    }

    /// The bytes of a view that is said to hold an image. Its buffer counts as used only if it does.
    pub fn image(&self, index: usize) -> Result<&[u8], String> {
        let view = entry(&self.document.buffer_views, index, "buffer view")?;
        let is_used = &entry(&self.buffers, view.buffer, "buffer")?.is_used;
        let was_used = is_used.get();
        let (bytes, _) = self.view(index)?;
        is_used.set(was_used || has_image_signature(bytes));
        Ok(bytes)
    }
}
