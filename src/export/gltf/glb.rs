//! The GLB container.

use std::ops::Range;

use serde_json::{Value, json};

use super::document::{Gltf, as_index, set_member};

pub const MESHOPT: [&str; 2] = ["EXT_meshopt_compression", "KHR_meshopt_compression"];

fn range_of(holder: &Value) -> Range<usize> {
    let start = as_index(&holder["byteOffset"]).unwrap_or(0);
    start..start.saturating_add(as_index(&holder["byteLength"]).unwrap_or(0))
}

impl Gltf {
    /// Visits what names a range of the binary buffer: views, and the compressed data of views.
    fn for_each_range(&mut self, mut visit: impl FnMut(&mut Value)) {
        self.edit_list("bufferViews", |views| {
            for view in views {
                for name in MESHOPT {
                    view.pointer_mut(&format!("/extensions/{name}")).map(&mut visit);
                }
                if view["buffer"] == 0 {
                    visit(view);
                }
            }
        });
    }

    pub(super) fn shift_ranges(&mut self, by: usize) {
        self.for_each_range(|holder| set_member(holder, "byteOffset", (range_of(holder).start + by).into()));
    }

    /// The runs of the binary buffer that are in use. Each starts at a multiple of 4, which keeps accessors aligned.
    fn used_runs(&mut self) -> Vec<Range<usize>> {
        let mut runs = Vec::new();
        self.for_each_range(|holder| runs.push(range_of(holder)));
        runs.iter_mut().for_each(|run| run.start -= run.start % 4);
        runs.sort_by_key(|run| run.start);
        runs.dedup_by(|next, last| {
            let overlaps = next.start < last.end;
            last.end = if overlaps { last.end.max(next.end) } else { last.end };
            overlaps
        });
        runs
    }

    /// Drops the bytes that no view has.
    fn compact(&mut self) -> Result<(), String> {
        let (runs, old) = (self.used_runs(), std::mem::take(&mut self.binary));
        let mut starts = Vec::new();
        for run in &runs {
            starts
                .push(self.add_bytes(old.get(run.clone()).ok_or("a buffer view reaches past the end of its buffer")?));
        }
        self.for_each_range(|holder| {
            let start = range_of(holder).start;
            let run = runs.partition_point(|run| run.start <= start) - 1;
            if starts[run] != runs[run].start {
                set_member(holder, "byteOffset", (starts[run] + start - runs[run].start).into());
            }
        });
        Ok(())
    }

    /// Declares the binary buffer, and after it one without data for the views that meshopt decodes into.
    fn declare_buffers(&mut self) {
        let mut buffer = self.entry("buffers", Some(0));
        MESHOPT.iter().for_each(|name| set_member(&mut buffer, &format!("extensions/{name}"), Value::Null));
        set_member(&mut buffer, "uri", Value::Null);
        set_member(&mut buffer, "byteLength", self.binary.len().into());

        let (mut decoded_length, mut extension) = (0_usize, None);
        self.edit_list("bufferViews", |views| {
            for view in views.iter_mut().filter(|view| view["buffer"] != 0) {
                extension = MESHOPT.into_iter().find(|name| view["extensions"].get(name).is_some()).or(extension);
                let length = range_of(view).len();
                set_member(view, "byteOffset", decoded_length.into());
                decoded_length = decoded_length.saturating_add(length.saturating_add(3) & !3);
            }
        });
        let fallback = extension.map(|name| {
            self.push_once("extensionsRequired", name.into());
            json!({ "byteLength": decoded_length, "extensions": { name: { "fallback": true } } })
        });
        self.edit_list("buffers", |buffers| *buffers = [buffer].into_iter().chain(fallback).collect());
    }

    pub fn into_glb(mut self) -> Result<Vec<u8>, String> {
        self.drop_replaced();
        self.compact()?;
        self.declare_buffers();

        let mut text = self.json.to_string().into_bytes();
        text.resize(text.len().next_multiple_of(4), b' ');
        self.binary.resize(self.binary.len().next_multiple_of(4), 0);
        let word = |value: usize| u32::try_from(value).map(u32::to_le_bytes).map_err(|_| "a GLB holds at most 4 GiB");
        let header = [*b"glTF", word(2)?, word(28 + text.len() + self.binary.len())?, word(text.len())?, *b"JSON"];
        Ok([header.as_flattened(), &text, &word(self.binary.len())?, b"BIN\0", &self.binary].concat())
    }
}
