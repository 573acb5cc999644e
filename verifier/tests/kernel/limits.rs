//! Short certificates that describe huge things, and long honest ones.

use sizecert_certs::*;
use sizecert_verifier::workbench::{Budget, Derivation, EMPTY, Goal, Left, Meaning, Theory, check};
use sizecert_verifier::{Fault, verify};

use crate::forge::{Forged, at, nat, push, read};
use crate::universes::logic;

/// `node(t, t)`, `depth` times over, from `leaf`: a tree with `2^depth` leaves.
fn doubled(terms: &mut Vec<Term>, leaf: Term, depth: u32, node: fn(TermId, TermId) -> Term) -> u32 {
    (0..depth).fold(push(terms, leaf), |term, _| push(terms, node(term, term)))
}

/// `symbol term term`, likewise.
fn tree(terms: &mut Vec<Term>, symbol: SymbolId, leaf: Term, depth: u32) -> TermId {
    let symbol = push(terms, Term::Symbol(symbol));
    (0..depth).fold(push(terms, leaf), |term, _| {
        let partial = push(terms, Term::Apply(symbol, term));
        push(terms, Term::Apply(partial, term))
    })
}

/// A type with `2^depth` slots.
fn wide_type(depth: u32) -> Certificate {
    nat("symbol f : nat;").function("f").with(|c| {
        c.statement.symbols[3].ty =
            doubled(&mut c.statement.terms, Term::Symbol(0), depth, Term::Product);
        for ty in (0..depth).map(|level| 2 * level) {
            let binder = Step::Binder { outer: None, ty };
            c.signature[3].extend([binder, Step::Product { binder: ty + 1, body: ty }]);
        }
    })
}

/// `f` matches a tree with `2^depth` leaves. `more` follows the rule.
fn wide_left(depth: u32, more: &str) -> Certificate {
    let text = "symbol pair : nat -> nat -> nat; symbol f : nat -> nat; rule f 0 --> 0;";
    nat(&format!("{text} {more}")).with(|Certificate { statement, .. }| {
        let pattern = tree(&mut statement.terms, 3, Term::Symbol(1), depth);
        let head = push(&mut statement.terms, Term::Symbol(4));
        statement.rules[0].left = push(&mut statement.terms, Term::Apply(head, pattern));
    })
}

fn walk_by(certificate: Certificate, depth: u32, step: fn(AccessId) -> Access) -> Certificate {
    certificate.with_proof(|proof| {
        let skip = push(&mut proof.accesses, Access::Skip);
        proof.rules[0].arguments[0] =
            (0..depth).fold(skip, |inner, _| push(&mut proof.accesses, step(inner)));
    })
}

fn wide_walk(depth: u32) -> Certificate {
    walk_by(wide_left(depth, ""), depth, |inner| Access::Symbol(vec![inner; 2]))
        .with_proof(|proof| proof.layers.clear())
}

fn wide_overlap(depth: u32) -> Certificate {
    walk_by(wide_left(depth, "symbol T : Type; rule T --> nat;"), 0, Access::Lambda)
}

/// A loop that matches such a tree.
fn wide_match(depth: u32) -> Certificate {
    let text = "symbol pair : nat -> nat -> nat; symbol f : nat -> nat;
        rule f $x --> f (pair $x $x); rule pair 0 0 --> 0;";
    let looping =
        nat(text).looping(1, "\\x : nat, f x").with(|Certificate { statement, .. }| {
            statement.rules[1].left = tree(&mut statement.terms, 3, Term::Variable(0), depth);
            statement.rules[1].variables = statement.rules[0].variables.clone();
            statement.rules[1].right = push(&mut statement.terms, Term::Variable(0));
        });
    looping.with_loop(|proof| {
        proof.reductions = vec![at("", Rewrite::Rule(0)); depth as usize];
        proof.reductions.extend([at("r", Rewrite::Rule(1)), at("", Rewrite::Rule(0))]);
    })
}

/// A call that is unified with such a tree.
fn wide_unification(depth: u32) -> Certificate {
    let doubling = "symbol g : nat -> nat; rule g 0 --> g (f (pair 0 0));";
    let text = "symbol pair : nat -> nat -> nat; symbol f : nat -> nat; rule f 0 --> 0;";
    let certificate = nat(&format!("{text} {doubling}")).proof();
    let mut certificate = walk_by(certificate, 0, Access::Lambda);
    let Certificate { statement, subtypings, proof: Proof::Terminates(proof), .. } =
        &mut certificate
    else {
        unreachable!()
    };
    let terms = &mut statement.terms;
    let mut apply = |symbol, argument: &dyn Fn(&mut Vec<Term>) -> TermId| {
        let (symbol, argument) = (push(terms, Term::Symbol(symbol)), argument(terms));
        push(terms, Term::Apply(symbol, argument))
    };
    statement.rules[0].left = apply(4, &|terms| tree(terms, 3, Term::Symbol(2), depth));
    let inner = apply(4, &|terms| tree(terms, 3, Term::Variable(0), depth));
    statement.rules[1].right = apply(5, &|_| inner);
    statement.rules[1].left = apply(5, &|terms| push(terms, Term::Variable(0)));
    statement.rules[1].variables = vec![Variable { name: "x".into() }];
    let subtyping = push(subtypings, Subtyping::Size);
    let symbol = |symbol, step, count| Step::Symbol {
        symbol,
        arguments: vec![Premise { step, subtyping }; count],
    };
    let mut steps = vec![Step::Variable(0)];
    steps.extend((0..depth).map(|step| symbol(3, step, 2)));
    steps.extend([symbol(4, depth, 1), symbol(5, depth + 1, 1)]);
    proof.rules[1].steps = steps;
    proof.rules[1].arguments = vec![push(&mut proof.accesses, Access::Variable)];
    proof.decreases = vec![Decrease::Unify { component: Call { rule: 1, step: depth + 2 } }];
    certificate
}

/// A loop whose terms have about `2^steps` distinct subterms.
fn growing_term(steps: u32) -> Certificate {
    let text = "symbol f : (nat -> nat) -> nat;
        rule f (\\x : nat, $F x) --> f (\\x : nat, $F ($F x));";
    let looping = nat(text).higher_order().false_loop(0, "f (\\x : nat, s x)");
    looping.with_loop(|proof| proof.reductions = vec![at("", Rewrite::Rule(0)); steps as usize])
}

/// A pattern `s (s ... $x)` of this depth, where `sigma` is the size of `s`.
fn growing_size(depth: u32, sigma: &str) -> Certificate {
    let pattern = format!("{}$x{}", "(s ".repeat(depth as usize), ")".repeat(depth as usize));
    let forge = nat(&format!("symbol f : nat^a -> nat; rule f {pattern} --> 0;"));
    let Proof::Terminates(sized) = nat("").sizes("s", sigma).proof().proof else { unreachable!() };
    let Layer { dimension, mut symbols } = sized.layers[0].clone();
    let mut sizes: Vec<_> = (0..dimension).map(Size::variable).collect();
    sizes.resize(2 * dimension as usize, Size::Infinity);
    symbols.push(SizedSymbol {
        symbol: 3,
        sizes,
        sigma: vec![],
        rules: vec![vec![]],
        exempt: vec![],
    });
    forge.with_proof(|proof| proof.layers[0] = Layer { dimension, symbols })
}

/// Many patterns, each with many size variables.
fn many_cells(depth: u32) -> Certificate {
    let dimension = 100;
    let variables = || (0..2 * dimension).map(Size::variable);
    let zeros = || vec![Size::Max(vec![]); dimension as usize];
    let sizes = variables().chain(zeros()).collect();
    let pair = SizedSymbol { symbol: 3, sizes, sigma: zeros(), rules: vec![], exempt: vec![] };
    let sizes = vec![Size::Infinity; 2 * dimension as usize];
    let f = SizedSymbol { symbol: 4, sizes, sigma: vec![], rules: vec![vec![]], exempt: vec![] };
    wide_walk(depth).with_proof(|p| p.layers = vec![Layer { dimension, symbols: vec![pair, f] }])
}

/// A call that keeps its size, under `change`, with its layer checked and measured `times` over.
fn measured(times: u32, change: impl FnOnce(&mut SizedSymbol, &mut Measure)) -> Certificate {
    nat("symbol f : nat^a -> nat; rule f $x --> f $x;").with_proof(|proof| {
        let Decrease::Measure { measures, .. } = &mut proof.decreases[0] else { unreachable!() };
        change(&mut proof.layers[0].symbols[2], &mut measures[0]);
        proof.layers = vec![proof.layers[0].clone(); times as usize];
        proof.decreases = vec![proof.decreases[0].clone(); times as usize];
    })
}

/// Each kind of hostile certificate at a given scale, with what it gets at the scale 2.
fn hostile(scale: u32) -> Vec<(&'static str, Certificate, Option<Fault>)> {
    let (many, cycle) = (scale as usize * scale as usize, Some(Fault::CallCycle));
    let zero = Monomial { variables: vec![], coefficient: 0 };
    let padded = |f: &mut SizedSymbol, _: &mut _| {
        f.rules[0].insert(0, (3, Size::Max(vec![vec![zero; many]])));
    };
    let repeated = |f: &mut SizedSymbol, _: &mut _| {
        f.rules[0].splice(..0, vec![(3, Size::Infinity); many]);
    };
    let multiset = |_: &mut _, f: &mut Measure| f.sizes = vec![Size::Max(vec![]); many];
    let matrix = "nat^a -> nat^max(a, b+c) | nat^b -> nat^(a*b + c) | nat^c -> nat^(b + a*c)";
    vec![
        ("slots", wide_type(scale), None),
        ("walk", wide_walk(scale), None),
        ("overlaps", wide_overlap(scale), None),
        ("matching", wide_match(scale), None),
        ("unification", wide_unification(scale), cycle.clone()),
        ("terms", growing_term(scale), Some(Fault::Conclusion)),
        ("degree", growing_size(scale, "nat^a -> nat^(a*a)"), None),
        ("polynomials", growing_size(scale, matrix), None),
        ("cells", many_cells(scale.min(14)), None),
        ("padded size", measured(8 * scale, padded), cycle.clone()),
        ("repeated choice", measured(8 * scale, repeated), cycle.clone()),
        ("multiset", measured(1, multiset), cycle),
    ]
}

#[test]
fn what_blows_up_meets_the_limit() {
    let fault = |certificate| check(&certificate, Budget::new(200_000)).err().map(|r| r.fault);
    for (name, certificate, expected) in hostile(2) {
        assert_eq!(fault(certificate), expected, "{name}");
    }
    for (name, certificate, _) in hostile(30) {
        assert_eq!(fault(certificate), Some(Fault::WorkLimit), "{name}");
    }
}

/// A benchmark: run it with `--release`, under `time -v`.
#[test]
#[ignore = "spends the whole limit on work, many times"]
fn the_whole_limit_is_spent_quickly() {
    for (name, certificate, _) in hostile(60) {
        let (bytes, start) = (certificate.encode(), std::time::Instant::now());
        let fault = verify(&bytes, &[]).expect_err(name).fault;
        println!("{name}: {} bytes, {fault:?} after {:.2?}", bytes.len(), start.elapsed());
    }
}

/// The head has no slot, so the dimension costs the certificate no bytes.
#[test]
fn a_dimension_is_paid_for_before_it_is_allocated() {
    let forge =
        nat("symbol f : (A : Type) -> A -> A; rule f $A $x --> (\\B : Type, $x) (nat -> nat);");
    let with = |dimension| {
        let (sizes, sigma, rules, exempt) = (vec![], vec![], vec![vec![]], vec![]);
        let symbols = vec![SizedSymbol { symbol: 3, sizes, sigma, rules, exempt }];
        forge.with_proof(|proof| proof.layers = vec![Layer { dimension, symbols }])
    };
    with(9).accepted();
    with(1 << 24).rejected(Fault::WorkLimit);
    with(u32::MAX).rejected(Fault::Overflow);
}

#[test]
fn variants_are_paid_for() {
    let with = |count: usize| {
        let pairs = |each: &str| {
            (0..count).fold("0".into(), |rest: String, x| {
                format!("p {} ({rest})", each.replace('#', &format!("$x{x}")))
            })
        };
        let symbols = "symbol p : nat -> nat -> nat; symbol f : nat -> nat;";
        let forge = nat(&format!("{symbols} rule f ({}) --> {};", pairs("(p # #)"), pairs("#")));
        let restated = forge.translated("", |_| Translation::Identity);
        let variants = restated.with_reworking(|it| it.translation = Translation::Variants);
        check(&variants, Budget::new(200_000)).unwrap_err().fault
    };
    assert_eq!(with(3), Fault::Count);
    assert_eq!(with(40), Fault::WorkLimit);
}

#[test]
fn a_shared_claim_is_paid_for() {
    let with = |depth| {
        let forge = logic("symbol p : nat -> nat -> nat;").trees(&["0"], &[]).claim("0 = 0", &[]);
        let (p, zero) = (forge.id("p"), Term::Symbol(forge.id("0")));
        let mut certificate = forge.proof();
        let side = tree(&mut certificate.statement.terms, p, zero, depth);
        let certificate = certificate.with_universes(|universes| {
            universes.lemmas.claims[0].left = side;
            universes.lemmas.claims[0].rights = vec![side];
        });
        check(&certificate, Budget::new(200_000)).err().map(|reject| reject.fault)
    };
    assert_eq!(with(3), None);
    assert_eq!(with(60), Some(Fault::WorkLimit));
}

#[test]
fn padding_buys_no_work() {
    for bytes in [0, 1000, 4 << 20, 1 << 30] {
        let budget = Budget::for_certificate(bytes);
        budget.next_item();
        assert_eq!(budget.spend(1 << 28), Ok(()));
        assert_eq!(budget.spend(1), Err(Fault::WorkLimit.into()));
    }
}

#[test]
fn a_long_certificate_has_a_capped_reserve_for_its_later_items() {
    for (bytes, reserve) in [(4 << 20, 0), ((4 << 20) + 10, 2560), (1 << 30, 1 << 33)] {
        let budget = Budget::for_certificate(bytes);
        assert_eq!(budget.left(), (1 << 28) + reserve);
        budget.spend(1 << 28).unwrap();
        budget.next_item();
        assert_eq!(budget.left(), reserve);
        assert_eq!(budget.spend(reserve.min(1 << 28) as usize), Ok(()));
        assert_eq!(budget.spend(1), Err(Fault::WorkLimit.into()));
    }
}

#[test]
fn a_shared_subterm_is_rewritten_once() {
    let text = "symbol pair : nat -> nat -> nat; symbol f : nat -> nat;
        rule f $x --> pair $x (f $x);";
    let shared = nat(text).looping(0, "f 0").with(|Certificate { statement, .. }| {
        let terms = &mut statement.terms;
        let Term::Apply(_, call) = terms[statement.rules[0].right as usize] else { unreachable!() };
        let (pair, wide) = (push(terms, Term::Symbol(3)), tree(terms, 3, Term::Variable(0), 60));
        let partial = push(terms, Term::Apply(pair, wide));
        statement.rules[0].right = push(terms, Term::Apply(partial, call));
    });
    assert_eq!(check(&shared, Budget::new(200_000)).err(), None);
}

#[test]
fn a_shared_subterm_is_sorted_once() {
    let text = "calculus first_order; symbol t : Type; symbol pair : t -> t -> t;";
    let mut statement = read(text).statement;
    let wide = tree(&mut statement.terms, 1, Term::Variable(0), 60);
    let theory = Theory::load(&statement, Budget::new(200_000)).unwrap();
    assert_eq!(theory.is_one_sorted(vec![theory.ids[wide as usize]]), Ok(true));
}

#[test]
fn a_shared_subtyping_is_checked_once() {
    let mut statement = Statement::default();
    let wide = doubled(&mut statement.terms, Term::Type, 60, Term::Product);
    let mut subtypings = vec![Subtyping::Same];
    subtypings.extend((0..60).map(|half| Subtyping::Product(half, half)));
    let mut theory = Theory::load(&statement, Budget::new(200_000)).unwrap();
    let wide = theory.ids[wide as usize];
    assert_eq!(Derivation::new(&mut theory, &subtypings).subtype(60, wide, wide), Ok(()));
}

/// These two walks visit each occurrence of a variable or a slot, however it is shared.
#[test]
fn a_shared_subterm_with_no_variable_and_no_slot_is_passed_over() {
    let mut statement = Statement::default();
    let wide = doubled(&mut statement.terms, Term::Type, 60, Term::Product);
    let mut theory = Theory::load(&statement, Budget::new(200_000)).unwrap();
    let (wide, pattern) = (theory.ids[wide as usize], theory.terms.variable(0).unwrap());
    assert_eq!(theory.terms.linearize(wide, 0).map(|linear| linear.0), Ok(wide));
    let goal = Goal { access: 0, pattern, expected: wide, context: EMPTY, accessible: true };
    let walked =
        Left::new(&mut theory, &Meaning::default(), &[], 0).access(&Access::Variable, goal);
    assert_eq!(walked.err(), None);
}

/// On a stack with eight bytes for each level.
#[test]
fn nothing_recurses_on_depth() {
    const DEPTH: u32 = 16_000;
    let shallow = nat("symbol f : nat -> nat; rule f $x --> s (f $x);");
    let deep = shallow.looping(1, "\\x : nat, f x").with(|Certificate { statement, .. }| {
        let Term::Apply(s, call) = statement.terms[statement.rules[0].right as usize] else {
            unreachable!()
        };
        statement.rules[0].right =
            (0..DEPTH).fold(call, |term, _| push(&mut statement.terms, Term::Apply(s, term)));
    });
    let deep = deep.with_loop(|proof| proof.path = vec![Side::Right; DEPTH as usize]);
    let thread = std::thread::Builder::new().stack_size(8 * DEPTH as usize);
    thread.spawn(move || deep.accepted()).unwrap().join().unwrap();
}
