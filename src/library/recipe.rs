//! How an asset is made, and how it gets to the device and to the disk cache.

use std::any::{Any, TypeId};
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::{Arc, Weak};

use foldhash::quality::FixedState;

use super::decoded::DecodedAssets;
use crate::asset::TextureData;
use crate::error::{Error, Result};
use crate::gpu::Gpu;

/// All that an asset depends on. It is also the asset's key in the cache, so nothing can be left out of the key.
pub trait Recipe: Clone + Eq + Hash + Send + Sync + 'static {
    type Made: Upload;

    /// What the user is told is being prepared.
    fn label(&self) -> String;

    /// Runs on a thread of its own.
    fn make(&self, decoded: &DecodedAssets) -> Result<Self::Made>;
}

/// The same asset, made from a low-resolution version of its built-in material.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Draft<R>(pub R);

impl<R: Recipe> Recipe for Draft<R> {
    type Made = R::Made;

    fn label(&self) -> String {
        self.0.label()
    }

    fn make(&self, decoded: &DecodedAssets) -> Result<R::Made> {
        self.0.make(&decoded.for_drafts())
    }
}

pub type Ready<R> = <<R as Recipe>::Made as Upload>::Ready;

/// A recipe of any type.
#[derive(Clone)]
pub struct AssetKey {
    hash: u64,
    recipe: Arc<dyn Any + Send + Sync>,
    equals: fn(&dyn Any, &dyn Any) -> bool,
}

impl AssetKey {
    pub fn of<R: Recipe>(recipe: &R) -> Self {
        Self {
            hash: FixedState::default().hash_one((TypeId::of::<R>(), recipe)),
            recipe: Arc::new(recipe.clone()),
            equals: |own, other| own.downcast_ref::<R>() == other.downcast_ref::<R>(),
        }
    }
}

impl PartialEq for AssetKey {
    fn eq(&self, other: &Self) -> bool {
        self.hash == other.hash && (self.equals)(&*self.recipe, &*other.recipe)
    }
}

impl Eq for AssetKey {}

impl Hash for AssetKey {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.hash.hash(hasher);
    }
}

/// Another asset as part of a recipe. It is told by its address, and is not kept in memory by this.
pub struct ByAddress<T>(Weak<T>);

impl<T> ByAddress<T> {
    pub fn new(asset: &Arc<T>) -> Self {
        Self(Arc::downgrade(asset))
    }

    /// If it is gone, nothing can ask for what was to be made of it, so the error is never seen.
    pub fn get(&self) -> Result<Arc<T>> {
        self.0.upgrade().ok_or_else(|| Error::new("the mesh", "it is no longer in use"))
    }
}

impl<T> Clone for ByAddress<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> PartialEq for ByAddress<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0.ptr_eq(&other.0)
    }
}

impl<T> Eq for ByAddress<T> {}

impl<T> Hash for ByAddress<T> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.as_ptr().hash(hasher);
    }
}

/// Settings as part of a recipe. They are compared but not hashed, and must hold no NaN.
#[derive(Clone, PartialEq)]
pub struct Compared<T>(pub T);

impl<T: PartialEq> Eq for Compared<T> {}

impl<T> Hash for Compared<T> {
    fn hash<H: Hasher>(&self, _hasher: &mut H) {}
}

/// Floats as part of a recipe, where they are equal if their bits are.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Floats<const N: usize>([u32; N]);

impl<const N: usize> Floats<N> {
    pub fn new(floats: [f32; N]) -> Self {
        Self(floats.map(f32::to_bits))
    }

    pub fn get(self) -> [f32; N] {
        self.0.map(f32::from_bits)
    }
}

pub trait Upload: Sized + Send + 'static {
    type Ready: Clone + Send + Sync + 'static;

    /// About how much memory the asset takes.
    fn bytes(&self) -> usize;

    fn upload(self, gpu: &Gpu, label: &str) -> Result<Self::Ready>;

    /// If the asset can be cached on disk: its texture, and the rest of it packed into one number.
    fn for_disk_cache(&self) -> Option<(&TextureData, u64)> {
        None
    }

    fn from_disk_cache(_texture: TextureData, _note: u64) -> Option<Self> {
        None
    }
}

/// A result that needs no upload.
pub struct Plain<T>(pub T);

impl<T: Clone + Send + Sync + 'static> Upload for Plain<T> {
    type Ready = T;

    fn bytes(&self) -> usize {
        0
    }

    fn upload(self, _gpu: &Gpu, _label: &str) -> Result<T> {
        Ok(self.0)
    }
}
