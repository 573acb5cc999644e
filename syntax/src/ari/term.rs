//! The types and terms of ARI.

use sizecert_certs::{Term, TermId};

use super::expressions::Expression;
use super::keyword;
use crate::builder::Builder;
use crate::fault::{Fault, Result, cite};
use crate::scope::{Binders, Side, Variables};
use crate::sorts::{Sorts, join_arrows};

pub(super) struct Reader<'a, 'b> {
    pub builder: &'b mut Builder,
    pub sorts: Sorts<'a>,
    pub higher_order: bool,
}

enum TypeStep<'a> {
    Read(Expression<'a>),
    Join(usize),
}

enum TermStep<'a> {
    /// With the number of arguments that it is given.
    Read(Expression<'a>, usize),
    Apply,
    Abstract(TermId),
}

impl<'a> Reader<'a, '_> {
    pub fn ty(&mut self, root: Expression<'a>) -> Result<TermId> {
        let (mut steps, mut types) = (vec![TypeStep::Read(root)], vec![]);
        while let Some(step) = steps.pop() {
            match step {
                TypeStep::Join(count) => join_arrows(self.builder, &mut types, count),
                TypeStep::Read(sort) if !sort.is_list() => {
                    types.push(self.sorts.find(sort.offset(), sort.name()?)?);
                }
                TypeStep::Read(arrow) => {
                    let parts: Vec<_> = arrow.children().skip(1).collect();
                    if keyword(arrow) != Some("->") || parts.is_empty() {
                        return Err(Fault::invalid(
                            arrow.offset(),
                            "expected `(-> type ... type)`",
                        ));
                    }
                    steps.push(TypeStep::Join(parts.len()));
                    steps.extend(parts.into_iter().rev().map(TypeStep::Read));
                }
            }
        }
        Ok(types[0])
    }

    pub fn term(
        &mut self,
        root: Expression<'a>,
        side: Side,
        variables: &mut Variables,
    ) -> Result<TermId> {
        let (mut steps, mut terms) = (vec![TermStep::Read(root, 0)], vec![]);
        let mut binders = Binders::default();
        while let Some(step) = steps.pop() {
            let (term, parts) = match step {
                TermStep::Apply => (Term::Apply(terms[terms.len() - 2], terms[terms.len() - 1]), 2),
                TermStep::Abstract(domain) => {
                    let body = terms.remove(terms.len() - 1);
                    terms.push(self.builder.binder(Term::Lambda(domain, body), binders.pop()));
                    continue;
                }
                TermStep::Read(list, _) if list.is_list() => {
                    match self.higher_order && keyword(list) == Some("lambda") {
                        true => self.open_abstraction(list, &mut binders, &mut steps)?,
                        false => self.open_application(list, &mut steps)?,
                    }
                    continue;
                }
                TermStep::Read(atom, given) => match binders.find(atom.name()?) {
                    Some(bound) => (bound, 0),
                    None => (self.free(atom, given, side, variables)?, 0),
                },
            };
            terms.truncate(terms.len() - parts);
            terms.push(self.builder.terms.add(term));
        }
        Ok(terms[0])
    }

    fn open_application(&self, list: Expression<'a>, steps: &mut Vec<TermStep<'a>>) -> Result<()> {
        let mut parts = list.children();
        let head = parts.next().ok_or_else(|| Fault::invalid(list.offset(), "`()` is no term"))?;
        if head.is_list() && !self.higher_order {
            return Err(head.expected("a function symbol"));
        }
        let first = steps.len();
        steps.extend(parts.flat_map(|argument| [TermStep::Read(argument, 0), TermStep::Apply]));
        steps[first..].reverse();
        steps.push(TermStep::Read(head, (steps.len() - first) / 2));
        Ok(())
    }

    fn open_abstraction(
        &mut self,
        list: Expression<'a>,
        binders: &mut Binders<'a>,
        steps: &mut Vec<TermStep<'a>>,
    ) -> Result<()> {
        let [_, declarations, body] = list.parts("(lambda ((name type) ...) term)")?;
        if declarations.children().next().is_none() {
            return Err(Fault::invalid(declarations.offset(), "expected `((name type) ...)`"));
        }
        for declaration in declarations.children() {
            let [name, ty] = declaration.parts("(name type)")?;
            steps.push(TermStep::Abstract(self.ty(ty)?));
            binders.push(Some(name.name()?));
        }
        steps.push(TermStep::Read(body, 0));
        Ok(())
    }

    /// A name that is not declared is a variable.
    fn free(
        &self,
        atom: Expression,
        given: usize,
        side: Side,
        variables: &mut Variables,
    ) -> Result<Term> {
        let (offset, name) = (atom.offset(), atom.name()?);
        let Some(symbol) = self.sorts.function(self.builder, name) else {
            if given > 0 && !self.higher_order {
                let message = format!("{} has arguments, but no `fun` declares it", cite(name));
                return Err(Fault::invalid(offset, message));
            }
            return variables.occurrence(side, name, offset);
        };
        let arity = self.builder.symbol(symbol).arity;
        if given != arity as usize && !self.higher_order {
            return Err(Fault::arity(offset, name, arity, given));
        }
        Ok(Term::Symbol(symbol))
    }
}
