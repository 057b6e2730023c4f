//! The compiler's errors, in words for a student.

use naga::Module;
use naga::common::wgsl::TypeContext;
use naga::front::wgsl::ParseError;
use naga::valid::{CallError, FunctionError, ValidationError};

/// What the parser says of a habit from C or GLSL, and how WGSL has it.
const HABITS_OF_C: [(&str, &str); 3] = [
    (
        "expected assignment or increment/decrement",
        "to declare a name, write `let x = …;`, or `var x = …;` if it changes",
    ),
    ("found \"?\"", "WGSL has no `?:`, so write `select(if_false, if_true, test)`"),
    ("expected `{`", "the body of an `if` or a loop always needs braces"),
];

pub fn of_parsing(error: &ParseError, source: &str) -> String {
    let message = error.message();
    if message.ends_with("found \"\"") {
        return "the code ends too soon; a closing brace, bracket or semicolon is missing".into();
    }
    if message.contains("after first global declaration") {
        return "an answer cannot have directives such as `enable`".into();
    }
    if let Some((_, advice)) = HABITS_OF_C.iter().find(|(sign, _)| message.contains(sign)) {
        return format!("{message}; {advice}");
    }
    let labels = error
        .labels()
        .map(|(_, label)| label.to_owned())
        .filter(|label| !message.contains(label) && label != "unknown identifier");
    let report = error.emit_to_string(source);
    let notes = report.lines().filter_map(|line| Some(line.trim_start().strip_prefix("= note: ")?.to_owned()));
    [message.to_owned()].into_iter().chain(labels).chain(notes).collect::<Vec<_>>().join("; ")
}

/// The validator speaks of its own data structures, so the mistakes that students make most are put in other words.
pub fn of_validation(error: &ValidationError, module: &Module) -> String {
    if let ValidationError::Function {
        source: FunctionError::InvalidCall { function, error: CallError::ArgumentType { index, required, .. } },
        ..
    } = error
    {
        let name = module.functions[*function].name.as_deref().unwrap_or_default();
        return format!(
            "argument {} of `{name}` must have the type {}",
            index + 1,
            module.to_ctx().type_to_string(*required)
        );
    }
    let causes = std::iter::successors(Some(error as &dyn std::error::Error), |cause| cause.source());
    let message = causes.last().map(ToString::to_string).unwrap_or_default();
    let known = [
        ("The `return` expression None", "the function can end without returning a value"),
        ("The `return` expression", "what is returned does not have the function's result type"),
        (
            "Operation ",
            "this operation cannot combine these two types; WGSL never converts between i32 and f32 by itself",
        ),
        ("The type of ", "this value does not have the type of the variable that it is stored in"),
        ("Composing ", "these values do not have the number or the type of the components"),
    ];
    known.iter().find(|(start, _)| message.starts_with(start)).map_or(message.clone(), |(_, words)| (*words).into())
}
