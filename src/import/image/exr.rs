//! OpenEXR, whose channels can have any names and be grouped into layers.

use std::io::Cursor;

use exr::prelude::{FlatSamples, ReadChannels, ReadLayers};
use glam::{UVec2, uvec2, vec2};
use image::ImageFormat;
use indexmap::IndexMap;

use super::{Decoded, Orientation, color_space, common};
use crate::asset::{Image, ImageSet, Samples};
use crate::import::limits::{check_backed, check_bytes, check_size};

/// What renderers call the finished picture.
const BEAUTY: [&str; 6] = ["", "combined", "beauty", "rgba", "rgb", "c"];

struct Layer<'a> {
    size: UVec2,
    channels: IndexMap<String, &'a FlatSamples>,
}

impl Layer<'_> {
    fn named(&self, names: [&str; 3]) -> Option<Vec<&FlatSamples>> {
        names.iter().map(|name| self.channels.get(*name).copied()).collect()
    }

    fn colors(&self) -> Option<Vec<&FlatSamples>> {
        [["r", "g", "b"], ["red", "green", "blue"], ["r", "g", "g"]].into_iter().find_map(|names| self.named(names))
    }

    /// Colours, a vector or else one grey channel, and then any alpha.
    fn shown(&self) -> Option<Vec<&FlatSamples>> {
        let is_alpha = |name: &String| name == "a" || name == "alpha";
        let first = self.channels.iter().find(|(name, _)| !is_alpha(name)).map(|(_, channel)| channel);
        let grey = || Some(vec![*self.channels.get("y").or(first)?]);
        let mut shown = self.colors().or_else(|| self.named(["x", "y", "z"])).or_else(grey)?;
        shown.extend(self.channels.iter().find(|(name, _)| is_alpha(name)).map(|(_, alpha)| *alpha));
        Some(shown)
    }
}

fn size_of(size: exr::math::Vec2<usize>) -> UVec2 {
    let side = |length: usize| u32::try_from(length).unwrap_or(u32::MAX);
    uvec2(side(size.0), side(size.1))
}

pub fn decode(bytes: &[u8]) -> Decoded<ImageSet> {
    let headers = exr::meta::MetaData::read_from_buffered(bytes, false)?.headers;
    let mut floats = 0;
    for header in &headers {
        check_size(size_of(header.layer_size))?;
        check_backed(size_of(header.layer_size), 1, bytes.len())?;
        floats += header.layer_size.area() as u64 * header.channels.list.len() as u64;
    }
    check_bytes(4 * floats, "its layers hold")?;
    let names: String =
        headers.iter().flat_map(|header| &header.channels.list).map(|channel| channel.name.to_string()).collect();
    let is_plain = headers.len() == 1 && matches!(&*names, "BGR" | "ABGR");
    let mut set =
        if is_plain { common::decode(bytes, ImageFormat::OpenExr, Orientation::Stored)? } else { best_layer(bytes)? };
    if let Some(own) = headers.first().and_then(|header| header.shared_attributes.chromaticities) {
        set.color_space =
            color_space::of_primaries([own.red, own.green, own.blue, own.white].map(|xy| vec2(xy.0, xy.1)));
    }
    // The format's colours are premultiplied.
    set.faces[0][0].unpremultiply();
    Ok(set)
}

fn best_layer(bytes: &[u8]) -> Decoded<ImageSet> {
    let reader = exr::image::read::read().no_deep_data().largest_resolution_level().all_channels().all_layers();
    let file = reader.all_attributes().from_buffered(Cursor::new(bytes))?;
    let mut layers: IndexMap<(usize, String), Layer> = IndexMap::new();
    for (number, part) in file.layer_data.iter().enumerate() {
        for channel in &part.channel_data.list {
            let whole = channel.name.to_string();
            let of_part = part.attributes.layer_name.as_ref().map(ToString::to_string).unwrap_or_default();
            let (layer, name) = whole.rsplit_once('.').unwrap_or((&of_part, &whole));
            let empty = Layer { size: size_of(part.size), channels: IndexMap::new() };
            layers
                .entry((number, layer.into()))
                .or_insert(empty)
                .channels
                .insert(name.to_lowercase(), &channel.sample_data);
        }
    }
    let is_beauty = |name: &str| BEAUTY.contains(&&*name.rsplit('.').next().unwrap_or_default().to_lowercase());
    let usable = layers.iter().filter_map(|((_, name), layer)| Some((name, layer, layer.shown()?)));
    let best = usable.min_by_key(|(name, layer, _)| (layer.colors().is_none(), !is_beauty(name)));
    let (name, layer, shown) = best.ok_or("it has only alpha")?;

    let count = layer.size.x as usize * layer.size.y as usize;
    if shown.iter().any(|channel| channel.len() != count) {
        return Err("its channels are subsampled, which is not read".into());
    }
    let texel = |index: usize| shown.iter().map(move |channel| channel.value_by_flat_index(index).to_f32());
    let image = Image::from_top_down(layer.size, shown.len(), Samples::Float((0..count).flat_map(texel).collect()));
    let lacks_blue = layer.colors().is_some() && std::ptr::eq(shown[1], shown[2]);
    let image = if lacks_blue { image.swizzled(*b"rg0a") } else { image };
    let unread =
        layers.values().map(|layer| layer.channels.len()).sum::<usize>() + usize::from(lacks_blue) - shown.len();
    let layer = if name.is_empty() { "its main layer".into() } else { format!("its layer {name}") };
    let notes = (unread > 0).then(|| format!("{layer} is shown, and {unread} other channels are not"));
    Ok(ImageSet { notes: notes.into_iter().collect(), ..image.into() })
}
