//! File names as words, whatever their case and accents.

use std::path::Path;

use unicode_normalization::UnicodeNormalization;

use crate::files::stem;

/// The name in lower case and with its accents composed, since macOS stores them decomposed.
pub fn folded(name: &str) -> String {
    if name.is_ascii() { name.to_ascii_lowercase() } else { name.to_lowercase().nfc().collect() }
}

pub fn words_of(name: &str) -> Vec<String> {
    name.split(|letter: char| !letter.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}

/// The words of a file's name in lower case, without its extension.
pub fn tokens(path: &Path) -> Vec<String> {
    words_of(&stem(path))
}
