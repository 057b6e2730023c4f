//! Decoded files and built-in assets, shared between the jobs that need them.

use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rayon::prelude::*;

use super::disk_cache::DiskCache;
use crate::asset::{ColorSpace, Environment, ImageSet};
use crate::background::Progress;
use crate::background::{Budget, Share};
use crate::bake::atlas;
use crate::bake::builtin::{IMAGES, MATERIALS, SHAPES, SKIES, VOLUMES};
use crate::bake::mesh::{complete, has_tangents, set_coordinates};
use crate::error::{Error, Result};
use crate::files::Stamp;
use crate::import::{self, MaterialFolder, Model, Orientation, Part};
use crate::scene::{Choice, Object, Origin, Source, Unwrap};

type Shared = Arc<OnceLock<Result<Arc<dyn Any + Send + Sync>>>>;

/// What was made, from what, the state that the file was in, and whether it is a draft.
type DecodedKey = (TypeId, Origin, Option<Stamp>, bool);

/// An image with more texels is dropped as soon as no job needs it. A smaller one is kept until the scene is complete.
const LARGE_IMAGE: u32 = 2048 * 2048;

/// A model with more triangles is completed in place, and so read again if it is needed again.
const LARGE_MODEL: usize = 200_000;

/// Making a map takes some 10 bytes a texel, so only this many texels are worked on at once.
static TEXELS_IN_WORK: Budget = Budget::new(2 * 4096 * 4096);

/// All that an object says about how its mesh is read.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct ModelRecipe {
    pub source: Source,
    variant: String,
    unwrap: Unwrap,
    local_origin: bool,
}

impl ModelRecipe {
    pub fn of(object: &Object) -> Option<Self> {
        let Object { mesh, variant, unwrap, local_origin, .. } = object;
        Some(Self { source: mesh.clone()?, variant: variant.clone(), unwrap: *unwrap, local_origin: *local_origin })
    }
}

pub struct Given {
    /// Whether the model lies so far from the origin, for its size, that 32-bit floats would distort it.
    pub is_far: bool,
    pub coordinates: bool,
    /// Whether each part has tangents.
    pub tangents: Vec<bool>,
}

/// Every method blocks, and none may be called from inside a parallel loop, which could deadlock.
#[derive(Clone, Default)]
pub struct DecodedAssets {
    cached: Arc<Mutex<HashMap<DecodedKey, Shared>>>,
    /// The files that were read through this handle.
    stamps: Arc<Mutex<Vec<Stamp>>>,
    /// For an asset's job, the images that it has claimed.
    claims: Option<Arc<Mutex<Vec<Shared>>>>,
    /// Whether built-in materials are painted small.
    is_draft: bool,
    pub(super) disk_cache: Option<DiskCache>,
}

impl DecodedAssets {
    /// Only the commands use the disk cache: a program that embeds the renderer must not write to its user's cache.
    pub fn with_disk_cache() -> Self {
        Self { disk_cache: DiskCache::of_user(), ..Self::default() }
    }

    /// A handle on the same assets with its own record of the files read.
    pub fn for_job(&self) -> Self {
        Self { stamps: Arc::default(), ..self.clone() }
    }

    /// Like `for_job`, for an asset's job, which has to end with [`Self::release`].
    pub(super) fn for_asset(&self) -> Self {
        Self { claims: Some(Arc::default()), ..self.for_job() }
    }

    pub(super) fn for_drafts(&self) -> Self {
        Self { is_draft: true, ..self.clone() }
    }

    /// Drops the large images that this job has claimed and no other has.
    pub(super) fn release(&self) {
        let Some(claims) = &self.claims else { return };
        let is_large = |shared: &Shared| {
            let image = shared.get().and_then(|made| made.as_ref().ok()?.downcast_ref::<ImageSet>());
            image.is_some_and(|set| set.first().size.element_product() > LARGE_IMAGE)
        };
        let mut cached = self.cached.lock().unwrap_or_else(PoisonError::into_inner);
        for claim in claims.lock().unwrap_or_else(PoisonError::into_inner).drain(..).filter(is_large) {
            cached.retain(|_, shared| !Arc::ptr_eq(shared, &claim) || Arc::strong_count(shared) > 2);
        }
    }

    /// Waits until there is memory to work on an image, which is kept for this job meanwhile.
    pub(super) fn room_for(&self, origin: &Origin) -> Share<'static> {
        self.claim::<ImageSet>(origin);
        let texels = if let Origin::File(path) = origin { import::texels_in(path) } else { None };
        TEXELS_IN_WORK.take(texels.unwrap_or(0))
    }

    pub fn stamps(&self) -> Vec<Stamp> {
        self.stamps.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub fn watch(&self, path: &Path) -> Stamp {
        let stamp = Stamp::of(path);
        self.stamps.lock().unwrap_or_else(PoisonError::into_inner).push(stamp.clone());
        stamp
    }

    /// Frees the memory, once all that was wanted is on the GPU.
    pub fn clear(&self) {
        self.cached.lock().unwrap_or_else(PoisonError::into_inner).clear();
    }

    fn claim<T: 'static>(&self, origin: &Origin) -> Shared {
        let stamp = if let Origin::File(path) = origin { Some(self.watch(path)) } else { None };
        let key = (TypeId::of::<T>(), origin.clone(), stamp, self.is_draft);
        let shared = self.cached.lock().unwrap_or_else(PoisonError::into_inner).entry(key).or_default().clone();
        if let Some(claims) = self.claims.as_ref().filter(|_| TypeId::of::<T>() == TypeId::of::<ImageSet>()) {
            claims.lock().unwrap_or_else(PoisonError::into_inner).push(shared.clone());
        }
        shared
    }

    fn forget<T: 'static>(&self, origin: &Origin) {
        let is_other = |(kind, from, ..): &DecodedKey| *kind != TypeId::of::<T>() || from != origin;
        self.cached.lock().unwrap_or_else(PoisonError::into_inner).retain(|key, _| is_other(key));
    }

    pub(super) fn once<T: Send + Sync + 'static>(
        &self,
        origin: &Origin,
        make: impl FnOnce() -> Result<T>,
    ) -> Result<Arc<T>> {
        let shared = self.claim::<T>(origin);
        let value = shared.get_or_init(|| Ok(Arc::new(make()?))).clone()?;
        value.downcast().map_err(|_| Error::new(origin, "was cached as another kind of asset"))
    }

    pub fn image(&self, origin: &Origin) -> Result<Arc<ImageSet>> {
        self.once(origin, || match origin {
            Origin::File(path) => match import::mesh_holding(path) {
                Some(mesh) => {
                    let model = self.model(&Origin::File(mesh.into()))?;
                    let bytes =
                        model.embedded.get(path).ok_or_else(|| Error::file(path, "the file has no such image"))?;
                    let mut set = import::decode_image(bytes, path, Orientation::Stored)?;
                    // In glTF, an image's use decides its colour space, unless a GPU texture's format states one.
                    if import::is_gltf(mesh) && !matches!(set.color_space, ColorSpace::Srgb | ColorSpace::Linear) {
                        set.color_space = ColorSpace::Unstated;
                    }
                    Ok(set)
                }
                None => import::load_image(path),
            },
            Origin::Builtin(name) => {
                let Some((material_name, map_name)) = name.split_once('/') else {
                    return Ok(IMAGES.get(name)?());
                };
                let material = MATERIALS.get(material_name)?;
                let map = material.maps().find(|map| map.name() == map_name).ok_or_else(|| {
                    let names: Vec<&str> = material.maps().map(Choice::name).collect();
                    Error::new(origin, format!("no such map; there are: {}", names.join(", ")))
                })?;
                let painting =
                    self.once(&Origin::Builtin(material_name.into()), || Ok(material.painting(self.is_draft)))?;
                Ok(material.image(&painting, map).into())
            }
        })
    }

    pub fn volume(&self, origin: &Origin) -> Result<Arc<ImageSet>> {
        /// A type of its own, so that it is cached apart from the same file read as a 2D image.
        struct Volume(Arc<ImageSet>);
        let read = || match origin {
            Origin::File(path) => import::load_volume(path).map_err(|error| VOLUMES.hinted(error, path)),
            Origin::Builtin(name) => Ok(ImageSet::of_slices(vec![VOLUMES.get(name)?()], Vec::new())),
        };
        self.once(origin, || read().map(|set| Volume(Arc::new(set)))).map(|volume| volume.0.clone())
    }

    pub fn environment(&self, origin: &Origin) -> Result<Arc<Environment>> {
        self.once(origin, || match origin {
            Origin::File(path) => import::load_environment(path).map_err(|error| SKIES.hinted(error, path)),
            Origin::Builtin(name) => Ok(SKIES.get(name)?.painted()),
        })
    }

    /// A built-in material's keys, or a folder's.
    pub fn material(&self, origin: &Origin) -> Result<MaterialFolder> {
        match origin {
            Origin::Builtin(name) => Ok(MaterialFolder::of_one(MATERIALS.get(name)?.keys(name))),
            Origin::File(folder) => {
                self.watch(folder);
                import::load_material_folder(folder).map_err(|error| MATERIALS.hinted(error, folder))
            }
        }
    }

    /// The model as its file has it, to be changed.
    pub fn owned_model(&self, origin: &Origin) -> Result<Model> {
        let shared = self.model(origin)?;
        if shared.embedded.is_empty()
            && shared.parts.iter().map(|part| part.mesh.triangles.len()).sum::<usize>() > LARGE_MODEL
        {
            self.forget::<Model>(origin);
        }
        Ok(Arc::unwrap_or_clone(shared))
    }

    /// The model with normals, coordinates and tangents, and what its file had of those.
    pub fn completed_model(&self, recipe: &ModelRecipe) -> Result<(Model, Given)> {
        let ModelRecipe { source: Source { origin, .. }, variant, unwrap, local_origin } = recipe;
        let mut model = match recipe.source.path() {
            Some(file) if self.model(origin)?.variants.contains(variant) => import::load_variant(file, variant)?,
            _ => self.owned_model(origin)?,
        };
        let is_far = model.origin.length() > 1e3 * f64::from(model.bounds().radius());
        if !local_origin {
            model = model.in_file_coordinates();
        }
        if let Some(preserve) = unwrap.preserve() {
            let (coordinates, _) = atlas::unwrap(&model.merged(), preserve, atlas::GUTTER, &Progress::default())
                .map_err(|error| Error::new(origin, error))?;
            let mut rest = &coordinates[..];
            for part in &mut model.parts {
                let own = rest.split_off(..3 * part.mesh.triangles.len()).unwrap_or_default();
                set_coordinates(&mut part.mesh, own);
                part.placements = Vec::new();
                part.has_coordinates = true;
            }
        }
        let bounds = model.bounds();
        let parts = || model.parts.iter();
        let given = Given {
            is_far,
            coordinates: parts().any(|part| part.has_coordinates),
            tangents: parts().map(|part| has_tangents(&part.mesh)).collect(),
        };
        model.parts.par_iter_mut().for_each(|part| complete(&mut part.mesh, (!part.has_coordinates).then_some(bounds)));
        Ok((model, given))
    }

    /// The model as its file has it, with nothing filled in.
    pub fn model(&self, origin: &Origin) -> Result<Arc<Model>> {
        let model = self.once(origin, || match origin {
            Origin::File(path) => import::load_model(path).map_err(|error| SHAPES.hinted(error, path)),
            Origin::Builtin(name) => Ok(Model {
                parts: vec![Part { mesh: (SHAPES.get(name)?.build)(), has_coordinates: true, ..Part::default() }],
                ..Model::default()
            }),
        })?;
        model.companions.iter().chain(&model.unreadable).for_each(|file| drop(self.watch(file)));
        Ok(model)
    }
}
