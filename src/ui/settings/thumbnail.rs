//! A small picture of the texture that a key stands for, which opens it in the pane.

use egui::{Sense, Stroke, StrokeKind, Ui};

use super::context::KeyContext;
use crate::render::FrameTexture;
use crate::scene::keys::{EnvironmentKey, IrradianceKey, MaterialKey, ObjectKey, ReflectionKey, SceneKey, ShadowsKey};
use crate::ui::widgets::overlay::paint_texture;
use crate::ui::widgets::theme::palette;
use crate::workspace::{PaneFindings, Status};

pub fn texture_of<'a>(context: &KeyContext, status: &Status<'a>) -> Option<&'a FrameTexture> {
    let word = match (&context.key, context.object_key().map(|(_, key)| key)) {
        (SceneKey::Environment(EnvironmentKey::Map), _) => "sky",
        (SceneKey::Irradiance(IrradianceKey::Volume), _) => "irradiance",
        (SceneKey::Shadows(ShadowsKey::Method), _) => "shadow",
        (_, Some(ObjectKey::Material(MaterialKey::VolumeMap))) => "volume",
        (_, Some(ObjectKey::Reflection(ReflectionKey::Method))) => "reflection",
        _ => crate::scene::Choice::name(context.map()?),
    };
    let object = context.subject.as_ref().map(|subject| subject.index);
    let part = context.subject.as_ref().and_then(|subject| subject.part.as_ref());
    let is_of_part = |texture: &'a FrameTexture| {
        texture.parts.is_empty() || status.parts_with(texture).any(|own| part.is_none_or(|part| own.name == *part))
    };
    let is_named = |texture: &FrameTexture| texture.names[0].rsplit('.').next() == Some(word);
    status.pane.textures.iter().find(|texture| texture.object == object && is_named(texture) && is_of_part(texture))
}

/// Returns whether the thumbnail was clicked.
pub fn show(ui: &mut Ui, findings: &PaneFindings, texture: &FrameTexture) -> bool {
    let (rect, response) = ui.allocate_exact_size(egui::Vec2::splat(ui.spacing().interact_size.y), Sense::click());
    let label = format!("Show {}", texture.names[0]);
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, &label));
    let rect = rect.expand(1.0);
    findings.thumbnail(&texture.id).inspect(|thumbnail| paint_texture(ui, &thumbnail.image, rect));
    let color = if response.hovered() || response.has_focus() {
        palette(ui).accent
    } else {
        palette(ui).faint.gamma_multiply(0.5)
    };
    ui.painter().rect_stroke(rect, 0.0, Stroke::new(1.0, color), StrokeKind::Inside);
    response.on_hover_cursor(egui::CursorIcon::PointingHand).on_hover_text("Shows this texture in the pane.").clicked()
}
