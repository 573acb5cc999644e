//! The polarity of each type parameter: the strongest that all its occurrences respect.

use rustc_hash::FxHashMap;
use sizecert_certs::{Polarity, RuleId, SymbolId, TermId};
use sizecert_verifier::Reject;
use sizecert_verifier::workbench::{Node, Theory};

/// A term in which variables stand for the parameters of a type-level symbol.
struct Body {
    owner: SymbolId,
    term: TermId,
    /// For each variable that is one, the parameter's position.
    parameters: FxHashMap<u32, usize>,
}

/// The polarities of each symbol, from the arguments of `constructors` and from the type-level `rules`.
pub(super) fn infer(
    kernel: &mut Theory,
    constructors: &[SymbolId],
    rules: &[RuleId],
) -> Result<Vec<Vec<Polarity>>, Reject> {
    let start = |&is_type: &bool| if is_type { Polarity::Positive } else { Polarity::Invariant };
    let parameters =
        kernel.symbols.iter().map(|info| info.takes_type.iter().filter(|_| info.is_type));
    let mut polarities: Vec<Vec<_>> = parameters.map(|all| all.map(start).collect()).collect();
    let mut bodies = bodies(kernel, constructors, rules)?;
    bodies.sort_by_key(|body| body.owner);
    // A first guess from the occurrences that do not depend on the polarities being found.
    for body in &bodies {
        let leaves = kernel.terms.leaves(body.term, &polarities)?;
        if leaves.iter().all(|(leaf, _)| leaf.symbol() != Some(body.owner)) {
            update(&mut polarities, body, &leaves, |_, found| found);
        }
    }
    loop {
        let mut changed = false;
        for body in &bodies {
            let leaves = kernel.terms.leaves(body.term, &polarities)?;
            changed |= update(&mut polarities, body, &leaves, |old, found| {
                if old == found { old } else { Polarity::Invariant }
            });
        }
        if !changed {
            return Ok(polarities);
        }
    }
}

fn update(
    polarities: &mut [Vec<Polarity>],
    body: &Body,
    leaves: &[(Node, Polarity)],
    combine: impl Fn(Polarity, Polarity) -> Polarity,
) -> bool {
    let (polarities, mut changed) = (&mut polarities[body.owner as usize], false);
    for &(leaf, found) in leaves {
        if let Node::Variable(variable) = leaf
            && let Some(polarity) =
                body.parameters.get(&variable).and_then(|&position| polarities.get_mut(position))
        {
            let new = combine(*polarity, found);
            changed |= std::mem::replace(polarity, new) != new;
        }
    }
    changed
}

fn bodies(
    kernel: &mut Theory,
    constructors: &[SymbolId],
    rules: &[RuleId],
) -> Result<Vec<Body>, Reject> {
    let mut bodies = vec![];
    for &constructor in constructors {
        let info = kernel.symbol(constructor);
        let positions = (0..info.takes_type.len())
            .filter_map(|argument| Some((argument as u32, info.parameter(argument)? as usize)));
        let (parameters, Some(owner)) = (positions.collect::<FxHashMap<_, _>>(), info.target)
        else {
            continue;
        };
        if !parameters.is_empty() {
            let arguments = kernel.argument_types(constructor)?.into_iter();
            let objects = arguments.filter(|&term| !kernel.terms[term].is_kind);
            bodies.extend(objects.map(|term| Body { owner, term, parameters: parameters.clone() }));
        }
    }
    for &rule in rules {
        let (owner, (left, term)) = (kernel.rules[rule as usize].head, kernel.saturate(rule)?);
        let mut parameters = FxHashMap::default();
        for (position, pattern) in kernel.terms.arguments(left)?.into_iter().enumerate() {
            if let (Node::Variable(variable), true) =
                (kernel.terms[pattern].node, kernel.symbol(owner).takes_type[position])
            {
                parameters.insert(variable, position);
            }
        }
        bodies.push(Body { owner, term, parameters });
    }
    Ok(bodies)
}
