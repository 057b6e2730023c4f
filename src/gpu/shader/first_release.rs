//! Telling a user's edits apart in a folder that the first release filled, which has no copy of its originals.
//!
//! `assets/first-shaders.txt` lists that release's declarations by file. Each is a digest: its name, a struct's members
//! and a hash of its text. Only those that have been retired, and their callers, are there in full, since a folder may
//! lack a file that an edit needs.

use std::path::PathBuf;

use foldhash::HashMap;

use super::declarations::{Declaration, split, tokens, words};

const LIST: &str = include_str!("../../../assets/first-shaders.txt");
const FILE_MARK: &str = "//// ";
const HASH_MARK: &str = "crc32_";

fn listed() -> impl Iterator<Item = (&'static str, &'static str)> {
    LIST.split(FILE_MARK).filter_map(|section| section.split_once('\n'))
}

pub fn paths() -> Vec<PathBuf> {
    listed().map(|(path, _)| path.into()).collect()
}

/// The files as the folder got them, as far as `theirs` still shows. What was edited or deleted stays a digest.
pub fn originals(theirs: &[(PathBuf, String)]) -> Vec<(PathBuf, String)> {
    let declarations = |text: &str| split(text, "".as_ref(), None, "").into_iter();
    let by_digest: HashMap<String, String> =
        theirs.iter().flat_map(|(_, text)| declarations(text)).map(|own| (digest(&own), own.text)).collect();
    let restored = |listed: Declaration| by_digest.get(&listed.text).unwrap_or(&listed.text).clone() + "\n\n";
    listed().map(|(path, text)| (path.into(), declarations(text).map(restored).collect())).collect()
}

pub fn is_digest(declaration: &Declaration) -> bool {
    words(&declaration.text).any(|word| word.starts_with(HASH_MARK))
}

/// Ignores whitespace, as the comparison of texts does.
fn digest(declaration: &Declaration) -> String {
    let (text, keyword) = (&declaration.text, declaration.keyword().unwrap_or_default());
    let mut hash = flate2::Crc::new();
    hash.update(text.split_whitespace().collect::<Vec<_>>().join(" ").as_bytes());
    let is_member =
        |token: &std::ops::Range<usize>| keyword == "struct" && text[token.end..].trim_start().starts_with(':');
    let members: String = tokens(text).filter(is_member).map(|token| format!("{}: _, ", &text[token])).collect();
    format!("{keyword} {} {{ {members}{HASH_MARK}{:08x} }}", declaration.name, hash.sum())
}

/// The list for these files. `is_retired` is asked about each name.
#[cfg(test)]
pub fn list_of(files: &[(PathBuf, String)], is_retired: impl Fn(&str) -> bool) -> (String, &'static str) {
    let declarations = |text: &str| split(text, "".as_ref(), None, "");
    let all = files.iter().flat_map(|(_, text)| declarations(text));
    let retired: Vec<String> = all.map(|old| old.name).filter(|name| is_retired(name)).collect();
    let entry = |old: &Declaration| match retired.iter().any(|name| old.mentions(name)) {
        true => format!("\n{}\n\n", old.text),
        false => digest(old) + "\n",
    };
    let section = |(path, text): &(PathBuf, String)| {
        let name = path.display().to_string().replace('\\', "/");
        format!("{FILE_MARK}{name}\n{}", declarations(text).iter().map(entry).collect::<String>())
    };
    (files.iter().map(section).collect(), LIST)
}
