//! From a statement to one that simulates it. A translation takes each well-typed term to a
//! well-typed term, and each step to steps by the translated rules. The new statement takes at least
//! one step for each of those. So if the new statement terminates, the old one does.

mod application;
mod conditions;
mod uncurrying;
mod variants;

use crate::kernel::prelude::*;

/// Gives the last statement, whose termination is enough. With `lambda_pi`, no derivation on the
/// way may leave that calculus.
pub fn check(certificate: &Certificate, budget: Budget, lambda_pi: bool) -> Result<Theory> {
    let reworkings = certificate.proof.reworkings();
    let in_statement = |id: u32, result| match id as usize == reworkings.len() {
        true => result,
        false => at(Location::Statement(id), result),
    };
    let mut terms = Terms::new(budget)?;
    let mut old = in_statement(0, Listing::load(&mut terms, &certificate.statement))?;
    for (id, reworking) in (0..).zip(reworkings) {
        let new = in_statement(id + 1, Listing::load_reworked(&mut terms, &reworking.statement))?;
        let mut theory = at(Location::Statement(id + 1), Theory::new(terms, &new))?;
        let mut derivation = Derivation::new(&mut theory, &certificate.subtypings);
        at(Location::Statement(id), check_step(&mut derivation, &old, reworking))?;
        require(!(lambda_pi && derivation.binds_type), Fault::Polymorphic)?;
        (terms, old) = (theory.terms, new);
    }
    Theory::new(terms, &old)
}

fn check_step(plain: &mut Derivation<&mut Theory>, old: &Listing, step: &Reworking) -> Result<()> {
    let new = &mut *plain.setting;
    let same_kind = (old.calculus, old.higher_order) == (new.calculus, new.higher_order);
    require(same_kind && old.symbols.len() <= new.symbols.len(), Fault::Restated)?;
    let rules = translate(new, old, &step.translation)?;
    require(step.retypings.is_sorted_by(|a, b| a.symbol < b.symbol), Fault::Unsorted)?;
    step.retypings.iter().try_for_each(|it| entry(&old.symbols, it.symbol).map(drop))?;
    let mut retypings = step.retypings.iter().peekable();
    each(Location::Symbol, &old.symbols, |id, &SymbolInfo { mut ty, .. }| {
        plain.terms().budget.next_item();
        // A symbol keeps its old type by conversion, if that has a sort.
        if let Some(Retyping { sorted, reductions, .. }) = retypings.next_if(|it| it.symbol == id) {
            plain.has_sort(sorted, ty)?;
            ty = reductions.iter().try_fold(ty, |ty, step| plain.setting.reduce(ty, step))?;
        }
        plain.setting.terms.same(plain.setting.symbol(id).ty, ty, Fault::Restated)
    })?;

    require(rules.len() == step.simulations.len(), Fault::Count)?;
    let pairs = rules.into_iter().zip(&step.simulations);
    each(Location::Simulation, pairs, |_, (rule, steps)| simulate(plain.setting, rule, steps))?;
    Ok(())
}

/// The rules to simulate. Of the new statement, this reads only what the translation names.
pub fn translate(new: &mut Theory, old: &Listing, how: &Translation) -> Result<Vec<ListedRule>> {
    let has_conditions = old.rules.iter().any(|rule| matches!(rule.firing, Firing::Conditional(_)));
    require(matches!(how, Translation::Unravel(_)) || !has_conditions, Fault::ConditionalRule)?;
    match how {
        Translation::Identity => Ok(old.rules.clone()),
        Translation::Variants => variants::translate(&mut new.terms, old),
        Translation::Unravel(stages) => conditions::translate(new, old, stages),
        Translation::Explicit(symbols) => application::translate(new, old, symbols),
        Translation::Uncurry { .. } => uncurrying::translate(new, old, how),
        _ => Err(Fault::Unsupported.into()),
    }
}

/// The old rule's variables are constants here, and the domains of its left side are holes, since
/// an instance may have any. An equation must stay as it is, and no step may become one.
fn simulate(theory: &mut Theory, old: ListedRule, steps: &[Reduction]) -> Result<()> {
    theory.terms.budget.next_item();
    let (first, betas) = steps.split_first().ok_or(Fault::NotSimulated)?;
    let Rewrite::Rule(new) = first.by else { Err(Fault::NotSimulated)? };
    let new = *entry(&theory.rules, new)?;
    let is_equation = old.firing == Firing::Equation;
    require(is_equation == (new.firing == Firing::Equation), Fault::NotSimulated)?;
    require(!matches!(new.firing, Firing::Conditional(_)), Fault::ConditionalRule)?;
    let terms = &mut theory.terms;
    let left = terms.erase(old.left)?;
    if terms.erase(new.left)? == left && new.right == old.right {
        return Ok(());
    }
    require(!is_equation && !first.path.contains(&Side::Right), Fault::NotSimulated)?;
    require(betas.iter().all(|step| step.by == Rewrite::Beta), Fault::NotSimulated)?;
    require(!terms.mentions(old.right, HOLE)?, Fault::NotSimulated)?;
    // Copies that are the same once their domains are holes need not be the same in an instance.
    let is_lambda = |terms: &Terms, term: TermId| matches!(terms[term].node, Node::Lambda(..));
    let is_linear = terms.linearize(new.left, new.variables)?.1.is_empty();
    require(is_linear || !terms.any(left, is_lambda)?, Fault::NotSimulated)?;
    let reduct = steps.iter().try_fold(left, |term, step| theory.reduce(term, step))?;
    theory.terms.same(reduct, old.right, Fault::NotSimulated)
}
