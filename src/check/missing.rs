//! Files that are missing, are not where their model says, or cannot be read.

use std::path::{Path, PathBuf};

use super::finding::{Code, Finding, warning_if};
use super::place::Place;
use super::subject::{Subject, name_of};
use crate::error::Error;
use crate::files;
use crate::import::{is_gltf, mesh_holding, udim};
use crate::library::Severity;
use crate::scene::{Choice, Origin};

const FIND_IT: &str =
    "Ask for the file, and put it where the model names it. `texelscope pack` then joins all into one GLB.";

fn is_there(path: &Path) -> bool {
    mesh_holding(path).is_some() || files::is_file(path)
}

pub fn unreadable_input(error: &Error) -> Finding {
    Finding::new(Code::MissingFile, Severity::Error, format!("It cannot be read: {error}."))
        .explained("Nothing in it could be checked.", "Export it again, with all of the files that it names.")
}

/// For an image that a material draws.
pub fn unreadable_image(subject: &Subject, origin: &Origin, error: &Error) -> Finding {
    let uses = &subject.images[origin];
    let map = uses[0].map.name().replace('-', " ").replace("color", "colour");
    let (message, remedy) = match origin {
        Origin::File(path) if !is_there(path) => {
            (format!("The {map} map is missing: there is no {}.", path.display()), FIND_IT)
        }
        _ => (format!("The {map} map cannot be read: {error}."), "Save the image again, as a PNG or a JPEG."),
    };
    let finding = Finding::new(Code::MissingFile, Severity::Error, message)
        .explained("An engine draws the material without the map, or refuses the whole model.", remedy);
    Finding { texture: Some(name_of(origin)), ..finding.at(Some(Place::of_part(subject, uses[0]))) }
}

/// For the files that a model names, and that no drawn material leads to.
pub fn other_files(subject: &Subject) -> Vec<Finding> {
    let mut findings = Vec::new();
    let named = |file: &Path, finding: Finding| Finding { texture: Some(files::file_name(file)), ..finding };
    for (path, model) in &subject.models {
        let is_undrawn = |file: &&PathBuf| !subject.images.contains_key(&Origin::File((*file).clone()));
        for file in model.unreadable.iter().filter(is_undrawn) {
            let state = if is_there(file) { "cannot be read" } else { "is missing" };
            let finding = Finding::new(Code::MissingFile, Severity::Error, format!("{} {state}.", file.display()));
            findings.push(named(
                file,
                finding.explained("The model loses the materials or the maps that it holds.", FIND_IT),
            ));
        }
        let others = model.named_files.iter().filter(is_undrawn).filter(|file| !model.unreadable.contains(file));
        // An FBX file names the images that it holds, too.
        let is_lost = |file: &&PathBuf| files::extension(path) != "fbx" && !is_there(file) && !udim::is_pattern(file);
        for file in others.filter(is_lost) {
            let severity = if is_gltf(path) { Severity::Error } else { Severity::Warning };
            let finding = Finding::new(
                Code::MissingFile,
                severity,
                format!("The model names {}, which is missing.", file.display()),
            );
            findings.push(named(
                file,
                finding.explained("It is not drawn here, but another program will ask for it.", FIND_IT),
            ));
        }
        for (written, found) in &model.misplaced {
            let found = files::name_within(&files::folder_of(path), found);
            // Importers search for an FBX file's images, since it has its author's own paths.
            let finding = Finding::new(
                Code::MissingFile,
                warning_if(files::extension(path) != "fbx"),
                format!("The model names {written}, which is not there. {found} is checked in its place."),
            );
            let why = "Most programs look only where the model says.";
            findings.push(named(
                written.as_ref(),
                finding.explained(why, "Move the file, or correct its name in the model."),
            ));
        }
    }
    findings
}
