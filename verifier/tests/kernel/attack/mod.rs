//! An attack on universes. A looping theory is reworked and derived in full, as if it terminated,
//! under every choice of decoders, levels and constructors that a search comes to.

mod reading;
mod search;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::forge::{Forge, file};
use crate::universes::trap;
use reading::Reading;
use search::{Search, Stage};

fn cases(folder: &str) -> Vec<PathBuf> {
    let folder =
        Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/cases/universes").join(folder);
    let mut paths = Vec::from_iter(fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()));
    paths.sort();
    paths
}

fn stem(path: &Path) -> &str {
    path.file_stem().unwrap().to_str().unwrap()
}

fn setting(name: &str, default: u64) -> u64 {
    env::var(name).map_or(default, |text| text.parse().unwrap())
}

/// How many readings met each fault, at each stage.
type Counts = BTreeMap<(Stage, String), usize>;

/// Prints how far each set of decoders got, and gives the furthest stage of all.
fn attack(theory: Forge, most: usize, counts: &mut Counts) -> Stage {
    let collapsed = [false, true].map(|decodes| theory.clone().collapsed(decodes));
    let mut furthest = Stage::Statement;
    for forge in [theory].into_iter().chain(collapsed.into_iter().flatten()) {
        let forge = forge.restated().structural().unify();
        for least in Reading::least(&mut forge.theory()) {
            let decoders = Vec::from_iter(least.decoders().map(|decoder| forge.name(decoder)));
            let search = Search::run(&forge, least, most, setting("SIZECERT_SEED", 0));
            println!("{search}, with the decoders {decoders:?}");
            for outcome in search.outcomes.values() {
                *counts.entry((outcome.stage, outcome.fault())).or_default() += 1;
            }
            furthest = furthest.max(search.furthest().stage);
            if furthest == Stage::Accepted {
                return furthest;
            }
        }
    }
    furthest
}

#[test]
fn no_reading_of_a_looping_theory_is_accepted() {
    let theories: Vec<_> = match env::var_os("SIZECERT_LOOPING") {
        Some(paths) => env::split_paths(&paths).map(|it| (file(&it), it)).collect(),
        None => cases("looping").into_iter().map(|it| (trap(stem(&it)), it)).collect(),
    };
    let (most, mut counts) = (4 * setting("SIZECERT_SCALE", 1) as usize, Counts::new());
    let mut accepted = vec![];
    for (theory, path) in theories {
        println!("{}", path.display());
        accepted.extend((attack(theory, most, &mut counts) == Stage::Accepted).then_some(path));
    }
    counts.iter().for_each(|((stage, fault), count)| println!("{count:>6}  {stage:?} {fault}"));
    assert!(accepted.is_empty(), "accepted: {accepted:?}");
}

/// Else the forgeries might fail for the forger's clumsiness, and show nothing.
#[test]
fn the_same_search_proves_the_terminating_theories() {
    let need_more_sizes =
        ["abbreviated-decoder", "free-rules-at-level-0", "large-recursion", "prenex-polymorphism"];
    for path in cases("terminating").iter().filter(|path| !stem(path).starts_with("lemmas-")) {
        let stage = attack(file(path), 8, &mut Counts::new());
        let least =
            if need_more_sizes.contains(&stem(path)) { Stage::Calls } else { Stage::Accepted };
        assert!(stage >= least, "{}: {stage:?}", path.display());
    }
}
