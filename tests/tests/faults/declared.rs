//! A simply typed source fires a rule only at the types that it declares.

use sizecert_certs::{Certificate, Term};
use sizecert_tests::Scratch;

use crate::passed_off;

const ILL_TYPED: &str = "this rule is ill typed at the types that it declares";

pub fn sort(name: &str) -> String {
    format!("<type><basic>{name}</basic></type>")
}

pub fn arrow(domain: &str, codomain: &str) -> String {
    format!("<type><arrow>{}{}</arrow></type>", sort(domain), sort(codomain))
}

fn call(name: &str, argument: &str) -> String {
    format!("<funapp><name>{name}</name><arg>{argument}</arg></funapp>")
}

/// One rule over `f : a -> a`, `c : a -> a`, `g : (a -> a) -> a` and `d : b`, with the variable `X`.
fn xtc(left: &str, right: &str, declared: &str) -> String {
    let function = |name: &str, types: &[String]| {
        let types = format!("<typeDeclaration>{}</typeDeclaration>", types.concat());
        format!("<funcDeclaration><name>{name}</name>{types}</funcDeclaration>")
    };
    let functions = [
        function("f", &[sort("a"), sort("a")]),
        function("c", &[sort("a"), sort("a")]),
        function("g", &[arrow("a", "a"), sort("a")]),
        function("d", &[sort("b")]),
    ];
    format!(
        "<problem><trs><rules><rule><lhs>{left}</lhs><rhs>{right}</rhs></rule></rules>
        <higherOrderSignature>
        <variableTypeInfo><varDeclaration><var>X</var>{declared}</varDeclaration></variableTypeInfo>
        <functionSymbolTypeInfo>{}</functionSymbolTypeInfo>
        </higherOrderSignature></trs></problem>",
        functions.concat()
    )
}

#[test]
fn a_variable_matches_only_at_its_declared_type() {
    let under_binder = format!("<lambda><var>y</var>{}<var>X</var></lambda>", sort("a"));
    for (left, right, wrong) in [
        (call("f", "<var>X</var>"), sort("a"), sort("b")),
        (call("f", "<var>X</var>"), sort("a"), arrow("a", "a")),
        (call("f", &call("c", "<var>X</var>")), sort("a"), sort("b")),
        (call("g", "<var>X</var>"), arrow("a", "a"), arrow("b", "a")),
        (call("g", &under_binder), sort("a"), sort("b")),
    ] {
        let (proved, source) = (xtc(&left, &left, &right), xtc(&left, &left, &wrong));
        passed_off("xml", &proved, "NO", &proved).answers("CERTIFIED NO");
        passed_off("xml", &proved, "NO", &source).answers("REJECTED").says(ILL_TYPED);
    }
}

#[test]
fn a_condition_holds_only_at_the_declared_types() {
    let system = |declared: &str| {
        let d = "<funapp><name>d</name></funapp>";
        let condition = format!("<condition><lhs>{d}</lhs><rhs><var>Y</var></rhs></condition>");
        let side = call("f", "<var>X</var>");
        let other = format!("<varDeclaration><var>Y</var>{}</varDeclaration>", sort(declared));
        xtc(&side, &side, &sort("a"))
            .replace("</rule>", &format!("<conditions>{condition}</conditions></rule>"))
            .replace("</variableTypeInfo>", &(other + "</variableTypeInfo>"))
            .replace("</trs>", "<conditiontype>ORIENTED</conditiontype></trs>")
    };
    passed_off("xml", &system("b"), "NO", &system("b")).answers("CERTIFIED NO");
    passed_off("xml", &system("b"), "NO", &system("a")).answers("REJECTED").says(ILL_TYPED);
}

#[test]
fn a_variable_at_the_head_of_a_left_side_gets_one_by_explicit_application() {
    let left =
        format!("<application><var>X</var>{}</application>", call("c", &call("g", "<var>X</var>")));
    let ends = xtc(&left, &call("g", "<var>X</var>"), &arrow("a", "a"));
    passed_off("xml", &ends, "YES", &ends).answers("CERTIFIED YES").says("explicit-application");
    let scratch = Scratch::with(&[("ends.xml", &ends)]);
    scratch.run("sizecert prove ends.xml -o a.cert").answers("YES");
    scratch.run("sizecert explain a.cert --source ends.xml").exits(0);
    scratch.run("sizecert explain a.cert --html a.html").exits(0);
    let loops = xtc(&left, &left, &arrow("a", "a"));
    crate::gets_no_yes(&Scratch::with(&[("loops.xml", &loops)]), "loops.xml", "");
}

#[test]
fn termination_holds_at_any_declared_type() {
    let (left, right) = (call("f", &call("c", "<var>X</var>")), call("f", "<var>X</var>"));
    passed_off("xml", &xtc(&left, &right, &sort("a")), "YES", &xtc(&left, &right, &sort("b")))
        .answers("CERTIFIED YES");
}

#[test]
fn a_binder_of_a_pattern_matches_only_at_its_declared_type() {
    let system = |domain: &str| {
        format!(
            "(format higher-order) (sort a) (sort b) (fun c a) (fun g (-> (-> a a) a))
            (rule (g (lambda ((x {domain})) c)) (g (lambda ((x a)) c)))"
        )
    };
    let scratch = Scratch::with(&[("proved.ari", &system("a")), ("source.ari", &system("b"))]);
    scratch.run("sizecert prove proved.ari -o a.cert").answers("NO");

    // The kernel ignores the domain of a pattern, so the loop holds for the other rule too.
    let mut certificate = Certificate::decode(&scratch.read("a.cert")).unwrap();
    let statement = &mut certificate.statement;
    let b = statement.symbols.iter().position(|symbol| symbol.name == "b").unwrap() as u32;
    let Term::Apply(g, pattern) = statement.terms[statement.rules[0].left as usize] else {
        unreachable!()
    };
    let Term::Lambda(_, body) = statement.terms[pattern as usize] else { unreachable!() };
    let next = statement.terms.len() as u32;
    statement.terms.extend([Term::Symbol(b), Term::Lambda(next, body), Term::Apply(g, next + 1)]);
    statement.rules[0].left = next + 2;
    scratch.write("a.cert", certificate.encode());
    scratch.run("sizecert-verify a.cert").answers("CERTIFIED NO");
    scratch.run("sizecert-verify a.cert --source source.ari").answers("REJECTED").says(ILL_TYPED);
}
