//! From a problem to its outline.

use std::time::Instant;

use sizecert_certs::{Certificate, Decrease, Layer, Retyping};
use sizecert_syntax::Diagnostic;
use sizecert_verifier::workbench::{Meaning, Theory};
use sizecert_verifier::{Method, Reject};

use super::table::Approach;
use crate::outline::{Outline, meaningless};
use crate::prove::Options;
use crate::report::{Cause, Obstacle};
use crate::rework::{Guess, Problem, load, restate};
use crate::typing::{Elaboration, Halt, occurrences};

/// A problem, and its outline or what stands in the way of one.
pub(super) struct Prepared {
    pub problem: Problem,
    pub outline: Result<Outline, Vec<Obstacle>>,
    retypings: Vec<Retyping>,
}

pub(super) struct Preparer<'a> {
    pub options: &'a Options,
    pub deadline: Instant,
    /// Whether the source has rules that were not typed as written, so that a type error may be news.
    pub has_untyped_rules: bool,
}

impl Preparer<'_> {
    /// There is none if the approach has nothing to add. The error is for a source that is ill typed.
    pub fn build(
        &self,
        approach: &Approach,
        base: &Problem,
    ) -> Result<Option<Prepared>, Diagnostic> {
        let mut base = base.clone();
        // A domain that only the new rules show is filled in the old ones too, and then all is done again.
        for is_last in [false, true] {
            let problem = match (approach.build)(&base, self.options) {
                Ok(Some(problem)) => problem,
                Ok(None) => return Ok(None),
                Err(reject) => {
                    let obstacle = Obstacle::unsupported(&base.source, &reject);
                    return Ok(Some(Prepared::blocked(base, obstacle)));
                }
            };
            if !problem.obstacles.is_empty() {
                let outline = Err(problem.obstacles.clone());
                return Ok(Some(Prepared { problem, outline, retypings: vec![] }));
            }
            let elaboration = match self.elaborate(&problem) {
                Ok(elaboration) => elaboration,
                Err(Halt::Invalid(error)) if self.has_untyped_rules && approach.waits == 0 => {
                    return Err(error);
                }
                Err(Halt::Invalid(error)) => {
                    return Ok(Some(Prepared::blocked(
                        problem,
                        Obstacle::new(Cause::Typing, error),
                    )));
                }
                Err(Halt::Obstacle(obstacle)) => {
                    return Ok(Some(Prepared::blocked(problem, obstacle)));
                }
            };
            let may_fill =
                !is_last && !base.is_reworked() && elaboration.rules.iter().all(Result::is_ok);
            match may_fill.then(|| problem.filled_from(elaboration.statement())).flatten() {
                Some(filled) => base.source.statement = filled,
                None => return Ok(Some(self.outline(problem, elaboration))),
            }
        }
        Ok(None)
    }

    /// The source's own rules have been typed, so an error here that rests on confluence is only a doubt.
    fn elaborate(&self, problem: &Problem) -> Result<Elaboration, Halt> {
        let phases = theory_and_meaning(problem);
        let phases =
            phases.map_err(|reject| Halt::Obstacle(meaningless(&problem.source, &reject)))?;
        let mut typed = Elaboration::of(&problem.source, phases, self.deadline, &mut |_| false)?;
        if problem.guess == Guess::OtherOccurrences {
            typed.rules.iter_mut().flatten().for_each(occurrences::take_others);
        }
        Ok(typed)
    }

    /// Where a variable is not accessible, it tries the extensions that ask for less.
    pub fn outline(&self, problem: Problem, mut elaboration: Elaboration) -> Prepared {
        let Some(retypings) = problem.retypings(&mut elaboration) else {
            let message = "a type could not be checked within the bound on work".into();
            let obstacle = Obstacle::in_file(&problem.source, Cause::Typing, message);
            return Prepared::blocked(problem, obstacle);
        };
        let may_relax =
            !elaboration.kernel.type_level_rules && !restate::has_equations(problem.statement());
        let outline = Outline::new(&problem, elaboration, self.options).map_err(|it| vec![it]);
        let mut prepared = Prepared { problem, outline, retypings };
        if may_relax && prepared.lacks_access() {
            let mut relaxed = [(true, false), (false, true), (true, true)]
                .into_iter()
                .filter_map(|(opaque, negative)| self.relaxed(&prepared.problem, opaque, negative));
            prepared =
                relaxed.find(|it| it.outline.is_ok() && !it.lacks_access()).unwrap_or(prepared);
        }
        prepared
    }

    fn relaxed(&self, problem: &Problem, opaque: bool, negative: bool) -> Option<Prepared> {
        let allows = |wanted: bool, method| !wanted || self.options.allows(method);
        if !allows(opaque, Method::Opaque) || !allows(negative, Method::Negative) {
            return None;
        }
        let mut problem = problem.clone();
        problem.relax(opaque, negative);
        let mut elaboration = self.elaborate(&problem).ok()?;
        let retypings = problem.retypings(&mut elaboration)?;
        let outline = Outline::new(&problem, elaboration, self.options).map_err(|it| vec![it]);
        Some(Prepared { problem, outline, retypings })
    }
}

fn theory_and_meaning(problem: &Problem) -> Result<(Theory, Meaning), Reject> {
    let theory = load(problem.statement())?;
    let extensions = &problem.extensions;
    if let (Some(universes), Some(roles)) = (&extensions.universes, &problem.roles) {
        let mut theory = theory.with_codes(&universes.decoders)?;
        let meaning = Meaning::new(&mut theory, roles, extensions)?;
        return Ok((theory, meaning));
    }
    let theory = if extensions.synonyms { theory.with_synonyms()? } else { theory };
    Ok((theory, Meaning::default()))
}

impl Prepared {
    pub fn blocked(problem: Problem, obstacle: Obstacle) -> Prepared {
        Prepared { problem, outline: Err(vec![obstacle]), retypings: vec![] }
    }

    fn lacks_access(&self) -> bool {
        let mut obstacles = self.outline.iter().flat_map(|outline| &outline.obstacles);
        obstacles.any(|obstacle| obstacle.cause == Cause::Accessibility)
    }

    pub fn certificate(
        mut self,
        layers: Vec<Layer>,
        decreases: Vec<Decrease>,
    ) -> Result<Certificate, Obstacle> {
        let last = self.outline.as_mut().ok().map(|outline| outline.certificate(layers, decreases));
        last.and_then(|last| self.problem.certificate(last, self.retypings)).ok_or_else(|| {
            let message = "the reworked rules terminate, but were not shown to simulate these";
            Obstacle::in_file(&self.problem.source, Cause::Unsupported, message.into())
        })
    }
}
