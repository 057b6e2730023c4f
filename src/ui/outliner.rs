//! The Outliner panel: the scene's objects, their parts and the lights, each with a small picture.

use egui::{Color32, FontId, Rect, Response, Stroke, Ui, pos2, vec2};

use super::widgets::controls::{elided, spoken};
use super::widgets::keyboard::scrolled;
use super::widgets::list::{self, SearchField, paint_line};
use super::widgets::theme::{palette, subheading};
use crate::scene::{Choice, Light, Map};
use crate::workspace::{Focus, Listed, Panel, Status, Workspace};

const THUMBNAIL: f32 = 32.0;
const INDENT: f32 = 14.0;
/// A longer list has a search field.
const MOST_UNSEARCHED: usize = 12;

#[derive(Default)]
pub struct Outliner {
    search: SearchField,
    /// The selection that was last scrolled to.
    followed: Option<Listed>,
}

impl Outliner {
    pub fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
        let count: usize = status.assets.objects.iter().map(|object| object.named_parts.len()).sum();
        if count > MOST_UNSEARCHED || !self.search.is_empty() {
            self.search.show(ui, "Find a part", None);
        }
        scrolled(ui, workspace.document.id, |ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            self.objects(ui, workspace, status);
            heading(ui, "Lights");
            let lights = &workspace.document.scene.lights;
            let selected = (workspace.selection.focus == Focus::Light).then_some(workspace.selection.light);
            let clicked = lights
                .iter()
                .enumerate()
                .filter(|(index, (name, light))| light_row(ui, name, light, selected == Some(*index)));
            if let Some((index, _)) = clicked.last() {
                (workspace.selection.focus, workspace.selection.light) = (Focus::Light, index);
                workspace.reveal(Panel::Properties);
            }
            heading(ui, "Scene");
            surroundings(ui, workspace, status);
        });
    }

    fn objects(&mut self, ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
        heading(ui, "Objects");
        let selected = (workspace.selection.object, workspace.selection.part.clone());
        let has_moved = self.followed.replace(selected.clone()).is_some_and(|followed| followed != selected);
        for index in 0..workspace.document.scene.objects.len() {
            let own = workspace.document.scene.objects.keys()[index].clone();
            let parts =
                status.assets.objects.get(index).map(|object| &object.named_parts).filter(|parts| parts.len() > 1);
            let parts = parts.into_iter().flat_map(|parts| parts.keys()).map(|name| (name.clone(), Some(name.clone())));
            for (name, part) in [(own, None)].into_iter().chain(parts).filter(|(name, _)| self.search.matches(name)) {
                let listed = (index, part);
                let is_selected = workspace.selection.focus == Focus::Object && listed == selected;
                let response = object_row(ui, workspace, status, (&name, &listed), is_selected);
                if is_selected && has_moved {
                    response.scroll_to_me(None);
                }
                if response.clicked() {
                    workspace.select(index);
                    workspace.select_part(listed.1);
                }
            }
        }
    }
}

fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(4.0);
    ui.label(subheading(text));
    ui.add_space(3.0);
}

/// Paints a row's two lines, and returns the square for its picture.
fn paint_row(ui: &Ui, rect: Rect, name: &str, detail: &str) -> Rect {
    let square = Rect::from_min_size(rect.min + vec2(3.0, 3.0), vec2(THUMBNAIL, THUMBNAIL));
    let (left, colors) = (square.right() + 8.0, palette(ui));
    let width = rect.right() - left - 2.0;
    paint_line(
        ui,
        pos2(left, rect.top() + 12.0),
        width,
        &elided(ui, name, width),
        (FontId::proportional(12.5), colors.strong),
    );
    paint_line(ui, pos2(left, rect.top() + 27.0), width, detail, (FontId::proportional(11.0), colors.faint));
    ui.painter().rect_filled(square, 3.0, Color32::from_rgb(52, 56, 65));
    square
}

fn object_row(
    ui: &mut Ui,
    workspace: &mut Workspace,
    status: &Status,
    (name, listed): (&str, &Listed),
    is_selected: bool,
) -> Response {
    let (index, part) = listed;
    let response = list::row(ui, THUMBNAIL + 6.0, &format!("Select {name}"), is_selected);
    if !ui.is_rect_visible(response.rect) {
        return response;
    }
    let prepared = status.assets.objects.get(*index).map_or(&[][..], |object| &object.parts);
    let is_own =
        |number: &usize| prepared.get(*number).is_some_and(|own| part.as_ref().is_none_or(|part| own.name == *part));
    let detail =
        match (0..prepared.len()).filter(is_own).map(|number| prepared[number].geometry.mesh.triangles.len()).sum() {
            0_usize if status.prepared.is_some() => "Not drawn".into(),
            0 => String::new(),
            1 => "1 triangle".into(),
            count => format!("{} triangles", with_commas(count)),
        };
    let indent = if part.is_some() { INDENT } else { 0.0 };
    let square = paint_row(ui, response.rect.with_min_x(response.rect.left() + indent), name, &detail);
    if let Some(preview) = status.survey.previews.get(listed) {
        egui::Image::new(preview).corner_radius(3).paint_at(ui, square);
    }
    let maps =
        status.pane.textures.iter().filter(|texture| texture.object == Some(*index) && texture.map == Some(Map::Color));
    workspace
        .wishes
        .thumbnails
        .extend(maps.filter(|texture| texture.parts.iter().any(is_own)).map(|texture| texture.id.clone()));
    workspace.wishes.previews.push(listed.clone());
    response.on_hover_text(name)
}

fn with_commas(count: usize) -> String {
    if count < 1000 { count.to_string() } else { format!("{},{:03}", with_commas(count / 1000), count % 1000) }
}

/// Returns whether the row was clicked.
fn light_row(ui: &mut Ui, name: &str, light: &Light, is_selected: bool) -> bool {
    let response = list::row(ui, THUMBNAIL + 6.0, &format!("Select the light {name}"), is_selected);
    let middle = paint_row(ui, response.rect, name, &spoken(light.kind.name())).center();
    let [red, green, blue] = (light.color / light.color.max_element().max(1.0)).to_array();
    let color = Color32::from(egui::Rgba::from_rgb(red, green, blue));
    ui.painter().circle_filled(middle, 5.0, color);
    for way in (0..8).map(|ray| egui::Vec2::angled(ray as f32 * std::f32::consts::FRAC_PI_4)) {
        ui.painter().line_segment([middle + way * 8.0, middle + way * 11.5], Stroke::new(1.5, color));
    }
    response.clicked()
}

fn surroundings(ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
    let response =
        list::row(ui, THUMBNAIL + 6.0, "Select the sky and the camera", workspace.selection.focus == Focus::Scene);
    let sky = workspace.document.scene.environment.map.as_ref().map_or("No sky".into(), |sky| sky.short_name());
    let square = paint_row(ui, response.rect, "Sky and camera", &sky);
    if let Some(texture) = status.pane.textures.iter().find(|texture| texture.names[0] == "sky") {
        workspace.wishes.thumbnails.push(texture.id.clone());
        if let Some(thumbnail) = status.pane.thumbnail(&texture.id) {
            egui::Image::new(&thumbnail.image).corner_radius(3).paint_at(ui, square);
        }
    }
    if response.clicked() {
        workspace.selection.focus = Focus::Scene;
        workspace.reveal(Panel::Properties);
    }
}
