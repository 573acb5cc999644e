//! The results of a batch, as a table and as JSON.

use std::collections::BTreeMap;
use std::time::Duration;

use serde::Serialize;
use serde_json::{Value, json};
use sizecert::Cause;
use sizecert_verifier::describe::{self, count};

use super::known::Known;
use super::problems::Problem;
use crate::system::output::{Exit, paint};
use crate::system::trial::{Outcome, Trial};

const VERDICTS: [&str; 4] = ["YES", "NO", "MAYBE", "ERROR"];
const CRASH: &str = "crash";

#[derive(Default, Serialize)]
pub(super) struct Row {
    path: String,
    name: String,
    family: String,
    verdict: &'static str,
    cause: Option<String>,
    message: Option<String>,
    assumptions: Vec<&'static str>,
    methods: Vec<&'static str>,
    excludes: Vec<String>,
    known: Option<Known>,
    against_known: bool,
    seconds: f64,
    cpu_seconds: f64,
    verify_seconds: Option<f64>,
    certificate_bytes: Option<usize>,
}

fn seconds(time: Duration) -> f64 {
    time.as_micros() as f64 / 1e6
}

impl Row {
    pub fn new(problem: &Problem, trial: Trial, known: Option<Known>) -> Row {
        let row = Row {
            path: problem.path.to_string_lossy().into(),
            name: problem.name.to_string_lossy().into(),
            family: problem.family(),
            known,
            seconds: seconds(trial.wall),
            cpu_seconds: seconds(trial.cpu),
            ..Row::default()
        };
        let (verdict, cause, message) = match trial.outcome {
            Outcome::Certified(rechecked) => {
                let verified = &rechecked.verified;
                return Row {
                    verdict: verified.verdict.name(),
                    assumptions: describe::assumption_names(&verified.certificate.assumptions),
                    methods: verified.methods.iter().map(|method| method.name()).collect(),
                    excludes: rechecked.scope.excludes.iter().cloned().collect(),
                    against_known: known.is_some_and(|known| known.contradicts(verified.verdict)),
                    verify_seconds: Some(seconds(trial.recheck)),
                    certificate_bytes: Some(rechecked.bytes.len()),
                    ..row
                };
            }
            Outcome::Maybe { cause, message, .. } => ("MAYBE", cause, message),
            Outcome::Invalid { message, .. } => ("ERROR", "invalid".into(), message),
            Outcome::Rejected(message) => ("ERROR", Cause::Rejected.name().into(), message),
            Outcome::Crashed(message) => ("ERROR", CRASH.into(), message),
        };
        Row { verdict, cause: Some(cause), message: Some(message), ..row }
    }

    fn text(&self) -> String {
        let verdict = paint(&format!("{:5}", self.verdict));
        let mut line = format!("{verdict} {:8.3} s  {}", self.seconds, cell(&self.name));
        if let Some(cause) = &self.cause {
            line += &format!("  ({cause})");
        }
        if !self.assumptions.is_empty() {
            line += &format!("  (assuming {})", self.assumptions.join(", "));
        }
        if !self.excludes.is_empty() {
            line += &format!("  (excludes: {})", self.excludes.join(", "));
        }
        if self.against_known {
            line += "  AGAINST THE KNOWN ANSWER";
        }
        if self.verdict == "ERROR" {
            let message = self.message.iter().flat_map(|message| message.lines());
            line.extend(message.map(|part| format!("\n      {part}")));
        }
        line
    }
}

/// A name, in quotes only if it needs an escape.
fn cell(name: &str) -> String {
    let quoted = describe::name(name);
    if quoted == format!("\"{name}\"") { name.into() } else { quoted }
}

type Counts = BTreeMap<&'static str, usize>;

pub(super) struct Results {
    rows: Vec<Row>,
    total: Counts,
    families: BTreeMap<String, Counts>,
    causes: BTreeMap<String, usize>,
    against_known: Vec<String>,
    wall: Duration,
}

impl Results {
    pub fn new(rows: Vec<Row>, wall: Duration) -> Results {
        let zeros = Counts::from(VERDICTS.map(|verdict| (verdict, 0)));
        let (mut total, mut families, mut causes) =
            (zeros.clone(), BTreeMap::new(), BTreeMap::new());
        for row in &rows {
            let family = families.entry(row.family.clone()).or_insert_with(|| zeros.clone());
            for counts in [family, &mut total] {
                *counts.entry(row.verdict).or_default() += 1;
            }
            if let Some(cause) = &row.cause {
                *causes.entry(cause.clone()).or_default() += 1;
            }
        }
        let against = rows.iter().filter(|row| row.against_known);
        let against_known = against.map(|row| row.name.clone()).collect();
        Results { rows, total, families, causes, against_known, wall }
    }

    pub fn exit(&self) -> Exit {
        if !self.against_known.is_empty() || self.causes.contains_key(Cause::Rejected.name()) {
            Exit::Negative
        } else if self.causes.contains_key(CRASH) {
            Exit::Crash
        } else {
            Exit::Success
        }
    }

    pub fn json(&self) -> Value {
        json!({
            "problems": self.rows,
            "total": self.total,
            "families": self.families,
            "causes": self.causes,
            "against_known": self.against_known,
            "seconds": seconds(self.wall),
        })
    }

    pub fn text(&self) -> String {
        let mut lines: Vec<_> = self.rows.iter().map(Row::text).collect();
        let heads = VERDICTS.map(|verdict| format!("{verdict:>6}")).concat();
        lines.push(format!("\n{heads}  family"));
        let families = self.families.iter().map(|(family, counts)| (cell(family), counts));
        for (name, counts) in families.chain([("total".into(), &self.total)]) {
            let cells = VERDICTS.map(|verdict| format!("{:6}", counts[verdict])).concat();
            lines.push(format!("{cells}  {name}"));
        }
        let problems = count(self.rows.len(), "problem");
        lines.push(format!("\n{problems} in {:.1} s", self.wall.as_secs_f64()));
        if !self.causes.is_empty() {
            let causes: Vec<_> =
                self.causes.iter().map(|(name, n)| format!("{n} {name}")).collect();
            lines.push(format!("no answer: {}", causes.join(", ")));
        }
        let known = self.rows.iter().filter(|row| row.known.is_some()).count();
        if known > 0 {
            let against = self.against_known.len();
            lines.push(format!("against the known answers: {against} of {known} listed"));
            lines.extend(self.against_known.iter().map(|name| format!("  {}", cell(name))));
        }
        lines.join("\n")
    }
}
