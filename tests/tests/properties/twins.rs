//! Proofs for near misses, grafted back. One occurrence of a symbol in a looping theory goes to a twin
//! of the same type. If that theory is proved, the twin is made the symbol again, in the proof too.
//! Its derivations are then right, so only the criterion can reject it.

use std::path::PathBuf;
use std::{env, fs};

use fastrand::Rng;
use sizecert::{Answer, Goal};
use sizecert_certs::{Assumption, Certificate, Role, SymbolId};
use sizecert_syntax::{ReadOptions, read_file};
use sizecert_verifier::verify;

use crate::forge::fields::Fields;
use crate::forge::graft::{merge, termination};
use crate::plain::{System, Term};
use crate::{Tally, answer, case_folder, short, trials};

/// The theories of a folder of cases, and of the folder that `SIZECERT_LOOPING` names.
fn looping(folder: &str) -> Vec<(PathBuf, System)> {
    let folders =
        [case_folder(folder)].into_iter().chain(env::var("SIZECERT_LOOPING").map(Into::into));
    let files = folders.flat_map(|folder| fs::read_dir(folder).unwrap());
    let mut paths: Vec<_> = files.map(|file| file.unwrap().path()).collect();
    paths.sort();
    let system = |path: PathBuf| {
        let source = read_file(&path, &ReadOptions::default()).ok()?;
        Some((path, System::new(&source.statement)?))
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
    let (number, position, symbol) = rng.choice(places)?;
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

#[test]
fn no_proof_of_a_near_miss_fits_the_looping_theory() {
    let mut tally = Tally::new("grafts from twins");
    let theories = [looping("universes/looping"), looping("power/looping")].concat();
    trials(3, |rng| {
        for (path, system) in &theories {
            let Some((near, symbol)) = with_twin(system, rng) else { continue };
            let found = answer(&near.to_string(), Goal::Termination, short() * 3, &[]);
            let Ok(Answer::Yes(proved)) = found else { continue };
            let mut graft = proved.certificate;
            merge(&mut graft, symbol + 1, symbol);
            for forgery in forgeries(&graft, rng) {
                // Such a theory may loop on convertible copies alone, which .cac does not match.
                let Err(reject) = verify(&forgery.encode(), &[Assumption::IdenticalCopies]) else {
                    assert!(system.repeats_a_variable(), "accepted: {}\n{near}", path.display());
                    continue;
                };
                tally.count(format!("rejected: {:?}", reject.fault));
            }
        }
    });
    assert!(tally.of("Level") + tally.of("NotData") > 0, "no graft reaches the levels");
}
