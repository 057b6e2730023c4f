//! The user's folders of lessons: remembering them, reading them, and drawing their thumbnails.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, TryRecvError, channel};

use glam::{UVec2, uvec2};

use super::recent::Recent;
use crate::asset::Image;
use crate::background::{self, unless_it_panics};
use crate::error::Result;
use crate::files;
use crate::gpu::GpuOptions;
use crate::opening::{Lesson, LessonFolder};
use crate::render::{Offscreen, Precision};
use crate::ui::Workspace;

const THUMBNAIL: UVec2 = uvec2(320, 200);

#[derive(Default)]
pub struct OwnLessons {
    remembered: Recent,
    /// Named on the command line, for this run only.
    given: Vec<PathBuf>,
    /// The folders as far as they are known, again after each thumbnail.
    news: Option<Receiver<Vec<LessonFolder>>>,
}

impl OwnLessons {
    pub fn new(store: Option<PathBuf>, given: &[PathBuf]) -> Self {
        let given = given.iter().map(|folder| files::absolute(folder)).collect();
        let mut own = Self { remembered: Recent::named(store, "lesson-folders"), given, news: None };
        own.read(Vec::new(), None);
        own
    }

    pub fn add(&mut self, folder: &Path) {
        self.remembered.note(folder);
    }

    pub fn remove(&mut self, folder: &Path) {
        self.given.retain(|given| given != folder);
        self.remembered.forget(folder);
    }

    /// Reads the folders again. With `gpu`, it then draws the thumbnails that `known` lacks, on a device of its own.
    pub fn read(&mut self, known: Vec<LessonFolder>, gpu: Option<GpuOptions>) {
        let remembered = self.remembered.paths.iter().filter(|path| !self.given.contains(path));
        let paths: Vec<PathBuf> = self.given.iter().chain(remembered).cloned().collect();
        let (sender, receiver) = channel();
        self.news = Some(receiver);
        background::spawn_with_driver("lessons", move || {
            let mut folders: Vec<LessonFolder> = paths.iter().map(|path| LessonFolder::read(path)).collect();
            for lesson in folders.iter_mut().flat_map(|folder| &mut folder.lessons) {
                let mut before = known.iter().flat_map(|folder| &folder.lessons);
                lesson.drawn = before.find(|old| old.contents == lesson.contents).and_then(|old| old.drawn.clone());
            }
            let mut offscreen = None;
            let places: Vec<_> = (0..folders.len())
                .flat_map(|at| (0..folders[at].lessons.len()).map(move |index| (at, index)))
                .collect();
            for (at, index) in places {
                let Some(gpu) = gpu.as_ref().filter(|_| folders[at].lessons[index].drawn.is_none()) else { continue };
                if sender.send(folders.clone()).is_err() {
                    return;
                }
                // What is wrong with a lesson is said when it is opened.
                let lesson = &mut folders[at].lessons[index];
                lesson.drawn = unless_it_panics(|| thumbnail(&mut offscreen, gpu, lesson).ok()).flatten();
            }
            sender.send(folders).ok();
        });
    }

    pub fn is_busy(&self) -> bool {
        self.news.is_some()
    }

    pub fn deliver(&mut self, workspace: &mut Workspace) {
        while let Some(news) = &self.news {
            match news.try_recv() {
                Ok(folders) => workspace.lesson_folders = folders,
                Err(TryRecvError::Empty) => return,
                Err(TryRecvError::Disconnected) => self.news = None,
            }
        }
    }
}

fn thumbnail(offscreen: &mut Option<Offscreen>, gpu: &GpuOptions, lesson: &Lesson) -> Result<Image> {
    let offscreen = match offscreen {
        Some(offscreen) => offscreen,
        None => offscreen.insert(Offscreen::new(gpu)?),
    };
    let mut scene = lesson.contents.drawn();
    scene.output.reference = false;
    let assets = offscreen.prepare(&scene)?;
    offscreen.render_refined(&scene, &assets, THUMBNAIL, Precision::Bytes)
}
