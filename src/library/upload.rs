//! What a job makes, and how that gets to the device and to the disk cache.

use crate::asset::TextureData;
use crate::error::Result;
use crate::gpu::Gpu;

pub trait Upload: Sized + Send + 'static {
    type Ready: Clone + Send + 'static;

    /// About how much memory it takes.
    fn bytes(&self) -> usize;

    fn upload(self, gpu: &Gpu, label: &str) -> Result<Self::Ready>;

    /// For what can be kept on disk: its texture, and the rest of it as one number.
    fn to_stored(&self) -> Option<(&TextureData, u64)> {
        None
    }

    fn from_stored(_texture: TextureData, _note: u64) -> Option<Self> {
        None
    }
}

/// A result that needs no upload.
pub struct Plain<T>(pub T);

impl<T: Clone + Send + 'static> Upload for Plain<T> {
    type Ready = T;

    fn bytes(&self) -> usize {
        0
    }

    fn upload(self, _gpu: &Gpu, _label: &str) -> Result<T> {
        Ok(self.0)
    }
}
