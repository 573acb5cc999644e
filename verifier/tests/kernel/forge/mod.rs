//! A credulous prover. It reads a source and writes the routine derivations, with the roles,
//! sizes and measures that a test states. Where a condition fails it writes on as if it held, so
//! that the verdict is the kernel's.

mod collapse;
mod convert;
mod derive;
mod fill;
mod lemmas;
mod loops;
mod notation;
mod restate;
mod rework;
mod sizes;
mod universes;
mod verdict;
mod walk;

use std::path::Path;

use sizecert_certs::*;
use sizecert_syntax::{ReadOptions, Source, read_bytes, read_file};
use sizecert_verifier::Fault;
use sizecert_verifier::workbench::{Budget, Listing, Meaning, Terms, Theory};

use derive::Writer;
pub use notation::term;
pub use restate::{matched, symbols};
pub use verdict::Forged;

const NAT: &str = "symbol nat : Type; symbol 0 : nat; symbol s : nat -> nat;";

#[derive(Clone)]
pub struct Forge {
    text: String,
    /// The format of `text`.
    extension: &'static str,
    statement: Statement,
    /// The statements before it, each with the translation that leads on.
    earlier: Vec<(Statement, Translation)>,
    extensions: Extensions,
    roles: Vec<Role>,
    assumptions: Vec<Assumption>,
    /// For each layer, its sized types and measures. The first starts with the text's own hints.
    layers: Vec<sizes::Claims>,
    unify: bool,
    /// The arguments that a decrease by subterms chooses.
    subterms: Vec<(SymbolId, u32)>,
    contract: bool,
    reduce_patterns: bool,
    last_occurrence: bool,
}

pub fn read(text: &str) -> Source {
    read_as("cac", text)
}

pub fn read_as(extension: &str, text: &str) -> Source {
    let path = Path::new("forged").with_extension(extension);
    read_bytes(&path, text.as_bytes(), &ReadOptions::default()).unwrap_or_else(|it| panic!("{it}"))
}

pub fn load(statement: &Statement) -> Theory {
    let mut terms = Terms::new(Budget::new(1 << 26)).unwrap();
    let listing = Listing::load_reworked(&mut terms, statement).unwrap();
    Theory::new(terms, &listing).unwrap()
}

/// Types rank in the order of their declarations, and are invariant. Each constant of a constant
/// type is a constructor, in which every object is accessible, with the size `1 + max`.
fn default_roles(statement: &Statement) -> Vec<Role> {
    let kernel = load(statement);
    let roles = (0..).zip(&kernel.symbols).map(|(rank, info)| {
        let builds = info.target.is_some_and(|target| kernel.symbol(target).is_constant_type());
        if info.is_type {
            Role::Type { rank, polarities: vec![Polarity::Invariant; info.takes_type.len()] }
        } else if builds && info.rules.is_empty() {
            Role::Constructor { accessible: info.takes_type.iter().map(|ty| !ty).collect() }
        } else {
            Role::Function
        }
    });
    roles.collect()
}

fn forge_as(extension: &'static str, text: &str) -> Forge {
    from_source(read_as(extension, text), extension, text)
}

/// A file with its imports. It has no text that could be added to.
pub fn file(path: &Path) -> Forge {
    let source = read_file(path, &ReadOptions::default()).unwrap_or_else(|it| panic!("{it}"));
    from_source(source, "dk", "")
}

fn from_source(source: Source, extension: &'static str, text: &str) -> Forge {
    let Source { mut statement, hints, .. } = source;
    if extension == "dk" {
        fill::fill(&mut statement);
    }
    Forge {
        text: text.into(),
        extension,
        roles: default_roles(&statement),
        statement,
        earlier: vec![],
        extensions: Extensions::default(),
        assumptions: vec![],
        layers: vec![sizes::Claims::from_hints(hints)],
        unify: false,
        subterms: vec![],
        contract: false,
        reduce_patterns: false,
        last_occurrence: false,
    }
}

pub fn forge(text: &str) -> Forge {
    forge_as("cac", text)
}

pub fn dedukti(text: &str) -> Forge {
    forge_as("dk", text)
}

/// The text, after `nat`, `0` and `s`, which are the symbols 0, 1 and 2.
pub fn nat(text: &str) -> Forge {
    forge(&format!("{NAT} {text}"))
}

/// The text of a file of `tests/cases`.
pub fn case_text(file: &str) -> String {
    let path = format!("{}/../tests/cases/{file}", env!("CARGO_MANIFEST_DIR"));
    std::fs::read_to_string(path).unwrap()
}

pub fn case(name: &str) -> Forge {
    forge(&case_text(&format!("{name}.cac")))
}

impl Forge {
    #[track_caller]
    pub fn id(&self, name: &str) -> SymbolId {
        notation::symbol(&self.statement, name)
    }

    pub fn name(&self, symbol: SymbolId) -> &str {
        &self.statement.symbols[symbol as usize].name
    }

    pub fn role(mut self, name: &str, role: Role) -> Forge {
        let id = self.id(name);
        self.roles[id as usize] = role;
        self
    }

    pub fn roles(self, roles: Vec<Role>) -> Forge {
        Forge { roles, ..self }
    }

    pub fn function(self, name: &str) -> Forge {
        self.role(name, Role::Function)
    }

    /// `y` or `n` for each argument: whether it is accessible.
    pub fn constructor(self, name: &str, flags: &str) -> Forge {
        self.role(name, Role::Constructor { accessible: flags.chars().map(|c| c == 'y').collect() })
    }

    /// `+`, `-` or `=` for each parameter.
    pub fn ty(self, name: &str, rank: u32, signs: &str) -> Forge {
        let polarity = |sign| match sign {
            '+' => Polarity::Positive,
            '-' => Polarity::Negative,
            _ => Polarity::Invariant,
        };
        self.role(name, Role::Type { rank, polarities: signs.chars().map(polarity).collect() })
    }

    pub fn assume(mut self, assumption: Assumption) -> Forge {
        self.assumptions.push(assumption);
        self
    }

    /// Starts each component with a step of unification.
    pub fn unify(self) -> Forge {
        Forge { unify: true, ..self }
    }

    /// Walks the normal form of each pattern.
    pub fn reduce_patterns(self) -> Forge {
        Forge { reduce_patterns: true, ..self }
    }

    /// Gives a repeated variable the type of its last occurrence.
    pub fn last_occurrence(self) -> Forge {
        Forge { last_occurrence: true, ..self }
    }

    pub fn higher_order(self) -> Forge {
        self.restate(|statement| statement.matching = Matching::HigherOrder)
    }

    /// Changes the statement before anything is derived.
    pub fn restate(mut self, change: impl FnOnce(&mut Statement)) -> Forge {
        change(&mut self.statement);
        self
    }

    pub fn extend(mut self, change: impl FnOnce(&mut Extensions)) -> Forge {
        change(&mut self.extensions);
        self
    }

    /// The last statement, as the extensions have the kernel read it.
    pub fn theory(&self) -> Theory {
        let plain = load(&self.statement);
        let read = match &self.extensions.universes {
            Some(universes) => plain.clone().with_codes(&universes.decoders),
            None if self.extensions.synonyms => plain.clone().with_synonyms(),
            None => return plain,
        };
        read.unwrap_or(plain)
    }

    /// A certificate for YES.
    pub fn proof(&self) -> Certificate {
        let mut kernel = self.theory();
        let mut extensions = self.extensions.clone();
        if let Some(universes) = &mut extensions.universes {
            self.prove_claims(&mut kernel, &mut universes.lemmas);
        }
        let meaning = Meaning::new(&mut kernel, &self.roles, &extensions).unwrap_or_default();
        let mut writer = Writer::new(&mut kernel, &meaning);
        writer.by_heads = extensions.universes.is_some();
        let reworkings = self.reworkings(&mut writer.subtypings);
        let signature = writer.signature();
        let (subtypings, termination) = writer.rules(self, &mut extensions);
        let mut extended = Extended::default();
        extended.reworkings = reworkings;
        extended.extensions = extensions;
        extended.termination = termination;
        let mut certificate = Certificate {
            statement: self.earlier.first().map_or(&self.statement, |first| &first.0).clone(),
            assumptions: self.assumptions.clone(),
            subtypings,
            signature,
            proof: Proof::Extended(Box::new(extended.clone())),
        };
        self.add_sizes(&certificate, &extended.extensions, &mut extended.termination);
        let is_plain = self.earlier.is_empty() && self.extensions == Extensions::default();
        certificate.proof = match is_plain {
            true => Proof::Terminates(extended.termination),
            false => Proof::Extended(Box::new(extended)),
        };
        certificate
    }

    #[track_caller]
    pub fn accepted(&self) {
        self.proof().accepted();
    }

    #[track_caller]
    pub fn rejected(&self, fault: Fault) {
        self.proof().rejected(fault);
    }
}

/// A step at a path of `l` and `r`.
pub fn at(path: &str, by: Rewrite) -> Reduction {
    let side = |letter| if letter == 'l' { Side::Left } else { Side::Right };
    Reduction { path: path.chars().map(side).collect(), by }
}

/// Adds an entry to a table, and gives its index.
pub fn push<T>(table: &mut Vec<T>, entry: T) -> u32 {
    table.push(entry);
    table.len() as u32 - 1
}
