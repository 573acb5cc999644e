//! The names of bound variables, as the source has them.
//!
//! A term to print may come from any table, with its holes filled and sizes added. So a binder is
//! matched with one of the source by the look of its body. A poor match costs only a familiar name.

use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};

use sizecert_certs::TermId;

use super::term::Printer;
use super::{Syntax, Text, View};

/// How many nodes of a binder its fingerprints cover.
const FINGERPRINT_NODES: usize = 32;
/// How many nodes [`Scope::around`] searches.
const MOST_SEARCHED: usize = 1 << 16;

/// Prints terms with the bound names of some rules and symbols. [`Notation::scope`](super::Notation::scope) makes one.
#[derive(Clone, Debug)]
pub struct Scope {
    pub(super) syntax: Syntax,
    /// The variables bound outside the term, outermost first.
    pub(super) context: Vec<String>,
    /// By fingerprint, in the order of the source.
    names: HashMap<u64, Vec<String>>,
}

/// One of the nodes with their names, and one of the shape alone. Both skip the domains of
/// abstractions, which a source may leave out.
fn fingerprints(root: TermId, view: &dyn Fn(TermId) -> View) -> [u64; 2] {
    let mut shape = DefaultHasher::new();
    let mut names = DefaultHasher::new();
    let mut pending = vec![root];
    for _ in 0..FINGERPRINT_NODES {
        let Some(node) = pending.pop().map(view) else { break };
        std::mem::discriminant(&node).hash(&mut shape);
        match node {
            View::Atom(atom) => atom.split('^').next().hash(&mut names),
            View::Bound(index) => index.hash(&mut shape),
            View::Lambda(_, body) => pending.push(body),
            View::Apply(first, second) | View::Product(first, second) => {
                pending.extend([second, first]);
            }
        }
    }
    shape.finish().hash(&mut names);
    [names.finish(), shape.finish()]
}

impl Scope {
    pub(super) fn new(syntax: Syntax) -> Scope {
        Scope { syntax, context: vec![], names: HashMap::new() }
    }

    /// Gives this name to the binders that look like this one, after any that they have.
    pub fn learn(&mut self, binder: TermId, name: &str, view: &dyn Fn(TermId) -> View) {
        for fingerprint in fingerprints(binder, view) {
            self.names.entry(fingerprint).or_default().push(name.into());
        }
    }

    /// Prints the term at `root`, cut with `…` after `limit` bytes. Render its atoms with the
    /// [`Notation`](super::Notation), and a hole as `_`.
    pub fn term(&self, root: TermId, view: &dyn Fn(TermId) -> View, limit: usize) -> String {
        let mut text = Text::new(limit);
        Printer::in_scope(self, view).print(root, &mut text);
        text.text
    }

    /// The scope under binders with these names, outermost first.
    pub fn under(mut self, names: impl IntoIterator<Item = String>) -> Scope {
        self.context.extend(names);
        self
    }

    /// The scope under the binders of `whole` that stand around the first occurrence of `part`.
    /// It is the same scope if there is no occurrence.
    pub fn around(self, whole: TermId, part: TermId, view: &dyn Fn(TermId) -> View) -> Scope {
        let mut naming = Naming::new(&self);
        let mut seen = HashSet::new();
        // Each term comes with the length of the path to it, and the binder that it is the body of.
        let mut pending = vec![(whole, 0, None)];
        let mut path = vec![];
        let mut found = None;
        while let Some((id, length, binder)) = pending.pop().filter(|_| seen.len() < MOST_SEARCHED)
        {
            path.truncate(length);
            path.extend(binder);
            if id == part && found.is_none() {
                found = Some(path.clone());
            }
            match seen.insert(id).then(|| view(id)) {
                Some(View::Atom(atom)) => naming.avoid(&atom),
                Some(View::Apply(function, argument)) => {
                    pending.extend([(argument, path.len(), None), (function, path.len(), None)]);
                }
                Some(View::Lambda(domain, body) | View::Product(domain, body)) => {
                    pending.extend([(body, path.len(), Some(id)), (domain, path.len(), None)]);
                }
                Some(View::Bound(_)) | None => {}
            }
        }
        let mut names = vec![];
        for binder in found.unwrap_or_default() {
            let name = naming.choose(binder, view, true, self.context.len() + names.len());
            naming.avoid(&name);
            names.push(name);
        }
        self.under(names)
    }

    /// The source's name for the variable of an abstraction or a product. It may capture another.
    pub fn binder_name(&self, binder: TermId, view: &dyn Fn(TermId) -> View) -> Option<&str> {
        let (_, names) = self.candidates(binder, view)?;
        names.first().map(String::as_str).filter(|&name| name != "_")
    }

    /// The names of the source's binders that look most like this one, with their fingerprint.
    fn candidates(
        &self,
        binder: TermId,
        view: &dyn Fn(TermId) -> View,
    ) -> Option<(u64, &[String])> {
        if self.names.is_empty() {
            return None;
        }
        let known = |fingerprint| Some((fingerprint, self.names.get(&fingerprint)?.as_slice()));
        fingerprints(binder, view).into_iter().find_map(known)
    }

    /// The names of the variables bound outside the term, outermost first.
    pub fn context(&self) -> &[String] {
        &self.context
    }
}

/// Chooses the names of the binders of one term, so that none captures anything.
pub(super) struct Naming<'a> {
    scope: &'a Scope,
    /// The atoms of the term, and its loose variables.
    free: HashSet<String>,
    /// The binders around the point that is being printed.
    pub bound: HashSet<String>,
    /// How many binders with each fingerprint have been named.
    named: HashMap<u64, usize>,
}

impl<'a> Naming<'a> {
    pub fn new(scope: &'a Scope) -> Self {
        let free = scope.context.iter().cloned().collect();
        Naming { scope, free, bound: HashSet::new(), named: HashMap::new() }
    }

    /// In a sized type, the name is what stands before `^`.
    pub fn avoid(&mut self, atom: &str) {
        for name in [atom, atom.split('^').next().unwrap_or(atom)] {
            if !self.free.contains(name) {
                self.free.insert(name.into());
            }
        }
    }

    /// Starts the term again, and remembers its atoms.
    pub fn restart(&mut self) {
        self.bound.clear();
        self.named.clear();
    }

    /// The name of a variable that is bound `index` binders outside the term.
    pub fn loose(&mut self, index: usize) -> String {
        let context = &self.scope.context;
        let name = context.iter().rev().nth(index).cloned();
        let name = name.unwrap_or_else(|| format!("y{}", index - context.len()));
        self.avoid(&name);
        name
    }

    pub fn choose(
        &mut self,
        binder: TermId,
        view: &dyn Fn(TermId) -> View,
        is_used: bool,
        level: usize,
    ) -> String {
        let syntax = self.scope.syntax;
        let written = self.written(binder, view);
        if written == Some("_") && !is_used {
            return "_".into();
        }
        let is_free = |name: &String| !self.free.contains(name) && !self.bound.contains(name);
        let written = written.filter(|&name| name != "_");
        let stem = written.filter(|name| name.chars().all(char::is_alphanumeric)).unwrap_or("x");
        let plain = written.map_or(vec!["x", "y", "z"], |name| vec![name]);
        let plain = plain.into_iter().map(|name| syntax.name(name));
        let numbered = (level.max(1)..).map(|number| format!("{stem}{number}"));
        plain.chain(numbered).find(is_free).unwrap_or_default()
    }

    /// Binders that look alike take the source's names in turn.
    fn written(&mut self, binder: TermId, view: &dyn Fn(TermId) -> View) -> Option<&'a str> {
        let (fingerprint, names) = self.scope.candidates(binder, view)?;
        let turn = self.named.entry(fingerprint).or_default();
        let name = &names[*turn % names.len()];
        *turn += 1;
        Some(name)
    }
}
