//! The rules of docs/architecture.md that a compiler does not hold the source to.

use std::path::{Path, PathBuf};

/// Each file's path within `src`, and its text up to its own tests. Files of tests are left out.
fn sources(folder: &Path) -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let names = std::fs::read_dir(root.join(folder)).unwrap().map(|entry| folder.join(entry.unwrap().file_name()));
    let read = |path: PathBuf| match std::fs::read_to_string(root.join(&path)) {
        Ok(text) => vec![(path, text.split("#[cfg(test)]\nmod tests {").next().unwrap().into())],
        Err(_) => sources(&path),
    };
    names.filter(|path| path.file_stem().unwrap() != "tests").flat_map(read).collect()
}

#[test]
fn only_disk_touches_files_only_the_terminal_prints_and_only_background_starts_threads() {
    let rules = [
        (
            "files",
            ["std::fs::{", "fs::read", "fs::write", "fs::create", "fs::remove", "fs::copy", "fs::rename", "File::"]
                .as_slice(),
        ),
        ("cli/terminal.rs", &["print!", "println!", "eprint!", "eprintln!"]),
        ("background.rs", &["thread::spawn", "thread::scope", "thread::{"]),
    ];
    let has =
        |text: &str, call: &str| text.match_indices(call).any(|(at, _)| !text[..at].ends_with(char::is_alphabetic));
    let all = sources("".as_ref());
    assert!(all.len() > 100);
    for (owner, calls) in rules {
        for (path, text) in all.iter().filter(|(path, _)| !path.starts_with(owner)) {
            assert!(!calls.iter().any(|call| has(text, call)), "{} should go through {owner}", path.display());
        }
    }
}

#[test]
fn a_folder_imports_only_from_the_rows_below_its_own() {
    let page = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/architecture.md")).unwrap();
    let rows =
        page.lines().skip_while(|line| !line.starts_with("| In `src/`")).skip(2).map_while(|row| row.split('|').nth(1));
    let rows: Vec<&str> = rows.collect();
    let row_of = |name: &str| {
        let row =
            rows.iter().position(|row| row.contains(&format!("`{name}/`")) || row.contains(&format!("`{name}.rs`")));
        row.unwrap_or_else(|| panic!("add {name} to the table in docs/architecture.md"))
    };
    for (path, text) in sources("".as_ref()) {
        let own = path.iter().next().unwrap().to_str().unwrap().trim_end_matches(".rs");
        for used in text
            .split("crate::")
            .skip(1)
            .map(|rest| rest.split(|letter: char| !letter.is_alphanumeric() && letter != '_').next().unwrap())
        {
            assert!(used == own || row_of(used) > row_of(own), "{} imports from {used}", path.display());
        }
    }
}
