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
