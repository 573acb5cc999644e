"""What is covered of format 2, and that the rest is named."""

import tempfile
import unittest
from pathlib import Path

from coq_check.command import PROOFS
from coq_check.words import Json

from .programs import EXAMPLES, coq_check, exported, imported

NO_EXTENSIONS: Json = {
    "universes": None,
    "signed": [],
    "founding": None,
    "inert": [],
    "opaque": False,
    "synonyms": False,
}


def output(document: Json) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "changed.cert"
        assert imported(document, path)
        return coq_check(path).stdout.splitlines()


def with_unbound_variable(calculus: str) -> Json:
    """`f $x --> s (f (s $y))`, which loops as `f $x --> s (f (s $x))` does."""
    document = exported(EXAMPLES / "no/growing.cert")
    certificate = document["certificate"]
    statement = certificate["statement"]
    statement["calculus"] = calculus
    terms = statement["terms"]
    right = statement["rules"][0]["right"]
    functions = []
    while "Apply" in terms[right]:
        function, right = terms[right]["Apply"]
        functions.append(function)
    terms.append({"Variable": 1})
    for function in reversed(functions):
        terms.append({"Apply": [function, len(terms) - 1]})
    statement["rules"][0] |= {"right": len(terms) - 1, "variables": [{"name": "x"}, {"name": "y"}]}
    loop = certificate["proof"]["Loops"]
    moves = [{"Reduce": step} for step in loop["reductions"]]
    certificate["proof"] = {"Diverges": [loop | {"reductions": []}, moves]}
    return document | {"version": 2}


def extended_example(name: str) -> tuple[Json, Json]:
    document = exported(EXAMPLES / f"format-2/{name}.cert")
    return document, document["certificate"]["proof"]["Extended"]


class Format2(unittest.TestCase):
    def test_each_covered_method_is_proved_and_needed(self) -> None:
        for method in ("signed", "founding", "opaque", "inert"):
            with self.subTest(method=method):
                document, extended = extended_example(method)
                self.assertEqual(output(document)[0], "PROVED YES")
                extended["extensions"][method] = NO_EXTENSIONS[method]
                self.assertEqual(output(document)[0], "REJECTED")

    def test_no_released_certificate_is_rejected(self) -> None:
        released = sorted((PROOFS.parent / "certs/frozen").rglob("*.cert"))
        first, *each = coq_check(*released).stdout.splitlines()
        self.assertEqual((first, len(each)), ("OUTSIDE", len(released)), each)

    def test_explicit_application_shows_the_declarations_that_it_rests_on(self) -> None:
        expected = [
            "PROVED YES",
            "every simply typed term is strongly normalizing, at the declared arities and types",
            "",
            "matching plain",
            "sort tree",
            "symbol node : tree -> tree",
            "  arity 1",
            "symbol keep : (tree -> tree) -> tree -> tree",
            "  arity 2",
            "rule keep $0 ($0 $1) --> node (keep $0 $1)",
            "  $0 : tree -> tree",
            "  $1 : tree",
        ]
        run = coq_check("--print", EXAMPLES / "format-2/explicit.cert")
        self.assertEqual(run.stdout.splitlines(), expected)

    def test_a_subterm_needs_no_size(self) -> None:
        self.assertEqual(output(exported(EXAMPLES / "format-2/subterm.cert"))[0], "PROVED YES")

    def test_a_failure_is_outside_if_separate_copies_may_be_its_cause(self) -> None:
        document, extended = extended_example("inert")
        (decrease,) = extended["termination"]["decreases"]
        extended["termination"]["decreases"] = [
            {"Unify": {"component": decrease["Measure"]["component"]}}
        ]
        reason = "inert types, in a proof that may compare the copies of a variable"
        self.assertEqual(output(document), ["OUTSIDE", reason])

    def test_a_negative_occurrence_must_be_below_sigma(self) -> None:
        document, extended = extended_example("founding")
        lam = extended["termination"]["layers"][0]["symbols"][2]
        lam["sigma"][0]["Max"][0].remove({"variables": [], "coefficient": 1})
        self.assertEqual(output(document)[0], "REJECTED")

    def test_uncurrying_needs_each_lengthened_rule(self) -> None:
        document, extended = extended_example("uncurried")
        self.assertEqual(output(document)[0], "PROVED YES")
        del extended["reworkings"][0]["statement"]["rules"][3]
        del extended["termination"]["rules"][3]
        reason = "the uncurried rules do not simulate the system"
        self.assertEqual(output(document), ["REJECTED", reason])

    def test_an_unbound_variable_loops_only_in_a_first_order_system(self) -> None:
        self.assertEqual(output(with_unbound_variable("FirstOrder"))[0], "PROVED NO")
        self.assertEqual(output(with_unbound_variable("LambdaPi"))[0], "REJECTED")

    def test_a_method_that_is_not_covered_is_named(self) -> None:
        document = exported(EXAMPLES / "yes/division.cert") | {"version": 2}
        certificate = document["certificate"]
        extended = {
            "reworkings": [],
            "extensions": NO_EXTENSIONS | {"synonyms": True},
            "termination": certificate["proof"]["Terminates"],
        }
        certificate["proof"] = {"Extended": extended}
        self.assertEqual(output(document), ["OUTSIDE", "type synonyms"])

    def test_a_rule_with_a_condition_or_an_equation_is_named(self) -> None:
        firings = {
            "conditional rules": {"Conditional": 0},
            "rewriting modulo equations": "Equation",
        }
        for feature, firing in firings.items():
            for example in ("yes/division", "no/growing"):
                document = exported(EXAMPLES / f"{example}.cert") | {"version": 2}
                document["certificate"]["statement"]["rules"][0]["firing"] = firing
                self.assertEqual(output(document), ["OUTSIDE", feature])
