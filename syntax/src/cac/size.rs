//! Sizes and measures.

use super::lexer::{Lexer, Token};
use crate::characters::is_number;
use crate::fault::{Fault, Result};
use crate::{SizeExpression, SizeToken};

/// What waits for the factor that is being read.
enum Pending {
    Add,
    Multiply,
    Parenthesis,
    FirstOfMax,
    LaterOfMax,
}

impl Lexer<'_> {
    pub(super) fn number(&mut self) -> Result<u64> {
        let digits = match self.token {
            Token::Word(word) if is_number(word) => word,
            _ => return Err(self.expected("a number")),
        };
        let too_large = |_| Fault::invalid(self.start, "the number is past the limit of 2^64 - 1");
        let number = digits.parse().map_err(too_large)?;
        self.advance()?;
        Ok(number)
    }

    pub(super) fn measure(&mut self) -> Result<Vec<Vec<SizeExpression>>> {
        let mut groups = vec![];
        while groups.is_empty() || self.eat(",")? {
            let multiset = self.eat("{")?;
            let mut group = vec![self.size(true)?];
            if multiset {
                while self.eat(",")? {
                    group.push(self.size(true)?);
                }
                self.expect("}")?;
            }
            groups.push(group);
        }
        Ok(groups)
    }

    pub(super) fn factor(&mut self) -> Result<SizeExpression> {
        self.size(false)
    }

    /// Without `operators`, stops after one factor.
    fn size(&mut self, operators: bool) -> Result<SizeExpression> {
        let (mut postfix, mut pending) = (vec![], vec![]);
        loop {
            postfix.push(self.operand(&mut pending)?);
            loop {
                if pending.is_empty() && !operators {
                    return Ok(postfix);
                }
                if pending.pop_if(|top| matches!(top, Pending::Multiply)).is_some() {
                    postfix.push(SizeToken::Multiply);
                }
                if self.eat("*")? {
                    break pending.push(Pending::Multiply);
                }
                if pending.pop_if(|top| matches!(top, Pending::Add)).is_some() {
                    postfix.push(SizeToken::Add);
                }
                if self.eat("+")? {
                    break pending.push(Pending::Add);
                }
                match pending.pop() {
                    None => return Ok(postfix),
                    Some(Pending::FirstOfMax) => {
                        self.expect(",")?;
                        break pending.push(Pending::LaterOfMax);
                    }
                    Some(Pending::LaterOfMax) => {
                        postfix.push(SizeToken::Max);
                        if self.eat(",")? {
                            break pending.push(Pending::LaterOfMax);
                        }
                        self.expect(")")?;
                    }
                    Some(_) => self.expect(")")?,
                }
            }
        }
    }

    /// Reads through whatever opens before a number, a variable or `inf`.
    fn operand(&mut self, pending: &mut Vec<Pending>) -> Result<SizeToken> {
        let operand = loop {
            match self.token {
                Token::Mark("(") => pending.push(Pending::Parenthesis),
                Token::Word("max") if self.next()?.at("(") => {
                    self.advance()?;
                    pending.push(Pending::FirstOfMax);
                }
                Token::Word("inf") | Token::Mark("inf") => break SizeToken::Infinity,
                Token::Word(word) if is_number(word) => {
                    return self.number().map(SizeToken::Number);
                }
                Token::Word(word) if !word.contains('.') => break SizeToken::Variable(word.into()),
                _ => return Err(self.expected("a size")),
            }
            self.advance()?;
        };
        self.advance()?;
        Ok(operand)
    }
}
