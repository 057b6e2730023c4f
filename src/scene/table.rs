//! Tables of keys. A key is declared once; the file format, `--set` and the panel all go through [`Table`].

use std::collections::BTreeSet;
use std::fmt::{self, Display};

use indexmap::IndexMap;
use toml::Value;

use super::key::Key;

/// The default methods suit a table that holds only other tables.
pub trait Table {
    fn keys(&self) -> &'static [Key] {
        &[]
    }

    fn get(&self, _name: &str) -> Option<Value> {
        None
    }

    /// Stores a value under one of [`Table::keys`]. The error says what was expected.
    fn put(&mut self, _key: &'static Key, _value: &Value) -> Result<(), String> {
        Ok(())
    }

    /// Whether a saved file has to state this key.
    fn states(&self, _name: &str) -> bool {
        false
    }

    /// Whether a key that is not stated comes from elsewhere, so that stating its default would change it.
    fn inherits(&self) -> bool {
        false
    }

    fn children(&self) -> Vec<(&str, &dyn Table)>;

    fn child_mut(&mut self, name: &str) -> Option<&mut dyn Table>;

    /// Whether the user names its children, which then count even with every key at its default.
    fn holds_named(&self) -> bool {
        false
    }

    /// Adds a named child, if this table holds those, and returns the key that tells what kind it is.
    fn adopt(&mut self, _name: &str) -> Option<&'static str> {
        None
    }

    fn key(&self, name: &str) -> Option<&'static Key> {
        self.keys().iter().find(|key| key.name == name)
    }
}

/// A table whose keys are also an enum, so that code which names one stops compiling when it is renamed.
pub trait Keyed {
    /// Displayed, it is the dotted path below the table.
    type Key: Display;

    fn parse_key(path: &str) -> Option<Self::Key>;
}

/// A key of the light or the object that has this name.
#[derive(Clone, Debug, PartialEq)]
pub struct Named<K>(pub String, pub K);

impl<K: Display> Display for Named<K> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}.{}", self.0, self.1)
    }
}

impl<T: Keyed> Keyed for IndexMap<String, T> {
    type Key = Named<T::Key>;

    fn parse_key(path: &str) -> Option<Self::Key> {
        let (name, rest) = path.split_once('.')?;
        Some(Named(name.into(), T::parse_key(rest)?))
    }
}

impl<T: Keyed> Keyed for Layer<T> {
    type Key = T::Key;

    fn parse_key(path: &str) -> Option<Self::Key> {
        T::parse_key(path)
    }
}

/// A key may be a word that Rust reserves, such as `r#box`.
pub const fn key_name(field: &'static str) -> &'static str {
    if matches!(field.as_bytes(), [b'r', b'#', ..]) { field.split_at(2).1 } else { field }
}

/// Declares a struct of settings: `name: Type = default => "Label", hint(..);`, then its sub-tables.
/// A key's doc comment is its tooltip and its entry in the manual. The hints are methods of [`Key`].
/// A table `Fog` also gets an enum `FogKey`, with a variant for each key and each sub-table.
macro_rules! table {
    ($(#[doc = $doc:literal])* $name:ident {
        $($(#[doc = $help:literal])+
        $key:ident: $type:ty = $default:expr => $label:literal $(, $hint:ident($($argument:expr),*))*;)*
    } $(tables { $($child:ident: $child_type:ty,)+ })?) => {
        $(#[doc = $doc])*
        #[derive(Clone, Debug, PartialEq)]
        pub struct $name {
            $($(#[doc = $help])+ pub(crate) $key: $type,)*
            $($(pub(crate) $child: $child_type,)+)?
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($key: $default,)* $($($child: Default::default(),)+)? }
            }
        }

        pastey::paste! {
            #[derive(Clone, Debug, PartialEq)]
            pub enum [<$name Key>] {
                $([<$key:camel>],)*
                $($([<$child:camel>](<$child_type as $crate::scene::Keyed>::Key),)+)?
            }

            impl $crate::scene::Keyed for $name {
                type Key = [<$name Key>];

                fn parse_key(path: &str) -> Option<Self::Key> {
                    match path.split_once('.') {
                        $(None if path == $crate::scene::key_name(stringify!($key)) => Some([<$name Key>]::[<$key:camel>]),)*
                        $($(Some((stringify!($child), rest)) => {
                            <$child_type>::parse_key(rest).map([<$name Key>]::[<$child:camel>])
                        })+)?
                        _ => None,
                    }
                }
            }

            impl std::fmt::Display for [<$name Key>] {
                fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
                    match self {
                        $(Self::[<$key:camel>] => out.write_str($crate::scene::key_name(stringify!($key))),)*
                        $($(Self::[<$child:camel>](key) => write!(out, "{}.{key}", stringify!($child)),)+)?
                    }
                }
            }
        }

        #[allow(unused_variables, reason = "a table may have no keys or no sub-tables")]
        impl $crate::scene::Table for $name {
            fn keys(&self) -> &'static [$crate::scene::Key] {
                const KEYS: &[$crate::scene::Key] = &[$(
                    $crate::scene::Key::new(
                        $crate::scene::key_name(stringify!($key)),
                        $label,
                        concat!($($help),+),
                        <$type as $crate::scene::Setting>::KIND,
                    )$(.$hint($($argument),*))*
                ),*];
                KEYS
            }

            fn get(&self, name: &str) -> Option<toml::Value> {
                match name {
                    $(_ if name == $crate::scene::key_name(stringify!($key)) => Some($crate::scene::Setting::to_value(&self.$key)),)*
                    _ => None,
                }
            }

            fn put(&mut self, key: &'static $crate::scene::Key, value: &toml::Value) -> Result<(), String> {
                $(if key.name == $crate::scene::key_name(stringify!($key)) {
                    let parsed = $crate::scene::Setting::from_value(value)?;
                    key.check(value)?;
                    self.$key = parsed;
                })*
                Ok(())
            }

            fn states(&self, name: &str) -> bool {
                self.get(name) != Self::default().get(name)
            }

            fn children(&self) -> Vec<(&str, &dyn $crate::scene::Table)> {
                vec![$($((stringify!($child), &self.$child),)+)?]
            }

            fn child_mut(&mut self, name: &str) -> Option<&mut dyn $crate::scene::Table> {
                match name {
                    $($(stringify!($child) => Some(&mut self.$child),)+)?
                    _ => None,
                }
            }
        }
    };
}
pub(crate) use table;

/// Lights or objects by name, in the file's order. A child's first key tells what it is.
impl<T: Table + Default> Table for IndexMap<String, T> {
    fn children(&self) -> Vec<(&str, &dyn Table)> {
        self.iter().map(|(name, child)| (name.as_str(), child as &dyn Table)).collect()
    }

    fn child_mut(&mut self, name: &str) -> Option<&mut dyn Table> {
        self.get_mut(name).map(|child| child as &mut dyn Table)
    }

    fn holds_named(&self) -> bool {
        true
    }

    fn adopt(&mut self, name: &str) -> Option<&'static str> {
        self.entry(name.into()).or_default().keys().first().map(|key| key.name)
    }
}

/// A table that remembers which keys were set, so that the others can come from a mesh file or a material.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layer<T> {
    values: T,
    given: BTreeSet<&'static str>,
}

impl<T: Table + Keyed + Clone> Layer<T> {
    /// A layer that sets every key.
    pub fn stating(values: T) -> Self {
        Self { given: values.keys().iter().map(|key| key.name).collect(), values }
    }

    /// The values as set, with defaults for the rest.
    pub fn values(&self) -> &T {
        &self.values
    }

    /// Sets a key from code, where a value that is refused leaves the key as it was.
    pub fn set(&mut self, key: T::Key, value: &impl super::Setting) {
        if let Some(key) = self.key(&key.to_string()) {
            self.put(key, &value.to_value()).ok();
        }
    }

    /// Leaves a key to the layers below.
    pub fn unset(&mut self, key: T::Key)
    where
        T: Default,
    {
        let name = key.to_string();
        if let Some((key, default)) = self.key(&name).zip(T::default().get(&name)) {
            self.values.put(key, &default).ok();
            self.given.remove(key.name);
        }
    }

    pub fn has(&self, key: T::Key) -> bool {
        self.states(&key.to_string())
    }

    /// A whole table, with the keys that this layer sets.
    pub fn applied_to(&self, table: &T) -> T {
        let mut changed = table.clone();
        for (key, value) in self.given.iter().filter_map(|name| self.key(name).zip(self.get(name))) {
            changed.put(key, &value).ok();
        }
        changed
    }

    /// This layer's keys, and the lower layer's for those that this one does not set.
    pub fn over(&self, lower: &Self) -> Self {
        let mut merged = self.clone();
        for name in lower.given.difference(&self.given) {
            if let (Some(key), Some(value)) = (lower.key(name), lower.get(name)) {
                merged.put(key, &value).ok();
            }
        }
        merged
    }
}

impl<T: Table> Table for Layer<T> {
    fn keys(&self) -> &'static [Key] {
        self.values.keys()
    }

    fn get(&self, name: &str) -> Option<Value> {
        self.values.get(name)
    }

    fn put(&mut self, key: &'static Key, value: &Value) -> Result<(), String> {
        self.values.put(key, value)?;
        self.given.insert(key.name);
        Ok(())
    }

    fn states(&self, name: &str) -> bool {
        self.given.contains(name)
    }

    fn inherits(&self) -> bool {
        true
    }

    fn children(&self) -> Vec<(&str, &dyn Table)> {
        Vec::new()
    }

    fn child_mut(&mut self, _name: &str) -> Option<&mut dyn Table> {
        None
    }
}
