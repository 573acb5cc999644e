//! The rules of `.cac`, with their conditions, and its declarations of equations.

use sizecert_certs::{Calculus, Firing, Matching, Term, TermId};

use super::Parser;
use super::lexer::{Lexer, Token};
use super::term::Context;
use crate::draft::{Draft, Theory};
use crate::fault::{Fault, Result};
use crate::scope::Side;

impl<'a> Parser<'a, '_> {
    pub(super) fn rule(&mut self) -> Result<()> {
        let offset = self.lexer.start;
        let guarded = self.keywords("guarded", "rule")?;
        let mut context = Context::default();
        context.variables.may_be_free = self.builder.statement.calculus == Calculus::FirstOrder;
        let start = self.lexer.start;
        context.side = Some(Side::Left);
        let left = self.term(&mut context)?;
        self.lexer.expect("-->")?;
        if !matches!(self.builder.terms.head(left), Term::Symbol(_)) {
            return Err(Fault::invalid(start, "a left side must be headed by a symbol"));
        }
        let (right, firing) = match first_condition(self.lexer.clone()) {
            Some(_) if guarded => {
                return Err(Fault::unsupported(
                    offset,
                    "a guarded rule with conditions is not supported",
                ));
            }
            Some(conditions) => self.conditional_right_side(&mut context, conditions)?,
            None => {
                context.side = Some(Side::Right);
                (self.term(&mut context)?, if guarded { Firing::Guarded } else { Firing::Always })
            }
        };
        self.builder.rule(Draft { firing, ..Draft::new(offset, context.variables, left, right) })
    }

    /// Reads the conditions first, since their patterns bind variables of the right side.
    fn conditional_right_side(
        &mut self,
        context: &mut Context<'a>,
        at_conditions: Lexer<'a>,
    ) -> Result<(TermId, Firing)> {
        let first_bar = at_conditions.start;
        if self.builder.statement.matching != Matching::Plain {
            return Err(Fault::invalid(first_bar, "a condition needs `matching plain`"));
        }
        let at_right_side = std::mem::replace(&mut self.lexer, at_conditions);
        context.variables.may_be_free = true;
        let mut conditions = vec![];
        while self.lexer.eat("|")? {
            context.side = Some(Side::Right);
            context.omitted_domain = None;
            conditions.push(self.term(context)?);
            if let Some(offset) = context.omitted_domain {
                return Err(Fault::invalid(offset, "a test cannot leave out a domain"));
            }
            self.lexer.expect("-->")?;
            context.side = Some(Side::Left);
            conditions.push(self.term(context)?);
        }
        let after_rule = std::mem::replace(&mut self.lexer, at_right_side);
        context.side = Some(Side::Right);
        let right = self.term(context)?;
        if self.lexer.start != first_bar {
            return Err(self.lexer.expected("`|` or `;`"));
        }
        self.lexer = after_rule;
        Ok((right, self.builder.terms.conditional(&conditions)))
    }

    pub(super) fn equations(&mut self) -> Result<()> {
        let offset = self.lexer.start;
        let theory = match self.keywords("associative", "commutative")? {
            true => Theory::AssociativeCommutative,
            false => Theory::Commutative,
        };
        let symbol = self.symbol()?;
        self.builder.equations(offset, symbol, theory)
    }

    /// Reads `[optional] keyword`, and says whether the first was there.
    fn keywords(&mut self, optional: &str, keyword: &str) -> Result<bool> {
        let found = self.lexer.token == Token::Word(optional);
        if found {
            self.lexer.advance()?;
        }
        if self.lexer.token != Token::Word(keyword) {
            return Err(self.lexer.expected(&format!("`{keyword}`")));
        }
        self.lexer.advance()?;
        Ok(found)
    }
}

/// The `|` that ends the right side at `lexer`. An error on the way is met again when that is read.
fn first_condition(mut lexer: Lexer) -> Option<Lexer> {
    // Most rules end before any bar, quote or comment.
    let mut rest = lexer.text[lexer.start..].bytes();
    rest.find(|byte| matches!(byte, b';' | b'|' | b'"' | b'/')).filter(|&byte| byte != b';')?;
    while !matches!(lexer.token, Token::Mark("|" | ";" | "-->") | Token::End) {
        lexer.advance().ok()?;
    }
    lexer.at("|").then_some(lexer)
}
