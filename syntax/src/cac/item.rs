//! The items of a `.cac` file, and the same items as hints in a Dedukti comment.

use sizecert_certs::{Calculus, Matching, SymbolId, Term};

use super::lexer::{Cac, Lexer, Token};
use super::term::Context;
use super::{CALCULI, MATCHINGS, Parser};
use crate::builder::Builder;
use crate::fault::{Fault, Result, cite};
use crate::{LeastHint, MeasureHint, SizedTypeHint};

pub(super) struct Import {
    pub path: String,
    pub offset: usize,
}

/// Reads the hints from `offset` to the end of `text`, in the module whose names start with `prefix`.
pub(crate) fn read_hints(
    text: &str,
    offset: usize,
    prefix: &str,
    builder: &mut Builder,
) -> Result<()> {
    let mut parser = Parser { lexer: Lexer::new(Cac, text, offset)?, prefix, builder };
    while parser.lexer.token != Token::End {
        match parser.lexer.token {
            Token::Word("symbol") => parser.sized_type()?,
            Token::Word("measure") => parser.measure()?,
            Token::Word("least") => parser.least()?,
            _ => return Err(parser.lexer.expected("a hint: `symbol`, `measure` or `least`")),
        }
        if parser.lexer.token != Token::End {
            parser.lexer.expect(";")?;
        }
    }
    Ok(())
}

impl Parser<'_, '_> {
    /// Reads the `calculus` and `matching` that may open a file.
    pub(super) fn settings(&mut self) -> Result<(Calculus, Matching)> {
        let (mut calculus, mut matching) = (None, None);
        loop {
            match self.lexer.token {
                Token::Word("calculus") if calculus.is_none() => {
                    calculus = Some(self.choice(&CALCULI)?)
                }
                Token::Word("matching") if matching.is_none() => {
                    matching = Some(self.choice(&MATCHINGS)?)
                }
                _ => return Ok((calculus.unwrap_or_default(), matching.unwrap_or_default())),
            }
            self.lexer.expect(";")?;
        }
    }

    fn choice<T: Copy>(&mut self, choices: &[(&str, T)]) -> Result<T> {
        self.lexer.advance()?;
        let Some(&(_, choice)) = choices.iter().find(|c| self.lexer.token == Token::Word(c.0))
        else {
            let names: Vec<String> = choices.iter().map(|(name, _)| cite(name)).collect();
            return Err(self.lexer.expected(&names.join(" or ")));
        };
        self.lexer.advance()?;
        Ok(choice)
    }

    /// Reads to the end of the file, or just past the next import.
    pub(super) fn items(&mut self) -> Result<Option<Import>> {
        loop {
            match self.lexer.token {
                Token::End => return Ok(None),
                Token::Word("import") => return self.import().map(Some),
                Token::Word("symbol") => self.declaration()?,
                Token::Word("rule" | "guarded") => self.rule()?,
                Token::Word("measure") => self.measure()?,
                Token::Word("least") => self.least()?,
                Token::Word("associative" | "commutative") => self.equations()?,
                Token::Word("arity") => self.arity()?,
                Token::Word(setting @ ("calculus" | "matching")) => {
                    let message = format!("`{setting}` stands once, at the start of the file");
                    return Err(Fault::invalid(self.lexer.start, message));
                }
                _ => {
                    let items = "an item, such as `symbol`, `rule`, `measure` or `import`";
                    return Err(self.lexer.expected(items));
                }
            }
            self.lexer.expect(";")?;
        }
    }

    fn import(&mut self) -> Result<Import> {
        self.lexer.advance()?;
        let (offset, Token::Quoted(_)) = (self.lexer.start, self.lexer.token) else {
            return Err(self.lexer.expected("a path in double quotes"));
        };
        let path = self.lexer.name()?.into_owned();
        self.lexer.expect(";")?;
        Ok(Import { path, offset })
    }

    fn declaration(&mut self) -> Result<()> {
        self.lexer.advance()?;
        let mut names = vec![];
        while names.is_empty() || !self.lexer.eat(":")? {
            match self.lexer.token {
                Token::Word(word @ ("Type" | "_" | "λ")) => {
                    let message = format!("`{word}` is reserved: as a name, write \"{word}\"");
                    return Err(Fault::invalid(self.lexer.start, message));
                }
                Token::Mark(_) | Token::End if !names.is_empty() => {
                    return Err(self.lexer.expected("`:`"));
                }
                _ => names.push((self.lexer.start, self.lexer.name()?)),
            }
        }
        let mut context = Context::default();
        let ty = match self.lexer.eat("?")? {
            true => self.builder.terms.add(Term::Hole),
            false => self.term(&mut context)?,
        };
        for (position, (offset, name)) in names.iter().enumerate() {
            let symbol = self.builder.declare(*offset, name, ty, 0)?;
            let annotations = match position + 1 == names.len() {
                true => std::mem::take(&mut context.annotations),
                false => self.copy_annotations(&context.annotations)?,
            };
            if !annotations.is_empty() {
                self.builder.hints.types.push(SizedTypeHint { symbol, annotations });
            }
        }
        Ok(())
    }

    /// Reads the keyword, the symbol and the colon that start a hint or an arity.
    fn subject(&mut self, attribute: &'static str) -> Result<SymbolId> {
        self.lexer.advance()?;
        let (offset, symbol) = (self.lexer.start, self.symbol()?);
        self.builder.once(offset, symbol, attribute)?;
        self.lexer.expect(":")?;
        Ok(symbol)
    }

    fn measure(&mut self) -> Result<()> {
        let place = self.builder.place(self.lexer.start);
        let (symbol, groups) = (self.subject("measure")?, self.lexer.measure()?);
        self.builder.hints.measures.push(MeasureHint { symbol, groups, place });
        Ok(())
    }

    fn least(&mut self) -> Result<()> {
        let place = self.builder.place(self.lexer.start);
        let (symbol, least) = (self.subject("least size")?, self.lexer.number()?);
        self.builder.hints.leasts.push(LeastHint { symbol, least, place });
        Ok(())
    }

    fn arity(&mut self) -> Result<()> {
        let offset = self.lexer.start;
        let symbol = self.subject("arity")?;
        // It would take terms away from the roots that do not import this file.
        let is_foreign = self.builder.symbol_places[symbol as usize].file != self.builder.file;
        if is_foreign && self.builder.several_roots {
            let message =
                "a file that gives an imported symbol an arity cannot be read with others";
            return Err(Fault::invalid(offset, message));
        }
        let arity = self.lexer.number()?.try_into().unwrap_or(u32::MAX);
        self.builder.statement.symbols[symbol as usize].arity = arity;
        Ok(())
    }

    /// Sizes for a symbol that is declared already.
    fn sized_type(&mut self) -> Result<()> {
        let symbol = self.subject("sized type")?;
        let (offset, mut context) = (self.lexer.start, Context::default());
        if self.term(&mut context)? != self.builder.symbol(symbol).ty {
            let name = cite(&self.builder.symbol(symbol).name);
            let message = format!("without its sizes, this is not the declared type of {name}");
            return Err(Fault::invalid(offset, message));
        }
        let annotations = context.annotations;
        if !annotations.is_empty() {
            self.builder.hints.types.push(SizedTypeHint { symbol, annotations });
        }
        Ok(())
    }
}
