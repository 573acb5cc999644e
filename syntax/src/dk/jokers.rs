//! To Dedukti, the wildcards of a left side are variables named `?_1`, `?_2`, and so on. Anywhere in
//! the rule, even before its `_`, such a name is that variable.

use sizecert_certs::Term;

use super::lexer::{Lexer, Token};
use crate::fault::Result;
use crate::scope::Variables;

#[derive(Default)]
pub(super) struct Jokers {
    /// For each `_` of the left side, its variable, once that has occurred.
    variables: Vec<Option<u32>>,
    passed: usize,
}

impl Jokers {
    /// Counts those of the left side that starts at `lexer`.
    pub fn of_left_side(mut lexer: Lexer) -> Result<Jokers> {
        let mut count = 0;
        let mut past_head = false;
        let mut in_bracket = false;
        while !matches!(lexer.token, Token::Mark("-->" | ".") | Token::End) {
            let token = lexer.token;
            lexer.advance()?;
            match token {
                Token::Mark("{") => in_bracket = true,
                Token::Mark("}") => in_bracket = false,
                Token::Name("_") if past_head && !in_bracket && !lexer.at("=>") => count += 1,
                Token::Name(_) | Token::Qualified(..) => past_head = true,
                _ => {}
            }
        }
        Ok(Jokers { variables: vec![None; count], passed: 0 })
    }

    /// The name of the next `_`.
    pub fn next_name(&mut self) -> String {
        self.passed += 1;
        format!("?_{}", self.passed)
    }

    fn position(&self, name: &str) -> Option<usize> {
        let digits = name.strip_prefix("?_").filter(|digits| !digits.starts_with(['0', '+']))?;
        let position = digits.parse::<usize>().ok()? - 1;
        (position < self.variables.len()).then_some(position)
    }

    /// The variable with this name, if it is a joker. In a `pattern`, it may be new.
    pub fn find(&mut self, name: &str, pattern: bool, variables: &mut Variables) -> Option<u32> {
        let position = self.position(name)?;
        let variable = &mut self.variables[position];
        if let Some(number) = *variable {
            variables.list[number as usize].name = name.into();
        } else if pattern && let Term::Variable(number) = variables.wildcard() {
            *variable = Some(number);
        }
        *variable
    }
}
