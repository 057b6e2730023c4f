//! The entry points that call an answer, and the layout of the numbers that they write.

use glam::{UVec2, uvec2};
use naga::{Handle, Module, ScalarKind, Type, TypeInner};

use super::file::Exercise;
use super::names::{HIDDEN, OWN, unprefixed};
use super::program::{Fault, Program, function_named};

pub const CASES: u32 = 1024;
/// The picture's width and height.
pub const SIDE: u32 = 256;

const VERTEX: &str = "
@vertex fn texelscope__vertex(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
    return vec4f(f32(corner & 1u) * 4.0 - 1.0, f32(corner >> 1u) * 4.0 - 1.0, 0.0, 1.0);
}";
const FRAGMENT: &str = "@fragment fn texelscope__fragment(@builtin(position) pixel: vec4f) -> @location(0) vec4u";

/// A number, a vector or a matrix.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shape {
    kind: ScalarKind,
    rows: usize,
    columns: usize,
}

impl Shape {
    fn of(module: &Module, kind: Handle<Type>) -> Option<Self> {
        let (scalar, rows, columns) = match module.types[kind].inner {
            TypeInner::Scalar(scalar) => (scalar, 1, 1),
            TypeInner::Vector { size, scalar } => (scalar, size as usize, 1),
            TypeInner::Matrix { columns, rows, scalar } => (scalar, rows as usize, columns as usize),
            _ => return None,
        };
        Some(Self { kind: scalar.kind, rows, columns })
    }

    pub fn count(self) -> usize {
        self.rows * self.columns
    }

    fn name(self) -> String {
        let (scalar, letter) = match self.kind {
            ScalarKind::Sint => ("i32", "i"),
            ScalarKind::Uint => ("u32", "u"),
            ScalarKind::Bool => ("bool", "<bool>"),
            _ => ("f32", "f"),
        };
        match (self.columns, self.rows) {
            (1, 1) => scalar.into(),
            (1, rows) => format!("vec{rows}{letter}"),
            (columns, rows) => format!("mat{columns}x{rows}{letter}"),
        }
    }

    /// An expression for each of a value's numbers.
    fn numbers_of(self, value: &str) -> Vec<String> {
        let number = |index: usize| match (self.columns, self.rows) {
            (1, 1) => format!("f32({value})"),
            (1, _) => format!("f32({value}[{index}])"),
            (_, rows) => format!("{value}[{}][{}]", index / rows, index % rows),
        };
        (0..self.count()).map(number).collect()
    }

    /// A value as a student reads it. A matrix is its columns.
    pub fn written(self, numbers: &[f32]) -> String {
        let number = |number: &f32| match self.kind {
            ScalarKind::Bool => (*number != 0.0).to_string(),
            _ if number.abs() >= 1e7 => format!("{number:e}"),
            _ => ((f64::from(*number) * 1e5).round() / 1e5 + 0.0).to_string(),
        };
        let listed =
            |items: Vec<String>| if items.len() == 1 { items.concat() } else { format!("({})", items.join(", ")) };
        let columns =
            listed(numbers.chunks(self.rows).map(|column| listed(column.iter().map(number).collect())).collect());
        if self.columns > 1 { format!("the columns {columns}") } else { columns }
    }
}

#[derive(PartialEq)]
struct Signature {
    parameters: Vec<Shape>,
    result: Shape,
}

impl Signature {
    fn of(module: &Module, name: &str) -> Option<Self> {
        let function = function_named(module, name)?;
        let parameters =
            function.arguments.iter().map(|argument| Shape::of(module, argument.ty)).collect::<Option<_>>()?;
        Some(Self { parameters, result: Shape::of(module, function.result.as_ref()?.ty)? })
    }
}

/// One case's numbers are the work done, the result, and then the members of `Inputs`.
pub struct Harness {
    function: String,
    signature: Signature,
    parameter_names: Vec<String>,
    pub inputs: Vec<(String, Shape)>,
}

impl Harness {
    pub fn new(exercise: &Exercise) -> Result<Self, Fault> {
        let (module, function) = (Program::new(exercise, &exercise.solution)?.checked()?, exercise.function.clone());
        let unfit =
            format!("there is no function `{function}` whose parameters and result are numbers, vectors or matrices");
        let (signature, own) =
            Signature::of(&module, &function).zip(function_named(&module, &function)).ok_or(unfit)?;
        let parameter_names: Vec<String> =
            own.arguments.iter().flat_map(|argument| &argument.name).map(|name| unprefixed(name)).collect();
        let kind = module.types.iter().find(|(_, kind)| kind.name == Some(format!("{HIDDEN}Inputs")));
        let Some(TypeInner::Struct { members, .. }) = kind.map(|(_, kind)| &kind.inner) else {
            return Err("`Inputs` is not a struct".into());
        };
        let inputs = members.iter().map(|member| member.name.clone().zip(Shape::of(&module, member.ty)));
        let inputs: Vec<_> =
            inputs.collect::<Option<_>>().ok_or("the members of `Inputs` must be numbers, vectors or matrices")?;
        if let Some(name) = parameter_names.iter().find(|name| inputs.iter().all(|(member, _)| member != *name)) {
            return Err(format!("`Inputs` has no member for the parameter `{name}`").into());
        }
        Ok(Self { function, signature, parameter_names, inputs })
    }

    pub fn result(&self) -> Shape {
        self.signature.result
    }

    /// Checks that an answer compiles, and has the function that is asked for.
    pub fn admit(&self, program: &Program) -> Result<(), Fault> {
        if Signature::of(&program.checked()?, &self.function).as_ref() == Some(&self.signature) {
            return Ok(());
        }
        let typed = self
            .parameter_names
            .iter()
            .zip(&self.signature.parameters)
            .map(|(name, shape)| format!("{name}: {}", shape.name()));
        let parameters = typed.collect::<Vec<_>>().join(", ");
        Err(format!("the answer must have `fn {}({parameters}) -> {}`", self.function, self.result().name()).into())
    }

    fn call(&self) -> String {
        let arguments: Vec<String> = self.parameter_names.iter().map(|name| format!("{HIDDEN}inputs.{name}")).collect();
        format!("let result = {OWN}{}({});", self.function, arguments.join(", "))
    }

    /// Entry points that write a column for each case, and the size that they fill.
    pub fn for_cases(&self) -> (String, UVec2) {
        let mut numbers = vec![format!("f32({HIDDEN}_work)")];
        numbers.extend(self.result().numbers_of("result"));
        numbers
            .extend(self.inputs.iter().flat_map(|(name, shape)| shape.numbers_of(&format!("{HIDDEN}inputs.{name}"))));
        numbers.resize(numbers.len().next_multiple_of(4), "0.0".into());
        let rows: Vec<String> = numbers.chunks(4).map(|four| format!("vec4f({})", four.join(", "))).collect();
        let code = format!(
            "{VERTEX} {FRAGMENT} {{
                {HIDDEN}_seed = u32(pixel.x) * 0x2545F491u;
                {HIDDEN}inputs = {HIDDEN}inputs_of(u32(pixel.x));
                {HIDDEN}_work = 0u;
                {}
                var rows = array({});
                return bitcast<vec4u>(rows[u32(pixel.y)]);
            }}",
            self.call(),
            rows.join(", ")
        );
        (code, uvec2(CASES, rows.len() as u32))
    }

    /// Entry points that write the picture, with its bottom row first.
    pub fn for_picture(&self) -> (String, UVec2) {
        let code = format!(
            "{VERTEX} {FRAGMENT} {{
                let place = pixel.xy / {SIDE}.0;
                {HIDDEN}inputs = {HIDDEN}inputs_at(place);
                {}
                return bitcast<vec4u>(vec4f({HIDDEN}color_of(result, place), 1.0));
            }}",
            self.call()
        );
        (code, UVec2::splat(SIDE))
    }
}
