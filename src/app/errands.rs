//! Choosing, opening and saving files, without holding up the window.

use std::path::PathBuf;
use std::pin::Pin;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use crate::background::{self, unless_it_panics};
use crate::bake::Progress;
use crate::disk;
use crate::error::{Error, Result};
use crate::import::is_mesh;
use crate::library::{Dropped, Order, Recipe, Severity, Sources, classify, open_input};
use crate::scene::{Scene, Setting, Source};
use crate::ui::{Action, Errand, Prompt, Workspace};

/// Nobody closes a dialog this fast, so none was shown.
const NO_DIALOG: Duration = Duration::from_millis(400);

/// What a finished errand does to the workspace.
type Outcome = Box<dyn FnOnce(&mut Workspace) -> Result<()> + Send>;

pub struct Errands {
    pub sources: Sources,
    sender: Sender<Outcome>,
    receiver: Receiver<Outcome>,
    running: usize,
    /// Alive for as long as a bake runs.
    pub baking: Weak<Progress>,
    pub uses_desktop_dialogs: bool,
    /// Where screenshots and recordings go, and where a path prompt starts.
    pub folder: PathBuf,
    last_folder: Option<PathBuf>,
}

impl Errands {
    pub fn new(sources: Sources) -> Self {
        let (sender, receiver) = channel();
        Self {
            sources,
            sender,
            receiver,
            running: 0,
            last_folder: None,
            baking: Weak::new(),
            uses_desktop_dialogs: true,
            folder: disk::output_folder(),
        }
    }

    pub fn is_busy(&self) -> bool {
        self.running > 0
    }

    /// Applies the errands that have finished.
    pub fn deliver(&mut self, workspace: &mut Workspace) {
        for outcome in self.receiver.try_iter() {
            self.running -= 1;
            outcome(workspace).unwrap_or_else(|error| workspace.say(Severity::Error, error));
        }
    }

    fn spawn(&mut self, work: impl FnOnce(&Sources) -> Outcome + Send + 'static) {
        self.running += 1;
        let (sources, sender) = (self.sources.for_job(), self.sender.clone());
        background::spawn("file", move || {
            let failed = || -> Outcome { Box::new(|_| Err(Error::new("the file", "it could not be processed"))) };
            sender.send(unless_it_panics(|| work(&sources)).unwrap_or_else(failed)).ok();
        });
    }

    /// A name in the working folder that is not taken, nor are those of the files that go with a recording.
    pub fn fresh_path(&self, stem: &str, extension: &str) -> PathBuf {
        let is_free = |path: &PathBuf| [extension, "toml", "json"].iter().all(|end| !path.with_extension(end).exists());
        let mut paths = (1..).map(|number| self.folder.join(format!("{stem}-{number:03}")).with_extension(extension));
        paths.find(is_free).unwrap_or_default()
    }

    pub fn choose(&mut self, errand: Errand, workspace: &mut Workspace) {
        let start = match errand {
            Errand::Save { .. } if disk::extension(&workspace.name) == "toml" => disk::absolute(&workspace.name),
            Errand::Save { .. } => self.fresh_path("scene", "toml"),
            Errand::Bake(Recipe::Atlas { .. }) => self.fresh_path("atlas", "obj"),
            Errand::Bake(_) => self.fresh_path("baked", ""),
            Errand::Open { .. } | Errand::Assign { .. } => self.last_folder.as_ref().unwrap_or(&self.folder).join(""),
        };
        let prompt = Prompt { errand: errand.clone(), path: start.display().to_string() };
        if !self.uses_desktop_dialogs {
            workspace.prompt = Some(prompt);
            return;
        }
        // Made here and awaited elsewhere, because macOS opens dialogs on the main thread only.
        let (dialog, opened) = (rfd::AsyncFileDialog::new(), Instant::now());
        let chosen: Pin<Box<dyn Future<Output = Option<rfd::FileHandle>> + Send>> = if errand.wants_folder() {
            Box::pin(dialog.pick_folder())
        } else if errand.writes() {
            Box::pin(dialog.set_directory(disk::folder_of(&start)).set_file_name(disk::file_name(&start)).save_file())
        } else {
            Box::pin(dialog.pick_file())
        };
        self.spawn(move |_| {
            let (chosen, was_shown) = (pollster::block_on(chosen), opened.elapsed() > NO_DIALOG);
            Box::new(move |workspace| {
                match chosen {
                    Some(file) if errand.overwrites_unasked(file.path()) => {
                        workspace.prompt = Some(Prompt { errand, path: file.path().display().to_string() });
                    }
                    Some(file) => workspace.actions.push(Action::Carry(errand, file.path().into())),
                    None if !was_shown => workspace.prompt = Some(prompt),
                    None => {}
                }
                Ok(())
            })
        });
    }

    pub fn carry(&mut self, errand: Errand, path: PathBuf, workspace: &mut Workspace) -> Result<()> {
        self.last_folder = Some(disk::folder_of(&path));
        match errand {
            Errand::Save { then_close } => {
                let path = errand.completed(path);
                workspace.scene.save(&path)?;
                workspace.say(Severity::Note, format!("Saved {}", path.display()));
                let files =
                    workspace.scene.files().into_iter().filter(|file| !file.starts_with(disk::folder_of(&path)));
                let outside: Vec<String> = files.map(|file| disk::file_name(&file)).collect();
                if !outside.is_empty() {
                    let text = "It needs files outside its folder, which would not move with it";
                    workspace.say(Severity::Warning, format!("{text}: {}", outside.join(", ")));
                }
                workspace.mark_saved(path);
                workspace.is_closed |= then_close;
            }
            Errand::Bake(recipe) => {
                let progress = Arc::new(Progress::default());
                self.baking = Arc::downgrade(&progress);
                let scene_file = workspace.name.clone();
                self.spawn(move |sources| {
                    sources.watch(&scene_file);
                    let baked = Order { recipe, output: path }.bake(sources, &progress);
                    let opened = baked.and_then(|baked| Ok((open_input(&baked.file, sources)?, baked)));
                    let was_cancelled = progress.is_cancelled();
                    Box::new(move |workspace| {
                        match opened {
                            Ok((scene, baked)) => {
                                workspace.say(Severity::Note, format!("{}: {}", baked.file.display(), baked.summary));
                                workspace.open(scene, baked.file);
                            }
                            Err(error) => {
                                workspace.say(if was_cancelled { Severity::Note } else { Severity::Error }, error)
                            }
                        }
                        Ok(())
                    })
                });
            }
            // Read first, so that a bad file does not take the place of a good one.
            Errand::Assign { key, .. } => self.spawn(move |sources| {
                let read = classify(&path, sources);
                Box::new(move |workspace| read.map(|_| workspace.set(&key, &Some(Source::file(&path)).to_value())))
            }),
            Errand::Open { .. } => self.spawn(move |sources| {
                let scene = open_input(&path, sources);
                Box::new(move |workspace| scene.map(|scene| workspace.open(scene, path)))
            }),
        }
        Ok(())
    }

    /// Files that are pasted count as dropped. Says so if the text names none.
    pub fn take_pasted(&mut self, text: &str, workspace: &mut Workspace) {
        let paths: Vec<PathBuf> = text.lines().map(disk::path_from_text).filter(|path| path.is_absolute()).collect();
        if paths.is_empty() {
            workspace.say(Severity::Note, "Nothing was pasted: the clipboard holds no file's path.");
        } else {
            self.take_dropped(paths);
        }
    }

    /// Scenes and meshes come first, so that textures dropped with them land on them.
    pub fn take_dropped(&mut self, mut paths: Vec<PathBuf>) {
        paths.sort_by_key(|path| !is_mesh(path) && disk::extension(path) != "toml");
        // A mesh finds its own companions.
        if paths.iter().any(|path| is_mesh(path)) {
            paths.retain(|path| !matches!(&*disk::extension(path), "mtl" | "bin"));
        }
        self.spawn(move |sources| {
            let read = |path: PathBuf| -> Result<(Dropped, Scene, PathBuf)> {
                let dropped = classify(&path, sources)?;
                Ok((dropped.clone(), dropped.into_scene(sources)?, path))
            };
            let read: Vec<_> = paths.into_iter().map(read).collect();
            Box::new(move |workspace| {
                for file in read {
                    file.map(|(dropped, alone, path)| place(dropped, alone, path, workspace))
                        .unwrap_or_else(|error: Error| workspace.say(Severity::Error, error));
                }
                Ok(())
            })
        });
    }
}

/// Puts a dropped thing into the scene, or if it has no place there, opens `alone`, which shows just it.
fn place(dropped: Dropped, alone: Scene, path: PathBuf, workspace: &mut Workspace) {
    let material = workspace.selected().map(|(name, _)| format!("objects.{name}.material"));
    let keys: Vec<(String, Source)> = match (dropped, material) {
        (Dropped::Environment(source), Some(_)) => vec![("environment.map".into(), source)],
        (Dropped::Material(source), Some(material)) => vec![(format!("{material}.base"), source)],
        (Dropped::Image(maps), Some(material)) => {
            maps.into_iter().map(|(map, source)| (format!("{material}.{}", map.key()), source)).collect()
        }
        _ => return workspace.open(alone, path),
    };
    for (key, source) in keys {
        workspace.say(Severity::Note, format!("{key} is now {}", source.short_name()));
        workspace.set(&key, &Some(source).to_value());
    }
}
