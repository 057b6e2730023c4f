//! The sizes that a map can be given. Engines take blocks only at sides that are multiples of 4.

use glam::UVec2;

use crate::library::size_within;

pub const BLOCK_SIDE: u32 = 4;

/// The sizes of a map's images, of which a set of UDIM tiles has several.
pub struct Sizes(pub Vec<UVec2>);

impl Sizes {
    pub fn longest_side(&self) -> u32 {
        self.0.iter().map(|size| size.max_element()).max().unwrap_or(1)
    }

    fn has_whole_blocks(&self, side: u32) -> bool {
        self.0.iter().all(|size| size_within(*size, side).0 % BLOCK_SIDE == UVec2::ZERO)
    }

    /// The largest side up to this one that gives whole blocks, unless the map is too narrow for any.
    pub fn for_blocks(&self, side: u32) -> Option<u32> {
        (BLOCK_SIDE..=side).rev().find(|side| self.has_whole_blocks(*side))
    }

    pub fn least_for_blocks(&self) -> Option<u32> {
        (BLOCK_SIDE..=self.longest_side()).find(|side| self.has_whole_blocks(*side))
    }
}

#[cfg(test)]
mod tests {
    use glam::uvec2;

    use super::*;

    #[test]
    fn a_side_for_blocks_steps_off_a_level_that_has_no_whole_blocks() {
        let stored = |size: UVec2, side: u32| Sizes(vec![size]).for_blocks(side).map(|side| size_within(size, side).0);
        assert_eq!(stored(uvec2(1024, 512), 256), Some(uvec2(256, 128)));
        assert_eq!(stored(uvec2(1000, 750), 1000), Some(uvec2(996, 748)));
        assert_eq!(stored(uvec2(1000, 1000), 250), Some(uvec2(248, 248)));
        assert_eq!(stored(uvec2(256, 1), 256), None);
    }
}
