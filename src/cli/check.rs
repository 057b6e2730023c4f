//! `texelscope check`

#![expect(clippy::disallowed_methods, reason = "the command line blocks")]

use std::path::{Path, PathBuf};

use super::options::Drawing;
use super::progress::with_progress;
use super::terminal::{note, on_one_line, print, tell, warn};
use crate::background::{Progress, Wait};
use crate::check::{
    CheckInput, Checked, Mend, Profile, draw_findings, examine, export_mended, inputs_in, tally, write_report,
};
use crate::error::{Error, Result};
use crate::export::html;
use crate::files;
use crate::gpu::Gpu;
use crate::library::DecodedAssets;
use crate::measure::download;
use crate::opening::Found;
use crate::platform::return_free_memory;
use crate::render::Offscreen;
use crate::scene::{SceneFile, Source};

const EXAMPLES: &str = "Examples:
  texelscope check model.glb
  texelscope check deliveries --profile studio.toml --report findings.html
  texelscope check model.glb --mend mended.glb

It exits with 3 if any finding is an error.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_arg("size", |size| size.default_value("480x360").help("The size of the findings' pictures")))]
pub struct Arguments {
    /// Models, materials, zips or scene files, or folders of them
    #[arg(required = true)]
    inputs: Vec<PathBuf>,
    /// Take limits and severities from this .toml file
    #[arg(long, value_name = "FILE")]
    profile: Option<PathBuf>,
    /// Write one page with the findings and their pictures to this .html file
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    /// Write the model to this .glb file, with the errors and warnings mended where that is mechanical
    #[arg(long, value_name = "FILE")]
    mend: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    drawing: Drawing,
}

struct Checker<'a> {
    arguments: &'a Arguments,
    profile: Profile,
}

/// Returns whether no finding is an error.
pub fn run(arguments: &Arguments) -> Result<bool> {
    let profile = arguments.profile.as_deref().map(Profile::load).transpose()?.unwrap_or_default();
    let inputs: Vec<CheckInput> = arguments.inputs.iter().flat_map(|input| inputs_in(input)).collect();
    if let Some(report) = &arguments.report {
        html::check_name(report).and_then(|()| files::check_has_folder(report))?;
    }
    let count = inputs.iter().filter(|input| matches!(input, CheckInput::Plain(_) | CheckInput::Lone(_))).count();
    if arguments.mend.is_some() && count > 1 {
        return Err(Error::new("--mend", format!("it writes one model, and there are {count}")));
    }
    let (checker, mut all) = (Checker { arguments, profile }, Vec::new());
    for input in &inputs {
        if let CheckInput::Foreign(file, advice) = input {
            warn(format_args!("{} is not checked: {advice}", file.display()));
            continue;
        }
        if input.is_covered_by(&all) {
            continue;
        }
        let checked = checker.check(input)?;
        if !arguments.json {
            let lines: Vec<String> = checked.lines().iter().map(|line| on_one_line(line)).collect();
            print(&format!("{}{}", if all.is_empty() { "" } else { "\n" }, lines.join("\n")))?;
        }
        all.push(checked);
        return_free_memory();
    }
    if arguments.json {
        print(&serde_json::to_string_pretty(&all).map_err(|error| Error::internal("the JSON", error))?)?;
    } else if all.len() > 1 {
        print(&format!("\n{} inputs: {}", all.len(), tally(all.iter().flat_map(|checked| &checked.findings))))?;
    }
    if let Some(report) = &arguments.report {
        write_report(&all, report)?;
        tell(format!("Wrote {}", report.display()));
    }
    Ok(!all.iter().any(Checked::has_errors))
}

impl Checker<'_> {
    /// An input that cannot be read is a finding. Only a failure to write is an error.
    fn check(&self, input: &CheckInput) -> Result<Checked> {
        let decoded = DecodedAssets::default();
        let examined = with_progress(|progress| {
            progress.begin(files::file_name(input.path()), 1)?;
            let Found { thing: file, guesses, .. } = self.open(input, &decoded)?;
            let mut checked = examine(&file.scene, input.path(), &self.profile, &decoded, progress)?;
            // Which way is up changes no finding.
            let guesses = guesses.iter().filter(|guess| !guess.message.to_string().contains("which way is up"));
            checked.notes.extend(guesses.map(|guess| format!("{}.", guess.message)));
            self.draw(&file, &mut checked, &decoded, progress);
            Ok((file, checked.without_thumbnails()))
        });
        match examined.unwrap_or_else(|| Err(Error::internal(input.path().display(), "checking it failed"))) {
            Ok((file, checked)) => {
                let mut output = self.arguments.mend.iter().filter(|_| !matches!(input, CheckInput::Spare(_)));
                output.try_for_each(|output| write_mended(&file, &checked, input.path(), output, &decoded))?;
                Ok(checked)
            }
            Err(error) => Ok(Checked::unreadable(input.path(), &error)),
        }
    }

    fn open(&self, input: &CheckInput, decoded: &DecodedAssets) -> Result<Found<SceneFile>> {
        let open = |path: &Path| self.arguments.drawing.open(path, decoded, &[]);
        let is_bare = matches!(input, CheckInput::Lone(_))
            && decoded
                .model(&Source::file(input.path()).origin)
                .is_ok_and(|model| model.embedded.is_empty() && model.images().is_empty());
        let dressed = is_bare.then(|| open(&files::folder_of(input.path())).ok()).flatten();
        dressed.map_or_else(|| open(input.path()), Ok)
    }

    /// The findings stand without their pictures, so a device that fails is only noted.
    fn draw(&self, file: &SceneFile, checked: &mut Checked, decoded: &DecodedAssets, progress: &Progress) {
        let (drawing, keeps_pictures) = (&self.arguments.drawing, self.arguments.report.is_some());
        if checked.findings.is_empty() || !(keeps_pictures || checked.has_visible_mends()) {
            return;
        }
        // A device that was kept would hold the last model's memory while the next is read.
        let drawn = drawing.gpu().and_then(|options| Gpu::headless(&options)).and_then(|gpu| {
            let mut offscreen = Offscreen::on(gpu, decoded.clone());
            draw_findings(&mut offscreen, &file.scene, checked, drawing.size, keeps_pictures, progress).wait()
        });
        if let Err(error) = drawn {
            checked.note_undrawn(&error);
        }
    }
}

fn write_mended(
    file: &SceneFile,
    checked: &Checked,
    input: &Path,
    output: &Path,
    decoded: &DecodedAssets,
) -> Result<()> {
    let mends: Vec<Mend> = checked.usually_mended().map(|(_, mend)| mend.clone()).collect();
    let shipped = export_mended(file, &mends, input, output, decoded, &Progress::default())?;
    shipped.notes.iter().for_each(note);
    shipped.warnings.iter().for_each(warn);
    let names: Vec<String> = checked
        .usually_mended()
        .map(|(finding, _)| {
            format!("{} in {}", finding.title().to_lowercase(), finding.texture.clone().unwrap_or_default())
        })
        .collect();
    let done = if names.is_empty() {
        "No error or warning has a mechanical mend".into()
    } else {
        format!("Mended: {}", names.join("; "))
    };
    tell(format!("Wrote {}, {}. {done}.", output.display(), download(shipped.bytes.len())));
    Ok(())
}
