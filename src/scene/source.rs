//! Where a mesh, an image, a material or an environment comes from.

use std::fmt;
use std::path::{Path, PathBuf};

use toml::Value;

use super::setting::{Kind, Setting};
use crate::files;

const BUILTIN: &str = "builtin:";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AssetKind {
    Mesh,
    Image,
    Volume,
    Material,
    Environment,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    Builtin(String),
    File(PathBuf),
}

/// One channel of a packed image, written after its name: `arm.png#g`, or `gloss.png#1-r` to invert it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Channel {
    pub index: usize,
    pub inverted: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Source {
    pub origin: Origin,
    pub channel: Option<Channel>,
}

const CHANNEL_NAMES: [&str; 4] = ["r", "g", "b", "a"];

impl Channel {
    fn parse(text: &str) -> Option<Self> {
        let name = text.strip_prefix("1-").unwrap_or(text);
        let index = CHANNEL_NAMES.iter().position(|known| *known == name)?;
        Some(Self { index, inverted: name != text })
    }
}

impl Source {
    pub fn builtin(name: impl Into<String>) -> Self {
        Self { origin: Origin::Builtin(name.into()), channel: None }
    }

    pub fn file(path: &Path) -> Self {
        Self { origin: Origin::File(files::absolute(path)), channel: None }
    }

    /// An empty text and `none` both mean no source. A path stays as it is written.
    pub fn parse(text: &str) -> Option<Self> {
        if text.is_empty() || text == "none" {
            return None;
        }
        let split = text.rsplit_once('#').and_then(|(name, suffix)| Some((name, Some(Channel::parse(suffix)?))));
        let (name, channel) = split.unwrap_or((text, None));
        let origin = match name.strip_prefix(BUILTIN) {
            Some(builtin) => Origin::Builtin(builtin.into()),
            None => Origin::File(name.into()),
        };
        Some(Self { origin, channel })
    }

    pub fn path(&self) -> Option<&Path> {
        match &self.origin {
            Origin::File(path) => Some(path),
            Origin::Builtin(_) => None,
        }
    }

    pub fn map_path(self, change: impl FnOnce(&Path) -> PathBuf) -> Self {
        match &self.origin {
            Origin::File(path) => Self { origin: Origin::File(change(path)), ..self },
            Origin::Builtin(_) => self,
        }
    }

    /// The name without its folder, for where space is short.
    pub fn short_name(&self) -> String {
        let name = self.clone().map_path(|path| files::file_name(path).into()).to_string();
        name.trim_start_matches(BUILTIN).to_owned()
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Builtin(name) => write!(out, "{BUILTIN}{name}"),
            Self::File(path) => path.display().fmt(out),
        }
    }
}

impl fmt::Display for Source {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.origin.fmt(out)?;
        match self.channel {
            Some(channel) => {
                write!(out, "#{}{}", if channel.inverted { "1-" } else { "" }, CHANNEL_NAMES[channel.index])
            }
            None => Ok(()),
        }
    }
}

impl Setting for Option<Source> {
    const KIND: Kind = Kind::Source;

    fn to_value(&self) -> Value {
        self.as_ref().map_or("none".into(), Source::to_string).into()
    }

    fn from_value(value: &Value) -> Result<Self, String> {
        String::from_value(value).map(|text| Source::parse(&text))
    }
}

impl Channel {
    pub fn of(self, texel: glam::Vec4) -> f32 {
        if self.inverted { 1.0 - texel[self.index] } else { texel[self.index] }
    }
}
