//! Tree types, tree functions, and the proof of each claim by induction.

use std::collections::BTreeMap;

use serde::Serialize;
use sizecert_certs::{Case, Claim, Lemmas, RuleId, TermId};
use sizecert_verifier::Fault;
use sizecert_verifier::workbench::{Induction, Node, Result, Sequent, SizedTheory, Theory, Trees};

use super::notation::{Notation, Scope};

/// The variables of a claim after these get their numbers for names.
const MOST_NAMED: u32 = 1 << 10;

#[derive(Serialize)]
pub(super) struct LemmaAccount {
    pub trees: Vec<TreeType>,
    /// Each is defined from earlier ones.
    pub functions: Vec<String>,
    /// Those that a lemma rule matches on.
    pub matched: Vec<String>,
    pub claims: Vec<ClaimAccount>,
}

#[derive(Serialize)]
pub(super) struct TreeType {
    pub name: String,
    /// The value of a stuck term.
    pub default: String,
}

#[derive(Serialize)]
pub(super) struct ClaimAccount {
    /// `max x y = x or y`, with no codes.
    pub text: String,
    pub induction: String,
    /// The lemma rules that it justifies.
    pub rules: Vec<RuleId>,
    pub proof: Vec<ProofLine>,
}

/// A case, and the step that gave it.
#[derive(Serialize)]
pub(super) struct ProofLine {
    /// How many splits and choices it stands under.
    pub depth: usize,
    /// `case x = s u`, `by rule 2`, `by the hypothesis`.
    pub step: String,
    pub goal: String,
    /// Whether its left side is one of its right sides.
    pub closed: bool,
}

/// How a case came from the one before.
enum Arrival {
    /// The variable, and its tree.
    Split(TermId, TermId),
    Rewrite(String),
}

struct Line {
    depth: usize,
    arrival: Option<Arrival>,
    case: Sequent,
    closed: bool,
}

impl LemmaAccount {
    pub fn new(kernel: &mut SizedTheory, notation: &Notation, proof: &Lemmas) -> Result<Self> {
        let trees = kernel.meaning().levels().ok_or(Fault::Combination)?.trees.clone();
        let mut rules = BTreeMap::<usize, Vec<RuleId>>::new();
        for &(rule, claim) in &proof.rules {
            rules.entry(claim as usize).or_default().push(rule);
        }
        let mut sequents = vec![];
        let mut claims = vec![];
        for (id, claim) in notation.fitting(proof.claims.iter().enumerate()) {
            let sides = [claim.left].into_iter().chain(claim.rights.iter().copied());
            let sides = sides.map(|side| kernel.ids[side as usize]).collect();
            let induction = kernel.terms.make(Node::Variable(claim.induction))?;
            sequents.push(Sequent { sides, induction });
            let rules = rules.remove(&id).unwrap_or_default();
            claims.push(ClaimAccount::new(kernel, notation, (&trees, &sequents), claim, rules)?);
        }
        let tree = |&default| {
            let name = notation.symbol(kernel.symbol(default).target?);
            Some(TreeType { name, default: notation.symbol(default) })
        };
        let name = |&symbol| notation.symbol(symbol);
        let matched =
            proof.functions.iter().filter(|&&it| kernel.meaning().accessible(it).is_some());
        Ok(LemmaAccount {
            trees: notation.fitting(&proof.defaults).filter_map(tree).collect(),
            functions: notation.fitting(&proof.functions).map(name).collect(),
            matched: notation.fitting(matched).map(name).collect(),
            claims,
        })
    }
}

impl ClaimAccount {
    /// The claim is the last of `claims`.
    fn new(
        kernel: &mut Theory,
        notation: &Notation,
        (trees, claims): (&Trees, &[Sequent]),
        claim: &Claim,
        rules: Vec<RuleId>,
    ) -> Result<ClaimAccount> {
        let own = &claims[claims.len() - 1];
        let (sorts, _) = trees.sorts(&kernel.terms, &own.sides)?;
        let mut induction = Induction { trees, claims, sorts };
        let lines = prove(kernel, notation, &mut induction, claim)?;
        let variables = induction.sorts.keys().last().map_or(0, |last| MOST_NAMED.min(*last) + 1);
        let written = rules.first().map_or(0, |&rule| kernel.rule(rule).variables);
        let scope = &notation
            .scope(&rules[..rules.len().min(1)], variables.saturating_sub(written) as usize);
        let show = |term| notation.term(&kernel.terms, scope, term);
        let line = |Line { depth, arrival, case, closed }| {
            let step = match arrival {
                None => "as it stands".into(),
                Some(Arrival::Split(variable, tree)) => {
                    format!("case {} = {}", show(variable), show(tree))
                }
                Some(Arrival::Rewrite(fact)) => format!("by {fact}"),
            };
            ProofLine { depth, step, goal: sequent(kernel, notation, scope, &case), closed }
        };
        Ok(ClaimAccount {
            text: sequent(kernel, notation, scope, own),
            induction: show(own.induction),
            proof: notation.fitting(lines).map(line).collect(),
            rules,
        })
    }
}

fn sequent(kernel: &Theory, notation: &Notation, scope: &Scope, case: &Sequent) -> String {
    let show = |&side: &TermId| notation.term(&kernel.terms, scope, side);
    format!(
        "{} = {}",
        show(&case.sides[0]),
        notation.list(case.sides[1..].iter().map(show), " or ")
    )
}

/// Each case that the proof goes through, in order.
fn prove(
    kernel: &mut Theory,
    notation: &Notation,
    induction: &mut Induction,
    claim: &Claim,
) -> Result<Vec<Line>> {
    let own = induction.claims.len() - 1;
    let case = induction.claims[own].clone();
    let mut open = vec![Line { depth: 0, arrival: None, case, closed: false }];
    let mut lines = vec![];
    for step in notation.fitting(&claim.proof) {
        let mut line = open.pop().ok_or(Fault::NotProved)?;
        let cases = induction.step(kernel, &line.case, step)?;
        notation.spend(64 * cases.len());
        // The steps of a case stand below the line that opens it.
        let opens = matches!(line.arrival, Some(Arrival::Split(..)));
        let depth = line.depth + usize::from(opens || cases.len() > 1 && line.arrival.is_some());
        let count = cases.len();
        for (index, case) in cases.into_iter().enumerate().rev() {
            let choice = if count > 1 { format!(", alternative {}", index + 1) } else { "".into() };
            let arrival = match *step {
                Case::Split(variable) => split(kernel, variable, &line.case, &case)?,
                Case::Rule { rule, .. } => Arrival::Rewrite(format!("rule {rule}")),
                Case::Claim { claim, .. } if claim as usize == own => {
                    Arrival::Rewrite(format!("the hypothesis{choice}"))
                }
                Case::Claim { claim, .. } => Arrival::Rewrite(format!("claim {claim}{choice}")),
                _ => return Err(Fault::Unsupported.into()),
            };
            open.push(Line { depth, arrival: Some(arrival), case, closed: false });
        }
        line.closed = *step == Case::Close;
        if line.arrival.is_some() || line.closed {
            lines.push(line);
        }
    }
    Ok(lines)
}

/// Reads the variable's tree off the two cases. One that no side holds stays as it is.
fn split(kernel: &mut Theory, variable: u32, before: &Sequent, after: &Sequent) -> Result<Arrival> {
    let name = kernel.terms.make(Node::Variable(variable))?;
    let parts = |case: &Sequent| [&case.sides[..], &[case.induction]].concat();
    for (pattern, instance) in parts(before).into_iter().zip(parts(after)) {
        let bindings = kernel.matches(pattern, instance, false)?.unwrap_or_default();
        if let Some(&(tree, _)) = bindings.get(&variable) {
            return Ok(Arrival::Split(name, tree));
        }
    }
    Ok(Arrival::Split(name, name))
}
