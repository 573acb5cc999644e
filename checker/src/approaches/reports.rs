//! Which approach's obstacles a MAYBE shows.

use std::collections::BTreeSet;

use sizecert_certs::Calculus;
use sizecert_syntax::Source;

use super::prepare::Prepared;
use crate::report::{Cause, Obstacle, Report};
use crate::show;
use crate::typing::out_of_time;

pub(super) fn of_one(obstacle: Obstacle) -> Report {
    Report { obstacles: vec![obstacle], decreasing: vec![] }
}

/// `found` has the obstacles of the approaches that got as far as a search.
pub(super) fn best(
    source: &Source,
    rooms: Vec<Option<Prepared>>,
    mut found: Vec<(usize, Vec<Obstacle>)>,
    is_late: bool,
) -> Report {
    let mut reports = vec![];
    for (index, prepared) in rooms.into_iter().enumerate() {
        let Some(prepared) = prepared else { continue };
        let searched =
            found.iter_mut().find(|it| it.0 == index).map(|it| std::mem::take(&mut it.1));
        let obstacles = searched.or_else(|| prepared.outline.as_ref().err().cloned());
        reports
            .extend(obstacles.filter(|it| !it.is_empty()).map(|obstacles| (prepared, obstacles)));
    }
    let best =
        reports.into_iter().min_by_key(|(prepared, obstacles)| rank(source, prepared, obstacles));
    let mut report =
        best.map_or_else(Report::default, |(prepared, obstacles)| of(source, &prepared, obstacles));
    report.obstacles.retain(|obstacle| obstacle.cause != Cause::TimeLimit);
    if is_late || report.obstacles.is_empty() {
        report.obstacles.insert(0, out_of_time(source));
    }
    report
}

/// An assumption that would give a proof helps most. Universes tell more of a logic than the paper's
/// criterion does. Otherwise the rules as written are easiest to read about.
fn rank(source: &Source, prepared: &Prepared, obstacles: &[Obstacle]) -> (u8, usize) {
    let firm =
        obstacles.iter().filter(|it| it.assumption.is_none() && it.cause != Cause::TimeLimit);
    let problem = &prepared.problem;
    let has_universes = problem.extensions.universes.is_some()
        || obstacles.iter().any(|it| it.cause == Cause::Universes);
    match firm.count() {
        0 if obstacles.iter().any(|it| it.assumption.is_some()) => {
            let assumptions: BTreeSet<_> = obstacles.iter().map(|it| it.assumption).collect();
            (0, assumptions.len())
        }
        _ if obstacles.iter().any(|it| it.cause == Cause::Hint) => (1, 0),
        count if has_universes && source.statement.calculus != Calculus::Constructions => {
            (2, count)
        }
        _ if !problem.is_reworked() => (3, 0),
        _ => (4, 0),
    }
}

fn of(source: &Source, prepared: &Prepared, mut obstacles: Vec<Obstacle>) -> Report {
    if obstacles.iter().any(|obstacle| obstacle.assumption.is_none()) {
        obstacles.splice(..0, prepared.problem.remarks.iter().cloned());
    }
    let decreasing = decreasing(source, prepared, &obstacles);
    for obstacle in &mut obstacles {
        obstacle.rule = obstacle.rule.and_then(|rule| prepared.problem.origins[rule as usize]);
    }
    // The variants of one rule often fail for one reason.
    obstacles.dedup_by(|a, b| a.diagnostic == b.diagnostic);
    Report { obstacles, decreasing }
}

/// The defined symbols that no obstacle touches. What can be assumed is not about decrease.
fn decreasing(source: &Source, prepared: &Prepared, obstacles: &[Obstacle]) -> Vec<String> {
    let Ok(outline) = &prepared.outline else { return vec![] };
    let kernel = &outline.elaboration.kernel;
    let is_about_decrease =
        |it: &&Obstacle| it.assumption.is_none() && it.cause != Cause::Confluence;
    let rules = obstacles.iter().filter(is_about_decrease).filter_map(|obstacle| obstacle.rule);
    let origins: BTreeSet<_> =
        rules.filter_map(|rule| prepared.problem.origins[rule as usize]).collect();
    let is_clear = |&rule: &u32| {
        prepared.problem.origins[rule as usize].is_some_and(|it| !origins.contains(&it))
    };
    let own = (0..).zip(&kernel.symbols).take(source.statement.symbols.len());
    let clear =
        own.filter(|(_, info)| !info.rewrites.is_empty() && info.rewrites.iter().all(is_clear));
    clear.map(|(symbol, _)| show::symbol(source, symbol)).collect()
}
