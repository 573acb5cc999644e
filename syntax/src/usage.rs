//! How the source's own tool runs the rules, where that differs from what a statement means.

use sizecert_certs::{Calculus, Firing};

use crate::category::Question;
use crate::{Category, Format, Source, UnknownCategory};

/// A way in which the source's own tool can reduce, and a statement does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Extension {
    Eta,
    /// Lambdapi's XTC export does not say which symbols are `commutative` or `associative`.
    UnexportedEquations,
}

impl Extension {
    /// One word, for the `excludes:` line and for JSON.
    pub fn name(self) -> &'static str {
        match self {
            Extension::Eta => "eta",
            Extension::UnexportedEquations => "unexported-equations",
        }
    }

    /// What an answer does not cover, as a phrase.
    pub fn description(self) -> &'static str {
        match self {
            Extension::Eta => "steps that match only modulo eta",
            Extension::UnexportedEquations => {
                "steps modulo `commutative` or `associative`, which Lambdapi leaves out of XTC"
            }
        }
    }
}

/// What a reader learns beside the statement. The first file of a source holds it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Usage {
    pub category: Option<Category>,
    /// The one that the file itself declares.
    pub strategy: Option<&'static str>,
    /// The file asks for eta, or is accepted only with it.
    pub eta: bool,
    /// The file is Lambdapi's XTC export.
    pub lambdapi: bool,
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
        let conditional =
            |rule: &sizecert_certs::Rule| !matches!(rule.firing, Firing::Always | Firing::Guarded);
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
        let mut extensions = vec![];
        if open_to_eta || self.usage().eta {
            extensions.push(Extension::Eta);
        }
        if self.is_from_lambdapi() {
            extensions.push(Extension::UnexportedEquations);
        }
        extensions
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
