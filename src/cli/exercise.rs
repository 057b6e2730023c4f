//! `texelscope exercise`

#![expect(clippy::disallowed_methods, reason = "the command line blocks")]

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Serialize;

use super::terminal::{note, on_one_line, print};
use crate::background::Wait;
use crate::error::{Error, InFile, Result};
use crate::exercise::{Exercise, Marker, Outcome, Verdict, exercises, is_exercise};
use crate::files::{self, Inputs};
use crate::gpu::{AdapterChoice, Gpu, GpuOptions};
use crate::measure::as_text;
use crate::opening::LessonFolder;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Name the exercises, one a line
    List {
        /// List the exercises in this folder or zip too; may be repeated
        #[arg(long, value_name = "FOLDER")]
        lessons: Vec<PathBuf>,
    },
    /// Write the file to begin an exercise with
    Start {
        /// A built-in exercise's name, or an exercise's file
        name: PathBuf,
        /// The WGSL file to write, which must be new
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
    },
    /// Mark answers; the exit code is 3 unless all are right
    Mark(Marking),
    /// Test an exercise that you have written
    Check(Chosen),
}

#[derive(clap::Args)]
pub struct Chosen {
    /// A built-in exercise's name, or an exercise's file
    name: PathBuf,
    /// Use the software adapter if there is one
    #[arg(long)]
    software: bool,
    /// Use this adapter: its number in `texelscope list --adapters`, or words of its name
    #[arg(long, value_name = "NAME", conflicts_with = "software")]
    adapter: Option<String>,
}

#[derive(clap::Args)]
pub struct Marking {
    #[command(flatten)]
    exercise: Chosen,
    /// WGSL files, or folders or zips of them
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// Write a row for each file to this one
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Print the marks as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Row {
    file: String,
    verdict: Outcome,
    passed: u32,
    cases: u32,
    line: Option<usize>,
    message: String,
    hint: Option<String>,
}

/// Returns false if an answer is not right, or an exercise has a flaw.
pub fn run(command: &Command) -> Result<bool> {
    match command {
        Command::List { lessons } => list(lessons).map(|()| true),
        Command::Start { name, output } => start(name, output).map(|()| true),
        Command::Mark(marking) => marking.run(),
        Command::Check(chosen) => {
            let marker = chosen.marker()?;
            let flaws = marker.flaws().wait()?;
            let sound = "The solution passes, and the start and each mistake fail.".into();
            print(&if flaws.is_empty() { sound } else { flaws.join("\n") }).map(|()| flaws.is_empty())
        }
    }
}

fn find(name: &Path) -> Result<Arc<Exercise>> {
    if is_exercise(name) {
        return Exercise::load(name).map(Arc::new);
    }
    let found = exercises()?.iter().find(|exercise| name.as_os_str() == &*exercise.name).cloned();
    found.ok_or_else(|| {
        Error::file(name, "it is not one that `texelscope exercise list` names, nor a file NAME.exercise.toml")
    })
}

fn list(folders: &[PathBuf]) -> Result<()> {
    let folders: Vec<LessonFolder> = folders.iter().map(|folder| LessonFolder::read(folder)).collect();
    let own = folders
        .iter()
        .flat_map(|folder| &folder.exercises)
        .map(|exercise| (exercise.path.display().to_string(), exercise));
    let all: Vec<_> = own.chain(exercises()?.iter().map(|exercise| (exercise.name.clone(), exercise))).collect();
    let width = all.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
    let lines = all.iter().map(|(name, exercise)| {
        let after =
            if exercise.lesson.is_empty() { String::new() } else { format!(", after the lesson {}", exercise.lesson) };
        on_one_line(&format!("{name:width$}  {}{after}", exercise.title))
    });
    print(&lines.collect::<Vec<_>>().join("\n"))?;
    folders.iter().flat_map(|folder| &folder.errors).next().cloned().map_or(Ok(()), Err)
}

fn start(name: &Path, output: &Path) -> Result<()> {
    let handout = find(name)?.handout();
    if files::exists(output) && files::read(output)? != handout.as_bytes() && !files::read(output)?.is_empty() {
        return Err(Error::file(output, "it exists, and may hold your work; name another file"));
    }
    files::write(output, handout.as_bytes())?;
    note(format_args!("to mark it, run: texelscope exercise mark {} {}", name.display(), output.display()));
    Ok(())
}

impl Chosen {
    fn marker(&self) -> Result<Marker> {
        let exercise = find(&self.name)?;
        let options =
            GpuOptions { adapter: AdapterChoice::new(self.software, self.adapter.clone()), ..GpuOptions::default() };
        Marker::new(Gpu::headless(&options)?, exercise).wait()
    }
}

impl Marking {
    fn answers(&self) -> Result<Vec<PathBuf>> {
        let of_one = |path: &PathBuf| {
            // A zip that cannot be read gets a row, as any other bad file does.
            let Some(Ok(mut found)) = files::is_folder(path).then(|| files::files_in(path)) else {
                return Ok(vec![path.clone()]);
            };
            for other in found.extract_if(.., |file| files::extension(file) != "wgsl") {
                note(format_args!("{}: it is not marked, since its name does not end in .wgsl", other.display()));
            }
            if found.is_empty() { Err(Error::file(path, "it holds no .wgsl file")) } else { Ok(found) }
        };
        Ok(self.files.iter().map(of_one).collect::<Result<Vec<_>>>()?.concat())
    }

    fn run(&self) -> Result<bool> {
        let answers = self.answers()?;
        if let Some(csv) = &self.csv {
            files::check_has_folder(csv)?;
            answers
                .iter()
                .chain([&self.exercise.name])
                .try_for_each(|file| Inputs::default().with(file).refuse(csv))?;
        }
        let (mut marker, mut rows) = (self.exercise.marker()?, Vec::new());
        for file in &answers {
            let verdict = match read_answer(file).map(|answer| marker.mark(&answer).wait()) {
                Err(cause) => Verdict::unreadable(cause),
                Ok(Ok(verdict)) => verdict,
                // An answer that costs the device must not cost the others their marks.
                Ok(Err(error)) if error.kind() == crate::error::ErrorKind::Device => {
                    marker = self.exercise.marker()?;
                    Verdict { outcome: Outcome::Wrong, ..Verdict::unreadable(error) }
                }
                Ok(Err(error)) => return Err(error),
            };
            if !self.json {
                print(&told(file, &verdict))?;
            }
            let Verdict { outcome, passed, line, message, hint } = verdict;
            let (file, message) = (file.display().to_string(), message.replace('\n', " "));
            rows.push(Row { file, verdict: outcome, passed, cases: Verdict::CASES, line, message, hint });
        }
        let right = rows.iter().filter(|row| row.verdict == Outcome::Right).count();
        if self.json {
            print(&serde_json::to_string_pretty(&rows).map_err(|error| Error::internal("the marks", error))?)?;
        } else if rows.len() > 1 {
            print(&format!("{right} of {} answers are right.", rows.len()))?;
        }
        self.csv.as_ref().map_or(Ok(()), |path| write_csv(rows, path)).map(|()| right == answers.len())
    }
}

/// The error is the cause alone, since the row names the file.
fn read_answer(file: &Path) -> std::result::Result<String, String> {
    let text = files::read_text(file).map_err(|error| error.with_subject("the file").to_string())?;
    if text.contains('\0') { Err("the file: it is not text".into()) } else { Ok(text) }
}

fn told(file: &Path, verdict: &Verdict) -> String {
    let hint = verdict.hint.as_ref().map(|hint| format!("Hint: {hint}"));
    let details = verdict.message.lines().chain(hint.as_deref()).map(|line| format!("\n    {line}"));
    format!("{}: {}{}", on_one_line(&file.display().to_string()), verdict.headline(), details.collect::<String>())
}

fn write_csv(rows: Vec<Row>, path: &Path) -> Result<()> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in rows {
        let (file, message, hint) = (as_text(&row.file), as_text(&row.message), row.hint.as_deref().map(as_text));
        writer.serialize(Row { file, message, hint, ..row }).in_file(path)?;
    }
    files::write(path, &writer.into_inner().in_file(path)?)
}
