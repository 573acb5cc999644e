//! What `arity`, `calculus first_order` and a type `?` ask of the rules. Rules may stand anywhere,
//! so this is checked at the end.

use std::collections::HashSet;

use sizecert_certs::{Calculus, Firing, Rule, SymbolId, Term, TermId};

use crate::Place;
use crate::builder::Builder;
use crate::fault::cite;

#[derive(Clone, Copy, Default)]
struct Shape {
    /// The symbol at the head, and how many arguments it has.
    head: Option<(SymbolId, u32)>,
    /// A symbol with too few arguments, below the head.
    short: Option<SymbolId>,
    higher_order: bool,
    /// As a type, how many arguments it shows.
    arguments: u32,
}

pub(super) fn check(builder: &Builder) -> Result<(), (Place, String)> {
    let statement = &builder.statement;
    let name = |symbol| cite(&builder.symbol(symbol).name);
    let shapes = shapes(builder);
    let lefts: HashSet<Term> = statement.rules.iter().map(|r| builder.terms.get(r.left)).collect();
    for ((id, symbol), &place) in (0..).zip(&statement.symbols).zip(&builder.symbol_places) {
        if builder.terms.get(symbol.ty) == Term::Hole && !lefts.contains(&Term::Symbol(id)) {
            let cause = "needs a type, or a rule without arguments that defines it";
            return Err((place, format!("{} {cause}", name(id))));
        } else if symbol.arity > shapes[symbol.ty as usize].arguments {
            return Err((place, format!("the arity of {} is more than its type shows", name(id))));
        }
    }
    for (rule, &place) in statement.rules.iter().zip(&builder.rule_places) {
        for term in terms_of(builder, rule) {
            let shape = shapes[term as usize];
            if let Some(symbol) = short(builder, shape) {
                return Err((
                    place,
                    format!("{} has fewer arguments than its arity", name(symbol)),
                ));
            } else if shape.higher_order && statement.calculus == Calculus::FirstOrder {
                return Err((place, "a first-order rule has no binder or applied variable".into()));
            }
        }
    }
    Ok(())
}

/// The sides, the tests and the patterns.
fn terms_of(builder: &Builder, rule: &Rule) -> Vec<TermId> {
    let mut terms = vec![rule.left, rule.right];
    if let Firing::Conditional(mut list) = rule.firing {
        while let Term::Apply(rest, term) = builder.terms.get(list) {
            terms.push(term);
            list = rest;
        }
    }
    terms
}

fn short(builder: &Builder, shape: Shape) -> Option<SymbolId> {
    let head = shape.head.filter(|&(symbol, given)| given < builder.symbol(symbol).arity);
    head.map(|(symbol, _)| symbol).or(shape.short)
}

fn shapes(builder: &Builder) -> Vec<Shape> {
    let mut shapes: Vec<Shape> = Vec::with_capacity(builder.terms.nodes().len());
    for &term in builder.terms.nodes() {
        let of = |id: TermId| shapes[id as usize];
        shapes.push(match term {
            Term::Symbol(symbol) => Shape { head: Some((symbol, 0)), ..Shape::default() },
            Term::Apply(f, a) => Shape {
                head: of(f).head.map(|(symbol, given)| (symbol, given + 1)),
                short: of(f).short.or(short(builder, of(a))),
                higher_order: of(f).head.is_none() || of(f).higher_order || of(a).higher_order,
                arguments: 0,
            },
            Term::Lambda(a, b) | Term::Product(a, b) => Shape {
                head: None,
                short: short(builder, of(a)).or(short(builder, of(b))),
                higher_order: true,
                arguments: if matches!(term, Term::Product(..)) { of(b).arguments + 1 } else { 0 },
            },
            _ => Shape::default(),
        });
    }
    shapes
}
