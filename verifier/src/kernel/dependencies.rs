//! Types come first: a symbol's type must be computable before the symbol's rules are looked at.

use sizecert_certs::{Statement, Term};

use super::graph::components;
use super::reject::{Fault, Location, Result, at, require};
use super::statement::Kernel;

impl Kernel {
    /// A symbol depends on its type and on both sides of its rules, and a term on its parts.
    /// No cycle may pass from a symbol to its type.
    pub fn check_types_first(&self, statement: &Statement) -> Result<()> {
        let node = |symbol: u32| statement.terms.len() + symbol as usize;
        let of_term = |term: &Term| match *term {
            Term::Apply(l, r) | Term::Lambda(l, r) | Term::Product(l, r) => {
                vec![l as usize, r as usize]
            }
            Term::Symbol(symbol) => vec![node(symbol)],
            _ => vec![],
        };
        let mut successors: Vec<_> = statement.terms.iter().map(of_term).collect();
        successors.extend(statement.symbols.iter().map(|symbol| vec![symbol.ty as usize]));
        for (rule, info) in statement.rules.iter().zip(&self.rules) {
            successors[node(info.head)].extend([rule.left as usize, rule.right as usize]);
        }
        let component = components(&successors);
        for (id, symbol) in (0..).zip(&statement.symbols) {
            let acyclic = component[node(id)] != component[symbol.ty as usize];
            at(Location::Symbol(id), require(acyclic, Fault::TypesFirst))?;
        }
        Ok(())
    }
}
