//! Rewrite systems, from a statement and back to text.

use std::fmt;

use sizecert_certs::{self as certs, Firing, Matching, Statement};

use super::{Former, Term};

/// The most nodes that a term of a statement may have, as a tree.
const LARGEST: usize = 400;

#[derive(Clone, Debug)]
pub struct System {
    pub higher_order: bool,
    pub names: Vec<String>,
    pub types: Vec<Term>,
    /// The left side and the right side.
    pub rules: Vec<[Term; 2]>,
}

impl System {
    /// None if a term is too large, or a rule has conditions or is an equation. The statement must be
    /// well scoped.
    pub fn new(statement: &Statement) -> Option<System> {
        let is_plain = |rule: &certs::Rule| matches!(rule.firing, Firing::Always | Firing::Guarded);
        if !statement.rules.iter().all(is_plain) {
            return None;
        }
        let mut terms: Vec<Option<Term>> = vec![];
        for &term in &statement.terms {
            let pair = |former: Former, left: u32, right: u32| {
                let pair = former.of(terms[left as usize].clone()?, terms[right as usize].clone()?);
                (pair.size() <= LARGEST).then_some(pair)
            };
            terms.push(match term {
                certs::Term::Type => Some(Term::Type),
                certs::Term::Hole => Some(Term::Hole),
                certs::Term::Symbol(symbol) => Some(Term::Symbol(symbol as usize)),
                certs::Term::Bound(index) => Some(Term::Bound(index as usize)),
                certs::Term::Variable(variable) => Some(Term::Free(variable as usize)),
                certs::Term::Apply(left, right) => pair(Former::Apply, left, right),
                certs::Term::Lambda(left, right) => pair(Former::Lambda, left, right),
                certs::Term::Product(left, right) => pair(Former::Product, left, right),
            });
        }
        let term = |id: u32| terms[id as usize].clone();
        let rule = |rule: &certs::Rule| Some([term(rule.left)?, term(rule.right)?]);
        Some(System {
            higher_order: statement.matching == Matching::HigherOrder,
            names: statement.symbols.iter().map(|symbol| symbol.name.clone()).collect(),
            types: statement.symbols.iter().map(|symbol| term(symbol.ty)).collect::<Option<_>>()?,
            rules: statement.rules.iter().map(rule).collect::<Option<_>>()?,
        })
    }

    pub fn is_defined(&self, head: &Term) -> bool {
        self.rules.iter().any(|[left, _]| left.head() == head)
    }

    pub fn repeats_a_variable(&self) -> bool {
        self.rules.iter().any(|[left, _]| {
            let parts = left.subterms();
            let is_repeat = |(position, part): (usize, &&Term)| {
                matches!(part, Term::Free(_)) && parts[..position].contains(part)
            };
            parts.iter().enumerate().any(is_repeat)
        })
    }

    /// False only if no two rules overlap and none repeats a variable, so that the system is confluent.
    pub fn may_be_ambiguous(&self) -> bool {
        fn may_meet(a: &Term, b: &Term) -> bool {
            match (a, b) {
                _ if [a, b].iter().any(|term| matches!(term.head(), Term::Free(_))) => true,
                (Term::Pair(_, a), Term::Pair(_, b)) => {
                    may_meet(&a[0], &b[0]) && may_meet(&a[1], &b[1])
                }
                _ => a == b,
            }
        }
        self.rules.iter().any(|[left, _]| {
            let parts = left.subterms();
            parts.iter().enumerate().any(|(position, &part)| match part.head() {
                Term::Free(_) => parts[..position].contains(&part),
                _ => (self.rules.iter())
                    .any(|[other, _]| !std::ptr::eq(other, part) && may_meet(other, part)),
            })
        })
    }

    pub fn show(&self, term: &Term) -> String {
        self.show_under(term, 0)
    }

    fn show_under(&self, term: &Term, depth: usize) -> String {
        let Term::Pair(former, parts) = term else {
            return match *term {
                Term::Symbol(symbol) => format!("\"{}\"", self.names[symbol]),
                Term::Bound(index) => format!("b{}", depth - 1 - index),
                Term::Free(variable) => format!("$x{variable}"),
                Term::Hole => "?".into(),
                _ => "Type".into(),
            };
        };
        let left = self.show_under(&parts[0], depth);
        let right = self.show_under(&parts[1], depth + former.binds());
        match (former, &parts[0], &parts[1]) {
            (Former::Lambda, ..) => format!("\\b{depth} : {left}, {right}"),
            (Former::Product, ..) => format!("(b{depth} : {left}) -> {right}"),
            (_, Term::Pair(Former::Lambda, _), _) => format!("({left}) ({right})"),
            (_, _, Term::Pair(..)) => format!("{left} ({right})"),
            _ => format!("{left} {right}"),
        }
    }
}

/// As a `.cac` file.
impl fmt::Display for System {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.higher_order {
            writeln!(f, "matching higher_order;")?;
        }
        for (name, ty) in self.names.iter().zip(&self.types) {
            writeln!(f, "symbol \"{name}\" : {};", self.show(ty))?;
        }
        for [left, right] in &self.rules {
            writeln!(f, "rule {} --> {};", self.show(left), self.show(right))?;
        }
        Ok(())
    }
}
