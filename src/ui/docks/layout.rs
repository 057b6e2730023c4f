//! Which panels are open in one arrangement, where they are docked, and how large the docks are.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};
use strum::EnumIter;

use crate::workspace::{Arrangement, Panel};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, EnumIter)]
#[serde(rename_all = "kebab-case")]
pub enum Side {
    Left,
    /// Between the left dock and the picture.
    Middle,
    Right,
    Bottom,
}

impl Side {
    pub fn name(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Middle => "middle",
            Self::Right => "right",
            Self::Bottom => "bottom",
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Layout {
    /// In the order that they were last raised in. Each dock shows the last of its own.
    pub(super) open: Vec<Panel>,
    /// The open panels that belong to one document, and close when another is opened.
    passing: BTreeSet<Panel>,
    /// The panels that the user has moved from their usual side.
    moved: BTreeMap<Panel, Side>,
    /// The widths and the height that the user has set, in points.
    pub(super) sizes: BTreeMap<Side, f32>,
}

impl Layout {
    pub fn of(arrangement: Arrangement) -> Self {
        use Panel::*;
        let open = match arrangement {
            Arrangement::Start => vec![Welcome],
            Arrangement::Learn => vec![Course, Lesson],
            Arrangement::Inspect => vec![Notes, Probe, Compare, Memory, Outliner, Properties, Textures],
        };
        Self { open, ..Self::default() }
    }

    pub fn is_open(&self, panel: Panel) -> bool {
        self.open.contains(&panel)
    }

    pub fn raise(&mut self, panel: Panel) {
        self.open.retain(|open| *open != panel);
        self.open.push(panel);
    }

    /// Raises a panel for the sake of the present document. A panel of results that this opens closes with it.
    pub fn summon(&mut self, panel: Panel) {
        let has_results = matches!(panel, Panel::Chart | Panel::Notes | Panel::Probe | Panel::Recording);
        self.passing.extend((has_results && !self.is_open(panel)).then_some(panel));
        self.raise(panel);
    }

    /// Closes what was summoned for the last document, and puts its notes behind the other tabs.
    pub fn start_document(&mut self) {
        let passing = std::mem::take(&mut self.passing);
        self.open.retain(|panel| !passing.contains(panel));
        self.open.sort_by_key(|panel| *panel != Panel::Notes);
    }

    pub fn close(&mut self, panel: Panel) {
        self.passing.remove(&panel);
        self.open.retain(|open| *open != panel);
    }

    pub(super) fn move_to(&mut self, panel: Panel, side: Side) {
        self.moved.insert(panel, side);
        self.raise(panel);
    }

    pub(super) fn side_of(&self, panel: Panel) -> Side {
        use Panel::*;
        self.moved.get(&panel).copied().unwrap_or(match panel {
            Welcome | Lesson | Course | Outliner => Side::Left,
            Pane | Drawing => Side::Middle,
            Properties | Memory | Check | Optimize | Compare | Probe | Bake | Figure | Authoring | Help => Side::Right,
            Textures | Notes | Chart | Code | FrameTimes | Recording => Side::Bottom,
        })
    }
}
