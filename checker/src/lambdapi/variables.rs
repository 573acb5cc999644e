//! Names for the variables of a line of an export.
//!
//! Lambdapi calls those of a rule `x0`, `x1`, …, and bound ones `v` and a number that any edit shifts.
//! A new name is no other word of the line, so a poor match costs only a familiar name.

use std::collections::{HashMap, HashSet};

use super::lines::{is_name, quote};
use super::outline::{Rule, tally};

/// `rule` is the one that the line was made from.
pub(super) fn names<'a>(words: &[&'a str], rule: Option<&Rule>) -> HashMap<&'a str, String> {
    let listed = words.iter().position(|word| *word == "]").filter(|_| words[0] == "[");
    let (list, rest) = words.split_at(listed.unwrap_or(0));
    let of_rule: Vec<&str> = list.iter().copied().filter(|word| is_name(word)).collect();
    let binders = binders(rest);
    let mut taken: HashSet<String> = words.iter().map(|word| word.to_string()).collect();
    let mut names = HashMap::new();
    if let Some(rule) = rule {
        let exported = tally(rest.iter().copied().filter(|word| of_rule.contains(word)));
        for (variable, name) in certain_pairs(&exported, &rule.variables) {
            names.extend(taken.insert(quote(name)).then(|| (variable, quote(name))));
        }
        if binders.len() == rule.binders.len() {
            name_binders(&binders, &rule.binders, &taken, &mut names);
        }
        // A written name on another variable would mislead.
        taken.extend(rule.variables.iter().map(|(name, _)| quote(name)));
    }
    taken.extend(names.values().cloned());
    let letters = ["x", "y", "z", "u", "v", "w"].into_iter().map(String::from);
    let mut fresh =
        letters.chain((1..).map(|n: u64| format!("y{n}"))).filter(|it| !taken.contains(it));
    for variable in of_rule.into_iter().chain(binders.iter().map(|binder| binder.variable)) {
        names.entry(variable).or_insert_with(|| fresh.next().unwrap_or_default());
    }
    names
}

/// Implicit arguments add variables, at times add occurrences, and keep the order. So a variable has
/// its name back if the earliest and the latest way to fit the written ones in agree on it.
fn certain_pairs<'a, 'w>(
    exported: &[(&'a str, usize)],
    written: &'w [(String, usize)],
) -> Vec<(&'a str, &'w str)> {
    let (places, counts) = (0..exported.len(), written.iter().map(|(_, count)| *count));
    let both_ways = |fits: fn(&usize, &usize) -> bool| {
        let fit = |places: Vec<usize>, counts: Vec<usize>| {
            let mut places = places.into_iter();
            let place = |count| places.find(|&place| fits(&exported[place].1, &count));
            counts.into_iter().map(place).collect::<Option<Vec<_>>>()
        };
        let earliest = fit(places.clone().collect(), counts.clone().collect());
        earliest.zip(fit(places.clone().rev().collect(), counts.clone().rev().collect()))
    };
    let (earliest, latest) =
        both_ways(usize::eq).or_else(|| both_ways(usize::ge)).unwrap_or_default();
    (earliest.into_iter().zip(latest.into_iter().rev()).zip(written))
        .filter(|((first, last), (name, _))| first == last && name != "_")
        .map(|((place, _), (name, _))| (exported[place].0, &**name))
        .collect()
}

struct Binder<'a> {
    variable: &'a str,
    /// How many of the others stand around it.
    depth: usize,
}

/// Each is `(v1 : A -> B)`, `(v1 : A => t)` or `(v1 => t)`, or `((v1 : A := u) => t)`.
fn binders<'a>(words: &[&'a str]) -> Vec<Binder<'a>> {
    let is_numbered = |name: &str| name.strip_prefix('v').is_some_and(|n| n.parse::<u64>().is_ok());
    // For each open parenthesis, how many binders stand around what is in it.
    let (mut binders, mut open) = (vec![], vec![]);
    for at in 0..words.len() {
        let depth = open.last().copied().unwrap_or(0);
        match words[at..] {
            ["(", variable, " ", ":" | "=", ..] if is_numbered(variable) => {
                binders.push(Binder { variable, depth });
                if at > 0 && words[at - 1] == "(" {
                    // It may be a `let`, whose scope goes on.
                    open.pop();
                    open.push(depth + 1);
                }
                open.push(depth + 1);
            }
            ["(", ..] => open.push(depth),
            [")", ..] => _ = open.pop(),
            _ => {}
        }
    }
    binders
}

/// Two binders may have one name, unless one stands around the other.
fn name_binders<'a>(
    binders: &[Binder<'a>],
    written: &[String],
    taken: &HashSet<String>,
    names: &mut HashMap<&'a str, String>,
) {
    let mut around = vec![];
    for (binder, name) in binders.iter().zip(written) {
        around.truncate(binder.depth);
        if name != "_" && !around.contains(&name) && !taken.contains(&quote(name)) {
            names.insert(binder.variable, quote(name));
        }
        around.push(name);
    }
}
