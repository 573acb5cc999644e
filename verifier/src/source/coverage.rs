//! A YES: it covers each step that the source's own tool takes, or says which it does not.

use sizecert_syntax::{Extension, Format, Source};

use super::{Difference, Outcome, shapes};
use crate::kernel::prelude::{Assumption, HashSet, RuleId, SymbolId};
use crate::{Method, Verdict, Verified, describe};

/// Terms or steps that an answer does not cover, though the source's own tool may have them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Exclusion {
    /// The tool does more than a statement says, as with eta.
    Extension(Extension),
    /// Steps that match a repeated variable with terms that are only convertible.
    ConvertibleCopies,
    /// Terms in which a variable ranges over types, which λΠ does not have.
    PolymorphicTerms,
    /// Terms outside the statement's own calculus, types and arities.
    OtherTerms,
    /// Other domains than the certificate's, where type-level rules leave an omitted one open.
    OtherDomains,
}

impl Exclusion {
    /// Its name after `excludes:`, and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Exclusion::Extension(extension) => extension.name(),
            Exclusion::ConvertibleCopies => "convertible-copies",
            Exclusion::PolymorphicTerms => "polymorphic-terms",
            Exclusion::OtherTerms => "other-terms",
            Exclusion::OtherDomains => "other-domains",
        }
    }
}

/// What the answer leaves out for a `&Source` that [`compare`](crate::compare) accepts. With `None`,
/// the limits of its methods.
pub fn excludes<'a>(verified: &Verified, source: impl Into<Option<&'a Source>>) -> Vec<Exclusion> {
    let (source, is_yes) = (source.into(), verified.verdict == Verdict::Yes);
    let of_tool = source.map_or(vec![], if is_yes { Source::extensions } else { Source::doubts });
    let mut excluded = Vec::from_iter(of_tool.into_iter().map(Exclusion::Extension));
    if let Some(source) = source.filter(|_| is_yes) {
        excluded.extend(uncovered_rule(verified, source).map(|_| Exclusion::ConvertibleCopies));
        let is_open = shapes::omitting_rule(source).map(|_| super::check(verified, source));
        excluded.extend(matches!(is_open, Some(Ok(true))).then_some(Exclusion::OtherDomains));
    }
    let uses = |method| verified.methods.contains(method);
    excluded.extend(uses(&Method::Universes).then_some(Exclusion::PolymorphicTerms));
    // The competition's formats have just their own terms. Lambdapi's export stands for more.
    let has_more =
        source.is_none_or(|it| it.format == Format::Cac || it.matches_convertible_copies());
    let is_narrow =
        [Method::ExplicitApplication, Method::Inert, Method::Uncurrying].iter().any(uses);
    excluded.extend((has_more && is_narrow).then_some(Exclusion::OtherTerms));
    excluded
}

/// A rule that the source's tool fires on convertible copies, and the proof only on identical ones.
fn uncovered_rule(verified: &Verified, source: &Source) -> Option<RuleId> {
    let is_open = source.matches_convertible_copies() && !verified.covers_convertible_copies;
    is_open.then(|| shapes::find(source, |rule, left, _| shapes::repeats(left, rule)))?
}

/// `symbols` gives the certificate's symbol for each of the source's.
pub(super) fn check(verified: &Verified, source: &Source, symbols: &[SymbolId]) -> Outcome<()> {
    let certificate = &verified.certificate;
    let declared: HashSet<_> = source.injective.iter().map(|&it| symbols[it as usize]).collect();
    if let Some(&symbol) = verified.injective.iter().find(|it| !declared.contains(it)) {
        let name = describe::name(&certificate.last_statement().symbols[symbol as usize].name);
        let message =
            format!("the proof takes {name} to be injective, and the source does not say so");
        return Err(Difference::in_file(source, message).into());
    }
    // Format 1 has no name for this assumption, and its certificates stay accepted.
    let admits = certificate.version() == 1
        || certificate.assumptions.contains(&Assumption::IdenticalCopies);
    let Some(rule) = uncovered_rule(verified, source).filter(|_| !admits) else { return Ok(()) };
    let message = "this rule also fires on convertible copies, and the proof neither covers \
                   those nor assumes identical-copies";
    Err(Difference::in_rule(source, rule, message.into()).into())
}
