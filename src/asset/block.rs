//! What one 4×4 block of a compressed texture holds.

use glam::{UVec2, Vec3, uvec2, uvec3};

use super::packed::{Packed, PackedFormat};

pub struct Block<'a> {
    pub bytes: &'a [u8],
    /// The place in it of the texel that was asked for, counted row by row from the top left.
    pub place: usize,
    /// None for BC6H and BC7, whose layout changes from block to block.
    pub ramps: Vec<Ramp>,
    /// For BC7, the layout that this block has.
    pub mode: Option<String>,
}

/// Two endpoints, the values between them, and each texel's choice among those.
#[derive(Debug, PartialEq)]
pub struct Ramp {
    pub name: &'static str,
    /// As they are stored.
    pub endpoints: [String; 2],
    /// By index, from 0 to 255; one channel is grey. None is transparent.
    pub values: Vec<Option<Vec3>>,
    pub indices: [u8; 16],
}

/// For each of BC7's modes: its pairs of endpoints, their bits for colour and for alpha, and the bits of its indices.
const BC7_MODES: [(u8, u8, u8, &str); 8] = [
    (3, 5, 0, "3"),
    (2, 7, 0, "3"),
    (3, 5, 0, "2"),
    (2, 8, 0, "2"),
    (1, 5, 6, "2 and 3"),
    (1, 7, 8, "2 and 2"),
    (1, 8, 8, "4"),
    (2, 6, 6, "2"),
];

impl Packed {
    /// The block that has this texel, which is counted from the bottom left.
    pub fn block(&self, level: usize, texel: UVec2) -> Option<Block<'_>> {
        let (format, size) = (self.format, self.size_at(level));
        (format.has_blocks() && texel.cmplt(size).all()).then_some(())?;
        let from_top = uvec2(texel.x, size.y - 1 - texel.y);
        let number = from_top.y / 4 * format.blocks(size).x + from_top.x / 4;
        let bytes = self.levels.get(level)?.chunks_exact(format.block_bytes()).nth(number as usize)?;
        let half = |index: usize| u64::from_le_bytes(bytes.as_chunks().0[index]);
        let ramps = match format {
            PackedFormat::Bc1 => vec![colors(half(0), true)],
            PackedFormat::Bc2 => vec![colors(half(1), false)],
            PackedFormat::Bc3 => vec![colors(half(1), false), channel("Alpha", half(0))],
            PackedFormat::Bc4 => vec![channel("Value", half(0))],
            PackedFormat::Bc5 => vec![channel("Red", half(0)), channel("Green", half(1))],
            _ => Vec::new(),
        };
        let mode = (format == PackedFormat::Bc7).then(|| bc7_mode(bytes[0].trailing_zeros())).flatten();
        Some(Block { bytes, place: (from_top.y % 4 * 4 + from_top.x % 4) as usize, ramps, mode })
    }
}

fn bc7_mode(mode: u32) -> Option<String> {
    let (pairs, color, alpha, indices) = BC7_MODES.get(mode as usize)?;
    let pairs = if *pairs == 1 { "1 pair".into() } else { format!("{pairs} pairs") };
    let alpha = if *alpha > 0 { format!(" and {alpha} for alpha") } else { String::new() };
    Some(format!(
        "Mode {mode}: {pairs} of endpoints with {color} bits a channel{alpha}, and indices of {indices} bits."
    ))
}

fn indices(bits: u64, width: usize) -> [u8; 16] {
    std::array::from_fn(|place| (bits >> (place * width)) as u8 & ((1 << width) - 1))
}

/// In BC1, endpoints in rising order mean three colours and transparency in place of four colours.
fn colors(bits: u64, may_be_transparent: bool) -> Ramp {
    let words = [bits as u16, (bits >> 16) as u16].map(u32::from);
    let stored = words.map(|word| uvec3(word >> 11, word >> 5 & 63, word & 31));
    let [first, second] = stored.map(|color| color.as_vec3() * 255.0 / Vec3::new(31.0, 63.0, 31.0));
    let between = |share: f32| Some(first.lerp(second, share));
    let rest = if may_be_transparent && words[0] <= words[1] {
        [between(0.5), None]
    } else {
        [between(1.0 / 3.0), between(2.0 / 3.0)]
    };
    Ramp {
        name: "Colour",
        endpoints: stored.map(|color| format!("{}/31, {}/63, {}/31", color.x, color.y, color.z)),
        values: [Some(first), Some(second)].into_iter().chain(rest).collect(),
        indices: indices(bits >> 32, 2),
    }
}

/// Endpoints in rising order mean six values, 0 and 255, in place of eight values.
fn channel(name: &'static str, bits: u64) -> Ramp {
    let stored = [bits as u8, (bits >> 8) as u8];
    let [first, second] = stored.map(f32::from);
    let steps: u8 = if first > second { 7 } else { 5 };
    let between = (1..steps).map(|step| first + (second - first) * f32::from(step) / f32::from(steps));
    let values = [first, second].into_iter().chain(between).chain([0.0, 255.0]).take(8);
    Ramp {
        name,
        endpoints: stored.map(|value| value.to_string()),
        values: values.map(|value| Some(Vec3::splat(value))).collect(),
        indices: indices(bits >> 16, 3),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn one_block(format: PackedFormat, bytes: &[u8]) -> Packed {
        Packed { format, is_srgb: false, size: uvec2(4, 4), levels: vec![bytes.into()], psnr: None }
    }

    #[test]
    fn the_order_of_the_endpoints_chooses_the_values_between_them() {
        let [red, blue] = [Vec3::X, Vec3::Z].map(|color| 255.0 * color);
        let four = one_block(PackedFormat::Bc1, &[0, 0xF8, 0x1F, 0, 0b1110_0100, 0, 0, 0b1100_0000]);
        let block = four.block(0, uvec2(3, 0)).unwrap();
        assert_eq!((block.place, block.ramps[0].indices), (15, [0, 1, 2, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 3]));
        assert!(block.ramps[0].values[2].unwrap().abs_diff_eq((2.0 * red + blue) / 3.0, 1e-3));
        let three = one_block(PackedFormat::Bc1, &[0x1F, 0, 0, 0xF8, 0, 0, 0, 0]);
        assert_eq!(three.block(0, UVec2::ZERO).unwrap().ramps[0].values[2..], [Some((red + blue) / 2.0), None]);

        let pair = one_block(PackedFormat::Bc5, &[70, 0, 0b1000_1000, 0, 0, 0, 0, 0, 10, 60, 0, 0, 0, 0, 0, 0]);
        let ramps = pair.block(0, UVec2::ZERO).unwrap().ramps;
        let values = |ramp: &Ramp| ramp.values.iter().map(|value| value.unwrap().x as u8).collect::<Vec<_>>();
        assert_eq!(
            [values(&ramps[0]), values(&ramps[1])],
            [[70, 0, 60, 50, 40, 30, 20, 10], [10, 60, 20, 30, 40, 50, 0, 255]]
        );
        assert_eq!(ramps[0].indices[..4], [0, 1, 2, 0]);
    }
}
