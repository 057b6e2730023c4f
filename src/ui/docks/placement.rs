//! The rectangles of the docks and the picture in a window of some size.

use egui::{Rangef, Rect, Vec2, vec2};
use strum::IntoEnumIterator;

use super::layout::{Layout, Side};
use crate::workspace::Panel;

/// Docks shrink, and then share one column, before the picture gets smaller than this.
const LEAST_PICTURE: Vec2 = vec2(320.0, 200.0);
const LEAST_BOTTOM_HEIGHT: f32 = 130.0;
/// The most of the height that the bottom dock takes, unless the user has sized it.
const BOTTOM_SHARE: f32 = 0.5;

/// The least width that a panel's contents fit in.
fn least_width(panel: Panel) -> f32 {
    match panel {
        Panel::Properties | Panel::Memory | Panel::Check | Panel::Optimize | Panel::Probe => 330.0,
        Panel::Outliner => 190.0,
        _ => 305.0,
    }
}

/// The size that suits a panel, in a column or at the bottom.
fn usual_size(panel: Panel, side: Side, room: Vec2) -> f32 {
    match (side, panel) {
        (Side::Bottom, Panel::FrameTimes | Panel::Notes) => 146.0,
        (Side::Bottom, Panel::Textures) => (0.27 * room.y).max(206.0),
        (Side::Bottom, _) => (0.46 * room.y).max(300.0),
        (_, Panel::Lesson | Panel::Course) => (0.3 * room.x).clamp(360.0, 560.0),
        (_, Panel::Outliner) => (0.15 * room.x).clamp(220.0, 290.0),
        (_, Panel::Drawing) => (0.335 * room.x).clamp(340.0, 700.0),
        (_, Panel::Pane) => (0.26 * room.x).clamp(340.0, 520.0),
        _ => (0.21 * room.x).clamp(350.0, 400.0),
    }
}

#[derive(Clone, Debug)]
pub struct Dock {
    pub side: Side,
    pub rect: Rect,
    /// In the order of their tabs.
    pub panels: Vec<Panel>,
    pub shown: Panel,
    /// The sizes that it can be dragged to.
    pub(super) limits: Rangef,
}

#[derive(Clone, Debug)]
pub struct Placement {
    pub docks: Vec<Dock>,
    pub picture: Rect,
}

/// The panels of one dock.
type Group = (Side, Vec<Panel>);

fn least_of((_, panels): &Group) -> f32 {
    panels.iter().copied().map(least_width).fold(0.0, f32::max)
}

impl Layout {
    /// The columns from left to right, and the panels at the bottom. Docks that do not fit join another as tabs.
    fn groups(&self, room: Vec2) -> (Vec<Group>, Vec<Panel>) {
        let on = |side: Side| -> Vec<Panel> {
            self.open.iter().copied().filter(|panel| self.side_of(*panel) == side).collect()
        };
        let sides = Side::iter().filter(|side| *side != Side::Bottom);
        let mut columns: Vec<Group> = sides.map(|side| (side, on(side))).filter(|group| !group.1.is_empty()).collect();
        let mut bottom = on(Side::Bottom);
        if room.y < LEAST_PICTURE.y + LEAST_BOTTOM_HEIGHT && !bottom.is_empty() {
            match columns.last_mut() {
                Some((_, panels)) => panels.append(&mut bottom),
                None => columns.push((Side::Right, std::mem::take(&mut bottom))),
            }
        }
        while columns.len() > 1 && columns.iter().map(least_of).sum::<f32>() + LEAST_PICTURE.x > room.x {
            let (_, panels) = columns.remove(1);
            let last = columns.len() - 1;
            columns[last].1.extend(panels);
        }
        (columns, bottom)
    }

    fn wanted_size(&self, (side, panels): &Group, room: Vec2) -> f32 {
        let usual = panels.iter().map(|panel| usual_size(*panel, *side, room)).fold(0.0, f32::max);
        let usual = if *side == Side::Bottom { usual.min(BOTTOM_SHARE * room.y) } else { usual };
        self.sizes.get(side).copied().unwrap_or(usual)
    }

    fn dock(&self, (side, mut panels): Group, rect: Rect, limits: Rangef) -> Option<Dock> {
        let shown = *self.open.iter().rfind(|panel| panels.contains(panel))?;
        panels.sort();
        panels.dedup();
        Some(Dock { side, rect, panels, shown, limits })
    }

    pub fn place(&self, room: Rect) -> Placement {
        let (columns, bottom) = self.groups(room.size());
        let extra = |group: &Group| (self.wanted_size(group, room.size()) - least_of(group)).clamp(0.0, room.width());
        let spare = (room.width() - LEAST_PICTURE.x - columns.iter().map(least_of).sum::<f32>()).max(0.0);
        let extras: f32 = columns.iter().map(extra).sum();
        let granted = if extras > spare { spare / extras } else { 1.0 };

        let (mut docks, mut rest) = (Vec::new(), room);
        let mut column = |rest: &mut Rect, group: &Group| {
            let width = (least_of(group) + granted * extra(group)).floor().min(rest.width());
            let limits = Rangef::new(least_of(group), (width + spare - granted * extras).max(least_of(group)));
            let rect;
            if group.0 == Side::Right {
                (*rest, rect) = rest.split_left_right_at_x(rest.right() - width);
            } else {
                (rect, *rest) = rest.split_left_right_at_x(rest.left() + width);
            }
            docks.extend(self.dock(group.clone(), rect, limits));
        };
        // The bottom dock runs under the middle one too, so that a row does not move when a click on it opens the pane.
        columns.iter().filter(|group| group.0 != Side::Middle).for_each(|group| column(&mut rest, group));
        let bottom = (Side::Bottom, bottom);
        let limits = Rangef::new(LEAST_BOTTOM_HEIGHT, (room.height() - LEAST_PICTURE.y).max(LEAST_BOTTOM_HEIGHT));
        let height =
            if bottom.1.is_empty() { 0.0 } else { limits.clamp(self.wanted_size(&bottom, room.size())).floor() };
        let (mut picture, under) = rest.split_top_bottom_at_y(rest.bottom() - height);
        columns.iter().filter(|group| group.0 == Side::Middle).for_each(|group| column(&mut picture, group));
        docks.extend(self.dock(bottom, under, limits));
        docks.sort_by_key(|dock| dock.side);
        Placement { docks, picture }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_layout_tiles_the_window_with_every_open_panel_and_leaves_the_picture_its_room() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..3000 {
            let mut layout = Layout::default();
            for panel in Panel::iter() {
                match random.u8(..6) {
                    0 => layout.move_to(panel, random.choice(Side::iter()).unwrap()),
                    1 | 2 => layout.raise(panel),
                    _ => {}
                }
            }
            layout.sizes.insert(random.choice(Side::iter()).unwrap(), random.i32(-500..5000) as f32);
            let room = Rect::from_min_size(
                [0.0, 60.0].into(),
                vec2(random.u32(660..2600) as f32, random.u32(240..1400) as f32),
            );
            let Placement { docks, picture } = layout.place(room);
            assert!(picture.width() >= LEAST_PICTURE.x && picture.height() >= LEAST_PICTURE.y, "{layout:?} in {room}");
            let rects: Vec<Rect> = docks.iter().map(|dock| dock.rect).chain([picture]).collect();
            assert_eq!(rects.iter().map(|rect| f64::from(rect.area())).sum::<f64>(), f64::from(room.area()));
            for (index, rect) in rects.iter().enumerate() {
                assert!(
                    room.contains_rect(*rect)
                        && rects[..index].iter().all(|other| !other.intersect(*rect).is_positive())
                );
            }
            assert_eq!(docks.iter().map(|dock| dock.panels.len()).sum::<usize>(), layout.open.len());
            assert!(layout.open.last().is_none_or(|last| docks.iter().any(|dock| dock.shown == *last)));
        }
    }
}
