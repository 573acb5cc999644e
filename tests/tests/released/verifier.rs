//! `sizecert-verifier`.

use std::collections::BTreeMap;
use std::path::PathBuf;

use sizecert_certs::{Assumption, Proof};
use sizecert_syntax::ReadOptions;
use sizecert_verifier::archive::{self, Audit, Status};
use sizecert_verifier::{Difference, Fault, Location, Reject, Verdict, Verified, compare, verify};

use crate::certs::example;
use crate::{LOOPS, TERMINATES, each, read};

#[test]
fn a_certificate_is_verified_and_compared() {
    let verified: Verified = verify(&example().encode(), &[]).unwrap();
    let (Verdict::Yes | Verdict::No) = verified.verdict;
    assert_eq!((verified.verdict.name(), &verified.certificate), ("YES", &example()));
    assert_eq!(compare(&verified, &read(TERMINATES)), Ok(()));
    let Difference { diagnostic, .. } = compare(&verified, &read(LOOPS)).unwrap_err();
    assert_eq!(diagnostic.line, 1);
}

#[test]
fn a_rejection_keeps_its_fault_and_location() {
    let mut certificate = example();
    let Proof::Terminates(proof) = &mut certificate.proof else { unreachable!() };
    proof.rules[0].steps.clear();
    let Reject { fault, location, .. } = verify(&certificate.encode(), &[]).unwrap_err();
    assert_eq!((fault, location), (Fault::Conclusion, vec![Location::Rule(0)]));

    certificate.assumptions.push(Assumption::Confluence);
    let reject = verify(&certificate.encode(), &[]).unwrap_err();
    assert_eq!(reject, Reject::from(Fault::Assumes(Assumption::Confluence)));
    assert_eq!(reject.fault.to_string(), "the proof needs --assume confluence");
    assert!(matches!(verify(b"", &[]).unwrap_err().fault, Fault::Decode(_)));
}

#[test]
fn an_archive_keeps_its_audit() {
    let root = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../certs/frozen/v1/archive");
    let Audit { fault, sources, .. } = archive::check(&root, &ReadOptions::default(), &[]).unwrap();
    let sources: BTreeMap<PathBuf, Status> = sources;
    let status = &sources[&PathBuf::from("loop.cac")];
    assert_eq!((fault, status), (None::<String>, &Status::Certified(Verdict::No, vec![])));
    assert_eq!((status.name(), status.reason()), ("certified", None));
    let others = [Status::Stale, Status::Uncertified, Status::Missing].map(|it| it("why".into()));
    assert_eq!(others.map(|status| status.name()), ["stale", "uncertified", "missing"]);
    assert_eq!(Status::New.name(), "new");
}

#[test]
fn types_keep_their_traits() {
    each!(is_plain: Verified, Audit);
    each!(is_eq: Verdict, Reject, Fault, Location, Difference, Status);
    each!(is_copy: Verdict, Location);
    each!(is_error: Reject, Difference);
}

/// Never called: it only has to compile.
#[expect(dead_code)]
fn each_fault_and_location_keeps_its_name() {
    use Fault::*;
    use Location::{Decrease, Equation, Layer, Reduction, Rule, Step, Symbol};
    let _: [fn(u32) -> Location; 7] = [Symbol, Rule, Step, Equation, Layer, Decrease, Reduction];
    let _ = [WorkLimit, Overflow, Reference, Count, Unsorted];
    let _ = [Unsupported, DuplicateName, SymbolScope, RuleScope];
    let _ = [LeftHead, TooManyArguments, Path, NotARedex];
    let _ = [UnboundVariable, Context, NotASort, KindBody, NotAProduct];
    let _ = [NotComputable, Subtyping, Conclusion, Role, ObjectPolarity];
    let _ = [AccessibleType, TypeOrder, NotPositive, NotAParameter];
    let _ = [Polarity, InaccessibleIndex, TypesFirst, Unsafe, Access];
    let _ = [UntypedAccess, NotInjective, EquationOnType, Dimension];
    let _ = [ArgumentSize, SizeScope, NegativeSize, InfiniteSize];
    let _ = [Difference, ProductOfDifference, BelowSigma, ChosenSize];
    let _ = [SizeOrder, NoComponent, CallGrows, CallCycle];
    let _ = [NotLeftLinear, NotAPattern, NotJoined, NotParallel];
    let _ = [EmptyLoop, GuardedRule, OutsideCalculus, NotAnInstance];
}
