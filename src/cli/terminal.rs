//! All terminal output. Names and titles come from users' files, so their escape codes must not reach the terminal.

use std::fmt::Display;
use std::io::Write;

use crate::error::{Error, Result};

/// Escapes control characters and bidirectional overrides as `\uXXXX`, which is also valid in JSON.
pub fn harmless(text: &str) -> String {
    let is_harmful = |letter: char| {
        (letter.is_control() && !"\n\t".contains(letter))
            || matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    let spelt = |letter: char| if is_harmful(letter) { format!("\\u{:04x}", u32::from(letter)) } else { letter.into() };
    text.chars().map(spelt).collect()
}

/// Escapes newlines, for a list with one entry per line.
pub fn on_one_line(text: &str) -> String {
    text.replace('\n', "\\n")
}

/// Prints a result to standard output. A broken pipe, as with `head`, is not an error.
pub fn print(text: &str) -> Result<()> {
    match writeln!(std::io::stdout(), "{}", harmless(text)) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(Error::new("standard output", error)),
        _ => Ok(()),
    }
}

/// Prints a message to standard error. A failure is ignored, since there is nowhere to report it.
pub fn tell(text: impl Display) {
    writeln!(std::io::stderr(), "{}", harmless(&text.to_string())).ok();
}

pub fn note(text: impl Display) {
    tell(format_args!("note: {text}"));
}

pub fn warn(text: impl Display) {
    tell(format_args!("warning: {text}"));
}
