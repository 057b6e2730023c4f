//! Leaving out the library's functions that an entry file cannot reach. Parsing them would be most of a compile.

use std::ops::Range;

use foldhash::{HashMap, HashMapExt};

/// A line without its comment.
fn code(line: &str) -> &str {
    line.split_once("//").map_or(line, |(code, _)| code)
}

/// Each function whose `fn` starts a line, by name. One that has an attribute or is never closed is not found, and so is kept.
fn functions(text: &str) -> HashMap<&str, Range<usize>> {
    let (mut found, mut open, mut depth, mut end) = (HashMap::new(), None, 0, 0);
    for line in text.split_inclusive('\n') {
        if let Some((name, _)) = line.strip_prefix("fn ").and_then(|rest| rest.split_once('(')) {
            let has_attribute = text[..end].lines().next_back().is_some_and(|above| above.starts_with('@'));
            (open, depth) = ((!has_attribute).then_some((name.trim(), end)), 0);
        }
        end += line.len();
        let count = |brace: char| code(line).matches(brace).count() as i32;
        depth += count('{') - count('}');
        if let Some((name, start)) = open.take_if(|_| depth == 0 && count('}') > 0) {
            found.insert(name, start..end);
        }
    }
    found
}

/// Blanks the functions before `entry_start` that the text from there on does not lead to. All else keeps its place.
pub fn shake(text: &str, entry_start: usize) -> String {
    let (mut unreached, mut open) = (functions(&text[..entry_start]), vec![&text[entry_start..]]);
    while let Some(body) = open.pop() {
        let words =
            body.lines().flat_map(|line| code(line).split(|letter: char| !letter.is_alphanumeric() && letter != '_'));
        open.extend(words.filter_map(|word| Some(&text[unreached.remove(word)?])));
    }
    let mut bytes = text.as_bytes().to_vec();
    for function in unreached.into_values() {
        bytes[function].iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
    }
    String::from_utf8(bytes).unwrap_or_else(|_| text.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_is_never_called_goes_and_lines_keep_their_numbers() {
        let library =
            "fn a () { b(); }\nfn b() {\n    if x { // c() }\n    }\n}\nfn c() {\n    b(); // é\n}\nconst K = 1;\n";
        let shaken = shake(&format!("{library}fn main() {{ a(); }}"), library.len());
        let lines: Vec<&str> = shaken.lines().map(str::trim).collect();
        assert_eq!(lines[..5], library.lines().map(str::trim).collect::<Vec<_>>()[..5]);
        assert_eq!(lines[5..], ["", "", "", "const K = 1;", "fn main() { a(); }"]);
    }
}
