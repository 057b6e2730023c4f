//! Fetches what the pane asks for, and keeps it for as long as it is asked for.

use std::sync::Arc;

use egui::{Color32, ColorImage, Context, TextureFilter, TextureHandle, TextureOptions};
use glam::{UVec2, Vec3, Vec4};

use super::link::Link;
use super::uv_overlay::UvOverlay;
use crate::app::live_picture::LivePicture;
use crate::asset::{Grid, Shape, to_byte};
use crate::cached::Cached;
use crate::error::Result;
use crate::gpu::Gpu;
use crate::measure::TexelStatistics;
use crate::render::{FrameTexture, Region, TextureId, TextureReader};
use crate::scene::Pane;
use crate::ui::{PaneFindings, PaneWishes, Patch, Workspace};

const THUMBNAIL_SIDE: u32 = 48;

/// The face of a cube map that its thumbnail shows: the one ahead.
const THUMBNAIL_FACE: u32 = 4;

/// A histogram counts at most this many texels.
const MOST_COUNTED: f32 = (1 << 21) as f32;

const CRISP: TextureOptions = TextureOptions { magnification: TextureFilter::Nearest, ..TextureOptions::LINEAR };

pub struct PaneWork {
    pub findings: PaneFindings,
    reader: TextureReader,
    /// The version of the picture whose textures are listed.
    listed: Option<u64>,
    /// What the patches were read from, and the settings that they were coloured by.
    patched: Option<(TextureId, Pane)>,
    statistics: Cached<(TextureId, u32), (Arc<TexelStatistics>, u32)>,
    value: Cached<(TextureId, Region), Vec4>,
    uvs: UvOverlay,
    link: Link,
}

impl PaneWork {
    pub fn new(gpu: Gpu) -> Self {
        let (findings, statistics, value, uvs, link) = Default::default();
        Self { findings, reader: TextureReader::new(gpu), listed: None, patched: None, statistics, value, uvs, link }
    }

    pub fn is_busy(&self) -> bool {
        self.findings.is_linking || self.uvs.is_busy()
    }

    /// To be called between frames. Says whether there is a new list.
    pub fn list(&mut self, main: &LivePicture) -> bool {
        let is_due = !main.is_waiting() && self.listed.replace(main.version) != Some(main.version);
        if is_due {
            let PaneFindings { textures, thumbnails, .. } = &mut self.findings;
            *textures = main.renderer.textures(&main.scene, &main.assets);
            thumbnails.retain(|id, _| textures.iter().any(|texture| texture.id == *id));
        }
        is_due
    }

    /// Says whether that took the device's time.
    pub fn update(&mut self, context: &Context, workspace: &Workspace, main: &LivePicture) -> Result<bool> {
        let (wishes, uses) = (&workspace.pane_wishes, self.reader.uses);
        // What is being drawn into has to be finished first.
        let is_whole = |texture: &FrameTexture| !texture.id.is_drawn_into() || main.progress().is_none();
        for texture in self.findings.textures.iter().filter(|texture| wishes.thumbnails.contains(&texture.id)) {
            if !self.findings.thumbnails.contains_key(&texture.id) && is_whole(texture) {
                self.findings.thumbnails.insert(texture.id.clone(), thumbnail(context, &mut self.reader, texture)?);
            }
        }
        let shown = |index: usize| Some(self.findings.textures.get(index)?.as_shown(&workspace.document.pane).clone());
        match wishes.shown.and_then(|(index, level)| Some((shown(index)?, level))) {
            Some((texture, level)) if is_whole(&texture) => {
                self.patch(context, &texture, &workspace.document.pane, wishes)?;
                self.count(&texture, level)?;
                self.uvs.update(context, &mut self.findings, &texture, wishes.uvs, main);
                self.link.update(context, &mut self.reader, &mut self.findings, (&texture, level), wishes, main)?;
                self.read_pointed_texel(&texture, level, wishes)?;
            }
            Some(_) => {}
            None => self.let_go(),
        }
        Ok(self.reader.uses != uses)
    }

    fn let_go(&mut self) {
        let PaneFindings { textures, thumbnails, .. } = std::mem::take(&mut self.findings);
        self.findings = PaneFindings { textures, thumbnails, ..PaneFindings::default() };
        (self.patched, self.statistics, self.value, self.uvs, self.link) = Default::default();
    }

    fn patch(&mut self, context: &Context, texture: &FrameTexture, pane: &Pane, wishes: &PaneWishes) -> Result<()> {
        let (known, settings) = self.patched.replace((texture.id.clone(), pane.clone())).unzip();
        let mut old = std::mem::take(&mut self.findings.patches);
        old.retain(|_| known.as_ref() == Some(&texture.id));
        for &region in &wishes.regions {
            let kept = old.iter().position(|patch| patch.region == region).map(|index| old.swap_remove(index));
            let values = match kept {
                Some(patch) if settings.as_ref() == Some(pane) => {
                    self.findings.patches.push(patch);
                    continue;
                }
                Some(patch) => patch.values,
                None => self.reader.texels(texture, region)?,
            };
            let image = context.load_texture("texels", as_image(texture, &values, pane), CRISP);
            self.findings.patches.push(Patch { region, values, image });
            context.request_repaint();
        }
        Ok(())
    }

    fn count(&mut self, texture: &FrameTexture, level: u32) -> Result<()> {
        let counted = self.statistics.try_get((texture.id.clone(), level), || {
            let size = texture.size_at(level);
            // One that is drawn into may have to be counted anew for every frame.
            let most = if texture.id.is_drawn_into() { MOST_COUNTED / 8.0 } else { MOST_COUNTED };
            let stride = (size.as_vec3().element_product() / most).sqrt().ceil() as u32;
            let mut texels = Vec::new();
            for layer in 0..size.z {
                let count = (size.truncate() + stride - 1) / stride;
                let region = Region { stride, count, ..Region::texel(level, layer, UVec2::ZERO) };
                texels.extend(self.reader.texels(texture, region)?.map(|read| texture.stored(read)).values);
            }
            Ok((Arc::new(TexelStatistics::of(&texels, texture.channels(), texture.largest_stored())), stride))
        });
        counted.map(|counted| self.findings.statistics = Some(counted.clone()))
    }

    fn read_pointed_texel(&mut self, texture: &FrameTexture, level: u32, wishes: &PaneWishes) -> Result<()> {
        self.findings.texel = None;
        let through_picture = || self.findings.pointed.as_ref()?.spot.texel(texture, level);
        let Some((layer, texel)) = wishes.texel.or_else(through_picture) else { return Ok(()) };
        let region = Region::texel(level, layer, texel);
        let read = || self.reader.texels(texture, region).map(|texels| texels.values[0]);
        self.findings.texel = Some((layer, texel, *self.value.try_get((texture.id.clone(), region), read)?));
        Ok(())
    }
}

fn thumbnail(context: &Context, reader: &mut TextureReader, texture: &FrameTexture) -> Result<TextureHandle> {
    let level = (texture.size.max_element() / THUMBNAIL_SIDE).max(1).ilog2().min(texture.levels() - 1);
    let layer = match texture.shape {
        Shape::Cube => THUMBNAIL_FACE,
        Shape::Flat | Shape::Volume => texture.size_at(level).z / 2,
    };
    let values = reader.texels(texture, Region::whole(texture, level, layer, THUMBNAIL_SIDE))?;
    Ok(context.load_texture("thumbnail", as_image(texture, &values, &Pane::default()), CRISP))
}

/// With the top row first. What is see-through is premultiplied in stored values, as egui blends.
fn as_image(texture: &FrameTexture, values: &Grid<Vec4>, pane: &Pane) -> ColorImage {
    let colors = values.map(|read| {
        let texel = texture.shown(read, pane).clamp(Vec4::ZERO, Vec4::ONE);
        let [red, green, blue, alpha] = (texel * Vec3::splat(texel.w).extend(1.0)).to_array().map(to_byte);
        Color32::from_rgba_premultiplied(red, green, blue, alpha)
    });
    let [width, height] = values.size.to_array().map(|side| side as usize);
    ColorImage::new([width, height], colors.values.rchunks(width).flatten().copied().collect())
}
