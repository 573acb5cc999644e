//! From a statement to one that simulates it. A translation takes each well-typed term to a
//! well-typed term, and each step to steps by the translated rules. The new statement takes at least
//! one step for each of those. So if the new statement terminates, the old one does.

mod application;
mod conditions;
mod uncurrying;
mod variants;

use sizecert_certs::{
    Certificate, Firing, Reduction, Retyping, Reworking, Rewrite, Side, Subtyping, TermId,
    Translation,
};

use super::reject::{Fault, Location, Result, at, entry, require};
use super::term::{HOLE, ListedRule, Listing, Node, Terms, Theory};
use super::typing::Derivation;

/// A statement whose termination is enough for the certificate's own.
pub struct Reworked {
    pub terms: Terms,
    pub listing: Listing,
    /// Whether a derivation on the way has left λΠ.
    pub binds_type: bool,
}

type Plain<'a> = Derivation<'a, &'a mut Theory>;

pub fn check(certificate: &Certificate, mut terms: Terms) -> Result<Reworked> {
    let reworkings = certificate.proof.reworkings();
    let in_statement = |id: u32, result| match id as usize == reworkings.len() {
        true => result,
        false => at(Location::Statement(id), result),
    };
    let mut old = in_statement(0, Listing::load(&mut terms, &certificate.statement))?;
    let mut binds_type = false;
    for (id, reworking) in (0..).zip(reworkings) {
        let new = in_statement(id + 1, Listing::load_reworked(&mut terms, &reworking.statement))?;
        let mut theory = at(Location::Statement(id + 1), Theory::new(terms, &new))?;
        let step = check_step(&mut theory, [&old, &new], reworking, &certificate.subtypings);
        binds_type |= at(Location::Statement(id), step)?;
        (terms, old) = (theory.terms, new);
    }
    Ok(Reworked { terms, listing: old, binds_type })
}

/// Says whether a derivation has left λΠ.
fn check_step(
    theory: &mut Theory,
    [old, new]: [&Listing; 2],
    reworking: &Reworking,
    subtypings: &[Subtyping],
) -> Result<bool> {
    let same_kind = (old.calculus, old.higher_order) == (new.calculus, new.higher_order);
    require(same_kind && old.symbols.len() <= new.symbols.len(), Fault::Restated)?;
    let rules = translate(theory, old, &reworking.translation)?;
    let mut derivation = Derivation::new(theory, subtypings);
    let mut types: Vec<_> = old.symbols.iter().map(|symbol| symbol.ty).collect();
    require(reworking.retypings.is_sorted_by(|a, b| a.symbol < b.symbol), Fault::Unsorted)?;
    for retyping in &reworking.retypings {
        let reduct = retype(&mut derivation, *entry(&types, retyping.symbol)?, retyping);
        types[retyping.symbol as usize] = at(Location::Symbol(retyping.symbol), reduct)?;
    }
    for (id, (ty, symbol)) in (0..).zip(types.into_iter().zip(&new.symbols)) {
        at(Location::Symbol(id), derivation.terms().same(symbol.ty, ty, Fault::Restated))?;
    }
    require(rules.len() == reworking.simulations.len(), Fault::Count)?;
    for (id, (rule, steps)) in (0..).zip(rules.into_iter().zip(&reworking.simulations)) {
        derivation.terms().budget.next_item();
        at(Location::Simulation(id), simulate(derivation.setting, rule, steps))?;
    }
    Ok(derivation.binds_type)
}

/// The rules to simulate. Of the new statement, this reads only what the translation names.
pub fn translate(
    new: &mut Theory,
    old: &Listing,
    translation: &Translation,
) -> Result<Vec<ListedRule>> {
    let has_conditions = old.rules.iter().any(|rule| matches!(rule.firing, Firing::Conditional(_)));
    let unravels = matches!(translation, Translation::Unravel(_));
    require(unravels || !has_conditions, Fault::ConditionalRule)?;
    match translation {
        Translation::Identity => Ok(old.rules.clone()),
        Translation::Variants => variants::translate(&mut new.terms, old),
        Translation::Unravel(stages) => conditions::translate(new, old, stages),
        Translation::Explicit(symbols) => application::translate(new, old, symbols),
        Translation::Uncurry { application, successors } => {
            uncurrying::translate(new, old, *application, successors)
        }
        _ => Err(Fault::Unsupported.into()),
    }
}

/// A symbol keeps its old type by conversion, if that has a sort.
fn retype(derivation: &mut Plain, old: TermId, retyping: &Retyping) -> Result<TermId> {
    derivation.terms().budget.next_item();
    derivation.has_sort(&retyping.sorted, old)?;
    retyping.reductions.iter().try_fold(old, |ty, step| derivation.setting.reduce(ty, step))
}

/// The old rule's variables are constants here, and the domains of its left side are holes, since
/// an instance may have any. An equation must stay as it is, and no step may become one.
fn simulate(theory: &mut Theory, old: ListedRule, steps: &[Reduction]) -> Result<()> {
    let [Reduction { path, by: Rewrite::Rule(new) }, betas @ ..] = steps else {
        return Err(Fault::NotSimulated.into());
    };
    let new = *entry(&theory.rules, *new)?;
    let is_equation = old.firing == Firing::Equation;
    require(is_equation == (new.firing == Firing::Equation), Fault::NotSimulated)?;
    require(!matches!(new.firing, Firing::Conditional(_)), Fault::ConditionalRule)?;
    let terms = &mut theory.terms;
    let left = terms.erase(old.left)?;
    if terms.erase(new.left)? == left && new.right == old.right {
        return Ok(());
    }
    require(!is_equation && !path.contains(&Side::Right), Fault::NotSimulated)?;
    require(betas.iter().all(|step| step.by == Rewrite::Beta), Fault::NotSimulated)?;
    require(!terms.mentions(old.right, HOLE)?, Fault::NotSimulated)?;
    // Copies that are the same once their domains are holes need not be the same in an instance.
    let is_lambda = |terms: &Terms, term: TermId, _| matches!(terms[term].node, Node::Lambda(..));
    let is_linear = terms.linearize(new.left, new.variables)?.1.is_empty();
    require(is_linear || !terms.any(left, is_lambda)?, Fault::NotSimulated)?;
    let reduct = steps.iter().try_fold(left, |term, step| theory.reduce(term, step))?;
    theory.terms.same(reduct, old.right, Fault::NotSimulated)
}
