//! Asking for a material's textures, and telling the user what had to be decided or replaced.

use std::path::Path;

use super::asset_cache::AssetCache;
use super::height_recipes::{ConeMap, MaxPyramid};
use super::map_recipes::{
    Described, DetectedConvention, HeightTexture, HighlightTable, MapTexture, Placeholder, SheenTable, VolumeMap,
};
use super::prepared::PreparedAssets;
use super::problem::Severity;
use super::recipe::Floats;
use super::stored_maps::{Packing, PlainMap, StorageError, StoredMap};
use crate::asset::PackedFormat;
use crate::bake::texture::{MapOptions, Role, Sheet};
use crate::error::Error;
use crate::files;
use crate::gpu::Texture;
use crate::import::convention_in_name;
use crate::scene::{
    Alpha, Choice, Combine, Gamma, Layer, Map, Material, MipFilter, NormalConvention, NormalSpace, Object, Origin,
    Sampler, Source, SpecularAntialiasing, Wrap,
};

/// Requests the maps of one part.
pub struct MapLoader<'a> {
    pub cache: &'a mut AssetCache,
    pub assets: &'a mut PreparedAssets,
    pub gamma: Gamma,
    pub object: &'a Object,
    pub material: &'a Material,
    pub sampler: &'a Sampler,
}

impl MapLoader<'_> {
    pub fn load(&mut self, map: Map) -> Option<Described<Texture>> {
        let source = self.material.map(map)?;
        let (recipe, largest) = (self.stored(map)?, self.cache.gpu.largest_side());
        // Encoding takes a while, and meanwhile the map is shown as it was.
        let is_painted = matches!(&source.origin, Origin::Builtin(name) if name.contains('/'));
        let loaded =
            if is_painted { self.cache.request_or_draft(recipe.clone()) } else { self.cache.request(recipe.clone()) };
        let loaded = loaded.or_else(|| self.cache.if_ready(&StoredMap { packing: Packing::default(), ..recipe }));
        let loaded = match loaded {
            Some(Err(error)) => return self.stand_in(map, source, error),
            other => self.assets.need(other)?,
        };
        loaded.notes.iter().for_each(|note| self.assets.report(Severity::Note, Error::new(source.short_name(), note)));
        if loaded.size.max_element() > largest && !(1..=largest).contains(&self.object.storage.of(map).max_size) {
            let cause = format!(
                "it is scaled down from {}×{}, since this device takes {largest} a side",
                loaded.size.x, loaded.size.y
            );
            self.assets.report(Severity::Warning, Error::new(source, cause));
        }
        Some(loaded)
    }

    pub fn stored(&self, map: Map) -> Option<StoredMap> {
        let substituted = |path: &Path| self.cache.substitutes.get(path).map_or(path, |file| file).into();
        let source = self.material.map(map)?.clone().map_path(substituted);
        let storage = self.object.storage.of(map);
        let packing = Packing::from(storage);
        let channel =
            source.channel.filter(|_| storage.packed && packing.format.is_some() && self.material.can_be_packed(map));
        let plain = if map == Map::Height {
            let (stretch, mipmaps) = (self.object.detail.stretch_height, self.sampler.uses_mipmaps());
            PlainMap::Height(HeightTexture {
                source,
                stretch,
                mipmaps,
                resized: None,
                wrap: self.wrap(map, MipFilter::Box),
            })
        } else if channel.is_some() {
            let options = MapOptions { role: Role::Vector, channel: None, cutoff: None, ..self.options(map, &source) };
            PlainMap::Map(MapTexture { options, source: Source { channel: None, ..source } })
        } else {
            PlainMap::Map(MapTexture { options: self.options(map, &source), source })
        };
        let is_exact = matches!(packing.format, Some(PackedFormat::Bc6h | PackedFormat::Bc7));
        let for_speed = (is_exact && self.cache.decodes_exact_blocks).then_some("that is quicker here");
        Some(StoredMap {
            plain,
            packing,
            uses_alpha: packing.format.is_some() && self.is_see_through(map),
            largest_side: self.cache.gpu.largest_side(),
            why_no_blocks: self.cache.gpu.why_no_blocks().or(for_speed),
            channel,
        })
    }

    /// A box filter never reads across an edge, but a map that is resized is read with a wider one.
    fn wrap(&self, map: Map, filter: MipFilter) -> [Wrap; 2] {
        let is_wide = filter == MipFilter::Lanczos || self.object.storage.of(map).max_size > 0;
        if is_wide { self.sampler.wrap } else { [Wrap::Clamp; 2] }
    }

    /// For a map that was encoded here, how far each texel is from the uncompressed one's.
    pub fn storage_error(&mut self, map: Map, texture: &Texture) -> Option<Texture> {
        let packed = texture.packed.clone().filter(|packed| packed.psnr.is_some())?;
        // A stand-in is not what the recipe gives.
        let map = self.stored(map).filter(|map| self.cache.if_ready(map).is_some())?;
        self.assets.want(self.cache.request(StorageError { map, packed }))
    }

    fn is_see_through(&self, map: Map) -> bool {
        map == Map::Color && (self.material.alpha != Alpha::Opaque || self.material.combine == Combine::Decal)
    }

    pub fn volume(&mut self) -> Option<Texture> {
        let (source, mipmaps) = (self.material.volume_map.clone()?, &self.object.mipmaps);
        let decode = self.gamma == Gamma::Srgb;
        let recipe =
            VolumeMap { source: source.clone(), decode, mipmaps: mipmaps.enabled, from_file: mipmaps.from_file };
        let loaded = self.assets.need(self.cache.request(recipe))?;
        loaded.notes.iter().for_each(|note| self.assets.report(Severity::Note, Error::new(source.short_name(), note)));
        Some(loaded.texture)
    }

    /// A missing file, or a bad one that only a mesh file asked for, does not stop the picture.
    fn stand_in(&mut self, map: Map, source: &Source, error: Error) -> Option<Described<Texture>> {
        let is_missing = source.path().is_some_and(|path| !files::exists(path) && files::container_of(path).is_none());
        let is_named_by_scene = Layer::values(&self.object.material).assigned(map) == Some(source);
        self.assets.report(if is_named_by_scene && !is_missing { Severity::Error } else { Severity::Warning }, error);
        (map == Map::Color).then_some(())?;
        let placeholder = self.cache.request(Placeholder(self.options(map, &Source::builtin(""))));
        self.assets.need(placeholder)
    }

    /// Settings that cannot affect this map are left at one value, so that changing them bakes nothing anew.
    fn options(&self, map: Map, source: &Source) -> MapOptions {
        let mipmaps = &self.object.mipmaps;
        let material = self.material;
        let role = match map {
            Map::Opacity => Role::Opacity,
            _ if map.is_color() => Role::Color,
            _ if map.is_scalar() => Role::Scalar,
            _ => Role::Vector,
        };
        let (is_distance, mapping) = (map == Map::Opacity && material.distance_field, &self.object.mapping);
        let has_gutters = mapping.has_gutters() && map != Map::Light;
        let keeps_length = map == Map::Normal && material.specular_antialiasing == SpecularAntialiasing::Toksvig;
        let is_tested = matches!(map, Map::Color | Map::Opacity)
            && material.alpha == Alpha::Mask
            && mipmaps.keep_coverage
            && !is_distance;
        MapOptions {
            role,
            channel: source.channel,
            decode: role == Role::Color && self.gamma == Gamma::Srgb,
            mipmaps: mipmaps.enabled,
            from_file: mipmaps.from_file,
            filter: mipmaps.filter,
            wrap: self.wrap(map, mipmaps.filter),
            linear_light: mipmaps.linear_light || role != Role::Color,
            weight_by_alpha: self.is_see_through(map) && mipmaps.weight_by_alpha,
            // Rounded to 8-bit alpha steps, so that dragging the slider does not rebake at every pixel.
            cutoff: is_tested.then(|| (material.alpha_cutoff / material.color.w.max(1e-3) * 255.0).round() as u32),
            renormalize: map.is_normals() && mipmaps.renormalize && !keeps_length,
            is_tangent_space: map.is_normals() && (map != Map::Normal || material.normal_space == NormalSpace::Tangent),
            is_distance,
            sheet: has_gutters.then_some(Sheet { tiles: mapping.sheet_tiles, gutter: mapping.gutter }),
            tint: map == Map::Color && mipmaps.tint,
            resized: None,
        }
    }

    /// The height map with its cones, to be used in its place.
    pub fn cone_map(&mut self) -> Option<Texture> {
        let recipe = ConeMap { heights: self.stored(Map::Height)?, wrap: self.sampler.wrap };
        self.assets.want(self.cache.request(recipe))
    }

    pub fn max_pyramid(&mut self) -> Option<Texture> {
        let recipe = MaxPyramid { heights: self.stored(Map::Height)?, wrap: self.sampler.wrap };
        self.assets.want(self.cache.request(recipe))
    }

    /// The normal map, its file and the recipe that detects its convention, if detection is needed.
    fn detection(&self, has_heights: bool) -> Option<(&Source, &Path, DetectedConvention)> {
        let material = self.material;
        let is_open =
            material.normal_convention == NormalConvention::Auto && material.normal_space == NormalSpace::Tangent;
        let normals = material.map(Map::Normal).filter(|_| is_open)?;
        let heights = material.map(Map::Height).filter(|_| has_heights).cloned();
        Some((normals, normals.path()?, DetectedConvention { normals: normals.origin.clone(), heights }))
    }

    /// Starts what [`Self::green_sign`] will need while the maps are loading, so that their images are decoded once.
    pub fn begin_detection(&mut self) {
        if let Some((.., detection)) = self.detection(true) {
            self.cache.request(detection);
        }
    }

    /// 1 for OpenGL's convention and −1 for DirectX's. `auto` goes by the file's name, or else by its content.
    pub fn green_sign(&mut self, has_heights: bool) -> f32 {
        let sign = |convention: NormalConvention| if convention == NormalConvention::Directx { -1.0 } else { 1.0 };
        let Some((normals, file, detection)) = self.detection(has_heights) else {
            return sign(self.material.normal_convention);
        };
        let (normals, named) = (normals.clone(), convention_in_name(file));
        let detected = self.cache.request(detection);
        let detected = if named.is_some() { self.assets.want(detected) } else { self.assets.need(detected) };
        let Some((convention, correlation)) = detected else { return named.map_or(1.0, sign) };
        let evidence = if has_heights { "green against the height map's slope" } else { "the map's own cross slopes" };
        let found = format!("{} ({evidence}: correlation {correlation:+.2})", convention.name());
        match named {
            None => self.assets.report(Severity::Note, Error::new(normals, format!("read as {found}"))),
            Some(named) if named != convention && correlation.abs() > 0.5 => {
                let cause = format!("read as {} by its name, but it looks like {found}", named.name());
                self.assets.report(Severity::Note, Error::new(normals, cause));
            }
            Some(_) => {}
        }
        sign(named.unwrap_or(convention))
    }

    pub fn sheen_table(&mut self) -> Option<Texture> {
        self.material.layers().sheen.then(|| self.assets.need(self.cache.request(SheenTable)))?
    }

    pub fn highlight_table(&mut self, name: &str) -> Option<Texture> {
        let recipe =
            HighlightTable { side: self.material.table_size, shininess: Floats::new([self.material.shininess]) };
        self.assets.need(self.cache.request_latest(name, recipe))
    }
}
