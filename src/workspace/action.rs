//! What the panels ask of the application.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::advice::{Advice, Limit};
use crate::bake_files::BakeRecipe;
use crate::files;
use crate::library::Reading;
use crate::scene::{Map, Scene, SceneFile};

/// Why a path is wanted.
#[derive(Clone, Debug, PartialEq)]
pub enum FileTask {
    Open {
        folder: bool,
    },
    Save {
        then_close: bool,
    },
    /// To save the scene with its files.
    Bundle,
    /// To be a folder of lessons in the gallery.
    AddLessons,
    /// To write this bake's files to.
    Bake(BakeRecipe),
    /// To write this advice's textures and scene to.
    WriteAdvice(Arc<Advice>),
    /// To be the value of the key with this dotted path.
    Assign {
        key: String,
        folder: bool,
    },
}

impl FileTask {
    pub fn wants_folder(&self) -> bool {
        match self {
            Self::Open { folder } | Self::Assign { folder, .. } => *folder,
            Self::Bake(recipe) => !matches!(recipe, BakeRecipe::Atlas { .. }),
            Self::AddLessons | Self::WriteAdvice(_) => true,
            Self::Save { .. } | Self::Bundle => false,
        }
    }

    /// The path that the task will use for one that was chosen.
    pub fn completed(&self, path: PathBuf) -> PathBuf {
        if matches!(self, Self::Save { .. }) && crate::files::extension(&path) != "toml" {
            path.with_added_extension("toml")
        } else {
            path
        }
    }

    /// Whether it would replace a file that the desktop's dialog could not know of.
    pub fn overwrites_unasked(&self, chosen: &Path) -> bool {
        let written = if self.wants_folder() { chosen.join("scene.toml") } else { self.completed(chosen.into()) };
        self.writes() && written != chosen && files::exists(&written)
    }

    pub fn writes(&self) -> bool {
        matches!(self, Self::Save { .. } | Self::Bundle | Self::Bake(_) | Self::WriteAdvice(_))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    Choose(FileTask),
    Run(FileTask, PathBuf),
    Reopen(PathBuf, Option<Reading>),
    /// Removes the copies that an earlier window left, which have been restored or refused.
    ForgetRecovered,
    ReadLessons,
    RemoveLessons(PathBuf),
    Screenshot,
    ToggleRecording,
    CancelBake,
    Study(Study),
    StopStudy,
}

/// A measurement that takes a while.
#[derive(Clone, Debug, PartialEq)]
pub enum Study {
    /// With a map, the chart is of that map's memory instead of time.
    Chart {
        reference: Box<Scene>,
        contenders: Vec<Contender>,
        map: Option<Map>,
    },
    Advice {
        scene: Box<SceneFile>,
        limit: Limit,
    },
    Shimmer {
        scene: Box<Scene>,
        reference: Box<Scene>,
    },
}

/// What is to become one point of the chart.
#[derive(Clone, Debug, PartialEq)]
pub struct Contender {
    pub name: String,
    /// The keys that make it, with their values.
    pub settings: Vec<(String, toml::Value)>,
    pub scene: Scene,
}

/// A path being typed, where the desktop has no file dialog.
pub struct Prompt {
    pub task: FileTask,
    pub path: String,
}

/// The file that was last dropped into the scene, and what that did.
pub struct LastDrop {
    pub path: PathBuf,
    pub before: SceneFile,
    pub after: SceneFile,
}

impl LastDrop {
    /// The scene as it would be without the drop, with the changes that were made since.
    pub fn undone_in(mut self, now: &SceneFile) -> SceneFile {
        if self.before.patch(&now.changes_since(&self.after), None).is_ok() { self.before } else { now.clone() }
    }
}
