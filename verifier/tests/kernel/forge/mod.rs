//! A credulous prover. It reads `.cac` text and writes the routine derivations, with the roles,
//! sizes and measures that a test states. Where a condition fails it writes on as if it held, so
//! that the verdict is the kernel's.

mod convert;
mod derive;
mod loops;
mod sizes;
mod walk;

use std::path::Path;

use sizecert_certs::*;
use sizecert_syntax::{ReadOptions, Source, read_bytes};
use sizecert_verifier::workbench::{Budget, Meaning, Theory};
use sizecert_verifier::{Fault, Verdict, verify};

use derive::Writer;

const NAT: &str = "symbol nat : Type; symbol 0 : nat; symbol s : nat -> nat;";

#[derive(Clone)]
pub struct Forge {
    text: String,
    statement: Statement,
    roles: Vec<Role>,
    assumptions: Vec<Assumption>,
    /// For each layer, its sized types and measures. The first starts with the text's own hints.
    layers: Vec<sizes::Claims>,
    unify: bool,
    reduce_patterns: bool,
    last_occurrence: bool,
}

pub fn read(text: &str) -> Source {
    read_bytes(Path::new("forged.cac"), text.as_bytes(), &ReadOptions::default()).unwrap()
}

pub fn load(statement: &Statement) -> Theory {
    Theory::load(statement, Budget::new(1 << 22)).unwrap()
}

/// Types rank in the order of their declarations, and are invariant. Each constant of a constant
/// type is a constructor, in which every object is accessible, with the size `1 + max`.
pub fn forge(text: &str) -> Forge {
    let Source { statement, hints, .. } = read(text);
    let kernel = load(&statement);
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
    Forge {
        text: text.into(),
        roles: roles.collect(),
        statement,
        assumptions: vec![],
        layers: vec![sizes::Claims::from_hints(hints)],
        unify: false,
        reduce_patterns: false,
        last_occurrence: false,
    }
}

/// The text, after `nat`, `0` and `s`, which are the symbols 0, 1 and 2.
pub fn nat(text: &str) -> Forge {
    forge(&format!("{NAT} {text}"))
}

/// A file of `tests/cases`.
pub fn case(name: &str) -> Forge {
    let path = format!("{}/../tests/cases/{name}.cac", env!("CARGO_MANIFEST_DIR"));
    forge(&std::fs::read_to_string(path).unwrap())
}

impl Forge {
    fn id(&self, name: &str) -> SymbolId {
        self.statement.symbols.iter().position(|symbol| symbol.name == name).unwrap() as SymbolId
    }

    pub fn role(mut self, name: &str, role: Role) -> Forge {
        let id = self.id(name);
        self.roles[id as usize] = role;
        self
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

    /// A certificate for YES.
    pub fn proof(&self) -> Certificate {
        let mut kernel = load(&self.statement);
        let meaning = Meaning::by_ranks(&mut kernel, &self.roles).unwrap_or_default();
        let mut writer = Writer::new(&mut kernel, &meaning);
        let signature = writer.signature();
        let rules = 0..self.statement.rules.len() as RuleId;
        let rules = rules.map(|rule| writer.rule(self, rule)).collect();
        let (joins, roles) = (writer.joins(), self.roles.clone());
        let mut proof =
            Termination { roles, accesses: writer.accesses, rules, joins, ..Default::default() };
        let mut certificate = Certificate {
            statement: self.statement.clone(),
            assumptions: self.assumptions.clone(),
            subtypings: writer.subtypings,
            signature,
            proof: Proof::Terminates(Termination::default()),
        };
        self.add_sizes(&certificate, &mut proof);
        certificate.proof = Proof::Terminates(proof);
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

/// Tampering, and the verdict. The hash is always made right, and all assumptions are granted.
pub trait Forged: Sized {
    fn certificate(&self) -> Certificate;

    fn with(&self, change: impl FnOnce(&mut Certificate)) -> Certificate {
        let mut certificate = self.certificate();
        change(&mut certificate);
        certificate
    }

    fn with_proof(&self, change: impl FnOnce(&mut Termination)) -> Certificate {
        self.with(|certificate| match &mut certificate.proof {
            Proof::Terminates(proof) => change(proof),
            _ => panic!("the certificate is for NO"),
        })
    }

    fn with_loop(&self, change: impl FnOnce(&mut Loop)) -> Certificate {
        self.with(|certificate| match &mut certificate.proof {
            Proof::Loops(proof) => change(proof),
            _ => panic!("the certificate is for YES"),
        })
    }

    #[track_caller]
    fn accepted(&self) {
        let certificate = self.certificate();
        let loops = matches!(certificate.proof, Proof::Loops(_));
        let verdict = verify(&certificate.encode(), Assumption::ALL).map(|found| found.verdict);
        assert_eq!(verdict, Ok(if loops { Verdict::No } else { Verdict::Yes }));
    }

    #[track_caller]
    fn rejected(&self, fault: Fault) {
        match verify(&self.certificate().encode(), Assumption::ALL) {
            Ok(_) => panic!("accepted, and not rejected with {fault:?}"),
            Err(reject) => assert_eq!(reject.fault, fault, "{reject}"),
        }
    }
}

impl Forged for Certificate {
    fn certificate(&self) -> Certificate {
        self.clone()
    }
}

impl Forged for Forge {
    fn certificate(&self) -> Certificate {
        self.proof()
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
