//! Who gets the keys, and keeping the focused control in view.

use egui::{Context, EventFilter, Id, Key, LayerId, Order, Popup, Response, ScrollArea, StrokeKind, Ui, Vec2, vec2};

use super::theme::palette;

/// The width that a panel leaves free at its right, since the scroll bar floats over the edge.
pub const SCROLL_BAR_ROOM: f32 = 8.0;

/// How far an arrow key moves something.
pub const ARROW_POINTS: f32 = 16.0;

pub fn picture_id() -> Id {
    Id::unique("picture")
}

pub fn has_dialog(context: &Context) -> bool {
    context.memory(|memory| memory.top_modal_layer().is_some())
}

/// Whether a letter is a shortcut, and not text.
pub fn letters_are_free(context: &Context) -> bool {
    !context.text_edit_focused() && !has_dialog(context) && !Popup::is_any_open(context)
}

/// Whether Space, Home and the arrows are shortcuts. A focused control would use them itself.
pub fn all_keys_are_free(context: &Context) -> bool {
    letters_are_free(context) && context.memory(|memory| memory.focused()).is_none_or(|id| id == picture_id())
}

/// The sum of the arrows that were pressed, with y pointing down.
pub fn arrows(ui: &Ui) -> Vec2 {
    let presses = |key: Key| ui.input(|input| input.num_presses(key)) as f32;
    vec2(presses(Key::ArrowRight) - presses(Key::ArrowLeft), presses(Key::ArrowDown) - presses(Key::ArrowUp))
}

/// How far a control is moved, in points: by a drag, or by the arrows while it has the focus.
pub fn movement(ui: &Ui, response: &Response) -> Vec2 {
    if !response.has_focus() {
        return response.drag_delta();
    }
    let filter = EventFilter { horizontal_arrows: true, vertical_arrows: true, ..EventFilter::default() };
    ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, filter));
    response.drag_delta() + ARROW_POINTS * arrows(ui)
}

pub fn paint_focus_ring(ui: &Ui) {
    let focused = ui.memory(|memory| memory.focused()).and_then(|id| ui.ctx().read_response(id));
    if let Some(response) = focused.filter(|response| response.interact_rect.is_positive()) {
        let painter = ui.ctx().layer_painter(LayerId::new(Order::Tooltip, Id::unique("focus ring")));
        painter.rect_stroke(response.interact_rect, 4.0, (1.5, palette(ui).accent), StrokeKind::Inside);
    }
}

/// Shows the contents in a vertical scroll area that follows the keyboard's focus.
pub fn scrolled<R>(ui: &mut Ui, salt: impl egui::AsIdSalt, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let area = ScrollArea::vertical().id_salt(salt).auto_shrink(false).min_scrolled_height(0.0);
    let shown = area.show(ui, |ui| {
        ui.set_width((ui.available_width() - SCROLL_BAR_ROOM).max(0.0));
        let result = contents(ui);
        follow_focus(ui);
        result
    });
    shown.inner
}

/// The entries of a menu that opens under `bar`. They scroll if the window is too low for them.
pub fn scrolled_menu(ui: &mut Ui, bar: egui::Rect, entries: impl FnOnce(&mut Ui)) {
    let height = ui.ctx().content_rect().bottom() - bar.bottom() - 20.0;
    ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 3.0;
        entries(ui);
        follow_focus(ui);
    });
}

/// Call this after the contents of a scroll area.
pub fn follow_focus(ui: &Ui) {
    let focused = ui.memory(|memory| memory.focused());
    let last =
        ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default(ui.scope_id().with("focus")), focused));
    let response = focused.filter(|_| last != focused).and_then(|id| ui.ctx().read_response(id));
    let is_inside = |response: &Response| {
        response.layer_id == ui.layer_id() && ui.min_rect().expand(2.0).contains_rect(response.rect)
    };
    if let Some(response) = response.filter(is_inside) {
        ui.scroll_to_rect(response.rect.expand(6.0), None);
    }
}
