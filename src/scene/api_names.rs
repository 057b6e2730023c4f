//! What OpenGL, WebGPU and glTF call a key or one of its values. `api_names.txt` has the table.

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ApiNames([&'static str; 3]);

impl ApiNames {
    /// Each API that has a name for it, and that name.
    pub fn each(self) -> impl Iterator<Item = (&'static str, &'static str)> {
        ["OpenGL", "WebGPU", "glTF"].into_iter().zip(self.0).filter(|(_, name)| !name.is_empty())
    }
}

/// A key as its table and its name, a value of it or none, and what they are called.
pub(super) fn rows() -> impl Iterator<Item = (&'static str, &'static str, ApiNames)> {
    include_str!("api_names.txt").lines().filter(|line| !line.starts_with('#')).map(|line| {
        let mut cells = line.split('|').map(str::trim);
        let [key, value, names @ ..] = [(); 5].map(|()| cells.next().unwrap_or_default());
        (key, value, ApiNames(names))
    })
}

/// For the key at a dotted path, or for one of its values.
pub fn api_names(path: &str, value: Option<&str>) -> Option<ApiNames> {
    let names: Vec<&str> = path.split('.').collect();
    let wanted = match names[..] {
        ["lights", _, key] => ("lights", key),
        ["objects", _, _] => return None,
        [.., "storage", _, key] => ("storage", key),
        [.., table, key] => (table, key),
        _ => return None,
    };
    let row = rows().find(|(key, of, _)| key.split_once('.') == Some(wanted) && *of == value.unwrap_or_default());
    row.map(|(.., names)| names)
}
