//! Terms that a source cannot write, such as stages and claims, added to a statement's table.

use std::iter::Peekable;
use std::str::SplitWhitespace;

use sizecert_certs::*;
use sizecert_verifier::workbench::{Node, Terms};

use super::push;

type Words<'a> = Peekable<SplitWhitespace<'a>>;

/// Symbols, `Type`, the hole `?`, the variables `$0`, `$1`, …, the indices `#0`, `#1`, …,
/// application and `->`.
pub fn term(statement: &mut Statement, text: &str) -> TermId {
    let spaced = text.replace('(', " ( ").replace(')', " ) ");
    arrows(statement, &mut spaced.split_whitespace().peekable())
}

fn arrows(statement: &mut Statement, words: &mut Words) -> TermId {
    let mut term = atom(statement, words);
    while words.peek().is_some_and(|&word| word != ")") {
        let node = match words.next_if_eq(&"->") {
            Some(_) => Term::Product(term, arrows(statement, words)),
            None => Term::Apply(term, atom(statement, words)),
        };
        term = push(&mut statement.terms, node);
    }
    term
}

fn atom(statement: &mut Statement, words: &mut Words) -> TermId {
    let node = match words.next().unwrap() {
        "(" => {
            let inner = arrows(statement, words);
            words.next();
            return inner;
        }
        "Type" => Term::Type,
        "?" => Term::Hole,
        word if word.starts_with('$') => Term::Variable(word[1..].parse().unwrap()),
        word if word.starts_with('#') => Term::Bound(word[1..].parse().unwrap()),
        name => Term::Symbol(symbol(statement, name)),
    };
    push(&mut statement.terms, node)
}

#[track_caller]
pub fn symbol(statement: &Statement, name: &str) -> SymbolId {
    let found = statement.symbols.iter().position(|symbol| symbol.name == name);
    found.unwrap_or_else(|| panic!("there is no symbol {name}")) as SymbolId
}

/// Copies a term of the kernel.
pub fn export(statement: &mut Statement, terms: &Terms, term: TermId) -> TermId {
    let mut child = |child| export(statement, terms, child);
    let node = match terms[term].node {
        Node::Type => Term::Type,
        Node::Kind | Node::Hole => Term::Hole,
        Node::Symbol(symbol) | Node::Sized(symbol, _) => Term::Symbol(symbol),
        Node::Bound(index) => Term::Bound(index),
        Node::Variable(variable) => Term::Variable(variable),
        Node::Apply(left, right) => Term::Apply(child(left), child(right)),
        Node::Lambda(left, right) => Term::Lambda(child(left), child(right)),
        Node::Product(left, right) => Term::Product(child(left), child(right)),
    };
    push(&mut statement.terms, node)
}
