//! The kinds of image that a material can have.

use super::material::MaterialKey;
use super::setting::{Choice, choice};

choice! {
    /// The images that a material can have.
    Map = Color {
        /// `color_map`
        Color,
        /// `normal_map`
        Normal,
        /// `height_map`
        Height,
        /// `offset_map`
        Offset,
        /// `roughness_map`
        Roughness,
        /// `metalness_map`
        Metalness,
        /// `specular_map`
        Specular,
        /// `shininess_map`
        Shininess,
        /// `occlusion_map`
        Occlusion,
        /// `emission_map`
        Emission,
        /// `opacity_map`
        Opacity,
        /// `light_map`
        Light,
        /// `detail_color_map`
        DetailColor,
        /// `detail_normal_map`
        DetailNormal,
        /// `specular_strength_map`
        SpecularStrength,
        /// `specular_tint_map`
        SpecularTint,
        /// `transmission_map`
        Transmission,
        /// `thickness_map`
        Thickness,
        /// `clearcoat_map`
        Clearcoat,
        /// `clearcoat_roughness_map`
        ClearcoatRoughness,
        /// `clearcoat_normal_map`
        ClearcoatNormal,
        /// `sheen_map`
        Sheen,
        /// `sheen_roughness_map`
        SheenRoughness,
        /// `anisotropy_map`
        Anisotropy,
        /// `iridescence_map`
        Iridescence,
        /// `iridescence_thickness_map`
        IridescenceThickness,
    }
}

impl Map {
    /// The key that holds its image.
    pub fn key(self) -> MaterialKey {
        match self {
            Self::Color => MaterialKey::ColorMap,
            Self::Normal => MaterialKey::NormalMap,
            Self::Height => MaterialKey::HeightMap,
            Self::Offset => MaterialKey::OffsetMap,
            Self::Roughness => MaterialKey::RoughnessMap,
            Self::Metalness => MaterialKey::MetalnessMap,
            Self::Specular => MaterialKey::SpecularMap,
            Self::Shininess => MaterialKey::ShininessMap,
            Self::Occlusion => MaterialKey::OcclusionMap,
            Self::Emission => MaterialKey::EmissionMap,
            Self::Opacity => MaterialKey::OpacityMap,
            Self::Light => MaterialKey::LightMap,
            Self::DetailColor => MaterialKey::DetailColorMap,
            Self::DetailNormal => MaterialKey::DetailNormalMap,
            Self::SpecularStrength => MaterialKey::SpecularStrengthMap,
            Self::SpecularTint => MaterialKey::SpecularTintMap,
            Self::Transmission => MaterialKey::TransmissionMap,
            Self::Thickness => MaterialKey::ThicknessMap,
            Self::Clearcoat => MaterialKey::ClearcoatMap,
            Self::ClearcoatRoughness => MaterialKey::ClearcoatRoughnessMap,
            Self::ClearcoatNormal => MaterialKey::ClearcoatNormalMap,
            Self::Sheen => MaterialKey::SheenMap,
            Self::SheenRoughness => MaterialKey::SheenRoughnessMap,
            Self::Anisotropy => MaterialKey::AnisotropyMap,
            Self::Iridescence => MaterialKey::IridescenceMap,
            Self::IridescenceThickness => MaterialKey::IridescenceThicknessMap,
        }
    }

    pub fn with_key(key: &MaterialKey) -> Option<Self> {
        Self::ALL.iter().copied().find(|map| map.key() == *key)
    }

    /// Whether its image is a colour, and so in sRGB.
    pub fn is_color(self) -> bool {
        matches!(self, Self::Color | Self::Specular | Self::Emission | Self::Light | Self::SpecularTint | Self::Sheen)
    }

    pub fn is_normals(self) -> bool {
        matches!(self, Self::Normal | Self::DetailNormal | Self::ClearcoatNormal)
    }

    /// Whether it is one number a texel.
    pub fn is_scalar(self) -> bool {
        !self.is_color() && !self.is_normals() && !matches!(self, Self::Offset | Self::DetailColor | Self::Anisotropy)
    }

    /// Whether it belongs to one of glTF's material extensions.
    pub fn is_of_layer(self) -> bool {
        self.index() >= Self::SpecularStrength.index()
    }
}
