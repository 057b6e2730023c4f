//! Removing the branches that constants rule out.
//!
//! A driver would fold them too, but only after inlining all that they call, and their textures would still
//! have to be bound. Pruned first, a pipeline compiles fast and needs only what it reads.

use naga::{Arena, Block, Expression, Function, Handle, Literal, Statement, SwitchValue};

pub fn prune(module: &mut naga::Module) {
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
                cases[chosen..].iter_mut().find(|case| !case.fall_through).map(|case| std::mem::take(&mut case.body))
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

fn ends_in_return(statement: &Statement) -> bool {
    match statement {
        Statement::Block(inner) => inner.last().is_some_and(ends_in_return),
        other => matches!(other, Statement::Return { .. }),
    }
}
