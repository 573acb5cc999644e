//! Theorems: definitions that nothing but other theorems uses. They are most of a library, and only
//! their types matter, since no call leads back to one and no size of one is read.

use sizecert_certs::{Firing, Rule, Statement, SymbolId, Term, TermId};
use sizecert_syntax::Source;

/// For each rule, whether it defines a theorem. The definition of one is `c --> t`, where `c` is an
/// object with no other rule and no hint, and `t` omits nothing and has only earlier symbols.
pub(crate) fn find(source: &Source) -> Vec<bool> {
    let statement = &source.statement;
    let mut bodies = definitions(statement);
    let hints = &source.hints;
    let hinted =
        hints.types.iter().map(|it| it.symbol).chain(hints.measures.iter().map(|it| it.symbol));
    hinted.for_each(|symbol| bodies[symbol as usize] = None);
    if bodies.iter().any(Option::is_some) {
        drop_used(statement, &mut bodies);
    }
    statement.rules.iter().map(|rule| defines(statement, rule, &bodies)).collect()
}

fn defines(statement: &Statement, rule: &Rule, bodies: &[Option<TermId>]) -> bool {
    head(statement, rule).is_some_and(|symbol| bodies[symbol].is_some())
}

fn head(statement: &Statement, rule: &Rule) -> Option<usize> {
    let mut term = statement.terms[rule.left as usize];
    while let Term::Apply(function, _) = term {
        term = statement.terms[function as usize];
    }
    if let Term::Symbol(symbol) = term { Some(symbol as usize) } else { None }
}

/// For each symbol, its body if it has the definition of a theorem.
fn definitions(statement: &Statement) -> Vec<Option<TermId>> {
    let needs = symbols_needed(statement);
    let mut counts = vec![0; statement.symbols.len()];
    statement.rules.iter().filter_map(|rule| head(statement, rule)).for_each(|it| counts[it] += 1);
    let mut bodies = vec![None; statement.symbols.len()];
    for rule in statement.rules.iter().filter(|rule| rule.firing == Firing::Always) {
        let Term::Symbol(symbol) = statement.terms[rule.left as usize] else { continue };
        let ty = statement.symbols[symbol as usize].ty;
        let is_whole = needs[rule.right as usize].max(needs[ty as usize]) <= symbol;
        if counts[symbol as usize] == 1 && is_whole && !is_kind(statement, ty) {
            bodies[symbol as usize] = Some(rule.right);
        }
    }
    bodies
}

/// For each term, how many of the first symbols it needs. No number is enough for a hole or a variable.
fn symbols_needed(statement: &Statement) -> Vec<SymbolId> {
    let mut needs: Vec<SymbolId> = Vec::with_capacity(statement.terms.len());
    for &term in &statement.terms {
        needs.push(match term {
            Term::Apply(a, b) | Term::Lambda(a, b) | Term::Product(a, b) => {
                needs[a as usize].max(needs[b as usize])
            }
            Term::Symbol(symbol) => symbol + 1,
            Term::Hole | Term::Variable(_) => SymbolId::MAX,
            Term::Type | Term::Bound(_) => 0,
        });
    }
    needs
}

fn is_kind(statement: &Statement, mut ty: TermId) -> bool {
    while let Term::Product(_, codomain) = statement.terms[ty as usize] {
        ty = codomain;
    }
    statement.terms[ty as usize] == Term::Type
}

/// Takes out each definition that a type or another kind of rule leads to.
fn drop_used(statement: &Statement, bodies: &mut [Option<TermId>]) {
    let mut open: Vec<TermId> = statement.symbols.iter().map(|symbol| symbol.ty).collect();
    for rule in statement.rules.iter().filter(|rule| !defines(statement, rule, bodies)) {
        open.extend([rule.left, rule.right]);
        if let Firing::Conditional(conditions) = rule.firing {
            open.push(conditions);
        }
    }
    let mut seen = vec![false; statement.terms.len()];
    while let Some(term) = open.pop() {
        match statement.terms[term as usize] {
            _ if std::mem::replace(&mut seen[term as usize], true) => {}
            Term::Apply(a, b) | Term::Lambda(a, b) | Term::Product(a, b) => open.extend([a, b]),
            Term::Symbol(symbol) => open.extend(bodies[symbol as usize].take()),
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use sizecert_syntax::{ReadOptions, read_bytes};

    fn theorems(rest: &str) -> Vec<bool> {
        let text = format!("symbol N : Type; symbol 0 : N; symbol V : N -> Type; {rest}");
        super::find(
            &read_bytes(Path::new("a.cac"), text.as_bytes(), &ReadOptions::default()).unwrap(),
        )
    }

    #[test]
    fn only_theorems_use_a_theorem() {
        let chain = "symbol a b : N; rule a --> 0; rule b --> a;";
        assert_eq!(theorems(chain), [true, true]);
        assert_eq!(theorems(&format!("{chain} symbol v : V a;")), [false, true]);
        assert_eq!(theorems(&format!("{chain} symbol f : N -> N; rule f $x --> b;")), [false; 3]);
    }

    #[test]
    fn other_definitions_are_none() {
        assert_eq!(theorems("symbol a : N; rule a --> a;"), [false]);
        assert_eq!(theorems("symbol a b : N; rule a --> b; rule b --> a;"), [false; 2]);
        assert_eq!(theorems("symbol a : N; rule a --> 0; rule a --> 0;"), [false; 2]);
        assert_eq!(theorems("symbol T : Type; rule T --> N;"), [false]);
        assert_eq!(theorems("symbol f : N -> N; rule f --> \\x : ?, x;"), [false]);
        assert_eq!(theorems("symbol a : N^0; rule a --> 0;"), [false]);
    }
}
