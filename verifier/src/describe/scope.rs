//! The lines and JSON fields that say what an answer rests on, and what it leaves out.

use std::collections::BTreeSet;

use serde_json::Value;
use sizecert_syntax::{Source, print};

use crate::{Method, Verified, excludes};

#[derive(Clone, Debug, Default)]
pub struct Scope {
    pub methods: BTreeSet<Method>,
    pub excludes: BTreeSet<String>,
    /// Whether a NO is an endless evaluation of conditions.
    pub evaluates: bool,
}

impl Scope {
    pub fn of(verified: &Verified, source: Option<&Source>) -> Scope {
        Scope {
            methods: verified.methods.iter().copied().collect(),
            excludes: excludes(verified, source).iter().map(|it| it.name().into()).collect(),
            evaluates: verified.evaluates,
        }
    }

    pub fn include(&mut self, other: Scope) {
        self.methods.extend(other.methods);
        self.excludes.extend(other.excludes);
        self.evaluates |= other.evaluates;
    }

    pub fn lines(&self) -> Vec<String> {
        print::brief::scope(&self.lists(), self.evaluates)
    }

    pub fn add_fields(&self, object: &mut Value) {
        for (label, names) in self.lists() {
            object[label] = names.into();
        }
        object["evaluates"] = self.evaluates.into();
    }

    fn lists(&self) -> [(&'static str, Vec<&str>); 2] {
        let methods = self.methods.iter().map(|method| method.name()).collect();
        [("methods", methods), ("excludes", self.excludes.iter().map(String::as_str).collect())]
    }
}
