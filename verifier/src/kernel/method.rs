//! The parts of the kernel that a verdict can rest on.

use crate::kernel::prelude::*;

/// Declares each method once, beside its name.
macro_rules! methods {
    ($($(#[$doc:meta])* $method:ident: $name:literal,)*) => {
        /// A part of the verifier. `docs/soundness.md` gives the files and the standing of each.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Method {
            $($(#[$doc])* $method,)*
        }

        impl Method {
            pub const ALL: &[Method] = &[$(Method::$method,)*];

            /// Its name after `methods:` and `--only`.
            pub fn name(self) -> &'static str {
                match self {
                    $(Method::$method => $name,)*
                }
            }
        }
    };
}

methods! {
    /// Sized types and the call graph: every YES.
    Sizes: "sizes",
    /// A term that comes back: every NO.
    Loop: "loop",
    /// Codes, decoders and levels. Its YES is for λΠ terms.
    Universes: "universes",
    /// Rules that are proved by induction, above level 0.
    Lemmas: "lemmas",
    /// Conditional rules.
    Conditions: "conditions",
    /// Commutative and AC symbols.
    Equations: "equations",
    /// Sizes that also bound from below.
    Signed: "signed",
    /// Other rules and types that simulate the statement's, such as linear variants.
    Variants: "variants",
    /// Type synonyms, with no confluence.
    Synonyms: "synonyms",
    /// Application as a symbol, in a simply typed system.
    ExplicitApplication: "explicit-application",
    /// Binders over types that no rule looks into.
    Inert: "inert",
    /// Constructors with negative occurrences.
    Negative: "negative",
    /// Variables that are only passed to constants.
    Opaque: "opaque",
    /// Calls on subterms under binders.
    Subterm: "subterm",
    /// First-order application, uncurried.
    Uncurrying: "uncurrying",
    /// Loops through variables that only a right side has.
    FreeVariables: "free-variables",
}

/// What an accepted proof rests on.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Grounds {
    pub methods: BTreeSet<Method>,
    /// The defined symbols that are assumed injective.
    pub injective: BTreeSet<SymbolId>,
    /// Whether a loop ends inside the test of a condition.
    pub evaluates: bool,
    /// The units of the budget that were not spent.
    pub work_left: u64,
}

impl Grounds {
    pub(super) fn of_loop(theory: &Theory, evaluation: &super::loops::Evaluation) -> Grounds {
        let mut methods = BTreeSet::from([Method::Loop]);
        methods.extend(theory.rules.iter().filter_map(|rule| of_firing(rule.firing)));
        methods.extend(evaluation.used_free_variables.then_some(Method::FreeVariables));
        let work_left = theory.terms.budget.left();
        Grounds { methods, evaluates: evaluation.depth() > 0, work_left, ..Grounds::default() }
    }
}

fn of_firing(firing: Firing) -> Option<Method> {
    match firing {
        Firing::Conditional(_) => Some(Method::Conditions),
        Firing::Equation => Some(Method::Equations),
        _ => None,
    }
}

/// The methods of a proof of termination. Those that have not been argued together are refused.
pub(super) fn methods_of(certificate: &Certificate, more: &Extensions) -> Result<BTreeSet<Method>> {
    use Method::*;
    let proof = certificate.proof.termination().ok_or(Fault::Unsupported)?;
    let used = [
        (Sizes, true),
        (Universes, more.universes.is_some()),
        (Lemmas, more.universes.as_ref().is_some_and(|it| it.lemmas != Default::default())),
        (Signed, !more.signed.is_empty()),
        (Negative, more.founding.is_some()),
        (Inert, !more.inert.is_empty()),
        (Opaque, more.opaque),
        (Synonyms, more.synonyms),
        (Subterm, proof.decreases.iter().any(|step| matches!(step, Decrease::Subterm { .. }))),
    ];
    let mut methods: BTreeSet<_> = used.iter().filter(|it| it.1).map(|it| it.0).collect();
    let reworkings = certificate.proof.reworkings();
    for statement in reworkings.iter().map(|it| &it.statement).chain([&certificate.statement]) {
        methods.extend(statement.rules.iter().filter_map(|rule| of_firing(rule.firing)));
    }
    let mut old = &certificate.statement;
    for (index, Reworking { translation, statement: new, .. }) in reworkings.iter().enumerate() {
        methods.extend(match translation {
            Translation::Unravel(_) => Some(Conditions),
            // It reads the source's arities and types of variables, which no reworking carries on.
            Translation::Explicit(_) if index > 0 => return Err(Fault::Combination.into()),
            Translation::Explicit(_) => Some(ExplicitApplication),
            Translation::Uncurry { .. } => Some(Uncurrying),
            // Restating is the first check of universes, and equations need their extensions.
            _ if methods.contains(&Universes) => None,
            Translation::Identity if methods.contains(&Equations) && adds_rules(old, new) => None,
            _ => Some(Variants),
        });
        old = new;
    }
    let uses_any = |some: &[Method]| some.iter().any(|method| methods.contains(method));
    let clash = uses_any(&[Universes, Equations]) && uses_any(&[Negative, Inert, Opaque, Subterm])
        || methods.contains(&Universes) && uses_any(&[Equations, Signed, Synonyms]);
    require(!clash, Fault::Combination)?;
    Ok(methods)
}

fn adds_rules(old: &Statement, new: &Statement) -> bool {
    let keeps_rules = new.terms.starts_with(&old.terms) && new.rules.starts_with(&old.rules);
    keeps_rules && new.symbols == old.symbols
}

/// An assumption is about the source's own rules, so it says nothing of a reworked statement.
pub(super) fn assumes(certificate: &Certificate, assumption: Assumption) -> bool {
    certificate.proof.reworkings().is_empty() && certificate.assumptions.contains(&assumption)
}
