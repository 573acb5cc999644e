//! Random first-order systems with conditions or equations, and a search for their loops that shares
//! no code with the kernel or the checker.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use fastrand::Rng;

/// The most nodes of a term that is followed.
const LARGEST: usize = 14;
/// The most terms in a class, or among the reducts of a test.
const WIDEST: usize = 40;

/// A symbol with its arguments, or a variable, whose name starts with `$`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Tree(&'static str, Vec<Tree>);

type Values = BTreeMap<&'static str, Tree>;

impl Tree {
    fn leaf(name: &'static str) -> Tree {
        Tree(name, vec![])
    }

    fn successor(self) -> Tree {
        Tree("s", vec![self])
    }

    fn size(&self) -> usize {
        1 + self.1.iter().map(Tree::size).sum::<usize>()
    }

    fn variables(&self) -> Vec<&'static str> {
        let own = Some(self.0).filter(|name| name.starts_with('$'));
        own.into_iter().chain(self.1.iter().flat_map(Tree::variables)).collect()
    }

    fn matches(&self, term: &Tree, values: &mut Values) -> bool {
        if self.0.starts_with('$') {
            return values.entry(self.0).or_insert_with(|| term.clone()) == term;
        }
        self.0 == term.0 && self.1.iter().zip(&term.1).all(|(a, b)| a.matches(b, values))
    }

    fn with(&self, values: &Values) -> Tree {
        let rebuilt = || Tree(self.0, self.1.iter().map(|part| part.with(values)).collect());
        values.get(self.0).cloned().unwrap_or_else(rebuilt)
    }

    /// What `at_root` gives at any one position.
    fn anywhere(&self, at_root: &impl Fn(&Tree) -> Vec<Tree>) -> Vec<Tree> {
        let mut found = at_root(self);
        for (place, part) in self.1.iter().enumerate() {
            for new in part.anywhere(at_root) {
                let mut whole = self.clone();
                whole.1[place] = new;
                found.push(whole);
            }
        }
        found
    }

    fn random(heads: &[&'static str], leaves: &[&'static str], depth: u32, rng: &mut Rng) -> Tree {
        if depth == 0 || rng.u8(..3) == 0 {
            return Tree::leaf(leaves[rng.usize(..leaves.len())]);
        }
        let head = heads[rng.usize(..heads.len())];
        Tree(head, (0..arity(head)).map(|_| Tree::random(heads, leaves, depth - 1, rng)).collect())
    }
}

fn arity(symbol: &str) -> usize {
    if matches!(symbol, "s" | "f") { 1 } else { 2 }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)?;
        self.1.iter().try_for_each(|part| write!(f, " ({part})"))
    }
}

/// What a system has beyond plain rules. The equations are those of the symbol `p`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    Conditions,
    Commutative,
    Associative,
}

pub const FEATURES: [Feature; 3] =
    [Feature::Conditions, Feature::Commutative, Feature::Associative];

struct Rule {
    left: Tree,
    right: Tree,
    /// A test and its pattern.
    condition: Option<[Tree; 2]>,
}

pub struct Ground {
    feature: Feature,
    rules: Vec<Rule>,
}

impl Ground {
    pub fn random(feature: Feature, rng: &mut Rng) -> Ground {
        let [zero, x, y] = ["0", "$x", "$y"].map(Tree::leaf);
        let at_most = |a: Tree, b: Tree| Tree("le", vec![a, b]);
        let comparison = [
            (at_most(zero.clone(), x.clone()), zero.clone().successor()),
            (at_most(x.clone().successor(), zero.clone()), zero),
            (at_most(x.clone().successor(), y.clone().successor()), at_most(x, y)),
        ];
        let mut rules =
            Vec::from(comparison.map(|(left, right)| Rule { left, right, condition: None }));
        rules.extend((0..rng.u8(1..=3)).map(|_| Rule::random(feature, rng)));
        Ground { feature, rules }
    }

    /// A term that has an infinite evaluation, if a short search shows one.
    pub fn find_loop(&self, rng: &mut Rng) -> Option<Tree> {
        let starts = self.rules[3..].iter().cycle().take(40).map(|rule| {
            let mut values = Values::new();
            for variable in rule.left.variables() {
                values.insert(variable, Tree::random(&["s", "s", "p"], &["0", variable], 2, rng));
            }
            rule.left.with(&values)
        });
        starts
            .collect::<Vec<_>>()
            .into_iter()
            .find(|start| self.returns(start, &mut vec![], &mut 60))
    }

    /// Whether a path by steps, into arguments and into tests meets an instance of an earlier term.
    fn returns(&self, term: &Tree, path: &mut Vec<Tree>, fuel: &mut u32) -> bool {
        let class = self.class(term);
        if path.iter().any(|old| class.iter().any(|new| old.matches(new, &mut Values::new()))) {
            return true;
        } else if *fuel == 0 || term.size() > LARGEST {
            return false;
        }
        *fuel -= 1;
        let mut next = BTreeSet::new();
        for member in &class {
            next.extend(self.at_root(member, 2).into_iter().chain(member.1.iter().cloned()));
            for rule in &self.rules {
                let mut values = Values::new();
                if let Some([test, _]) = &rule.condition
                    && rule.left.matches(member, &mut values)
                {
                    next.insert(test.with(&values));
                }
            }
        }
        let inner = term.anywhere(&|part| self.at_root(part, 2));
        path.push(term.clone());
        let found = next.into_iter().chain(inner).any(|next| self.returns(&next, path, fuel));
        path.pop();
        found
    }

    /// The reducts of a step at the root, whose tests nest at most `depth` deep.
    fn at_root(&self, term: &Tree, depth: u32) -> Vec<Tree> {
        let mut reducts = vec![];
        for rule in &self.rules {
            let mut values = Values::new();
            if !rule.left.matches(term, &mut values) {
                continue;
            }
            match &rule.condition {
                None => reducts.push(rule.right.with(&values)),
                Some(_) if depth == 0 => {}
                Some([test, pattern]) => {
                    for outcome in closure(test.with(&values), |part| self.at_root(part, depth - 1))
                    {
                        let mut values = values.clone();
                        if pattern.matches(&outcome, &mut values) {
                            reducts.push(rule.right.with(&values));
                        }
                    }
                }
            }
        }
        reducts
    }

    /// Some of the terms that the equations make equal to this one.
    fn class(&self, term: &Tree) -> BTreeSet<Tree> {
        let join = |a: &Tree, b: &Tree| Tree("p", vec![a.clone(), b.clone()]);
        closure(term.clone(), |part| match (self.feature, part.0, &part.1[..]) {
            (Feature::Associative, "p", [Tree("p", inner), c]) => {
                vec![join(c, &part.1[0]), join(&inner[0], &join(&inner[1], c))]
            }
            (Feature::Associative | Feature::Commutative, "p", [a, b]) => vec![join(b, a)],
            _ => vec![],
        })
    }
}

/// Some of the terms that `start` becomes when `step` is applied anywhere, any number of times.
fn closure(start: Tree, step: impl Fn(&Tree) -> Vec<Tree>) -> BTreeSet<Tree> {
    let (mut seen, mut open) = (BTreeSet::from([start.clone()]), vec![start]);
    while let Some(term) = open.pop().filter(|_| seen.len() < WIDEST) {
        let next = term.anywhere(&step).into_iter().filter(|next| next.size() <= LARGEST);
        open.extend(next.filter(|next| seen.insert(next.clone())));
    }
    seen
}

impl Rule {
    fn random(feature: Feature, rng: &mut Rng) -> Rule {
        let conditional = feature == Feature::Conditions;
        let head = [if conditional { "g" } else { "p" }, "f", "p"][rng.usize(..3)];
        let builders: &[&str] = if conditional { &["s"] } else { &["s", "s", "p"] };
        let pattern = |own| Tree::random(builders, &[own, own, own, "$z", "0"], 1, rng);
        let left = Tree(head, ["$x", "$y"][..arity(head)].iter().copied().map(pattern).collect());
        let mut leaves = [left.variables(), left.variables(), vec!["0"]].concat();
        let condition = (conditional && rng.u8(..5) > 0).then(|| {
            let outcome = Tree::random(&["s"], &["0", "0", "0", "$w"], 1, rng);
            let [a, b] = [(); 2].map(|()| Tree::random(&["s", "s", "s", "f"], &leaves, 1, rng));
            leaves.extend(outcome.variables());
            [Tree(if rng.u8(..5) == 0 { "g" } else { "le" }, vec![a, b]), outcome]
        });
        let right = Tree::random(&["s", "s", "f", head, head], &leaves, 2, rng);
        Rule { left, right, condition }
    }
}

/// As a `.cac` file.
impl fmt::Display for Ground {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "symbol nat : Type; symbol 0 : nat; symbol s f : nat -> nat;")?;
        writeln!(f, "symbol le g p : nat -> nat -> nat;")?;
        match self.feature {
            Feature::Conditions => {}
            Feature::Commutative => writeln!(f, "commutative p;")?,
            Feature::Associative => writeln!(f, "associative commutative p;")?,
        }
        for Rule { left, right, condition } in &self.rules {
            let condition =
                condition.iter().map(|[test, outcome]| format!(" | {test} --> {outcome}"));
            writeln!(f, "rule {left} --> {right}{};", String::from_iter(condition))?;
        }
        Ok(())
    }
}
