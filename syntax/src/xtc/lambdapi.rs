//! Where Lambdapi's exporter departs from XTC.
//!
//! It declares a variable as `$1_0` and uses it as `1_0`, gives each symbol one curried type and any
//! number of arguments, does not escape names, and nests the arguments of a variable to the right.

use sizecert_certs::{Term, TermId};

use super::Declarations;
use super::element::Element;
use crate::characters::is_number;
use crate::terms::Terms;

/// Whether a problem is in that dialect. Nothing says so, so the declarations must all have its
/// form, and the variables or the name of the original file must confirm it.
pub(super) fn wrote(problem: Element, rules: Element, declarations: &Declarations) -> bool {
    let numbered = |name: &str| {
        let numbers = name.strip_prefix('$').and_then(|name| name.split_once('_'));
        numbers.is_some_and(|(rule, position)| is_number(rule) && is_number(position))
    };
    let from_lp = |file: Element| file.text("originalfilename").is_ok_and(|f| f.ends_with(".lp"));
    declarations.functions.iter().all(|function| function.types.len() == 1)
        && declarations.variables.iter().all(|(name, _)| numbered(name))
        && !rules.descendants("var").any(|variable| variable.text("var").is_ok_and(numbered))
        && (!declarations.variables.is_empty()
            || problem.descendants("originalfilename").any(from_lp))
}

/// A term, with its simple type where that is tracked and known.
#[derive(Clone, Copy)]
pub(super) struct Typed {
    pub term: TermId,
    pub ty: Option<TermId>,
}

impl Typed {
    fn arrow(self, terms: &Terms) -> Option<(TermId, TermId)> {
        match terms.get(self.ty?) {
            Term::Product(domain, codomain) => Some((domain, codomain)),
            _ => None,
        }
    }

    pub fn apply(self, argument: Typed, terms: &mut Terms) -> Typed {
        let ty = self.arrow(terms).map(|(_, codomain)| codomain);
        Typed { term: terms.add(Term::Apply(self.term, argument.term)), ty }
    }
}

/// The term that was written as `f (a (b ...))`, given its parts, of which there are at least two.
///
/// The exporter writes `f a b` and `f (a b)` alike. The first has `a` at the domain of `f`, and the
/// second has `a b` there. No simple type is that of both, so a well-typed reading is the only one.
pub(super) fn nest(parts: &[Typed], terms: &mut Terms) -> Typed {
    let (mut function, mut waiting) = (parts[0], vec![]);
    for &part in &parts[1..parts.len() - 1] {
        if function.arrow(terms).is_some_and(|(domain, _)| part.ty == Some(domain)) {
            function = function.apply(part, terms);
        } else {
            waiting.push(std::mem::replace(&mut function, part));
        }
    }
    waiting.push(function);
    waiting.into_iter().rfold(parts[parts.len() - 1], |argument, f| f.apply(argument, terms))
}
