//! The recipes of the irradiance volume and the ground's shadow.

use std::sync::Arc;

use glam::Mat4;

use super::decoded::DecodedAssets;
use super::geometry::MeshId;
use super::recipe::{ByAddress, Compared, Floats, Recipe, Upload};
use super::surroundings::Sky;
use crate::asset::TextureData;
use crate::bake::irradiance::{
    CoarseSky, GroundShadow, IrradianceVolume, Lighting, Occluders, ground_shadow, irradiance_volume,
};
use crate::error::Result;
use crate::gpu::{Gpu, Texture};
use crate::scene::Gamma;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct OccludersRecipe(pub Vec<(MeshId, Floats<16>)>);

impl Recipe for OccludersRecipe {
    type Made = Occluders;

    fn label(&self) -> String {
        "the triangles for baked light".into()
    }

    fn make(&self, _decoded: &DecodedAssets) -> Result<Occluders> {
        let placed = self.0.iter().map(|(mesh, to_world)| Ok((mesh.get()?, Mat4::from_cols_array(&to_world.get()))));
        Ok(Occluders::new(placed.collect::<Result<Vec<_>>>()?))
    }
}

impl Upload for Occluders {
    type Ready = Arc<Self>;

    fn bytes(&self) -> usize {
        Occluders::bytes(self)
    }

    fn upload(self, _gpu: &Gpu, _label: &str) -> Result<Arc<Self>> {
        Ok(Arc::new(self))
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct CoarseSkyRecipe(pub Sky);

impl Recipe for CoarseSkyRecipe {
    type Made = CoarseSky;

    fn label(&self) -> String {
        self.0.label()
    }

    fn make(&self, decoded: &DecodedAssets) -> Result<CoarseSky> {
        Ok(CoarseSky::new(&*decoded.environment(&self.0.source.origin)?, self.0.gamma == Gamma::Srgb))
    }
}

impl Upload for CoarseSky {
    type Ready = Arc<Self>;

    fn bytes(&self) -> usize {
        self.0.bytes()
    }

    fn upload(self, _gpu: &Gpu, _label: &str) -> Result<Arc<Self>> {
        Ok(Arc::new(self))
    }

    fn for_disk_cache(&self) -> Option<(&TextureData, u64)> {
        Some((&self.0, 0))
    }

    fn from_disk_cache(texture: TextureData, _note: u64) -> Option<Self> {
        Some(Self(texture))
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct VolumeRecipe {
    pub occluders: ByAddress<Occluders>,
    pub lighting: Compared<Arc<Lighting>>,
    /// The resolution and the samples.
    pub effort: (u32, u32),
}

impl Recipe for VolumeRecipe {
    type Made = IrradianceVolume<TextureData>;

    fn label(&self) -> String {
        "the irradiance volume".into()
    }

    fn make(&self, _decoded: &DecodedAssets) -> Result<Self::Made> {
        Ok(irradiance_volume(&*self.occluders.get()?, &self.lighting.0, self.effort.0, self.effort.1))
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct OpenVolume;

impl Recipe for OpenVolume {
    type Made = IrradianceVolume<TextureData>;

    fn label(&self) -> String {
        "an empty irradiance volume".into()
    }

    fn make(&self, _decoded: &DecodedAssets) -> Result<Self::Made> {
        Ok(IrradianceVolume::open())
    }
}

impl Upload for IrradianceVolume<TextureData> {
    type Ready = IrradianceVolume<Texture>;

    fn bytes(&self) -> usize {
        self.texture.bytes()
    }

    fn upload(self, gpu: &Gpu, label: &str) -> Result<Self::Ready> {
        Ok(IrradianceVolume { texture: self.texture.upload(gpu, label)?, grid: self.grid, brightest: self.brightest })
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct GroundRecipe {
    pub occluders: ByAddress<Occluders>,
    pub opacities: Compared<Vec<f32>>,
}

impl Recipe for GroundRecipe {
    type Made = GroundShadow<TextureData>;

    fn label(&self) -> String {
        "the ground's shadow".into()
    }

    fn make(&self, _decoded: &DecodedAssets) -> Result<Self::Made> {
        Ok(ground_shadow(&*self.occluders.get()?, &self.opacities.0))
    }
}

impl Upload for GroundShadow<TextureData> {
    type Ready = GroundShadow<Texture>;

    fn bytes(&self) -> usize {
        self.texture.bytes()
    }

    fn upload(self, gpu: &Gpu, label: &str) -> Result<Self::Ready> {
        Ok(GroundShadow { texture: self.texture.upload(gpu, label)?, corner: self.corner, size: self.size })
    }
}
