//! A first pass over the tokens of a module, for what must be known before it is parsed.

use std::collections::HashSet;
use std::ops::Range;

use super::lexer::{Lexer, Token, unquote};
use super::versions::{Dispute, Version};
use crate::characters::{is_space, run_end};
use crate::fault::Result;

#[derive(Default)]
pub(super) struct Survey {
    /// The other modules that the file requires or mentions, each with the offset. Dedukti loads
    /// one that a command mentions too, and its rules with it.
    pub imports: Vec<(String, usize)>,
    /// What follows `sizecert:` in each comment that starts with it.
    pub hints: Vec<Range<usize>>,
    /// The first offset of each kind of text that an older version splits in another way.
    pub disputes: Vec<(Dispute, usize)>,
}

impl Survey {
    pub fn of(version: Version, text: &str, own_name: &str) -> Result<Survey> {
        let mut survey = Survey::default();
        let mut seen = HashSet::from([own_name]);
        let mut lexer = Lexer::new(version, text, 0)?;
        let mut starts_entry = true;
        survey.comments(&lexer, 0)?;
        while !lexer.at_end() {
            let next = lexer.next()?;
            if let Some((module, offset)) = named_module(&lexer, &next, starts_entry)?
                && seen.insert(module)
            {
                survey.imports.push((module.into(), offset));
            }
            if let Token::Name(_) | Token::Qualified(..) = lexer.token
                && let Some(dispute) = Dispute::in_name(lexer.written())
            {
                survey.dispute(dispute, lexer.start);
            }
            survey.comments(&next, lexer.end)?;
            starts_entry = matches!(lexer.token, Token::Mark(".") | Token::Pragma);
            lexer = next;
        }
        Ok(survey)
    }

    /// Looks at the comments from `offset` to the lexer's token.
    fn comments(&mut self, lexer: &Lexer, offset: usize) -> Result<()> {
        let mut start = run_end(lexer.text, offset, is_space);
        while start < lexer.start {
            let end = lexer.lexicon.comment_end(lexer.text, start)?;
            let inside = &lexer.text[start + 2..end - 2];
            if let Some(hints) = inside.trim_start().strip_prefix("sizecert:") {
                self.hints.push(end - 2 - hints.len()..end - 2);
            }
            if inside.contains("(;") {
                self.dispute(Dispute::NestedComment, start);
            }
            start = run_end(lexer.text, end, is_space);
        }
        Ok(())
    }

    fn dispute(&mut self, dispute: Dispute, offset: usize) {
        if self.disputes.iter().all(|&(known, _)| known != dispute) {
            self.disputes.push((dispute, offset));
        }
    }
}

fn named_module<'a>(
    lexer: &Lexer<'a>,
    next: &Lexer<'a>,
    starts_entry: bool,
) -> Result<Option<(&'a str, usize)>> {
    Ok(match (lexer.token, next.token) {
        (Token::Command("#REQUIRE"), Token::Name(name)) => Some((unquote(name), next.start)),
        (Token::Name("require"), Token::Name(name)) if starts_entry => {
            Some((unquote(name), next.start))
        }
        // `{module.name} [` is only the name of a rule.
        (Token::Qualified(..), Token::Mark("}")) if next.next()?.at("[") => None,
        (Token::Qualified(module, _), _) => Some((module, lexer.start)),
        _ => None,
    })
}
