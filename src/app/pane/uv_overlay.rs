//! Keeps the drawing of a mesh's UVs up to date.

use std::sync::{Arc, OnceLock};

use egui::{Context, TextureOptions};

use super::uv_drawing::{UvMesh, draw_uvs};
use crate::app::live_picture::LivePicture;
use crate::background::{Latest, Task};
use crate::error::Result;
use crate::render::FrameTexture;
use crate::workspace::{PaneFindings, UvDrawing, UvView};

#[derive(Default)]
pub struct UvOverlay(Latest<(Vec<UvMesh>, UvView), UvDrawing>);

impl UvOverlay {
    pub fn is_busy(&self) -> bool {
        self.0.is_busy()
    }

    pub fn collect(&mut self, findings: &mut PaneFindings) -> Result<()> {
        self.0.deliver(&mut findings.uvs)
    }

    pub fn request(
        &mut self,
        context: &Context,
        findings: &mut PaneFindings,
        texture: &FrameTexture,
        view: Option<UvView>,
        main: &LivePicture,
    ) -> Result<()> {
        if main.is_waiting() {
            return Ok(());
        }
        let Some((meshes, view)) = self.meshes(texture, main).filter(|meshes| !meshes.is_empty()).zip(view) else {
            (self.0, findings.uvs) = Default::default();
            return Ok(());
        };
        let context = context.clone();
        self.0.request((meshes.clone(), view), |_| {
            Ok(Some(Task::spawn("the UVs", move |_| {
                let drawn = draw_uvs(&meshes, view, context.pixels_per_point());
                let image = context.load_texture("UVs", drawn.image, TextureOptions::LINEAR);
                Ok(UvDrawing { view, image, seams: drawn.seams, flipped: drawn.flipped, overlap: drawn.overlap })
            })))
        })
    }

    fn meshes(&self, texture: &FrameTexture, main: &LivePicture) -> Option<Vec<UvMesh>> {
        let (object, prepared) = main.scene.objects.values().zip(&main.assets.objects).nth(texture.object?)?;
        let of_part = |number: &usize| {
            let part = prepared.parts.get(*number)?;
            let source = part.uv_source(object, texture.map?, main.scene.animation.time)?;
            let mesh = part.geometry.mesh.clone();
            let mut known = self.0.asked().into_iter().flat_map(|(meshes, _)| meshes);
            let known = known.find(|old| Arc::ptr_eq(&old.mesh, &mesh) && old.source.is_second == source.is_second);
            let edges = known.map_or_else(|| Arc::new(OnceLock::new()), |old| old.edges.clone());
            Some(UvMesh { mesh, source, edges })
        };
        Some(texture.parts.iter().filter_map(of_part).collect())
    }
}
