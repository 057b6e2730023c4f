//! Compiling an answer with its exercise's code.

use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};
use naga::{Function, Module};

use super::file::Exercise;
use super::guard::bound;
use super::names::{HIDDEN, OWN, declared_in, prefixed, unprefixed};
use super::{messages, remainders};
use crate::gpu::tokens;

/// The compiler is recursive, so a longer statement could exhaust its stack.
const LONGEST_STATEMENT: usize = 1000;
const MOST_TOKENS: usize = 20_000;

/// What every exercise's code can use. The generator is a Weyl sequence, scrambled by multiplying and shifting.
const COMMON: &str = "
var<private> texelscope_inputs: texelscope_Inputs;
var<private> texelscope__work: u32;
var<private> texelscope__seed: u32;

fn texelscope_between(low: f32, high: f32) -> f32 {
    texelscope__seed += 0x9E3779B9u;
    var bits = (texelscope__seed ^ (texelscope__seed >> 16u)) * 0x85EBCA6Bu;
    bits = (bits ^ (bits >> 13u)) * 0xC2B2AE35u;
    return low + (high - low) * f32((bits ^ (bits >> 16u)) >> 8u) / 16777216.0;
}
";

/// Why an answer does not compile.
#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    /// In the answer, from 1.
    pub line: Option<usize>,
    pub message: String,
}

impl<T: Into<String>> From<T> for Fault {
    fn from(message: T) -> Self {
        Self { line: None, message: message.into() }
    }
}

/// An exercise's code, and then an answer.
pub struct Program {
    source: String,
    /// The lines before the answer's first, and the answer's own.
    lines: [usize; 2],
}

impl Program {
    pub fn new(exercise: &Exercise, answer: &str) -> Result<Self, Fault> {
        let words: Vec<&str> = tokens(answer).map(|token| &answer[token]).collect();
        let longest = words.split(|word| *word == ";").map(<[&str]>::len).max().unwrap_or(0);
        if words.len() > MOST_TOKENS || longest > LONGEST_STATEMENT {
            return Err(format!(
                "it has more than {MOST_TOKENS} words and signs, or {LONGEST_STATEMENT} in one statement"
            )
            .into());
        }
        let needs_neighbours = |word: &str| {
            word == "discard"
                || ["dpdx", "dpdy", "fwidth"]
                    .iter()
                    .any(|stem| word.strip_prefix(stem).is_some_and(|rest| ["", "Fine", "Coarse"].contains(&rest)))
        };
        if let Some(token) = tokens(answer).find(|token| needs_neighbours(&answer[token.clone()])) {
            let line = Some(answer[..token.start].matches('\n').count() + 1);
            return Err(Fault {
                line,
                message: format!(
                    "an answer is run for single inputs, not pixels, so it cannot use `{}`",
                    &answer[token]
                ),
            });
        }
        let mut hidden = declared_in(&exercise.code);
        hidden.extend(["inputs".into(), "between".into()]);
        hidden.retain(|name| !exercise.given.contains(name));
        let code = prefixed(&exercise.code, HIDDEN, |word| hidden.iter().any(|name| name == word)) + COMMON;
        let own = declared_in(answer);
        let answer = prefixed(answer, OWN, |word| word.starts_with(HIDDEN) || own.iter().any(|name| name == word));
        Ok(Self { lines: [code.matches('\n').count(), answer.lines().count().max(1)], source: code + &answer })
    }

    /// The exercise's code and the answer alone. The answer comes last, so that an open brace or comment is its own fault.
    pub fn checked(&self) -> Result<Module, Fault> {
        let (module, _) = self.compile(&self.source)?;
        let is_private = |global: &naga::GlobalVariable| global.space == naga::AddressSpace::Private;
        if module.entry_points.is_empty()
            && module.overrides.is_empty()
            && module.global_variables.iter().all(|(_, global)| is_private(global))
        {
            Ok(module)
        } else {
            Err("an answer has only functions, structs, constants and private variables: no entry points, textures or buffers".into())
        }
    }

    /// With these entry points, and with its loops bounded.
    pub fn runnable(&self, entry_points: &str) -> Result<Module, Fault> {
        let (mut module, info) =
            self.compile(&format!("{}{}\n{entry_points}", remainders::functions(), self.source))?;
        remainders::replace(&mut module, &info);
        let work =
            module.global_variables.iter().find(|(_, global)| global.name.as_deref() == Some("texelscope__work"));
        let work = work.ok_or("the counter of work is missing")?.0;
        bound(&mut module, work)?;
        Ok(module)
    }

    fn compile(&self, source: &str) -> Result<(Module, ModuleInfo), Fault> {
        let module = naga::front::wgsl::parse_str(source).map_err(|error| {
            self.fault(source, error.labels().map(|(span, _)| span), &messages::of_parsing(&error, source))
        })?;
        let info =
            Validator::new(ValidationFlags::all(), Capabilities::default()).validate(&module).map_err(|error| {
                // An argument's span is its declaration, so the last span in the source is the faulty statement's.
                let last =
                    error.spans().map(|(span, _)| *span).max_by_key(|span| span.to_range().map(|range| range.start));
                self.fault(source, last.into_iter(), &messages::of_validation(error.as_inner(), &module))
            })?;
        Ok((module, info))
    }

    fn fault(&self, source: &str, spans: impl Iterator<Item = naga::Span>, message: &str) -> Fault {
        let starts = spans.filter_map(|span| source.as_bytes().get(..span.to_range()?.start));
        let lines: Vec<usize> = starts.map(|before| before.iter().filter(|byte| **byte == b'\n').count() + 1).collect();
        let [before, count] = self.lines;
        let line = lines.iter().find(|line| **line > before).map(|line| (line - before).min(count));
        let place =
            lines.first().filter(|_| line.is_none()).map(|line| format!("line {line} of the exercise's `code`: "));
        Fault { line, message: place.unwrap_or_default() + &unprefixed(message) }
    }
}

/// The answer's function of this name.
pub fn function_named<'a>(module: &'a Module, name: &str) -> Option<&'a Function> {
    let name = Some(format!("{OWN}{name}"));
    module.functions.iter().map(|(_, function)| function).find(|function| function.name == name)
}
