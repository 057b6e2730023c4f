//! What the bakes are set to. It is no part of the scene, since no picture depends on it.

pub struct BakeOptions {
    pub triangles: u32,
    pub is_object_space: bool,
    pub normal_side: u32,
    pub light_side: u32,
    pub samples: u32,
    pub bounces: u32,
}

impl Default for BakeOptions {
    fn default() -> Self {
        Self { triangles: 500, is_object_space: false, normal_side: 1024, light_side: 256, samples: 128, bounces: 64 }
    }
}
