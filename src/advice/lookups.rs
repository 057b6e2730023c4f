//! The pixels of a view that read a part's map.

use std::task::Poll;

use glam::{UVec2, Vec2, uvec2};

use super::choices::User;
use crate::error::Result;
use crate::render::{Offscreen, Spot, TextureReader};
use crate::scene::{Sampler, Scene};

/// A map's coverage is measured in a picture this many times smaller each way.
pub const COARSER: u32 = 4;

pub struct Lookup<'a> {
    /// From the top left.
    pub pixel: UVec2,
    /// The index of the user whose map is read.
    pub user: usize,
    pub spot: Spot,
    pub sampler: &'a Sampler,
    /// The size of the texture's level 0.
    pub sides: Vec2,
}

pub async fn for_each_lookup(
    (offscreen, reader): (&mut Offscreen, &mut TextureReader),
    scene: &Scene,
    users: &[User],
    size: UVec2,
    mut visit: impl FnMut(Lookup),
) -> Result<()> {
    let assets = offscreen.prepare(scene).await?;
    let own = || users.iter().flat_map(|user| user.textures(scene, &assets));
    let mut textures = offscreen.renderer.textures(scene, &assets);
    textures.retain(|listed| own().any(|(_, texture)| listed.is(texture)));
    let user_of = |object: &str, part: &str| users.iter().position(|user| user.object == object && user.part == part);
    let objects = scene.objects.keys().zip(&assets.objects);
    let users_of_parts: Vec<Vec<Option<usize>>> =
        objects.map(|(name, object)| object.parts.iter().map(|part| user_of(name, &part.name)).collect()).collect();
    for texture in &textures {
        let places = loop {
            match reader.places((scene, &assets), texture, size, (UVec2::ZERO, size))? {
                Poll::Ready(places) => break places.await?,
                Poll::Pending => reader.await_pipelines().await,
            }
        };
        for pixel in (0..size.y).flat_map(|y| (0..size.x).map(move |x| uvec2(x, y))) {
            let Some((spot, read_by)) = places.at(pixel) else { continue };
            if let Some(user) = read_by.part.and_then(|(object, part)| users_of_parts[object][part]) {
                visit(Lookup { pixel, user, spot, sampler: &read_by.sampler, sides: texture.sides_at(0).as_vec2() });
            }
        }
    }
    Ok(())
}
