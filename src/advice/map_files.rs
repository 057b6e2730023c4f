//! What writing a map's advice takes: its texels as they were judged, and how to encode it again for an engine.

use std::sync::Arc;

use super::choices::User;
use super::report::Finding;
use crate::asset::Packed;
use crate::bake_files::{AlphaUse, Stated, TextureKind, TextureRecipe};
use crate::error::Result;
use crate::gpu::Texture;
use crate::library::{HeldTexture, PreparedAssets, PreparedPart};
use crate::render::Offscreen;
use crate::scene::keys::DetailKey;
use crate::scene::{
    Alpha, Channel, Choice, Map, MapStorage, NormalConvention, Scene, Source, StorageFormat, Technique,
};

/// One texture as it is to be written; a set of UDIM tiles has several.
#[derive(Clone, Debug, PartialEq)]
pub struct MapFile {
    pub source: Source,
    pub packed: Arc<Packed>,
    /// What the scene would lose by naming the file in place of the original, if anything.
    pub would_lose: Option<&'static str>,
    pub recipe: TextureRecipe,
}

/// None for a map that stays as it is.
pub async fn files_of(
    offscreen: &mut Offscreen,
    advised: &Scene,
    finding: &Finding,
    held: &HeldTexture,
) -> Result<Vec<MapFile>> {
    if finding.is_unseen || finding.storage == MapStorage::default() {
        return Ok(Vec::new());
    }
    let mut storage = finding.storage.clone();
    if storage.format == StorageFormat::Auto {
        // The one format that cannot be asked for is a cone map's, which holds heights of 16 bits.
        storage.format = StorageFormat::named(&held.stored_format).unwrap_or(StorageFormat::R16);
    }
    let mut scene = advised.clone();
    finding.users.iter().for_each(|user| user.store(&mut scene, &storage));
    // A cone map would take the height map's place.
    for object in scene.objects.values_mut() {
        object.detail.technique = Technique::Normal;
        object.parts.values_mut().for_each(|part| part.detail.set(DetailKey::Technique, &Technique::Normal));
    }
    let (assets, user) = (offscreen.prepare(&scene).await?, &finding.users[0]);
    let loss = |user: &User| {
        let (part, _) = user.textures(&scene, &assets).next()?;
        let mapping = &part.settings(scene.objects.get(&user.object)?).mapping;
        let losses = [
            (user.textures(&scene, &assets).count() > 1, "its place among the UDIM tiles"),
            (part.placement(user.map).is_some(), "its own coordinates or sampler"),
            (user.map == Map::Opacity && part.material.distance_field, "its distance field"),
            (mapping.has_gutters(), "its gutters"),
        ];
        losses.into_iter().find_map(|(applies, loss)| applies.then_some(loss))
    };
    let would_lose = finding.users.iter().find_map(loss);
    let files = user.textures(&scene, &assets).filter_map(|(part, texture)| {
        let (source, packed) = (part.material.map(user.map)?.clone(), texture.packed.clone()?);
        let recipe = TextureRecipe {
            image: Source { channel: source.channel.filter(|_| !storage.packed), ..source.clone() },
            format: Some(packed.format),
            engine: None,
            stated: stated(part, user.map),
            max_size: storage.max_size,
            flips_rows: false,
        };
        Some(MapFile { source, packed, would_lose, recipe })
    });
    Ok(files.collect())
}

/// How an engine gets a map that stays as it is: at its full size, with all its channels, and in its own blocks if any.
pub fn unchanged_recipes(
    finding: &Finding,
    scene: &Scene,
    assets: &PreparedAssets,
) -> Vec<(TextureRecipe, Option<Channel>)> {
    let user = &finding.users[0];
    let recipe = |(part, texture): (&PreparedPart, &Texture)| {
        let source = part.material.map(user.map)?;
        let recipe = TextureRecipe {
            image: Source { channel: None, ..source.clone() },
            format: texture.packed.as_ref().map(|packed| packed.format),
            engine: None,
            stated: stated(part, user.map),
            max_size: 0,
            flips_rows: false,
        };
        Some((recipe, source.channel))
    };
    user.textures(scene, assets).filter_map(recipe).collect()
}

fn stated(part: &PreparedPart, map: Map) -> Stated {
    let material = &part.material;
    let kind = match map {
        _ if map.is_color() => TextureKind::Color,
        _ if map.is_normals() => TextureKind::Normal,
        _ => TextureKind::Data,
    };
    let alpha = match material.alpha {
        Alpha::Mask if map == Map::Opacity && !material.distance_field => AlphaUse::Cutout,
        _ if map != Map::Color => AlphaUse::Data,
        Alpha::Opaque => AlphaUse::Data,
        Alpha::Mask => AlphaUse::Cutout,
        Alpha::Blend | Alpha::Hashed | Alpha::Coverage => AlphaUse::Blend,
    };
    Stated {
        kind: Some(kind),
        alpha: Some(alpha),
        cutoff: Some(material.alpha_cutoff),
        wrap: Some(part.sampler_of(map).wrap),
        convention: if part.green_sign < 0.0 { NormalConvention::Directx } else { NormalConvention::Opengl },
        is_packed: false,
    }
}
