//! The result of checking one input, and its words.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use serde::Serialize;

use super::density::Density;
use super::finding::Finding;
use super::mend::Mend;
use super::missing::unreadable_input;
use crate::asset::Image;
use crate::error::Error;
use crate::library::Severity;
use crate::measure::memory;
use crate::scene::{Choice, Origin};

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Checked {
    pub input: String,
    /// The most severe first.
    pub findings: Vec<Finding>,
    pub density: Option<Density>,
    pub textures: Vec<TextureFigures>,
    /// What was guessed, and what could not be checked.
    pub notes: Vec<String>,
    #[serde(skip)]
    pub(super) files: Vec<PathBuf>,
    /// Kept until the findings' pictures have been made.
    #[serde(skip)]
    pub(super) thumbnails: IndexMap<Origin, Image>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct TextureFigures {
    pub name: String,
    pub maps: Vec<&'static str>,
    pub size: [u32; 2],
    pub file_bytes: usize,
    pub memory_bytes: usize,
    /// None if the map tiles, or does not lie on a mesh's own UVs.
    pub layout: Option<LayoutFigures>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct LayoutFigures {
    pub used: f32,
    pub overlap: f32,
    pub mirrored: f32,
    /// None if no two charts are near each other.
    pub padding: Option<f32>,
    pub bleeds_at_level: Option<u32>,
}

/// Such as "1 error and 2 notes".
pub fn tally<'a>(findings: impl Iterator<Item = &'a Finding> + Clone) -> String {
    let counted = |severity: Severity| match findings.clone().filter(|finding| finding.severity == severity).count() {
        0 => None,
        count => Some(format!("{count} {}{}", severity.name(), if count == 1 { "" } else { "s" })),
    };
    match &[Severity::Error, Severity::Warning, Severity::Note].into_iter().filter_map(counted).collect::<Vec<_>>()[..]
    {
        [] => "nothing found".into(),
        [only] => only.clone(),
        [others @ .., last] => format!("{} and {last}", others.join(", ")),
    }
}

impl Checked {
    pub fn of(input: &Path) -> Self {
        Self { input: input.display().to_string(), ..Self::default() }
    }

    pub fn unreadable(input: &Path, error: &Error) -> Self {
        Self { findings: vec![unreadable_input(error)], ..Self::of(input) }
    }

    pub fn without_thumbnails(self) -> Self {
        Self { thumbnails: IndexMap::new(), ..self }
    }

    pub fn note_undrawn(&mut self, error: &Error) {
        self.notes.push(format!("It cannot be drawn, so no visible error is measured: {error}."));
    }

    pub fn has_errors(&self) -> bool {
        self.findings.iter().any(|finding| finding.severity == Severity::Error)
    }

    /// The findings that are mended unless the user chooses others: a note may well be meant.
    pub fn usually_mended(&self) -> impl Iterator<Item = (&Finding, &Mend)> {
        let serious = self.findings.iter().filter(|finding| finding.severity > Severity::Note);
        serious.filter_map(|finding| Some((finding, finding.mend.as_ref()?)))
    }

    /// Its maps' memory, and its density.
    pub fn summary(&self) -> Option<String> {
        let bytes = memory(self.textures.iter().map(|texture| texture.memory_bytes).sum());
        let maps = match self.textures.len() {
            0 => return None,
            1 => format!("1 image takes {bytes} of an engine's GPU memory."),
            count => format!("{count} images take {bytes} of an engine's GPU memory."),
        };
        Some(maps + &self.density.map(|density| format!(" It has {}", density.sentence())).unwrap_or_default())
    }

    /// For a terminal. A reason and a mend that several findings share are given once.
    pub fn lines(&self) -> Vec<String> {
        let mut lines = vec![format!("{}: {}", self.input, tally(self.findings.iter()))];
        lines.extend(self.summary().iter().chain(&self.notes).map(|line| format!("  {line}")));
        for (index, finding) in self.findings.iter().enumerate() {
            let title = format!("  {}[{}] {}", finding.severity.name(), finding.code.name(), finding.subject());
            lines.extend([String::new(), title.trim_end().into(), format!("    {}", finding.message)]);
            let said = index.checked_sub(1).map(|last| self.findings[last].details()).unwrap_or_default();
            let new = finding.details().into_iter().filter(|detail| detail.0 == "Cost" || !said.contains(detail));
            lines.extend(new.map(|(heading, text)| format!("    {heading}: {text}")));
        }
        lines
    }
}
