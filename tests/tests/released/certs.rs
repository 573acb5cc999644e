//! `sizecert-certs`.

use sizecert_certs::*;

use crate::each;

/// The example of `docs/format.md`: `f (s $x) --> f $x`.
pub fn example() -> Certificate {
    let symbol = |name: &str, ty: TermId| Symbol { name: name.into(), ty, arity: 0 };
    let variables = vec![Variable { name: "x".into() }];
    let statement = Statement {
        calculus: Calculus::Constructions,
        matching: Matching::Plain,
        terms: vec![
            Term::Type,
            Term::Symbol(0),
            Term::Product(1, 1),
            Term::Symbol(1),
            Term::Symbol(2),
            Term::Variable(0),
            Term::Apply(3, 5),
            Term::Apply(4, 6),
            Term::Apply(4, 5),
        ],
        symbols: vec![symbol("nat", 0), symbol("s", 2), symbol("f", 2)],
        rules: vec![Rule { variables, left: 7, right: 8, firing: Firing::Always }],
    };
    let arrow = vec![
        Step::Symbol { symbol: 0, arguments: vec![] },
        Step::Binder { outer: None, ty: 0 },
        Step::Product { binder: 1, body: 0 },
    ];
    Certificate {
        statement,
        assumptions: vec![],
        subtypings: vec![Subtyping::Size],
        signature: vec![vec![Step::Type], arrow.clone(), arrow],
        proof: Proof::Terminates(termination()),
    }
}

fn termination() -> Termination {
    let monomial = |variables: Vec<Cell>| Monomial { variables, coefficient: 1 };
    let sum: Polynomial = vec![monomial(vec![]), monomial(vec![0])];
    let successor = Size::Max(vec![sum]);
    let s = SizedSymbol {
        symbol: 1,
        sizes: vec![Size::variable(0), successor.clone()],
        sigma: vec![successor],
        rules: vec![],
        exempt: vec![],
    };
    let f = SizedSymbol {
        symbol: 2,
        sizes: vec![Size::variable(0), Size::Infinity],
        sigma: vec![],
        rules: vec![vec![(5, Size::variable(4))]],
        exempt: vec![],
    };
    let call = Step::Symbol { symbol: 2, arguments: vec![Premise { step: 0, subtyping: 0 }] };
    let steps = vec![Step::Variable(0), call];
    Termination {
        roles: vec![
            Role::Type { rank: 0, polarities: vec![] },
            Role::Constructor { accessible: vec![true] },
            Role::Function,
        ],
        accesses: vec![Access::Variable, Access::Symbol(vec![0])],
        rules: vec![RuleProof { arguments: vec![1], equations: vec![], steps, result: 0 }],
        joins: vec![],
        layers: vec![Layer { dimension: 1, symbols: vec![s, f] }],
        decreases: vec![Decrease::Measure {
            component: Call { rule: 0, step: 1 },
            layer: 0,
            measures: vec![Measure { symbol: 2, sizes: vec![Size::variable(0)] }],
        }],
    }
}

#[test]
fn the_example_keeps_its_bytes() {
    let bytes = example().encode();
    assert_eq!(bytes[..12], [&MAGIC[..], &1u32.to_le_bytes()].concat());
    let hash = "dc51b793f5db5cb6dca99a2b52646f7fce8937078beca4ebc1499ec9663fbd0c";
    assert_eq!(sha256_hex(&bytes[12..bytes.len() - 32]), hash);
    assert_eq!(example().statement.sha256(), sha256_hex(&bytes[12..58]));
    assert_eq!(Certificate::decode(&bytes), Ok(example()));
    assert_eq!(Certificate::decode(b"YES"), Err(DecodeError::NotACertificate));
    assert_eq!(Certificate::decode(&bytes[..60]), Err(DecodeError::Damaged));
    let limits: (u32, usize) = (VERSION, MAX_CERTIFICATE_BYTES);
    assert!(limits.0 >= 1 && limits.1 >= 1 << 30);
}

#[test]
fn sizes_and_assumptions_keep_their_functions() {
    assert_eq!(Size::variable(3).as_variable(), Some(3));
    assert_eq!(Size::variable(3).variables().collect::<Vec<Cell>>(), [3]);
    assert_eq!(Size::number(0).parts(), Some((&[vec![]][..], 0)));
    assert_eq!(Assumption::ALL[..2], [Assumption::Confluence, Assumption::SubjectReduction]);
    assert_eq!(Assumption::SubjectReduction.name(), "subject-reduction");
}

#[test]
fn types_keep_their_traits() {
    each!(is_eq: Certificate, Assumption, Proof, Side, Reduction, Rewrite, Subtyping, Premise, Step);
    each!(is_eq: Termination, Role, Polarity, Access, Equation, RuleProof, Join, Layer, SizedSymbol);
    each!(is_eq: Call, Decrease, Measure, Loop, Size, Monomial, Statement, Calculus, Matching, Term);
    each!(is_eq: Symbol, Rule, Variable, Firing, DecodeError);
    each!(is_serde: Certificate, Assumption, Proof, Side, Reduction, Rewrite, Subtyping, Premise);
    each!(is_serde: Step, Termination, Role, Polarity, Access, Equation, RuleProof, Join, Layer);
    each!(is_serde: SizedSymbol, Call, Decrease, Measure, Loop, Size, Monomial, Statement, Calculus);
    each!(is_serde: Matching, Term, Symbol, Rule, Variable, Firing);
    each!(is_copy: Assumption, Side, Rewrite, Premise, Polarity, Call, Calculus, Matching, Term, Firing);
    each!(is_hash: Assumption, Side, Reduction, Rewrite, Subtyping, Premise, Step, Polarity, Access);
    each!(is_hash: Equation, Call, Size, Monomial, Term, Firing);
    each!(is_ord: Assumption, Side, Call, Monomial);
    each!(is_default: Termination, Statement, Calculus, Matching, Firing);
    each!(is_error: DecodeError);
}

/// Never called: it only has to compile.
#[expect(dead_code)]
fn the_other_structs_and_open_variants(reduction: Reduction, join: Join, proof: Loop) {
    let _: [u32; 6] =
        [TermId::MAX, SymbolId::MAX, RuleId::MAX, StepId::MAX, SubtypingId::MAX, AccessId::MAX];
    let Reduction { path, by } = reduction;
    let _ = Reduction { path, by };
    let Join { outer, inner, path, steps } = join;
    let _ = Join { outer, inner, path, steps };
    let Loop { variables, start, reductions, path, instance } = proof;
    let _ = Proof::Loops(Loop { variables, start, reductions, path, instance });
    let _ = Decrease::Unify { component: Call { rule: 0, step: 0 } };
    let _ = (Calculus::FirstOrder, Calculus::LambdaPi, Matching::HigherOrder, Firing::Guarded);
    let _ = [DecodeError::TooLarge, DecodeError::Version(0), DecodeError::Malformed(String::new())];
}

#[expect(dead_code)]
fn the_closed_enums_of_terms(term: Term, side: Side, by: Rewrite, size: Size) {
    match term {
        Term::Type | Term::Hole | Term::Symbol(_) | Term::Bound(_) | Term::Variable(_) => {}
        Term::Apply(_, _) | Term::Lambda(_, _) | Term::Product(_, _) => {}
    }
    let (Side::Left | Side::Right) = side;
    let (Rewrite::Beta | Rewrite::Rule(_) | Rewrite::Equation(_)) = by;
    let (Size::Infinity | Size::Max(_) | Size::Minus(_, _)) = size;
}

#[expect(dead_code)]
fn the_closed_enums_of_derivations(step: Step, subtyping: Subtyping, equation: Equation) {
    match step {
        Step::Type | Step::Variable(_) => {}
        Step::Binder { outer: _, ty: _ } | Step::Bound { context: _, index: _ } => {}
        Step::Symbol { symbol: _, arguments: _ } | Step::Apply { function: _, argument: _ } => {}
        Step::Lambda { binder: _, body: _ } | Step::Product { binder: _, body: _ } => {}
        Step::Reduce { premise: _, reduction: _ } => {}
    }
    match subtyping {
        Subtyping::Same | Subtyping::Size | Subtyping::Lambda(_) => {}
        Subtyping::Apply(_, _) | Subtyping::Product(_, _) | Subtyping::Reduce(_, _, _) => {}
    }
    let (Equation::Flip(_) | Equation::Split(_, _) | Equation::Reduce(_, _)) = equation;
}

#[expect(dead_code)]
fn the_closed_enums_of_left_sides(role: Role, polarity: Polarity, access: Access) {
    match role {
        Role::Function | Role::Constructor { accessible: _ } => {}
        Role::Type { rank: _, polarities: _ } => {}
    }
    let (Polarity::Positive | Polarity::Negative | Polarity::Invariant) = polarity;
    match access {
        Access::Skip | Access::Variable | Access::Symbol(_) | Access::Lambda(_) => {}
        Access::Apply { domain: _, function: _, argument: _ } => {}
        Access::ReduceType(_, _) | Access::ReducePattern(_, _) => {}
    }
}
