//! Composing a shader: a pass's entry file, the whole library, and one pipeline's modes as constants.
//!
//! A mode `mag` gives the constant `MAG`, a constant such as `MAG_LINEAR` for each of its values, and the
//! placeholder `$MAG`, so that `filter_$MAG(…)` calls `filter_linear`.

use std::fmt::Write;
use std::path::PathBuf;

use naga::valid::{Capabilities, ValidationFlags, Validator};

use super::prune::prune;
use super::shader_files::ShaderFiles;
use super::shake::shake;
use super::uniforms::gather;
use crate::error::{Error, Result};
use crate::scene::{Choice, Choices};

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
pub trait Modes: Clone + Eq + std::hash::Hash + Send + 'static {
    fn constants(&self) -> Vec<(&'static str, Constant)>;
}

pub struct Composed {
    pub module: naga::Module,
    /// The name of each uniform, and where it ends in their one buffer.
    pub uniforms: Vec<(String, usize)>,
}

/// The module with only these entry points, and only the code and bindings that they use in these modes.
pub fn compose(files: &ShaderFiles, pass: &str, entry_points: &[&str], modes: &impl Modes) -> Result<Composed> {
    let mut source = Source::join(files, pass, modes)?;
    source.text = shake(&source.text, source.starts.last().map_or(0, |(start, _)| *start));
    let mut module = source.parse()?;
    module.entry_points.retain(|entry| entry_points.contains(&entry.name.as_str()));
    prune(&mut module);
    source.validate(&module)?;
    Ok(Composed { uniforms: gather(&mut module), module })
}

/// All of a pass's WGSL as one text.
pub struct Source {
    text: String,
    /// Where each file starts in it.
    starts: Vec<(usize, PathBuf)>,
}

impl Source {
    pub fn join(files: &ShaderFiles, pass: &str, modes: &impl Modes) -> Result<Self> {
        let constants = modes.constants();
        let mut source = Self { text: declarations(&constants), starts: Vec::new() };
        for (path, text) in files.with_library(pass)? {
            source.starts.push((source.text.len(), path));
            fill_placeholders(&mut source.text, &text, &constants);
            source.text.push('\n');
        }
        Ok(source)
    }

    pub fn parse(&self) -> Result<naga::Module> {
        naga::front::wgsl::parse_str(&self.text).map_err(|error| {
            self.error_at(error.location(&self.text).map(|place| place.offset as usize), error.message())
        })
    }

    /// wgpu validates again, but has no text to tell a line by.
    fn validate(&self, module: &naga::Module) -> Result<()> {
        let mut validator = Validator::new(ValidationFlags::all(), Capabilities::default());
        validator.validate(module).map(drop).map_err(|error| {
            let causes =
                std::iter::successors(Some(error.as_inner() as &dyn std::error::Error), |cause| cause.source());
            let cause = causes.map(ToString::to_string).collect::<Vec<_>>().join(": ");
            self.error_at(error.spans().last().and_then(|(span, _)| span.to_range()).map(|range| range.start), cause)
        })
    }

    fn error_at(&self, offset: Option<usize>, cause: impl std::fmt::Display) -> Error {
        let place = offset.and_then(|offset| {
            let (start, path) = self.starts.iter().rfind(|(start, _)| *start <= offset)?;
            Some(format!("{}, line {}", path.display(), self.text.get(*start..offset)?.matches('\n').count() + 1))
        });
        Error::new(place.unwrap_or("the shaders".into()), cause)
    }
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
