//! What it would take to make each argument of a constructor accessible.

use sizecert_certs::{Polarity, SymbolId, TermId};
use sizecert_verifier::Reject;
use sizecert_verifier::workbench::{Node, Theory};

use super::order::Edge;
use crate::show;
use crate::typing::Tables;

#[derive(Clone, Debug)]
pub(super) struct Candidate {
    pub target: SymbolId,
    pub ty: TermId,
    pub edges: Vec<Edge>,
    /// The earlier arguments that must be accessible with it.
    pub needs: Vec<u32>,
    /// Why it can never be accessible.
    pub refusal: Option<String>,
    pub accessible: bool,
}

/// If `negative`, a type may also occur negatively in its own constructors.
pub(super) fn of_constructor(
    kernel: &mut Theory,
    polarities: &[Vec<Polarity>],
    names: &Tables,
    negative: bool,
    constructor: SymbolId,
    target: SymbolId,
) -> Result<Vec<Candidate>, Reject> {
    let mut candidates = vec![];
    for ty in kernel.argument_types(constructor)? {
        let refusal = kernel.terms[ty].is_kind.then(|| "it is a type".to_owned());
        let mut candidate =
            Candidate { target, ty, edges: vec![], needs: vec![], refusal, accessible: false };
        for (leaf, polarity) in kernel.terms.leaves(ty, polarities)? {
            let info = kernel.symbol(constructor);
            match leaf {
                Node::Symbol(lower) if kernel.symbol(lower).is_type => {
                    let fits = polarity == Polarity::Positive
                        || negative && polarity == Polarity::Negative;
                    let strict = !fits || !kernel.symbol(lower).is_constant_type();
                    if strict && lower == target {
                        let name = show::symbol(names.names(), target);
                        candidate.refusal.get_or_insert(format!(
                            "`{name}` does not occur only positively in its type"
                        ));
                    }
                    candidate.edges.push(Edge { upper: target, lower, strict });
                }
                Node::Variable(argument) if info.parameter(argument as usize).is_some() => {}
                Node::Variable(argument) if info.takes_type[argument as usize] => {
                    let why = "its type has a type variable that is not a parameter of the result";
                    candidate.refusal.get_or_insert(why.into());
                }
                Node::Variable(argument) if kernel.type_level_rules => {
                    candidate.needs.push(argument)
                }
                _ => {}
            }
        }
        candidates.push(candidate);
    }
    Ok(candidates)
}
