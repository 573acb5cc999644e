//! How the source's own tool runs the rules, where that differs from what a statement means.

mod restraints;

use std::collections::BTreeSet;

use sizecert_certs::{Calculus, Firing, Rule};

use crate::category::Question;
use crate::{Category, Format, Source, UnknownCategory};
pub(crate) use restraints::Restraint;

/// A way in which the source's own tool reduces otherwise than a statement does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Extension {
    Eta,
    /// Lambdapi's XTC export does not say which symbols are `commutative` or `associative`.
    UnexportedEquations,
    /// Nor does it show `sequential` or `opaque`. Any of these may keep a rule of a loop from firing.
    UnexportedModifiers,
    /// Its Dedukti export drops the rules and definitions of private symbols.
    PrivateSymbols,
    /// Its Dedukti export drops `unif_rule` and `coerce_rule`.
    ElaborationRules,
}

impl Extension {
    /// One word, for the `excludes:` line and for JSON.
    pub fn name(self) -> &'static str {
        match self {
            Extension::Eta => "eta",
            Extension::UnexportedEquations => "unexported-equations",
            Extension::UnexportedModifiers => "unexported-modifiers",
            Extension::PrivateSymbols => "private-symbols",
            Extension::ElaborationRules => "elaboration-rules",
        }
    }
}

/// What a reader learns beside the statement.
#[derive(Clone, Debug, Default)]
pub(crate) struct Usage {
    pub category: Option<Category>,
    /// The one that the file itself declares.
    pub strategy: Option<&'static str>,
    /// Those that do not depend on the category.
    extensions: BTreeSet<Extension>,
    /// Those of Lambdapi that may apply to an export.
    pub restraints: BTreeSet<Restraint>,
    /// The file is an export, whose author wrote Lambdapi.
    pub lambdapi: bool,
}

impl Usage {
    pub fn extend(&mut self, extension: Extension) {
        self.extensions.insert(extension);
    }
}

impl Source {
    /// Says in which category of the termination competition the source is a problem. This
    /// overrides the file's `@xtcfilename` remark, and not a strategy that the file declares.
    pub fn set_category(&mut self, name: &str) -> Result<(), UnknownCategory> {
        let category = name.parse()?;
        if let Some(file) = self.files.first_mut() {
            file.usage.category = Some(category);
        }
        Ok(())
    }

    /// The restriction under which the rules are run, such as `innermost`. It allows fewer
    /// sequences than the statement does, so a YES holds under it and a NO may not.
    pub fn strategy(&self) -> Option<&str> {
        let conditional = |rule: &Rule| matches!(rule.firing, Firing::Conditional(_));
        self.usage().strategy.or_else(|| match self.question()? {
            Question::Under(strategy) => Some(strategy),
            Question::ReductionsAlone if self.statement.rules.iter().any(conditional) => {
                Some("reductions alone")
            }
            _ => None,
        })
    }

    /// What a YES about the statement leaves out.
    pub fn extensions(&self) -> Vec<Extension> {
        // The confluence competition reads the same syntax modulo eta.
        let open_to_eta = self.format == Format::Ari
            && self.statement.calculus != Calculus::FirstOrder
            && self.question() != Some(Question::WithoutEta);
        let mut extensions = self.usage().extensions;
        extensions.extend(open_to_eta.then_some(Extension::Eta));
        extensions.into_iter().collect()
    }

    /// Whether the source's tool fires a rule when the copies of a repeated variable are only
    /// convertible, as Dedukti and Lambdapi do.
    pub fn matches_convertible_copies(&self) -> bool {
        self.format == Format::Dk || self.is_from_lambdapi()
    }

    pub(crate) fn is_from_lambdapi(&self) -> bool {
        self.usage().lambdapi
    }

    fn question(&self) -> Option<Question> {
        self.usage().category.map(|category| category.question)
    }

    fn usage(&self) -> Usage {
        self.files.first().map(|file| file.usage.clone()).unwrap_or_default()
    }
}
