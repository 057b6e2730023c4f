//! The numbers for the hovered texel or pixel.

use egui::{Label, RichText, Ui};
use glam::{UVec2, Vec2, Vec4};

use super::sheet::face_name;
use crate::asset::Shape;
use crate::bake::environment::cube_direction;
use crate::render::{Content, FrameTexture};
use crate::ui::widgets::controls::short;
use crate::ui::widgets::theme::{FLIPPED, OVERLAP, SEAM, on_panel};
use crate::workspace::{Marks, Pointed, Status, Workspace};

const HELP: &str = "Point at the picture to see what a pixel reads, or at the texture to see where a texel shows. \
                    Drag to pan, and scroll to zoom.";

pub fn number(value: f32) -> String {
    match value.abs() {
        f32::INFINITY => "none".into(),
        size if size > 0.0 && size < 1e-3 => format!("{value:.1e}"),
        _ => short(value.into()),
    }
}

/// The stored value of each channel, as text.
pub fn stored_numbers(texture: &FrameTexture, read: Vec4) -> Vec<String> {
    texture.stored(read).to_array().into_iter().take(texture.channels()).map(number).collect()
}

pub fn show(ui: &mut Ui, workspace: &mut Workspace, status: &Status, texture: &FrameTexture, level: u32) {
    ui.spacing_mut().item_spacing.y = 1.0;
    ui.spacing_mut().interact_size.y = 14.0;
    let findings = status.pane;
    let mut rows = findings.texel.map(|texel| of_texel(texture, level, texel)).unwrap_or_default();
    rows.extend(findings.marks.iter().map(of_marks));
    rows.extend(findings.pointed.iter().flat_map(|pointed| of_pixel(pointed, texture)));
    rows.extend(findings.is_linking.then(|| ("Link", "compiling a shader…".into())));
    if rows.is_empty() {
        ui.label(RichText::new(HELP).small().weak());
        legend(ui, workspace, status, texture);
    }
    for (name, value) in rows {
        ui.horizontal_top(|ui| {
            let name = ui.label(RichText::new(name).small().weak());
            ui.add_space((56.0 - name.rect.width()).max(0.0));
            ui.add(Label::new(RichText::new(value).small()).wrap());
        });
    }
}

type Row = (&'static str, String);

fn of_texel(texture: &FrameTexture, level: u32, (layer, texel, read): (u32, UVec2, Vec4)) -> Vec<Row> {
    let within = match texture.shape {
        Shape::Flat => String::new(),
        Shape::Cube => format!(" on face {}", face_name(layer)),
        Shape::Volume => format!(" in slice {layer}"),
    };
    let stored = stored_numbers(texture, read).join("  ");
    let decoded: Vec<String> =
        read.to_array()[..texture.channels().min(3)].iter().map(|value| format!("{value:.3}")).collect();
    let value = match texture.content {
        Content::Depth { is_positional: true, .. } => ("Distance", format!("{stored}, along the light's view")),
        Content::Depth { .. } => ("Distance", format!("{stored}, from the front of the map")),
        Content::Error => ("Off by", stored),
        _ if texture.largest_stored().is_none() => ("Stored", stored),
        _ if texture.packed.as_ref().is_some_and(|packed| packed.format.has_blocks()) => {
            ("Decoded", format!("{stored},  read as  {}", decoded.join("  ")))
        }
        _ => ("Stored", format!("{stored},  read as  {}", decoded.join("  "))),
    };
    let mut rows = vec![("Texel", format!("{}, {}{within} of level {level}", texel.x, texel.y)), value];
    if texture.shape == Shape::Cube {
        let toward = cube_direction(layer as usize % 6, (texel.as_vec2() + 0.5) / texture.sides_at(level).as_vec2());
        rows.push(("Direction", format!("x {:.2}   y {:.2}   z {:.2}", toward.x, toward.y, toward.z)));
    }
    rows
}

fn of_marks(marks: &Marks) -> Row {
    match marks.pixels.len() {
        0 => ("Shown in", "no pixel of the picture".into()),
        1 => ("Shown in", "1 pixel, ringed in the picture".into()),
        count => ("Shown in", format!("{count} pixels, ringed in the picture")),
    }
}

fn of_pixel(Pointed { spot, reads, triangle, .. }: &Pointed, texture: &FrameTexture) -> Vec<Row> {
    let mut rows = vec![("s, t", format!("{:.4}, {:.4}", spot.st.x, spot.st.y))];
    rows.extend(triangle.map(|triangle| {
        let [a, b, c] = triangle.weights.max(glam::Vec3::ZERO).to_array();
        ("Weights", format!("A {a:.3}    B {b:.3}    C {c:.3}"))
    }));
    let [across, down] = [spot.dx, spot.dy].map(|step| step * texture.sides_at(0).as_vec2());
    let pair = |step: Vec2| format!("({:.2}, {:.2})", step.x, step.y).replace("-0.00", "0.00");
    rows.push(("Next pixel", format!("{} across, {} down, in texels", pair(across), pair(down))));
    if let Some((footprint, reads)) = reads.as_ref().and_then(|reads| Some((reads.footprint?, &reads.texels))) {
        let mut levels: Vec<u32> = reads.iter().filter(|texel| texel.weight != 0.0).map(|texel| texel.level).collect();
        let count = levels.len();
        levels.sort_unstable();
        levels.dedup();
        let levels: Vec<String> = levels.iter().map(u32::to_string).collect();
        let (rho, lambda) = (footprint.rho, footprint.rho.log2());
        rows.push((
            "Filter",
            format!("ρ = {rho:.2}, λ = {lambda:.2}: reads {count} of level {}", levels.join(" and ")),
        ));
    }
    rows
}

fn legend(ui: &mut Ui, workspace: &mut Workspace, status: &Status, texture: &FrameTexture) {
    if !workspace.document.pane.uvs || texture.map.is_none() {
        return;
    }
    ui.add_space(4.0);
    let Some(drawing) = &status.pane.uvs else {
        ui.label(RichText::new("No UVs are drawn for coordinates that are generated.").small().weak());
        return;
    };
    ui.horizontal_wrapped(|ui| {
        let overlap = if drawing.overlap > 0.0 { (100.0 * drawing.overlap).max(0.1) } else { 0.0 };
        let entries = [
            (SEAM, format!("Seam edges: {}", drawing.seams), "Neighbours on the mesh that lie apart in the texture."),
            (
                OVERLAP,
                format!("Overlap: {}%", short(overlap.into())),
                "Of the UVs in view, the area with several triangles.",
            ),
            (FLIPPED, format!("Flipped: {}", drawing.flipped), "Triangles that show the texture mirrored."),
        ];
        for (color, text, help) in entries {
            ui.label(RichText::new(text).size(12.0).color(on_panel(ui, color))).on_hover_text(help);
            ui.add_space(4.0);
        }
    });
    let object = texture.object.and_then(|index| workspace.document.scene.objects.get_index_mut(index));
    if let Some((_, object)) = object.filter(|(_, object)| object.has_moved_uvs()) {
        ui.add_space(4.0);
        if ui.button("Put the UVs back").clicked() {
            object.put_uvs_back();
        }
    }
}
