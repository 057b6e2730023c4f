//! The types that a key can have, and how each reads from and writes to TOML.

use glam::{Vec2, Vec3, Vec4};
use toml::Value;

/// The shape of a key's value. The panel picks a control by it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Flag,
    Count,
    Number,
    Text,
    Source,
    Choice(&'static Choices),
    /// A fixed number of items.
    Tuple(usize, &'static Kind),
    List(&'static Kind),
}

/// The values of an enum as a scene file spells them, each with its explanation.
#[derive(Debug, PartialEq)]
pub struct Choices {
    pub names: &'static [&'static str],
    pub help: &'static [&'static str],
}

pub trait Setting: Sized {
    const KIND: Kind;

    fn to_value(&self) -> Value;

    /// The error says what was expected.
    fn from_value(value: &Value) -> Result<Self, String>;
}

pub trait Choice: Copy + 'static {
    const CHOICES: &'static Choices;
    const ALL: &'static [Self];

    fn index(self) -> usize;

    fn name(self) -> &'static str {
        Self::CHOICES.names[self.index()]
    }

    fn help(self) -> &'static str {
        Self::CHOICES.help[self.index()].trim()
    }

    fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|choice| choice.name() == name)
    }
}

/// Declares an enum whose variants are at once scene-file words, panel entries and WGSL constants.
/// A variant's doc comment is its tooltip.
macro_rules! choice {
    ($(#[doc = $doc:literal])* $name:ident = $default:ident {
        $($(#[doc = $help:literal])+ $variant:ident,)+
    }) => {
        $(#[doc = $doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::VariantNames)]
        #[strum(serialize_all = "kebab-case")]
        pub enum $name {
            $($(#[doc = $help])+ $variant,)+
        }

        impl Default for $name {
            fn default() -> Self {
                Self::$default
            }
        }

        impl $crate::scene::Choice for $name {
            const CHOICES: &'static $crate::scene::Choices = &$crate::scene::Choices {
                names: <Self as strum::VariantNames>::VARIANTS,
                help: &[$(concat!($($help),+)),+],
            };
            const ALL: &'static [Self] = &[$(Self::$variant),+];

            fn index(self) -> usize {
                self as usize
            }
        }
    };
}
pub(crate) use choice;

impl<T: Choice> Setting for T {
    const KIND: Kind = Kind::Choice(T::CHOICES);

    fn to_value(&self) -> Value {
        self.name().into()
    }

    fn from_value(value: &Value) -> Result<Self, String> {
        let known = value.as_str().and_then(T::named);
        known.ok_or_else(|| format!("{value} is not one of: {}", T::CHOICES.names.join(", ")))
    }
}

impl Setting for bool {
    const KIND: Kind = Kind::Flag;

    fn to_value(&self) -> Value {
        (*self).into()
    }

    fn from_value(value: &Value) -> Result<Self, String> {
        value.as_bool().ok_or_else(|| format!("{value} is not one of: true, false"))
    }
}

pub fn as_number(value: &Value) -> Option<f64> {
    value.as_float().or(value.as_integer().map(|whole| whole as f64))
}

impl Setting for u32 {
    const KIND: Kind = Kind::Count;

    fn to_value(&self) -> Value {
        (*self).into()
    }

    fn from_value(value: &Value) -> Result<Self, String> {
        let whole = as_number(value).filter(|number| number.fract() == 0.0);
        whole.map(|number| number as u32).ok_or_else(|| format!("{value} is not a whole number"))
    }
}

impl Setting for f32 {
    const KIND: Kind = Kind::Number;

    fn to_value(&self) -> Value {
        // Through the shortest decimal that gives this float back, so 0.1 is not saved as 0.10000000149.
        Value::Float(self.to_string().parse().unwrap_or(f64::from(*self)))
    }

    fn from_value(value: &Value) -> Result<Self, String> {
        as_number(value).map(|number| number as f32).ok_or_else(|| format!("{value} is not a number"))
    }
}

impl Setting for String {
    const KIND: Kind = Kind::Text;

    fn to_value(&self) -> Value {
        self.as_str().into()
    }

    fn from_value(value: &Value) -> Result<Self, String> {
        value.as_str().map(str::to_owned).ok_or_else(|| format!("{value} is not text in quotes"))
    }
}

impl<T: Setting> Setting for Vec<T> {
    const KIND: Kind = Kind::List(&T::KIND);

    fn to_value(&self) -> Value {
        Value::Array(self.iter().map(T::to_value).collect())
    }

    fn from_value(value: &Value) -> Result<Self, String> {
        let items = value.as_array().ok_or_else(|| format!("{value} is not a list in square brackets"))?;
        items.iter().map(T::from_value).collect()
    }
}

impl<T: Setting, const N: usize> Setting for [T; N] {
    const KIND: Kind = Kind::Tuple(N, &T::KIND);

    fn to_value(&self) -> Value {
        Value::Array(self.iter().map(T::to_value).collect())
    }

    fn from_value(value: &Value) -> Result<Self, String> {
        let wrong_shape = || format!("{value} is not a list of {N} values in square brackets");
        if !value.is_array() {
            return Err(wrong_shape());
        }
        Vec::<T>::from_value(value)?.try_into().map_err(|_| wrong_shape())
    }
}

macro_rules! vector_settings {
    ($($vector:ty: $length:literal),+) => {$(
        impl Setting for $vector {
            const KIND: Kind = <[f32; $length]>::KIND;

            fn to_value(&self) -> Value {
                self.to_array().to_value()
            }

            fn from_value(value: &Value) -> Result<Self, String> {
                <[f32; $length]>::from_value(value).map(Self::from)
            }
        }
    )+};
}
vector_settings!(Vec2: 2, Vec3: 3, Vec4: 4);
