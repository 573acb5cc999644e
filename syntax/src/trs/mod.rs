//! The text format that the termination competition used before XTC.
//!
//! Nothing declares the functions, so the whole file is parsed before any term is built.

mod lexer;

use std::collections::{HashMap, HashSet};

use sizecert_certs::{Term, TermId};

use crate::builder::{Builder, Draft};
use crate::fault::{Fault, Result, cite};
use crate::scope::{Side, Variables};
use crate::sorts::{self, Function};
use lexer::{Lexer, Trs};

#[derive(Default)]
struct Sections<'a> {
    variables: HashSet<&'a str>,
    signature: Vec<Function<'a>>,
    /// The sides of each rule in prefix order, with the number of arguments that each name has.
    rules: Vec<[Vec<Function<'a>>; 2]>,
}

pub(crate) fn read(text: &str, builder: &mut Builder) -> Result<()> {
    let sections = Sections::parse(text)?;
    sorts::first_order(builder, &sections.functions()?)?;
    for [left, right] in &sections.rules {
        let (offset, mut variables) = (left[0].offset, Variables::default());
        let left = sections.term(left, Side::Left, &mut variables, builder)?;
        let right = sections.term(right, Side::Right, &mut variables, builder)?;
        builder.rule(Draft::new(offset, variables, left, right))?;
    }
    Ok(())
}

fn prefix_order<'a>(lexer: &mut Lexer<'a>) -> Result<Vec<Function<'a>>> {
    let (mut names, mut open) = (vec![], vec![]);
    loop {
        names.push(Function { offset: lexer.start, name: lexer.name()?, arity: 0 });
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

impl<'a> Sections<'a> {
    fn parse(text: &'a str) -> Result<Self> {
        let (mut lexer, mut sections) = (Lexer::new(Trs, text, 0)?, Sections::default());
        let mut has_rules = false;
        while !lexer.token.is_empty() {
            let offset = lexer.start;
            lexer.expect("(")?;
            has_rules |= lexer.token == "RULES";
            let remarks = ["COMMENT", "FROM", "CONDITIONTYPE"];
            if remarks.iter().any(|remark| remark.eq_ignore_ascii_case(lexer.token)) {
                lexer.skip_comment(offset)?;
            } else {
                sections.section(&mut lexer, offset)?;
            }
            lexer.expect(")")?;
        }
        if has_rules { Ok(sections) } else { Err(lexer.expected("a section `(RULES ...)`")) }
    }

    fn section(&mut self, lexer: &mut Lexer<'a>, offset: usize) -> Result<()> {
        let section = lexer.name()?;
        while lexer.token != ")" {
            let feature = match (section, lexer.token) {
                (_, "") => return Err(Fault::invalid(offset, "this section is never closed")),
                ("VAR", _) => lexer.name().map(|name| self.variables.insert(name)).map(|_| None)?,
                ("RULES", _) => self.rule(lexer).map(|()| None)?,
                ("SIG", _) => self.declaration(lexer).map(|()| None)?,
                ("STRATEGY" | "STARTTERM", "FULL")
                | ("STARTTERM", "UNRESTRICTED")
                | ("GOAL" | "PROOF", "TERMINATION") => lexer.advance().map(|()| None)?,
                ("STRATEGY", strategy) => Some(format!("the strategy {}", cite(strategy))),
                ("STARTTERM", _) => Some("a restriction on start terms".into()),
                ("THEORY", _) => Some("rewriting modulo a theory".into()),
                _ => Some(format!("the section {}", cite(section))),
            };
            if let Some(feature) = feature {
                return Err(Fault::unsupported(offset, format!("{feature} is not supported")));
            }
        }
        // Some tools give a meaning to a section with nothing in it, such as `(MINIMAL)`.
        match section {
            "VAR" | "RULES" | "SIG" | "THEORY" | "STRATEGY" | "STARTTERM" | "GOAL" | "PROOF" => {
                Ok(())
            }
            _ => Err(Fault::unsupported(
                offset,
                format!("the section {} is not supported", cite(section)),
            )),
        }
    }

    fn rule(&mut self, lexer: &mut Lexer<'a>) -> Result<()> {
        let left = prefix_order(lexer)?;
        if lexer.token == "->=" {
            return Err(Fault::unsupported(lexer.start, "relative rules are not supported"));
        }
        lexer.expect("->")?;
        self.rules.push([left, prefix_order(lexer)?]);
        if lexer.token == "|" {
            return Err(Fault::unsupported(lexer.start, "conditional rules are not supported"));
        }
        Ok(())
    }

    fn declaration(&mut self, lexer: &mut Lexer<'a>) -> Result<()> {
        lexer.expect("(")?;
        let (offset, name) = (lexer.start, lexer.name()?);
        let arity = sorts::arity(lexer.start, lexer.name()?)?;
        self.signature.push(Function { offset, name, arity });
        if !matches!(lexer.token, ")" | "") {
            let message = "a declaration with more than a name and an arity is not supported";
            return Err(Fault::unsupported(lexer.start, message));
        }
        lexer.expect(")")
    }

    /// Every name that is no variable, at its first occurrence, which fixes its arity.
    fn functions(&self) -> Result<Vec<Function<'a>>> {
        if let Some(both) = self.signature.iter().find(|f| self.variables.contains(f.name)) {
            let message = format!("{} is both a variable and a function", cite(both.name));
            return Err(Fault::invalid(both.offset, message));
        }
        let (mut functions, mut arities) = (vec![], HashMap::new());
        let occurrences = self.signature.iter().chain(self.rules.iter().flatten().flatten());
        for &Function { offset, name, arity } in occurrences {
            if !self.variables.contains(name) {
                let first = *arities.entry(name).or_insert_with(|| {
                    functions.push(Function { offset, name, arity });
                    arity
                });
                if arity != first {
                    return Err(Fault::arity(offset, name, first, arity as usize));
                }
            } else if arity > 0 {
                let message = format!("{} is a variable, and cannot have arguments", cite(name));
                return Err(Fault::invalid(offset, message));
            }
        }
        Ok(functions)
    }

    fn term(
        &self,
        names: &[Function],
        side: Side,
        variables: &mut Variables,
        builder: &mut Builder,
    ) -> Result<TermId> {
        // Applications, each with the number of arguments that it still lacks.
        let (mut open, mut term) = (vec![], 0);
        for &Function { offset, name, arity } in names {
            let head = match builder.find(name).filter(|_| !self.variables.contains(name)) {
                Some(symbol) => Term::Symbol(symbol),
                None => variables.occurrence(side, name, offset)?,
            };
            let mut lacking = arity;
            term = builder.terms.add(head);
            while lacking == 0
                && let Some((function, lacked)) = open.pop()
            {
                (term, lacking) = (builder.terms.add(Term::Apply(function, term)), lacked - 1);
            }
            open.push((term, lacking));
        }
        Ok(term)
    }
}
