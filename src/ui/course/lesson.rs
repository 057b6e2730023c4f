//! The Lesson panel: its text, its steps, the controls that it is about, and the way on.

use egui::{Align, Button, Frame, Layout, RichText, Ui, UiBuilder, vec2};

use super::{path, step};
use crate::opening::OPENING_LESSON;
use crate::scene::keys::SceneKey;
use crate::scene::{CompareMode, Named, TextFormat};
use crate::ui::inspect::compare;
use crate::ui::prose::Prose;
use crate::ui::settings::form::Form;
use crate::ui::widgets::controls::spoken;
use crate::ui::widgets::keyboard::{SCROLL_BAR_ROOM, scrolled};
use crate::ui::widgets::theme::{palette, semibold, subheading};
use crate::workspace::{Panel, Request, Workspace};

/// Longer lines are hard to read.
const WIDEST_TEXT: f32 = 620.0;
const FOOTER_HEIGHT: f32 = 34.0;

pub fn show(ui: &mut Ui, form: &mut Form) {
    if !form.workspace.document.lesson.has_text() {
        ui.label("This scene is not a lesson.");
        if ui.button("Choose a lesson").clicked() {
            form.workspace.reveal(Panel::Course);
        }
        return;
    }
    let whole = ui.max_rect();
    let (page, foot) = whole.split_top_bottom_at_y(whole.bottom() - FOOTER_HEIGHT);
    let margin = ((page.width() - WIDEST_TEXT) / 2.0).max(if page.width() > 360.0 { 8.0 } else { 0.0 });
    let document = form.workspace.document.id;
    scrolled(&mut ui.new_child(UiBuilder::new().max_rect(page.with_min_x(page.left() + margin))), document, |ui| {
        ui.set_max_width(ui.available_width() - margin);
        text(ui, form);
    });
    let foot = foot.with_max_x(foot.right() - SCROLL_BAR_ROOM);

    let row = UiBuilder::new().max_rect(foot.with_min_y(foot.top() + 6.0)).layout(Layout::left_to_right(Align::Center));
    footer(&mut ui.new_child(row), form);
}

fn text(ui: &mut Ui, form: &mut Form) {
    let lesson = form.workspace.document.lesson.clone();
    let place = match path::core().position(|lesson| form.workspace.is_at_lesson(lesson)) {
        Some(index) => Some(format!("Lesson {} of {}", index + 1, path::core().count())),
        None => lesson.further.then(|| "Further reading".into()),
    };
    let chapter = Some(lesson.chapter.clone()).filter(|chapter| !chapter.is_empty());
    let is_low = ui.clip_rect().height() < 300.0;
    ui.add_space(if is_low { 0.0 } else { 6.0 });
    ui.label(
        RichText::new(chapter.into_iter().chain(place).collect::<Vec<_>>().join("  ·  ")).color(palette(ui).accent),
    );
    ui.label(RichText::new(&lesson.title).font(semibold(if is_low { 16.0 } else { 22.0 })).strong());
    ui.add_space(if is_low { 0.0 } else { 4.0 });
    let mut prose = Prose::new(lesson.format, Prose::size_in(ui), &form.workspace.document.name, form.status);
    if lesson.format == TextFormat::Plain || lesson.step == 1 {
        prose.show(ui, &lesson.text);
    }
    if lesson.steps.is_empty() {
        step::exercises(ui, &prose, form.workspace, form.status);
    }
    if !lesson.steps.is_empty() {
        let card = Frame::new()
            .fill(palette(ui).card)
            .corner_radius(7)
            .inner_margin(egui::Margin { bottom: 4, ..12.into() })
            .show(ui, |ui| steps(ui, &mut prose, form));
        // In a low dock, a new step would be out of sight.
        let id = ui.scope_id().with("step");
        if ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or(id, lesson.step), lesson.step)) != lesson.step {
            ui.scroll_to_rect(
                card.response.rect.with_max_y(
                    card.response.rect.bottom().min(card.response.rect.top() + ui.clip_rect().height() - 12.0),
                ),
                None,
            );
        }
    }
    prose.finish(form.workspace, form.status);
    if !lesson.controls.is_empty() {
        ui.add_space(10.0);
        ui.label(subheading("Try it"));
        controls(ui, form, &lesson.controls);
    }
    ui.add_space(10.0);
    ui.label(subheading("Look closer"));
    ui.horizontal_wrapped(|ui| tools(ui, form.workspace));
    ui.add_space(10.0);
}

fn steps(ui: &mut Ui, prose: &mut Prose, Form { workspace, status }: &mut Form) {
    ui.set_width(ui.available_width());
    let lesson = &workspace.document.lesson;
    let count = lesson.steps.len() as u32;
    let current = lesson.step.min(count);
    let row = ui.horizontal_wrapped(|ui| {
        ui.weak("Step");
        ui.spacing_mut().item_spacing.x = 4.0;
        let is_clicked = |number: &u32| {
            let button = Button::selectable(*number == current, number.to_string()).frame_when_inactive(true);
            let button =
                ui.add(button.min_size(vec2(22.0, 22.0)).corner_radius(11)).accessible_name(format!("Step {number}"));
            button.on_hover_text("Sets the scene for this step.").clicked()
        };
        (1..=count).filter(is_clicked).last()
    });
    ui.add_space(2.0);
    step::show(ui, prose, workspace, status);
    row.inner.into_iter().for_each(|number| workspace.go_to_step(number));
}

/// Shows the lesson's controls, grouped under their objects' names if there are several objects.
pub fn controls(ui: &mut Ui, form: &mut Form, paths: &[String]) {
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

fn tools(ui: &mut Ui, workspace: &mut Workspace) {
    let panels = [
        ("Show the texture", Panel::Pane),
        ("Probe a pixel", Panel::Probe),
        ("Show the code", Panel::Code),
        ("All settings", Panel::Properties),
    ];
    for (label, panel) in panels {
        if ui.button(label).on_hover_text(panel.help()).clicked() {
            workspace.document.probe.enabled |= panel == Panel::Probe;
            workspace.requests.push(Request::Reveal(panel));
        }
    }
    let document = &mut workspace.document;
    let has_error =
        document.lesson.controls.iter().filter_map(|path| SceneKey::parse(path)).any(|key| key.has_ground_truth());
    if (has_error || document.scene.output.bounces > 0) && document.compare.mode == CompareMode::Off {
        compare::reference_button(ui, document);
    } else if compare::is_with_reference(document)
        && ui.button("Stop comparing").on_hover_text("Shows the scene alone again.").clicked()
    {
        document.compare = Default::default();
    }
}

/// The way back and the way on. The button at the right is the next step until there is none, and then the next lesson.
fn footer(ui: &mut Ui, Form { workspace, status }: &mut Form) {
    let [before, after] = path::neighbours(workspace, status);
    let lesson = &workspace.document.lesson;
    let next_step = Some(lesson.step + 1).filter(|next| *next as usize <= lesson.steps.len());
    if before.or(after).is_some() || next_step.is_some() {
        ui.painter().hline(ui.max_rect().x_range(), ui.max_rect().top() - 5.5, (1.0, palette(ui).line));
    }
    let onward = if workspace.document.name.as_os_str() == OPENING_LESSON { "First lesson" } else { "Next lesson" };
    let quiet = |label: &'static str| Button::new(label).frame_when_inactive(false);
    let mut chosen = before.filter(|lesson| ui.add(quiet("Previous")).on_hover_text(lesson.title()).clicked());
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        let fill = ui.visuals().selection.bg_fill;
        let loud = |label: &'static str| {
            Button::new(RichText::new(label).font(semibold(12.5)).strong()).fill(fill).min_size(vec2(0.0, 26.0))
        };
        if let Some(step) = next_step.filter(|_| ui.add(loud("Next step")).clicked()) {
            workspace.go_to_step(step);
        }
        let button = if next_step.is_some() { quiet(onward) } else { loud(onward) };
        chosen = after.filter(|lesson| ui.add(button).on_hover_text(lesson.title()).clicked()).or(chosen);
    });
    chosen.into_iter().for_each(|lesson| workspace.open_lesson(lesson));
}
