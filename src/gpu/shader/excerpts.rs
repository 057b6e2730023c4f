//! The code that a pipeline runs, for the user to read.

use foldhash::HashSet;

use super::declarations::{Declaration, words};
use super::modes::{Constant, fill_placeholders};

/// A function or a constant with its comment, and with its placeholders filled in.
#[derive(Debug)]
pub struct Excerpt {
    /// The library's folder that it belongs to, or nothing.
    pub subject: String,
    pub file: String,
    pub text: String,
}

/// The functions that are left in the module and the constants that they name. Those that a setting has chosen, such
/// as `trace_cone`, come first, each followed by what it calls in its own subject.
pub fn excerpts(module: &naga::Module, declarations: &[&Declaration], constants: &[(&str, Constant)]) -> Vec<Excerpt> {
    let entry_points = module.entry_points.iter().map(|entry| entry.name.as_str());
    let functions: HashSet<&str> =
        module.functions.iter().filter_map(|(_, function)| function.name.as_deref()).chain(entry_points).collect();
    let running: Vec<&Declaration> =
        declarations.iter().copied().filter(|declaration| functions.contains(&*declaration.name)).collect();
    let placeholders = running.iter().flat_map(|function| words(&function.text)).filter(|word| word.contains('$'));
    let chosen: HashSet<String> = placeholders.map(|word| fill_placeholders(word, constants)).collect();
    let (first, rest): (Vec<&Declaration>, Vec<_>) =
        running.iter().partition(|function| chosen.contains(&function.name));

    let mut unlisted: Vec<&Declaration> = declarations
        .iter()
        .copied()
        .filter(|declaration| declaration.keyword() == Some("const"))
        .chain(running)
        .collect();
    let mut to_list: Vec<&Declaration> = first.into_iter().chain(rest).rev().collect();
    let mut listed = Vec::new();
    while let Some(next) = to_list.pop() {
        let Some(place) = unlisted.iter().position(|other| other.name == next.name) else { continue };
        unlisted.swap_remove(place);
        let text = fill_placeholders(&next.text, constants);
        let is_near = |other: &&&Declaration| other.subject == next.subject || !functions.contains(&*other.name);
        let named = words(&text).filter_map(|word| unlisted.iter().find(|other| other.name == word).filter(is_near));
        to_list.extend(named.collect::<Vec<_>>().into_iter().rev());
        listed.push(Excerpt { subject: next.subject.clone(), file: next.file.display().to_string(), text });
    }
    listed
}
