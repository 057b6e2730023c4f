//! A material's images, as textures.

use super::jobs::Jobs;
use super::sources::Sources;
use super::stage::{Severity, Stage};
use super::upload::{Plain, Upload};
use crate::asset::{Bounds, Grid, ImageSet, TextureData};
use crate::bake::builtin::missing_image;
use crate::bake::texture::{self, MapRecipe, Role, detect_convention, map_texture};
use crate::disk;
use crate::error::{Error, Result};
use crate::gpu::{Gpu, Texture};
use crate::import::convention_in_name;
use crate::scene::{
    Alpha, Choice, Combine, Gamma, Layer, Map, Material, MipFilter, NormalConvention, NormalSpace, Object, Procedural,
    Sampler, Source, Wrap,
};

impl Upload for TextureData {
    type Ready = Texture;

    fn bytes(&self) -> usize {
        self.levels.iter().map(Vec::len).sum()
    }

    fn upload(self, gpu: &Gpu, label: &str) -> Result<Texture> {
        Ok(gpu.texture(label, self))
    }

    fn to_stored(&self) -> Option<(&TextureData, u64)> {
        Some((self, 0))
    }

    fn from_stored(texture: TextureData, _note: u64) -> Option<Self> {
        Some(texture)
    }
}

/// A texture, and what is worth knowing about the image behind it.
#[derive(Clone)]
pub struct Described<T> {
    pub texture: T,
    pub has_alpha: bool,
    size: glam::UVec2,
}

impl Upload for Described<TextureData> {
    type Ready = Described<Texture>;

    fn bytes(&self) -> usize {
        self.texture.bytes()
    }

    fn upload(self, gpu: &Gpu, label: &str) -> Result<Self::Ready> {
        Ok(Described { texture: self.texture.upload(gpu, label)?, has_alpha: self.has_alpha, size: self.size })
    }

    fn to_stored(&self) -> Option<(&TextureData, u64)> {
        Some((&self.texture, self.has_alpha.into()))
    }

    fn from_stored(texture: TextureData, note: u64) -> Option<Self> {
        Some(Self { size: texture.size.truncate(), has_alpha: note != 0, texture })
    }
}

/// Requests the maps of one part.
pub struct MapLoader<'a> {
    pub jobs: &'a mut Jobs,
    pub stage: &'a mut Stage,
    pub gamma: Gamma,
    pub object: &'a Object,
    pub material: &'a Material,
    pub sampler: &'a Sampler,
}

impl MapLoader<'_> {
    pub fn load(&mut self, map: Map) -> Option<Described<Texture>> {
        let source = self.material.map(map)?;
        let (job_source, largest) = (source.clone(), self.jobs.gpu.largest_side());
        let describe = move |sources: &Sources, make: &dyn Fn(&ImageSet, bool) -> Result<TextureData>| {
            let set = sources.image(&job_source.origin)?;
            let size = set.first().size;
            Ok(Described {
                texture: make(&set, size.max_element() > largest)?,
                has_alpha: set.first().has_alpha(),
                size,
            })
        };
        let loaded = if map == Map::Height {
            let (heights, stretch, mipmaps) =
                (source.clone(), self.object.detail.stretch_height, self.sampler.uses_mipmaps());
            self.jobs.request(source.short_name(), ("heights", source, stretch, mipmaps), move |sources| {
                describe(sources, &|_, too_large| {
                    Ok(texture::height_texture(&sources.heights(&heights, stretch)?, mipmaps || too_large))
                })
            })
        } else {
            let recipe = self.recipe(map, source);
            self.jobs.request(source.short_name(), (source, recipe.clone()), move |sources| {
                // A texture that is too large for the device starts from one of its smaller levels.
                let shrinkable = MapRecipe { mipmaps: true, from_file: false, ..recipe.clone() };
                describe(sources, &|set, too_large| {
                    Ok(map_texture(&set.faces[0], if too_large { &shrinkable } else { &recipe }))
                })
            })
        };
        let loaded = match loaded {
            Some(Err(error)) => return self.stand_in(map, source, error),
            other => self.stage.need(other)?,
        };
        if loaded.size != loaded.texture.size {
            let cause = format!(
                "it is scaled down from {}×{}, since this device takes {largest} a side",
                loaded.size.x, loaded.size.y
            );
            self.stage.report(Severity::Warning, Error::new(source, cause));
        }
        Some(loaded)
    }

    /// A missing file, or a bad one that only a mesh file asked for, does not stop the picture.
    fn stand_in(&mut self, map: Map, source: &Source, error: Error) -> Option<Described<Texture>> {
        let is_missing = source.path().is_some_and(|path| !path.exists() && disk::container_of(path).is_none());
        let is_named_by_scene = Layer::values(&self.object.material).assigned(map) == Some(source);
        self.stage.report(if is_named_by_scene && !is_missing { Severity::Error } else { Severity::Warning }, error);
        (map == Map::Color).then_some(())?;
        let recipe = self.recipe(map, &Source::builtin(""));
        let placeholder = self.jobs.request("a placeholder", recipe.clone(), move |_| {
            let image = missing_image();
            Ok(Described { size: image.size, texture: map_texture(&[image], &recipe), has_alpha: false })
        });
        self.stage.need(placeholder)
    }

    /// Settings that cannot affect this map are left at one value, so that changing them bakes nothing anew.
    fn recipe(&self, map: Map, source: &Source) -> MapRecipe {
        let (mipmaps, material) = (&self.object.mipmaps, self.material);
        let role = match map {
            Map::Color | Map::Specular | Map::Emission | Map::Light => Role::Color,
            Map::Normal | Map::Offset => Role::Vector,
            Map::Opacity => Role::Opacity,
            Map::Height | Map::Roughness | Map::Metalness | Map::Shininess | Map::Occlusion => Role::Scalar,
        };
        let is_see_through =
            map == Map::Color && (material.alpha != Alpha::Opaque || material.combine == Combine::Decal);
        let is_tested =
            matches!(map, Map::Color | Map::Opacity) && material.alpha == Alpha::Mask && mipmaps.keep_coverage;
        MapRecipe {
            role,
            channel: source.channel,
            decode: role == Role::Color && self.gamma == Gamma::Srgb,
            mipmaps: mipmaps.enabled,
            from_file: mipmaps.from_file,
            filter: mipmaps.filter,
            wrap: if mipmaps.filter == MipFilter::Box { [Wrap::Clamp; 2] } else { self.sampler.wrap },
            linear_light: mipmaps.linear_light || role != Role::Color,
            weight_by_alpha: is_see_through && mipmaps.weight_by_alpha,
            // Rounded to a stored alpha's steps, so that a slider does not bake for every pixel that it moves.
            cutoff: is_tested.then(|| (material.alpha_cutoff / material.color.w.max(1e-3) * 255.0).round() / 255.0),
            renormalize: map == Map::Normal && mipmaps.renormalize,
            tint: map == Map::Color && mipmaps.tint,
        }
    }

    /// The height map with its cones, to be used in its place.
    pub fn cone_map(&mut self) -> Option<Texture> {
        let (wrap, mipmaps) = (self.sampler.wrap, self.sampler.uses_mipmaps());
        let largest = self.jobs.gpu.largest_side();
        self.baked_from_heights("cones", mipmaps, move |field| {
            texture::cone_map(field, wrap, mipmaps || field.size.max_element() > largest)
        })
    }

    pub fn max_pyramid(&mut self) -> Option<Texture> {
        let (wrap, largest) = (self.sampler.wrap, self.jobs.gpu.largest_side());
        self.baked_from_heights("maxima", true, move |field| {
            // It has to match the level that heights too large for the device start from.
            let fits = |level: &Grid<f32>| level.size.max_element() <= largest;
            let smaller = if fits(field) { Vec::new() } else { texture::box_chain(field.size, |at| field.at(at)) };
            texture::max_pyramid(smaller.iter().find(|level| fits(level)).unwrap_or(field), wrap)
        })
    }

    fn baked_from_heights(
        &mut self,
        what: &str,
        mipmaps: bool,
        bake: impl FnOnce(&Grid<f32>) -> TextureData + Send + 'static,
    ) -> Option<Texture> {
        let (source, stretch) = (self.material.map(Map::Height)?.clone(), self.object.detail.stretch_height);
        let (label, key) =
            (format!("the {what} of {}", source.short_name()), (source.clone(), stretch, self.sampler.wrap, mipmaps));
        let baked = self.jobs.request(label, key, move |sources| Ok(bake(&sources.heights(&source, stretch)?)));
        self.stage.want(baked)
    }

    /// 1 for OpenGL's convention and −1 for DirectX's. `auto` goes by the file's name, or else by its content.
    pub fn green_sign(&mut self, has_heights: bool) -> f32 {
        let sign = |convention: NormalConvention| if convention == NormalConvention::Directx { -1.0 } else { 1.0 };
        let material = self.material;
        let is_open =
            material.normal_convention == NormalConvention::Auto && material.normal_space == NormalSpace::Tangent;
        let Some((normals, file)) =
            material.map(Map::Normal).filter(|_| is_open).and_then(|map| Some((map, map.path()?)))
        else {
            return sign(material.normal_convention);
        };
        let key = (normals.origin.clone(), material.map(Map::Height).filter(|_| has_heights).cloned());
        let detected = self.jobs.request(normals.short_name(), ("convention", key.clone()), move |sources| {
            let heights = key.1.map(|source| sources.heights(&source, false)).transpose()?;
            Ok(Plain(detect_convention(sources.image(&key.0)?.first(), heights.as_ref())))
        });
        let named = convention_in_name(file);
        let detected = if named.is_some() { self.stage.want(detected) } else { self.stage.need(detected) };
        let Some((convention, correlation)) = detected else { return named.map_or(1.0, sign) };
        let evidence = if has_heights { "green against the height map's slope" } else { "the map's own cross slopes" };
        let found = format!("{} ({evidence}: correlation {correlation:+.2})", convention.name());
        match named {
            None => self.stage.report(Severity::Note, Error::new(normals, format!("read as {found}"))),
            Some(named) if named != convention && correlation.abs() > 0.5 => {
                let cause = format!("read as {} by its name, but it looks like {found}", named.name());
                self.stage.report(Severity::Note, Error::new(normals, cause));
            }
            Some(_) => {}
        }
        sign(named.unwrap_or(convention))
    }

    pub fn highlight_table(&mut self, name: &str) -> Option<Texture> {
        let (side, shininess) = (self.material.table_size, self.material.shininess);
        let table = self.jobs.request_latest("a highlight table", name, (side, shininess), move |_| {
            Ok(texture::highlight_table(side, shininess))
        });
        self.stage.need(table)
    }
}

pub fn pattern_volume(jobs: &mut Jobs, name: &str, settings: &Procedural, bounds: Bounds) -> Option<Result<Texture>> {
    // The colours are applied in the shader, so they are no part of the volume.
    let settings = Procedural { dark: glam::Vec3::ZERO, light: glam::Vec3::ONE, ..*settings };
    jobs.request_latest("a 3D texture", name, (settings.clone(), bounds), move |_| {
        Ok(texture::pattern_volume(&settings, bounds))
    })
}
