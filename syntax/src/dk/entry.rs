//! The entries of a module: declarations, definitions and commands.

use sizecert_certs::{Firing, Term, TermId};

use super::Parser;
use super::lexer::Token;
use super::term::Context;
use super::versions::Version;
use crate::draft::{Draft, Theory};
use crate::fault::{Fault, Result};
use crate::scope::Variables;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Static,
    Definable,
    Injective,
    Theorem,
}

impl Parser<'_, '_> {
    pub(super) fn entries(mut self) -> Result<()> {
        while !self.lexer.at_end() {
            self.entry()?;
        }
        Ok(())
    }

    fn entry(&mut self) -> Result<()> {
        match self.lexer.token {
            Token::Pragma => return self.lexer.advance(),
            Token::Command("#REQUIRE" | "#NAME") => self.skip_module()?,
            Token::Command(_) => self.skip_command()?,
            Token::Name("require") if !self.declares_name()? => self.skip_module()?,
            Token::Name("assert") if !self.declares_name()? => self.skip_command()?,
            Token::Mark("[" | "{") => self.rules()?,
            _ => self.declaration()?,
        }
        self.lexer.expect(".")
    }

    /// `require` and `assert` became keywords after 2.7.
    fn declares_name(&self) -> Result<bool> {
        let next = self.lexer.next()?;
        Ok(next.at(":") || (next.at("(") && self.lexer.lexicon != Version::Current))
    }

    fn skip_module(&mut self) -> Result<()> {
        self.lexer.advance()?;
        self.lexer.take_name().map(drop)
    }

    /// Stops at what no command holds, so that a missing dot hides no rule or definition.
    fn skip_command(&mut self) -> Result<()> {
        loop {
            self.lexer.advance()?;
            match self.lexer.token {
                Token::Mark(
                    "." | "-->" | "{" | "def" | "defac" | "defacu" | "thm" | "injective",
                )
                | Token::Command(_)
                | Token::Pragma
                | Token::End => return Ok(()),
                _ => {}
            }
        }
    }

    fn declaration(&mut self) -> Result<()> {
        let start = self.lexer.start;
        let is_private = self.lexer.eat("private")?;
        let kind = match self.lexer.token {
            Token::Mark("defac") => return self.ac_symbol(),
            Token::Mark("defacu") => {
                let message = "rewriting modulo AC with a unit (`defacu`) is not supported";
                return Err(Fault::unsupported(self.lexer.start, message));
            }
            Token::Mark("def") => Kind::Definable,
            Token::Mark("injective") => Kind::Injective,
            Token::Mark("thm") => Kind::Theorem,
            Token::Name(_) => Kind::Static,
            _ => return Err(self.lexer.expected("a declaration, a rule or a command")),
        };
        if kind != Kind::Static {
            self.lexer.advance()?;
        }
        let (offset, name) = (self.lexer.start, self.lexer.take_name()?);
        let (ty, body) = self.type_and_body(kind)?;
        let symbol = self.builder.declare(offset, &[self.prefix, name].concat(), ty, 0)?;
        // After 2.7, `private` alone means `private def`.
        if matches!(kind, Kind::Definable | Kind::Injective) || (is_private && body.is_none()) {
            self.definable.insert(symbol);
        }
        if kind == Kind::Injective {
            self.builder.injective.push(symbol);
        }
        let Some(body) = body else { return Ok(()) };
        // Dedukti never unfolds a theorem, so a loop that did would not be one of the source.
        let firing = if kind == Kind::Theorem { Firing::Guarded } else { Firing::Always };
        let left = self.builder.terms.add(Term::Symbol(symbol));
        self.builder.rule(Draft { firing, ..Draft::new(start, Variables::default(), left, body) })
    }

    /// Reads `defac f [T]`, which declares `f : T -> T -> T`.
    fn ac_symbol(&mut self) -> Result<()> {
        let start = self.lexer.start;
        self.lexer.advance()?;
        let (offset, name) = (self.lexer.start, self.lexer.take_name()?);
        self.lexer.expect("[")?;
        let operand = self.term(&mut Context::default())?;
        self.lexer.expect("]")?;
        let unary = self.builder.terms.add(Term::Product(operand, operand));
        let binary = self.builder.terms.add(Term::Product(operand, unary));
        let symbol = self.builder.declare(offset, &[self.prefix, name].concat(), binary, 0)?;
        self.definable.insert(symbol);
        self.builder.equations(start, symbol, Theory::AssociativeCommutative)
    }

    /// Reads `(x : A) ... : T := t`, and puts the parameters around both `T` and `t`.
    fn type_and_body(&mut self, kind: Kind) -> Result<(TermId, Option<TermId>)> {
        let (mut context, mut parameters) = (Context::default(), vec![]);
        while self.lexer.eat("(")? {
            let name = self.lexer.take_name()?;
            self.lexer.expect(":")?;
            parameters.push((name, self.term(&mut context)?));
            self.lexer.expect(")")?;
            context.binders.push(Some(name));
        }
        let mut around = |parser: &mut Self, binder: fn(TermId, TermId) -> Term| {
            let inner = parser.term(&mut context)?;
            Ok(parameters.iter().rfold(inner, |term, &(name, domain)| {
                parser.builder.binder(binder(domain, term), Some(name))
            }))
        };
        let may_define = matches!(kind, Kind::Definable | Kind::Theorem);
        let ty = if may_define && self.lexer.at(":=") {
            self.builder.terms.add(Term::Hole)
        } else {
            self.lexer.expect(":")?;
            around(self, Term::Product)?
        };
        if kind == Kind::Theorem || (may_define && self.lexer.at(":=")) {
            self.lexer.expect(":=")?;
            return Ok((ty, Some(around(self, Term::Lambda)?)));
        }
        Ok((ty, None))
    }
}
