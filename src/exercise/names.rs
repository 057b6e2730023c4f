//! Keeps an answer's names and its exercise's apart. WGSL has one scope for both, so each side's get a prefix.

use std::path::Path;

use crate::gpu::{split, tokens};

/// On all of the exercise's names that are not given to the answer.
pub const HIDDEN: &str = "texelscope_";
pub const OWN: &str = "answered_";

pub fn declared_in(code: &str) -> Vec<String> {
    let names = split(code, Path::new(""), None, "").into_iter().map(|declaration| declaration.name);
    names.filter(|name| name.starts_with(|letter: char| letter.is_alphabetic() || letter == '_')).collect()
}

/// Prefixes each word that `is_renamed`, except the names of members and attributes. Lines keep their numbers.
pub fn prefixed(code: &str, prefix: &str, is_renamed: impl Fn(&str) -> bool) -> String {
    let tokens: Vec<_> = tokens(code).collect();
    let word = |index: usize| tokens.get(index).map_or("", |token| &code[token.clone()]);
    let (mut renamed, mut copied, mut is_in_struct) = (String::new(), 0, false);
    for (index, token) in tokens.iter().enumerate() {
        is_in_struct = word(index) == "struct" || (is_in_struct && word(index) != "}");
        let is_member = matches!(word(index.wrapping_sub(1)), "." | "@") || (is_in_struct && word(index + 1) == ":");
        if !is_member && is_renamed(word(index)) {
            renamed.extend([&code[copied..token.start], prefix]);
            copied = token.start;
        }
    }
    renamed + &code[copied..]
}

/// A compiler's message, with the names as their authors wrote them.
pub fn unprefixed(message: &str) -> String {
    message.replace(HIDDEN, "").replace(OWN, "")
}
