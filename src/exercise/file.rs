//! An exercise's file, and the built-in ones.

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use include_dir::{Dir, include_dir};
use serde::Deserialize;

use crate::error::{Error, InFile, Result};
use crate::files;

static FILES: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets/exercises");

const ENDING: &str = ".exercise.toml";
const VERSION: u32 = 1;

#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Exercise {
    /// The file's name, without its number and its ending.
    #[serde(skip)]
    pub name: String,
    #[serde(skip)]
    pub path: PathBuf,
    version: u32,
    pub title: String,
    /// The name of the lesson that it follows.
    #[serde(default)]
    pub lesson: String,
    pub text: String,
    pub function: String,
    #[serde(default)]
    pub given: Vec<String>,
    #[serde(default = "usual_tolerance")]
    pub tolerance: f32,
    pub start: String,
    pub solution: String,
    pub code: String,
    #[serde(default)]
    pub mistakes: Vec<Mistake>,
    /// For a wrong answer that is like none of the mistakes.
    pub hint: Option<String>,
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Mistake {
    pub hint: String,
    pub code: String,
}

fn usual_tolerance() -> f32 {
    0.001
}

pub fn is_exercise(path: &Path) -> bool {
    files::file_name(path).to_lowercase().ends_with(ENDING)
}

impl Exercise {
    pub fn load(path: &Path) -> Result<Self> {
        Self::parse(&files::read_text(path)?, path)
    }

    fn parse(text: &str, path: &Path) -> Result<Self> {
        let read: Self = toml::from_str(text).in_file(path)?;
        if read.version != VERSION {
            return Err(Error::file(
                path,
                format!("it has version {}, and this program reads {VERSION}", read.version),
            ));
        }
        if !(0.0..f32::INFINITY).contains(&read.tolerance) {
            return Err(Error::file(path, "`tolerance` must be 0 or more"));
        }
        let stem = files::stem(Path::new(&files::stem(path)));
        let numbered = stem.split_once('-').filter(|(number, _)| number.parse::<u32>().is_ok());
        Ok(Self { name: numbered.map_or(&*stem, |(_, name)| name).into(), path: path.into(), ..read })
    }

    /// The file that a student begins with: the task as a comment, and then `start`.
    pub fn handout(&self) -> String {
        let lines = [&*self.title, ""].into_iter().chain(self.text.trim().lines());
        let task: String =
            lines.flat_map(wrapped).map(|line| format!("// {line}").trim_end().to_owned() + "\n").collect();
        format!("{task}\n{}", self.start)
    }
}

fn wrapped(line: &str) -> Vec<String> {
    let mut lines = vec![String::new()];
    for word in line.split_whitespace() {
        lines.extend(lines.last().is_some_and(|last| last.len() + word.len() > 76).then(String::new));
        lines.last_mut().into_iter().for_each(|last| *last += &format!("{word} "));
    }
    lines
}

/// In the order of their lessons.
pub fn exercises() -> Result<&'static [Arc<Exercise>]> {
    static PARSED: LazyLock<Result<Vec<Arc<Exercise>>>> = LazyLock::new(|| {
        let mut files: Vec<_> = FILES.files().collect();
        files.sort_by_key(|file| file.path());
        files
            .iter()
            .map(|file| Exercise::parse(file.contents_utf8().unwrap_or_default(), file.path()).map(Arc::new))
            .collect()
    });
    PARSED.as_deref().map_err(Clone::clone)
}
