//! The lessons: scene files that are embedded in the program, or that lie in a folder of the user's.

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use include_dir::{Dir, include_dir};

use super::SCENE_FILE;
use crate::asset::Image;
use crate::error::{Error, Result};
use crate::exercise::{Exercise, is_exercise};
use crate::files::{self, files_in, stem};
use crate::import::{Orientation, decode_image, is_mesh};
use crate::scene::SceneFile;

pub const OPENING_LESSON: &str = "courtyard";

static FILES: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets/lessons");
static THUMBNAILS: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets/thumbnails");

#[derive(Clone)]
pub struct Lesson {
    /// A built-in lesson's name, or a file's path.
    pub name: String,
    pub contents: SceneFile,
    /// The thumbnail of a user's lesson, once it has been drawn.
    pub drawn: Option<Image>,
}

/// Whether a lesson's file, or a built-in one's name, is the one that a link or an exercise names.
pub fn is_lesson_named(lesson: &Path, name: &str) -> bool {
    stem(packed_as(lesson)) == name
}

impl Lesson {
    pub fn is_named(&self, name: &str) -> bool {
        is_lesson_named(self.name.as_ref(), name)
    }

    pub fn title(&self) -> String {
        Some(self.contents.lesson.title.clone())
            .filter(|title| !title.is_empty())
            .unwrap_or_else(|| stem(packed_as(self.name.as_ref())))
    }

    /// The lesson's chapter, or its folder's name if it names none.
    pub fn chapter(&self) -> String {
        let named = Some(self.contents.lesson.chapter.clone()).filter(|chapter| !chapter.is_empty());
        named.unwrap_or_else(|| files::file_name(&files::folder_of(packed_as(self.name.as_ref()))))
    }

    /// `scripts/docs` makes the built-in lessons' thumbnails; a new lesson has none until it is run.
    pub fn thumbnail(&self) -> Option<Image> {
        let built_in = || {
            let file = THUMBNAILS.get_file(format!("{}.jpg", self.name))?;
            Some(decode_image(file.contents(), file.path(), Orientation::Stored).ok()?.first().clone())
        };
        self.drawn.clone().or_else(built_in)
    }
}

#[derive(Clone)]
pub struct LessonFolder {
    pub path: PathBuf,
    pub lessons: Vec<Lesson>,
    pub exercises: Vec<Arc<Exercise>>,
    /// Why the folder or one of its files could not be read.
    pub errors: Vec<Error>,
}

impl LessonFolder {
    /// Every scene file in the folder or zip, in its subfolders and in its zips, in the order of their names.
    pub fn read(folder: &Path) -> Self {
        let path = files::absolute(folder);
        let (mut lessons, mut exercises, mut errors) = (Vec::new(), Vec::new(), Vec::new());
        let mut files = files_in(&path).map_err(|error| errors.push(error)).unwrap_or_default();
        for zip in files.extract_if(.., |file| files::is_zip(file) && files::is_plain_folder(&path)).collect::<Vec<_>>()
        {
            files.extend(files_in(&zip).map_err(|error| errors.push(error)).unwrap_or_default());
        }
        let unopened =
            format!("only {} zips inside a zip are opened; put packed lessons in as folders", files::MOST_INNER_ZIPS);
        errors.extend(files.iter().filter(|file| files::is_zip(file)).map(|file| Error::file(file, &unopened)));
        files.retain(|file| files::extension(file) == "toml");
        files.sort_by_cached_key(|file| {
            let own = packed_as(file);
            (files::folder_of(own), leading_number(&stem(own)), file.clone())
        });
        for file in files.extract_if(.., |file| is_exercise(file)) {
            exercises.extend(Exercise::load(&file).map(Arc::new).map_err(|error| errors.push(error)));
        }
        for file in files {
            let read =
                files::read(&file).and_then(|bytes| SceneFile::parse(&files::decode_text(bytes, &file).text, &file));
            match read {
                Ok(contents) => lessons.push(Lesson { name: file.display().to_string(), contents, drawn: None }),
                Err(error) => errors.push(error),
            }
        }
        if lessons.is_empty() && exercises.is_empty() && errors.is_empty() {
            errors.push(Error::file(&path, "it holds no scene file (.toml)"));
        }
        Self { path, lessons, exercises, errors }
    }

    /// The folder or zip as a course, if it has a lesson that is not its own packed scene.
    pub fn as_course(folder: &Path) -> Option<Self> {
        let files = files_in(folder).ok()?;
        let may_hold_lessons = files.iter().any(|file| matches!(&*files::extension(file), "toml" | "zip"));
        let course =
            Some(folder).filter(|_| may_hold_lessons && !files::exists(&folder.join(SCENE_FILE))).map(Self::read)?;
        let taught = course.lessons.iter().filter(|lesson| lesson.contents.lesson.has_text()).count();
        // One lesson beside a model is a note on that model, and one packed lesson is a scene.
        let is_download = files.iter().any(|file| is_mesh(file) || file.ends_with(SCENE_FILE));
        (taught > 0 && (taught + course.exercises.len() > 1 || !is_download)).then_some(course)
    }
}

/// A lesson that was saved with its files goes by its folder or zip.
fn packed_as(file: &Path) -> &Path {
    file.parent().filter(|_| file.ends_with(SCENE_FILE)).unwrap_or(file)
}

/// For sorting, so that 10 comes after 9.
fn leading_number(name: &str) -> Option<u64> {
    name.split(|letter: char| !letter.is_ascii_digit()).next()?.parse().ok()
}

/// A built-in lesson's scene without its first step's settings: the technique at work, not the problem that it solves.
pub(super) fn without_steps(input: &Path) -> Option<Result<SceneFile>> {
    let file = FILES.files().find(|file| input.as_os_str() == name_of(file) && !files::is_file(input))?;
    Some(SceneFile::parse_at(file.contents_utf8()?, file.path(), false))
}

fn name_of<'a>(file: &include_dir::File<'a>) -> &'a str {
    let stem = file.path().file_stem().and_then(|stem| stem.to_str()).unwrap_or_default();
    stem.split_once('-').map_or(stem, |(_, name)| name)
}

/// The files are named `NUMBER-NAME.toml`, and the numbers give the order.
pub fn lessons() -> Result<&'static [Lesson]> {
    static PARSED: LazyLock<Result<Vec<Lesson>>> = LazyLock::new(|| {
        let mut files: Vec<_> = FILES.files().collect();
        files.sort_by_key(|file| file.path());
        let parse = |file: &'static include_dir::File| {
            let contents = SceneFile::parse(file.contents_utf8().unwrap_or_default(), file.path())?;
            Ok(Lesson { name: name_of(file).into(), contents, drawn: None })
        };
        files.into_iter().map(parse).collect()
    });
    PARSED.as_deref().map_err(Clone::clone)
}
