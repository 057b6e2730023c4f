//! Size limits on imported files.

use glam::{UVec2, UVec3};

pub const MAX_TRIANGLES: usize = 20_000_000;

/// The size of the largest image at four floats per texel. It also limits the six faces of a cube map together.
pub const MAX_IMAGE_BYTES: u64 = 4 << 30;

const MAX_SIDE: u32 = 65536;
const MAX_TEXELS: f64 = 16384.0 * 16384.0;

/// Eight times what a blank PNG of one bit a texel reaches.
const MOST_TEXELS_A_BYTE: f64 = 65536.0;

/// Refuses a size before anything is allocated for it.
pub fn check_size(size: UVec2) -> Result<(), String> {
    if size.min_element() == 0 {
        Err(format!("it claims to be {}×{} texels, which is no image", size.x, size.y))
    } else if size.max_element() > MAX_SIDE || f64::from(size.x) * f64::from(size.y) > MAX_TEXELS {
        Err(format!("it claims to be {}×{} texels, and the limit is 16384² in all", size.x, size.y))
    } else {
        Ok(())
    }
}

/// Refuses a large image that so few bytes cannot hold. Some decoders make up what is missing, which takes gigabytes.
pub fn check_backed(size: UVec2, faces: u32, file_bytes: usize) -> Result<(), String> {
    let texels = size.as_dvec2().element_product() * f64::from(faces);
    if texels > (4096.0 * 4096.0_f64).max(MOST_TEXELS_A_BYTE * file_bytes as f64) {
        return Err(format!("it claims to be {}×{} texels, which its {file_bytes} bytes cannot hold", size.x, size.y));
    }
    Ok(())
}

/// The same as [`check_size`] for a 3D texture. WebGPU promises 2048 a side.
pub fn check_volume(size: UVec3) -> Result<(), String> {
    if size.max_element() > 2048 || size.as_dvec3().element_product() > 512_f64.powi(3) {
        let [width, height, depth] = size.to_array();
        return Err(format!("it is {width}×{height}×{depth} texels, and the limits are 2048 a side and 512³ in all"));
    }
    Ok(())
}

/// `holds` starts the message, and says what has these bytes.
pub fn check_bytes(bytes: u64, holds: &str) -> Result<(), String> {
    if bytes > MAX_IMAGE_BYTES {
        return Err(format!("{holds} more than {} GiB, which is the limit", MAX_IMAGE_BYTES >> 30));
    }
    Ok(())
}

pub fn check_triangles(count: usize) -> Result<(), String> {
    if count > MAX_TRIANGLES {
        return Err(format!("it has more than {MAX_TRIANGLES} triangles, which is the limit"));
    }
    Ok(())
}
