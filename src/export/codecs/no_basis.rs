//! Takes the place of `basis.rs` in a build without that C++ library.

use super::raster::Raster;
use crate::asset::Image;

pub const IS_BUILT: bool = false;
const MISSING: &str = "this build cannot write KTX2, since it was made without the feature `ktx2`";

pub fn encode_etc1s(_raster: &Raster, _quality: u8, _is_color: bool, _tiles: bool) -> Result<Vec<u8>, String> {
    Err(MISSING.into())
}

pub fn encode_uastc(_image: &Image, _quality: u8, _is_color: bool) -> Result<Vec<u8>, String> {
    Err(MISSING.into())
}
