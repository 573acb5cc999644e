//! The parts of the kernel that a verdict can rest on.

use std::collections::BTreeSet;

use sizecert_certs::SymbolId;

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
    /// Type synonyms, unfolded.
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
}

impl Grounds {
    pub(super) fn of(methods: impl IntoIterator<Item = Method>) -> Grounds {
        Grounds { methods: methods.into_iter().collect(), ..Grounds::default() }
    }
}
