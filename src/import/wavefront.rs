//! The line syntax that OBJ and MTL share.

use std::path::Path;

use crate::error::{Error, Result};

/// The error is the cause alone; [`statements`] adds the file and the line.
pub type Parsed<T> = std::result::Result<T, String>;

/// Calls `handle` with each statement's keyword and arguments, joining lines that end in a backslash. `refused` gets
/// each error, and decides whether parsing stops.
pub fn statements(
    text: &str,
    path: &Path,
    mut handle: impl FnMut(&str, &str) -> Parsed<()>,
    mut refused: impl FnMut(Error) -> Result<()>,
) -> Result<()> {
    let mut continued = String::new();
    for (index, line) in text.lines().chain([""]).enumerate() {
        let mut line =
            line.trim_matches(|letter: char| letter.is_whitespace() || matches!(letter, '\u{feff}' | '\u{1a}' | '\0'));
        if line.starts_with('#') {
            continue;
        }
        if let Some(start) = line.strip_suffix('\\') {
            continued.extend([start, " "]);
            continue;
        }
        if !continued.is_empty() {
            continued.push_str(line);
            line = continued.trim();
        }
        let (keyword, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        handle(keyword, rest.trim())
            .or_else(|cause| refused(Error::new(format!("{}, line {}", path.display(), index + 1), cause)))?;
        continued.clear();
    }
    Ok(())
}

/// The same as `split_whitespace`, but quicker on the usual line, whose characters need no decoding.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    let is_plain = text.bytes().fold(true, |is_plain, byte| is_plain & (b' '..=b'~').contains(&byte));
    let (plain, other) = if is_plain { (text, "") } else { ("", text) };
    plain.split_ascii_whitespace().chain(other.split_whitespace())
}

/// Exporters in some locales write a decimal comma, which can mean nothing else in these formats.
pub fn precise_number(word: &str) -> Parsed<f64> {
    let parsed = word.parse::<f64>().or_else(|_| word.replacen(',', ".", 1).parse());
    parsed.ok().filter(|value| (*value as f32).is_finite()).ok_or_else(|| format!("\"{word}\" is not a finite number"))
}

pub fn number(word: &str) -> Parsed<f32> {
    precise_number(word).map(|value| value as f32)
}
