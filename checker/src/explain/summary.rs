//! The short form. It replays no rule, and writes a screen or two however large the system is.

use sizecert_certs::{Certificate, Proof, Termination};
use sizecert_verifier::Fault;
use sizecert_verifier::workbench::{Budget, Meaning, Result, SizedTheory, Theory};

use super::Explainer;
use super::forest::Forest;
use super::hints::{are_hints, layer_title, measure_line, preface};
use super::loops::Trace;
use super::notation::{Notation, count};
use super::precedence::Precedence;
use super::signature::{Declaration, with_sizes};

const WIDTH: usize = 1000;
const ROOM: usize = 1 << 17;
const SIZED_TYPES: usize = 60;
const MEASURES: usize = 40;
const CLASSES: usize = 12;
const LOOP_STEPS: usize = 30;

pub(super) fn write(explainer: &Explainer, certificate: &Certificate) -> Result<String> {
    let statement = &certificate.statement;
    let entries = statement.terms.len() + statement.symbols.len();
    let mut kernel = Theory::load(statement, Budget::new((1 << 26) + 1024 * entries as u64))?;
    let notation = Notation::new(explainer, statement, WIDTH, ROOM);
    let mut lines = match &certificate.proof {
        Proof::Terminates(proof) => {
            let meaning = Meaning::by_ranks(&mut kernel, &proof.roles)?;
            termination(&SizedTheory::new(kernel, meaning)?, &notation, proof)?
        }
        Proof::Loops(proof) => {
            let forest = &mut Forest::none();
            Trace::new(&mut kernel, &notation, certificate, proof, LOOP_STEPS, forest)?.lines()
        }
        _ => return Err(Fault::Unsupported.into()),
    };
    if notation.was_cut() {
        lines.push("// Some of this is cut at a `…`: `sizecert explain` shows more.".into());
    }
    Ok(lines.into_iter().map(|line| line + "\n").collect())
}

fn termination(
    kernel: &SizedTheory,
    notation: &Notation,
    proof: &Termination,
) -> Result<Vec<String>> {
    let (precedence, layers) = (Precedence::new(kernel, proof)?, &proof.layers[..]);
    let total: usize = layers.iter().map(|layer| with_sizes(layer).count()).sum();
    let for_hints = &notation.for_hints(are_hints(notation, layers));
    let mut lines = vec![];
    if total + precedence.measures.len() > 0 {
        if layers.iter().any(|layer| layer.dimension == 0) {
            return Err(Fault::Dimension.into());
        }
        lines.push(format!("// {}", preface(notation, layers)));
    }
    let sized = (layers.iter().enumerate())
        .flat_map(|(id, layer)| with_sizes(layer).map(move |sized| (id, layer.dimension, sized)));
    let mut current = None;
    for (id, dimension, sized) in notation.fitting(sized.take(SIZED_TYPES)) {
        if layers.len() > 1 && current.replace(id) != Some(id) {
            lines.push(format!("// {}", layer_title(id, dimension)));
        }
        kernel.symbols.get(sized.symbol as usize).ok_or(Fault::Reference)?;
        kernel.under(&layers[id]).check_sized_type(sized)?;
        lines.push(Declaration::sized(kernel, for_hints, dimension, sized)?.line());
    }
    lines.extend(more(total, SIZED_TYPES, "more sized type"));
    notation.refill(ROOM);
    for &symbol in notation.fitting(precedence.measures.keys().take(MEASURES)) {
        lines.push(measure_line(kernel, for_hints, &precedence, layers, symbol)?);
    }
    lines.extend(more(precedence.measures.len(), MEASURES, "more measure"));
    let classes = precedence.classes.values().rev();
    let ordered = classes.clone().filter(|class| class.symbols.len() + class.callees.len() > 1);
    let texts = ordered.clone().take(CLASSES).map(|class| class.text(notation));
    lines.extend(texts.map(|text| format!("// Precedence: {text}")));
    lines.extend(more(ordered.count(), CLASSES, "more such line"));
    let unified = classes.filter(|class| class.unified).flat_map(|class| &class.symbols);
    match notation.symbols(unified.copied(), ", ") {
        names if names.is_empty() => {}
        names => {
            lines.push(format!("// Unification shows which rules a call can reach in: {names}"))
        }
    }
    if proof.decreases.is_empty() {
        lines.push("// No symbol is recursive, so the precedence is enough.".into());
    }
    if kernel.type_level_rules && !proof.joins.is_empty() {
        lines.push(format!("// Confluence: {} joined.", count(proof.joins.len(), "critical pair")));
    }
    Ok(lines)
}

fn more(total: usize, shown: usize, noun: &str) -> Option<String> {
    let rest = total.checked_sub(shown).filter(|&rest| rest > 0)?;
    Some(format!("// … and {}: see `sizecert explain`.", count(rest, noun)))
}
