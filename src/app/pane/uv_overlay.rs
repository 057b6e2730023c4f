//! Keeps the drawing of a mesh's UVs up to date; for a large mesh, on another thread.

use std::sync::mpsc::{Receiver, TryRecvError, channel};
use std::sync::{Arc, OnceLock};

use egui::{Context, TextureOptions};

use super::uv_drawing::{UvMesh, draw_uvs};
use crate::app::live_picture::LivePicture;
use crate::background;
use crate::render::FrameTexture;
use crate::ui::{PaneFindings, UvDrawing, UvView};

/// A mesh of no more triangles is drawn at once, so that it follows a drag without lag.
const FEW_TRIANGLES: usize = 20_000;

#[derive(Default)]
pub struct UvOverlay {
    /// What was last drawn, or is being drawn.
    asked: Option<(Vec<UvMesh>, UvView)>,
    running: Option<Receiver<UvDrawing>>,
}

impl UvOverlay {
    pub fn is_busy(&self) -> bool {
        self.running.is_some()
    }

    pub fn update(
        &mut self,
        context: &Context,
        findings: &mut PaneFindings,
        texture: &FrameTexture,
        view: Option<UvView>,
        main: &LivePicture,
    ) {
        match self.running.as_ref().map(Receiver::try_recv) {
            Some(Err(TryRecvError::Empty)) => return,
            Some(drawn) => (findings.uvs, self.running) = (drawn.ok(), None),
            None if main.is_waiting() => return,
            None => {}
        }
        let wanted = self.meshes(texture, main).filter(|meshes| !meshes.is_empty()).zip(view);
        findings.uvs.take_if(|_| wanted.is_none());
        if wanted == self.asked {
            return;
        }
        self.asked = wanted.clone();
        let Some((meshes, view)) = wanted else { return };
        let is_small = meshes.iter().map(|uvs| uvs.mesh.triangles.len()).sum::<usize>() <= FEW_TRIANGLES;
        let context = context.clone();
        let draw = move || {
            let drawn = draw_uvs(&meshes, view, context.pixels_per_point());
            let image = context.load_texture("UVs", drawn.image, TextureOptions::LINEAR);
            context.request_repaint();
            UvDrawing { view, image, seams: drawn.seams, flipped: drawn.flipped, overlap: drawn.overlap }
        };
        if is_small {
            findings.uvs = Some(draw());
        } else {
            let (sender, receiver) = channel();
            background::spawn("UVs", move || _ = sender.send(draw()));
            self.running = Some(receiver);
        }
    }

    fn meshes(&self, texture: &FrameTexture, main: &LivePicture) -> Option<Vec<UvMesh>> {
        let (object, prepared) = main.scene.objects.values().zip(&main.assets.objects).nth(texture.object?)?;
        let of_part = |number: &usize| {
            let part = prepared.parts.get(*number)?;
            let source = part.uv_source(object, texture.map?, main.scene.animation.time)?;
            let mesh = part.geometry.mesh.clone();
            let mut known = self.asked.iter().flat_map(|(meshes, _)| meshes);
            let known = known.find(|old| Arc::ptr_eq(&old.mesh, &mesh) && old.source.is_second == source.is_second);
            let edges = known.map_or_else(|| Arc::new(OnceLock::new()), |old| old.edges.clone());
            Some(UvMesh { mesh, source, edges })
        };
        Some(texture.parts.iter().filter_map(of_part).collect())
    }
}
