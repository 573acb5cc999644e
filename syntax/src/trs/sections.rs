//! The sections of a `.trs` file, before any name is known to be a function or a variable.

use std::collections::HashSet;

use super::lexer::{Lexer, Trs};
use crate::category::{CONTEXT_SENSITIVE, INNERMOST, OUTERMOST};
use crate::draft::{Theory, Written};
use crate::fault::{Fault, Result, cite};
use crate::sorts::{self, Function};

/// A term in prefix order, with the number of arguments that each name has.
pub(super) type Prefix<'a> = Vec<Function<'a>>;

#[derive(Default)]
pub(super) struct Sections<'a> {
    pub variables: HashSet<&'a str>,
    pub signature: Vec<Function<'a>>,
    pub rules: Vec<Written<Prefix<'a>>>,
    /// The symbols that `THEORY` names.
    pub theories: Vec<Function<'a>>,
    pub strategy: Option<&'static str>,
    /// The offset and the words of each `CONDITIONTYPE`.
    condition_types: Vec<(usize, &'a str)>,
    /// The offset of the first `==` of a condition, whose meaning is the condition type.
    equality: Option<usize>,
}

fn prefix_order<'a>(lexer: &mut Lexer<'a>) -> Result<Prefix<'a>> {
    let (mut names, mut open) = (vec![], vec![]);
    loop {
        names.push(Function { offset: lexer.start, name: lexer.name()?, arity: 0, theory: None });
        if lexer.eat("(")? && !lexer.eat(")")? {
            open.push(names.len() - 1);
            continue;
        }
        loop {
            let Some(&parent) = open.last() else { return Ok(names) };
            names[parent].arity += 1;
            if lexer.eat(",")? {
                break;
            } else if !lexer.eat(")")? {
                return Err(lexer.expected("`,` or `)`"));
            }
            open.pop();
        }
    }
}

/// The confluence competition's higher-order dialect has the same extension, and a section `FUN`.
/// Its other sections, which may come first, are not valid here.
fn refuse_higher_order(text: &str) -> Option<Fault> {
    let mut lexer = Lexer::new(Trs, text, 0).ok()?;
    loop {
        let offset = lexer.start;
        lexer.expect("(").ok()?;
        if lexer.token == "FUN" {
            let message = "the higher-order dialect with a section `FUN` is not supported";
            return Some(Fault::unsupported(offset, message));
        }
        lexer.skip_comment(offset).ok()?;
        lexer.expect(")").ok()?;
    }
}

fn unsupported(offset: usize, feature: &str) -> Fault {
    Fault::unsupported(offset, format!("{feature} is not supported"))
}

impl<'a> Sections<'a> {
    pub fn parse(text: &'a str) -> Result<Self> {
        let mut sections = Sections::default();
        sections.all(text).map_err(|fault| refuse_higher_order(text).unwrap_or(fault))?;
        sections.require_oriented()?;
        Ok(sections)
    }

    fn all(&mut self, text: &'a str) -> Result<()> {
        let mut lexer = Lexer::new(Trs, text, 0)?;
        let mut has_rules = false;
        while !lexer.at_end() {
            let offset = lexer.start;
            lexer.expect("(")?;
            has_rules |= lexer.token == "RULES";
            let is = |section: &str| section.eq_ignore_ascii_case(lexer.token);
            if is("CONDITIONTYPE") {
                let mut words = lexer.next()?;
                self.condition_types.push((offset, words.token));
                while let Ok(word) = words.name() {
                    self.condition_types.push((offset, word));
                }
                lexer.skip_comment(offset)?;
            } else if is("COMMENT") || is("FROM") {
                lexer.skip_comment(offset)?;
            } else {
                self.section(&mut lexer, offset)?;
            }
            lexer.expect(")")?;
        }
        if has_rules { Ok(()) } else { Err(lexer.expected("a section `(RULES ...)`")) }
    }

    fn section(&mut self, lexer: &mut Lexer<'a>, offset: usize) -> Result<()> {
        let section = lexer.name()?;
        // Some tools give a meaning to a section with nothing in it, such as `(MINIMAL)`.
        let known = ["VAR", "RULES", "SIG", "THEORY", "STRATEGY", "STARTTERM", "GOAL", "PROOF"];
        let unknown = || unsupported(offset, &format!("the section {}", cite(section)));
        while !lexer.at(")") {
            match (section, lexer.token) {
                (_, "") => return Err(Fault::invalid(offset, "this section is never closed")),
                ("VAR", _) => drop(self.variables.insert(lexer.name()?)),
                ("RULES", _) => self.rule(lexer)?,
                ("SIG", _) => self.declaration(lexer)?,
                ("THEORY", _) => self.theory(lexer)?,
                ("STRATEGY", _) => self.strategy(lexer)?,
                ("STARTTERM", "FULL" | "UNRESTRICTED") => lexer.advance()?,
                ("STARTTERM", _) => {
                    return Err(unsupported(offset, "a restriction on start terms"));
                }
                ("GOAL" | "PROOF", "TERMINATION") => lexer.advance()?,
                _ => return Err(unknown()),
            }
        }
        if known.contains(&section) { Ok(()) } else { Err(unknown()) }
    }

    fn rule(&mut self, lexer: &mut Lexer<'a>) -> Result<()> {
        let offset = lexer.start;
        let left = prefix_order(lexer)?;
        if lexer.at("->=") {
            return Err(Fault::unsupported(lexer.start, "relative rules are not supported"));
        }
        lexer.expect("->")?;
        let right = prefix_order(lexer)?;
        let mut conditions = vec![];
        while lexer.eat(if conditions.is_empty() { "|" } else { "," })? {
            conditions.push(self.condition(lexer)?);
        }
        self.rules.push(Written { offset, left, right, conditions });
        Ok(())
    }

    fn condition(&mut self, lexer: &mut Lexer<'a>) -> Result<[Prefix<'a>; 2]> {
        let test = prefix_order(lexer)?;
        if lexer.at("-><-") {
            return Err(Fault::condition_type(lexer.start, "JOIN"));
        } else if lexer.token.starts_with("==") {
            self.equality.get_or_insert(lexer.start);
            *lexer = lexer.restart(lexer.start + "==".len())?;
        } else if !lexer.eat("->")? {
            return Err(lexer.expected("`->` or `==`"));
        }
        Ok([test, prefix_order(lexer)?])
    }

    fn require_oriented(&self) -> Result<()> {
        if self.rules.iter().all(|rule| rule.conditions.is_empty()) {
            return Ok(());
        }
        let is_other = |(_, kind): &&(usize, &str)| !kind.eq_ignore_ascii_case("ORIENTED");
        match (self.condition_types.iter().find(is_other), self.equality) {
            (Some(&(offset, kind)), _) => Err(Fault::condition_type(offset, kind)),
            (None, Some(offset)) if self.condition_types.is_empty() => {
                Err(unsupported(offset, "a condition `==` without `(CONDITIONTYPE ORIENTED)`"))
            }
            _ => Ok(()),
        }
    }

    fn declaration(&mut self, lexer: &mut Lexer<'a>) -> Result<()> {
        lexer.expect("(")?;
        let (offset, name) = (lexer.start, lexer.name()?);
        let arity = lexer.clone();
        if !lexer.at("->") {
            lexer.name()?;
        }
        if !lexer.at(")") && !lexer.at_end() {
            return Err(unsupported(
                lexer.start,
                "a declaration with more than a name and an arity",
            ));
        }
        let arity = sorts::arity(arity.start, arity.token)?;
        self.signature.push(Function { offset, name, arity, theory: None });
        lexer.expect(")")
    }

    fn theory(&mut self, lexer: &mut Lexer<'a>) -> Result<()> {
        lexer.expect("(")?;
        let (offset, name) = (lexer.start, lexer.name()?);
        let theory = Some(Theory::named(name).ok_or_else(|| Fault::theory(offset, name))?);
        while !lexer.eat(")")? {
            let (offset, name) = (lexer.start, lexer.name()?);
            self.theories.push(Function { offset, name, arity: 2, theory });
        }
        Ok(())
    }

    fn strategy(&mut self, lexer: &mut Lexer<'a>) -> Result<()> {
        let (offset, name) = (lexer.start, lexer.name()?);
        self.strategy = Some(match name {
            "FULL" => return Ok(()),
            "INNERMOST" => INNERMOST,
            "OUTERMOST" => OUTERMOST,
            "CONTEXTSENSITIVE" => CONTEXT_SENSITIVE,
            _ => return Err(unsupported(offset, &format!("the strategy {}", cite(name)))),
        });
        // Whichever arguments the replacement map lists, it only forbids steps.
        while name == "CONTEXTSENSITIVE" && lexer.eat("(")? {
            while !lexer.eat(")")? {
                lexer.name()?;
            }
        }
        Ok(())
    }
}
