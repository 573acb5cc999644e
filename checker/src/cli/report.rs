//! What a MAYBE prints: which functions were shown to decrease, and what is in the way.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};
use sizecert::{Cause, Report};
use sizecert_certs::{Assumption, RuleId};
use sizecert_syntax::Diagnostic;
use sizecert_verifier::describe::{self, count};

use crate::system::output::paint;

/// How many obstacles and functions are listed without `--full`.
const TEXT_OBSTACLES: usize = 20;
const TEXT_FUNCTIONS: usize = 60;
const JSON_ITEMS: usize = 1000;

/// A [`Report`], or a cause that arose outside the search.
pub(super) struct Maybe {
    obstacles: Vec<Obstacle>,
    decreasing: Vec<String>,
}

struct Obstacle {
    cause: Cause,
    diagnostic: Diagnostic,
    rule: Option<RuleId>,
    assumption: Option<Assumption>,
}

impl From<Report> for Maybe {
    fn from(report: Report) -> Maybe {
        let obstacles = report.obstacles.into_iter().map(|obstacle| {
            let sizecert::Obstacle { cause, diagnostic, rule, assumption, .. } = obstacle;
            Obstacle { cause, diagnostic, rule, assumption }
        });
        Maybe { obstacles: obstacles.collect(), decreasing: report.decreasing }
    }
}

impl Maybe {
    pub fn because(cause: Cause, diagnostic: Diagnostic) -> Maybe {
        let obstacle = Obstacle { cause, diagnostic, rule: None, assumption: None };
        Maybe { obstacles: vec![obstacle], decreasing: vec![] }
    }

    pub fn placed(mut self, place: impl Fn(Diagnostic) -> Diagnostic) -> Maybe {
        let placed = |it: Obstacle| Obstacle { diagnostic: place(it.diagnostic), ..it };
        self.obstacles = self.obstacles.into_iter().map(placed).collect();
        self
    }

    fn causes(&self) -> BTreeMap<&'static str, usize> {
        let mut causes = BTreeMap::new();
        for obstacle in &self.obstacles {
            *causes.entry(obstacle.cause.name()).or_default() += 1;
        }
        causes
    }

    /// The first obstacle that no assumption removes, or else the first.
    fn main_cause(&self) -> Option<Cause> {
        let firm = self.obstacles.iter().find(|obstacle| obstacle.assumption.is_none());
        firm.or(self.obstacles.first()).map(|obstacle| obstacle.cause)
    }

    /// The assumptions that remove every obstacle, if some do.
    fn enough_to_assume(&self) -> Vec<&'static str> {
        let all: Option<Vec<_>> = self.obstacles.iter().map(|it| it.assumption).collect();
        describe::assumption_names(&all.unwrap_or_default())
    }

    /// At most `limit` obstacles, in order, among which is the first of each cause.
    fn shown(&self, limit: usize) -> impl Iterator<Item = &Obstacle> {
        let (mut seen, mut spare) = (BTreeSet::new(), limit.saturating_sub(self.causes().len()));
        self.obstacles.iter().filter(move |obstacle| {
            seen.insert(obstacle.cause) || spare.checked_sub(1).map(|left| spare = left).is_some()
        })
    }

    pub fn text(&self, full: bool) -> String {
        let limit = |short| if full { usize::MAX } else { short };
        let more = |hidden| format!("… and {hidden} more (--full lists them)");
        let mut lines = vec![paint("MAYBE")];
        lines.push("This is a report and not a certificate: nothing in it is verified.".into());

        let causes: Vec<_> =
            self.causes().iter().map(|(cause, n)| format!("{n} {cause}")).collect();
        lines.push(format!("\nIn the way ({}):", causes.join(", ")));
        let shown: Vec<_> = self.shown(limit(TEXT_OBSTACLES)).collect();
        lines.extend(shown.iter().map(|obstacle| obstacle.diagnostic.to_string()));
        if shown.len() < self.obstacles.len() {
            lines.push(more(self.obstacles.len() - shown.len()));
        }
        if !self.decreasing.is_empty() {
            let mut names: Vec<_> =
                self.decreasing.iter().take(limit(TEXT_FUNCTIONS)).cloned().collect();
            if names.len() < self.decreasing.len() {
                names.push(more(self.decreasing.len() - names.len()));
            }
            let functions = count(self.decreasing.len(), "function");
            lines.push(format!("\nShown to decrease ({functions}):\n  {}", names.join(", ")));
        }
        let enough = self.enough_to_assume().join(",");
        if !enough.is_empty() {
            lines.push(format!("\nAdding --assume {enough} would remove all that is in the way."));
        }
        lines.join("\n")
    }

    pub fn json(&self, full: bool) -> Value {
        let limit = if full { usize::MAX } else { JSON_ITEMS };
        let obstacles =
            self.shown(limit).map(|Obstacle { cause, diagnostic, rule, assumption }| {
                let placed = diagnostic.line > 0;
                json!({
                    "cause": cause.name(),
                    "path": diagnostic.path.to_string_lossy(),
                    "line": placed.then_some(diagnostic.line),
                    "column": placed.then_some(diagnostic.column),
                    "message": diagnostic.message,
                    "rule": rule,
                    "assumption": assumption.map(Assumption::name),
                })
            });
        json!({
            "verdict": "MAYBE",
            "cause": self.main_cause().map(Cause::name),
            "causes": self.causes(),
            "obstacles": obstacles.collect::<Vec<_>>(),
            "obstacle_count": self.obstacles.len(),
            "decreasing": self.decreasing[..self.decreasing.len().min(limit)],
            "decreasing_count": self.decreasing.len(),
            "enough_to_assume": self.enough_to_assume(),
        })
    }
}
