//! What the panels ask of the application.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::advice::{Advice, Limit};
use crate::bake_files::BakeRecipe;
use crate::check::{Checked, Mend};
use crate::export::Engine;
use crate::figure::Figure;
use crate::files;
use crate::library::Reading;
use crate::optimize::{Optimized, Request};
use crate::scene::Source;
use crate::scene::{Map, Scene, SceneFile};
use crate::typeset::Sketch;

/// What to do with a path that the user chooses.
#[derive(Clone, Debug, PartialEq)]
pub enum FileTask {
    Open {
        folder: bool,
    },
    Save {
        then_close: bool,
    },
    /// Make it the other side of a comparison.
    Compare,
    /// Save the scene with its files.
    Bundle,
    /// Write the scene as one GLB.
    Export,
    /// Write the texture that the pane shows. It has this extension unless the user gives another.
    SaveTexture(&'static str),
    /// Make it the mesh that normals are baked onto, or that mesh's cage.
    BakeOnto {
        is_cage: bool,
    },
    /// Add a folder of lessons to the course.
    AddLessons,
    /// Run this bake, and write its files.
    Bake(BakeRecipe),
    /// Write this advice's textures and scene.
    WriteAdvice(Arc<Advice>, Option<Engine>),
    /// Write this result's GLB, or the page that reports on it.
    SaveOptimized {
        optimized: Arc<Optimized>,
        is_report: bool,
    },
    /// Make it the Check panel's profile.
    CheckProfile,
    /// Write the page that reports these findings.
    SaveFindings(Arc<Checked>),
    /// Write the scene as one GLB, with these mends.
    ExportMended(Vec<Mend>),
    /// Write the image that this mend gives.
    SaveMendedImage(Mend),
    SaveFigure(Box<Figure>),
    /// Write a drawing or the chart.
    SaveSketch(Box<Sketch>),
    /// Write the answer to the exercise with this name.
    SaveAnswer {
        name: String,
        code: String,
    },
    /// Assign the file or folder to the key with this dotted path.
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
            Self::AddLessons | Self::WriteAdvice(..) => true,
            Self::SaveSketch(_)
            | Self::SaveAnswer { .. }
            | Self::SaveFigure(_)
            | Self::CheckProfile
            | Self::SaveFindings(_)
            | Self::ExportMended(_)
            | Self::SaveMendedImage(_)
            | Self::SaveOptimized { .. }
            | Self::Save { .. }
            | Self::Bundle
            | Self::Export
            | Self::SaveTexture(_)
            | Self::BakeOnto { .. }
            | Self::Compare => false,
        }
    }

    /// The chosen path, with the extension that it needs added.
    pub fn completed(&self, path: PathBuf) -> PathBuf {
        match (self, &*files::extension(&path)) {
            (Self::Save { .. }, own) if own != "toml" => path.with_added_extension("toml"),
            (Self::SaveOptimized { is_report: true, .. } | Self::SaveFindings(_), "") => {
                path.with_added_extension("html")
            }
            (Self::SaveMendedImage(_), own) if own != "png" => path.with_added_extension("png"),
            (Self::Export | Self::ExportMended(_) | Self::SaveOptimized { .. }, "") => path.with_added_extension("glb"),
            (Self::SaveFigure(figure), "") => path.with_added_extension(figure.usual_extension()),
            (Self::SaveSketch(_), "") => path.with_added_extension("svg"),
            (Self::SaveAnswer { .. }, "") => path.with_added_extension("wgsl"),
            (Self::SaveTexture(usual), "") => path.with_added_extension(usual),
            _ => path,
        }
    }

    /// Whether the task would overwrite a file other than the one that the desktop's dialog asked about.
    pub fn overwrites_unasked(&self, chosen: &Path) -> bool {
        let written = if self.wants_folder() { chosen.join("scene.toml") } else { self.completed(chosen.into()) };
        self.writes() && written != chosen && files::exists(&written)
    }

    /// What the path is for, as the title of a prompt.
    pub fn purpose(&self) -> &'static str {
        match self {
            Self::Open { .. } | Self::Assign { .. } => "to open",
            Self::Compare => "to compare with",
            Self::BakeOnto { is_cage: false } => "to bake onto",
            Self::BakeOnto { is_cage: true } => "of the cage",
            Self::AddLessons => "of lessons",
            Self::Save { .. } | Self::Bundle | Self::Bake(_) | Self::WriteAdvice(..) => "to write",
            Self::SaveFigure(_) => "for the figure (.png or .gif)",
            Self::SaveSketch(_) => "for the drawing (.svg or .png)",
            Self::SaveAnswer { .. } => "for the answer (.wgsl)",
            Self::CheckProfile => "of the profile (.toml)",
            Self::SaveMendedImage(_) => "for the image (.png)",
            Self::SaveFindings(_) | Self::SaveOptimized { is_report: true, .. } => "for the report (.html)",
            Self::ExportMended(_) | Self::Export | Self::SaveOptimized { .. } => "to export (.glb)",
            Self::SaveTexture(_) => "for the texture (.png or .exr)",
        }
    }

    pub fn writes(&self) -> bool {
        matches!(
            self,
            Self::Save { .. }
                | Self::Bundle
                | Self::Export
                | Self::SaveTexture(_)
                | Self::Bake(_)
                | Self::WriteAdvice(..)
                | Self::SaveOptimized { .. }
                | Self::SaveFindings(_)
                | Self::ExportMended(_)
                | Self::SaveMendedImage(_)
                | Self::SaveSketch(_)
                | Self::SaveAnswer { .. }
                | Self::SaveFigure(_)
        )
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    Choose(FileTask),
    Run(FileTask, PathBuf),
    Reopen(PathBuf, Option<Reading>),
    /// Removes an earlier window's recovery copies, once they have been restored or discarded.
    ForgetRecovered,
    ReadLessons,
    /// Opens a web page.
    Browse(String),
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
    /// `opened` is the file that the scene came from.
    Optimize {
        scene: Box<Scene>,
        opened: PathBuf,
        request: Box<Request>,
    },
    Check {
        scene: Box<Scene>,
        opened: PathBuf,
        profile: Option<PathBuf>,
    },
    Figure {
        figure: Box<Figure>,
        output: PathBuf,
    },
    Mend {
        scene: Box<Scene>,
        mends: Vec<Mend>,
    },
    Shimmer {
        scene: Box<Scene>,
        reference: Box<Scene>,
    },
}

/// One scene to measure, which becomes a point of the chart.
#[derive(Clone, Debug, PartialEq)]
pub struct Contender {
    pub name: String,
    /// The keys that the contender sets, with their values.
    pub settings: Vec<(String, toml::Value)>,
    pub scene: Scene,
}

/// The user's own mesh that normals are baked onto, and its cage.
#[derive(Default)]
pub struct BakeTarget {
    pub mesh: Option<PathBuf>,
    pub cage: Option<PathBuf>,
    pub last: Option<LastBake>,
}

/// The last normal bake, which can be repeated while its result is open.
pub struct LastBake {
    pub folder: PathBuf,
    pub dense: Source,
    pub summary: String,
}

/// A path being typed, where the desktop has no file dialog.
pub struct Prompt {
    pub task: FileTask,
    pub path: String,
}

/// The file that was last dropped into the scene, with the scene before and after.
pub struct LastDrop {
    pub path: PathBuf,
    pub before: SceneFile,
    pub after: SceneFile,
}

impl LastDrop {
    /// Undoes the drop in `now`, and keeps the changes made since.
    pub fn undone_in(mut self, now: &SceneFile) -> SceneFile {
        if self.before.patch(&now.changes_since(&self.after), None).is_ok() { self.before } else { now.clone() }
    }
}
