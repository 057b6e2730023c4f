//! A rectangle of values.

use glam::{UVec2, Vec2, uvec2};
use rayon::prelude::*;

/// Row 0 is the bottom one, where t = 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Grid<T> {
    pub size: UVec2,
    pub values: Vec<T>,
}

impl<T: Copy + Send + Sync> Grid<T> {
    pub fn from_fn(size: UVec2, value_at: impl Fn(UVec2) -> T + Sync) -> Self {
        let cells = (0..size.x * size.y).into_par_iter().with_min_len(1024);
        Self { size, values: cells.map(|index| value_at(uvec2(index % size.x, index / size.x))).collect() }
    }

    /// Evaluates a function of texture coordinates at each texel's centre.
    pub fn paint(size: UVec2, value_at: impl Fn(Vec2) -> T + Sync) -> Self {
        Self::from_fn(size, |texel| value_at((texel.as_vec2() + 0.5) / size.as_vec2()))
    }

    pub fn at(&self, texel: UVec2) -> T {
        self.values[(texel.y * self.size.x + texel.x) as usize]
    }

    pub fn map<U: Send>(&self, change: impl Fn(T) -> U + Sync) -> Grid<U> {
        Grid {
            size: self.size,
            values: self.values.par_iter().with_min_len(1024).map(|value| change(*value)).collect(),
        }
    }
}
