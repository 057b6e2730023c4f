//! From a pixel of the picture to the texels that it reads, and from a texel to the pixels that show it.

use std::sync::Arc;
use std::task::Poll;

use egui::{Context, TextureOptions};
use glam::{UVec2, Vec2, Vec3, uvec2, vec2};
use rayon::prelude::*;

use super::marks::ringed;
use crate::app::live_picture::LivePicture;
use crate::background::{Latest, Task};
use crate::error::Result;
use crate::gpu::ReadBack;
use crate::render::{FrameTexture, Places, Spot, TextureId, TextureReader};
use crate::ui::triangles_under;
use crate::workspace::{Marks, PaneFindings, Pointed, SeenTriangle, Wishes};

/// Pixels are located in square blocks of this side, so that one draw serves their neighbours too.
const BLOCK: u32 = 128;

/// The most pixels searched for a texel. A larger picture is scaled down.
const MOST_SEARCHED: f32 = 2.1e6;

/// A rectangle of the picture and a texture: the cache key for where those pixels read it.
#[derive(Clone, PartialEq)]
struct Area {
    texture: TextureId,
    /// The version of the picture, and the size that it is drawn at.
    version: u64,
    size: UVec2,
    rectangle: (UVec2, UVec2),
}

#[derive(Default)]
pub struct Link {
    locating: Latest<Area, (Area, Arc<Places>)>,
    located: Option<(Area, Arc<Places>)>,
    pointed: Latest<(Area, UVec2), Option<Pointed>>,
    marks: Latest<(Area, u32, (u32, UVec2)), Marks>,
}

impl Link {
    pub fn is_busy(&self) -> bool {
        self.locating.is_busy() || self.pointed.is_busy() || self.marks.is_busy()
    }

    pub fn collect(&mut self, findings: &mut PaneFindings) -> Result<()> {
        self.locating.deliver(&mut self.located)?;
        self.marks.deliver(&mut findings.marks)?;
        findings.pointed = self.pointed.take()?.unwrap_or(findings.pointed.take());
        Ok(())
    }

    pub fn request(
        &mut self,
        context: &Context,
        reader: &mut TextureReader,
        findings: &mut PaneFindings,
        (texture, level): (&FrameTexture, u32),
        wishes: &Wishes,
        main: &LivePicture,
    ) -> Result<()> {
        if wishes.pixel.is_none() {
            (findings.pointed, self.pointed) = Default::default();
        }
        if wishes.texel.is_none() {
            (findings.marks, self.marks) = Default::default();
        }
        let size = main.picture.as_ref().map(|picture| picture.size()).filter(|_| !main.is_waiting());
        match (size, wishes.texel, wishes.pixel) {
            (Some(size), Some(texel), _) => {
                let shrink = (MOST_SEARCHED / size.as_vec2().element_product()).sqrt().min(1.0);
                let size = (size.as_vec2() * shrink).ceil().as_uvec2();
                if let Some((area, places)) = self.locate(reader, texture, main, size, (UVec2::ZERO, size))? {
                    let (context, texture) = (context.clone(), texture.clone());
                    let mark = move |_: &_| Ok(marked(&context, &places, |spot| spot.shows(&texture, level, texel)));
                    self.marks.request((area, level, texel), |_| Ok(Some(Task::spawn("the link", mark))))?;
                }
            }
            (Some(size), None, Some(share)) => {
                let pixel = (share * size.as_vec2()).as_uvec2().min(size - 1);
                let block = (pixel / BLOCK * BLOCK, UVec2::splat(BLOCK));
                if let Some((area, places)) = self.locate(reader, texture, main, size, block)? {
                    let explain = |_: Option<&_>| {
                        Ok(Some(explained(reader, texture, main, (&area, &places), pixel)?.into_task()))
                    };
                    self.pointed.request((area.clone(), pixel), explain)?;
                }
            }
            _ if self.locating.is_held_up() => self.locating = Latest::default(),
            _ => {}
        }
        findings.is_linking = self.locating.is_held_up();
        Ok(())
    }

    /// Where each pixel of the rectangle reads the texture, once known. In a moving scene the result is a frame old.
    fn locate(
        &mut self,
        reader: &mut TextureReader,
        texture: &FrameTexture,
        main: &LivePicture,
        size: UVec2,
        rectangle: (UVec2, UVec2),
    ) -> Result<Option<(Area, Arc<Places>)>> {
        let area = Area { texture: texture.id.clone(), version: main.version, size, rectangle };
        self.locating.request(area.clone(), |_| {
            match reader.places((&main.scene, &main.assets), texture, size, rectangle)? {
                Poll::Ready(places) => Ok(Some(places.map(|places| (area, Arc::new(places))).into_task())),
                Poll::Pending => Ok(None),
            }
        })?;
        let fits = |known: &Area| {
            known.texture.is_version_of(&texture.id) && (known.size, known.rectangle) == (size, rectangle)
        };
        Ok(self.located.clone().filter(|(known, _)| fits(known)))
    }
}

fn explained(
    reader: &mut TextureReader,
    texture: &FrameTexture,
    main: &LivePicture,
    (Area { size, rectangle, .. }, places): (&Area, &Places),
    pixel: UVec2,
) -> Result<ReadBack<Option<Pointed>>> {
    let Some((spot, by)) = places.at(pixel - rectangle.0) else { return Ok(ReadBack::known(None)) };
    let reads = texture.map.map_or(Ok(ReadBack::known(None)), |_| reader.reads(texture, &by.sampler, &spot))?;
    let place = (pixel.as_vec2() + 0.5 - size.as_vec2() / 2.0) / size.y as f32 * vec2(1.0, -1.0);
    let triangle = by.part.and_then(|part| seen_triangle(main, texture, part, place, spot.st));
    Ok(reads.map(move |reads| Some(Pointed { pixel, spot, reads, triangle })))
}

fn marked(context: &Context, places: &Places, is_marked: impl Fn(Spot) -> bool + Sync) -> Marks {
    let size = places.size;
    let all = (0..size.element_product()).into_par_iter().map(|index| uvec2(index % size.x, index / size.x));
    let pixels: Vec<UVec2> = all.filter(|pixel| places.at(*pixel).is_some_and(|(spot, _)| is_marked(spot))).collect();
    let image =
        context.load_texture("marks", ringed(&pixels, size, context.pixels_per_point()), TextureOptions::LINEAR);
    Marks { pixels: pixels.into(), image }
}

/// The nearest triangle under the pixel. If the part has holes, the one whose UVs there are closest to `st`.
fn seen_triangle(
    main: &LivePicture,
    texture: &FrameTexture,
    (object, part): (usize, usize),
    place: Vec2,
    st: Vec2,
) -> Option<SeenTriangle> {
    let (scene, part) = (&main.scene, main.assets.objects.get(object)?.parts.get(part)?);
    let object = scene.objects.get_index(object)?.1;
    let source = part.uv_source(object, texture.map?, scene.animation.time)?;
    let to_world = object.transform(scene.animation.time);
    let seen = triangles_under(scene, object, part, place).map(|hit| {
        let corners = part.geometry.mesh.corners(hit.triangle);
        let in_texture = corners.map(|corner| source.of(corner));
        let in_world = corners.map(|corner| to_world.transform_point3(corner.position));
        let has_holes = part.material.alpha.is_tested() || object.cut;
        let rank = if has_holes { blended(in_texture, hit.weights).distance(st) } else { hit.distance };
        (rank, SeenTriangle { in_world, in_texture, weights: hit.weights })
    });
    seen.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, triangle)| triangle)
}

fn blended([a, b, c]: [Vec2; 3], weights: Vec3) -> Vec2 {
    a * weights.x + b * weights.y + c * weights.z
}
