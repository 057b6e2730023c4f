//! Removing the branches that constants rule out.
//!
//! A driver would fold them too, but only after inlining all that they call, and their textures would still
//! have to be bound. With them removed first, a pipeline compiles fast and needs only what it reads.

use naga::{Arena, Block, Expression, Function, Handle, Literal, Statement, SwitchCase, SwitchValue};

pub fn remove_dead_branches(module: &mut naga::Module) {
    let entry_points = module.entry_points.iter_mut().map(|entry| &mut entry.function);
    for function in module.functions.iter_mut().map(|(_, function)| function).chain(entry_points) {
        let Function { body, expressions, named_expressions, .. } = function;
        let known = Known { expressions, constants: &module.constants, values: &module.global_expressions };
        known.prune_block(body);
        // A name would keep an expression alive after its statement has gone.
        named_expressions.clear();
    }
    naga::compact::compact(module, naga::compact::KeepUnused::No);
}

struct Known<'a> {
    expressions: &'a Arena<Expression>,
    constants: &'a Arena<naga::Constant>,
    values: &'a Arena<Expression>,
}

impl Known<'_> {
    fn literal(&self, expression: Handle<Expression>) -> Option<Literal> {
        let value = match &self.expressions[expression] {
            Expression::Constant(constant) => &self.values[self.constants[*constant].init],
            other => other,
        };
        if let Expression::Literal(literal) = value { Some(*literal) } else { None }
    }

    /// The only block of a branching statement that can run, if that is known.
    fn live_branch(&self, statement: &mut Statement) -> Option<Block> {
        match statement {
            Statement::If { condition, accept, reject } => {
                Some(std::mem::take(if self.literal(*condition)? == Literal::Bool(true) { accept } else { reject }))
            }
            Statement::Switch { selector, cases } => {
                let Literal::U32(value) = self.literal(*selector)? else { return None };
                let position = |wanted: SwitchValue| cases.iter().position(|case| case.value == wanted);
                let chosen = position(SwitchValue::U32(value)).or(position(SwitchValue::Default))?;
                let body = std::mem::take(&mut cases[chosen..].iter_mut().find(|case| !case.fall_through)?.body);
                if !breaks(&body) {
                    return Some(body);
                }
                // A `break` needs its switch, which is left with the one case.
                *cases = vec![SwitchCase { value: SwitchValue::Default, body, fall_through: false }];
                None
            }
            _ => None,
        }
    }

    fn prune_block(&self, block: &mut Block) {
        for (mut statement, span) in std::mem::take(block).span_into_iter() {
            if let Some(mut live) = self.live_branch(&mut statement) {
                self.prune_block(&mut live);
                block.extend_block(live);
            } else {
                match &mut statement {
                    Statement::Block(inner) | Statement::Loop { body: inner, .. } => self.prune_block(inner),
                    Statement::If { accept, reject, .. } => {
                        [accept, reject].into_iter().for_each(|inner| self.prune_block(inner))
                    }
                    Statement::Switch { cases, .. } => {
                        cases.iter_mut().for_each(|case| self.prune_block(&mut case.body))
                    }
                    _ => {}
                }
                block.push(statement, span);
            }
            if block.last().is_some_and(ends_in_return) {
                break;
            }
        }
    }
}

/// Whether it has a `break` that leaves the statement round it.
fn breaks(block: &Block) -> bool {
    block.iter().any(|statement| match statement {
        Statement::Block(inner) => breaks(inner),
        Statement::If { accept, reject, .. } => breaks(accept) || breaks(reject),
        other => matches!(other, Statement::Break),
    })
}

fn ends_in_return(statement: &Statement) -> bool {
    match statement {
        Statement::Block(inner) => inner.last().is_some_and(ends_in_return),
        other => matches!(other, Statement::Return { .. }),
    }
}

#[cfg(test)]
mod tests {
    use naga::valid::{Capabilities, ValidationFlags, Validator};

    use super::*;

    /// The functions, of `a` to `d`, that are left when `main` has this body. The module must stay valid.
    fn left(body: &str) -> String {
        let text = format!(
            "const YES = true; const NO = false; const TWO = 2u; var<private> unknown: bool;
            fn a() {{}} fn b() {{}} fn c() {{}} fn d() {{}}
            @fragment fn main() {{ {body} }}"
        );
        let mut module = naga::front::wgsl::parse_str(&text).unwrap();
        remove_dead_branches(&mut module);
        Validator::new(ValidationFlags::all(), Capabilities::default()).validate(&module).unwrap();
        module.functions.iter().filter_map(|(_, function)| function.name.clone()).collect()
    }

    #[test]
    fn only_the_branch_that_a_constant_chooses_is_left() {
        for (body, expected) in [
            ("if YES { a(); } else { b(); } c();", "ac"),
            ("if NO { a(); } else if TWO == 2u { b(); } else { c(); }", "b"),
            ("if unknown { a(); if NO { b(); } } else { if YES { c(); } else { d(); } }", "ac"),
            ("loop { if NO { a(); } { if YES { b(); } else { c(); } } if unknown { break; } }", "b"),
            ("switch TWO { case 1u: { a(); } case 2u, 3u: { b(); } default: { c(); } } d();", "bd"),
            ("switch TWO { default: { a(); } case 1u: { b(); } }", "a"),
            ("switch u32(unknown) { case 1u: { a(); if NO { b(); } } default: { c(); } }", "ac"),
        ] {
            assert_eq!(left(body), expected, "{body}");
        }
    }

    #[test]
    fn what_follows_a_return_goes_only_if_that_is_sure_to_be_reached() {
        assert_eq!(left("a(); if YES { b(); return; } c();"), "ab");
        assert_eq!(left("if NO { return; } a(); if unknown { return; } b();"), "ab");
    }

    #[test]
    fn a_break_out_of_a_switch_does_not_become_a_break_out_of_its_loop() {
        assert_eq!(left("switch TWO { case 2u: { if unknown { break; } a(); } default: { b(); } } c();"), "ac");
    }
}
