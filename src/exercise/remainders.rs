//! Gives `%` of negative integers WGSL's meaning on every backend. GLSL leaves it undefined.

use naga::valid::ModuleInfo;
use naga::{BinaryOperator, Block, Expression, Function, Handle, Module, Range, ScalarKind, Statement, TypeInner};

const TYPES: [&str; 4] = ["i32", "vec2i", "vec3i", "vec4i"];

/// A function for each signed type. They must start the source, and take no line of their own.
pub fn functions() -> String {
    let function = |kind: &str| {
        format!(
            "fn texelscope__remainder_{kind}(a: {kind}, b: {kind}) -> {kind} \
             {{ return select(a - b * (a / b), {kind}(0), b == {kind}(0)); }} "
        )
    };
    TYPES.map(function).concat()
}

/// Replaces each signed `%` by a call of one of `functions`.
pub fn replace(module: &mut Module, info: &ModuleInfo) {
    let remainders: Vec<Handle<Function>> =
        module.functions.iter().map(|(handle, _)| handle).take(TYPES.len()).collect();
    for (handle, function) in module.functions.iter_mut() {
        let mut calls = Vec::new();
        for (result, expression) in function.expressions.iter_mut() {
            let Expression::Binary { op: BinaryOperator::Modulo, left, right } = *expression else { continue };
            let width = match *info[handle][result].ty.inner_with(&module.types) {
                TypeInner::Scalar(scalar) if scalar.kind == ScalarKind::Sint => 1,
                TypeInner::Vector { size, scalar } if scalar.kind == ScalarKind::Sint => size as usize,
                _ => continue,
            };
            let function = remainders[width - 1];
            *expression = Expression::CallResult(function);
            calls.push((result, Statement::Call { function, arguments: vec![left, right], result: Some(result) }));
        }
        if !calls.is_empty() {
            insert(&mut function.body, &calls);
        }
    }
}

/// Puts each call where its result was evaluated.
fn insert(block: &mut Block, calls: &[(Handle<Expression>, Statement)]) {
    for (mut statement, span) in std::mem::take(block).span_into_iter() {
        match &mut statement {
            Statement::Emit(expressions) => {
                for expression in expressions.clone() {
                    let call = calls.iter().find(|(result, _)| *result == expression).map(|(_, call)| call.clone());
                    block.push(call.unwrap_or(Statement::Emit(Range::new_from_bounds(expression, expression))), span);
                }
                continue;
            }
            Statement::Block(inner) => insert(inner, calls),
            Statement::If { accept: first, reject: second, .. }
            | Statement::Loop { body: first, continuing: second, .. } => {
                insert(first, calls);
                insert(second, calls);
            }
            Statement::Switch { cases, .. } => cases.iter_mut().for_each(|case| insert(&mut case.body, calls)),
            _ => {}
        }
        block.push(statement, span);
    }
}
