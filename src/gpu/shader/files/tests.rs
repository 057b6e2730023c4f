//! The folders that each release filled, from `tests/releases/`.

use super::*;

const FIRST_RELEASE: &str = "25eb47d";
const MARK: &str = "// Mine.\n";

fn releases() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/releases")
}

/// The files, and their originals if the release left a copy.
fn folder_of(release: &Path) -> (Vec<File>, Option<Vec<File>>) {
    let archive = zip::ZipArchive::new(std::fs::File::open(release.join("shaders.zip")).unwrap());
    let folder = tempfile::tempdir().unwrap();
    archive.unwrap().extract(folder.path()).unwrap();
    let mut own = read_all(folder.path()).unwrap();
    own.retain(|(path, _)| !path.starts_with(ORIGINALS));
    own.sort();
    (own, originals(folder.path()).unwrap())
}

impl ShaderFiles {
    /// For each declaration of each release, its name, its pass, and the shaders as they are once the user has edited
    /// just that one. Fails the test if the edit is then not used.
    pub fn with_each_old_declaration_edited() -> impl Iterator<Item = (String, Option<String>, Self)> {
        let folders = files::entries(&releases()).unwrap().into_iter().filter(|entry| files::is_plain_folder(entry));
        folders.flat_map(|release| {
            let (own, originals) = folder_of(&release);
            let is_wgsl = |(_, (path, _)): &(usize, &File)| files::extension(path) == "wgsl";
            let in_file = |(file, (path, text)): (usize, &File)| {
                split(text, path, None, "").into_iter().map(move |old| (file, old.line))
            };
            let places: Vec<(usize, usize)> = own.iter().enumerate().filter(is_wgsl).flat_map(in_file).collect();
            places.into_iter().map(move |(file, line)| {
                let mut theirs = own.clone();
                let start = theirs[file].1.split_inclusive('\n').take(line - 1).map(str::len).sum();
                theirs[file].1.insert_str(start, MARK);
                Self::with_one_edit(
                    originals.clone(),
                    theirs,
                    &format!("{}: {}, line {line}", release.display(), own[file].0.display()),
                )
            })
        })
    }

    fn with_one_edit(originals: Option<Vec<File>>, theirs: Vec<File>, place: &str) -> (String, Option<String>, Self) {
        let renames = Renames::since(originals.as_deref().map_or("", renames_in), renames_in(&embedded(&BUILT_IN)));
        let before = split_all(&theirs, "old".as_ref(), &renames);
        let merged = merge_files(&Self::default().declarations(false).unwrap(), originals, theirs, "old".as_ref());
        let [edited] = &merged.unrun[..] else { panic!("{place}: {} edits are seen", merged.unrun.len()) };
        assert!(edited.text.starts_with(MARK), "{place}");
        let is_called = |all: &[Declaration]| {
            let can_call = |other: &&Declaration| {
                other.name != edited.name && (edited.pass.is_none() || other.pass == edited.pass)
            };
            all.iter().filter(can_call).any(|other| other.mentions(&edited.name))
        };
        assert!(is_called(&merged.live) || !is_called(&before), "{place}: nothing uses {} any more", edited.name);
        let (name, pass) = (format!("{place}: {}", edited.name), edited.pass.clone());
        (name, pass, Self { folder: Some("old".into()), merged: Arc::new(Mutex::new(Some(Ok(merged)))) })
    }
}

#[test]
fn the_list_of_the_first_releases_shaders_is_that_of_its_archive() {
    let built_in = ShaderFiles::default().declarations(false).unwrap();
    let renames = Renames::since("", renames_in(&embedded(&BUILT_IN)));
    let is_retired = |name: &str| built_in.iter().all(|new| new.name != renames.new_name(name));
    let (wanted, listed) = first_release::list_of(&folder_of(&releases().join(FIRST_RELEASE)).0, is_retired);
    if std::env::var_os("TEXELSCOPE_UPDATE_DOCS").is_some() {
        std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/first-shaders.txt"), wanted).unwrap();
    } else {
        assert!(
            wanted == listed,
            "assets/first-shaders.txt is out of date; run this test with TEXELSCOPE_UPDATE_DOCS=1"
        );
    }
}

#[test]
fn a_folder_of_the_first_release_may_lack_all_but_the_file_with_an_edit_to_a_retired_function() {
    let (mut theirs, _) = folder_of(&releases().join(FIRST_RELEASE));
    theirs.retain(|(_, text)| text.contains("fn weighted("));
    theirs[0].1 = theirs[0].1.replace("return value * weight;", "return weight * value;");
    let merged = merge_files(&ShaderFiles::default().declarations(false).unwrap(), None, theirs, "old".as_ref());
    assert_eq!(merged.unrun.iter().map(|edit| &edit.name).collect::<Vec<_>>(), ["weighted"]);
    assert!(merged.live.iter().any(|caller| caller.file.ends_with("filters.wgsl") && caller.mentions("weighted")));
}
