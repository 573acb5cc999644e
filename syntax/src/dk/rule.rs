//! Dedukti's rewrite rules.

use sizecert_certs::{Firing, SymbolId, Term, TermId};

use super::Parser;
use super::jokers::Jokers;
use super::lexer::Token;
use super::term::{Context, Part};
use crate::draft::Draft;
use crate::fault::{Fault, Result, cite};

impl<'a> Parser<'a, '_> {
    /// Reads the rules up to a dot. Dedukti files them all under the head of the first, and so
    /// never fires one that has another head.
    pub(super) fn rules(&mut self) -> Result<()> {
        let (start, first_head) = self.rule()?;
        if !self.definable.contains(&first_head) {
            let name = cite(&self.builder.symbol(first_head).name);
            let message = format!("{name} cannot have rules: declare it with `def` or `injective`");
            return Err(Fault::invalid(start, message));
        }
        while self.lexer.at("[") || self.lexer.at("{") {
            let (_, head) = self.rule()?;
            if head != first_head {
                self.builder.usage.strategy = Some("one head for each group of rules");
            }
        }
        Ok(())
    }

    /// Gives the offset of the left side, and its head.
    fn rule(&mut self) -> Result<(usize, SymbolId)> {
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
        context.at_head = true;
        context.jokers = Jokers::of_left_side(self.lexer.clone())?;
        let (start, left) = (self.lexer.start, self.term(&mut context)?);
        self.lexer.expect("-->")?;
        let Term::Symbol(head) = self.builder.terms.head(left) else {
            return Err(Fault::invalid(start, "a left side must be headed by a symbol"));
        };
        context.part = Part::Term;
        let right = self.term(&mut context)?;
        let types = self.variable_types(&mut context)?;
        let firing = if context.has_bracket { Firing::Guarded } else { Firing::Always };
        let rule = Draft { types, firing, ..Draft::new(offset, context.variables, left, right) };
        self.builder.note_arities(&rule);
        self.builder.rule(rule)?;
        Ok((start, head))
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
