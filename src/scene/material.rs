//! What an object is made of.

use glam::{Vec2, Vec3, Vec4};

use super::map::Map;
use super::setting::{Setting, choice};
use super::source::AssetKind::{self, Image};
use super::source::Source;
use super::table::{Layer, Table, table};

table! {
    /// `[objects.NAME.material]`
    Material {
        /// A built-in material, or a folder or zip of maps, which fills in every key that is not set here.
        base: Option<Source> = None => "Material", picker(AssetKind::Material);
        /// Which of the base's texture sets to use; if empty, the one that is named after the part, or else the first.
        texture_set: String = String::new() => "Texture set";
        /// The lighting model.
        shading: Shading = Shading::BlinnPhong => "Shading";
        /// Whether `pbr` takes its reflectance from metalness or from a specular colour.
        workflow: Workflow = Workflow::Metalness => "Workflow";
        /// The surface's own colour and opacity.
        color: Vec4 = Vec4::ONE => "Colour", color();
        /// The colour of the highlight, for Phong or the specular workflow; the default becomes white if there is a specular map.
        specular: Vec3 = Vec3::ZERO => "Specular", color();
        /// The Phong models' specular exponent: higher gives a smaller highlight.
        shininess: f32 = 32.0 => "Shininess", log_slider(1.0, 512.0), limits(0.0, 1e5);
        /// Whether Phong's highlight is computed or read from a 3D texture.
        highlight: Highlight = Highlight::Computed => "Highlight";
        /// The size of the highlight's 3D look-up texture, in texels per side.
        table_size: u32 = 32 => "Table size", log_slider(4.0, 128.0);
        /// How blurred the reflections of `pbr` are; the default becomes 1 if there is a roughness map.
        roughness: f32 = 0.6 => "Roughness", slider(0.0, 1.0);
        /// In the specular workflow, multiplies the gloss, which is 1 − roughness.
        glossiness: f32 = 1.0 => "Glossiness", slider(0.0, 1.0);
        /// How metallic the surface is under `pbr`; the default becomes 1 if there is a metalness map.
        metalness: f32 = 0.0 => "Metalness", slider(0.0, 1.0);
        /// What keeps highlights from sparkling where the normal varies within a pixel.
        specular_antialiasing: SpecularAntialiasing = SpecularAntialiasing::Derivatives => "Specular AA";
        /// Light that the surface emits; the default becomes white if there is an emission map.
        emission: Vec3 = Vec3::ZERO => "Emission", color();
        /// The image that gives the colour, and with an alpha channel the opacity.
        color_map: Option<Source> = None => "Colour map", picker(Image);
        /// The image that gives the shading normal at each point.
        normal_map: Option<Source> = None => "Normal map", picker(Image);
        /// The image that gives the relief: white lies on the mesh and black `depth` under it.
        height_map: Option<Source> = None => "Height map", picker(Image);
        /// For `bump`, instead of a height map: red and green offset the normal along s and t, from −1 to 1.
        offset_map: Option<Source> = None => "Offset map", picker(Image);
        /// Multiplies `roughness`.
        roughness_map: Option<Source> = None => "Roughness map", picker(Image);
        /// Multiplies `metalness`.
        metalness_map: Option<Source> = None => "Metalness map", picker(Image);
        /// Multiplies `specular`: a gloss map.
        specular_map: Option<Source> = None => "Specular map", picker(Image);
        /// Multiplies `shininess`.
        shininess_map: Option<Source> = None => "Shininess map", picker(Image);
        /// Ambient occlusion: darkens ambient and sky light in crevices.
        occlusion_map: Option<Source> = None => "Occlusion map", picker(Image);
        /// Multiplies `emission`.
        emission_map: Option<Source> = None => "Emission map", picker(Image);
        /// Multiplies the opacity.
        opacity_map: Option<Source> = None => "Opacity map", picker(Image);
        /// Baked light that is added to the diffuse light; it uses the mesh's last UV set and is not tiled.
        light_map: Option<Source> = None => "Light map", picker(Image);
        /// A finer image that multiplies the colour by twice its value, so that mid-grey changes nothing.
        detail_color_map: Option<Source> = None => "Detail colour", picker(Image);
        /// A finer tangent-space normal map, whose bumps are added to the others.
        detail_normal_map: Option<Source> = None => "Detail normal", picker(Image);
        /// How often the detail maps repeat within one repeat of the others.
        detail_scale: f32 = 8.0 => "Detail tiling", log_slider(1.0, 64.0), limits(1e-3, 1e4);
        /// How the detail normal map is combined with the other normals.
        detail_blend: DetailBlend = DetailBlend::Gradients => "Detail blend";
        /// Turns the opacity map into each texel's distance from the cut-out's edge, which stays sharp at a small size.
        distance_field: bool = false => "Distance field";
        /// The width of a line round a distance field's shape, as a share of the map's longer side.
        outline_width: f32 = 0.0 => "Outline", slider(0.0, 0.02);
        /// The colour of that line.
        outline_color: Vec3 = Vec3::ZERO => "Outline colour", color();
        /// A 3D texture that fills the mesh's box and multiplies the colour: a KTX2 or DDS file, or a folder of slices.
        volume_map: Option<Source> = None => "3D map", picker(AssetKind::Volume);
        /// Whether a material with a light map is lit by that, by the scene's lights, or by both.
        lighting: Lighting = Lighting::Both => "Lit by";
        /// Maps that stay assigned but are switched off.
        maps_off: Vec<Map> = Vec::new() => "Maps off";
        /// Scales the tilt of normals from a tangent-space map or from heights.
        normal_strength: f32 = 1.0 => "Normal strength", slider(0.0, 3.0), limits(-100.0, 100.0);
        /// How much of the occlusion map's dimming is applied.
        occlusion_strength: f32 = 1.0 => "Occlusion", slider(0.0, 1.0);
        /// How much of the opacity map is applied.
        opacity_strength: f32 = 1.0 => "Opacity strength", slider(0.0, 1.0);
        /// Whether the normal map's green channel points up (OpenGL) or down (DirectX).
        normal_convention: NormalConvention = NormalConvention::Auto => "Convention";
        /// The space that the normal map's vectors are in.
        normal_space: NormalSpace = NormalSpace::Tangent => "Normal space";
        /// What indexes the colour map; all but `coordinates` read its middle row as a 1D texture.
        color_by: ColorBy = ColorBy::Coordinates => "Colour by";
        /// How many of the colour map's channels are kept.
        channels: Channels = Channels::Rgba => "Channels";
        /// How the texture's colour is combined with the surface's.
        combine: Combine = Combine::Diffuse => "Combine";
        /// The colour that `combine = "blend"` mixes in.
        blend_color: Vec3 = Vec3::ZERO => "Blend colour", color();
        /// Whether opacity is ignored, alpha-tested or blended.
        alpha: Alpha = Alpha::Opaque => "Alpha";
        /// With `alpha = "mask"`, fragments whose opacity is below this are discarded.
        alpha_cutoff: f32 = 0.5 => "Alpha cutoff", slider(0.0, 1.0);
        /// Draws back faces too, instead of culling them.
        double_sided: bool = true => "Double-sided";
        /// Sets how much a non-metal reflects and bends light; under 1 counts as 1, but 0 as infinite.
        ior: f32 = 1.5 => "IOR", slider(1.0, 2.5), limits(0.0, 100.0);
        /// Scales what a non-metal reflects, at every angle.
        specular_strength: f32 = 1.0 => "Strength", slider(0.0, 1.0);
        /// Multiplies `specular_strength`.
        specular_strength_map: Option<Source> = None => "Strength map", picker(Image);
        /// Multiplies what a non-metal reflects head on; grazing reflections stay white.
        specular_tint: Vec3 = Vec3::ONE => "Tint", color();
        /// Multiplies `specular_tint`.
        specular_tint_map: Option<Source> = None => "Tint map", picker(Image);
        /// The share of the light under the surface that passes through, as in glass; the default becomes 1 if it has a map.
        transmission: f32 = 0.0 => "Transmission", slider(0.0, 1.0);
        /// Multiplies `transmission`.
        transmission_map: Option<Source> = None => "Transmission map", picker(Image);
        /// How far light travels inside, in the mesh's units; 0 is a thin wall, and the default becomes 1 if it has a map.
        thickness: f32 = 0.0 => "Thickness", log_slider(0.0, 10.0), limits(0.0, 1e6);
        /// Multiplies `thickness`.
        thickness_map: Option<Source> = None => "Thickness map", picker(Image);
        /// The colour that white light has after `attenuation_distance` inside.
        attenuation_color: Vec3 = Vec3::ONE => "Attenuation", color(), limits(0.0, 1.0);
        /// The distance in the world over which light takes on `attenuation_color`; with 0, none is absorbed.
        attenuation_distance: f32 = 0.0 => "Atten. distance", log_slider(0.0, 10.0), limits(0.0, 1e6);
        /// The strength of a clear varnish over everything else; the default becomes 1 if it has a map.
        clearcoat: f32 = 0.0 => "Clear coat", slider(0.0, 1.0);
        /// Multiplies `clearcoat`.
        clearcoat_map: Option<Source> = None => "Coat map", picker(Image);
        /// How blurred the coat's reflections are; the default becomes 1 if it has a map.
        clearcoat_roughness: f32 = 0.0 => "Coat roughness", slider(0.0, 1.0);
        /// Multiplies `clearcoat_roughness`.
        clearcoat_roughness_map: Option<Source> = None => "Coat rough. map", picker(Image);
        /// The coat's own tangent-space normal map; without one, the coat is as smooth as the mesh.
        clearcoat_normal_map: Option<Source> = None => "Coat normal map", picker(Image);
        /// Scales the tilt of the coat's normals.
        clearcoat_normal_strength: f32 = 1.0 => "Coat bumps", slider(0.0, 3.0), limits(-100.0, 100.0);
        /// The colour of fine fibres that catch light at grazing angles, as on velvet; the default becomes white if it has a map.
        sheen: Vec3 = Vec3::ZERO => "Sheen", color(), limits(0.0, 1.0);
        /// Multiplies `sheen`.
        sheen_map: Option<Source> = None => "Sheen map", picker(Image);
        /// How far the sheen spreads from the outline; the default becomes 1 if it has a map.
        sheen_roughness: f32 = 0.0 => "Sheen roughness", slider(0.0, 1.0);
        /// Multiplies `sheen_roughness`.
        sheen_roughness_map: Option<Source> = None => "Sheen rough. map", picker(Image);
        /// Stretches reflections along the tangent, as on brushed metal; the default becomes 1 if it has a map.
        anisotropy: f32 = 0.0 => "Stretch", slider(0.0, 1.0);
        /// Turns that direction anticlockwise, in degrees.
        anisotropy_rotation: f32 = 0.0 => "Stretch angle", slider(0.0, 180.0), limits(-1e6, 1e6);
        /// Red and green give the direction in tangent space, and blue multiplies `anisotropy`.
        anisotropy_map: Option<Source> = None => "Anisotropy map", picker(Image);
        /// The strength of a thin film's colours, as on a soap bubble; the default becomes 1 if it has a map.
        iridescence: f32 = 0.0 => "Iridescence", slider(0.0, 1.0);
        /// Multiplies `iridescence`.
        iridescence_map: Option<Source> = None => "Iridescence map", picker(Image);
        /// The film's index of refraction.
        iridescence_ior: f32 = 1.3 => "Film's IOR", slider(1.0, 2.5), limits(1.0, 100.0);
        /// The film's thickness in nanometres where its map is black, and where that is white or there is none.
        iridescence_thickness: Vec2 = Vec2::new(100.0, 400.0) => "Film, nm", limits(0.0, 1e6);
        /// Mixes between the two values of `iridescence_thickness`.
        iridescence_thickness_map: Option<Source> = None => "Film's map", picker(Image);
    }
}

choice! {
    Shading = BlinnPhong {
        /// The colour as it is, with no lights.
        Unlit,
        /// Diffuse light, and a specular highlight from the reflection vector.
        Phong,
        /// Diffuse light, and a specular highlight from the half vector.
        BlinnPhong,
        /// GGX microfacets with metalness and roughness, lit by the sky too.
        Pbr,
    }
}

impl Shading {
    pub fn is_lit(self) -> bool {
        match self {
            Self::Unlit => false,
            Self::Phong | Self::BlinnPhong | Self::Pbr => true,
        }
    }

    /// Whether it takes roughness, metalness and the sky's light, rather than a specular colour and shininess.
    pub fn is_physical(self) -> bool {
        match self {
            Self::Unlit | Self::Phong | Self::BlinnPhong => false,
            Self::Pbr => true,
        }
    }
}

choice! {
    Workflow = Metalness {
        /// Metal reflects in the base colour, and all else reflects 4%.
        Metalness,
        /// The colour is diffuse only, and `specular` is the reflectance, as in glTF's specular-glossiness.
        Specular,
    }
}

choice! {
    SpecularAntialiasing = Derivatives {
        /// The material's own roughness; small highlights sparkle.
        None,
        /// Raises PBR's roughness by how much the normal changes from one pixel to the next.
        Derivatives,
        /// Toksvig's: widens the highlight by how much the normal map's vectors have shortened in being averaged.
        Toksvig,
    }
}

choice! {
    DetailBlend = Gradients {
        /// The slopes are added, which gives the normal of the summed heights.
        Gradients,
        /// The two normals are averaged, which flattens both.
        Average,
    }
}

choice! {
    Lighting = Both {
        /// The light map is added to the light from the scene's lights.
        Both,
        /// The light map alone: it costs one read, has no highlights, and does not update when things move.
        Baked,
        /// The scene's lights and shadows alone.
        Live,
    }
}

choice! {
    Highlight = Computed {
        /// The specular power function, evaluated at each pixel.
        Computed,
        /// Read from a 3D texture by the reflected view direction.
        Table,
        /// Computed in the left half of the picture, read from the table in the right.
        Split,
    }
}

choice! {
    NormalConvention = Auto {
        /// Taken from the normal map's file name, or else detected from its content.
        Auto,
        /// Green points up the image.
        Opengl,
        /// Green points down the image.
        Directx,
    }
}

choice! {
    NormalSpace = Tangent {
        /// Tangent space: relative to the surface, so the map fits any mesh.
        Tangent,
        /// Object space: relative to the object, so the map fits one mesh only.
        Object,
    }
}

choice! {
    ColorBy = Coordinates {
        /// The texture coordinates: a 2D texture.
        Coordinates,
        /// The height from the bottom of the mesh to its top, like a contour map.
        Height,
        /// The cosine n·l to the first light, as in toon shading.
        Light,
    }
}

choice! {
    Channels = Rgba {
        /// One channel: grey.
        Luminance,
        /// Two channels: grey and opacity.
        LuminanceAlpha,
        /// Three channels: colour.
        Rgb,
        /// Four channels: colour and opacity.
        Rgba,
    }
}

choice! {
    Combine = Diffuse {
        /// The texture multiplies the colour before lighting, so highlights stay white.
        Diffuse,
        /// The texture alone; lighting is lost.
        Replace,
        /// The texture multiplies the lit colour, highlights and all.
        Modulate,
        /// The texture is laid over the lit colour by its alpha, like a sticker.
        Decal,
        /// The texture mixes between the lit colour and the blend colour.
        Blend,
        /// The texture is added to the lit colour.
        Add,
    }
}

choice! {
    Alpha = Opaque {
        /// Opacity is ignored.
        Opaque,
        /// The alpha test: a fragment is either opaque or discarded.
        Mask,
        /// Alpha blending: what lies behind shows through, and triangles are drawn from back to front.
        Blend,
        /// The alpha test with a random cutoff, so that the share of pixels kept is the opacity: no sorting, but noise.
        Hashed,
        /// Alpha to coverage: the share of a pixel's MSAA samples kept is the opacity, and without MSAA it is hashed.
        Coverage,
    }
}

impl Alpha {
    /// Whether fragments are discarded by their opacity.
    pub fn is_tested(self) -> bool {
        match self {
            Self::Opaque | Self::Blend => false,
            Self::Mask | Self::Hashed | Self::Coverage => true,
        }
    }

    /// Whether an opacity between 0 and 1 lets a part of the light through.
    pub fn is_soft(self) -> bool {
        !matches!(self, Self::Opaque | Self::Mask)
    }

    /// Whether the surface is laid over what lies behind it, and so has to be sorted and writes no depth.
    pub fn is_blended(self) -> bool {
        match self {
            Self::Opaque | Self::Mask | Self::Hashed | Self::Coverage => false,
            Self::Blend => true,
        }
    }
}

impl Material {
    /// A roughness with `glossiness` applied, which only the specular workflow has.
    pub(crate) fn with_gloss(&self, roughness: f32) -> f32 {
        if self.workflow == Workflow::Specular { 1.0 + (roughness - 1.0) * self.glossiness } else { roughness }
    }

    /// Whether the map is one channel of an image, and is read as it is stored there.
    pub fn can_be_packed(&self, map: Map) -> bool {
        let is_plain = map.is_scalar() && map != Map::Height && !(map == Map::Opacity && self.distance_field);
        is_plain && self.map(map).is_some_and(|source| source.channel.is_some())
    }

    /// The image assigned to a map, switched off or not.
    pub fn assigned(&self, map: Map) -> Option<&Source> {
        match map {
            Map::Color => &self.color_map,
            Map::Normal => &self.normal_map,
            Map::Height => &self.height_map,
            Map::Offset => &self.offset_map,
            Map::Roughness => &self.roughness_map,
            Map::Metalness => &self.metalness_map,
            Map::Specular => &self.specular_map,
            Map::Shininess => &self.shininess_map,
            Map::Occlusion => &self.occlusion_map,
            Map::Emission => &self.emission_map,
            Map::Opacity => &self.opacity_map,
            Map::Light => &self.light_map,
            Map::DetailColor => &self.detail_color_map,
            Map::DetailNormal => &self.detail_normal_map,
            Map::SpecularStrength => &self.specular_strength_map,
            Map::SpecularTint => &self.specular_tint_map,
            Map::Transmission => &self.transmission_map,
            Map::Thickness => &self.thickness_map,
            Map::Clearcoat => &self.clearcoat_map,
            Map::ClearcoatRoughness => &self.clearcoat_roughness_map,
            Map::ClearcoatNormal => &self.clearcoat_normal_map,
            Map::Sheen => &self.sheen_map,
            Map::SheenRoughness => &self.sheen_roughness_map,
            Map::Anisotropy => &self.anisotropy_map,
            Map::Iridescence => &self.iridescence_map,
            Map::IridescenceThickness => &self.iridescence_thickness_map,
        }
        .as_ref()
    }

    /// Gives a map an image and switches it on, or takes its image away.
    pub fn assign(&mut self, map: Map, source: Option<Source>) {
        if let Some(key) = self.key(&map.key().to_string()) {
            self.put(key, &source.to_value()).ok();
        }
        self.maps_off.retain(|off| *off != map);
    }

    /// Whether its lighting model reads `specular` and its map.
    pub fn takes_specular(&self) -> bool {
        self.shading.is_lit() && (!self.shading.is_physical() || self.workflow == Workflow::Specular)
    }

    /// The image of a map that is switched on.
    pub fn map(&self, map: Map) -> Option<&Source> {
        self.assigned(map).filter(|_| !self.maps_off.contains(&map))
    }
}

impl Layer<Material> {
    /// The finished material. A factor that is not set defaults to 1 if it has a map, so that the map is unchanged.
    pub fn resolved(&self) -> Material {
        let mut material = self.values().clone();
        let lets_through = |map: Map, number: MaterialKey| self.values().map(map).is_some() && !self.has(number);
        for (map, key, number) in [
            (Map::Roughness, MaterialKey::Roughness, &mut material.roughness),
            (Map::Metalness, MaterialKey::Metalness, &mut material.metalness),
            (Map::Transmission, MaterialKey::Transmission, &mut material.transmission),
            (Map::Thickness, MaterialKey::Thickness, &mut material.thickness),
            (Map::Clearcoat, MaterialKey::Clearcoat, &mut material.clearcoat),
            (Map::ClearcoatRoughness, MaterialKey::ClearcoatRoughness, &mut material.clearcoat_roughness),
            (Map::SheenRoughness, MaterialKey::SheenRoughness, &mut material.sheen_roughness),
            (Map::Anisotropy, MaterialKey::Anisotropy, &mut material.anisotropy),
            (Map::Iridescence, MaterialKey::Iridescence, &mut material.iridescence),
        ] {
            if lets_through(map, key) {
                *number = 1.0;
            }
        }
        for (map, key, color) in [
            (Map::Specular, MaterialKey::Specular, &mut material.specular),
            (Map::Emission, MaterialKey::Emission, &mut material.emission),
            (Map::Sheen, MaterialKey::Sheen, &mut material.sheen),
        ] {
            if lets_through(map, key) {
                *color = Vec3::ONE;
            }
        }
        material
    }
}
