//! The user's folders of lessons: remembering them, reading them, and drawing their thumbnails.

use std::path::{Path, PathBuf};

use glam::{UVec2, uvec2};

use super::recent::Recent;
use crate::asset::Image;
use crate::background::{Interim, Task};
use crate::error::Result;
use crate::files;
use crate::opening::{Lesson, LessonFolder};
use crate::render::{Offscreen, Precision};

const THUMBNAIL: UVec2 = uvec2(320, 200);

#[derive(Default)]
pub struct OwnLessons {
    remembered: Recent,
    /// Folders named on the command line, which are not remembered.
    given: Vec<PathBuf>,
    pub folders: Vec<LessonFolder>,
    /// The task posts the folders once they are read, and again after each thumbnail.
    reading: Option<(Task<()>, Interim<Vec<LessonFolder>>)>,
}

impl OwnLessons {
    pub fn new(store: Option<PathBuf>, given: &[PathBuf]) -> Self {
        let given = given.iter().map(|folder| files::absolute(folder)).collect();
        let mut own = Self { remembered: Recent::named(store, "lesson-folders"), given, ..Self::default() };
        own.read(None);
        own
    }

    pub fn add(&mut self, folder: &Path) {
        self.remembered.note(folder);
    }

    pub fn remove(&mut self, folder: &Path) {
        self.given.retain(|given| given != folder);
        self.remembered.forget(folder);
    }

    /// Reads the folders again. With `offscreen`, also draws the thumbnails of new and changed lessons.
    pub fn read(&mut self, offscreen: Option<Offscreen>) {
        let remembered = self.remembered.paths.iter().filter(|path| !self.given.contains(path));
        let paths: Vec<PathBuf> = self.given.iter().chain(remembered).cloned().collect();
        let (known, folders) = (self.folders.clone(), Interim::default());
        let posted = folders.clone();
        let task = Task::local("the lessons", async move |_| {
            let mut folders = Task::spawn("the lessons", move |_| Ok(read_folders(&paths, &known))).await?;
            posted.post(folders.clone());
            let Some(mut offscreen) = offscreen else { return Ok(()) };
            for at in 0..folders.len() {
                for index in 0..folders[at].lessons.len() {
                    let lesson = &mut folders[at].lessons[index];
                    if lesson.drawn.is_none() {
                        // A broken lesson reports its error when it is opened.
                        lesson.drawn = thumbnail(&mut offscreen, lesson).await.ok();
                        posted.post(folders.clone());
                    }
                }
            }
            Ok(())
        });
        self.reading = Some((task, folders));
    }

    pub fn is_busy(&self) -> bool {
        self.reading.is_some()
    }

    pub fn collect(&mut self) -> Result<()> {
        if let Some(folders) = self.reading.as_ref().and_then(|(_, folders)| folders.take()) {
            self.folders = folders;
        }
        self.reading.take_if(|(task, _)| task.is_finished()).and_then(|(task, _)| task.take()).unwrap_or(Ok(()))
    }
}

/// A lesson that has not changed keeps its thumbnail from `known`.
fn read_folders(paths: &[PathBuf], known: &[LessonFolder]) -> Vec<LessonFolder> {
    let mut folders: Vec<LessonFolder> = paths.iter().map(|path| LessonFolder::read(path)).collect();
    for lesson in folders.iter_mut().flat_map(|folder| &mut folder.lessons) {
        let mut before = known.iter().flat_map(|folder| &folder.lessons);
        lesson.drawn = before.find(|old| old.contents == lesson.contents).and_then(|old| old.drawn.clone());
    }
    folders
}

async fn thumbnail(offscreen: &mut Offscreen, lesson: &Lesson) -> Result<Image> {
    let mut scene = lesson.contents.drawn();
    scene.output.reference = false;
    let assets = offscreen.prepare(&scene).await?;
    offscreen.render_refined(&scene, &assets, THUMBNAIL, Precision::Bytes).await
}
