//! The ways to turn a source into a problem for the search for sizes, in the order in which they are tried.

use sizecert_certs::{Assumption, Calculus, Translation};
use sizecert_verifier::Method;
use sizecert_verifier::workbench::{Result, Theory};

use crate::prove::Options;
use crate::report::{Cause, Obstacle};
use crate::rework::{Editor, Guess, Problem, explicit, load, restate, retype, uncurry};
use crate::show;
use crate::universes::{self, Copies};

pub(super) struct Approach {
    /// It is passed over unless this is allowed.
    pub method: Method,
    /// The last round of the solver that the earlier approaches get first, if they have hope.
    pub waits: u32,
    /// There is none if the approach has nothing to add.
    pub build: fn(&Problem, &Options) -> Result<Option<Problem>>,
}

/// The paper's criterion comes first, since it claims most and needs least of the verifier.
pub(super) const TABLE: [Approach; 9] = [
    Approach { method: Method::Sizes, waits: 0, build: plain },
    Approach { method: Method::Variants, waits: 2, build: with_reduced_types },
    Approach { method: Method::Universes, waits: 2, build: with_universes },
    Approach { method: Method::ExplicitApplication, waits: 1, build: with_explicit_application },
    Approach { method: Method::Uncurrying, waits: 1, build: uncurried },
    Approach { method: Method::Sizes, waits: 1, build: with_other_occurrences },
    Approach { method: Method::Opaque, waits: 2, build: with_opaque_data },
    Approach { method: Method::Sizes, waits: 2, build: for_identical_copies },
    Approach { method: Method::Universes, waits: 2, build: with_universes_for_identical_copies },
];

impl Approach {
    /// Universes say nothing of polymorphic terms, so where the source has those they come last.
    pub fn waits(&self, calculus: Calculus) -> u32 {
        let claims_less = self.method == Method::Universes && calculus == Calculus::Constructions;
        if claims_less { u32::MAX } else { self.waits }
    }
}

/// Whether the source's own statement is what the first approach proves.
pub(super) fn needs_no_reworking(problem: &Problem, theory: &mut Theory) -> bool {
    let mut rules = theory.rules.clone().into_iter();
    let needs_variants = problem.source.matches_convertible_copies()
        && rules.any(|rule| {
            restate::repeats(&mut theory.terms, rule.left, rule.variables) != Ok(false)
        });
    !problem.is_reworked() && !needs_variants && !restate::has_equations(problem.statement())
}

/// The rules that the source's own tool needs, and no other change.
fn plain(problem: &Problem, options: &Options) -> Result<Option<Problem>> {
    let (editor, translation) = restated(problem, problem.source.matches_convertible_copies())?;
    let is_allowed = translation != Translation::Variants || options.allows(Method::Variants);
    Ok(is_allowed.then(|| editor.finish(translation)))
}

fn restated(problem: &Problem, with_variants: bool) -> Result<(Editor, Translation)> {
    let mut editor = Editor::new(problem)?;
    let repeating = if with_variants { restate::non_linear_rules(&mut editor)? } else { vec![] };
    restate::linearize(&mut editor, &repeating, true)?;
    restate::extend(&mut editor)?;
    Ok((editor, if repeating.is_empty() { Translation::Identity } else { Translation::Variants }))
}

/// Types that show their arguments and their data, and no confluence if all defined types are synonyms.
fn with_reduced_types(problem: &Problem, options: &Options) -> Result<Option<Problem>> {
    let theory = load(problem.statement())?;
    if !theory.type_level_rules {
        return Ok(None);
    }
    let synonyms = options.allows(Method::Synonyms) && theory.with_synonyms().is_ok();
    let (mut editor, translation) = restated(problem, problem.source.matches_convertible_copies())?;
    let before = editor.tables.statement.clone();
    retype::retype(&mut editor)?;
    let after = &editor.tables.statement;
    let adds = synonyms || before.symbols != after.symbols || before.rules != after.rules;
    editor.problem.extensions.synonyms = synonyms;
    Ok(adds.then(|| editor.finish(translation)))
}

fn with_universes(problem: &Problem, options: &Options) -> Result<Option<Problem>> {
    let convertible = problem.source.matches_convertible_copies();
    plan(problem, options, if convertible { Copies::Convertible } else { Copies::Identical })
}

fn plan(problem: &Problem, options: &Options, copies: Copies) -> Result<Option<Problem>> {
    let theory = load(problem.statement())?;
    let is_dependent = theory.symbols.iter().any(|it| it.is_type && !it.takes_type.is_empty());
    let fits = (theory.type_level_rules || is_dependent)
        && !universes::is_polymorphic(&theory)
        && !restate::has_equations(problem.statement());
    fits.then(|| universes::plan(problem, copies, options.allows(Method::Lemmas))).transpose()
}

fn with_explicit_application(problem: &Problem, options: &Options) -> Result<Option<Problem>> {
    let Some(typed) = explicit::at_declared_types(problem) else { return Ok(None) };
    explicit::make_explicit(&typed, options.allows(Method::Inert))
}

fn uncurried(problem: &Problem, _: &Options) -> Result<Option<Problem>> {
    if restate::has_equations(problem.statement()) { Ok(None) } else { uncurry::uncurry(problem) }
}

/// Where copies are identical, a variable on the right may have the size of any of them.
fn with_other_occurrences(problem: &Problem, options: &Options) -> Result<Option<Problem>> {
    if problem.source.matches_convertible_copies() {
        return Ok(None);
    }
    let mut theory = load(problem.statement())?;
    for rule in theory.rules.clone() {
        for copies in theory.terms.linearize(rule.left, rule.variables)?.1.values() {
            if theory.terms.mentions(rule.right, copies[0])? {
                let mut problem = problem.clone();
                problem.guess = Guess::OtherOccurrences;
                return plain(&problem, options);
            }
        }
    }
    Ok(None)
}

/// A founding layer must bound each accessible argument, so it may need some to stay closed.
fn with_opaque_data(problem: &Problem, options: &Options) -> Result<Option<Problem>> {
    let theory = load(problem.statement())?;
    let terms = &theory.terms;
    let mut is_negative = false;
    for symbol in retype::matched_symbols(&theory, false).into_keys().map(|it| theory.symbol(it)) {
        for argument in terms.telescope(symbol.ty)?.0 {
            let mut domains = terms.telescope(argument)?.0.into_iter();
            is_negative |= domains.any(|domain| terms.head_symbol(domain) == symbol.target);
        }
    }
    let may_relax = !theory.type_level_rules && !restate::has_equations(problem.statement());
    if !is_negative || !may_relax || !options.allows(Method::Negative) {
        return Ok(None);
    }
    let mut problem = problem.clone();
    problem.guess = Guess::OpaqueData;
    problem.relax(true, true);
    plain(&problem, options)
}

fn for_identical_copies(problem: &Problem, options: &Options) -> Result<Option<Problem>> {
    let Some(problem) = assuming_identical_copies(problem, options)? else { return Ok(None) };
    let (editor, translation) = restated(&problem, false)?;
    Ok(Some(editor.finish(translation)))
}

fn with_universes_for_identical_copies(
    problem: &Problem,
    options: &Options,
) -> Result<Option<Problem>> {
    let Some(problem) = assuming_identical_copies(problem, options)? else { return Ok(None) };
    plan(&problem, options, Copies::Identical)
}

/// There is none if the source needs no such assumption. If it is not granted, it is an obstacle.
fn assuming_identical_copies(problem: &Problem, options: &Options) -> Result<Option<Problem>> {
    if !problem.source.matches_convertible_copies() {
        return Ok(None);
    }
    let mut editor = Editor::new(problem)?;
    let repeating = restate::non_linear_rules(&mut editor)?;
    let mut problem = problem.clone();
    let assumption = Assumption::IdenticalCopies;
    if options.assume.contains(&assumption) {
        problem.assumptions.push(assumption);
        return Ok((!repeating.is_empty()).then_some(problem));
    }
    for &rule in &repeating {
        let listed = editor.old.rules[rule as usize];
        let copies = editor.terms().linearize(listed.left, listed.variables)?.1;
        let variable =
            copies.keys().next().map(|&it| show::variable(&problem.source, Some(rule), it));
        let message = format!(
            "this rule also fires where the copies of `{}` are only convertible, and no proof was found that covers that",
            variable.unwrap_or_default()
        );
        let obstacle = Obstacle::in_rule(&problem.source, rule, Cause::Copies, message);
        problem.ungranted.push(Obstacle { assumption: Some(assumption), ..obstacle });
    }
    Ok((!repeating.is_empty()).then_some(problem))
}
