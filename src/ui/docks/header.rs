//! A dock's row of tabs, with its menu and its close button.

use egui::containers::menu::MenuButton;
use egui::{Align, Button, Rect, RichText, Ui, UiBuilder, vec2};
use strum::IntoEnumIterator;

use super::layout::{Layout, Side};
use super::placement::Dock;
use crate::ui::widgets::controls::text_width;
use crate::ui::widgets::theme::palette;
use crate::workspace::{Panel, Request};

const HEIGHT: f32 = 30.0;
const TAB_PADDING: f32 = 7.0;
/// The width of the menu and the close button together.
const BUTTONS_WIDTH: f32 = 50.0;

/// Returns the rectangle that is left for the panel.
pub fn show(ui: &mut Ui, dock: &Dock, layout: &mut Layout, requests: &mut Vec<Request>) -> Rect {
    let (row, body) = dock.rect.split_top_bottom_at_y(dock.rect.top() + HEIGHT);
    ui.painter().hline(row.x_range(), row.bottom() - 0.5, (1.0, palette(ui).line));
    let inside = UiBuilder::new().id_salt(("tabs", dock.side)).max_rect(row.shrink2(vec2(5.0, 0.0)));
    let ui = &mut ui.new_child(inside.layout(egui::Layout::left_to_right(Align::Center)));
    (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (0.0, TAB_PADDING);

    let (fitting, hidden) = fitting_tabs(ui, dock);
    for panel in fitting {
        let is_shown = panel == dock.shown;
        let title = RichText::new(panel.title()).color(if is_shown { palette(ui).strong } else { palette(ui).faint });
        let tab = ui.push_id(panel, |ui| ui.add(Button::new(title).frame_when_inactive(false))).inner;
        tab.widget_info(|| egui::WidgetInfo::selected(egui::Role::Tab, true, is_shown, panel.title()));
        if is_shown {
            ui.painter().hline(tab.rect.x_range().shrink(4.0), row.bottom() - 1.0, (2.0, palette(ui).accent));
        }
        requests.extend(tab.on_hover_text(panel.help()).clicked().then_some(Request::Reveal(panel)));
    }

    ui.add_space((ui.available_width() - BUTTONS_WIDTH).max(0.0));
    ui.spacing_mut().button_padding.x = 2.0;
    let small = |text: String| Button::new(text).frame_when_inactive(false);
    let more =
        small(if hidden.is_empty() { "…".into() } else { format!("+{}", hidden.len()) }).min_size(vec2(28.0, 20.0));
    let (more, _) = MenuButton::from_button(more).ui(ui, |ui| menu(ui, dock, &hidden, layout, requests));
    more.accessible_name(format!("Menu of the {} dock", dock.side.name()))
        .on_hover_text("More tabs, and moving this panel.");
    let name = format!("Close {}", dock.shown.title());
    let close = ui.add(small("×".into()).min_size(vec2(22.0, 20.0))).accessible_name(&name);
    let is_closed = close.on_hover_text(format!("{name}. The Panels menu brings it back.")).clicked();
    requests.extend(is_closed.then_some(Request::Close(dock.shown)));
    body
}

/// The tabs that fit, which always include the one that is shown, and the rest.
fn fitting_tabs(ui: &Ui, dock: &Dock) -> (Vec<Panel>, Vec<Panel>) {
    let width_of = |panel: Panel| text_width(ui, panel.title()) + 2.0 * TAB_PADDING;
    let mut room = ui.available_width() - BUTTONS_WIDTH - width_of(dock.shown);
    dock.panels.iter().partition(|&&panel| {
        room -= if panel == dock.shown { 0.0 } else { width_of(panel) };
        panel == dock.shown || room >= 0.0
    })
}

fn menu(ui: &mut Ui, dock: &Dock, hidden: &[Panel], layout: &mut Layout, requests: &mut Vec<Request>) {
    for &panel in hidden {
        requests
            .extend(ui.button(panel.title()).on_hover_text(panel.help()).clicked().then_some(Request::Reveal(panel)));
    }
    if !hidden.is_empty() {
        ui.separator();
    }
    let own = layout.side_of(dock.shown);
    for side in Side::iter().filter(|side| *side != own) {
        if ui.button(format!("Move {} to the {}", dock.shown.title(), side.name())).clicked() {
            layout.move_to(dock.shown, side);
        }
    }
    if dock.panels.len() > 1 && ui.button("Close all of these").clicked() {
        requests.extend(dock.panels.iter().copied().map(Request::Close));
    }
}
