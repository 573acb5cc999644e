//! Dedukti's rewrite rules.

use sizecert_certs::{Firing, Term, TermId};

use super::Parser;
use super::lexer::Token;
use super::term::{Context, Part};
use crate::builder::Draft;
use crate::fault::{Fault, Result, cite};

impl<'a> Parser<'a, '_> {
    pub(super) fn rule(&mut self) -> Result<()> {
        let offset = self.lexer.start;
        if self.lexer.eat("{")? {
            if !matches!(self.lexer.token, Token::Name(_) | Token::Qualified(..)) {
                return Err(self.lexer.expected("the name of the rule"));
            }
            self.lexer.advance()?;
            self.lexer.expect("}")?;
        }
        let mut context = self.context()?;
        context.part = Part::Pattern;
        let (start, left) = (self.lexer.start, self.term(&mut context)?);
        self.lexer.expect("-->")?;
        let Term::Symbol(head) = self.builder.terms.head(left) else {
            return Err(Fault::invalid(start, "a left side must be headed by a symbol"));
        };
        if !self.definable.contains(&head) {
            let name = cite(&self.builder.symbol(head).name);
            let message = format!("{name} cannot have rules: declare it with `def` or `injective`");
            return Err(Fault::invalid(start, message));
        }
        context.part = Part::Term;
        let right = self.term(&mut context)?;
        let types = self.variable_types(&mut context)?;
        let firing = if context.has_bracket { Firing::Guarded } else { Firing::Always };
        self.builder.rule(Draft {
            types,
            firing,
            ..Draft::new(offset, context.variables, left, right)
        })
    }

    /// Reads `[x, y : T]`. The types wait until the left side has numbered the variables.
    fn context(&mut self) -> Result<Context<'a>> {
        let mut context = Context::default();
        self.lexer.expect("[")?;
        while !self.lexer.eat("]")? {
            if !context.declared.is_empty() && !self.lexer.eat(",")? {
                return Err(self.lexer.expected("`,` or `]`"));
            }
            let name = self.lexer.take_name()?;
            let ty = self.lexer.eat(":")?.then_some(self.lexer.start);
            while ty.is_some()
                && !matches!(self.lexer.token, Token::Mark("," | "]" | "." | "-->") | Token::End)
            {
                self.lexer.advance()?;
            }
            context.declared.entry(name).or_insert(ty);
        }
        Ok(context)
    }

    fn variable_types(&mut self, context: &mut Context<'a>) -> Result<Vec<Option<TermId>>> {
        let mut types = vec![];
        for number in 0..context.variables.list.len() {
            let name = &*context.variables.list[number].name;
            let Some(&Some(offset)) = context.declared.get(name).filter(|_| name != "_") else {
                types.push(None);
                continue;
            };
            context.part = Part::TypeOf(number as u32);
            let at_type = self.lexer.restart(offset)?;
            let after_rule = std::mem::replace(&mut self.lexer, at_type);
            types.push(Some(self.term(context)?));
            if !self.lexer.at(",") && !self.lexer.at("]") {
                return Err(self.lexer.expected("`,` or `]`"));
            }
            self.lexer = after_rule;
        }
        Ok(types)
    }
}
