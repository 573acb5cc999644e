//! What `sizecert archive` prints.

use std::collections::HashSet;

use serde_json::{Value, json};
use sizecert_verifier::archive::{LAMBDAPI_SOURCES, SEPARATE_PROOFS, is_lambdapi};
use sizecert_verifier::describe::{self, Scope, count};

use super::update::{Action, Update};
use crate::system::output::{Exit, Failure, paint};

pub(super) struct Summary<'a> {
    pub updates: &'a [Update],
    pub check: bool,
    pub has_separate_proofs: bool,
}

/// Whether these connected sources have more than one proof of termination.
pub(super) fn has_separate_proofs(connected: &[Update]) -> bool {
    let proved = connected.iter().filter(|update| update.is_certified());
    let entries = proved.filter_map(|update| update.entry.as_ref());
    let mut names = entries.filter(|entry| entry.verdict == "YES").map(|entry| &entry.certificate);
    names.next().is_some_and(|first| names.any(|name| name != first))
}

impl Summary<'_> {
    fn action(&self, update: &Update) -> &'static str {
        match update.action {
            Action::Kept => "kept",
            Action::Listed => "listed",
            Action::Searched => "searched",
            Action::New => "new",
            Action::Stale => "stale",
            Action::Missing if self.check => "missing",
            Action::Missing => "removed",
            Action::Failed(_) => "failed",
        }
    }

    fn with_action(&self, action: &str) -> usize {
        self.updates.iter().filter(|update| self.action(update) == action).count()
    }

    fn with_verdict(&self, verdict: &str) -> usize {
        let entries = self.updates.iter().filter_map(|update| update.entry.as_ref());
        entries.filter(|entry| entry.verdict == verdict).count()
    }

    fn out_of_date(&self) -> usize {
        if self.check { self.updates.len() - self.with_action("kept") } else { 0 }
    }

    /// Every source that could not be archived.
    pub fn failure(&self) -> Option<Failure> {
        let failures = self.updates.iter().filter_map(|update| match &update.action {
            Action::Failed(failure) => Some(failure),
            _ => None,
        });
        let exit = failures.clone().map(|failure| failure.exit).max_by_key(|&exit| exit as i32)?;
        let mut lines: Vec<_> = failures.map(|failure| failure.message.clone()).collect();
        let sources = count(lines.len(), "source");
        // Each importer of an invalid file has its message.
        let mut seen = HashSet::new();
        lines.retain(|line| seen.insert(line.clone()));
        let rest = if self.check { "" } else { "; the others are up to date" };
        lines.push(format!("{sources} cannot be archived{rest}"));
        Some(Failure { exit, message: lines.join("\n") })
    }

    pub fn exit(&self) -> Exit {
        let mut present = self.updates.iter().filter(|update| update.entry.is_some());
        match self.out_of_date() {
            0 if present.all(Update::is_certified) => Exit::Success,
            0 => Exit::Maybe,
            _ => Exit::Negative,
        }
    }

    fn scope(&self) -> Scope {
        let mut scope = Scope::default();
        for update in self.updates.iter().filter(|update| update.is_certified()) {
            scope.include(update.scope.clone());
            scope.excludes.extend(is_lambdapi(&update.path).then(|| LAMBDAPI_SOURCES.into()));
        }
        scope.excludes.extend(self.has_separate_proofs.then(|| SEPARATE_PROOFS.into()));
        scope
    }

    /// A plain YES that was one before, and was not searched, gets no line.
    pub fn text(&self) -> String {
        let mut lines = vec![];
        for update in self.updates {
            let mut line = format!("{} {}", self.action(update), describe::path(&update.path));
            if let Some(entry) = &update.entry {
                line += &format!(": {}", paint(&entry.verdict));
                if !entry.assumptions.is_empty() {
                    line += &format!(", assumptions: {}", entry.assumptions.join(", "));
                } else if entry.verdict == "YES" && update.is_quiet() {
                    continue;
                }
            }
            line.extend(update.reason.iter().map(|reason| format!(" ({reason})")));
            lines.push(line);
        }
        let [yes, no, maybe] = ["YES", "NO", "MAYBE"].map(|verdict| self.with_verdict(verdict));
        let (sources, searched) = (count(yes + no + maybe, "source"), self.with_action("searched"));
        lines.push(match self.out_of_date() {
            0 => format!("{sources}: {yes} YES, {no} NO, {maybe} MAYBE; {searched} searched"),
            changed => format!("the archive is out of date for {}", count(changed, "source")),
        });
        lines.extend(self.scope().lines());
        lines.join("\n")
    }

    pub fn json(&self) -> Value {
        let sources = self.updates.iter().map(|update| {
            let entry = update.entry.as_ref();
            json!({
                "path": update.path.to_string_lossy(),
                "action": self.action(update),
                "verdict": entry.map(|entry| &entry.verdict),
                "assumptions": entry.map(|entry| &entry.assumptions),
                "certificate": entry.map(|entry| &entry.certificate),
                "clashes": entry.map(|entry| &entry.clashes),
                "reason": update.reason,
            })
        });
        let [yes, no, maybe] = ["YES", "NO", "MAYBE"].map(|verdict| self.with_verdict(verdict));
        let mut summary = json!({
            "sources": sources.collect::<Vec<_>>(),
            "total": {"YES": yes, "NO": no, "MAYBE": maybe},
            "searched": self.with_action("searched"),
            "up_to_date": self.out_of_date() == 0,
        });
        self.scope().add_fields(&mut summary);
        summary
    }
}
