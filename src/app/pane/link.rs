//! From a pixel of the picture to the texels that it reads, and from a texel to the pixels that show it.

use std::task::Poll;

use egui::{Context, TextureOptions};
use glam::{UVec2, Vec2, Vec3, uvec2, vec2};
use rayon::prelude::*;

use super::marks::ringed;
use crate::app::live_picture::LivePicture;
use crate::cached::Cached;
use crate::error::{Error, Result};
use crate::render::{FrameTexture, Places, Spot, TextureId, TextureReader};
use crate::ui::{Marks, PaneFindings, PaneWishes, Pointed, SeenTriangle, triangles_under};

/// For one pixel, the square of this side that it lies in is drawn, which then serves its neighbours too.
const BLOCK: u32 = 128;

/// A larger picture is searched for a texel at a smaller size.
const MOST_SEARCHED: f32 = 2.1e6;

/// The texture, and the version of the picture.
type Subject = (TextureId, u64);

/// Why there is no answer.
enum Lack {
    Pipeline,
    Failed(Error),
}

#[derive(Default)]
pub struct Link {
    places: Cached<(Subject, UVec2, (UVec2, UVec2)), Places>,
    pointed: Cached<(Subject, UVec2), Option<Pointed>>,
    marks: Cached<(Subject, u32, (u32, UVec2)), Marks>,
}

impl Link {
    pub fn update(
        &mut self,
        context: &Context,
        reader: &mut TextureReader,
        findings: &mut PaneFindings,
        (texture, level): (&FrameTexture, u32),
        wishes: &PaneWishes,
        main: &LivePicture,
    ) -> Result<()> {
        findings.pointed.take_if(|_| wishes.pixel.is_none());
        findings.marks.take_if(|_| wishes.texel.is_none());
        findings.is_linking = false;
        let Some(size) = main.picture.as_ref().map(|picture| picture.size()).filter(|_| !main.is_waiting()) else {
            return Ok(());
        };
        let subject = (texture.id.clone(), main.version);
        let Self { places, pointed, marks } = self;
        let locate = |reader: &mut TextureReader, size: UVec2, rectangle: (UVec2, UVec2)| match reader
            .places((&main.scene, &main.assets), texture, size, rectangle)
            .map_err(Lack::Failed)?
        {
            Poll::Ready(places) => Ok(places),
            Poll::Pending => Err(Lack::Pipeline),
        };
        let linked = match (wishes.texel, wishes.pixel) {
            (Some(texel), _) => {
                let search = || {
                    let shrink = (MOST_SEARCHED / size.as_vec2().element_product()).sqrt().min(1.0);
                    let size = (size.as_vec2() * shrink).ceil().as_uvec2();
                    let whole = (UVec2::ZERO, size);
                    let places = places.try_get((subject.clone(), size, whole), || locate(reader, size, whole))?;
                    context.request_repaint();
                    Ok(marked(context, places, |spot| spot.shows(texture, level, texel)))
                };
                marks.try_get((subject.clone(), level, texel), search).map(|marks| findings.marks = Some(marks.clone()))
            }
            (None, Some(share)) => {
                let pixel = (share * size.as_vec2()).as_uvec2().min(size - 1);
                let explain = || {
                    let block = (pixel / BLOCK * BLOCK, UVec2::splat(BLOCK));
                    let places = places.try_get((subject.clone(), size, block), || locate(reader, size, block))?;
                    context.request_repaint();
                    let Some((spot, by)) = places.at(pixel - block.0) else { return Ok(None) };
                    let reads = texture.map.map(|_| reader.reads(texture, &by.sampler, &spot));
                    let place = (pixel.as_vec2() + 0.5 - size.as_vec2() / 2.0) / size.y as f32 * vec2(1.0, -1.0);
                    let triangle = by.part.and_then(|part| seen_triangle(main, texture, part, place, spot.st));
                    Ok(Some(Pointed {
                        pixel,
                        spot,
                        reads: reads.transpose().map_err(Lack::Failed)?.flatten(),
                        triangle,
                    }))
                };
                pointed.try_get((subject.clone(), pixel), explain).map(|pointed| findings.pointed.clone_from(pointed))
            }
            (None, None) => Ok(()),
        };
        findings.is_linking = matches!(linked, Err(Lack::Pipeline));
        if let Err(Lack::Failed(error)) = linked { Err(error) } else { Ok(()) }
    }
}

fn marked(context: &Context, places: &Places, is_marked: impl Fn(Spot) -> bool + Sync) -> Marks {
    let size = places.size;
    let all = (0..size.element_product()).into_par_iter().map(|index| uvec2(index % size.x, index / size.x));
    let pixels: Vec<UVec2> = all.filter(|pixel| places.at(*pixel).is_some_and(|(spot, _)| is_marked(spot))).collect();
    let image =
        context.load_texture("marks", ringed(&pixels, size, context.pixels_per_point()), TextureOptions::LINEAR);
    Marks { pixels: pixels.into(), image }
}

/// The nearest triangle, unless the part has holes: then the one whose coordinates there are those that were read.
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
