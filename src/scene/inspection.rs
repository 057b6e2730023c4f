//! Looking closer: comparing two settings, probing a pixel, and the reference that errors are measured against.

use glam::{UVec2, Vec2};

use super::setting::choice;
use super::table::table;

table! {
    /// `[compare]`
    Compare {
        /// How the window compares the scene with its other side, which has the `against` settings.
        mode: CompareMode = CompareMode::Off => "Compare";
        /// The `KEY=VALUE` settings in which the other side differs.
        against: Vec<String> = Vec::new() => "Against";
        /// The position of the dividing line, as a fraction of the picture's width.
        split: f32 = 0.5 => "Split", slider(0.0, 1.0);
    }
}

choice! {
    CompareMode = Off {
        /// The scene alone.
        Off,
        /// The scene at the left of a line that can be dragged, and the other side at its right.
        Split,
        /// The scene and the other side next to each other, each in half of the width.
        SideBySide,
        /// Shows the other side in place of the scene while the B key is held.
        Flip,
        /// The difference between the two, four times brighter.
        Difference,
        /// FLIP's error map: black where the difference is invisible, and pale yellow where it is obvious.
        Error,
    }
}

table! {
    /// `[probe]`
    Probe {
        /// Shows how one pixel is computed; filtering moves to the shader, since hardware cannot report its reads.
        enabled: bool = false => "Probe a pixel";
        /// The probed pixel, as fractions of the picture's width and height from its top left.
        at: Vec2 = Vec2::splat(0.5) => "At", limits(0.0, 1.0);
    }
}

/// Splits each `KEY=VALUE`.
pub fn as_pairs(settings: &[String]) -> Vec<(String, String)> {
    let pair = |entry: &String| {
        entry.split_once('=').map_or((entry.clone(), String::new()), |(key, value)| (key.trim().into(), value.into()))
    };
    settings.iter().map(pair).collect()
}

impl Compare {
    pub fn pairs(&self) -> Vec<(String, String)> {
        as_pairs(&self.against)
    }
}

impl Probe {
    pub fn pixel(&self, size: UVec2) -> UVec2 {
        (self.at * size.as_vec2()).as_uvec2().min(size - 1)
    }
}
