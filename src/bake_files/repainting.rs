//! Maps carried over into a new atlas.

use glam::{Vec2, Vec3, Vec4};

use super::joined::{Joined, uv_area};
use super::surface::holds_color;
use crate::asset::Image;
use crate::background::Progress;
use crate::bake::transfer::{Texels, dilate};
use crate::error::Result;
use crate::library::UvSource;
use crate::scene::{Choice, Map};

pub const LARGEST_SIDE: u32 = 4096;

/// The side at which the atlas gives a part about as many texels as its own image of this size does.
pub fn side_for(joined: &Joined, part: usize, uv: UvSource, size: glam::UVec2, atlas: &[Vec2]) -> u32 {
    let corners = joined.corners_of(part);
    let indices = &joined.mesh.triangles.as_flattened()[corners.clone()];
    let own: Vec<Vec2> = indices.iter().map(|index| uv.of(&joined.mesh.vertices[*index as usize])).collect();
    let texels = uv_area(&own) * size.as_vec2().element_product() / uv_area(&atlas[corners]).max(1e-9);
    // A power of two that falls short by a fifth is near enough.
    ((0.8 * texels.sqrt()) as u32).min(2 * LARGEST_SIDE).next_power_of_two()
}

/// `value` gets a triangle's index and barycentric coordinates, and gives linear light for a map of colours.
pub fn repaint(
    map: Map,
    atlas: &[Vec2],
    side: u32,
    progress: &Progress,
    value: impl Fn(usize, Vec3) -> Vec4 + Sync,
) -> Result<Image> {
    let texels = Texels::new(atlas, side.min(LARGEST_SIDE));
    progress.begin(format!("Repainting the {} map", map.name()), texels.owners.values.len())?;
    let painted = dilate(&texels.paint(progress, value), Vec4::ONE);
    Ok(match map {
        _ if holds_color(map) => Image::from_linear_colors(painted.size, |at| painted.at(at)),
        Map::Height => Image::from_scalars(&painted.map(|texel| texel.x)),
        _ if !map.is_scalar() => Image::from_data(painted.size, |at| painted.at(at)).without_alpha(),
        _ => Image::from_data(painted.size, |at| painted.at(at)).with_channels(&[0]),
    })
}
