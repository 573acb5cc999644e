//! The polarity of each type parameter: the strongest that all its occurrences respect.

use rustc_hash::FxHashMap;
use sizecert_certs::{Polarity, RuleId, SymbolId, TermId};
use sizecert_verifier::Reject;
use sizecert_verifier::kernel::Kernel;
use sizecert_verifier::kernel::terms::Node;

/// A term in which variables stand for the parameters of a type-level symbol.
struct Body {
    owner: SymbolId,
    term: TermId,
    /// For each variable that is one, the parameter's position.
    parameters: FxHashMap<u32, usize>,
}

/// Sets the kernel's polarities from the arguments of `constructors` and from the type-level `rules`.
pub(super) fn infer(
    kernel: &mut Kernel,
    constructors: &[SymbolId],
    rules: &[RuleId],
) -> Result<(), Reject> {
    for info in kernel.symbols.iter_mut().filter(|info| info.is_type) {
        let start =
            |&is_type: &bool| if is_type { Polarity::Positive } else { Polarity::Invariant };
        info.polarities = info.takes_type.iter().map(start).collect();
    }
    let mut bodies = bodies(kernel, constructors, rules)?;
    bodies.sort_by_key(|body| body.owner);
    // A first guess from the occurrences that do not depend on the polarities being found.
    for body in &bodies {
        let leaves = kernel.leaves(body.term)?;
        if leaves.iter().all(|(leaf, _)| leaf.symbol() != Some(body.owner)) {
            update(kernel, body, &leaves, |_, found| found);
        }
    }
    loop {
        let mut changed = false;
        for body in &bodies {
            let leaves = kernel.leaves(body.term)?;
            changed |=
                update(
                    kernel,
                    body,
                    &leaves,
                    |old, found| if old == found { old } else { Polarity::Invariant },
                );
        }
        if !changed {
            return Ok(());
        }
    }
}

fn update(
    kernel: &mut Kernel,
    body: &Body,
    leaves: &[(Node, Polarity)],
    combine: impl Fn(Polarity, Polarity) -> Polarity,
) -> bool {
    let (polarities, mut changed) = (&mut kernel.symbols[body.owner as usize].polarities, false);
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
    kernel: &mut Kernel,
    constructors: &[SymbolId],
    rules: &[RuleId],
) -> Result<Vec<Body>, Reject> {
    let mut bodies = vec![];
    for &constructor in constructors {
        let info = kernel.symbol(constructor);
        let positions = (0..)
            .zip(&info.parameters)
            .filter_map(|(variable, position)| Some((variable, (*position)? as usize)));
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
