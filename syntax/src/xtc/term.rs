//! The types, terms and rules of XTC.

use std::collections::HashMap;

use sizecert_certs::{Term, TermId, Variable};

use super::element::Element;
use super::lambdapi::{self, Typed};
use crate::builder::Builder;
use crate::draft::{Draft, Written};
use crate::fault::{Fault, Result};
use crate::scope::{Binders, Side, Variables};
use crate::sorts::{Sorts, join_arrows};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    FirstOrder,
    HigherOrder,
    Lambdapi,
}

pub(super) struct Reader<'a, 'b> {
    pub builder: &'b mut Builder,
    pub sorts: Sorts<'a>,
    pub dialect: Dialect,
    pub variable_types: HashMap<&'a str, TermId>,
}

enum Step<'a> {
    Read(Element<'a>),
    /// Joins this many finished parts: types into a function type, or terms into an application.
    Join(usize),
    /// Joins the parts of applications that Lambdapi nested to the right.
    Nest(usize),
    Abstract,
}

/// The state of reading one side of a rule.
#[derive(Default)]
struct Walk<'a> {
    steps: Vec<Step<'a>>,
    finished: Vec<Typed>,
    binders: Binders<'a>,
    domains: Vec<TermId>,
}

impl<'a> Reader<'a, '_> {
    /// The type of a function whose arguments and result are listed. There is at least a result.
    pub fn ty(&mut self, listed: &[Element<'a>]) -> Result<TermId> {
        let (mut steps, mut types) = (vec![Step::Join(listed.len())], vec![]);
        steps.extend(listed.iter().rev().copied().map(Step::Read));
        while let Some(step) = steps.pop() {
            if let Step::Join(count) = step {
                join_arrows(self.builder, &mut types, count);
            } else if let Step::Read(element) = step {
                let [ty] = element.parts("type")?;
                if ty.tag() == "arrow" {
                    let [domain, codomain] = ty.parts("arrow")?;
                    steps.extend([Step::Join(2), Step::Read(codomain), Step::Read(domain)]);
                } else {
                    types.push(self.sorts.find(ty.offset(), ty.text("basic")?)?);
                }
            }
        }
        Ok(types[0])
    }

    pub fn rule(&mut self, rule: Element<'a>) -> Result<()> {
        let [left, right, listed] = rule.fields("rule", ["lhs", "rhs", "conditions"])?;
        let [left] = left.ok_or_else(|| rule.lacks("lhs"))?.parts("lhs")?;
        let [right] = right.ok_or_else(|| rule.lacks("rhs"))?.parts("rhs")?;
        let mut conditions = vec![];
        for condition in listed.map_or(Ok(vec![]), |list| list.list("conditions"))? {
            let [test, pattern] = condition.parts("condition")?;
            let ([test], [pattern]) = (test.parts("lhs")?, pattern.parts("rhs")?);
            conditions.push([test, pattern]);
        }
        let calculus = self.builder.statement.calculus;
        let written = Written { offset: rule.offset(), left, right, conditions };
        let (draft, conditions) =
            written.read(calculus, |term, side, variables| self.term(term, side, variables))?;
        let firing = self.builder.terms.conditional(&conditions);
        let declared = |variable: &Variable| self.variable_types.get(&*variable.name).copied();
        let types = draft.variables.list.iter().map(declared).collect();
        self.builder.note_arities(&draft);
        self.builder.rule(Draft { types, firing, ..draft })
    }

    fn term(&mut self, root: Element<'a>, side: Side, variables: &mut Variables) -> Result<TermId> {
        let mut walk = Walk { steps: vec![Step::Read(root)], ..Walk::default() };
        while let Some(step) = walk.steps.pop() {
            let terms = &mut self.builder.terms;
            let last = |count: usize| &walk.finished[walk.finished.len() - count..];
            let (typed, parts) = match step {
                Step::Join(count) => {
                    let (head, arguments) = (last(count)[0], &last(count)[1..]);
                    (arguments.iter().fold(head, |f, &argument| f.apply(argument, terms)), count)
                }
                Step::Nest(count) => (lambdapi::nest(last(count), terms), count),
                Step::Abstract => {
                    let (domain, body) = (walk.domains.remove(walk.domains.len() - 1), last(1)[0]);
                    let ty = body.ty.map(|codomain| terms.add(Term::Product(domain, codomain)));
                    let binder = Term::Lambda(domain, body.term);
                    (Typed { term: self.builder.binder(binder, walk.binders.pop()), ty }, 1)
                }
                Step::Read(element) => match element.tag() {
                    "var" => (self.variable(element, side, variables, &walk)?, 0),
                    "funapp" => (self.open_funapp(element, &mut walk)?, 0),
                    _ => {
                        self.open_higher_order(element, &mut walk)?;
                        continue;
                    }
                },
            };
            walk.finished.truncate(walk.finished.len() - parts);
            walk.finished.push(typed);
        }
        Ok(walk.finished[0].term)
    }

    fn variable(
        &mut self,
        element: Element,
        side: Side,
        variables: &mut Variables,
        walk: &Walk,
    ) -> Result<Typed> {
        let name = element.text("var")?;
        let (term, ty) = match walk.binders.find(name) {
            Some(bound @ Term::Bound(index)) => {
                (bound, walk.domains.iter().rev().nth(index as usize))
            }
            _ => {
                (variables.occurrence(side, name, element.offset())?, self.variable_types.get(name))
            }
        };
        Ok(Typed { term: self.builder.terms.add(term), ty: ty.copied() })
    }

    /// Gives the symbol, and leaves its arguments to be read.
    fn open_funapp(&mut self, element: Element<'a>, walk: &mut Walk<'a>) -> Result<Typed> {
        let parts = element.list("funapp")?;
        let (name, arguments) = parts.split_first().ok_or_else(|| element.lacks("name"))?;
        let (offset, name) = (name.offset(), name.text("name")?);
        let symbol = self.sorts.function(self.builder, name);
        let symbol = symbol.ok_or_else(|| Fault::unknown_symbol(offset, name))?;
        let (ty, arity) = (self.builder.symbol(symbol).ty, self.builder.symbol(symbol).arity);
        if arguments.len() != arity as usize && self.dialect != Dialect::Lambdapi {
            return Err(Fault::arity(offset, name, arity, arguments.len()));
        }
        walk.steps.push(Step::Join(parts.len()));
        for argument in arguments.iter().rev() {
            let [argument] = argument.parts("arg")?;
            walk.steps.push(Step::Read(argument));
        }
        Ok(Typed { term: self.builder.terms.add(Term::Symbol(symbol)), ty: Some(ty) })
    }

    fn open_higher_order(&mut self, mut element: Element<'a>, walk: &mut Walk<'a>) -> Result<()> {
        match (element.tag(), self.dialect) {
            (_, Dialect::FirstOrder) => return Err(element.expected("`<funapp>` or `<var>`")),
            ("lambda", _) => {
                let [name, domain, body] = element.parts("lambda")?;
                walk.binders.push(Some(name.text("var")?));
                walk.domains.push(self.ty(&[domain])?);
                walk.steps.extend([Step::Abstract, Step::Read(body)]);
            }
            ("application", Dialect::HigherOrder) => {
                let [function, argument] = element.parts("application")?;
                walk.steps.extend([Step::Join(2), Step::Read(argument), Step::Read(function)]);
            }
            ("application", Dialect::Lambdapi) => {
                let mut parts = vec![];
                while element.tag() == "application" {
                    let [first, rest] = element.parts("application")?;
                    parts.push(Step::Read(first));
                    element = rest;
                }
                walk.steps.extend([Step::Nest(parts.len() + 1), Step::Read(element)]);
                walk.steps.extend(parts.into_iter().rev());
            }
            _ => return Err(element.expected("a term")),
        }
        Ok(())
    }
}
