//! Dedukti's terms and patterns.

use std::collections::HashMap;

use sizecert_certs::{Term, TermId};

use super::Parser;
use super::jokers::Jokers;
use super::lexer::Token;
use crate::fault::{Fault, Result, cite};
use crate::scope::{Binders, Variables};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Part {
    #[default]
    Term,
    Pattern,
    /// Inside `{ }` in a pattern. The term is dropped, and Dedukti does not look up its names.
    Bracket,
    /// The declared type of the variable with this number.
    TypeOf(u32),
}

/// What a term is part of, and what reading it gathers.
#[derive(Default)]
pub(super) struct Context<'a> {
    pub part: Part,
    pub binders: Binders<'a>,
    /// The names in a rule's `[ ]`, each with the offset of its type.
    pub declared: HashMap<&'a str, Option<usize>>,
    pub variables: Variables,
    pub jokers: Jokers,
    /// No name of the left side has been read yet. There, `_` is a name like any other.
    pub at_head: bool,
    pub has_bracket: bool,
}

/// What waits for the term that is being read.
enum Frame<'a> {
    Parenthesis {
        function: Option<TermId>,
    },
    Bracket {
        function: Option<TermId>,
    },
    /// After `x :`, where only an application can stand.
    Domain(&'a str),
    /// After `(x : A :=`, likewise.
    Value {
        name: &'a str,
        domain: TermId,
    },
    Lambda(TermId),
    Product(TermId),
    Let {
        domain: TermId,
        value: TermId,
    },
}

impl<'a> Parser<'a, '_> {
    pub(super) fn term(&mut self, context: &mut Context<'a>) -> Result<TermId> {
        let (mut frames, mut function) = (vec![], None);
        loop {
            let in_pattern = context.part == Part::Pattern;
            let restricted = matches!(frames.last(), Some(Frame::Domain(_) | Frame::Value { .. }));
            let (token, offset) = (self.lexer.token, self.lexer.start);
            let atom = match token {
                Token::Mark("(") => {
                    self.lexer.advance()?;
                    frames.push(Frame::Parenthesis { function: function.take() });
                    continue;
                }
                Token::Mark("{") if in_pattern => {
                    self.lexer.advance()?;
                    (context.part, context.has_bracket) = (Part::Bracket, true);
                    frames.push(Frame::Bracket { function: function.take() });
                    continue;
                }
                Token::Name(name) => {
                    self.lexer.advance()?;
                    if function.is_none() && !restricted {
                        if !in_pattern && self.lexer.eat(":")? {
                            frames.push(Frame::Domain(name));
                            continue;
                        } else if self.lexer.eat("=>")? {
                            context.binders.push(Some(name));
                            frames.push(Frame::Lambda(self.builder.terms.add(Term::Hole)));
                            continue;
                        }
                    }
                    self.resolve(context, offset, name)?
                }
                Token::Qualified(module, name) => {
                    self.lexer.advance()?;
                    self.resolve_qualified(context, offset, module, name)?
                }
                Token::Mark("Type") if !in_pattern => self.lexer.advance().map(|()| Term::Type)?,
                _ => {
                    let wanted = if in_pattern { "a pattern" } else { "a term" };
                    let term = function.take().ok_or_else(|| self.lexer.expected(wanted))?;
                    if !in_pattern && !restricted && self.lexer.eat("->")? {
                        context.binders.push(None);
                        frames.push(Frame::Product(term));
                        continue;
                    }
                    let term = self.close_binders(context, &mut frames, term);
                    let Some(frame) = frames.pop() else { return Ok(term) };
                    function = self.resume(context, &mut frames, frame, term)?;
                    continue;
                }
            };
            let atom = self.builder.terms.add(atom);
            function = Some(self.builder.terms.apply(function, atom));
        }
    }

    /// A binder's body reaches as far as it can, so all that are open end together.
    fn close_binders(
        &mut self,
        context: &mut Context,
        frames: &mut Vec<Frame>,
        mut term: TermId,
    ) -> TermId {
        loop {
            let (binder, value) = match frames.last() {
                Some(&Frame::Lambda(domain)) => (Term::Lambda(domain, term), None),
                Some(&Frame::Product(domain)) => (Term::Product(domain, term), None),
                Some(&Frame::Let { domain, value }) => (Term::Lambda(domain, term), Some(value)),
                _ => return term,
            };
            frames.pop();
            term = self.builder.binder(binder, context.binders.pop());
            if let Some(value) = value {
                term = self.builder.terms.add(Term::Apply(term, value));
            }
        }
    }

    /// Gives `term` to the frame that waited for it. The result is the application that goes on.
    fn resume(
        &mut self,
        context: &mut Context<'a>,
        frames: &mut Vec<Frame<'a>>,
        frame: Frame<'a>,
        term: TermId,
    ) -> Result<Option<TermId>> {
        let (name, binder) = match frame {
            Frame::Bracket { function } => {
                self.lexer.expect("}")?;
                context.part = Part::Pattern;
                // Like a wildcard, a bracket is not applied to the variables bound around it.
                let wildcard = self.builder.terms.add(context.variables.wildcard());
                return Ok(Some(self.builder.terms.apply(function, wildcard)));
            }
            Frame::Parenthesis { function } => {
                self.lexer.expect(")")?;
                return Ok(Some(self.builder.terms.apply(function, term)));
            }
            Frame::Domain(name) if self.lexer.eat("->")? => (name, Frame::Product(term)),
            Frame::Domain(name) if self.lexer.eat("=>")? => (name, Frame::Lambda(term)),
            // The parenthesis before the name belongs to `(x : A) ->` or to `(x : A := t) =>`.
            Frame::Domain(name) => {
                let opened = matches!(frames.pop(), Some(Frame::Parenthesis { function: None }));
                if opened && self.lexer.eat(":=")? {
                    frames.push(Frame::Value { name, domain: term });
                    return Ok(None);
                } else if !(opened && self.lexer.eat(")")?) {
                    return Err(self.lexer.expected("`->` or `=>`"));
                }
                self.lexer.expect("->")?;
                (name, Frame::Product(term))
            }
            Frame::Value { name, domain } => {
                self.lexer.expect(")")?;
                self.lexer.expect("=>")?;
                (name, Frame::Let { domain, value: term })
            }
            Frame::Lambda(_) | Frame::Product(_) | Frame::Let { .. } => return Ok(Some(term)),
        };
        context.binders.push(Some(name));
        frames.push(binder);
        Ok(None)
    }

    fn resolve_qualified(
        &self,
        context: &mut Context,
        offset: usize,
        module: &str,
        name: &str,
    ) -> Result<Term> {
        context.at_head = false;
        if context.part == Part::Bracket {
            return Ok(Term::Hole);
        }
        let symbol = self.modules.get(module).and_then(|m| self.builder.find_in(&m.prefix, name));
        let unknown = || Fault::unknown_symbol(offset, &format!("{module}.{name}"));
        symbol.map(Term::Symbol).ok_or_else(unknown)
    }

    /// Dedukti drops from a rule's context the names that its left side does not use, and orders the
    /// others by their first use. A name that is dropped, or comes later, may then be a symbol.
    fn resolve(&self, context: &mut Context, offset: usize, name: &str) -> Result<Term> {
        let in_pattern = context.part == Part::Pattern;
        let is_head = std::mem::take(&mut context.at_head);
        if name == "_" && in_pattern && !is_head {
            let name = context.jokers.next_name();
            return self.resolve(context, offset, &name);
        } else if context.part == Part::Bracket {
            return Ok(Term::Hole);
        } else if let Some(bound) = context.binders.find(name) {
            return Ok(bound);
        }
        let variable = match context.jokers.find(name, in_pattern, &mut context.variables) {
            Some(joker) => Some(joker),
            None if !context.declared.contains_key(name) => None,
            None if in_pattern => return Ok(context.variables.left(name, true)),
            None => context.variables.matched(name),
        };
        let symbol = || self.builder.find_in(self.prefix, name).map(Term::Symbol);
        match (variable, context.part) {
            (Some(number), Part::TypeOf(typed)) if number >= typed => {
                Ok(symbol().unwrap_or(Term::Variable(number)))
            }
            (Some(number), _) => Ok(Term::Variable(number)),
            (None, _) if context.declared.contains_key(name) => symbol().ok_or_else(|| {
                let cause = "is unbound: it does not occur in the left side";
                Fault::invalid(offset, format!("the variable {} {cause}", cite(name)))
            }),
            (None, _) => symbol().ok_or_else(|| Fault::unknown_symbol(offset, name)),
        }
    }
}
