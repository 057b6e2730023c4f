//! Composing a shader: a pass's entry file, what it needs of the library, and one pipeline's modes as constants.

use foldhash::HashMap;
use naga::valid::{Capabilities, ValidationFlags, Validator};

use super::dead_branches::remove_dead_branches;
use super::declarations::{Declaration, words};
use super::excerpts::{Excerpt, excerpts};
use super::files::ShaderFiles;
use super::merge_uniforms::merge_uniforms;
use super::modes::{Constant, Modes, as_wgsl, fill_placeholders};
use super::user_edits::REFERENCE;
use crate::error::{Error, Result};

pub struct Composed {
    pub module: naga::Module,
    /// The name of each uniform, and where it ends in their one buffer.
    pub uniforms: Vec<(String, usize)>,
    /// The code that is left to run.
    pub code: Vec<Excerpt>,
}

/// The module with only these entry points, and only the code and bindings that they use in these modes.
pub fn compose(files: &ShaderFiles, pass: &str, entry_points: &[&str], modes: &impl Modes) -> Result<Composed> {
    let declarations = files.declarations(pass == REFERENCE)?;
    let constants = modes.constants();
    let reached = reachable(&declarations, pass, &constants);
    let shader = JoinedShader::new(&reached, &constants);
    // An edit that fails has its error, and needs no note besides.
    let note_all = |_: &Error| files.note_as_run(&declarations.iter().collect::<Vec<_>>());
    let mut module = shader.parse().inspect_err(note_all)?;
    module.entry_points.retain(|entry| entry_points.contains(&entry.name.as_str()));
    remove_dead_branches(&mut module);
    shader.validate(&module).inspect_err(note_all)?;
    let is_left = |name: &str| {
        entry_points.contains(&name)
            || module.functions.iter().any(|(_, function)| function.name.as_deref() == Some(name))
    };
    let runs = |edit: &&Declaration| edit.is_edited && (edit.keyword() != Some("fn") || is_left(&edit.name));
    files.note_as_run(&reached.iter().copied().filter(runs).collect::<Vec<_>>());
    Ok(Composed { code: excerpts(&module, &reached, &constants), uniforms: merge_uniforms(&mut module), module })
}

/// A pass with all of the library, whether it is used or not.
#[cfg(test)]
pub fn whole_module(files: &ShaderFiles, pass: &str, modes: &impl Modes) -> Result<naga::Module> {
    let declarations = files.declarations(pass == REFERENCE)?;
    let is_visible = |declaration: &&Declaration| declaration.pass.as_deref().is_none_or(|own| own == pass);
    let shader = JoinedShader::new(&declarations.iter().filter(is_visible).collect::<Vec<_>>(), &modes.constants());
    shader.parse().and_then(|module| shader.validate(&module).map(|()| module))
}

/// The pass's own declarations and those that they lead to, in their order. Parsing the rest of the library would be
/// most of a compile.
fn reachable<'a>(all: &'a [Declaration], pass: &str, constants: &[(&str, Constant)]) -> Vec<&'a Declaration> {
    let mut unreached: HashMap<&str, Vec<usize>> = HashMap::default();
    let mut reached = Vec::new();
    for (index, declaration) in all.iter().enumerate() {
        match &declaration.pass {
            None if !declaration.name.is_empty() => unreached.entry(&declaration.name).or_default().push(index),
            Some(other) if other != pass => {}
            None | Some(_) => reached.push(index),
        }
    }
    let mut visited = 0;
    while let Some(&index) = reached.get(visited) {
        let text = fill_placeholders(&all[index].text, constants);
        reached.extend(words(&text).filter_map(|word| unreached.remove(word)).flatten());
        visited += 1;
    }
    reached.sort_unstable();
    reached.into_iter().map(|index| &all[index]).collect()
}

struct JoinedShader<'a> {
    text: String,
    /// Where each declaration starts in it.
    starts: Vec<(usize, &'a Declaration)>,
}

impl<'a> JoinedShader<'a> {
    fn new(declarations: &[&'a Declaration], constants: &[(&str, Constant)]) -> Self {
        let mut shader = Self { text: as_wgsl(constants), starts: Vec::new() };
        for declaration in declarations {
            shader.starts.push((shader.text.len(), declaration));
            shader.text += &fill_placeholders(&declaration.text, constants);
            shader.text.push('\n');
        }
        shader
    }

    fn parse(&self) -> Result<naga::Module> {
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
            let (start, declaration) = self.starts.iter().rfind(|(start, _)| *start <= offset)?;
            let line = declaration.line + self.text.get(*start..offset)?.matches('\n').count();
            Some(format!("{}, line {line}", declaration.file.display()))
        });
        Error::new(place.unwrap_or("the shaders".into()), cause)
    }
}
