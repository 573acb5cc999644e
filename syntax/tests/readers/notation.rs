//! Terms in the syntax of their source.

use sizecert_certs::Term;
use sizecert_syntax::Source;
use sizecert_syntax::print::{Notation, Syntax, View};

use crate::{read, sample};

const DK: &str = "A : Type. a : A. P : A -> Type. def f : A -> A -> A. def h : (A -> A) -> A.\n";

fn last_rule(source: &Source, notation: &Notation) -> String {
    notation.rule(&source.statement, source.statement.rules.len() as u32 - 1, 1000)
}

#[test]
fn a_rule_is_printed_as_it_was_written() {
    let cac = "symbol t : Type; symbol a : t; symbol \"+\" h : t;";
    let ari = "(format higher-order) (sort o) (fun a o) (fun |a b| o) (fun h (-> (-> o o) o))";
    let conditional = "(format CTRS oriented) (fun f 2) (fun a 0)";
    for (name, before, rule, after) in [
        (
            "a.cac",
            &*format!("{cac} rule "),
            r#""+" _ $x --> h (\n : t, \m : ?, "+" m n) | a --> $y"#,
            ";",
        ),
        ("a.cac", &format!("{cac} rule "), "h $x --> (n : t) -> (h n -> t) -> Type", ";"),
        ("a.dk", DK, "[x] f _ x --> h (n => f n (h (m : A => x)))", "."),
        ("a.dk", DK, "[] f a a --> f (h (one => one)) (h (two => two))", "."),
        ("a.dk", DK, "[F] h (n => F n) --> (_ => a) (m : (A -> A) -> P (m a) -> A)", "."),
        ("a.dk", &format!("{DK} def {{|⊕|}} : A."), "[] {|⊕|} --> {|⊕|}", "."),
        (
            "a.ari",
            ari,
            "(rule (h (lambda ((n o)) (F n))) ((lambda ((g (-> o (-> o o) o))) a) |a b|))",
            "",
        ),
        ("a.ari", conditional, "(rule (f x a) y (= x (f y a)) (= y a))", ""),
        ("a.trs", "(VAR x y) (RULES ", "+(s(x), 0) -> s(y) | x -> -(y, 0), y -> 0", ")"),
    ] {
        let source = read(name, [before, rule, after].concat());
        assert_eq!(last_rule(&source, &Notation::of(&source)), rule);
    }
}

#[test]
fn a_definition_keeps_the_names_of_its_parameters() {
    let source = read("a.dk", [DK, "def d (n : A) (p : P n) : P n := p."].concat());
    let notation = Notation::of(&source);
    assert_eq!(notation.declaration(&source.statement, 5, 100), "d : n : A -> P n -> P n");
    assert_eq!(last_rule(&source, &notation), "[] d --> n : A => p : P n => p");
}

#[test]
fn an_export_is_printed_as_lambdapi() {
    let text = "def {|⊕|} : A -> A. [x] {|⊕|} x --> h (n => h (m : A => f n m)). Q : n : A -> P n -> Type.";
    let source = read("a.dk", ["(; Exported by Lambdapi: ;)\n", DK, text].concat());
    let notation = Notation::of(&source);
    assert_eq!(last_rule(&source, &notation), "⊕ $x ↪ h (λ n, h (λ m : A, f n m))");
    assert_eq!(notation.declaration(&source.statement, 6, 100), "Q : Π n : A, P n → TYPE");
    assert_eq!(notation.name("Nat.{|+|}"), "+");
    assert_eq!(notation.name("{|a b|}"), "{|a b|}");
}

#[test]
fn a_binder_captures_nothing() {
    let source = read("m.dk", [DK, "[] f a a --> h (a => f a m.a)."].concat());
    assert_eq!(last_rule(&source, &Notation::of(&source)), "[] f a a --> h (a1 => f a1 a)");

    let table = [View::Bound(0), View::Bound(1), View::Apply(1, 0), View::Atom("x^a".into())];
    let table = [&table[..], &[View::Lambda(3, 2), View::Lambda(3, 4)]].concat();
    let view = |id: u32| table[id as usize].clone();
    let scope = Notation::default().scope([], []);
    assert_eq!(scope.term(5, &view, 100), r"\y : x^a, \z : x^a, y z");
    assert_eq!(scope.under(["y".into()]).term(4, &view, 100), r"\z : x^a, y z");
}

#[test]
fn a_part_of_a_rule_has_the_names_of_the_binders_around_it() {
    let source = read("a.dk", [DK, "[x] f x _ --> h (n => h (m => f m n))."].concat());
    let (statement, notation) = (&source.statement, Notation::of(&source));
    let variables = notation.variables_of(&statement.rules[0], 1);
    assert_eq!(variables, ["x", "y", "z"]);
    let view = |id| notation.view(statement, &variables, id);
    let body = |term: &Term| if let Term::Lambda(_, body) = *term { Some(body) } else { None };
    let call = statement.terms.iter().find_map(body).unwrap();
    let scope = notation.scope([0], []).around(statement.rules[0].right, call, &view);
    let inner = statement.terms.iter().position(|term| body(term).is_some()).unwrap();
    assert_eq!(scope.binder_name(inner as u32, &view), Some("m"));
    assert_eq!(scope.context(), ["n", "m"]);
    assert_eq!(scope.term(call, &view, 100), "f m n");
}

#[test]
fn invented_names_avoid_the_authors() {
    let source = read("a.dk", "x : Type.");
    assert_eq!(Notation::of(&source).variables(["_", "y", "y"], 1), ["z", "y", "u", "v"]);
}

#[test]
fn no_name_can_steer_a_terminal_and_any_term_is_cut() {
    let view = |id| if id == 0 { View::Atom("a".into()) } else { View::Lambda(id - 1, id - 1) };
    for syntax in [Syntax::Cac, Syntax::Dedukti, Syntax::Lambdapi, Syntax::Ari, Syntax::Functional]
    {
        let notation = Notation::default().with_syntax(syntax);
        assert!(notation.name("a\n\x1B\u{202E}").chars().all(|c| c.is_ascii_graphic()));
        let printed = notation.scope([], []).term(200, &view, 50);
        assert!(printed.ends_with('…') && printed.len() <= 53, "{printed}");
    }
}

#[test]
fn the_excerpt_of_xtc_is_the_rule() {
    for text in [sample("plus.xml").into(), sample("plus.xml").replace('\n', "")] {
        let source = read("a.xml", &*text);
        for (place, item) in [
            (source.rule_places[1], "+(s(x), y) -> s(+(x, y))"),
            (source.symbol_places[3], "s : term -> term"),
        ] {
            let shown = source.diagnostic(place, "here").to_string();
            let [_, line, caret] = shown.lines().collect::<Vec<_>>()[..] else { panic!("{shown}") };
            assert_eq!(&line[caret.len() - 1..], item);
        }
    }
}
