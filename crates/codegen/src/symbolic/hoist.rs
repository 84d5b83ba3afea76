//! Scales a shared factor once: `a x k + b x k` becomes `a y + b y` with `y = x k`.

use std::collections::BTreeMap;

use super::{Expr, Program, Statement};

/// A named value, and the bits of the constant that scales it.
type Scaling = ((bool, usize), u64);

/// The two ways to read `a * b * k` as one factor times the other scaled.
fn scalings(expr: &Expr) -> Option<[Scaling; 2]> {
    let Expr::Mul(product, constant) = expr else { return None };
    let (Expr::Mul(a, b), Expr::Constant(size)) = (&**product, &**constant) else { return None };
    Some([a.name()?, b.name()?].map(|name| (name, size.abs().to_bits())))
}

/// Visits each step of every chain in `expr`, with whether it is subtracted.
fn for_steps(expr: &mut Expr, visit: &mut impl FnMut(&mut bool, &mut Expr)) {
    match expr {
        Expr::Chain(first, steps) => {
            for_steps(first, visit);
            for (is_negative, step) in steps {
                visit(is_negative, step);
                for_steps(step, visit);
            }
        }
        Expr::Neg(inner) | Expr::Mul(inner, _) => for_steps(inner, visit),
        _ => {}
    }
}

fn expressions(statement: &mut Statement) -> &mut [Expr] {
    match statement {
        Statement::Let(_, value) => std::slice::from_mut(value),
        Statement::Call(_, _, arguments) => arguments,
    }
}

impl Program {
    /// `temporaries` is how many are in use.
    pub(super) fn hoist_constants(&mut self, temporaries: usize) {
        let mut counts: BTreeMap<Scaling, usize> = BTreeMap::new();
        for expr in self.statements.iter_mut().flat_map(expressions).chain(&mut self.results) {
            for_steps(expr, &mut |_, step| {
                scalings(step)
                    .into_iter()
                    .flatten()
                    .for_each(|key| *counts.entry(key).or_default() += 1);
            });
        }
        let mut hoisted: BTreeMap<Scaling, usize> = BTreeMap::new();
        let mut replace = |expr: &mut Expr, before: &mut Vec<Statement>| {
            for_steps(expr, &mut |is_negative, step| {
                let Some([a, b]) = scalings(step) else { return };
                let (shared, other) = if counts[&a] > counts[&b] { (a, b) } else { (b, a) };
                if counts[&shared] < 2 || a == b {
                    return;
                }
                let next = temporaries + hoisted.len();
                let scaled = *hoisted.entry(shared).or_insert_with(|| {
                    let size = Expr::Constant(f64::from_bits(shared.1));
                    before.push(Statement::Let(
                        next,
                        Expr::Mul(Box::new(Expr::named(shared.0)), Box::new(size)),
                    ));
                    next
                });
                *is_negative ^=
                    matches!(step, Expr::Mul(_, size) if matches!(**size, Expr::Constant(..0.0)));
                *step =
                    Expr::Mul(Box::new(Expr::named(other.0)), Box::new(Expr::Temporary(scaled)));
            });
        };
        let mut statements = Vec::new();
        for mut statement in std::mem::take(&mut self.statements) {
            expressions(&mut statement).iter_mut().for_each(|expr| replace(expr, &mut statements));
            statements.push(statement);
        }
        self.results.iter_mut().for_each(|expr| replace(expr, &mut statements));
        self.statements = statements;
    }
}
