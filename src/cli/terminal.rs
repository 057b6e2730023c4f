//! All that is printed. Names and titles come from users' files, and a terminal would obey the escape codes in them.

use std::fmt::Display;
use std::io::Write;

use crate::error::{Error, Result};

/// Control characters, and those that reorder the text round them, are spelt out in a way that JSON also reads.
pub fn harmless(text: &str) -> String {
    let is_harmful = |letter: char| {
        (letter.is_control() && !"\n\t".contains(letter))
            || matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    let spelt = |letter: char| if is_harmful(letter) { format!("\\u{:04x}", u32::from(letter)) } else { letter.into() };
    text.chars().map(spelt).collect()
}

/// For a name in a list that has one entry a line.
pub fn on_one_line(text: &str) -> String {
    text.replace('\n', "\\n")
}

/// A result, on standard output. A reader that has gone, such as `head`, is no error.
pub fn print(text: &str) -> Result<()> {
    match writeln!(std::io::stdout(), "{}", harmless(text)) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(Error::new("standard output", error)),
        _ => Ok(()),
    }
}

/// A message, on standard error. If that fails there is nowhere to say so.
pub fn tell(text: impl Display) {
    writeln!(std::io::stderr(), "{}", harmless(&text.to_string())).ok();
}

pub fn note(text: impl Display) {
    tell(format_args!("note: {text}"));
}

pub fn warn(text: impl Display) {
    tell(format_args!("warning: {text}"));
}
