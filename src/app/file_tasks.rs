//! Choosing, opening and saving files without blocking the window.

use std::path::Path;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use web_time::Instant;

use super::activity::Activity;
use super::baking::Baking;
use super::drops::DropReader;
use super::file_outcomes;
use super::own_lessons::OwnLessons;
use super::recent::Recent;
use super::remembered::Remembered;
use crate::background::{Progress, Task, Wait};
use crate::bake_files::{BakeRecipe, BakeRequest, plain_name};
use crate::bundle::save_with_files;
use crate::check::{Profile, export_mended, write_report};
use crate::document::Recovery;
use crate::error::{ErrorKind, Result};
use crate::export::Level;
use crate::files;
use crate::library::{DecodedAssets, Problem, Reading, Severity};
use crate::opening::{LessonFolder, Opening, classify, inputs_of_scene, open, open_input};
use crate::platform::{Dialog, choose_path};
use crate::scene::keys::MaterialKey;
use crate::scene::{Setting, Source};
use crate::shipping::export_scene;

use crate::workspace::{Action, FileTask, Prompt, Study, Workspace};

/// A dialog that returns this fast was never shown.
const NO_DIALOG: Duration = Duration::from_millis(400);

/// The height of a drawing that is saved as a PNG.
const SKETCH_PIXELS: u32 = 1620;

/// What a finished task does to the workspace.
type Outcome = Box<dyn FnOnce(&mut Workspace) + Send>;

enum Kind {
    Reading,
    /// Closing the window during this task would lose its files.
    Writing,
    Baking(Arc<Baking>),
}

pub struct FileTasks {
    pub decoded: DecodedAssets,
    running: Vec<(Kind, Task<Outcome>)>,
    pub uses_desktop_dialogs: bool,
    /// Where screenshots and recordings go, and where a path prompt starts.
    pub folder: PathBuf,
    last_folder: Option<PathBuf>,
    pub recent: Recent,
    pub recovery: Recovery,
    pub remembered: Remembered,
    pub lessons: OwnLessons,
    /// The last file added to `recent`.
    noted: PathBuf,
    /// The picture's width over its height.
    pub aspect: f32,
    /// Where the pane's texture is to be saved, until it can be read.
    pub texture_to_save: Option<PathBuf>,
}

impl FileTasks {
    pub fn new(decoded: DecodedAssets) -> Self {
        Self {
            decoded,
            running: Vec::new(),
            last_folder: None,
            recent: Recent::default(),
            recovery: Recovery::default(),
            remembered: Remembered::default(),
            lessons: OwnLessons::default(),
            noted: PathBuf::new(),
            aspect: 1.0,
            texture_to_save: None,

            uses_desktop_dialogs: true,
            folder: files::output_folder(),
        }
    }

    pub fn activity(&self) -> Activity {
        Activity::Working.when(self.bake().is_some()).max(
            Activity::Waiting
                .when(!self.running.is_empty() || self.texture_to_save.is_some() || self.lessons.is_busy()),
        )
    }

    pub fn is_opening(&self) -> bool {
        !self.running.is_empty() && self.bake().is_none()
    }

    pub fn is_writing(&self) -> bool {
        self.running.iter().any(|(kind, _)| !matches!(kind, Kind::Reading))
    }

    pub fn bake(&self) -> Option<(&Baking, &Progress)> {
        self.running.iter().find_map(|(kind, task)| match kind {
            Kind::Baking(baking) => Some((&**baking, task.progress())),
            Kind::Reading | Kind::Writing => None,
        })
    }

    /// Applies the outcomes of finished tasks.
    pub fn deliver(&mut self, workspace: &mut Workspace) {
        for (kind, task) in self.running.extract_if(.., |(_, task)| task.is_finished()) {
            match task.take().and_then(|outcome| outcome.map(|apply| apply(workspace)).err()) {
                None => {}
                Some(error) if error.kind() == ErrorKind::Cancelled => {
                    workspace.say(Severity::Note, "the bake: it was cancelled, and nothing was written");
                }
                Some(error) => {
                    workspace.say(Severity::Error, error);
                    // Cancel a pending close, which would hide the error.
                    if !matches!(kind, Kind::Reading) {
                        workspace.stay_open();
                    }
                }
            }
        }
        workspace.report(self.lessons.collect());

        if self.noted != workspace.document.name {
            self.noted.clone_from(&workspace.document.name);
            self.recent.note(&workspace.document.name);
            self.adopt_course(workspace);
        }
    }

    /// If what was opened is a course, lists it and goes to its first lesson.
    fn adopt_course(&mut self, workspace: &mut Workspace) {
        let is_folder = workspace.document.lesson.has_text() && files::is_folder(&workspace.document.name);
        if let Some(course) = is_folder.then(|| LessonFolder::as_course(&workspace.document.name)).flatten() {
            self.lessons.add(&course.path);
            course.lessons.iter().take(1).for_each(|first| workspace.open_lesson(first));
            self.noted.clone_from(&workspace.document.name);
            workspace.actions.push(Action::ReadLessons);
            workspace.say(
                Severity::Note,
                format!("The Course panel now lists the lessons of {}.", files::file_name(&course.path)),
            );
        }
    }

    /// `work` runs on another thread, and `apply` is then given its result.
    fn spawn<T: Send + 'static>(
        &mut self,
        kind: Kind,
        path: &Path,
        work: impl FnOnce(&Path, &DecodedAssets, &Progress) -> Result<T> + Send + 'static,
        apply: impl FnOnce(T, PathBuf, &mut Workspace) + Send + 'static,
    ) {
        let (decoded, path) = (self.decoded.for_job(), path.to_owned());
        let task = Task::spawn(path.display().to_string(), move |progress| {
            let result = work(&path, &decoded, progress)?;
            Ok(Box::new(move |workspace: &mut Workspace| apply(result, path, workspace)) as Outcome)
        });
        self.running.push((kind, task));
    }

    /// An unused file name in `folder`. The .toml and .json names that a recording adds are unused too.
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
            FileTask::Export => self.fresh_path(&plain_name(&files::stem(&workspace.document.name)), "glb"),
            FileTask::SaveOptimized { ref optimized, is_report } => self
                .fresh_path(&plain_name(&files::stem(&optimized.result.path)), if is_report { "html" } else { "glb" }),
            FileTask::SaveFigure(ref figure) => self.fresh_path("figure", figure.usual_extension()),
            FileTask::SaveSketch(_) => self.fresh_path("drawing", "svg"),
            FileTask::SaveAnswer { ref name, .. } => self.fresh_path(&plain_name(name), "wgsl"),
            FileTask::SaveFindings(_) => self.fresh_path("findings", "html"),
            FileTask::ExportMended(_) => self.fresh_path("mended", "glb"),
            FileTask::SaveMendedImage(ref mend) => self.fresh_path(&plain_name(&mend.stem()), "png"),
            FileTask::SaveTexture(extension) => self.fresh_path("texture", extension),
            FileTask::Bake(BakeRecipe::Atlas { .. }) => self.fresh_path("atlas", "obj"),
            FileTask::Bake(_) => self.fresh_path("baked", ""),
            FileTask::WriteAdvice(..) => self.fresh_path("smaller", ""),
            FileTask::Open { .. }
            | FileTask::Assign { .. }
            | FileTask::CheckProfile
            | FileTask::AddLessons
            | FileTask::BakeOnto { .. }
            | FileTask::Compare => self.last_folder.as_ref().unwrap_or(&self.folder).join(""),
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
        let task = Task::spawn("the dialog", move |_| {
            #[expect(
                clippy::disallowed_methods,
                reason = "on the window's thread, a slow frame would count as the dialog's time"
            )]
            let chosen = chosen.wait();
            let was_shown = opened.elapsed() > NO_DIALOG;
            Ok(Box::new(move |workspace: &mut Workspace| match chosen {
                Some(file) if task.overwrites_unasked(&file) => {
                    workspace.prompt = Some(Prompt { task, path: file.display().to_string() });
                }
                Some(file) => workspace.actions.push(Action::Run(task, file)),
                None if !was_shown => workspace.prompt = Some(prompt),
                None => {}
            }) as Outcome)
        });
        self.running.push((Kind::Reading, task));
    }

    pub fn run(&mut self, task: FileTask, path: PathBuf, workspace: &mut Workspace) -> Result<()> {
        self.last_folder = Some(files::folder_of(&path));
        let opened = workspace.document.name.clone();
        match task {
            FileTask::Save { then_close } => {
                file_outcomes::save(task.completed(path), workspace)?;
                self.recent.note(&workspace.document.name);
                if then_close {
                    workspace.close_unless_unsaved();
                }
            }
            FileTask::Bundle => {
                let scene = workspace.document.contents.clone();
                self.spawn(
                    Kind::Writing,
                    &path,
                    move |path, decoded, _| save_with_files(&scene, &opened, path, decoded),
                    file_outcomes::bundled,
                );
            }
            FileTask::Export => {
                let scene = workspace.document.contents.clone();
                self.spawn(
                    Kind::Writing,
                    &task.completed(path),
                    move |path, decoded, progress| export_scene(&scene, &opened, path, decoded, progress),
                    file_outcomes::exported,
                );
            }
            FileTask::SaveOptimized { ref optimized, is_report } => {
                let (scene, optimized) = (workspace.document.contents.clone(), optimized.clone());
                let write = move |path: &Path, decoded: &DecodedAssets, _: &Progress| {
                    inputs_of_scene(&scene, &opened, decoded).refuse(path)?;
                    if is_report { optimized.write_report(path, &opened) } else { optimized.write(path) }
                };
                self.spawn(Kind::Writing, &task.completed(path), write, file_outcomes::saved);
            }
            FileTask::SaveFigure(ref figure) => workspace
                .actions
                .push(Action::Study(Study::Figure { figure: figure.clone(), output: task.completed(path) })),
            FileTask::SaveSketch(ref sketch) => {
                let sketch = sketch.clone();
                self.write_bytes(&task.completed(path), workspace, move |path| sketch.encode(path, SKETCH_PIXELS));
            }
            FileTask::SaveAnswer { ref code, .. } => {
                let bytes = code.clone().into_bytes();
                self.write_bytes(&task.completed(path), workspace, |_| Ok(bytes));
            }
            FileTask::CheckProfile => self.read(
                &path,
                |path, _| Profile::load(path),
                |_, path, workspace| workspace.check_profile = Some(path),
            ),
            FileTask::SaveFindings(ref checked) => {
                let checked = checked.clone();
                let write = move |path: &Path, _: &DecodedAssets, _: &Progress| {
                    write_report(std::slice::from_ref(&checked), path)
                };
                self.spawn(Kind::Writing, &task.completed(path), write, file_outcomes::saved);
            }
            FileTask::ExportMended(ref mends) => {
                let (file, mends) = (workspace.document.contents.clone(), mends.clone());
                let write = move |path: &Path, decoded: &DecodedAssets, progress: &Progress| {
                    export_mended(&file, &mends, &opened, path, decoded, progress)
                };
                self.spawn(Kind::Writing, &task.completed(path), write, file_outcomes::exported);
            }
            FileTask::SaveMendedImage(ref mend) => {
                let (scene, mend) = (workspace.document.contents.clone(), mend.clone());
                let write = move |path: &Path, decoded: &DecodedAssets, _: &Progress| {
                    Ok((inputs_of_scene(&scene, &opened, decoded).write_over(path, &mend.png(decoded)?)?, None))
                };
                self.spawn(Kind::Writing, &task.completed(path), write, file_outcomes::texture_saved);
            }
            FileTask::SaveTexture(_) => self.texture_to_save = Some(task.completed(path)),
            FileTask::BakeOnto { is_cage } => self.read(
                &path,
                |path, decoded| decoded.model(&Source::file(path).origin).map(drop),
                move |(), path, workspace| {
                    let target = &mut workspace.bake_target;
                    *(if is_cage { &mut target.cage } else { &mut target.mesh }) = Some(path);
                },
            ),
            FileTask::Bake(recipe) => {
                let dense = if let BakeRecipe::Normals(recipe) = &recipe { Some(recipe.mesh.clone()) } else { None };
                let baking = Baking::new(BakeRequest { recipe, output: path.clone() });
                let (kind, from) = (Kind::Baking(baking.clone()), workspace.document.id);
                let bake = move |_: &Path, decoded: &DecodedAssets, progress: &Progress| {
                    let (baked, notes) = baking.run(&opened, decoded, progress)?;
                    Ok((open_input(&baked.file(), decoded)?, baked, notes))
                };
                self.spawn(kind, &path, bake, move |baked, _, workspace| {
                    file_outcomes::baked(baked, dense, from, workspace)
                });
            }
            FileTask::WriteAdvice(advice, engine) => {
                self.spawn(
                    Kind::Writing,
                    &path,
                    move |path, decoded, progress| advice.write(path, &opened, engine, decoded, progress),
                    file_outcomes::advised,
                );
            }
            // Read the file first, so that a bad one does not replace a good one.
            FileTask::Assign { key, .. } => {
                let reading = key.ends_with(&MaterialKey::VolumeMap.to_string()).then_some(Reading::Volume);
                self.read(
                    &path,
                    move |path, decoded| classify(path, decoded, reading),
                    move |_, path, workspace| workspace.set(&key, &Some(Source::file(&path)).to_value()),
                );
            }
            FileTask::Open { .. } => self.open(&path, None),
            FileTask::Compare => self.read(
                &path,
                |path, decoded| classify(path, decoded, None),
                |found, path, workspace| {
                    workspace
                        .guesses
                        .extend(found.guesses.into_iter().map(|guess| Problem { offers: Vec::new(), ..guess }));
                    workspace.compare_with(found.thing, path);
                },
            ),
            FileTask::AddLessons => {
                self.lessons.add(&path);
                workspace.actions.push(Action::ReadLessons);
            }
        }
        Ok(())
    }

    fn write_bytes(
        &mut self,
        path: &Path,
        workspace: &Workspace,
        encode: impl FnOnce(&Path) -> Result<Vec<u8>> + Send + 'static,
    ) {
        let (scene, opened) = (workspace.document.contents.clone(), workspace.document.name.clone());
        let write = move |path: &Path, decoded: &DecodedAssets, _: &Progress| {
            inputs_of_scene(&scene, &opened, decoded).refuse(path)?;
            files::write(path, &encode(path)?)
        };
        self.spawn(Kind::Writing, path, write, file_outcomes::saved);
    }

    pub fn write_texture(&mut self, level: Level, path: &Path, workspace: &Workspace) {
        let (scene, opened) = (workspace.document.contents.clone(), workspace.document.name.clone());
        let write = move |path: &Path, decoded: &DecodedAssets, _: &Progress| {
            let (bytes, loss) = level.encode(path)?;
            Ok((inputs_of_scene(&scene, &opened, decoded).write_over(path, &bytes)?, loss))
        };
        self.spawn(Kind::Writing, path, write, file_outcomes::texture_saved);
    }

    fn read<T: Send + 'static>(
        &mut self,
        path: &Path,
        work: impl FnOnce(&Path, &DecodedAssets) -> Result<T> + Send + 'static,
        apply: impl FnOnce(T, PathBuf, &mut Workspace) + Send + 'static,
    ) {
        self.spawn(Kind::Reading, path, |path, decoded, _| work(path, decoded), apply);
    }

    fn open(&mut self, path: &Path, reading: Option<Reading>) {
        let opening = Opening { reading, aspect: self.aspect, skips_steps: false };
        self.read(
            path,
            move |path, decoded| open(path, decoded, opening),
            |opened, path, workspace| workspace.open_found(opened, path),
        );
    }

    /// Opens a file again as another kind of asset. If it was the last drop, that drop is undone and repeated.
    pub fn reopen(&mut self, path: &Path, reading: Option<Reading>, workspace: &mut Workspace) {
        let Some(last) = workspace.last_drop.take().filter(|last| last.path == files::absolute(path)) else {
            return self.open(path, reading);
        };
        workspace.document.contents = last.undone_in(&workspace.document.contents);
        let aspect = self.aspect;
        self.read(
            path,
            move |path, decoded| DropReader { decoded, aspect }.one(path.into(), reading),
            |delivery, _, workspace| delivery.place(workspace),
        );
    }

    /// Treats pasted paths as dropped files, or tells the user that the text has none.
    pub fn take_pasted(&mut self, text: &str, workspace: &mut Workspace) {
        let paths: Vec<PathBuf> = text.lines().map(files::path_from_text).filter(|path| path.is_absolute()).collect();
        if paths.is_empty() {
            workspace.say(Severity::Note, "Nothing was pasted: the clipboard holds no file's path.");
        }
        self.take_dropped(paths, Vec::new());
    }

    /// `settings` do not count as unsaved changes. Their paths are relative to the first file's folder.
    pub fn take_dropped(&mut self, paths: Vec<PathBuf>, settings: Vec<(String, String)>) {
        let (Some(first), aspect) = (paths.first().cloned(), self.aspect) else { return };
        self.read(
            &first,
            move |_, decoded| Ok(DropReader { decoded, aspect }.read(&paths)),
            move |deliveries, first, workspace| file_outcomes::dropped(deliveries, &settings, &first, workspace),
        );
    }
}
