//! The panels and their arrangements, by name, and the requests to show them.

use serde::{Deserialize, Serialize};
use strum::EnumIter;

/// In the order of their tabs. The names are stored with the user's layouts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, EnumIter)]
#[serde(rename_all = "kebab-case")]
pub enum Panel {
    Welcome,
    Lesson,
    Course,
    Outliner,
    Properties,
    Memory,
    Check,
    Optimize,
    Compare,
    Probe,
    Bake,
    Figure,
    Authoring,
    Drawing,
    Pane,
    Textures,
    Notes,
    Chart,
    Code,
    FrameTimes,
    Recording,
    Help,
}

impl Panel {
    pub fn title(self) -> &'static str {
        self.words().0
    }

    pub fn help(self) -> &'static str {
        self.words().1
    }

    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Welcome => ("Welcome", "Three ways to begin, and your recent files."),
            Self::Lesson => ("Lesson", "The lesson's text and the few controls that it is about."),
            Self::Course => ("Course", "Every lesson, and how far you have got."),
            Self::Outliner => ("Outliner", "The scene's objects, their parts and the lights."),
            Self::Properties => ("Properties", "Every setting of the selected object or light, or of the scene."),
            Self::Memory => ("Memory", "Each map's size and format, and advice on the cheapest choice."),
            Self::Check => ("Check", "What is wrong with the maps and the UVs, and how to mend it."),
            Self::Optimize => ("Optimize", "The smallest GLB that looks the same, and the proof of it."),
            Self::Compare => ("Compare", "Two settings or two files, and their error against the ground truth."),
            Self::Probe => ("Probe", "Why one pixel looks as it does."),
            Self::Bake => ("Bake", "Atlases, normal maps from dense meshes, and light maps."),
            Self::Figure => ("Figure", "Labelled panels of one view, for a slide."),
            Self::Authoring => ("Write a lesson", "Adds the scene as it is now to a lesson, as a step."),
            Self::Drawing => ("Drawing", "A mechanism, drawn for the pixel that you point at."),
            Self::Pane => ("Texture pane", "One texture, texel by texel, linked to the picture."),
            Self::Textures => {
                ("Textures", "Every texture, with its size, its memory and the size that this view needs.")
            }
            Self::Notes => ("Notes", "All that was guessed, left out or replaced in opening the scene."),
            Self::Chart => ("Chart", "What each filter or technique costs, against its error."),
            Self::Code => ("Code", "The WGSL that runs for the selected object's settings."),
            Self::FrameTimes => ("Frame times", "The plot and the statistics of the recent frames."),
            Self::Recording => ("Recording", "The summary of the last recording."),
            Self::Help => ("Help", "The keys, the mouse and a glossary."),
        }
    }
}

/// A set of panels for one kind of work.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, EnumIter)]
#[serde(rename_all = "kebab-case")]
pub enum Arrangement {
    #[default]
    Start,
    Learn,
    Inspect,
}

/// What a panel or a command asks of the window's layout.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Request {
    /// Opens the panel, and brings its tab to the front.
    Reveal(Panel),
    Close(Panel),
    /// Closes the panel if it is in view, and otherwise reveals it.
    Toggle(Panel),
    Arrange(Arrangement),
    TogglePresenting,
    ResetLayout,
    ToggleTheme,
    FindSetting,
    FindLesson,
    /// Charts the relief techniques, once the scene has loaded.
    ChartTechniques,
}
