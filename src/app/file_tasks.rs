//! Choosing, opening and saving files, without holding up the window.

use std::path::PathBuf;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Weak};
use std::time::Duration;

use web_time::Instant;

use super::baking::Baking;
use super::drops::DropReader;
use super::own_lessons::OwnLessons;
use super::recent::Recent;
use crate::background::{self, unless_it_panics};
use crate::bake_files::{BakeRecipe, BakeRequest};
use crate::bundle::save_with_files;
use crate::document::Recovery;
use crate::error::{Error, Result};
use crate::files;
use crate::library::{DecodedAssets, Reading, Severity, shortened};
use crate::opening::{Opening, classify, open, open_input};
use crate::platform::{Dialog, choose_path};
use crate::scene::keys::MaterialKey;
use crate::scene::{Setting, Source};
use crate::ui::{Action, FileTask, Prompt, Workspace};

/// Nobody closes a dialog this fast, so none was shown.
const NO_DIALOG: Duration = Duration::from_millis(400);

/// What a finished task does to the workspace.
type Outcome = Box<dyn FnOnce(&mut Workspace) -> Result<()> + Send>;

pub struct FileTasks {
    pub decoded: DecodedAssets,
    sender: Sender<Outcome>,
    receiver: Receiver<Outcome>,
    running: usize,
    /// Each task that writes files holds a clone.
    writers: Arc<()>,
    /// Alive for as long as a bake runs.
    pub baking: Weak<Baking>,
    pub uses_desktop_dialogs: bool,
    /// Where screenshots and recordings go, and where a path prompt starts.
    pub folder: PathBuf,
    last_folder: Option<PathBuf>,
    pub recent: Recent,
    pub recovery: Recovery,
    pub lessons: OwnLessons,
    /// The file that was last noted as recent.
    noted: PathBuf,
    /// The picture's width over its height.
    pub aspect: f32,
}

impl FileTasks {
    pub fn new(decoded: DecodedAssets) -> Self {
        let (sender, receiver) = channel();
        Self {
            decoded,
            sender,
            receiver,
            running: 0,
            writers: Arc::default(),
            last_folder: None,
            recent: Recent::default(),
            recovery: Recovery::default(),
            lessons: OwnLessons::default(),
            noted: PathBuf::new(),
            aspect: 1.0,
            baking: Weak::new(),
            uses_desktop_dialogs: true,
            folder: files::output_folder(),
        }
    }

    pub fn is_busy(&self) -> bool {
        self.running > 0
    }

    pub fn is_writing(&self) -> bool {
        Arc::strong_count(&self.writers) > 1
    }

    /// Applies the tasks that have finished.
    pub fn deliver(&mut self, workspace: &mut Workspace) {
        for outcome in self.receiver.try_iter() {
            self.running -= 1;
            outcome(workspace).unwrap_or_else(|error| workspace.say(Severity::Error, error));
        }
        self.lessons.deliver(workspace);
        if self.noted != workspace.document.name {
            self.noted.clone_from(&workspace.document.name);
            self.recent.note(&workspace.document.name);
        }
    }

    fn spawn(&mut self, work: impl FnOnce(&DecodedAssets) -> Outcome + Send + 'static) {
        self.running += 1;
        let decoded = self.decoded.for_job();
        let sender = self.sender.clone();
        background::spawn("file", move || {
            let failed = || -> Outcome { Box::new(|_| Err(Error::new("the file", "it could not be processed"))) };
            sender.send(unless_it_panics(|| work(&decoded)).unwrap_or_else(failed)).ok();
        });
    }

    fn spawn_writer(&mut self, work: impl FnOnce(&DecodedAssets) -> Outcome + Send + 'static) {
        let writer = self.writers.clone();
        self.spawn(move |decoded| {
            let outcome = work(decoded);
            // It counts as writing until its outcome is shown, so that a failure is not closed over.
            Box::new(move |workspace| {
                outcome(workspace).inspect(|()| drop(writer)).inspect_err(|_| workspace.stay_open())
            })
        });
    }

    /// A name in the working folder that is not taken, nor are those of the files that go with a recording.
    pub fn fresh_path(&self, stem: &str, extension: &str) -> PathBuf {
        let is_free =
            |path: &PathBuf| [extension, "toml", "json"].iter().all(|end| !files::exists(&path.with_extension(end)));
        let mut paths = (1..).map(|number| self.folder.join(format!("{stem}-{number:03}")).with_extension(extension));
        paths.find(is_free).unwrap_or_default()
    }

    pub fn choose(&mut self, task: FileTask, workspace: &mut Workspace) {
        let start = match task {
            FileTask::Save { .. } if files::extension(&workspace.document.name) == "toml" => {
                files::absolute(&workspace.document.name)
            }
            FileTask::Save { .. } => self.fresh_path("scene", "toml"),
            FileTask::Bundle => self.fresh_path("scene", "zip"),
            FileTask::Bake(BakeRecipe::Atlas { .. }) => self.fresh_path("atlas", "obj"),
            FileTask::Bake(_) => self.fresh_path("baked", ""),
            FileTask::WriteAdvice(_) => self.fresh_path("smaller", ""),
            FileTask::Open { .. } | FileTask::Assign { .. } | FileTask::AddLessons => {
                self.last_folder.as_ref().unwrap_or(&self.folder).join("")
            }
        };
        let prompt = Prompt { task: task.clone(), path: start.display().to_string() };
        if !self.uses_desktop_dialogs {
            workspace.prompt = Some(prompt);
            return;
        }
        let opened = Instant::now();
        let dialog = if task.wants_folder() {
            Dialog::OpenFolder
        } else if task.writes() {
            Dialog::Save
        } else {
            Dialog::Open
        };
        let chosen = choose_path(dialog, &start);
        self.spawn(move |_| {
            let chosen = pollster::block_on(chosen);
            let was_shown = opened.elapsed() > NO_DIALOG;
            Box::new(move |workspace| {
                match chosen {
                    Some(file) if task.overwrites_unasked(&file) => {
                        workspace.prompt = Some(Prompt { task, path: file.display().to_string() });
                    }
                    Some(file) => workspace.actions.push(Action::Run(task, file)),
                    None if !was_shown => workspace.prompt = Some(prompt),
                    None => {}
                }
                Ok(())
            })
        });
    }

    pub fn run(&mut self, task: FileTask, path: PathBuf, workspace: &mut Workspace) -> Result<()> {
        self.last_folder = Some(files::folder_of(&path));
        match task {
            FileTask::Save { then_close } => {
                let path = task.completed(path);
                workspace.document.save_like(&workspace.document.name, &path)?;
                workspace.say(Severity::Note, format!("Saved {}", path.display()));
                let files =
                    workspace.document.files().into_iter().filter(|file| !file.starts_with(files::folder_of(&path)));
                let outside: Vec<String> = files.map(|file| files::file_name(&file)).collect();
                if !outside.is_empty() {
                    let text = "It needs files outside its folder, which would not move with it";
                    workspace.say(
                        Severity::Warning,
                        format!("{text}: {}. \"Save with its files\" copies them.", shortened(&outside)),
                    );
                }
                workspace.document.mark_saved(path);
                if then_close {
                    workspace.close_unless_unsaved();
                }
            }
            FileTask::Bundle => {
                let (scene, original) = (workspace.document.contents.clone(), workspace.document.name.clone());
                self.spawn_writer(move |decoded| {
                    let bundled = save_with_files(&scene, &original, &path, decoded);
                    Box::new(move |workspace| {
                        let bundled = bundled?;
                        workspace.say(Severity::Note, format!("Saved {} with {} files", path.display(), bundled.files));
                        if !bundled.warnings.is_empty() {
                            let lines: Vec<String> = bundled.warnings.iter().map(ToString::to_string).collect();
                            workspace.say(Severity::Warning, lines.join("\n"));
                        }
                        Ok(())
                    })
                });
            }
            FileTask::Bake(recipe) => {
                let baking = Baking::new(BakeRequest { recipe, output: path });
                self.baking = Arc::downgrade(&baking);
                let (scene_file, baked_from) = (workspace.document.name.clone(), workspace.document.id);
                self.spawn_writer(move |decoded| {
                    let baked = baking.run(&scene_file, decoded);
                    let opened =
                        baked.and_then(|(baked, notes)| Ok((open_input(&baked.file(), decoded)?, baked, notes)));
                    Box::new(move |workspace| {
                        // Asked only now, so that the rough light maps last until the real ones take over.
                        let was_cancelled = baking.progress.is_cancelled();
                        match opened {
                            Ok((scene, baked, notes)) => {
                                workspace.say(Severity::Note, format!("{}: {}", baked.file().display(), baked.summary));
                                notes.iter().for_each(|note| workspace.say(Severity::Note, note));
                                if workspace.document.id == baked_from {
                                    workspace.open(scene, baked.file());
                                } else {
                                    let text = "The bake is not opened, since another scene is open now";
                                    workspace
                                        .say(Severity::Warning, format!("{text}. It is {}", baked.file().display()));
                                }
                            }
                            Err(error) if was_cancelled => workspace.say(Severity::Note, error),
                            Err(error) => return Err(error),
                        }
                        Ok(())
                    })
                });
            }
            FileTask::WriteAdvice(advice) => {
                let opened = workspace.document.name.clone();
                self.spawn_writer(move |_| {
                    let written = advice.write(&path, &opened);
                    Box::new(move |workspace| {
                        let (file, notes) = written?;
                        workspace.say(
                            Severity::Note,
                            format!(
                                "Saved {} with the new textures. It still needs the original mesh.",
                                file.display()
                            ),
                        );
                        notes.into_iter().for_each(|note| workspace.say(Severity::Note, note));
                        Ok(())
                    })
                });
            }
            // Read first, so that a bad file does not take the place of a good one.
            FileTask::Assign { key, .. } => self.spawn(move |decoded| {
                let is_volume = key.ends_with(&MaterialKey::VolumeMap.to_string());
                let read = classify(&path, decoded, is_volume.then_some(Reading::Volume));
                Box::new(move |workspace| read.map(|_| workspace.set(&key, &Some(Source::file(&path)).to_value())))
            }),
            FileTask::Open { .. } => self.open(path, None),
            FileTask::AddLessons => {
                self.lessons.add(&path);
                workspace.show_gallery();
            }
        }
        Ok(())
    }

    fn open(&mut self, path: PathBuf, reading: Option<Reading>) {
        let opening = Opening { reading, aspect: self.aspect };
        self.spawn(move |decoded| {
            let opened = open(&path, decoded, opening);
            Box::new(move |workspace| opened.map(|opened| workspace.open_found(opened, path)))
        });
    }

    /// Takes another reading of a file. If it was dropped into the scene, that is taken back and done again.
    pub fn reopen(&mut self, path: PathBuf, reading: Option<Reading>, workspace: &mut Workspace) {
        let Some(last) = workspace.last_drop.take().filter(|last| last.path == files::absolute(&path)) else {
            return self.open(path, reading);
        };
        workspace.document.contents = last.undone_in(&workspace.document.contents);
        let aspect = self.aspect;
        self.spawn(move |decoded| {
            let delivery = DropReader { decoded, aspect }.one(path, reading);
            Box::new(move |workspace| delivery.map(|delivery| delivery.place(workspace)))
        });
    }

    /// Files that are pasted count as dropped. Says so if the text names none.
    pub fn take_pasted(&mut self, text: &str, workspace: &mut Workspace) {
        let paths: Vec<PathBuf> = text.lines().map(files::path_from_text).filter(|path| path.is_absolute()).collect();
        if paths.is_empty() {
            workspace.say(Severity::Note, "Nothing was pasted: the clipboard holds no file's path.");
        } else {
            self.take_dropped(paths);
        }
    }

    pub fn take_dropped(&mut self, paths: Vec<PathBuf>) {
        self.take_with_settings(paths, Vec::new());
    }

    /// The settings count as part of what was opened. Their paths start from the first file's folder.
    pub fn take_with_settings(&mut self, paths: Vec<PathBuf>, settings: Vec<(String, String)>) {
        if paths.is_empty() {
            return;
        }
        let aspect = self.aspect;
        self.spawn(move |decoded| {
            let deliveries = DropReader { decoded, aspect }.read(&paths);
            Box::new(move |workspace| {
                for delivery in deliveries {
                    delivery
                        .map(|delivery| delivery.place(workspace))
                        .unwrap_or_else(|error| workspace.say(Severity::Error, error));
                }
                let was_as_opened = workspace.document.contents == workspace.document.saved;
                workspace.document.patch(&settings, Some(&files::folder_of(&paths[0])))?;
                if was_as_opened {
                    workspace.document.saved = workspace.document.contents.clone();
                }
                Ok(())
            })
        });
    }
}
