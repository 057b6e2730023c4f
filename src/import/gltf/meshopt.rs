//! `EXT_meshopt_compression` and `KHR_meshopt_compression`

use bytemuck::Pod;

use super::container::Contents;
use super::document::Meshopt;

/// A small file can claim any size.
const MOST_BYTES: usize = 2 << 30;

/// Points each compressed buffer view to its decoded bytes.
pub fn decompress(contents: &mut Contents) -> Result<(), String> {
    let mut total = 0;
    for index in 0..contents.document.buffer_views.len() {
        let Some(compressed) = contents.document.buffer_views[index].extensions.meshopt.take() else { continue };
        total = compressed.count.saturating_mul(compressed.byte_stride).saturating_add(total);
        if total > MOST_BYTES {
            return Err(format!(
                "its compressed buffers expand to more than {} GiB, which is the limit",
                MOST_BYTES >> 30
            ));
        }
        let damaged = || format!("the meshopt data of buffer view {index} is damaged");
        let encoded =
            contents.bytes(compressed.buffer, compressed.byte_offset, compressed.byte_length)?.ok_or_else(damaged)?;
        let decoded = decode(&compressed, encoded).ok_or_else(damaged)?;
        let view = contents.add_view(decoded);
        let views = &mut contents.document.buffer_views;
        (views[index].buffer, views[index].byte_offset, views[index].byte_length) =
            (views[view].buffer, 0, views[view].byte_length);
    }
    Ok(())
}

fn decode(compressed: &Meshopt, encoded: &[u8]) -> Option<Vec<u8>> {
    let Meshopt { count, byte_stride: stride, .. } = *compressed;
    let narrowed =
        |indices: Vec<u32>| indices.iter().flat_map(|index| index.to_le_bytes().into_iter().take(stride)).collect();
    // The library asserts these conditions, which would end the process.
    let mut bytes = match (&*compressed.mode, stride) {
        ("TRIANGLES", 2 | 4) if count.is_multiple_of(3) => {
            return meshopt::decode_index_buffer(encoded, count).ok().map(narrowed);
        }
        ("INDICES", 2 | 4) => return meshopt::decode_index_sequence(encoded, count).ok().map(narrowed),
        ("ATTRIBUTES", _) => vertices(encoded, count, stride)?,
        _ => return None,
    };
    match (&*compressed.filter, stride) {
        ("" | "NONE", _) => {}
        ("OCTAHEDRAL", 4) => filter::<[i8; 4]>(&mut bytes, meshopt::decode_filter_oct),
        ("OCTAHEDRAL", 8) => filter::<[i16; 4]>(&mut bytes, meshopt::decode_filter_oct),
        ("QUATERNION", 8) => filter(&mut bytes, meshopt::decode_filter_quat),
        ("EXPONENTIAL", _) => filter::<[u32; 1]>(&mut bytes, meshopt::decode_filter_exp),
        ("COLOR", 4) => filter::<[u8; 4]>(&mut bytes, meshopt::decode_filter_color),
        ("COLOR", 8) => filter::<[u16; 4]>(&mut bytes, meshopt::decode_filter_color),
        _ => return None,
    }
    Some(bytes)
}

fn filter<T: Pod>(bytes: &mut [u8], apply: fn(&mut [T])) {
    let mut values: Vec<T> = bytes.chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned).collect();
    apply(&mut values);
    bytes.copy_from_slice(bytemuck::cast_slice(&values));
}

/// The safe interface takes the stride as the size of a type.
fn vertices(encoded: &[u8], count: usize, stride: usize) -> Option<Vec<u8>> {
    macro_rules! in_words {
        ($($words:literal)+) => {
            match stride {
                $(_ if stride == 4 * $words => {
                    Some(meshopt::decode_vertex_buffer::<[[u8; 4]; $words]>(encoded, count).ok()?.into_flattened().into_flattened())
                })+
                _ => None,
            }
        };
    }
    in_words!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32)
}
