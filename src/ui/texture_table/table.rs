//! The table's layout: columns in a wide dock, and three lines for each texture in a narrow one.

use egui::{Align, Button, ComboBox, FontId, Layout, Rect, RichText, Ui, UiBuilder, pos2, vec2};
use strum::IntoEnumIterator;

use super::rows::{Column, Row, rows};
use crate::measure::memory;
use crate::ui::widgets::controls::{elided, text_width};
use crate::ui::widgets::keyboard::{SCROLL_BAR_ROOM, scrolled};
use crate::ui::widgets::list::{self, paint_line};
use crate::ui::widgets::overlay::paint_texture;
use crate::ui::widgets::theme::palette;
use crate::workspace::{Status, Workspace};

const ROW_HEIGHT: f32 = 23.0;
const TALL_ROW_HEIGHT: f32 = 56.0;
/// The widths of the columns after the name and the users, which share the rest.
const FIXED_WIDTHS: [f32; 4] = [84.0, 128.0, 74.0, 98.0];
const LEAST_TABLE_WIDTH: f32 = 640.0;
const GAP: f32 = 6.0;

#[derive(Default)]
pub struct TextureTable {
    sorted_by: Column,
    /// Numbers are sorted from the largest and names from A, unless this is set.
    is_reversed: bool,
    has_all: bool,
}

impl TextureTable {
    pub fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace, status: &Status) {
        workspace.wishes.needs = true;
        let mut rows = rows(status, self.has_all);
        rows.sort_by(
            |a, b| if self.is_falling() { b.compare(a, self.sorted_by) } else { a.compare(b, self.sorted_by) },
        );
        let width = ui.available_width() - SCROLL_BAR_ROOM;
        let widths = (width >= LEAST_TABLE_WIDTH).then(|| column_widths(&rows, width));
        ui.horizontal_wrapped(|ui| {
            let total = memory(rows.iter().map(Row::bytes).sum());
            ui.strong(if rows.len() == 1 {
                format!("1 texture, {total}")
            } else {
                format!("{} textures, {total}", rows.len())
            });
            ui.add_space(8.0);
            ui.checkbox(&mut self.has_all, "With sky and shadows")
                .on_hover_text("Also lists the textures that are no material's map.");
        });
        match widths {
            Some(widths) => self.headings(ui, widths),
            None => _ = ui.horizontal(|ui| self.order_menu(ui)),
        }
        scrolled(ui, "textures", |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            if rows.is_empty() {
                ui.weak(if status.prepared.is_some() { "No material has a map." } else { "Preparing the scene…" });
            }
            rows.iter().for_each(|row| show_row(ui, workspace, status, row, widths));
        });
    }

    fn is_falling(&self) -> bool {
        self.sorted_by.is_number() != self.is_reversed
    }

    fn sort_by(&mut self, column: Column) {
        (self.sorted_by, self.is_reversed) = (column, column == self.sorted_by && !self.is_reversed);
    }

    fn heading(&self, column: Column) -> String {
        let arrow = if self.is_falling() { " ↓" } else { " ↑" };
        format!("{}{}", column.title(), if column == self.sorted_by { arrow } else { "" })
    }

    fn headings(&mut self, ui: &mut Ui, widths: [f32; 6]) {
        let (_, line) = ui.allocate_space(vec2(widths.iter().sum(), 20.0));
        for (column, cell) in cells(line, widths) {
            let layout = if column.is_number() {
                Layout::right_to_left(Align::Center)
            } else {
                Layout::left_to_right(Align::Center)
            };
            let ui = &mut ui.new_child(UiBuilder::new().max_rect(cell).layout(layout));
            ui.spacing_mut().button_padding = vec2(0.0, 1.0);
            let color = if column == self.sorted_by { palette(ui).accent } else { palette(ui).faint };
            let button =
                ui.add(Button::new(RichText::new(self.heading(column)).color(color)).frame_when_inactive(false));
            if button.accessible_name(format!("Sort by {}", column.title())).on_hover_text(column.help()).clicked() {
                self.sort_by(column);
            }
        }
        ui.painter().hline(line.x_range(), line.bottom() + 2.0, (1.0, palette(ui).line));
    }

    fn order_menu(&mut self, ui: &mut Ui) {
        let label = ui.weak("Sort by");
        let list = ComboBox::from_id_salt("order").selected_text(self.heading(self.sorted_by)).show_ui(ui, |ui| {
            for column in Column::iter() {
                if ui
                    .selectable_label(column == self.sorted_by, self.heading(column))
                    .on_hover_text(column.help())
                    .clicked()
                {
                    self.sort_by(column);
                }
            }
        });
        list.response.labelled_by(label.id);
    }
}

/// The name and the users share their room by the lengths of their longest entries.
fn column_widths(rows: &[Row], width: f32) -> [f32; 6] {
    let [size, format, memory, need] = FIXED_WIDTHS;
    let rest = width - FIXED_WIDTHS.iter().sum::<f32>();
    let longest = |column| rows.iter().map(|row| row.text(column).chars().count()).fold(8, usize::max) as f32;
    // The thumbnail is as wide as about five letters.
    let [name, users] = [longest(Column::Name) + 5.0, longest(Column::Users)];
    let share = (name / (name + users)).clamp(0.4, 0.7);
    [share * rest, (1.0 - share) * rest, size, format, memory, need]
}

fn cells(line: Rect, widths: [f32; 6]) -> impl Iterator<Item = (Column, Rect)> {
    Column::iter().zip(widths).scan(line.left(), move |left, (column, width)| {
        *left += width;
        Some((column, Rect::from_x_y_ranges(*left - width + GAP..=*left - GAP, line.y_range())))
    })
}

fn show_row(ui: &mut Ui, workspace: &mut Workspace, status: &Status, row: &Row, widths: Option<[f32; 6]>) {
    let pane = &workspace.document.pane;
    let facts: Vec<String> = Column::iter().map(|column| format!("{}: {}", column.title(), row.text(column))).collect();
    let height = if widths.is_some() { ROW_HEIGHT } else { TALL_ROW_HEIGHT };
    let response = list::row(ui, height, &facts.join("; "), pane.open && row.texture.names.contains(&pane.texture));
    let rect = response.rect;
    if response.on_hover_text(format!("{}\nClick to see it in the texture pane.", facts[..2].join("\n"))).clicked() {
        workspace.reveal_texture(&row.texture.names[0]);
    }
    if !ui.is_rect_visible(rect) {
        return;
    }
    let side = (height - 4.0).min(40.0);
    let square = Rect::from_min_size(pos2(rect.left() + GAP, rect.center().y - side / 2.0), vec2(side, side));
    workspace.wishes.thumbnails.push(row.texture.id.clone());
    status
        .pane
        .thumbnail(&row.texture.id)
        .into_iter()
        .for_each(|thumbnail| paint_texture(ui, &thumbnail.image, square));

    let (colors, start) = (palette(ui), square.right() + 8.0);
    let color_of = |column| match column {
        Column::Name | Column::Size if row.is_missing => colors.alarm,
        Column::Name => colors.strong,
        Column::Need if row.is_too_small() => colors.accent,
        Column::Users | Column::Format => colors.faint,
        _ => colors.text,
    };
    let paint = |column: Column, cell: Rect, text: String| {
        let text = elided(ui, &text, cell.width());
        let left =
            if column.is_number() && widths.is_some() { cell.right() - text_width(ui, &text) } else { cell.left() };
        paint_line(
            ui,
            pos2(left, cell.center().y),
            cell.width() + 1.0,
            &text,
            (FontId::proportional(12.5), color_of(column)),
        );
    };
    if let Some(widths) = widths {
        return cells(rect, widths)
            .for_each(|(column, cell)| paint(column, cell.with_min_x(cell.left().max(start)), row.text(column)));
    }
    let line = |number: f32| {
        Rect::from_min_size(pos2(start, rect.top() + 4.0 + 16.0 * number), vec2(rect.right() - start, 16.0))
    };
    let [size, format, memory, need] =
        [Column::Size, Column::Format, Column::Memory, Column::Need].map(|column| row.text(column));
    paint(Column::Name, line(0.0), row.text(Column::Name));
    let small = |number, text: String, column| {
        paint_line(
            ui,
            line(number).left_center(),
            line(number).width(),
            &text,
            (FontId::proportional(11.0), color_of(column)),
        );
    };
    let facts = if row.is_missing {
        size
    } else {
        format!("{size}  ·  {memory}  ·  view needs {need}").replace("view needs not", "not")
    };
    small(1.0, facts, Column::Need);
    small(2.0, format!("{format}  ·  {}", row.text(Column::Users)), Column::Users);
}
