//! Takes the place of `webp.rs` in a build without that C library.

pub const IS_BUILT: bool = false;

pub fn encode(_texels: &[[u8; 4]], _size: glam::UVec2, _quality: Option<u8>) -> Result<Vec<u8>, String> {
    Err("this build cannot write WebP, since it was made without the feature `webp`".into())
}
