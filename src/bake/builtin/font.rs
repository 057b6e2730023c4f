//! A stroke font with just the glyphs that the built-in labels need.

use glam::{Vec2, vec2};

use super::paint::distance_to_segment;

/// Strokes are separated by spaces. Each pair of digits is a point, from 00 at the bottom left to 48.
fn strokes(sign: char) -> &'static str {
    match sign {
        'A' => "002840 1333",
        'B' => "00083847463505 3544413000",
        'C' => "4738180701103041",
        'D' => "00082846422000",
        'E' => "48080040 0434",
        'F' => "480800 0434",
        'G' => "47381807011030414424",
        'H' => "0008 4048 0444",
        'X' => "0048 0840",
        'Y' => "082448 2420",
        'Z' => "08480040",
        '0' => "100107183847413010",
        '1' => "162820 1030",
        '2' => "0718384745010040",
        '3' => "07183847453424 344341301001",
        '4' => "30380242",
        '5' => "480805354441301001",
        '6' => "473818070110304144351504",
        '7' => "084810",
        '8' => "15060718384746351504011030414435",
        '+' => "0444 2226",
        '-' => "0444",
        _ => "",
    }
}

/// The distance to the nearest stroke of a text that is centred on the origin and one unit high.
pub fn distance_to_text(point: Vec2, text: &[char]) -> f32 {
    const ADVANCE: f32 = 6.5;
    let point = point * 8.0 + vec2(text.len() as f32 * ADVANCE / 2.0, 4.0);
    let place = ((point.x / ADVANCE) as usize).min(text.len() - 1);
    let local = point - vec2(place as f32 * ADVANCE + 1.25, 0.0);
    let corner = |digits: [u8; 2]| Vec2::from(digits.map(|digit| f32::from(digit - b'0')));
    let segments = strokes(text[place]).split(' ').flat_map(|stroke| stroke.as_bytes().as_chunks().0.windows(2));
    segments.map(|ends| distance_to_segment(local, corner(ends[0]), corner(ends[1]))).fold(f32::MAX, f32::min) / 8.0
}
