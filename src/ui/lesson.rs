//! The Lesson tab: its text, its steps, and the controls that it is about.

use egui::{Button, Frame, RichText, Ui};

use super::inspect::{code::CodeWindow, compare};
use super::settings::form::Form;
use super::widgets::controls::spoken;
use super::widgets::theme::palette;
use crate::opening::OPENING_LESSON;
use crate::scene::keys::SceneKey;
use crate::scene::{CompareMode, Named};
use crate::workspace::Workspace;

pub fn show(ui: &mut Ui, form: &mut Form, code: &mut CodeWindow) {
    let lesson = form.workspace.document.lesson.clone();
    ui.label(RichText::new(&lesson.chapter).small().color(palette(ui).accent));
    ui.label(RichText::new(&lesson.title).heading().strong());
    paragraphs(ui, &lesson.text);
    if lesson.steps.is_empty() {
        ui.separator();
    } else {
        Frame::new().fill(palette(ui).card).corner_radius(5).inner_margin(7).show(ui, |ui| steps(ui, form.workspace));
    }
    controls(ui, form, &lesson.controls);
    let document = &mut form.workspace.document;
    let has_error = lesson.controls.iter().filter_map(|path| SceneKey::parse(path)).any(|key| key.has_ground_truth());
    if (has_error || document.scene.output.bounces > 0) && document.compare.mode == CompareMode::Off {
        compare::reference_button(ui, document);
    } else if compare::is_with_reference(document)
        && ui.button("Stop comparing").on_hover_text("Shows the scene alone again.").clicked()
    {
        document.compare = Default::default();
    }
    ui.separator();
    ui.horizontal(|ui| {
        neighbours(ui, form);
        code.button(ui);
    });
}

fn paragraphs(ui: &mut Ui, text: &str) {
    for paragraph in text.split("\n\n").map(str::trim).filter(|paragraph| !paragraph.is_empty()) {
        ui.label(RichText::new(paragraph).size(14.0).line_height(Some(19.0)));
        ui.add_space(3.0);
    }
}

fn steps(ui: &mut Ui, workspace: &mut Workspace) {
    ui.set_width(ui.available_width());
    let lesson = &workspace.document.lesson;
    let count = lesson.steps.len() as u32;
    let current = lesson.step.min(count);
    let row = ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        let mut chosen = None;
        for number in 1..=count {
            let button = ui.add(Button::selectable(number == current, number.to_string()).frame_when_inactive(true));
            button.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, format!("Step {number}")));
            chosen = button.on_hover_text("Sets the scene for this step.").clicked().then_some(number).or(chosen);
        }
        ui.add_space(4.0);
        (current < count && ui.button(RichText::new("Next step").color(palette(ui).accent)).clicked())
            .then_some(current + 1)
            .or(chosen)
    });
    paragraphs(ui, &lesson.steps[current as usize - 1].text);
    row.inner.into_iter().for_each(|number| workspace.go_to_step(number));
}

/// Shows the lesson's controls, grouped under their objects' names if there are several objects.
fn controls(ui: &mut Ui, form: &mut Form, paths: &[String]) {
    let owner_of = |path: &str| match SceneKey::parse(path)? {
        SceneKey::Objects(Named(name, _)) => Some(name),
        _ => None,
    };
    let mut owners: Vec<String> = paths.iter().filter_map(|path| owner_of(path)).collect();
    owners.dedup();
    for group in paths.chunk_by(|a, b| owner_of(a) == owner_of(b)) {
        if owners.len() > 1 {
            ui.label(RichText::new(spoken(&owner_of(&group[0]).unwrap_or("scene".into()))).color(palette(ui).accent));
        }
        group.iter().for_each(|path| form.row(ui, path));
    }
}

fn neighbours(ui: &mut Ui, Form { workspace, status, .. }: &mut Form) {
    let all: Vec<_> = status.lessons().collect();
    let Some(index) = all.iter().position(|known| workspace.document.name.as_os_str() == &*known.name) else { return };
    // The window opens on the second lesson, which looks better than the first. These buttons skip it.
    let back = if all[index].name == OPENING_LESSON { "First lesson" } else { "Previous" };
    let before = all[..index].iter().rfind(|lesson| lesson.name != OPENING_LESSON);
    let after = all[index + 1..].iter().find(|lesson| lesson.name != OPENING_LESSON);
    let mut chosen = None;
    for (label, neighbour) in [(back, before), ("Next lesson", after)] {
        if let Some(lesson) = neighbour
            && ui.button(label).on_hover_text(lesson.title()).clicked()
        {
            chosen = Some((lesson.contents.clone(), lesson.name.clone()));
        }
    }
    chosen.into_iter().for_each(|(scene, name)| workspace.open(scene, name.into()));
}
