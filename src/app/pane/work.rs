//! Fetches what the texture pane requests, and caches it while it is still requested.

use std::sync::Arc;

use egui::{Color32, ColorImage, Context, TextureFilter, TextureOptions};
use glam::{UVec2, Vec3, Vec4};

use super::link::Link;
use super::saving::Saving;
use super::uv_overlay::UvOverlay;
use crate::app::activity::Activity;
use crate::app::live_picture::LivePicture;
use crate::asset::{Grid, Shape, to_byte};
use crate::background::Latest;
use crate::error::{Error, Result};
use crate::gpu::{Gpu, ReadBack};
use crate::measure::TexelStatistics;
use crate::render::{FrameTexture, Region, TextureId, TextureReader};
use crate::scene::Pane;
use crate::workspace::{PaneFindings, Patch, Thumbnail, Wishes, Workspace};

const THUMBNAIL_SIDE: u32 = 48;

/// The face of a cube map that its thumbnail shows: the one ahead.
const THUMBNAIL_FACE: u32 = 4;

/// A histogram counts at most this many texels.
const MOST_COUNTED: f32 = (1 << 21) as f32;

const CRISP: TextureOptions = TextureOptions { magnification: TextureFilter::Nearest, ..TextureOptions::LINEAR };

#[derive(Default)]
struct Questions {
    patches: Latest<(TextureId, Pane, Vec<Region>), Vec<Patch>>,
    statistics: Latest<(TextureId, u32), (Arc<TexelStatistics>, u32)>,
    texel: Latest<(TextureId, Region), (u32, UVec2, Vec4)>,
    uvs: UvOverlay,
    link: Link,
}

pub struct PaneWork {
    pub findings: PaneFindings,
    pub saving: Saving,
    reader: TextureReader,
    /// The version of the picture whose textures are listed.
    listed: Option<u64>,
    thumbnails: Latest<Vec<TextureId>, Vec<Thumbnail>>,
    /// The requests about the texture that is shown.
    questions: Questions,
}

impl PaneWork {
    pub fn new(gpu: Gpu) -> Self {
        let (findings, saving, thumbnails, questions) = Default::default();
        Self { findings, saving, reader: TextureReader::new(gpu), listed: None, thumbnails, questions }
    }

    pub fn activity(&self) -> Activity {
        let Questions { patches, statistics, texel, uvs, link } = &self.questions;
        let each = [
            self.thumbnails.is_busy(),
            self.saving.is_busy(),
            patches.is_busy(),
            statistics.is_busy(),
            texel.is_busy(),
            uvs.is_busy(),
            link.is_busy(),
        ];
        Activity::Waiting.when(each.contains(&true))
    }

    /// Collects the results that have arrived. Each old result stays in view until its replacement does.
    pub fn collect(&mut self) -> Result<()> {
        let (findings, Questions { patches, statistics, texel, uvs, link }) = (&mut self.findings, &mut self.questions);
        for thumbnail in self.thumbnails.take()?.unwrap_or_default() {
            findings.thumbnails.retain(|known| !known.id.is_version_of(&thumbnail.id));
            findings.thumbnails.push(thumbnail);
        }
        patches.take()?.into_iter().for_each(|patches| findings.patches = patches);
        statistics.deliver(&mut findings.statistics)?;
        texel.deliver(&mut findings.texel)?;
        uvs.collect(findings).and(link.collect(findings))
    }

    /// Lists the frame's textures, and returns whether the list is new. Call it between frames.
    pub fn list(&mut self, main: &LivePicture) -> bool {
        let is_due = !main.is_waiting() && self.listed.replace(main.version) != Some(main.version);
        if is_due {
            let PaneFindings { textures, thumbnails, .. } = &mut self.findings;
            *textures = main.renderer.textures(&main.scene, &main.assets);
            thumbnails.retain(|known| textures.iter().any(|texture| texture.id.is_version_of(&known.id)));
        }
        is_due
    }

    /// Starts the reads that the pane requests. Returns whether any used the GPU.
    pub fn update(&mut self, context: &Context, workspace: &Workspace, main: &LivePicture) -> Result<bool> {
        let (wishes, pane, uses) = (&workspace.wishes, &workspace.document.pane, self.reader.uses);
        // A render target can be read only when no frame is in progress.
        let is_whole = |texture: &FrameTexture| !texture.id.is_drawn_into() || main.progress().is_none();
        self.request_thumbnails(context, |texture| wishes.thumbnails.contains(&texture.id) && is_whole(texture))?;
        let shown = |index: usize| Some(self.findings.textures.get(index)?.as_shown(pane).clone());
        match wishes.shown.and_then(|(index, level)| Some((shown(index)?, level))) {
            Some((texture, level)) if is_whole(&texture) => {
                self.saving.read(&mut self.reader, &texture, level)?;
                self.request_patches(context, &texture, pane, &wishes.regions)?;
                self.request_statistics(&texture, level)?;
                let Questions { uvs, link, .. } = &mut self.questions;
                uvs.request(context, &mut self.findings, &texture, wishes.uvs, main)?;
                link.request(context, &mut self.reader, &mut self.findings, (&texture, level), wishes, main)?;
                self.request_texel(&texture, level, wishes)?;
            }
            Some(_) => {}
            None => {
                let PaneFindings { textures, thumbnails, .. } = std::mem::take(&mut self.findings);
                self.findings = PaneFindings { textures, thumbnails, ..PaneFindings::default() };
                self.questions = Questions::default();
                if let Some(path) = self.saving.asked.take() {
                    return Err(Error::file(&path, "it is not saved, since the pane no longer shows a texture"));
                }
            }
        }
        Ok(self.reader.uses != uses)
    }

    fn request_thumbnails(&mut self, context: &Context, is_wanted: impl Fn(&FrameTexture) -> bool) -> Result<()> {
        let is_known = |texture: &FrameTexture| self.findings.thumbnails.iter().any(|known| known.id == texture.id);
        let missing: Vec<_> =
            self.findings.textures.iter().filter(|texture| is_wanted(texture) && !is_known(texture)).collect();
        if missing.is_empty() {
            // The same thumbnails may go missing again, after an undo and a redo.
            self.thumbnails = Latest::default();
            return Ok(());
        }
        self.thumbnails.request(missing.iter().map(|texture| texture.id.clone()).collect(), |_| {
            let each = missing.into_iter().map(|texture| thumbnail(context.clone(), &mut self.reader, texture.clone()));
            Ok(Some(ReadBack::all(each.collect::<Result<_>>()?).into_task()))
        })
    }

    /// A cached patch is not read again, and is coloured again only if the pane's settings have changed.
    fn request_patches(
        &mut self,
        context: &Context,
        texture: &FrameTexture,
        pane: &Pane,
        regions: &[Region],
    ) -> Result<()> {
        self.questions.patches.request((texture.id.clone(), pane.clone(), regions.into()), |last| {
            let last_pane = last.filter(|(id, ..)| *id == texture.id).map(|(_, pane, _)| pane);
            let mut patch_of = |region: Region| {
                let values = match self.findings.patches.iter().find(|patch| patch.region == region).zip(last_pane) {
                    Some((known, last_pane)) if last_pane == pane => return Ok(ReadBack::known(known.clone())),
                    Some((known, _)) => ReadBack::known(known.values.clone()),
                    None => self.reader.texels(texture, region)?.map(Arc::new),
                };
                let (context, texture, pane) = (context.clone(), texture.clone(), pane.clone());
                Ok(values.map(move |values| Patch {
                    region,
                    image: context.load_texture("texels", as_image(&texture, &values, &pane), CRISP),
                    values,
                }))
            };
            Ok(Some(ReadBack::all(regions.iter().map(|region| patch_of(*region)).collect::<Result<_>>()?).into_task()))
        })
    }

    fn request_statistics(&mut self, texture: &FrameTexture, level: u32) -> Result<()> {
        self.questions.statistics.request((texture.id.clone(), level), |_| {
            let size = texture.size_at(level);
            // A render target may need a new histogram every frame, so fewer of its texels are counted.
            let most = if texture.id.is_drawn_into() { MOST_COUNTED / 8.0 } else { MOST_COUNTED };
            let stride = (size.as_vec3().element_product() / most).sqrt().ceil() as u32;
            let count = (size.truncate() + stride - 1) / stride;
            let read = |layer| {
                self.reader.texels(texture, Region { stride, count, ..Region::texel(level, layer, UVec2::ZERO) })
            };
            let (layers, texture) = (ReadBack::all((0..size.z).map(read).collect::<Result<_>>()?), texture.clone());
            Ok(Some(layers.then_on_thread("the histogram", move |layers| {
                let texels: Vec<Vec4> =
                    layers.iter().flat_map(|layer| &layer.values).map(|read| texture.stored(*read)).collect();
                (Arc::new(TexelStatistics::of(&texels, texture.channels(), texture.largest_stored())), stride)
            })))
        })
    }

    fn request_texel(&mut self, texture: &FrameTexture, level: u32, wishes: &Wishes) -> Result<()> {
        let through_picture = || self.findings.pointed.as_ref()?.spot.texel(texture, level);
        let Some((layer, texel)) = wishes.texel.or_else(through_picture) else {
            (self.findings.texel, self.questions.texel) = Default::default();
            return Ok(());
        };
        let region = Region::texel(level, layer, texel);
        self.questions.texel.request((texture.id.clone(), region), |_| {
            Ok(Some(self.reader.texels(texture, region)?.map(move |read| (layer, texel, read.values[0])).into_task()))
        })
    }
}

fn thumbnail(context: Context, reader: &mut TextureReader, texture: FrameTexture) -> Result<ReadBack<Thumbnail>> {
    let level = (texture.size.max_element() / THUMBNAIL_SIDE).max(1).ilog2().min(texture.levels() - 1);
    let layer = match texture.shape {
        Shape::Cube => THUMBNAIL_FACE,
        Shape::Flat | Shape::Volume => texture.size_at(level).z / 2,
    };
    Ok(reader.texels(&texture, Region::whole(&texture, level, layer, THUMBNAIL_SIDE))?.map(move |values| {
        let texels = Arc::new(as_image(&texture, &values, &Pane::default()));
        Thumbnail { id: texture.id, image: context.load_texture("thumbnail", texels.clone(), CRISP), texels }
    }))
}

/// The top row comes first, and alpha is premultiplied in sRGB space, as egui expects.
fn as_image(texture: &FrameTexture, values: &Grid<Vec4>, pane: &Pane) -> ColorImage {
    let colors = values.map(|read| {
        let texel = texture.shown(read, pane).clamp(Vec4::ZERO, Vec4::ONE);
        let [red, green, blue, alpha] = (texel * Vec3::splat(texel.w).extend(1.0)).to_array().map(to_byte);
        Color32::from_rgba_premultiplied(red, green, blue, alpha)
    });
    let [width, height] = values.size.to_array().map(|side| side as usize);
    ColorImage::new([width, height], colors.values.rchunks(width).flatten().copied().collect())
}
