//! What is known about a key: its type, its limits, and how the panel presents it.

use toml::Value;

use super::setting::{Kind, as_number};
use super::source::AssetKind;

/// No key takes a larger number, so that products of a few of them stay finite in a shader.
pub const LARGEST: f32 = 1e7;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Control {
    Plain,
    Slider {
        from: f32,
        to: f32,
        logarithmic: bool,
    },
    Color,
    /// A texture's side: a power of two, or 0 for no limit.
    Halvings,
    Picker(AssetKind),
}

#[derive(Debug)]
pub struct Key {
    pub name: &'static str,
    pub label: &'static str,
    help: &'static str,
    pub kind: Kind,
    pub control: Control,
    /// The least and the greatest number that the key takes.
    pub limits: (f32, f32),
}

impl Key {
    pub const fn new(name: &'static str, label: &'static str, help: &'static str, kind: Kind) -> Self {
        Self { name, label, help, kind, control: Control::Plain, limits: (-LARGEST, LARGEST) }
    }

    pub const fn slider(self, from: f32, to: f32) -> Self {
        Self { control: Control::Slider { from, to, logarithmic: false }, limits: (from, to), ..self }
    }

    pub const fn log_slider(self, from: f32, to: f32) -> Self {
        Self { control: Control::Slider { from, to, logarithmic: true }, limits: (from, to), ..self }
    }

    /// Sets the limits apart from the slider's range.
    pub const fn limits(self, least: f32, greatest: f32) -> Self {
        Self { limits: (least, greatest), ..self }
    }

    pub const fn halvings(self) -> Self {
        Self { control: Control::Halvings, limits: (0.0, 65536.0), ..self }
    }

    pub const fn color(self) -> Self {
        Self { control: Control::Color, limits: (0.0, LARGEST), ..self }
    }

    pub const fn picker(self, assets: AssetKind) -> Self {
        Self { control: Control::Picker(assets), ..self }
    }

    pub fn help(&self) -> &'static str {
        self.help.trim()
    }

    /// Checks every number in the value against the limits.
    pub fn check(&self, value: &Value) -> Result<(), String> {
        if let Some(items) = value.as_array() {
            return items.iter().try_for_each(|item| self.check(item));
        }
        let (least, greatest) = self.limits;
        match as_number(value) {
            Some(number) if !(least..=greatest).contains(&(number as f32)) => {
                Err(format!("{value} is outside the range from {least} to {greatest}"))
            }
            _ => Ok(()),
        }
    }
}
