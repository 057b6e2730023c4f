//! The settings that `--sweep` asks for.

use crate::error::{Error, Result};
use crate::scene::{Kind, SceneFile, look_up};

#[derive(Clone)]
pub struct Sweep {
    key: String,
    /// None stands for all of the key's values.
    values: Option<String>,
}

impl From<String> for Sweep {
    fn from(text: String) -> Self {
        let (key, values) = text.split_once('=').map_or((&*text, None), |(key, values)| (key, Some(values.into())));
        Self { key: key.trim().into(), values }
    }
}

impl Sweep {
    fn values(&self, scene: &SceneFile) -> Result<Vec<String>> {
        if let Some(values) = &self.values {
            // Commas inside brackets belong to a value.
            let mut depth = 0;
            let is_separator = |letter: char| {
                depth += i32::from("[{".contains(letter)) - i32::from("]}".contains(letter));
                letter == ',' && depth == 0
            };
            return Ok(values.split(is_separator).map(|value| value.trim().into()).collect());
        }
        match look_up(scene, &self.key).map(|(key, _)| key.kind) {
            Some(Kind::Choice(choices)) => Ok(choices.names.iter().map(|name| (*name).into()).collect()),
            Some(Kind::Flag) => Ok(vec!["false".into(), "true".into()]),
            Some(_) => Err(Error::new(&self.key, "it has no list of values to sweep; give them, as in KEY=A,B,C")),
            // Trying to set the key gives the best error message for a bad path.
            None => scene.clone().set(&self.key, &"".into()).map(|()| vec![String::new()]),
        }
    }
}

/// Every way of taking one value from each sweep, as pairs of a key and a value.
pub fn combinations(sweeps: &[Sweep], scene: &SceneFile) -> Result<Vec<Vec<(String, String)>>> {
    sweeps.iter().try_fold(vec![Vec::new()], |so_far, sweep| {
        let values = sweep.values(scene)?;
        let longer =
            |start: &[(String, String)], value: &String| [start, &[(sweep.key.clone(), value.clone())]].concat();
        Ok(so_far.iter().flat_map(|start| values.iter().map(|value| longer(start, value))).collect())
    })
}

/// A combination's name: its values, separated by spaces.
pub fn name_of(swept: &[(String, String)]) -> String {
    swept.iter().map(|(_, value)| &**value).collect::<Vec<_>>().join(" ")
}
