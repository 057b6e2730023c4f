//! Typed numbers out of buffers.

use super::container::Contents;
use super::document::entry;

/// An accessor with no buffer view is all zeros, so its size is not backed by any bytes in the file.
const MOST_UNBACKED: usize = 1 << 22;

type Number = fn(&[u8]) -> f64;

/// The size of a component, how to read one, and the value that stands for 1 when it is normalised.
pub fn component(code: u32) -> Result<(usize, Number, f64), String> {
    Ok(match code {
        5120 => (1, |bytes| bytes[0].cast_signed().into(), 127.0),
        5121 => (1, |bytes| bytes[0].into(), 255.0),
        5122 => (2, |bytes| i16::from_le_bytes([bytes[0], bytes[1]]).into(), 32767.0),
        5123 => (2, |bytes| u16::from_le_bytes([bytes[0], bytes[1]]).into(), 65535.0),
        5125 => (4, |bytes| u32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]).into(), 1.0),
        5126 => (4, |bytes| f32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]).into(), 1.0),
        _ => return Err(format!("{code} is not a component type")),
    })
}

/// The bytes of each of `count` elements, after a bounds check.
fn elements(
    contents: &Contents,
    view: usize,
    offset: usize,
    size: usize,
    count: usize,
) -> Result<impl Iterator<Item = &[u8]>, String> {
    let (bytes, stride) = contents.view(view)?;
    let stride = stride.max(size);
    let needed = count.checked_sub(1).map_or(0, |last| last.saturating_mul(stride).saturating_add(size));
    let bytes = bytes.get(offset..).and_then(|rest| rest.get(..needed));
    Ok(bytes.ok_or_else(|| format!("an accessor reaches past the end of buffer view {view}"))?.chunks(stride))
}

/// Reads an accessor's elements through `make`. Components that an element lacks are 1, as a colour's alpha is.
pub fn read<const N: usize, T>(
    contents: &Contents,
    index: usize,
    make: impl Fn([f64; N]) -> T,
) -> Result<Vec<T>, String> {
    let accessor = entry(&contents.document.accessors, index, "accessor")?;
    let (size, number, range) = component(accessor.component_type)?;
    let components = match &*accessor.r#type {
        "SCALAR" => 1,
        "VEC2" => 2,
        "VEC3" => 3,
        "VEC4" => 4,
        "MAT4" => 16,
        other => return Err(format!("accessor {index} has the type \"{other}\", which no mesh uses")),
    };
    let element = |bytes: &[u8]| {
        make(std::array::from_fn(|at| match (at < components).then(|| number(&bytes[at * size..])) {
            Some(value) if accessor.normalized && range > 1.0 => (value / range).max(-1.0),
            Some(value) => value,
            None => 1.0,
        }))
    };
    let mut values: Vec<T> = match accessor.buffer_view {
        Some(view) => {
            elements(contents, view, accessor.byte_offset, components * size, accessor.count)?.map(element).collect()
        }
        None if accessor.count <= MOST_UNBACKED => (0..accessor.count).map(|_| make([0.0; N])).collect(),
        None => return Err(format!("accessor {index} claims {} elements and has no data", accessor.count)),
    };
    if let Some(sparse) = &accessor.sparse {
        let (index_size, place, _) = component(sparse.indices.component_type)?;
        let places =
            elements(contents, sparse.indices.buffer_view, sparse.indices.byte_offset, index_size, sparse.count)?;
        let changes =
            elements(contents, sparse.values.buffer_view, sparse.values.byte_offset, components * size, sparse.count)?;
        for (at, change) in places.map(place).zip(changes) {
            *values
                .get_mut(at as usize)
                .ok_or_else(|| format!("a sparse index of accessor {index} is out of range"))? = element(change);
        }
    }
    Ok(values)
}

pub fn floats<const N: usize, T: From<[f32; N]>>(contents: &Contents, index: usize) -> Result<Vec<T>, String> {
    read(contents, index, |numbers: [f64; N]| T::from(numbers.map(|number| number as f32)))
}
