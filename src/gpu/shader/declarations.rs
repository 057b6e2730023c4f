//! Splitting WGSL into its top-level declarations, without parsing it. Text with mistakes in it is split too, so
//! that the parser can report them later.

use std::ops::Range;
use std::path::{Path, PathBuf};

/// A function, struct, constant or variable.
#[derive(Clone, Debug, PartialEq)]
pub struct Declaration {
    /// Empty for anything that declares nothing, such as a stray brace.
    pub name: String,
    /// The pass whose entry file it is in; None in the library, which all passes share.
    pub pass: Option<String>,
    /// With the comment directly above it.
    pub text: String,
    pub file: PathBuf,
    /// Where the text starts, from 1.
    pub line: usize,
    /// The library's folder that it belongs to, or nothing.
    pub subject: String,
    /// Whether the user has changed or added it.
    pub is_edited: bool,
}

fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_' || letter == '$'
}

/// Block comments nest.
fn block_comment_length(text: &str) -> usize {
    let (mut depth, mut at) = (0, 0);
    while let Some(pair) = text.as_bytes().get(at..at + 2) {
        let step = i32::from(pair == b"/*") - i32::from(pair == b"*/");
        depth += step;
        at += if step == 0 { 1 } else { 2 };
        if depth == 0 {
            return at;
        }
    }
    text.len()
}

/// Where each word and each sign is, outside comments. A placeholder is part of its word, as in `filter_$MAG`.
pub fn tokens(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    std::iter::from_fn(move || {
        loop {
            let rest = text[end..].trim_start();
            let start = text.len() - rest.len();
            let first = rest.chars().next()?;
            let (length, is_comment) = if rest.starts_with("//") {
                (rest.find('\n').unwrap_or(rest.len()), true)
            } else if rest.starts_with("/*") {
                (block_comment_length(rest), true)
            } else if is_in_word(first) {
                (rest.find(|letter| !is_in_word(letter)).unwrap_or(rest.len()), false)
            } else {
                (first.len_utf8(), false)
            };
            end = start + length;
            if !is_comment {
                return Some(start..end);
            }
        }
    })
}

pub fn words(text: &str) -> impl Iterator<Item = &str> {
    tokens(text).map(|token| &text[token]).filter(|token| token.starts_with(is_in_word))
}

/// The keyword, such as `fn`, and the name that follows it.
fn keyword_and_name(text: &str) -> Option<(&str, &str)> {
    let mut tokens = tokens(text).map(|token| &text[token]);
    let keyword = tokens.find(|token| ["fn", "struct", "const", "var", "alias", "override"].contains(token))?;
    // As in `var<storage, read> name`.
    let name = match tokens.next()? {
        "<" => tokens.skip_while(|token| *token != ">").nth(1)?,
        name => name,
    };
    Some((keyword, name))
}

impl Declaration {
    pub fn keyword(&self) -> Option<&str> {
        keyword_and_name(&self.text).map(|(keyword, _)| keyword)
    }

    /// Whether its code has the name, or a placeholder that may come to it.
    pub fn mentions(&self, name: &str) -> bool {
        words(&self.text).any(|word| {
            word.split_once('$').map_or(word == name, |(stem, _)| !stem.is_empty() && name.starts_with(stem))
        })
    }
}

pub fn split(text: &str, file: &Path, pass: Option<&str>, subject: &str) -> Vec<Declaration> {
    let mut declarations = Vec::new();
    let mut add = |previous_end: usize, code: Range<usize>| {
        // A comment that a blank line sets apart belongs to the file. Only line comments can be cut at one.
        let before = &text[previous_end..code.start];
        let blank = before.rfind("\n\n").filter(|blank| !before[*blank..].contains("*/"));
        let start = code.start - before[blank.unwrap_or(0)..].trim_start().len();
        declarations.push(Declaration {
            name: keyword_and_name(&text[code.clone()]).map_or("", |(_, name)| name).into(),
            pass: pass.map(String::from),
            text: text[start..code.end].into(),
            file: file.into(),
            line: text[..start].matches('\n').count() + 1,
            subject: subject.into(),
            is_edited: false,
        });
    };
    let mut previous_end = 0;
    let mut start = None;
    let mut depth = 0;
    for token in tokens(text) {
        let first = *start.get_or_insert(token.start);
        let sign = &text[token.clone()];
        depth += i32::from(sign == "{") - i32::from(sign == "}");
        if depth <= 0 && (sign == "}" || sign == ";") {
            add(previous_end, first..token.end);
            previous_end = token.end;
            start = None;
            depth = 0;
        }
    }
    start.into_iter().for_each(|unfinished| add(previous_end, unfinished..text.len()));
    declarations
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parts(text: &str) -> Vec<(String, usize, String)> {
        split(text, "a.wgsl".as_ref(), None, "").into_iter().map(|found| (found.name, found.line, found.text)).collect()
    }

    #[test]
    fn each_declaration_comes_with_its_line_and_the_comment_directly_above() {
        let function = "// Halves it }\n@must_use\nfn half (x: f32) -> f32 {\n    if x > 0.0 { const a = 1; }\n}";
        let variable = "/* fn old() { /* é */\n\n} */ @binding(1) var<storage, read> data: array<f32>;";
        assert_eq!(
            parts(&format!("// About the file.\n\n{function}\nconst K = 1;\n\n{variable}\n")),
            [("half", 3, function), ("K", 8, "const K = 1;"), ("data", 10, variable)].map(|(name, line, text)| (
                name.into(),
                line,
                text.into()
            ))
        );
    }

    #[test]
    fn a_brace_too_many_or_too_few_loses_no_code() {
        let names = |text: &str| parts(text).into_iter().map(|(name, ..)| name).collect::<Vec<_>>();
        assert_eq!(names("fn a() { } return; } fn b() { }"), ["a", "", "", "b"]);
        assert_eq!(parts("fn a() { fn b() { }"), [("a".into(), 1, "fn a() { fn b() { }".into())]);
    }
}
