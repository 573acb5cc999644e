//! The sorts of the simply typed formats, and the one sort of the first-order formats.

use std::collections::{BTreeMap, HashMap, HashSet};

use sizecert_certs::{Calculus, SymbolId, Term, TermId};

use crate::builder::Builder;
use crate::characters::is_number;
use crate::draft::Theory;
use crate::fault::{Fault, Result, cite};

/// An arity is a few bytes that stand for a type of that length.
const MAX_ARITY: u32 = 1 << 20;

/// Each sort's name in the source, and its term.
pub(crate) struct Sorts<'a>(HashMap<&'a str, TermId>);

impl<'a> Sorts<'a> {
    /// Declares the sorts, each given with its offset. These formats keep sorts apart from
    /// functions, so a sort that shares a function's name gets the first free one of `name'sort`,
    /// `name'sort2`, and so on.
    pub fn declare(
        builder: &mut Builder,
        sorts: &BTreeMap<&'a str, usize>,
        functions: &HashSet<&str>,
    ) -> Result<Sorts<'a>> {
        let (kind, mut terms) = (builder.terms.add(Term::Type), HashMap::new());
        for (&sort, &offset) in sorts {
            let (mut name, mut tries) = (sort.to_owned(), 0);
            while functions.contains(&*name) || (tries > 0 && sorts.contains_key(&*name)) {
                tries += 1;
                name =
                    if tries > 1 { format!("{sort}'sort{tries}") } else { format!("{sort}'sort") };
            }
            let symbol = builder.declare(offset, &name, kind, 0)?;
            terms.insert(sort, builder.terms.add(Term::Symbol(symbol)));
        }
        Ok(Sorts(terms))
    }

    pub fn find(&self, offset: usize, name: &str) -> Result<TermId> {
        let unknown = || Fault::invalid(offset, format!("unknown sort {}", cite(name)));
        self.0.get(name).copied().ok_or_else(unknown)
    }

    /// Finds a symbol that is not a sort.
    pub fn function(&self, builder: &Builder, name: &str) -> Option<SymbolId> {
        builder.find(name).filter(|&symbol| symbol as usize >= self.0.len())
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Function<'a> {
    pub offset: usize,
    pub name: &'a str,
    pub arity: u32,
    pub theory: Option<Theory>,
}

pub(crate) fn arity(offset: usize, digits: &str) -> Result<u32> {
    if !is_number(digits) {
        return Err(Fault::invalid(offset, format!("expected an arity, found {}", cite(digits))));
    }
    let too_large =
        || Fault::invalid(offset, format!("the arity is past the limit of {MAX_ARITY}"));
    digits.parse().ok().filter(|&arity| arity <= MAX_ARITY).ok_or_else(too_large)
}

/// Declares the sort `term`, the functions over it, and their equations.
pub(crate) fn first_order(builder: &mut Builder, functions: &[Function]) -> Result<Sorts<'static>> {
    builder.statement.calculus = Calculus::FirstOrder;
    let names = functions.iter().map(|function| function.name).collect();
    let sorts = Sorts::declare(builder, &BTreeMap::from([("term", 0)]), &names)?;
    let mut by_arity = vec![sorts.find(0, "term")?];
    for &Function { offset, name, arity, theory } in functions {
        while by_arity.len() <= arity as usize {
            let longer = Term::Product(by_arity[0], by_arity[by_arity.len() - 1]);
            by_arity.push(builder.terms.add(longer));
        }
        let symbol = builder.declare(offset, name, by_arity[arity as usize], arity)?;
        match theory {
            Some(theory) if arity == 2 => builder.equations(offset, symbol, theory)?,
            Some(_) => {
                let message = format!("{} has a theory, so its arity must be 2", cite(name));
                return Err(Fault::invalid(offset, message));
            }
            None => {}
        }
    }
    Ok(sorts)
}

/// Replaces the last `count` of `types`, at least one, by the function type that they list.
pub(crate) fn join_arrows(builder: &mut Builder, types: &mut Vec<TermId>, count: usize) {
    let arrow = |codomain, domain| builder.terms.add(Term::Product(domain, codomain));
    let joined = types.drain(types.len() - count..).rev().reduce(arrow);
    types.extend(joined);
}
