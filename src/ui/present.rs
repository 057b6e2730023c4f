//! Presenting: the picture, one large caption, and the texture pane or the probe if the lesson uses them.

use egui::text::LayoutJob;
use egui::{Align, Button, FontId, Key, Label, Layout, Modifiers, Rect, RichText, Ui, UiBuilder, vec2};

use super::commands::Command;
use super::course::slides::{Slides, is_in_column};
use super::course::{drawing, lesson, step};
use super::inspect::probe;
use super::pane::TexturePane;
use super::prose::Prose;
use super::settings::form::Form;
use super::widgets::keyboard::{all_keys_are_free, letters_are_free, scrolled};
use super::widgets::theme::{palette, semibold};
use crate::files;
use crate::scene::Drawing;
use crate::workspace::{Status, Workspace};

/// The caption's usual share of the window's height, and that of its letters.
const CAPTION_SHARE: f32 = 0.22;
const TEXT_SHARE: f32 = 1.0 / 29.0;
const LEAST_TEXT_SIZE: f32 = 13.0;
const PANE_SHARE: f32 = 0.36;
/// A column of text's share of the window's width, and the size of its letters over its own width.
const COLUMN_SHARE: f32 = 0.33;
const COLUMN_TEXT_SHARE: f32 = 0.039;
const LEAST_COLUMN: f32 = 280.0;
const LEAST_PICTURE: f32 = 320.0;
const SIDE_WIDTH: f32 = 330.0;
const BUTTONS_WIDTH: f32 = 360.0;

#[derive(Default)]
pub struct Presentation {
    slides: Slides,
    shows_controls: bool,
    /// Whether a control had the keyboard in the last step. Escape then only leaves that.
    was_in_control: bool,
}

impl Presentation {
    /// Call this before anything else can take the arrows.
    pub fn take_keys(&mut self, ui: &Ui, workspace: &mut Workspace, status: &Status) {
        let has_arrows = all_keys_are_free(ui.ctx());
        let has_escape = !std::mem::replace(&mut self.was_in_control, !has_arrows);
        if !letters_are_free(ui.ctx()) {
            return;
        }
        let presses = |keys: &[Key]| -> usize {
            keys.iter().map(|key| ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, *key))).sum()
        };
        let ways = [
            ([Key::PageDown, Key::ArrowRight, Key::ArrowDown], true),
            ([Key::PageUp, Key::ArrowLeft, Key::ArrowUp], false),
        ];
        for (keys, is_forward) in ways {
            let count = presses(if has_arrows { &keys } else { &keys[..1] });
            (0..count).for_each(|_| self.slides.turn(workspace, status, is_forward));
        }
        if has_escape && presses(&[Key::Escape]) > 0 {
            Command::Present.run(workspace);
        }
    }

    /// Returns the rectangle left for the picture.
    pub fn show(&mut self, ui: &mut Ui, form: &mut Form, pane: &mut TexturePane) -> Rect {
        let mut picture = self.caption(ui, form.workspace, form.status);
        let column = |ui: &mut Ui, name: &str, rect: Rect| {
            let mut column = ui.new_child(UiBuilder::new().id_salt(name).max_rect(rect.shrink(10.0)));
            column.shrink_clip_rect(rect);
            column
        };
        let lesson = form.workspace.document.lesson.clone();
        let is_probing = form.workspace.document.probe.enabled;
        let has_side = self.shows_controls || is_probing;
        let column_width = (COLUMN_SHARE * picture.width()).max(LEAST_COLUMN).round();
        // On a small screen, the controls take the text's place.
        if is_in_column(&lesson) && !(has_side && picture.width() - column_width - SIDE_WIDTH < LEAST_PICTURE) {
            let left;
            (left, picture) = picture.split_left_right_at_x(picture.left() + column_width);
            let size = (COLUMN_TEXT_SHARE * left.width()).max(LEAST_TEXT_SIZE);
            let mut prose = Prose::new(lesson.format, size, &form.workspace.document.name, form.status);
            scrolled(
                &mut column(ui, "text", left.shrink(0.4 * size)),
                (form.workspace.document.id, lesson.step),
                |ui| {
                    if lesson.step == 1 {
                        prose.show(ui, &lesson.text);
                    }
                    step::show(ui, &mut prose, form.workspace, form.status);
                },
            );
            prose.finish(form.workspace, form.status);
        }
        if has_side {
            let side;
            (picture, side) = picture.split_left_right_at_x(picture.right() - SIDE_WIDTH);
            scrolled(&mut column(ui, "controls", side), "controls", |ui| {
                if self.shows_controls {
                    lesson::controls(ui, form, &form.workspace.document.lesson.controls.clone());
                }
                if is_probing {
                    probe::show(ui, form.workspace, form.status);
                }
            });
        }
        let has_room = !(has_side || is_in_column(&lesson)) || picture.width() >= 2.0 * LEAST_PICTURE;
        if form.workspace.drawing != Drawing::None && has_room {
            let left;
            (left, picture) = picture.split_left_right_at_x(picture.center().x.round());
            drawing::show_bare(&mut column(ui, "drawing", left), form.workspace, form.status);
        } else if form.workspace.document.pane.open && has_room {
            let left;
            (left, picture) = picture.split_left_right_at_x(
                (picture.left() + if is_in_column(&lesson) { 0.5 } else { PANE_SHARE } * picture.width()).round(),
            );
            pane.show_bare(&mut column(ui, "pane", left), form.workspace, form.status);
        }
        picture
    }

    /// Returns the rectangle above the caption.
    fn caption(&mut self, ui: &mut Ui, workspace: &mut Workspace, status: &Status) -> Rect {
        let window = ui.ctx().content_rect();
        let (largest, margin) = ((TEXT_SHARE * window.height()).max(LEAST_TEXT_SIZE + 2.0), 0.03 * window.width());
        let (heading_height, text, color) = (largest + 14.0, self.slides.caption(workspace), palette(ui).strong);
        let set_in = |size: f32| {
            let mut job =
                LayoutJob::simple(text.into(), FontId::proportional(size), color, window.width() - 2.0 * margin);
            job.sections.iter_mut().for_each(|section| section.format.line_height = Some((1.3 * size).round()));
            ui.painter().layout_job(job)
        };
        // The text shrinks to fit, so that the picture keeps its size from slide to slide.
        let usual = if workspace.document.lesson.has_text() && !is_in_column(&workspace.document.lesson) {
            CAPTION_SHARE * window.height() - heading_height
        } else {
            0.0
        };
        let mut sizes =
            std::iter::successors(Some(largest), |size| Some(0.93 * size)).take_while(|size| *size > LEAST_TEXT_SIZE);
        let galley = sizes
            .find_map(|size| Some(set_in(size)).filter(|galley| galley.size().y <= usual))
            .unwrap_or_else(|| set_in(LEAST_TEXT_SIZE));
        let height = heading_height + 8.0 + if text.is_empty() { usual } else { usual.max(galley.size().y) };
        let (picture, caption) =
            window.split_top_bottom_at_y((window.bottom() - height.min(window.height() / 2.0)).round());
        let (heading, body) = caption.shrink2(vec2(margin, 0.0)).split_top_bottom_at_y(caption.top() + heading_height);
        if !text.is_empty() {
            scrolled(
                &mut ui.new_child(UiBuilder::new().max_rect(body.expand2(vec2(0.0, 1.0)).with_max_x(window.right()))),
                "caption",
                |ui| ui.label(galley),
            );
        }

        let row = |rect: Rect, name: &str| {
            UiBuilder::new().id_salt(name).max_rect(rect).layout(Layout::left_to_right(Align::Center))
        };
        let (left, right) = heading.split_left_right_at_x(heading.right() - BUTTONS_WIDTH);
        let title = Some(workspace.document.lesson.title.clone()).filter(|title| !title.is_empty());
        let title = RichText::new(title.unwrap_or_else(|| files::file_name(&workspace.document.name)));
        ui.new_child(row(left, "title"))
            .add(Label::new(title.font(semibold(0.8 * largest)).color(palette(ui).accent)).truncate());
        self.buttons(&mut ui.new_child(row(right, "buttons")), workspace, status);
        picture
    }

    fn buttons(&mut self, ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
        ui.spacing_mut().item_spacing.x = 1.0;
        ui.spacing_mut().button_padding.x = 5.0;
        let quiet = |label: &'static str| Button::new(label).frame_when_inactive(false);
        let (index, count) = self.slides.place(workspace);
        if count > 0 {
            let back =
                ui.add(quiet("←")).accessible_name("Previous slide").on_hover_text("Page Up, or the left arrow.");
            ui.weak(format!("{} / {count}", index + 1));
            let on = ui.add(quiet("→")).accessible_name("Next slide").on_hover_text("Page Down, or the right arrow.");
            if back.clicked() || on.clicked() {
                self.slides.turn(workspace, status, on.clicked());
            }
        }
        if !workspace.document.lesson.controls.is_empty() {
            let button = ui.add(Button::selectable(self.shows_controls, "Controls"));
            self.shows_controls ^= button.on_hover_text("Shows or hides the lesson's controls.").clicked();
        }
        Command::Magnifier.button(ui, workspace);
        Command::Theme.button(ui, workspace);
        if ui.add(quiet("Leave")).on_hover_text("Ends presenting. (Escape)").clicked() {
            Command::Present.run(workspace);
        }
    }
}
