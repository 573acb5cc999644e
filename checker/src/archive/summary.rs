//! What `sizecert archive` prints.

use serde_json::{Value, json};
use sizecert_verifier::describe::{self, count};

use super::update::{Action, Update};
use crate::system::output::{Exit, Failure, paint};

pub(super) struct Summary<'a> {
    updates: &'a [Update],
    check: bool,
}

impl Summary<'_> {
    pub fn new(updates: &[Update], check: bool) -> Summary<'_> {
        Summary { updates, check }
    }

    fn action(&self, update: &Update) -> &'static str {
        match update.action {
            Action::Kept => "kept",
            Action::Listed => "listed",
            Action::Searched(_) => "searched",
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
        let rest = if self.check { "" } else { "; the others are up to date" };
        lines.push(format!("{} cannot be archived{rest}", count(lines.len(), "source")));
        Some(Failure { exit, message: lines.join("\n") })
    }

    pub fn exit(&self) -> Exit {
        match (self.out_of_date(), self.with_verdict("MAYBE")) {
            (0, 0) => Exit::Success,
            (0, _) => Exit::Maybe,
            _ => Exit::Negative,
        }
    }

    /// A plain YES that was kept gets no line.
    pub fn text(&self) -> String {
        let mut lines = vec![];
        for update in self.updates {
            let mut line = format!("{} {}", self.action(update), describe::path(&update.path));
            if let Some(entry) = &update.entry {
                line += &format!(": {}", paint(&entry.verdict));
                if !entry.assumptions.is_empty() {
                    line += &format!(", assumptions: {}", entry.assumptions.join(", "));
                } else if entry.verdict == "YES" && matches!(update.action, Action::Kept) {
                    continue;
                }
            }
            lines.push(line);
        }
        let [yes, no, maybe] = ["YES", "NO", "MAYBE"].map(|verdict| self.with_verdict(verdict));
        let (sources, searched) = (count(yes + no + maybe, "source"), self.with_action("searched"));
        lines.push(match self.out_of_date() {
            0 => format!("{sources}: {yes} YES, {no} NO, {maybe} MAYBE; {searched} searched"),
            changed => format!("the archive is out of date for {}", count(changed, "source")),
        });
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
            })
        });
        let [yes, no, maybe] = ["YES", "NO", "MAYBE"].map(|verdict| self.with_verdict(verdict));
        json!({
            "sources": sources.collect::<Vec<_>>(),
            "total": {"YES": yes, "NO": no, "MAYBE": maybe},
            "searched": self.with_action("searched"),
            "up_to_date": self.out_of_date() == 0,
        })
    }
}
