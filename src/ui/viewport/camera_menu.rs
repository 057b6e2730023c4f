//! The Camera menu: how it is steered, a file's cameras, and saved views.

use egui::containers::menu::{MenuButton, MenuConfig};
use egui::{Button, Key, PopupCloseBehavior, TextEdit, Ui};
use glam::Vec2;

use super::picking::point_at;
use super::steering::Steering;
use crate::asset::Bounds;
use crate::import::Viewpoint;
use crate::library::Severity;
use crate::scene::{Camera, Choice, Object, Scene};
use crate::text::numbered;
use crate::ui::commands::Command;
use crate::ui::widgets::controls::spoken;
use crate::ui::widgets::keyboard::scrolled_menu;
use crate::workspace::{Cue, Status, Workspace};

pub const WIDTH: f32 = 66.0;
/// While walking, the target is at most this share of the scene's radius ahead. It sets the speed and the near plane.
const WALKING_REACH: f32 = 0.5;

#[derive(Default)]
pub struct CameraMenu {
    pub steering: Steering,
    /// The name for the next saved view.
    name: String,
}

impl CameraMenu {
    pub fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
        let bar = ui.max_rect();
        let config = MenuConfig::new().close_behavior(PopupCloseBehavior::CloseOnClickOutside);
        let (button, _) = MenuButton::new("Camera").config(config).ui(ui, |ui| {
            ui.set_width(230.0);
            scrolled_menu(ui, bar, |ui| self.entries(ui, workspace, status));
        });
        button.on_hover_text("Orbiting, walking and flying, a file's cameras, and saved views.");
    }

    fn entries(&mut self, ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
        for &steering in Steering::ALL {
            if ui
                .radio_value(&mut self.steering, steering, spoken(steering.name()))
                .on_hover_text(steering.help())
                .clicked()
            {
                self.adapt(&mut workspace.document.scene, status);
                ui.close();
            }
        }
        ui.separator();
        if ui
            .add(Button::new("Frame the selection").shortcut_text("F"))
            .accessible_name("Frame the selection")
            .clicked()
        {
            workspace.selection.cues.push(Cue::FramingAsked);
            ui.close();
        }
        Command::Magnifier.button(ui, workspace);
        ui.separator();
        match file_cameras(ui, &workspace.document.scene, status).or(saved_views(ui, workspace)) {
            Some(camera) if camera.is_within_limits() => {
                workspace.document.scene.camera = camera;
                ui.close();
            }
            Some(_) => {
                workspace.say(Severity::Warning, "That camera is at its own target, or too far from the origin.")
            }
            None => {}
        }
        self.saving(ui, workspace);
    }

    /// Brings the target near enough for walking indoors.
    fn adapt(&self, scene: &mut Scene, status: &Status) {
        let placed = scene.objects.values().zip(&status.assets.objects);
        let bounds =
            placed.filter_map(|(object, own)| Some(own.parts.first()?.bounds.transformed(object.transform(0.0))));
        let reach = WALKING_REACH * bounds.flat_map(|bounds| bounds.corners()).collect::<Bounds>().radius();
        let Camera { position, target, fov } = scene.camera;
        let nearer = Camera { position, target: position.lerp(target, reach / scene.camera.distance()), fov };
        if self.steering != Steering::Orbit && reach < scene.camera.distance() && nearer.is_within_limits() {
            scene.camera = nearer;
        }
    }

    fn saving(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        let field = ui
            .add(TextEdit::singleline(&mut self.name).hint_text("A name for this view"))
            .accessible_name("Name of the view");
        let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if ui
            .button("Save this view")
            .on_hover_text("Adds the camera to this list. It is saved with the scene.")
            .clicked()
            || is_entered
        {
            // A dot or an equals sign would end the key's path.
            let typed = std::mem::take(&mut self.name).trim().replace(['.', '='], "_");
            let contents = &mut workspace.document.contents;
            let name = numbered(if typed.is_empty() { "view" } else { &typed })
                .find(|name| !contents.views.contains_key(name));
            contents.views.insert(name.unwrap_or(typed), contents.scene.camera.clone());
        }
    }
}

/// Returns the camera that was chosen.
fn file_cameras(ui: &mut Ui, scene: &Scene, status: &Status) -> Option<Camera> {
    let mut chosen = None;
    for (object, prepared) in scene.objects.values().zip(&status.assets.objects) {
        for viewpoint in &prepared.cameras {
            if ui.add(Button::new(&viewpoint.name).truncate()).on_hover_text("A camera of the model's file.").clicked()
            {
                chosen = Some(placed(viewpoint, object, scene, status));
            }
        }
    }
    chosen
}

/// A file's camera in the world. Its target is the surface that it looks at, if there is one.
fn placed(viewpoint: &Viewpoint, object: &Object, scene: &Scene, status: &Status) -> Camera {
    let to_world = object.transform(scene.animation.time);
    let position = to_world.transform_point3(viewpoint.position);
    let ahead = to_world.transform_vector3(viewpoint.direction).normalize_or_zero() * scene.camera.distance();
    let camera = Camera { position, target: position + ahead, fov: viewpoint.fov };
    let seen = point_at(&Scene { camera: camera.clone(), ..scene.clone() }, status.assets, Vec2::ZERO);
    Camera { target: seen.unwrap_or(camera.target), ..camera }
}

fn saved_views(ui: &mut Ui, workspace: &mut Workspace) -> Option<Camera> {
    let mut chosen = None;
    workspace.document.views.retain(|name, camera| {
        let row = ui.horizontal(|ui| {
            let button = Button::new((name.as_str(), egui::Atom::grow())).truncate();
            if ui.add_sized([ui.available_width() - 26.0, 20.0], button).on_hover_text("A saved view.").clicked() {
                chosen = Some(camera.clone());
            }
            ui.button("×")
                .accessible_name(format!("Remove the view {name}"))
                .on_hover_text("Removes this view.")
                .clicked()
        });
        !row.inner
    });
    chosen
}
