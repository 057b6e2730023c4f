//! Looking closer: comparing two settings, probing a pixel, and the reference that errors are measured against.

use glam::{UVec2, Vec2};

use super::setting::choice;
use super::table::table;

table! {
    /// `[compare]`
    Compare {
        /// How the window shows the scene beside its other side.
        mode: CompareMode = CompareMode::Off => "Compare";
        /// The `KEY=VALUE` settings in which the other side differs.
        against: Vec<String> = Vec::new() => "Against";
        /// Where the split is, as a share of the picture's width.
        split: f32 = 0.5 => "Split", slider(0.0, 1.0);
    }
}

choice! {
    CompareMode = Off {
        /// The scene alone.
        Off,
        /// The scene at the left of a line that can be dragged, and the other side at its right.
        Split,
        /// The scene, and the other side for as long as B is held.
        Flip,
        /// The difference between the two, four times brighter.
        Difference,
        /// FLIP's estimate of how visible the difference is: black is not at all, pale yellow plainly.
        Error,
    }
}

table! {
    /// `[probe]`
    Probe {
        /// Explains one pixel; meanwhile the shader does the filtering, since hardware cannot tell what it read.
        enabled: bool = false => "Probe a pixel";
        /// The pixel, as shares of the picture's width and height from its top left.
        at: Vec2 = Vec2::splat(0.5) => "At", limits(0.0, 1.0);
    }
}

impl Compare {
    pub fn pairs(&self) -> Vec<(String, String)> {
        let pair = |entry: &String| {
            entry
                .split_once('=')
                .map_or((entry.clone(), String::new()), |(key, value)| (key.trim().into(), value.into()))
        };
        self.against.iter().map(pair).collect()
    }
}

impl Probe {
    pub fn pixel(&self, size: UVec2) -> UVec2 {
        (self.at * size.as_vec2()).as_uvec2().min(size - 1)
    }
}
