//! The terms of `.cac`.

use sizecert_certs::{Term, TermId};

use super::lexer::Token;
use super::{KEYWORDS, Parser};
use crate::fault::{Fault, Result, cite};
use crate::scope::{Binders, Side, Variables};
use crate::{Annotation, SizeToken};

/// Names that share a type stand for copies of it, and nested groups multiply the copies.
const MAX_COPIED: usize = 1 << 22;

/// What a term is part of, and what reading it gathers.
#[derive(Default)]
pub(super) struct Context<'a> {
    /// `None` in a symbol's type.
    pub side: Option<Side>,
    pub variables: Variables,
    pub annotations: Vec<Annotation>,
    /// The offset of the latest domain `?`.
    pub omitted_domain: Option<usize>,
    binders: Binders<'a>,
    /// The symbols read so far, as leaves of the tree.
    leaves: u64,
    /// How many domains of abstractions are open.
    domains: u32,
}

/// What waits for the term that is being read.
enum Frame<'a> {
    Parenthesis {
        function: Option<TermId>,
    },
    LambdaDomain(&'a str),
    /// With the numbers of leaves and annotations before the domain.
    ProductDomain {
        names: Vec<&'a str>,
        leaves: u64,
        annotations: usize,
    },
    Lambda(TermId),
    Product(TermId),
}

impl<'a> Parser<'a, '_> {
    pub(super) fn term(&mut self, context: &mut Context<'a>) -> Result<TermId> {
        let (mut frames, mut function) = (vec![], None);
        loop {
            if function.is_none() && self.open_binder(context, &mut frames)? {
                continue;
            } else if self.lexer.eat("(")? {
                frames.push(Frame::Parenthesis { function: function.take() });
                continue;
            } else if let Some(atom) = self.atom(context, function.is_some())? {
                let atom = self.builder.terms.add(atom);
                function = Some(self.builder.terms.apply(function, atom));
                continue;
            }
            let mut term = function.take().ok_or_else(|| self.lexer.expected("a term"))?;
            if self.lexer.eat("->")? {
                context.binders.push(None);
                frames.push(Frame::Product(term));
                continue;
            }
            loop {
                let closed = match frames.pop() {
                    None => return Ok(term),
                    Some(Frame::Lambda(domain)) => Term::Lambda(domain, term),
                    Some(Frame::Product(domain)) => Term::Product(domain, term),
                    Some(Frame::Parenthesis { function: outer }) => {
                        self.lexer.expect(")")?;
                        function = Some(self.builder.terms.apply(outer, term));
                        break;
                    }
                    Some(Frame::LambdaDomain(name)) => {
                        context.domains -= 1;
                        break frames.push(self.open_body(context, name, term)?);
                    }
                    Some(Frame::ProductDomain { names, leaves, annotations }) => {
                        self.lexer.expect(")")?;
                        self.repeat_annotations(context, names.len(), leaves, annotations)?;
                        break self.open_codomain(context, &mut frames, &names, term)?;
                    }
                };
                term = self.builder.binder(closed, context.binders.pop());
            }
        }
    }

    /// Reads `\x :` or `(x y :`, if one comes next.
    fn open_binder(
        &mut self,
        context: &mut Context<'a>,
        frames: &mut Vec<Frame<'a>>,
    ) -> Result<bool> {
        let name = match self.lexer.token {
            Token::Mark("\\") | Token::Word("λ") => {
                self.lexer.advance()?;
                match self.lexer.token {
                    Token::Word(name) if !matches!(name, "Type" | "λ") => name,
                    _ => return Err(self.lexer.expected("the name of a bound variable")),
                }
            }
            // `λ` is a letter too, so only the colon tells `λx` from a Greek word.
            Token::Word(word) if word.starts_with('λ') && self.lexer.next()?.at(":") => {
                &word['λ'.len_utf8()..]
            }
            Token::Mark("(") => return self.open_product(context, frames),
            _ => return Ok(false),
        };
        self.lexer.advance()?;
        self.lexer.expect(":")?;
        let domain = self.lexer.start;
        if self.lexer.eat("?")? {
            context.omitted_domain = Some(domain);
            let hole = self.builder.terms.add(Term::Hole);
            frames.push(self.open_body(context, name, hole)?);
        } else {
            context.domains += 1;
            frames.push(Frame::LambdaDomain(name));
        }
        Ok(true)
    }

    fn open_product(&mut self, context: &Context, frames: &mut Vec<Frame<'a>>) -> Result<bool> {
        // Most parentheses hold an application, and then no colon comes before the next mark.
        let mut rest = self.lexer.text[self.lexer.end..].bytes();
        let mark = rest.find(|byte| matches!(byte, b':' | b'/' | b'(' | b')' | b'$'));
        if !matches!(mark, Some(b':' | b'/')) {
            return Ok(false);
        }
        let (mut ahead, mut names) = (self.lexer.next()?, vec![]);
        while let Token::Word(name) = ahead.token
            && name != "Type"
        {
            names.push(name);
            ahead.advance()?;
        }
        if names.first().is_none_or(|first| first.starts_with('λ')) || !ahead.eat(":")? {
            return Ok(false);
        }
        self.lexer = ahead;
        let (leaves, annotations) = (context.leaves, context.annotations.len());
        frames.push(Frame::ProductDomain { names, leaves, annotations });
        Ok(true)
    }

    fn open_body(
        &mut self,
        context: &mut Context<'a>,
        name: &'a str,
        domain: TermId,
    ) -> Result<Frame<'a>> {
        self.lexer.expect(",")?;
        context.binders.push(Some(name));
        Ok(Frame::Lambda(domain))
    }

    fn open_codomain(
        &mut self,
        context: &mut Context<'a>,
        frames: &mut Vec<Frame<'a>>,
        names: &[&'a str],
        mut domain: TermId,
    ) -> Result<()> {
        for (position, name) in names.iter().enumerate() {
            if position > 0 {
                let mut budget = MAX_COPIED - self.builder.copied;
                let shifted = self.builder.terms.shift(domain, &mut budget);
                domain = shifted.ok_or_else(|| self.too_many_copies())?;
                self.builder.copied = MAX_COPIED - budget;
            }
            context.binders.push(Some(name));
            frames.push(Frame::Product(domain));
        }
        self.lexer.expect("->")
    }

    /// Counts the leaves and repeats the annotations of a domain that stands for `count` copies.
    fn repeat_annotations(
        &mut self,
        context: &mut Context,
        count: usize,
        leaves_before: u64,
        annotations_before: usize,
    ) -> Result<()> {
        let width = context.leaves - leaves_before;
        let written = annotations_before..context.annotations.len();
        for _ in 1..count {
            for mut copy in self.copy_annotations(&context.annotations[written.clone()])? {
                let within = u64::from(copy.occurrence) - leaves_before;
                copy.occurrence = self.occurrence(context.leaves.saturating_add(within))?;
                context.annotations.push(copy);
            }
            context.leaves = context.leaves.saturating_add(width);
        }
        Ok(())
    }

    pub(super) fn copy_annotations(
        &mut self,
        annotations: &[Annotation],
    ) -> Result<Vec<Annotation>> {
        let weight = |token: &SizeToken| match token {
            SizeToken::Variable(name) => 1 + name.len() / 32,
            _ => 1,
        };
        self.builder.copied += annotations.iter().flat_map(|a| &a.size).map(weight).sum::<usize>();
        if self.builder.copied > MAX_COPIED {
            return Err(self.too_many_copies());
        }
        Ok(annotations.to_vec())
    }

    fn occurrence(&self, leaves: u64) -> Result<u32> {
        u32::try_from(leaves).map_err(|_| self.too_many_copies())
    }

    fn too_many_copies(&self) -> Fault {
        let cause = "the copies of types that several names share are past the limit of";
        Fault::invalid(self.lexer.start, format!("{cause} {MAX_COPIED} nodes"))
    }

    /// Reads a name, a variable or `Type`, if one comes next.
    fn atom(&mut self, context: &mut Context, is_argument: bool) -> Result<Option<Term>> {
        let offset = self.lexer.start;
        let atom = match self.lexer.token {
            Token::Mark("\\") | Token::Word("λ") => {
                return Err(Fault::invalid(offset, "an abstraction needs parentheses here"));
            }
            Token::Mark("$") | Token::Word("_") => self.variable(context)?,
            Token::Word("Type") => self.lexer.advance().map(|()| Term::Type)?,
            Token::Word(word) => match context.binders.find(word) {
                Some(bound) => self.lexer.advance().map(|()| bound)?,
                // The semicolon before the next item is missing.
                None if is_argument && KEYWORDS.contains(&word) && self.find(word).is_none() => {
                    return Ok(None);
                }
                None => self.sized_symbol(context)?,
            },
            Token::Quoted(_) => self.sized_symbol(context)?,
            _ => return Ok(None),
        };
        if self.lexer.at("^") {
            let message = match context.side {
                Some(_) => "a rule has no sizes: write them in the types of its symbols",
                None => "only a symbol can have a size, and only one",
            };
            return Err(Fault::invalid(self.lexer.start, message));
        }
        Ok(Some(atom))
    }

    fn sized_symbol(&mut self, context: &mut Context) -> Result<Term> {
        let place = self.builder.place(self.lexer.start);
        let symbol = self.symbol()?;
        if context.side.is_none() && self.lexer.eat("^")? {
            let (occurrence, size) = (self.occurrence(context.leaves)?, self.lexer.factor()?);
            context.annotations.push(Annotation { occurrence, size, place });
        }
        context.leaves = context.leaves.saturating_add(1);
        Ok(Term::Symbol(symbol))
    }

    fn variable(&mut self, context: &mut Context) -> Result<Term> {
        let offset = self.lexer.start;
        self.lexer.eat("$")?;
        let wildcard = self.lexer.token == Token::Word("_");
        let name = self.lexer.name()?;
        let variables = &mut context.variables;
        let cause = match context.side {
            Some(Side::Left) if wildcard => return Ok(variables.wildcard()),
            Some(Side::Left) => return Ok(variables.left(&name, context.domains == 0)),
            _ if wildcard => "can stand only in the left side of a rule",
            None => "can stand only in a rule",
            Some(Side::Right) => match variables.matched(&name) {
                Some(number) => return Ok(Term::Variable(number)),
                None if variables.occurs(&name) => {
                    "is unbound: the left side has it only in a domain, which matching ignores"
                }
                None if variables.may_be_free => return Ok(variables.left(&name, true)),
                None => "is unbound: it does not occur in the left side",
            },
        };
        let written = if wildcard { cite("_") } else { cite(&format!("${name}")) };
        Err(Fault::invalid(offset, format!("the variable {written} {cause}")))
    }
}
