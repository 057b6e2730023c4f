//! What an image costs, which depends on the format and the budget.

use super::request::{Budget, Format};
use crate::diff::StoredImage;

/// An image is encoded again only if that leaves at most this share of its cost.
const WORTHWHILE: f64 = 0.95;
/// On a memory budget, a byte of download counts for this much, which only decides between equals.
const DOWNLOAD_IN_MEMORY: f64 = 1.0 / 64.0;

#[derive(Clone, Copy)]
pub struct Pricing {
    pub format: Format,
    pub budget: Option<Budget>,
    pub keeps_grain: bool,
}

fn is_basis(image: &StoredImage) -> bool {
    matches!(&*image.format, "etc1s" | "uastc")
}

impl Pricing {
    pub fn is_by_memory(self) -> bool {
        matches!((self.budget, self.format), (Some(Budget::Memory(_)), _) | (None, Format::Ktx2))
    }

    /// What the search makes small.
    pub fn cost(self, image: &StoredImage) -> f64 {
        let (bytes, memory) = (image.bytes as f64, image.memory_bytes as f64);
        match (self.budget, self.format) {
            (Some(Budget::Memory(_)), _) => memory + DOWNLOAD_IN_MEMORY * bytes,
            (None, Format::Ktx2) => memory + bytes,
            _ => bytes,
        }
    }

    /// About how many times the cost grows with these steps up the ladder, in size and in quality.
    pub fn growth(self, [sizes, qualities]: [isize; 2]) -> f64 {
        let by_quality = if self.is_by_memory() { 1.0 } else { 1.25_f64.powi(qualities as i32) };
        1.7_f64.powi(sizes as i32) * by_quality
    }

    /// What the image takes of the budget.
    pub fn charge(self, image: &StoredImage) -> usize {
        if let Some(Budget::Memory(_)) = self.budget { image.memory_bytes } else { image.bytes }
    }

    /// Whether a file in this format may have the image. `whole` is the original's size, if KTX2 can hold that.
    pub fn suits_format(self, image: &StoredImage, whole: Option<[u32; 2]>) -> bool {
        match (&*image.format, self.format) {
            // A generous budget would be spent on keeping the originals, which is not what KTX2 is asked for.
            ("png" | "jpeg", Format::Ktx2) if self.budget.is_some() => {
                whole.is_none_or(|[width, _]| 2 * image.size[0] <= width)
            }
            ("png" | "jpeg", _) | ("webp", Format::Webp) => true,
            _ => is_basis(image) && self.format == Format::Ktx2,
        }
    }

    /// Only KTX2 may be a larger download than the original, for the memory that it saves.
    pub fn is_gain(self, new: &StoredImage, original: &StoredImage) -> bool {
        self.cost(new) <= WORTHWHILE * self.cost(original) && (new.bytes <= original.bytes || is_basis(new))
    }
}
