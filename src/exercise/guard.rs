//! Bounds the work of a program, so that no answer can hang the GPU or its compiler.

use naga::{BinaryOperator, Block, Expression, Function, GlobalVariable, Handle, Literal, Module, Span, Statement};

/// The most operations for one input. Each pass of a loop costs the size of its body.
pub const MOST_WORK: u32 = 250_000;
/// Drivers inline every call, so this is the most operations of a function with all that it calls.
const LARGEST_FUNCTION: u32 = 40_000;
/// This keeps the count of passes under 65,535, at which Mesa's software drivers leave a loop without saying so.
const CHEAPEST_PASS: u32 = 16;
const LARGEST_VALUE_BYTES: u32 = 8192;

/// Makes each loop add its cost to `work`, and end once that is over the limit. The module must be valid.
pub fn bound(module: &mut Module, work: Handle<GlobalVariable>) -> Result<(), String> {
    if module.types.iter().any(|(_, kind)| kind.inner.size(module.to_ctx()) > LARGEST_VALUE_BYTES) {
        return Err(format!("an array or a struct is larger than {LARGEST_VALUE_BYTES} bytes"));
    }
    // A function comes after all that it calls.
    let mut sizes = Vec::new();
    for (_, function) in module.functions.iter_mut() {
        let mut body = std::mem::take(&mut function.body);
        let size = Guard { function, sizes: &sizes, work }.block(&mut body);
        function.body = body;
        if size > LARGEST_FUNCTION {
            return Err(format!("with all that it calls, a function has more than {LARGEST_FUNCTION} operations"));
        }
        sizes.push(size);
    }
    Ok(())
}

struct Guard<'a> {
    function: &'a mut Function,
    sizes: &'a [u32],
    work: Handle<GlobalVariable>,
}

impl Guard<'_> {
    /// Guards the block's loops, and returns its size.
    fn block(&mut self, block: &mut Block) -> u32 {
        block.iter_mut().map(|statement| self.statement(statement)).fold(0, u32::saturating_add)
    }

    fn statement(&mut self, statement: &mut Statement) -> u32 {
        match statement {
            Statement::Emit(expressions) => expressions.clone().count() as u32,
            Statement::Call { function, .. } => self.sizes[function.index()].max(1),
            Statement::Block(block) => self.block(block),
            Statement::If { accept, reject, .. } => self.block(accept).saturating_add(self.block(reject)),
            Statement::Switch { cases, .. } => {
                cases.iter_mut().map(|case| self.block(&mut case.body)).fold(0, u32::saturating_add)
            }
            Statement::Loop { body, continuing, .. } => {
                let cost = self.block(body).saturating_add(self.block(continuing)).max(CHEAPEST_PASS);
                let mut guarded = self.toll(cost);
                guarded.append(body);
                *body = guarded;
                cost
            }
            _ => 1,
        }
    }

    /// `work += cost; if work > MOST_WORK { break; }`
    fn toll(&mut self, cost: u32) -> Block {
        let expressions = &mut self.function.expressions;
        let known = [
            Expression::GlobalVariable(self.work),
            Expression::Literal(Literal::U32(cost)),
            Expression::Literal(Literal::U32(MOST_WORK)),
        ];
        let [pointer, cost, limit] = known.map(|expression| expressions.append(expression, Span::UNDEFINED));
        let first = expressions.len();
        let before = expressions.append(Expression::Load { pointer }, Span::UNDEFINED);
        let mut binary = |op, left, right| expressions.append(Expression::Binary { op, left, right }, Span::UNDEFINED);
        let value = binary(BinaryOperator::Add, before, cost);
        let condition = binary(BinaryOperator::Greater, value, limit);
        Block::from_vec(vec![
            Statement::Emit(expressions.range_from(first)),
            Statement::Store { pointer, value },
            Statement::If { condition, accept: Block::from_vec(vec![Statement::Break]), reject: Block::new() },
        ])
    }
}
