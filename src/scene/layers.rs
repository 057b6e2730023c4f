//! Which of glTF's material extensions a material uses. One that it does not use is compiled out.

use glam::Vec3;

use super::map::Map;
use super::material::{Material, Workflow};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Layers {
    /// An index of refraction, a specular strength or a tint other than the default.
    pub specular: bool,
    pub transmission: bool,
    /// Transmission through a solid, which refracts and absorbs.
    pub volume: bool,
    pub clearcoat: bool,
    pub sheen: bool,
    pub anisotropy: bool,
    pub iridescence: bool,
}

impl Layers {
    pub fn any(self) -> bool {
        self != Self::default()
    }
}

/// What a lamp's shadow ray does at a material. A shadow has no colour, so glass either stops it or lets it pass.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Clearness {
    Opaque,
    Clear,
    /// Its maps decide, at each point.
    Mapped,
}

impl Material {
    pub fn takes_layers(&self) -> bool {
        self.shading.is_physical() && self.workflow == Workflow::Metalness
    }

    /// `ior` as glTF allows it: 1 or more, or 0 for an infinite one.
    pub fn valid_ior(&self) -> f32 {
        if self.ior == 0.0 { 0.0 } else { self.ior.max(1.0) }
    }

    pub fn layers(&self) -> Layers {
        if !self.takes_layers() {
            return Layers::default();
        }
        let has = |map: Map| self.map(map).is_some();
        let is_usual = (self.ior, self.specular_strength, self.specular_tint) == (1.5, 1.0, Vec3::ONE);
        let transmission = self.transmission > 0.0 && (self.metalness < 1.0 || has(Map::Metalness));
        Layers {
            specular: !is_usual || has(Map::SpecularStrength) || has(Map::SpecularTint),
            transmission,
            volume: transmission && self.thickness > 0.0,
            clearcoat: self.clearcoat > 0.0,
            sheen: self.sheen != Vec3::ZERO,
            anisotropy: self.anisotropy > 0.0,
            iridescence: self.iridescence > 0.0,
        }
    }

    /// Whether the map belongs to a layer that is in use.
    pub fn uses_layer_of(&self, map: Map) -> bool {
        let layers = self.layers();
        match map {
            Map::SpecularStrength | Map::SpecularTint => layers.specular,
            Map::Transmission => layers.transmission,
            Map::Thickness => layers.volume,
            Map::Clearcoat | Map::ClearcoatRoughness | Map::ClearcoatNormal => layers.clearcoat,
            Map::Sheen | Map::SheenRoughness => layers.sheen,
            Map::Anisotropy => layers.anisotropy,
            Map::Iridescence | Map::IridescenceThickness => layers.iridescence,
            _ => false,
        }
    }

    pub fn layers_need_tangents(&self) -> bool {
        self.layers().anisotropy || (self.layers().clearcoat && self.map(Map::ClearcoatNormal).is_some())
    }

    pub fn clearness(&self) -> Clearness {
        match () {
            () if !self.layers().transmission || self.transmission <= 0.5 => Clearness::Opaque,
            () if self.map(Map::Transmission).or(self.map(Map::Metalness)).is_some() => Clearness::Mapped,
            () if self.transmission * (1.0 - self.metalness) > 0.5 => Clearness::Clear,
            () => Clearness::Opaque,
        }
    }
}
