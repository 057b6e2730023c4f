//! The modes of a pipeline, as WGSL.
//!
//! A mode `mag` gives the constant `MAG`, a constant such as `MAG_LINEAR` for each of its values, and the
//! placeholder `$MAG`, so that `filter_$MAG(…)` calls `filter_linear`.

use std::fmt::{Debug, Write};
use std::str::FromStr;

use crate::scene::{Choice, Choices};

pub enum Constant {
    Flag(bool),
    Count(u32),
    Choice(&'static Choices, usize),
    /// WGSL text that only fills its placeholder. It is the same in every pipeline.
    Shared(&'static str),
}

pub trait Mode: Sized + 'static {
    /// The values that the tests try.
    #[cfg(test)]
    const VALUES: &[Self];

    fn constant(&self) -> Constant;
}

impl Mode for bool {
    #[cfg(test)]
    const VALUES: &[Self] = &[false, true];

    fn constant(&self) -> Constant {
        Constant::Flag(*self)
    }
}

impl Mode for u32 {
    #[cfg(test)]
    const VALUES: &[Self] = &[];

    fn constant(&self) -> Constant {
        Constant::Count(*self)
    }
}

impl<T: Choice> Mode for T {
    #[cfg(test)]
    const VALUES: &[Self] = T::ALL;

    fn constant(&self) -> Constant {
        Constant::Choice(T::CHOICES, self.index())
    }
}

/// All that is fixed when a pipeline is compiled.
pub trait Modes: Clone + Eq + std::hash::Hash + Send + Sync + 'static {
    /// What the names of the shaders' bindings stand for.
    type Binding: Copy + Debug + FromStr + Send + Sync;

    fn constants(&self) -> Vec<(&'static str, Constant)>;

    /// These modes with the workarounds that Mesa's software OpenGL needs.
    fn for_software_opengl(&self) -> Self;

    /// Whether alpha-to-coverage is on.
    fn covers_by_alpha(&self) -> bool {
        false
    }
}

pub fn as_wgsl(constants: &[(&str, Constant)]) -> String {
    let mut text = String::new();
    for (name, constant) in constants {
        let name = name.to_uppercase();
        match constant {
            Constant::Shared(_) => Ok(()),
            Constant::Flag(flag) => writeln!(text, "const {name} = {flag};"),
            Constant::Count(count) => writeln!(text, "const {name} = {count}u;"),
            Constant::Choice(choices, chosen) => {
                for (index, value) in choices.names.iter().enumerate() {
                    writeln!(text, "const {name}_{} = {index}u;", value.replace('-', "_").to_uppercase()).ok();
                }
                writeln!(text, "const {name} = {chosen}u;")
            }
        }
        .ok();
    }
    text
}

/// An unknown placeholder keeps its `$`, which the parser then reports with its line.
pub fn fill_placeholders(source: &str, constants: &[(&str, Constant)]) -> String {
    let mut text = String::new();
    let mut pieces = source.split('$');
    text.extend(pieces.next());
    for piece in pieces {
        let (name, rest) = piece
            .split_at(piece.find(|letter: char| !letter.is_ascii_uppercase() && letter != '_').unwrap_or(piece.len()));
        match constants.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)) {
            Some((_, Constant::Choice(choices, chosen))) => {
                text.extend([&choices.names[*chosen].replace('-', "_"), rest])
            }
            Some((_, Constant::Shared(value))) => text.extend([value, rest]),
            _ => text.extend(["$", piece]),
        }
    }
    text
}
