//! Takes the steps of an earlier proof again, so that the solver sees only what an edit has touched.
//!
//! Symbols are matched by name. Nothing is believed: a layer is used only if it holds of today's rules.

use rustc_hash::FxHashMap;
use sizecert_certs::{
    Assumption, Certificate, Decrease, Layer, Measure, Proof, RuleId, SizedSymbol, Statement,
    SymbolId, Term,
};
use sizecert_verifier::workbench::{Component, LayerKind};
use sizecert_verifier::{Method, Verified, verify};

use super::draft::Draft;
use super::plan::Move;
use super::{Search, System};

/// An earlier proof, in today's numbers.
struct Earlier<'a> {
    layers: &'a [Layer],
    kinds: Vec<LayerKind>,
    /// For each symbol of that time, the one of today.
    symbols: Vec<Option<SymbolId>>,
    /// For each rule of that time, its place among those of its head.
    ordinals: Vec<usize>,
    /// Each measure step, with its layer.
    steps: Vec<(u32, Vec<Measure>)>,
    /// The steps that measure each symbol.
    steps_of: FxHashMap<SymbolId, Vec<usize>>,
    /// The draft of each layer that has been needed, if it still holds.
    drafts: FxHashMap<u32, Option<usize>>,
}

impl Search<'_> {
    /// Splits the open components as the earlier proof did, if there is one, and where it can.
    /// That proof is verified first, since its numbers are used as indices.
    pub(super) fn recall(&mut self) {
        let earlier = self.outline.options.earlier.as_ref().filter(|_| !self.open.is_empty());
        let verified = earlier.and_then(|it| verify(&it.encode(), Assumption::ALL).ok());
        let Some(Verified { certificate, .. }) = &verified else { return };
        let statement = self.outline.elaboration.statement();
        let Some(mut earlier) = Earlier::new(certificate, statement) else { return };
        let mut left = vec![];
        while !(self.stop)()
            && let Some(task) = self.open.pop()
        {
            match self.repeat_step(&mut earlier, &task.component) {
                Some(rest) => self.simplify(rest, None),
                None => left.push(task),
            }
        }
        self.open.extend(left.into_iter().rev());
    }

    fn repeat_step(
        &mut self,
        earlier: &mut Earlier,
        component: &Component,
    ) -> Option<Vec<Component>> {
        let heads = self.system().heads(component);
        let known = heads.iter().filter_map(|head| earlier.steps_of.get(head));
        let mut steps: Vec<usize> = known.flatten().copied().collect();
        steps.sort_unstable();
        steps.dedup();
        steps.into_iter().find_map(|step| {
            let (layer, mut measures) = earlier.steps[step].clone();
            measures.retain(|measure| heads.binary_search(&measure.symbol).is_ok());
            self.allow_work(self.total_slots());
            let draft = self.recalled_draft(earlier, layer)?;
            let system = System::of(self.outline);
            let valuation = self.drafts[draft].valuation(system);
            // With no calls, this checks that the measures fit today's sized types.
            valuation.measure(&[], system.obligations, &measures, &Default::default()).ok()?;
            let strict = self.drafts[draft].compare(system, component, &measures).ok()?.ok()?;
            let step = Move::Measure { draft, measures };
            strict.contains(&true).then(|| self.record(component, step, &strict))
        })
    }

    fn recalled_draft(&mut self, earlier: &mut Earlier, layer: u32) -> Option<usize> {
        if let Some(&known) = earlier.drafts.get(&layer) {
            return known;
        }
        let is_allowed = match earlier.kinds[layer as usize] {
            LayerKind::Plain => true,
            LayerKind::Signed(_) => self.may_use(Method::Signed),
            LayerKind::Founding => false,
        };
        let draft = earlier.draft(layer, self.system()).filter(|_| is_allowed).map(|draft| {
            self.drafts.push(draft);
            self.drafts.len() - 1
        });
        earlier.drafts.insert(layer, draft);
        draft
    }
}

impl<'a> Earlier<'a> {
    fn new(certificate: &'a Certificate, today: &Statement) -> Option<Earlier<'a>> {
        let (proof, then) = (certificate.proof.termination()?, certificate.last_statement());
        let symbols = same_symbols(then, today);
        let (mut steps, mut steps_of) = (vec![], FxHashMap::<_, Vec<_>>::default());
        for decrease in &proof.decreases {
            let Decrease::Measure { layer, measures, .. } = decrease else { continue };
            let carry = |measure: &Measure| {
                Some(Measure { symbol: symbols[measure.symbol as usize]?, ..measure.clone() })
            };
            let mut measures: Vec<Measure> = measures.iter().filter_map(carry).collect();
            measures.sort_by_key(|measure| measure.symbol);
            for measure in &measures {
                steps_of.entry(measure.symbol).or_default().push(steps.len());
            }
            steps.push((*layer, measures));
        }
        let (layers, ordinals, drafts) = (&proof.layers, ordinals(then), FxHashMap::default());
        let kinds = match &certificate.proof {
            Proof::Extended(extended) => LayerKind::of_each(layers, &extended.extensions).ok()?,
            _ => vec![LayerKind::Plain; layers.len()],
        };
        Some(Earlier { layers, kinds, symbols, ordinals, steps, steps_of, drafts })
    }

    /// None if a type or a rule has changed so that the layer no longer holds.
    fn draft(&self, layer: u32, system: System) -> Option<Draft> {
        let Layer { dimension, symbols } = &self.layers[layer as usize];
        let carry = |sized: &SizedSymbol| {
            let symbol = self.symbols[sized.symbol as usize]?;
            let rules = &system.kernel.symbol(symbol).rules;
            let same_rule = |&rule: &RuleId| rules.get(self.ordinals[rule as usize]).copied();
            let exempt = sized.exempt.iter().filter_map(same_rule).collect();
            Some(SizedSymbol { symbol, exempt, rules: vec![vec![]; rules.len()], ..sized.clone() })
        };
        let mut symbols: Vec<SizedSymbol> = symbols.iter().filter_map(carry).collect();
        symbols.sort_by_key(|sized| sized.symbol);
        let (kind, dimension) = (self.kinds[layer as usize], *dimension);
        let mut draft = Draft::settled(Layer { dimension, symbols }, kind);
        let valuation = draft.valuation(system);
        let fits = |sized| valuation.check_sized_type(sized).is_ok();
        let holds = draft.layer.symbols.iter().all(fits) && draft.holds(system);
        holds.then_some(draft)
    }
}

/// One to one. A Dedukti symbol gains or loses its module when another file becomes the first.
fn same_symbols(then: &Statement, today: &Statement) -> Vec<Option<SymbolId>> {
    fn bare(name: &str) -> &str {
        name.split_once('.').map_or(name, |(_, bare)| bare)
    }
    let names = today.symbols.iter().map(|symbol| &*symbol.name);
    let mut free: FxHashMap<&str, SymbolId> = names.zip(0..).collect();
    let qualified = |name: &str| if name.contains('.') { free.remove(name) } else { None };
    let mut same: Vec<_> = then.symbols.iter().map(|it| &*it.name).map(qualified).collect();
    let mut left: Vec<_> = free.into_iter().collect();
    // The first of them wins: an old module comes before the one that imports it.
    left.sort_by_key(|&(_, id)| std::cmp::Reverse(id));
    let mut free: FxHashMap<_, _> = left.into_iter().map(|(name, id)| (bare(name), id)).collect();
    for (symbol, same) in then.symbols.iter().zip(&mut same).filter(|(_, same)| same.is_none()) {
        *same = free.remove(bare(&symbol.name));
    }
    same
}

fn ordinals(statement: &Statement) -> Vec<usize> {
    let mut counts = FxHashMap::<Term, usize>::default();
    let ordinal = |rule: &sizecert_certs::Rule| {
        let mut head = statement.terms[rule.left as usize];
        while let Term::Apply(function, _) = head {
            head = statement.terms[function as usize];
        }
        let count = counts.entry(head).or_default();
        *count += 1;
        *count - 1
    };
    statement.rules.iter().map(ordinal).collect()
}
