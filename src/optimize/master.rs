//! An original image with only the channels that are read, from which every candidate is made.

use std::path::Path;

use glam::{UVec2, Vec4};

use crate::asset::{Image, Samples, level_size, to_byte};
use crate::bake::texture::{MapOptions, Role, map_texture, resized_image};
use crate::diff::{ImageUse, Slot};
use crate::export::{Gltf, as_index};
use crate::import::{Orientation, decode_image};
use crate::scene::{MipFilter, Wrap};

/// The longest side of the copy whose colours are inverted to find where the image shows.
const INVERTED_SIDE: u32 = 16;

/// The image as RGBA with 8 bits a channel, or why it cannot be worked on.
pub fn decoded(bytes: &[u8]) -> Result<Image, String> {
    let set = decode_image(bytes, Path::new(""), Orientation::Stored).map_err(|_| "it cannot be read")?;
    if set.first().is_float() || set.faces.len() > 1 || !set.slices.is_empty() {
        return Err("it is not a plain 8-bit or 16-bit image".into());
    }
    Ok(Image::from_data(set.first().size, |at| set.first().texel(at, false)))
}

/// The texels of an image that [`decoded`] gave.
pub fn texels(image: &Image) -> &[[u8; 4]] {
    if let Samples::Byte(bytes) = &image.samples { bytes.as_chunks().0 } else { &[] }
}

pub struct Master {
    file: Vec<u8>,
    pub size: UVec2,
    /// For each channel that is written, the original's channel that it has.
    sources: Vec<usize>,
    pub is_color: bool,
    /// Whether it is read both as sRGB and as linear, which a KTX2 file cannot state.
    pub is_mixed: bool,
    /// Whether its alpha is a layer's map, and not the opacity of its colour.
    is_alpha_data: bool,
    wrap: [Wrap; 2],
    /// Its mip levels from 1 on. Level 0 is decoded again when it is needed, which saves three quarters of the memory.
    halves: Vec<Image>,
}

impl Master {
    pub fn new(gltf: &Gltf, index: usize, uses: &[ImageUse]) -> Result<Self, String> {
        let file = gltf.bytes_of(&gltf.list("images")[index]).unwrap_or_default().to_vec();
        let whole = decoded(&file)?;
        let is_read = [0, 1, 2, 3].map(|channel| uses.iter().any(|used| used.channels(gltf)[channel]));
        let colors = uses.iter().filter(|used| used.slot.is_some_and(Slot::is_color)).count();
        // Alpha is linear in every colour space.
        let of_alpha = uses.iter().filter(|used| matches!(used.slot, Some(Slot::Layer(_, Some(3))))).count();
        let sampler =
            gltf.entry("samplers", as_index(&gltf.entry("textures", uses.first().map(|used| used.texture))["sampler"]));
        let wrap = ["wrapS", "wrapT"].map(|axis| match sampler[axis].as_u64() {
            Some(33071) => Wrap::Clamp,
            Some(33648) => Wrap::Mirror,
            _ => Wrap::Repeat,
        });
        let (size, sources) = (whole.size, sources_of(texels(&whole), is_read));
        let mut master = Self {
            file,
            size,
            sources,
            is_color: colors > 0,
            is_mixed: (1..uses.len() - of_alpha).contains(&colors),
            is_alpha_data: of_alpha > 0,
            wrap,
            halves: Vec::new(),
        };
        let is_normal = uses.iter().all(|used| used.slot.is_some_and(Slot::is_normals));
        master.halves = master.mip_levels(whole.with_channels(&master.sources), is_normal);
        Ok(master)
    }

    pub fn channels(&self) -> usize {
        self.sources.len()
    }

    pub fn has_alpha(&self) -> bool {
        self.channels().is_multiple_of(2)
    }

    pub fn tiles(&self) -> bool {
        self.wrap == [Wrap::Repeat; 2]
    }

    /// The renderer's own, since a level that is rounded otherwise moves a sharp highlight.
    fn mip_levels(&self, image: Image, is_normal: bool) -> Vec<Image> {
        let options = MapOptions {
            role: if self.is_color { Role::Color } else { Role::Vector },
            decode: self.is_color,
            weight_by_alpha: self.is_color && self.has_alpha() && !self.is_alpha_data,
            renormalize: is_normal && image.channels == 3,
            ..MapOptions::with_mipmaps()
        };
        let levels = map_texture(&[image], &options).levels.into_iter().enumerate().skip(1);
        levels
            .map(|(level, bytes)| {
                self.narrowed(&Image { size: level_size(self.size, level), channels: 4, samples: Samples::Byte(bytes) })
            })
            .collect()
    }

    /// From RGBA to the channels that are written.
    fn narrowed(&self, image: &Image) -> Image {
        image.with_channels(if self.sources.len() == 2 { &[0, 3] } else { &[0, 1, 2, 3][..self.sources.len()] })
    }

    /// A size that is one of its mip levels gives just that level, so a view that reads no finer one is unchanged.
    pub fn at(&self, size: UVec2) -> Result<Image, String> {
        let larger = match self.halves.iter().rfind(|level| level.size.cmpge(size).all()) {
            Some(level) => level.clone(),
            None => decoded(&self.file)?.with_channels(&self.sources),
        };
        Ok(if larger.size == size { larger } else { self.narrowed(&self.resized(&larger, size)) })
    }

    fn resized(&self, image: &Image, size: UVec2) -> Image {
        let resize =
            |image: &Image, is_color: bool| resized_image(image, size, is_color, MipFilter::Lanczos, self.wrap);
        if !(self.is_color && self.is_alpha_data) {
            return resize(image, self.is_color);
        }
        // Colours are weighted by their alpha, which here has nothing to do with them.
        let (color, data) = (resize(&image.clone().without_alpha(), true), resize(image, false));
        Image::from_data(size, |at| color.texel(at, false).with_w(data.texel(at, false).w))
    }

    /// A small image that differs from this one in every channel of every texel.
    pub fn inverted(&self) -> Image {
        let small = self.halves.iter().find(|level| level.size.max_element() <= INVERTED_SIDE);
        let whole = small.is_none().then(|| decoded(&self.file).ok()).flatten();
        let texel = |at: UVec2| small.or(whole.as_ref()).map_or(Vec4::ZERO, |image| image.texel(at, false));
        let opposite = |value: f32| if to_byte(value) < 128 { 0.9 } else { 0.1 };
        Image::from_data(small.map_or(UVec2::ONE, |level| level.size), |at| {
            texel(at).truncate().map(opposite).extend(1.0)
        })
    }
}

/// A channel that is not read copies one that is, which costs a codec least. If that leaves a grey, one is enough.
fn sources_of(texels: &[[u8; 4]], is_read: [bool; 4]) -> Vec<usize> {
    // Green comes first, since it is most of the luma that lossy codecs keep best.
    let lead = [1, 0, 2].into_iter().find(|channel| is_read[*channel]).unwrap_or(1);
    let colors = [0, 1, 2].map(|channel| if is_read[channel] { channel } else { lead });
    let is_grey = texels.iter().all(|texel| colors.iter().all(|channel| texel[*channel] == texel[lead]));
    let has_alpha = is_read[3] && texels.iter().any(|texel| texel[3] < 255);
    let colors = if is_grey { &[lead][..] } else { &colors };
    colors.iter().copied().chain(has_alpha.then_some(3)).collect()
}
