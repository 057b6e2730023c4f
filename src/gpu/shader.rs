//! Composing a shader: a pass's entry file, the whole library, and one pipeline's modes as constants.
//!
//! A mode `mag` gives the constant `MAG`, a constant such as `MAG_LINEAR` for each of its values, and the
//! placeholder `$MAG`, so that `filter_$MAG(…)` calls `filter_linear`.

use std::fmt::Write;

use include_dir::{Dir, include_dir};

use super::prune::prune;
use crate::error::{Error, Result};
use crate::scene::{Choice, Choices};

static SHADERS: Dir = include_dir!("$CARGO_MANIFEST_DIR/shaders");

pub enum Constant {
    Flag(bool),
    Count(u32),
    Choice(&'static Choices, usize),
}

pub trait Mode {
    fn constant(&self) -> Constant;
}

impl Mode for bool {
    fn constant(&self) -> Constant {
        Constant::Flag(*self)
    }
}

impl Mode for u32 {
    fn constant(&self) -> Constant {
        Constant::Count(*self)
    }
}

impl<T: Choice> Mode for T {
    fn constant(&self) -> Constant {
        Constant::Choice(T::CHOICES, self.index())
    }
}

/// All that is fixed when a pipeline is compiled.
pub trait Modes: Clone + Eq + std::hash::Hash {
    fn constants(&self) -> Vec<(&'static str, Constant)>;
}

/// The module with only these entry points, and only the code and bindings that they use in these modes.
pub fn compose(file: &str, entry_points: &[&str], modes: &impl Modes) -> Result<naga::Module> {
    let mut module = parse(file, modes)?;
    module.entry_points.retain(|entry| entry_points.contains(&entry.name.as_str()));
    prune(&mut module);
    Ok(module)
}

pub fn parse(file: &str, modes: &impl Modes) -> Result<naga::Module> {
    let constants = modes.constants();
    let entry = SHADERS.get_file(format!("{file}.wgsl")).ok_or_else(|| Error::new(file, "there is no such shader"))?;
    let mut text = declarations(&constants);
    let mut starts = Vec::new();
    for file in SHADERS.get_dir("library").into_iter().flat_map(Dir::files).chain([entry]) {
        starts.push((text.len(), file.path()));
        fill_placeholders(&mut text, file.contents_utf8().unwrap_or_default(), &constants);
    }
    naga::front::wgsl::parse_str(&text).map_err(|error| {
        let offset = error.location(&text).map_or(0, |location| location.offset as usize);
        let cause = error.labels().fold(error.message().to_owned(), |cause, (_, label)| format!("{cause}; {label}"));
        match starts.iter().rfind(|(start, _)| *start <= offset) {
            Some((start, path)) => Error::new(
                format!("shaders/{}, line {}", path.display(), text[*start..offset].matches('\n').count() + 1),
                cause,
            ),
            None => Error::new(format!("shaders/{file}.wgsl"), cause),
        }
    })
}

fn declarations(constants: &[(&str, Constant)]) -> String {
    let mut text = String::new();
    for (name, constant) in constants {
        let name = name.to_uppercase();
        match constant {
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
fn fill_placeholders(text: &mut String, source: &str, constants: &[(&str, Constant)]) {
    let mut pieces = source.split('$');
    text.extend(pieces.next());
    for piece in pieces {
        let (name, rest) =
            piece.split_at(piece.find(|letter: char| !letter.is_ascii_uppercase() && letter != '_').unwrap_or(0));
        match constants.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)) {
            Some((_, Constant::Choice(choices, chosen))) => {
                text.extend([&choices.names[*chosen].replace('-', "_"), rest])
            }
            _ => text.extend(["$", piece]),
        }
    }
}
