//! The limits and severities that a studio sets.

use std::path::Path;

use super::finding::{Code, Finding};
use crate::error::{Error, InFile};
use crate::files;
use crate::library::Severity;
use crate::scene::{Choice, NormalConvention, Setting, Table, choice, table};

const VERSION: i64 = 1;

table! {
    /// A profile's keys outside `[severity]`.
    Limits {
        /// The longest side that a map may have; 0 is no limit.
        max_side: u32 = 0 => "Longest side", limits(0.0, 65536.0);
        /// Whether each side has to be a power of two.
        power_of_two: bool = false => "Power of two";
        /// The convention of normal maps whose format and name do not give one.
        green: NormalConvention = NormalConvention::Auto => "Green";
        /// The darkest and the brightest base colour of a non-metal, in sRGB levels.
        albedo: [u32; 2] = [30, 240] => "Base colour", limits(0.0, 255.0);
        /// The darkest base colour of a bare metal, in sRGB levels.
        darkest_metal: u32 = 150 => "Darkest metal", limits(0.0, 255.0);
        /// How many metres one of the model's units is.
        metres_per_unit: f32 = 1.0 => "Unit", limits(1e-9, 1e9);
        /// The texels per metre that each part should have; 0 is no target.
        density: f32 = 0.0 => "Density", limits(0.0, 1e9);
        /// By what factor a part may be above or below that.
        density_tolerance: f32 = 1.5 => "Tolerance", limits(1.0, 1e9);
        /// The largest ratio of densities within the middle 90% of the surface.
        max_spread: f32 = 3.0 => "Spread", limits(1.0, 1e9);
        /// The largest share of a map's used texels that may lie under several triangles.
        max_overlap: f32 = 0.01 => "Overlap", limits(0.0, 1.0);
        /// The largest share of the surface on which a map may be mirrored.
        max_mirrored: f32 = 0.01 => "Mirrored", limits(0.0, 1.0);
        /// The least gap between two charts, in texels.
        min_padding: f32 = 4.0 => "Padding", limits(0.0, 64.0);
        /// The least share of a map that its charts have to cover.
        min_used: f32 = 0.35 => "Used", limits(0.0, 1.0);
    }
}

choice! {
    Level = Off {
        /// It is not reported.
        Off,
        /// It may well be meant.
        Note,
        /// It is probably a fault.
        Warning,
        /// It fails the check.
        Error,
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Profile {
    pub(super) limits: Limits,
    levels: Vec<(Code, Level)>,
}

impl Profile {
    pub fn load(path: &Path) -> Result<Self, Error> {
        let table: toml::Table = files::read_text(path)?.parse().in_file(path)?;
        let mut profile = Self::default();
        for (name, value) in &table {
            profile.put(name, value).map_err(|cause| Error::file(path, format!("{name}: {cause}")))?;
        }
        Ok(profile)
    }

    fn put(&mut self, name: &str, value: &toml::Value) -> Result<(), String> {
        match (name, self.limits.key(name)) {
            (_, Some(key)) => self.limits.put(key, value)?,
            ("version", _) if value.as_integer() == Some(VERSION) => {}
            ("version", _) => return Err(format!("this release reads version {VERSION}, not {value}")),
            ("severity", _) => {
                for (code, level) in value.as_table().ok_or("it has to be a table of codes")? {
                    let level = Level::from_value(level).map_err(|cause| format!("{code}: {cause}"))?;
                    self.levels.push((Code::from_value(&code.as_str().into())?, level));
                }
            }
            _ => {
                let names: Vec<&str> = self.limits.keys().iter().map(|key| key.name).collect();
                let hint = if Code::named(name).is_some() { "a code goes under [severity]" } else { "unknown key" };
                return Err(format!("{hint}; the valid ones here are: version, {}, severity", names.join(", ")));
            }
        }
        let [darkest, brightest] = self.limits.albedo;
        if darkest > brightest { Err("the darkest has to come first".into()) } else { Ok(()) }
    }

    /// The finding with this profile's severity, unless its code is turned off.
    pub fn judged(&self, finding: Finding) -> Option<Finding> {
        let severity = match self.levels.iter().find(|(code, _)| *code == finding.code).map(|(_, level)| *level) {
            Some(Level::Off) => return None,
            None => finding.severity,
            Some(_) if finding.is_doubtful => Severity::Note,
            Some(Level::Note) => Severity::Note,
            Some(Level::Warning) => Severity::Warning,
            Some(Level::Error) => Severity::Error,
        };
        Some(Finding { severity, ..finding })
    }
}
