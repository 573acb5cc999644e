//! Categories, strategies, and what a source's own tool does beyond a statement.

use sizecert_syntax::Extension;

use crate::{read, sample, unsupported, valid_case};

fn from_folder(folder: &str) -> String {
    format!("; @xtcfilename \"./{folder}/family/a.xml\"\n{}", sample("plus.ari"))
}

#[test]
fn the_remark_gives_the_category() {
    for (folder, strategy) in [
        ("TRS_Standard", None),
        ("TRS_Innermost", Some("innermost")),
        ("tpdb/TRS_Outermost", Some("outermost")),
        ("TRS_Contextsensitive", Some("context-sensitive")),
        ("TRS_Standard/TRS_Innermost", None),
        ("mine", None),
        ("my innermost tests", Some("innermost")),
    ] {
        assert_eq!(read("a.ari", from_folder(folder)).strategy(), strategy, "{folder}");
    }
    for folder in ["Runtime_Complexity_Innermost_Rewriting", "SRS_Cycle"] {
        unsupported("a.ari", &from_folder(folder), folder);
    }
}

#[test]
fn a_given_category_overrides_the_remark() {
    let mut source = read("a.ari", from_folder("TRS_Innermost"));
    source.set_category("TRS_Standard").unwrap();
    assert_eq!(source.strategy(), None);
    source.set_category("TRS Context Sensitive").unwrap();
    assert_eq!(source.strategy(), Some("context-sensitive"));
    for other in ["SRS_Cycle", "Derivational_Complexity_Full_Rewriting", "PTRS_Standard", ""] {
        let error = source.set_category(other).unwrap_err();
        assert!(error.to_string().contains("TRS_Innermost"));
        assert_eq!(source.strategy(), Some("context-sensitive"));
    }
}

#[test]
fn higher_order_ari_is_open_to_eta_outside_the_termination_competition() {
    let mut source = read("a.ari", "(format higher-order) (sort o) (fun a o) (rule a a)");
    assert_eq!(source.extensions(), [Extension::Eta]);
    source.set_category("Higher_Order_Rewriting").unwrap();
    assert_eq!(source.extensions(), []);
    for name in ["plus.ari", "plus.xml", "map.cac", "map.dk"] {
        let source = read(name, sample(name));
        assert_eq!(source.extensions(), []);
        assert_eq!(source.matches_convertible_copies(), name == "map.dk");
    }
}

#[test]
fn a_strategy_in_the_file_changes_no_rule_and_yields_to_no_category() {
    let [xtc, trs, ari] = ["plus.xml", "plus.trs", "plus.ari"].map(sample);
    let map = "</arity><replacementmap><entry>1</entry></replacementmap>";
    let sensitive =
        ari.replace("format TRS", "format CSTRS").replace("s 1", "s 1 :replacement-map ()");
    for (name, text, strategy) in [
        ("a.xml", xtc.replace("FULL", "INNERMOST"), "innermost"),
        ("a.xml", xtc.replace("FULL", "OUTERMOST"), "outermost"),
        ("a.xml", xtc.replacen("</arity>", map, 1), "context-sensitive"),
        ("a.trs", format!("{trs}(STRATEGY INNERMOST)(STRATEGY FULL)"), "innermost"),
        ("a.trs", format!("{trs}(STRATEGY OUTERMOST)"), "outermost"),
        ("a.trs", format!("{trs}(STRATEGY CONTEXTSENSITIVE (+ 1) (s))"), "context-sensitive"),
        ("a.ari", sensitive, "context-sensitive"),
    ] {
        let mut source = read(name, text);
        source.set_category("TRS_Standard").unwrap();
        assert_eq!(source.strategy(), Some(strategy));
        assert_eq!(source.statement, read("a.ari", ari).statement);
    }
}

#[test]
fn plain_termination_restricts_only_a_system_with_conditions() {
    for (conditions, strategy) in [("", None), ("| a -> b", Some("reductions alone"))] {
        let mut source = read("a.trs", format!("(RULES a -> b {conditions})"));
        assert_eq!(source.strategy(), None);
        source.set_category("TRS_Conditional_Termination").unwrap();
        assert_eq!(source.strategy(), strategy);
    }
}

#[test]
fn an_export_of_lambdapi_hides_its_equations() {
    let source = read("a.xml", valid_case("less-than-in-name.xml"));
    assert_eq!(source.extensions(), [Extension::UnexportedEquations]);
    assert!(source.matches_convertible_copies());
}
