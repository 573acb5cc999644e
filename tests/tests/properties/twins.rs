//! Proofs for near misses, grafted back. One occurrence of a symbol in a looping theory goes to a twin
//! of the same type. If that theory is proved, the twin is made the symbol again, in the proof too.
//! Its derivations are then right, so only the criterion can reject it.

use std::path::PathBuf;
use std::time::Duration;
use std::{env, fs};

use fastrand::Rng;
use sizecert::{Answer, Goal};
use sizecert_certs::{Certificate, Role, SymbolId};
use sizecert_syntax::{ReadOptions, read_file};
use sizecert_verifier::verify;

use crate::forge::fields::Fields;
use crate::forge::graft::{merge, termination};
use crate::plain::{System, Term};
use crate::{Tally, answer, case_folder, read, short, trials};

/// The files that `SIZECERT_LOOPING` lists, or else the near misses among the cases.
fn looping() -> Vec<System> {
    let folders = ["universes/looping", "power/looping"].map(case_folder);
    let files = folders.into_iter().flat_map(|folder| fs::read_dir(folder).unwrap());
    let mut paths: Vec<_> = match env::var_os("SIZECERT_LOOPING") {
        Some(listed) => env::split_paths(&listed).collect(),
        None => files.map(|file| file.unwrap().path()).collect(),
    };
    paths.sort();
    let system = |path: PathBuf| {
        let source = read_file(&path, &ReadOptions::default()).ok()?;
        // A .cac file cannot have a variable that only a right side has.
        let is_bound = |[left, right]: &[Term; 2]| {
            right.subterms().iter().all(|it| !matches!(it, Term::Free(_)) || left.contains(it))
        };
        System::new(&source.statement).filter(|system| system.rules.iter().all(is_bound))
    };
    paths.into_iter().filter_map(system).collect()
}

/// The system with a twin declared right after some symbol, and in one of its places. Then that symbol.
fn with_twin(system: &System, rng: &mut Rng) -> Option<(System, SymbolId)> {
    let mut changed = system.clone();
    let rights = changed.rules.iter_mut().map(|[_, right]| right);
    let mut places = vec![];
    for (number, term) in changed.types.iter_mut().chain(rights).enumerate() {
        for (position, part) in term.subterms().into_iter().enumerate() {
            places.extend(if let Term::Symbol(of) = *part {
                Some((number, position, of))
            } else {
                None
            });
        }
    }
    let (number, position, symbol) =
        rng.choice(places).filter(|it| system.types[it.2] != Term::Hole)?;
    for term in changed.types.iter_mut().chain(changed.rules.iter_mut().flatten()) {
        *term = term.map(0, &mut |leaf, _| match *leaf {
            Term::Symbol(later) if later > symbol => Some(Term::Symbol(later + 1)),
            _ => None,
        });
    }
    let rights = changed.rules.iter_mut().map(|[_, right]| right);
    let term = changed.types.iter_mut().chain(rights).nth(number)?;
    *term = term.with(position, Term::Symbol(symbol + 1));
    changed.names.insert(symbol + 1, format!("{} twin", system.names[symbol]));
    changed.types.insert(symbol + 1, changed.types[symbol].clone());
    Some((changed, symbol as SymbolId))
}

/// The graft as it is, with other levels, and with one more field of its proof changed.
fn forgeries(graft: &Certificate, rng: &mut Rng) -> Vec<Certificate> {
    let mut forgeries = vec![graft.clone(); 20];
    for (count, forgery) in forgeries.iter_mut().enumerate().skip(1) {
        for role in &mut termination(forgery).roles {
            match role {
                Role::Type { rank, .. } if count < 4 => *rank = count as u32 - 1,
                Role::Type { rank, .. } if rng.bool() => *rank = rng.u32(..4),
                Role::Constructor { .. } if count >= 12 && rng.u8(..4) == 0 => {
                    *role = Role::Function
                }
                _ => {}
            }
        }
    }
    let mut fields = Fields::new(graft);
    forgeries.extend((0..20).filter_map(|_| Some(fields.change("/proof/", rng)?.0)));
    forgeries
}

/// Counts the faults of the forgeries that one twin gives, if its theory is proved in time.
fn attack(system: &System, limit: Duration, tally: &mut Tally, rng: &mut Rng) {
    let Some((near, symbol)) = with_twin(system, rng) else { return };
    let Ok(Answer::Yes(proved)) = answer(&near.to_string(), Goal::Termination, limit, &[]) else {
        return;
    };
    let mut graft = proved.certificate;
    merge(&mut graft, symbol + 1, symbol);
    for forgery in forgeries(&graft, rng) {
        match verify(&forgery.encode(), &[]) {
            Err(reject) => tally.count(format!("rejected: {:?}", reject.fault)),
            // Such a theory may loop on convertible copies alone, which .cac does not match.
            Ok(_) if system.repeats_a_variable() => tally.count("accepted, for identical copies"),
            Ok(_) => panic!("a graft is accepted for\n{near}"),
        }
    }
}

#[test]
fn no_proof_of_a_near_miss_fits_the_looping_theory() {
    let mut tally = Tally::new("grafts from twins");
    let theories = looping();
    println!("theories: {}", theories.len());
    trials(2, |rng| theories.iter().for_each(|system| attack(system, short(), &mut tally, rng)));
}

/// Else they would be rejected for the forger's clumsiness, and show nothing.
#[test]
fn grafts_from_twins_get_as_far_as_the_levels() {
    let text = "symbol U : Type; symbol El : U -> Type; symbol u : U; rule El u --> U;
        symbol pi : (a : U) -> (El a -> U) -> U; rule El (pi $a $b) --> (x : El $a) -> El ($b x);";
    let system = System::new(&read(text).statement).unwrap();
    let (mut tally, rng) = (Tally::new("grafts on Type : Type"), &mut Rng::with_seed(0));
    (0..40).for_each(|_| attack(&system, Duration::from_secs(3600), &mut tally, rng));
    assert!(tally.of("Level") > 0);
}
