//! The names that an explanation gives to the symbols and the variables of a statement.

use std::borrow::Cow;

use sizecert_certs::{Statement, SymbolId, Term};
use sizecert_syntax::Source;

const NAME_CHARACTERS: usize = 200;

pub(super) fn is_long(name: &str) -> bool {
    name.chars().nth(NAME_CHARACTERS).is_some()
}

/// The statement with the names that the source now gives to variables, which no comparison looks
/// at. A long name is cut, and then its number tells it from others.
pub(super) fn renamed<'a>(statement: &'a Statement, source: Option<&Source>) -> Cow<'a, Statement> {
    let shorten = |name: &str, number: usize| {
        format!("{}…{number}", name.chars().take(NAME_CHARACTERS).collect::<String>())
    };
    let mut renamed = Cow::Borrowed(statement);
    for (id, symbol) in statement.symbols.iter().enumerate() {
        if is_long(&symbol.name) {
            renamed.to_mut().symbols[id].name = shorten(&symbol.name, id);
        }
    }
    for (id, rule) in statement.rules.iter().enumerate() {
        let source = source.map(|source| &source.statement);
        let written = source.filter(|source| is_in_place(statement, source, id));
        let written = written.map_or(rule, |source| &source.rules[id]);
        for (number, variable) in written.variables.iter().enumerate() {
            if is_long(&variable.name) {
                renamed.to_mut().rules[id].variables[number].name = shorten(&variable.name, number);
            } else if *variable != rule.variables[number] {
                renamed.to_mut().rules[id].variables[number] = variable.clone();
            }
        }
    }
    renamed
}

/// Whether the rule with this number has one left side in both, as far as a glance shows. A source
/// may have put its rules in another order.
fn is_in_place(statement: &Statement, source: &Statement, rule: usize) -> bool {
    const GLANCE: usize = 64;
    let (own, Some(written)) = (&statement.rules[rule], source.rules.get(rule)) else {
        return false;
    };
    let mut open = vec![(own.left, written.left)];
    for _ in 0..GLANCE {
        let Some((own, written)) = open.pop() else { break };
        match (statement.terms.get(own as usize), source.terms.get(written as usize)) {
            (Some(&Term::Apply(a, b)), Some(&Term::Apply(c, d))) => open.extend([(b, d), (a, c)]),
            (Some(&Term::Lambda(_, a)), Some(&Term::Lambda(_, b))) => open.push((a, b)),
            (Some(&Term::Symbol(a)), Some(&Term::Symbol(b)))
                if name(statement, a) == name(source, b) => {}
            (Some(own @ (Term::Variable(_) | Term::Bound(_))), Some(written)) if own == written => {
            }
            _ => return false,
        }
    }
    own.variables.len() == written.variables.len()
}

fn name(statement: &Statement, symbol: SymbolId) -> Option<&str> {
    Some(&statement.symbols.get(symbol as usize)?.name)
}
