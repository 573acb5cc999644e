//! The output: the worst result first, then what was found of each certificate or source.

use std::io::{self, IsTerminal};

use serde_json::{Value, json};
use sizecert_certs::Assumption;
use sizecert_verifier::Verdict;
use sizecert_verifier::describe::{self, Scope};

#[derive(Default)]
pub struct Findings {
    /// What is wrong with an archive as a whole.
    pub fault: Option<String>,
    /// How many of an archive's sources are certified, and what was compared.
    pub total: Vec<String>,
    /// That of all the accepted answers together.
    pub scope: Scope,
    /// The key of `items` in JSON.
    subject: &'static str,
    items: Vec<Value>,
    rejections: Vec<String>,
    acceptances: Vec<String>,
    assumptions: Vec<Assumption>,
    loops: bool,
}

fn certified(verdict: Verdict) -> String {
    format!("CERTIFIED {}", verdict.name())
}

impl Findings {
    pub fn new(subject: &'static str) -> Findings {
        Findings { subject, ..Findings::default() }
    }

    pub fn reject(&mut self, text: String, mut details: Value, reason: &str) {
        details["result"] = "REJECTED".into();
        details["reason"] = reason.into();
        self.items.push(details);
        self.rejections.push(text);
    }

    pub fn certify(
        &mut self,
        text: Option<String>,
        mut details: Value,
        verdict: Verdict,
        assumptions: &[Assumption],
    ) {
        details["result"] = certified(verdict).into();
        details["assumptions"] = describe::assumption_names(assumptions).into();
        self.items.push(details);
        self.acceptances.extend(text);
        self.assumptions.extend(assumptions);
        self.loops |= verdict == Verdict::No;
    }

    pub fn rejected(&self) -> bool {
        self.fault.is_some() || !self.rejections.is_empty()
    }

    fn result(&self) -> String {
        let verdict = if self.loops { Verdict::No } else { Verdict::Yes };
        if self.rejected() { "REJECTED".into() } else { certified(verdict) }
    }

    /// The lines of the scope come last, if they are wanted.
    pub fn text(self, with_scope: bool) -> String {
        let mut lines = vec![self.result()];
        let declined = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        if io::stdout().is_terminal() && !declined {
            lines[0] = format!("\x1b[1;{}m{}\x1b[0m", 32 - u8::from(self.rejected()), lines[0]);
        }
        if !self.rejected() {
            lines.push(describe::assumptions(&self.assumptions));
        }
        let scope = if with_scope && !self.rejected() { self.scope.lines() } else { vec![] };
        lines.extend(self.fault.into_iter().chain(self.rejections));
        lines.extend(self.acceptances.into_iter().chain(self.total).chain(scope));
        lines.join("\n") + "\n"
    }

    pub fn json(self) -> String {
        let assumptions = describe::assumption_names(&self.assumptions);
        let mut all =
            json!({"result": self.result(), "assumptions": assumptions, "fault": self.fault});
        self.scope.add_fields(&mut all);
        all[self.subject] = self.items.into();
        format!("{all:#}\n")
    }
}
