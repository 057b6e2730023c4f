//! Splitting vertices for UVs that are given for each corner.

use glam::Vec2;
use indexmap::IndexSet;

pub struct Split {
    /// For each new vertex, the vertex that it is a copy of, and its first corner.
    pub copied: Vec<u32>,
    first_corners: Vec<usize>,
    pub indices: Vec<u32>,
}

impl Split {
    /// A vertex is copied wherever its corners differ in one of the two UV sets. A set may be empty.
    pub fn new(indices: &[u32], sets: [&[Vec2]; 2]) -> Self {
        let mut known = IndexSet::<_, foldhash::fast::RandomState>::default();
        let mut first_corners = Vec::new();
        let new_index = |(corner, vertex): (usize, &u32)| {
            let coordinates = sets.map(|set| set.get(corner).map(|st| st.to_array().map(f32::to_bits)));
            let (index, is_new) = known.insert_full((*vertex, coordinates));
            first_corners.extend(is_new.then_some(corner));
            index as u32
        };
        let indices = indices.iter().enumerate().map(new_index).collect();
        Self { copied: known.into_iter().map(|(vertex, _)| vertex).collect(), first_corners, indices }
    }

    /// One of the sets, for each new vertex.
    pub fn per_vertex(&self, set: &[Vec2]) -> impl ExactSizeIterator<Item = Vec2> {
        self.first_corners.iter().map(|corner| set[*corner])
    }
}
