//! `sizecert`.

use std::time::Duration;

use sizecert::exchange::{ImportError, export, import};
use sizecert::{Answer, Cause, Certified, Goal, Obstacle, Options, Report, explain, prove};
use sizecert_certs::{Assumption, RuleId};
use sizecert_syntax::Diagnostic;
use sizecert_verifier::{Reject, verify};

use crate::certs::example;
use crate::{LOOPS, TERMINATES, each, read};

fn answer(text: &str, goal: Goal) -> Result<Answer, Diagnostic> {
    let mut options = Options::default();
    options.goal = goal;
    options.timeout = Duration::from_secs(600);
    options.assume = vec![Assumption::Confluence];
    let (Goal::Both | Goal::Termination | Goal::Nontermination) = options.goal;
    prove(&read(text), &options)
}

#[test]
fn each_answer_keeps_its_fields() {
    let mut names = vec![];
    for (text, goal) in [(TERMINATES, Goal::Both), (LOOPS, Goal::Both), (LOOPS, Goal::Termination)]
    {
        names.push(match answer(text, goal).unwrap() {
            Answer::Yes(certified) | Answer::No(certified) => {
                let Certified { bytes, certificate, .. } = certified;
                assert_eq!(certificate.encode(), bytes);
                verify(&bytes, &[]).unwrap().verdict.name()
            }
            Answer::Maybe(Report { obstacles, decreasing, .. }) => {
                let Obstacle { cause, diagnostic, rule, assumption, .. } = &obstacles[0];
                let expected: (Option<RuleId>, Option<Assumption>) = (Some(0), None);
                assert_eq!((*rule, *assumption), expected);
                assert_eq!((diagnostic.line, decreasing), (1, Vec::<String>::new()));
                cause.name()
            }
        });
    }
    assert_eq!(names, ["YES", "NO", "decrease"]);
    assert!(answer("symbol t : Type; symbol a : t; rule a --> t;", Goal::Both).is_err());
}

#[test]
fn each_cause_keeps_its_name() {
    for (cause, name) in [
        (Cause::Unsupported, "unsupported"),
        (Cause::Typing, "typing"),
        (Cause::Safeness, "safeness"),
        (Cause::Accessibility, "accessibility"),
        (Cause::TypesFirst, "types-first"),
        (Cause::Confluence, "confluence"),
        (Cause::SubjectReduction, "subject-reduction"),
        (Cause::Hint, "hint"),
        (Cause::Decrease, "decrease"),
        (Cause::NoLoop, "no-loop"),
        (Cause::TimeLimit, "time-limit"),
        (Cause::Rejected, "rejected"),
    ] {
        assert_eq!(cause.name(), name);
    }
}

#[test]
fn a_certificate_is_explained_and_exchanged() -> Result<(), Reject> {
    let verified = verify(&example().encode(), &[])?;
    assert!(explain::summary(&example()).contains("measure f : a;"));
    assert!(explain::text(&verified)?.contains("Rule 0: f (s $x) --> f $x"));
    assert!(explain::html(&verified)?.contains("<html"));
    let json: serde_json::Value = explain::json(&verified)?;
    assert!(json.is_object());

    assert_eq!(import(&export(&example())), Ok(example()));
    let exported: serde_json::Value = serde_json::from_str(&export(&example())).unwrap();
    assert_eq!(exported["version"], 1);
    let ImportError { line, column, path, message, .. } = import("{\n  ]").unwrap_err();
    assert_eq!((line, column), (2usize, 3usize));
    assert!(!message.is_empty() && !path.contains("certificate"));
    Ok(())
}

#[test]
fn types_keep_their_traits() {
    each!(is_plain: Options, Answer, Certified, Report, Obstacle);
    each!(is_eq: Goal, Cause, ImportError);
    each!(is_copy: Goal, Cause);
    each!(is_ord: Cause);
    each!(is_default: Options, Report);
    each!(is_error: ImportError);
}
