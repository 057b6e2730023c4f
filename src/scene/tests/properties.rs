//! What holds for any edits to a scene, through `--set` and through saving.

use proptest::prelude::*;
use proptest::sample::Index;

use crate::scene::{SceneFile, as_typed, every_key, look_up, random_value};

/// One scene, with its tables written in three ways.
const LAYOUTS: [&str; 3] = [
    "lights.a.kind = 'spot'\nobjects.b.material.color = [1, 0, 0, 1]\nobjects.c = {}\nobjects.d.spin = 1",
    "objects = { b = { material = { roughness = 0.5 } }, c.sampler.mag = 'nearest', d = {} }\n[lights.a]",
    "[objects.b.material]\nroughness = 1\n[lights.a]\n[objects.c]\ndetail.depth = 1\n[objects.d]\n[objects.b.detail]",
];

#[derive(Clone, Debug)]
enum Edit {
    /// A key, and the seed of its value.
    Set(Index, u8),
    Remove(Index),
    MoveToFront(Index),
    Reset(Index),
    Add(String),
}

fn edit() -> impl Strategy<Value = Edit> {
    prop_oneof![
        12 => any::<(Index, u8)>().prop_map(|(key, seed)| Edit::Set(key, seed)),
        1 => any::<Index>().prop_map(Edit::Remove),
        1 => any::<Index>().prop_map(Edit::MoveToFront),
        1 => any::<Index>().prop_map(Edit::Reset),
        1 => "[a-z][a-z é'\"#]{0,3}[a-z]".prop_map(Edit::Add),
    ]
}

fn key_and_value(file: &SceneFile, key: Index, seed: u8) -> Option<(String, toml::Value)> {
    let (path, key) = key.get(&every_key(file)).clone();
    Some((path, random_value(key, key.kind, &mut fastrand::Rng::with_seed(seed.into()))?))
}

fn apply(edit: &Edit, file: &mut SceneFile) {
    let objects = &mut file.scene.objects;
    match edit {
        Edit::Set(key, seed) => _ = key_and_value(file, *key, *seed).map(|(path, value)| file.set(&path, &value)),
        Edit::Remove(_) if objects.len() == 1 => {}
        Edit::Remove(at) => _ = objects.shift_remove_index(at.index(objects.len())),
        Edit::MoveToFront(at) => objects.move_index(at.index(objects.len()), 0),
        Edit::Reset(at) => {
            let index = at.index(objects.len());
            objects[index] = Default::default();
        }
        Edit::Add(name) => _ = objects.insert(name.clone(), Default::default()),
    }
}

fn first_scene() -> SceneFile {
    SceneFile::parse(&format!("version = 1\n{}", LAYOUTS[0]), "test.toml".as_ref()).unwrap()
}

proptest! {
    #![proptest_config(crate::tests::seeded(64))]

    #[test]
    fn a_saved_file_reopens_as_it_was_and_keeps_its_comment(
        layout in prop::sample::select(&LAYOUTS[..]),
        saves in prop::collection::vec(prop::collection::vec(edit(), 0..12), 1..5),
    ) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("scene.toml");
        std::fs::write(&path, format!("# mine\nversion = 1\n{layout}\n")).unwrap();
        let mut file = SceneFile::load(&path).unwrap();
        for edits in saves {
            edits.iter().for_each(|edit| apply(edit, &mut file));
            file.save(&path).unwrap();
            let (text, reopened) = (std::fs::read_to_string(&path).unwrap(), SceneFile::load(&path).unwrap());
            prop_assert!(reopened == file && reopened.scene.objects.keys().eq(file.scene.objects.keys()), "{text}");
            prop_assert!(text.starts_with("# mine"), "{text}");
        }
    }

    #[test]
    fn typed_values_set_what_the_panel_sets_and_the_list_of_changes_sets_them_again(
        settings in prop::collection::vec(any::<(Index, u8)>(), 1..30),
    ) {
        let (first, mut file) = (first_scene(), first_scene());
        for (path, value) in settings.into_iter().filter_map(|(key, seed)| key_and_value(&first, key, seed)) {
            let mut typed = file.clone();
            let outcomes = [file.set(&path, &value), typed.patch(&[(path.clone(), as_typed(&value))], None)];
            prop_assert!(outcomes[0].is_ok() == outcomes[1].is_ok() && typed == file, "{path}={value}: {outcomes:?}");
        }
        let mut again = first.clone();
        again.patch(&file.changes_since(&first), None).unwrap();
        prop_assert_eq!(again.changes_since(&file), []);
    }

    #[test]
    fn any_text_either_sets_its_key_alone_or_is_refused_by_name_and_changes_nothing(
        texts in prop::collection::vec((any::<Index>(), r#"\PC{0,6}|[-+]?[0-9.e]{1,6}|[\[\],01a'" =\n]{1,9}|nan|-?inf"#), 1..30),
    ) {
        let first = first_scene();
        let keys = every_key(&first);
        for (path, text) in texts.into_iter().map(|(key, text)| (key.get(&keys).0.clone(), text)) {
            let mut file = first.clone();
            match file.patch(&[(path.clone(), text.clone())], None) {
                Ok(()) => {
                    let is_kept = |(other, _): &(String, _)| *other == path || look_up(&file, other).unwrap().1 == look_up(&first, other).unwrap().1;
                    prop_assert!(keys.iter().all(is_kept), "{path}={text}");
                }
                Err(error) => {
                    let table = path.split('.').next().unwrap();
                    prop_assert!(file == first && error.to_string().contains(table), "{path}={text}: {error}");
                }
            }
        }
    }
}
