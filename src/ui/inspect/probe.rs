//! The probe: why one pixel looks as it does.

use egui::{Color32, Grid, Pos2, Rect, RichText, Sense, Stroke, StrokeKind, Ui, pos2, vec2};
use egui_plot::{Line, Plot, Points};
use glam::{IVec2, Vec2, Vec3};

use crate::asset::{Block, encode_srgb, to_byte};
use crate::render::{FrameTexture, Probed, Ray, Term, Texel};
use crate::scene::{Gamma, Map, Probe, Shading};
use crate::ui::widgets::block;
use crate::ui::widgets::controls::name_end;
use crate::ui::widgets::footprint::{paint_ellipse, paint_reads};
use crate::ui::widgets::keyboard::{all_keys_are_free, arrows};
use crate::ui::widgets::theme::{ACCENT, BLUE, GREEN, palette, subheading};
use crate::workspace::{Loupe, Probing, Status, Workspace};

/// The length of a name that fits in the table.
const NAME_LETTERS: usize = 26;
const LOUPE_PIXELS: i32 = Loupe::PIXELS as i32;

/// Keeps the probe on the same point of the scene when the picture's shape changes, as it does when a panel opens.
#[derive(Default)]
pub struct Anchor {
    /// The last `probe.at`, and its distance from the middle in picture heights.
    held: Option<(Vec2, f32)>,
}

impl Anchor {
    pub fn hold(&mut self, probe: &mut Probe, aspect: f32) {
        let held = self.held.filter(|(at, _)| *at == probe.at && probe.enabled).map(|(_, offset)| offset);
        let own = (probe.at.x - 0.5) * aspect;
        if let Some(offset) = held.filter(|offset| *offset != own) {
            probe.at.x = (0.5 + offset / aspect).clamp(0.0, 1.0);
        }
        self.held = probe.enabled.then_some((probe.at, held.unwrap_or(own)));
    }
}

/// Marks the probed pixel, and lets the arrow keys move it.
pub fn overlay(ui: &Ui, probe: &mut Probe, status: &Status, rect: Rect) {
    let size = status.size.max(glam::UVec2::ONE);
    let pressed = if all_keys_are_free(ui.ctx()) { arrows(ui) } else { egui::Vec2::ZERO };
    let nudge = IVec2::new(pressed.x as i32, pressed.y as i32);
    if nudge != IVec2::ZERO {
        probe.at =
            (((probe.pixel(size).as_ivec2() + nudge).as_vec2() + 0.5) / size.as_vec2()).clamp(Vec2::ZERO, Vec2::ONE);
    }
    let at = rect.lerp_inside(vec2(probe.at.x, probe.at.y));
    for (width, color) in [(3.5, Color32::BLACK), (1.5, Color32::WHITE)] {
        ui.painter_at(rect).circle_stroke(at, 7.0, Stroke::new(width, color));
    }
}

pub fn show(ui: &mut Ui, workspace: &Workspace, status: &Status) {
    let scene = &workspace.document.scene;
    let findings = status.findings;
    let Some(magnified) = &findings.loupe else {
        ui.label("With the probe on, click a pixel in the picture, and nudge it with the arrow keys.");
        return;
    };
    let shown = |color: Vec3| {
        let [red, green, blue] =
            (if scene.output.gamma == Gamma::Srgb { color.map(encode_srgb) } else { color }).to_array().map(to_byte);
        Color32::from_rgb(red, green, blue)
    };
    let side = ((ui.available_width() - ui.spacing().item_spacing.x) / 2.0).min(190.0);
    ui.horizontal(|ui| {
        loupe(ui, magnified, side);
        findings.probing.found().inspect(|probed| footprint(ui, probed, side, &shown));
    });
    let Some(probed) = findings.probing.found() else {
        ui.label(if matches!(findings.probing, Probing::Pending) {
            "Preparing the probe…"
        } else {
            "No object is drawn at this pixel."
        });
        return;
    };
    if scene.is_reference() {
        ui.weak("The probe does not follow the reference's rays: these are the live shading's figures.");
    }
    let heading = |ui: &mut Ui, text: &str| _ = ui.label(subheading(text));
    let pair = |value: Vec2| format!("{:.5}, {:.5}", value.x, value.y);
    let mut rows = vec![
        (
            "Object",
            scene.objects.get_index(probed.object).map(|(name, _)| name_end(name, NAME_LETTERS)).unwrap_or_default(),
        ),
        ("s, t", pair(probed.st)),
        ("Per pixel across", pair(probed.dx)),
        ("Per pixel down", pair(probed.dy)),
    ];
    let of_several = status.assets.objects.get(probed.object).filter(|object| object.named_parts.len() > 1);
    if let Some(part) = of_several.and_then(|object| object.parts.get(probed.part)) {
        rows.insert(1, ("Part", name_end(&part.name, NAME_LETTERS)));
    }
    if let Some(footprint) = probed.footprint {
        rows.push(("Footprint", format!("{:.2} × {:.2} texels", footprint.major, footprint.minor)));
        rows.push(("ρ and λ", format!("{:.2} texels, {:.2}", footprint.rho, footprint.rho.log2())));
        rows.push(("Level read", format!("{:.2}", footprint.lambda.max(0.0))));
    }
    table(ui, "lookup", rows.into_iter().map(|(name, value)| (None, name.into(), value)));

    if let Some(ray) = &probed.ray {
        heading(ui, "The ray, from the side");
        side_view(ui, ray);
    }
    let light_name = |index: usize| scene.lights.get_index(index).map(|(name, _)| name.clone()).unwrap_or_default();
    for test in &probed.shadows {
        heading(ui, &format!("Shadow map of {}", light_name(test.light)));
        let stored = test.stored.map_or("nothing".into(), |depth| format!("{depth:.4}"));
        ui.label(format!(
            "The point, with its bias, is at depth {:.4}; the map holds {stored}. {:.0}% is lit.",
            test.point,
            100.0 * test.lit
        ));
    }

    if let Some(baked) = probed.irradiance {
        heading(ui, "The irradiance volume");
        let rows = [
            ("Sky light left", format!("{:.0}%", 100.0 * baked.w)),
            ("Bounced light", format!("{:.3} {:.3} {:.3}", baked.x, baked.y, baked.z)),
        ];
        table(ui, "irradiance", rows.into_iter().map(|(name, value)| (None, name.into(), value)));
    }
    if !probed.layers.is_empty() {
        heading(ui, "Layers at this point");
        let row = |&(map, value): &(Map, Vec3)| {
            let numbers = match map {
                Map::IridescenceThickness => format!("{:.0} nm", value.x),
                _ if map.is_color() || map.is_normals() => format!("{:.3} {:.3} {:.3}", value.x, value.y, value.z),
                _ => format!("{:.3}", value.x),
            };
            (None, layer_name(map).into(), numbers)
        };
        table(ui, "layers", probed.layers.iter().map(row));
    }

    heading(ui, "Terms of the colour");
    let part = status.assets.objects.get(probed.object).and_then(|object| object.parts.get(probed.part));
    let is_unlit = part.is_some_and(|part| part.material.shading == Shading::Unlit);
    let name = |term: Term| match term {
        Term::Emission => "Emission".into(),
        Term::Indirect if is_unlit => "Unlit colour".into(),
        Term::Indirect => "Indirect light".into(),
        Term::Transmitted => "Seen through".into(),
        Term::Light(index) => format!("Light {}", light_name(index)),
        Term::Texture => "Texture combine".into(),
        Term::Reflection => "Reflection".into(),
        Term::Fog => "Fog".into(),
        Term::Output => "Exposure, tone, view".into(),
    };
    let terms = probed.terms.iter().map(|(term, color)| (name(*term), *color)).chain([("Sum".into(), probed.color)]);
    table(
        ui,
        "terms",
        terms.map(|(name, color)| {
            (Some(shown(color)), name, format!("{:+.3} {:+.3} {:+.3}", color.x, color.y, color.z))
        }),
    );

    if !probed.texels.is_empty() {
        heading(ui, &format!("Reads of the colour map: {}, the heaviest first", probed.texels.len()));
        let mut texels = probed.texels.clone();
        texels.sort_by(|a, b| b.weight.abs().total_cmp(&a.weight.abs()));
        let row = |texel: &Texel| {
            let place = probed.wrapped(texel).map_or("the border".into(), |at| format!("texel {}, {}", at.x, at.y));
            let name = format!("Level {}, {place}", texel.level);
            (Some(shown(texel.value.truncate())), name, format!("{:.4}", texel.weight))
        };
        table(ui, "texels", texels.iter().take(16).map(row));
        ui.label(RichText::new("Texels are counted from 0, 0 at the bottom left.").small().weak());
        if let Some(stored) =
            block_of(status, probed, &texels[0]).filter(|_| !workspace.shows_other_at(workspace.document.probe.at.x))
        {
            heading(ui, "The block of the heaviest");
            block::show(ui, &stored);
        }
    }
}

fn layer_name(map: Map) -> &'static str {
    match map {
        Map::SpecularStrength => "Specular strength",
        Map::SpecularTint => "F0, if not metal",
        Map::Transmission => "Transmission",
        Map::Thickness => "Path inside",
        Map::Clearcoat => "Clear coat",
        Map::ClearcoatRoughness => "Coat's roughness",
        Map::ClearcoatNormal => "Coat's normal",
        Map::Sheen => "Sheen",
        Map::SheenRoughness => "Sheen's roughness",
        Map::Anisotropy => "Anisotropy",
        Map::Iridescence => "Iridescence",
        _ => "Film's thickness",
    }
}

/// The compressed block that holds a texel. None unless the probed object has exactly one colour map, in blocks.
fn block_of<'a>(status: &Status<'a>, probed: &Probed, texel: &Texel) -> Option<Block<'a>> {
    let is_own = |texture: &&FrameTexture| texture.object == Some(probed.object) && texture.map == Some(Map::Color);
    let mut maps = status.pane.textures.iter().filter(is_own);
    let only = maps.next().filter(|_| maps.next().is_none())?;
    only.packed.as_ref()?.block(texel.level as usize, probed.wrapped(texel)?)
}

fn table(ui: &mut Ui, name: &str, rows: impl Iterator<Item = (Option<Color32>, String, String)>) {
    Grid::new(name).spacing(vec2(8.0, 0.0)).min_col_width(0.0).min_row_height(17.0).show(ui, |ui| {
        for (swatch, label, value) in rows {
            if let Some(color) = swatch {
                let (rect, _) = ui.allocate_exact_size(vec2(12.0, 12.0), Sense::hover());
                ui.painter().rect(rect, 2.0, color, Stroke::new(1.0, palette(ui).faint), StrokeKind::Outside);
            }
            ui.weak(label);
            ui.monospace(value);
            ui.end_row();
        }
    });
}

fn loupe(ui: &mut Ui, Loupe { pixels, middle }: &Loupe, side: f32) {
    let (rect, response) = ui.allocate_exact_size(vec2(side, side), Sense::hover());
    response.on_hover_text("The picture's own pixels round the probed one.");
    let cell = |at: IVec2| {
        Rect::from_min_size(
            rect.min + vec2(at.x as f32, at.y as f32) * side / LOUPE_PIXELS as f32,
            rect.size() / LOUPE_PIXELS as f32,
        )
    };
    let mut mesh = egui::Mesh::default();
    for at in (0..LOUPE_PIXELS * LOUPE_PIXELS).map(|index| IVec2::new(index % LOUPE_PIXELS, index / LOUPE_PIXELS)) {
        let pixel = middle.as_ivec2() + at - LOUPE_PIXELS / 2;
        let size = pixels.size.as_ivec2();
        if pixel.cmpge(IVec2::ZERO).all() && pixel.cmplt(size).all() {
            let [red, green, blue, _] =
                pixels.texel(pixel.with_y(size.y - 1 - pixel.y).as_uvec2(), false).to_array().map(to_byte);
            mesh.add_colored_rect(cell(at), Color32::from_rgb(red, green, blue));
        }
    }
    ui.painter().add(mesh);
    ui.painter().rect_stroke(cell(IVec2::splat(LOUPE_PIXELS / 2)), 0.0, Stroke::new(1.5, ACCENT), StrokeKind::Outside);
}

/// Draws the pixel's footprint over the texture, with a dot on each texel that was read, sized by its weight.
fn footprint(ui: &mut Ui, probed: &Probed, side: f32, shown: &dyn Fn(Vec3) -> Color32) {
    let (Some(ellipse), Some(first)) = (probed.footprint, probed.backdrop.first()) else { return };
    let (rect, response) = ui.allocate_exact_size(vec2(side, side), Sense::hover());
    response.on_hover_text("The pixel's footprint on the colour map. Dots are the texels read, by weight: blue in the finer level, green in the coarser, red if negative.");
    let painter = ui.painter_at(rect);
    let texel_size = |texel: &Texel| ellipse.map_size / probed.level_size(texel).as_vec2();
    let span =
        (2.0 * ellipse.major).clamp(7.0 * texel_size(first).max_element(), 22.0 * texel_size(first).max_element());
    let on_screen = |place: Vec2| -> Pos2 {
        let offset = (place - ellipse.middle) * side / span;
        pos2(rect.center().x + offset.x, rect.center().y - offset.y)
    };
    let mut mesh = egui::Mesh::default();
    for texel in &probed.backdrop {
        let corners = [texel.place, texel.place + 1.0].map(|corner| on_screen(corner * texel_size(texel)));
        mesh.add_colored_rect(Rect::from_two_pos(corners[0], corners[1]), shown(texel.value.truncate()));
    }
    painter.add(mesh);
    paint_reads(&painter, probed, |texel| on_screen((texel.place + 0.5) * texel_size(texel)).into(), 1.0);
    paint_ellipse(&painter, &ellipse, on_screen);
}

fn side_view(ui: &mut Ui, ray: &Ray) {
    let scale = f64::from(ray.texels_a_unit.max(1e-3));
    let on_ray = |along: f32| [f64::from(along) * scale, f64::from(ray.start_height + ray.rise * along)];
    let profile: Vec<[f64; 2]> = ray.profile.iter().map(|point| [f64::from(point.x) * scale, point.y.into()]).collect();
    let faint = palette(ui).faint;
    let plot = Plot::new("side view")
        .sense(Sense::hover())
        .height(115.0)
        .include_y(0.0)
        .include_y(1.0)
        .show_grid(false)
        .show_axes(false)
        .allow_scroll(false);
    plot.allow_drag(false).allow_zoom(false).show(ui, |plot| {
        plot.line(Line::new("Surface", profile).color(faint).fill(0.0).fill_alpha(0.35));
        plot.line(Line::new("Ray", vec![on_ray(0.0), on_ray(ray.length)]).color(BLUE));
        plot.points(
            Points::new("Steps", ray.steps.iter().copied().map(on_ray).collect::<Vec<_>>()).radius(2.5).color(BLUE),
        );
        plot.points(Points::new("True hit", vec![on_ray(ray.true_hit)]).radius(6.0).filled(false).color(GREEN));
        plot.points(Points::new("Hit found", vec![on_ray(ray.hit)]).radius(3.5).color(ACCENT));
    });
    let miss = (ray.hit - ray.true_hit).abs() * ray.texels_a_unit;
    ui.label(format!(
        "{} steps (blue) found a hit (orange) {miss:.2} texels from the true one (green).",
        ray.steps.len()
    ));
}
