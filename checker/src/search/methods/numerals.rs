//! A family with integer constants, for a system that writes a large number. Others seldom need
//! one, and are spared the loading of Z3.

use sizecert_certs::{Statement, Term};
use sizecert_verifier::workbench::Component;

use super::{Attempt, Method};
use crate::search::Search;
use crate::search::templates::Family;

/// The least numeral that the constants in unary do not reach.
const LARGE: u32 = 4;

pub(super) struct ForNumerals(pub Family);

impl Method for ForNumerals {
    fn attempt(&self, search: &mut Search, component: &Component, round: u32) -> Attempt {
        if longest_numeral(search.outline.elaboration.statement()) < LARGE {
            return Attempt::Impossible;
        }
        self.0.attempt(search, component, round)
    }
}

/// The most times in a row that one function is applied to its own result.
fn longest_numeral(statement: &Statement) -> u32 {
    let term = |id: u32| statement.terms[id as usize];
    let mut lengths: Vec<u32> = vec![];
    for &node in &statement.terms {
        lengths.push(match node {
            Term::Apply(outer, argument) => match term(argument) {
                Term::Apply(inner, _) if term(inner) == term(outer) => {
                    lengths[argument as usize] + 1
                }
                _ => 1,
            },
            _ => 0,
        });
    }
    lengths.into_iter().max().unwrap_or(0)
}
