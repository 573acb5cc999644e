use sizecert_certs::{Matching, Term};
use sizecert_syntax::{ReadError, print};

use crate::{names, read, rules, sample, try_read, unsupported};

pub const O: &str = "<type><basic>o</basic></type>";

pub fn arrow(domain: &str, codomain: &str) -> String {
    format!("<type><arrow>{domain}{codomain}</arrow></type>")
}

pub fn var(name: &str) -> String {
    format!("<var>{name}</var>")
}

pub fn funapp(name: &str, arguments: &[&str]) -> String {
    let arguments: String = arguments.iter().flat_map(|term| ["<arg>", term, "</arg>"]).collect();
    format!("<funapp><name>{name}</name>{arguments}</funapp>")
}

fn application(function: &str, argument: &str) -> String {
    format!("<application>{function}{argument}</application>")
}

/// A higher-order problem with one rule.
pub fn problem(
    left: &str,
    right: &str,
    variables: &[(&str, &str)],
    functions: &[(&str, &str)],
) -> String {
    let variable =
        |(name, ty): &(&str, &str)| format!("<varDeclaration>{}{ty}</varDeclaration>", var(name));
    let function = |(name, types): &(&str, &str)| {
        let types = format!("<typeDeclaration>{types}</typeDeclaration>");
        format!("<funcDeclaration><name>{name}</name>{types}</funcDeclaration>")
    };
    let variables: String = variables.iter().map(variable).collect();
    let functions: String = functions.iter().map(function).collect();
    format!(
        "<problem type='termination'><trs>
        <rules><rule><lhs>{left}</lhs><rhs>{right}</rhs></rule></rules>
        <higherOrderSignature><variableTypeInfo>{variables}</variableTypeInfo>
        <functionSymbolTypeInfo>{functions}</functionSymbolTypeInfo></higherOrderSignature>
        </trs><strategy>FULL</strategy></problem>"
    )
}

/// The first-order sample with one change.
fn plus(old: &str, new: &str) -> String {
    assert!(sample("plus.xml").contains(old));
    sample("plus.xml").replacen(old, new, 1)
}

#[track_caller]
fn invalid(text: &str, cause: &str) {
    let Err(ReadError::Invalid(error)) = try_read("a.xml", text) else {
        panic!("not invalid: {text}")
    };
    assert!(error.message.contains(cause), "{error}");
}

#[test]
fn a_higher_order_problem_keeps_arities_and_the_types_of_variables() {
    let body = application(&var("F"), &var("x"));
    let left = funapp("o", &[&format!("<lambda>{}{O}{body}</lambda>", var("x")), &var("x")]);
    let function = arrow(O, O);
    let types = [&function, O, O].concat();
    let source =
        read("a.xml", problem(&left, &body, &[("x", O), ("F", &function)], &[("o", &types)]));
    let statement = &source.statement;
    assert_eq!(names(&source), ["o'sort", "o"]);
    assert_eq!(rules(&source), ["o (\\x_0 : o'sort, $F x_0) $x --> $F $x"]);
    assert_eq!((statement.matching, statement.symbols[1].arity), (Matching::Plain, 2));
    let [Some(f), Some(x)] = source.variable_types[0][..] else { panic!("two types") };
    assert_eq!(statement.terms[f as usize], Term::Product(x, x));
    assert_eq!(statement.terms[x as usize], Term::Symbol(0));
}

#[test]
fn lambdapi_variables_arguments_and_unescaped_names_are_read() {
    let (unary, binary) = (arrow(O, O), arrow(O, &arrow(O, O)));
    let (f, g, x) = (var("1_0"), var("1_1"), var("1_2"));
    let left = funapp("m.<=&&", &[&f, &g, &x]);
    let variables = [("$1_2", O), ("$1_1", &*unary), ("$1_0", &*binary)];
    let ty = arrow(&binary, &arrow(&unary, &unary));
    let right_side = |right: &str| {
        let source = read("-", problem(&left, right, &variables, &[("m.<=&&", &ty)]));
        let statement = &source.statement;
        assert_eq!((statement.matching, statement.symbols[1].arity), (Matching::HigherOrder, 0));
        assert!(source.variable_types[0].iter().all(Option::is_some));
        rules(&source)[0].strip_prefix(r#""m.<=&&" $1_0 $1_1 $1_2 --> "#).unwrap().to_owned()
    };
    let gx = application(&g, &x);
    // The exporter nests all the arguments of a variable to the right.
    assert_eq!(right_side(&application(&f, &application(&x, &x))), "$1_0 $1_2 $1_2");
    assert_eq!(
        right_side(&application(&f, &application(&gx, &gx))),
        "$1_0 ($1_1 $1_2) ($1_1 $1_2)"
    );
    assert_eq!(right_side(&application(&g, &gx)), "$1_1 ($1_1 $1_2)");
    assert_eq!(right_side(&application(&application(&f, &x), &gx)), "$1_0 $1_2 ($1_1 $1_2)");
}

#[test]
fn a_name_from_lambdapi_may_look_like_a_tag() {
    for name in ["m.<n", "m.<n>", "m.a<b>c", "m.<!--", "m.{|</n>|}", "m.{|<?|}", "m.<name>", "m.<"]
    {
        let left = funapp(name, &[&var("1_0")]);
        let text = problem(&left, &var("1_0"), &[("$1_0", O)], &[(name, &arrow(O, O))]);
        assert_eq!(names(&read("a.xml", text)), ["o", name]);
    }
    invalid(&sample("plus.xml").replace("zéro", "a<b"), "&lt;");
}

#[test]
fn without_variables_the_file_name_marks_lambdapi() {
    let a = funapp("m.a", &[]);
    let text = problem(&funapp("m.f", &[&a]), &a, &[], &[("m.a", O), ("m.f", &arrow(O, O))]);
    invalid(&text, "takes 0 arguments");
    let origin = "<metainformation><originalfilename>m.lp</originalfilename></metainformation>";
    let text = text.replace("</problem>", &format!("{origin}</problem>"));
    assert_eq!(rules(&read("-", text)), ["m.f m.a --> m.a"]);
}

#[test]
fn the_forms_of_xml_change_nothing() {
    let expected = read("a.xml", sample("plus.xml")).statement;
    for (old, new) in [
        ("<name>+<", "<name>&#43;<"),
        ("<name>zéro<", "<name>\n z&#xE9;<!-- - -->r<![CDATA[o]]>\n<"),
        ("<problem ", "<!DOCTYPE problem SYSTEM 'none.dtd'><?style a?><problem xmlns:xsi='a>b' "),
        ("</rules>", "<relrules/></rules >"),
        ("</trs>", "<comment author='a'>b <i>c</i> &amp;</comment></trs>"),
        ("</strategy>", "</strategy><startterm><full/></startterm><status><no/></status>"),
    ] {
        assert_eq!(read("a.xml", plus(old, new)).statement, expected, "{new}");
    }
}

#[test]
fn other_kinds_of_rewriting_are_unsupported() {
    for (old, new, cause) in [
        ("FULL", "WEAK", "WEAK"),
        ("\"termination\"", "\"complexity\"", "complexity"),
        ("</rules>", "<relrules><rule/></relrules></rules>", "relative"),
        ("</strategy>", "</strategy><startterm><constructor-based/></startterm>", "start terms"),
        ("</rules>", "<typeLevelRule/></rules>", "typeLevelRule"),
        ("<rule>", "<rule weak='yes'>", "attribute `weak`"),
        ("<problem ", "<!DOCTYPE a [<!ENTITY b SYSTEM 'b.xml'>]><problem ", "entities"),
    ] {
        unsupported("a.xml", &plus(old, new), cause);
    }
}

#[test]
fn what_the_schema_does_not_allow_is_invalid() {
    for (old, new, cause) in [
        ("<arity>2", "<arity>3", "takes 3 arguments"),
        ("<name>s<", "<name>t<", "unknown symbol `t`"),
        ("<name>s<", "<name>term<", "unknown symbol `term`"),
        ("<name>s</name><arity>", "<name>+</name><arity>", "declared twice"),
        ("<name>s<", "<name>&s;<", "unknown entity"),
        ("nobody", "a & b", "&amp;"),
        ("</rules>", "</rules><rules/>", "stands twice"),
        ("</rules>", "</rules><rule/>", "does not belong"),
        ("</rules>", "a -> a</rules>", "stray text"),
        ("FULL", "FULL<rules/>", "expected text"),
        ("<rhs>", "<rhs><var>x</var>", "holds 1 element, not 2"),
        ("<var>y</var></rhs>", "<application/></rhs>", "`<funapp>` or `<var>`"),
        ("</lhs>", "</rhs>", "expected `</lhs>`"),
        ("</problem>", "", "never closed"),
        ("</problem>", "</problem><problem/>", "second root"),
    ] {
        invalid(&plus(old, new), cause);
    }
    invalid("<html/>", "expected `<problem>`");
}

#[test]
fn a_name_cannot_add_a_line_to_the_output() {
    let text = sample("plus.xml").replace("zéro", "a&#10;CERTIFIED YES&#x1B;[2J");
    let printed = print::statement(&read("a.xml", text).statement);
    assert!(printed.contains(r#"symbol "a\u{a}CERTIFIED YES\u{1b}[2J" : term;"#), "{printed}");
}
