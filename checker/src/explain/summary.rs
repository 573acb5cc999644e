//! The short form. It replays no rule, and writes a screen or two however large the system is.

use sizecert_certs::{Certificate, RuleId, SymbolId, Term, Translation};
use sizecert_verifier::Fault;
use sizecert_verifier::workbench::{Budget, Result, SizedTheory, Theory};

use super::forest::Forest;
use super::hints::{are_hints, layer_title, measure_line, preface};
use super::loops::Trace;
use super::notation::{Notation, count};
use super::precedence::Precedence;
use super::signature::{Declaration, with_sizes};
use super::subject::Subject;
use super::{Explainer, methods, reworkings};
use crate::rework::restate::has_equations;

const WIDTH: usize = 1000;
const ROOM: usize = 1 << 17;
const SIZED_TYPES: usize = 60;
const MEASURES: usize = 40;
const CLASSES: usize = 12;
const LOOP_STEPS: usize = 30;
/// Of reworkings, of new rules, of universes and of lemma rules.
const FEW: usize = 8;

pub(super) fn write(explainer: &Explainer, certificate: &Certificate) -> Result<String> {
    let statement = certificate.last_statement();
    let entries = statement.terms.len() + statement.symbols.len();
    let budget = Budget::new((1 << 26) + 1024 * entries as u64);
    let notation = Notation::new(explainer, statement, WIDTH, ROOM);
    let mut lines = if certificate.proof.as_loop().is_some() {
        let mut kernel = Theory::load(statement, budget)?;
        Trace::new(&mut kernel, &notation, certificate, LOOP_STEPS, &mut Forest::none())?.lines()
    } else {
        let subject = Subject::new(certificate)?;
        let kernel = subject.with_sizes(subject.theory(budget)?)?;
        let comments = extensions(&kernel, &notation, &subject)?.into_iter();
        notation.refill(ROOM);
        let sizes = termination(&kernel, &notation, &subject)?;
        comments.map(|comment| format!("// {comment}")).chain(sizes).collect()
    };
    if notation.was_cut() {
        lines.push("// Some of this is cut at a `…`: `sizecert explain` shows more.".into());
    }
    Ok(lines.into_iter().map(|line| line + "\n").collect())
}

/// What the sizes cannot be read without: new symbols by their rules, universes and lemmas.
fn extensions(kernel: &SizedTheory, notation: &Notation, subject: &Subject) -> Result<Vec<String>> {
    let mut lines = vec![];
    let certificate = subject.certificate;
    let reworked = certificate.proof.reworkings();
    if !reworked.iter().all(|it| names_symbols_of(kernel, &it.translation)) {
        return Err(Fault::Reference.into());
    }
    for reworking in reworked.iter().take(FEW) {
        lines.push(reworkings::describe(notation, &reworking.translation).1 + ".");
    }
    let new = with_new_symbols(certificate);
    lines.extend(new.iter().take(FEW).map(|&rule| format!("  {}", notation.rule(rule))));
    lines.extend(more(new.len(), FEW, "more new rule"));
    let universes = methods::universes(kernel, notation, subject);
    lines.extend(universes.iter().take(FEW).map(|universe| format!("{}.", universe.text)));
    lines.extend(more(universes.len(), FEW, "more universe"));
    let lemmas = subject.extensions.universes.as_ref().map_or(&[][..], |it| &it.lemmas.rules);
    let lemma = |&(rule, _): &(RuleId, u32)| format!("By induction: {}", notation.rule(rule));
    lines.extend(lemmas.iter().take(FEW).map(lemma));
    lines.extend(more(lemmas.len(), FEW, "more lemma"));
    lines.extend(methods::remarks(kernel, notation, subject));
    let founding = subject.extensions.founding;
    lines.extend(founding.and_then(|layer| methods::negative(kernel, notation, layer)));
    Ok(lines)
}

/// The short form is also asked of certificates that nothing has verified.
fn names_symbols_of(kernel: &Theory, translation: &Translation) -> bool {
    let exists = |&symbol: &SymbolId| (symbol as usize) < kernel.symbols.len();
    match translation {
        Translation::Explicit(symbols) => symbols.iter().all(exists),
        Translation::Uncurry { application, .. } => exists(application),
        _ => true,
    }
}

/// The rules of the last statement that mention a symbol which a reworking has added.
fn with_new_symbols(certificate: &Certificate) -> Vec<RuleId> {
    let statement = certificate.last_statement();
    let mut is_new: Vec<bool> = vec![];
    for &term in &statement.terms {
        is_new.push(match term {
            Term::Symbol(symbol) => symbol as usize >= certificate.statement.symbols.len(),
            Term::Apply(a, b) | Term::Lambda(a, b) | Term::Product(a, b) => {
                is_new[a as usize] || is_new[b as usize]
            }
            _ => false,
        });
    }
    let rules = (0..).zip(&statement.rules);
    let new = rules.filter(|(_, rule)| is_new[rule.left as usize] || is_new[rule.right as usize]);
    new.map(|(id, _)| id).collect()
}

fn termination(
    kernel: &SizedTheory,
    notation: &Notation,
    subject: &Subject,
) -> Result<Vec<String>> {
    let proof = subject.proof;
    let precedence = Precedence::new(kernel, subject)?;
    let total: usize = proof.layers.iter().map(|layer| with_sizes(layer).count()).sum();
    let for_hints = &notation.for_hints(are_hints(notation, subject));
    let mut lines = vec![];
    if total + precedence.measures.len() > 0 {
        lines.push(format!("// {}", preface(notation, subject)));
    }
    let sized = (proof.layers.iter().enumerate())
        .flat_map(|(id, layer)| with_sizes(layer).map(move |sized| (id, sized)));
    let mut current = None;
    for (id, sized) in notation.fitting(sized.take(SIZED_TYPES)) {
        let layer = subject.under(kernel, id)?;
        if current.replace(id) != Some(id) {
            lines.extend(layer_title(subject, id).map(|title| format!("// {title}")));
        }
        kernel.symbols.get(sized.symbol as usize).ok_or(Fault::Reference)?;
        layer.check_sized_type(sized)?;
        lines.push(Declaration::sized(layer, for_hints, sized)?.line());
    }
    let comment = |text: String| format!("// {text}");
    lines.extend(more(total, SIZED_TYPES, "more sized type").map(comment));
    notation.refill(ROOM);
    for &symbol in notation.fitting(precedence.measures.keys().take(MEASURES)) {
        lines.push(measure_line(kernel, for_hints, &precedence, symbol)?);
    }
    lines.extend(more(precedence.measures.len(), MEASURES, "more measure").map(comment));
    lines.extend(order(kernel, notation, &precedence).into_iter().map(comment));
    Ok(lines)
}

/// The precedence, and what else keeps calls and conversions in order.
fn order(kernel: &SizedTheory, notation: &Notation, precedence: &Precedence) -> Vec<String> {
    let Subject { proof, extensions, .. } = precedence.subject;
    let classes = precedence.classes.values().rev();
    let ordered = classes.clone().filter(|class| class.symbols.len() + class.callees.len() > 1);
    let texts = ordered.clone().take(CLASSES).map(|class| class.text(notation));
    let mut lines: Vec<_> = texts.map(|text| format!("Precedence: {text}")).collect();
    lines.extend(more(ordered.count(), CLASSES, "more such line"));
    let unified = classes.filter(|class| class.unified).flat_map(|class| &class.symbols);
    let unified = notation.symbols(unified.copied(), ", ");
    if !unified.is_empty() {
        lines.push(format!("Unification shows which rules a call can reach in: {unified}"));
    }
    if proof.decreases.is_empty() {
        let has_equations = has_equations(&precedence.subject.certificate.statement);
        let but = if has_equations { " but by its equations" } else { "" };
        lines.push(format!("No symbol is recursive{but}, so the precedence is enough."));
    }
    let joins = proof.joins.len();
    if extensions.universes.is_some() && joins > 0 {
        lines.push(format!("Rules that may decide a type: {} joined.", count(joins, "overlap")));
    } else if kernel.type_level_rules && joins > 0 {
        lines.push(format!("Confluence: {} joined.", count(joins, "critical pair")));
    }
    lines
}

fn more(total: usize, shown: usize, noun: &str) -> Option<String> {
    let rest = total.checked_sub(shown).filter(|&rest| rest > 0)?;
    Some(format!("… and {}: see `sizecert explain`.", count(rest, noun)))
}
