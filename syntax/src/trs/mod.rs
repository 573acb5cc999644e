//! The text format that the termination competition used before XTC.
//!
//! Nothing declares the functions, so the whole file is parsed before any term is built.

mod lexer;
mod sections;

use std::collections::HashMap;

use sizecert_certs::{Calculus, Term, TermId};

use crate::builder::Builder;
use crate::draft::Theory;
use crate::fault::{Fault, Result, cite};
use crate::scope::{Side, Variables};
use crate::sorts::{self, Function};
use sections::Sections;

pub(crate) fn read(text: &str, builder: &mut Builder) -> Result<()> {
    let mut sections = Sections::parse(text)?;
    builder.usage.strategy = sections.strategy;
    sorts::first_order(builder, &sections.functions()?)?;
    for rule in std::mem::take(&mut sections.rules) {
        let (mut draft, conditions) = rule
            .read(Calculus::FirstOrder, |names, side, variables| {
                sections.term(&names, side, variables, builder)
            })?;
        draft.firing = builder.terms.conditional(&conditions);
        builder.rule(draft)?;
    }
    Ok(())
}

impl<'a> Sections<'a> {
    /// Every name that is no variable, at its first occurrence, which fixes its arity.
    fn functions(&self) -> Result<Vec<Function<'a>>> {
        let mut declared = self.signature.iter().chain(&self.theories);
        if let Some(both) = declared.find(|f| self.variables.contains(f.name)) {
            let message = format!("{} is both a variable and a function", cite(both.name));
            return Err(Fault::invalid(both.offset, message));
        }
        let terms = self.rules.iter().flat_map(|rule| {
            [&rule.left, &rule.right].into_iter().chain(rule.conditions.iter().flatten())
        });
        let mut functions = vec![];
        let mut positions = HashMap::new();
        for &function in self.signature.iter().chain(terms.flatten()).chain(&self.theories) {
            let Function { offset, name, arity, theory } = function;
            if self.variables.contains(name) {
                if arity > 0 {
                    let message =
                        format!("{} is a variable, and cannot have arguments", cite(name));
                    return Err(Fault::invalid(offset, message));
                }
                continue;
            }
            let position = *positions.entry(name).or_insert_with(|| {
                functions.push(function);
                functions.len() - 1
            });
            let first = &mut functions[position];
            if arity != first.arity {
                return Err(Fault::arity(offset, name, first.arity, arity as usize));
            } else if first.theory != Some(Theory::AssociativeCommutative) {
                first.theory = theory.or(first.theory);
            }
        }
        Ok(functions)
    }

    fn term(
        &self,
        names: &[Function],
        side: Side,
        variables: &mut Variables,
        builder: &mut Builder,
    ) -> Result<TermId> {
        // Applications, each with the number of arguments that it still lacks.
        let (mut open, mut term) = (vec![], 0);
        for &Function { offset, name, arity, .. } in names {
            let head = match builder.find(name).filter(|_| !self.variables.contains(name)) {
                Some(symbol) => Term::Symbol(symbol),
                None => variables.occurrence(side, name, offset)?,
            };
            let mut lacking = arity;
            term = builder.terms.add(head);
            while lacking == 0
                && let Some((function, lacked)) = open.pop()
            {
                (term, lacking) = (builder.terms.add(Term::Apply(function, term)), lacked - 1);
            }
            open.push((term, lacking));
        }
        Ok(term)
    }
}
